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

/** A scalar that is written from the offset `start` on, in one of YAML's styles. */
export function scalarNode(
  source: YamlSource,
  value: string,
  start: number,
  style: "plain" | "quoted" | "block",
): ScalarNode {
  const blank = style === "plain" && /^(|~|null|Null|NULL)$/.test(value);
  const locate = (index: number): Location => {
    if (!value) return source.at(start);
    const first = style === "block" ? source.text.indexOf("\n", start) : start;
    return source.at(sourceOffset(source.text, first, value, index));
  };
  return { kind: "scalar", text: blank ? "" : value, blank, locate };
}

/**
 * Where a scalar's character is in the file. Folding, indentation and quotes only add to the
 * source, so its visible characters are found there in order.
 */
function sourceOffset(source: string, start: number, value: string, index: number): number {
  let offset = start - 1;
  for (const character of value.slice(0, index + 1).replace(/\s/g, "")) {
    const next = source.indexOf(character, offset + 1);
    if (next >= 0) offset = next;
  }
  return Math.max(start, /\S/.test(value.charAt(index)) ? offset : offset + 1);
}
