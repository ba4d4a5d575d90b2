import type { Location } from "../../diagnostics/report.ts";
import type { Text } from "../cxx/tokens.ts";

/** A YAML value that knows its place. Scalars stay text: each key decides what its own means. */
export type Node = ScalarNode | ListNode | MapNode;

export interface ScalarNode extends Text {
  readonly kind: "scalar";
  /** Whether nothing is written, or `null` or `~` without quotes. Its text is then empty. */
  readonly blank: boolean;
}

export interface ListNode {
  readonly kind: "list";
  readonly items: readonly Node[];
  locate(index: number): Location;
}

export interface MapNode {
  readonly kind: "map";
  /** Of a key that is written twice, the last counts. */
  readonly pairs: ReadonlyMap<string, Pair>;
  locate(index: number): Location;
}

export interface Pair {
  readonly key: ScalarNode;
  readonly value: Node;
}

/** The text of a YAML file, and the place of each offset in it. */
export interface YamlSource {
  readonly text: string;
  at(offset: number): Location;
}

export const DEEPEST_YAML = 100;

export const BRACE_HINT = "put text that starts with '{' or holds ': ' in quotes";

/** A scalar that is written from the offset `start` on, in one of YAML's styles. */
export function scalarNode(
  source: YamlSource,
  value: string,
  start: number,
  style: "plain" | "quoted" | "block",
): ScalarNode {
  const blank = style === "plain" && /^(|~|null|Null|NULL)$/.test(value);
  let offsets: Int32Array | undefined;
  const locate = (index: number): Location => {
    if (!value) return source.at(start);
    const first = style === "block" ? source.text.indexOf("\n", start) : start;
    // Most are asked only where they start, and need no table.
    if (index === 0 && style === "plain") return source.at(start);
    offsets ??= sourceOffsets(source.text, first, value);
    return source.at(offsets[Math.min(index, value.length)] ?? first);
  };
  return { kind: "scalar", text: blank ? "" : value, blank, locate };
}

/**
 * Where each of a scalar's characters is in the file, and where it ends. Folding, indentation and
 * quotes only add to the source, so its visible characters are found there in order.
 */
function sourceOffsets(source: string, start: number, value: string): Int32Array {
  const offsets = new Int32Array(value.length + 1);
  let next = start;
  let isLost = false;
  for (let index = 0; index <= value.length; index++) {
    const character = value.charAt(index);
    const found: number = isLost || !character.trim() ? -1 : source.indexOf(character, next);
    // An escape may give a character that the file does not hold.
    isLost ||= found < 0 && character.trim() !== "";
    offsets[index] = found < 0 ? next : found;
    if (found >= 0) next = found + 1;
  }
  return offsets;
}
