/** Reads YAML values as what their keys call for. A value of the wrong kind is an `InputError`. */

import { didYouMean } from "../../diagnostics/nearest.ts";
import { fail, type Report } from "../../diagnostics/report.ts";
import type { Code, ModuleUses } from "../../model/cxx.ts";
import { BRACE_HINT, type Node, type Pair, type ScalarNode } from "./yaml-node.ts";

const NAMES = { scalar: "text", list: "a list", map: "a mapping" } as const;

function refuse(node: Node, what: string, wanted: string): never {
  const braces = node.kind === "map" && wanted === NAMES.scalar;
  const hint = braces ? BRACE_HINT : undefined;
  return fail(node.locate(0), `${what} must be ${wanted}, not ${NAMES[node.kind]}`, hint);
}

export function isBlank(node: Node | undefined): boolean {
  return node === undefined || (node.kind === "scalar" && node.blank);
}

export function scalar(node: Node, what: string): ScalarNode {
  return node.kind === "scalar" ? node : refuse(node, what, NAMES.scalar);
}

export function list(node: Node | undefined, what: string): readonly Node[] {
  if (!node || isBlank(node)) return [];
  return node.kind === "list" ? node.items : refuse(node, what, NAMES.list);
}

export function pairs(node: Node | undefined, what: string): Pair[] {
  if (!node || isBlank(node)) return [];
  return node.kind === "map" ? [...node.pairs.values()] : refuse(node, what, NAMES.map);
}

/** Text of several lines, or a list of lines. */
export function code(node: Node, what: string): Code {
  const split = ({ text }: ScalarNode): string[] => text.replace(/\n$/, "").split("\n");
  if (node.kind === "scalar") return node.text === "" ? [] : split(node);
  return list(node, what).flatMap((item) => split(scalar(item, `a line of ${what}`)));
}

/** Words between blanks, or a list of them. */
export function words(node: Node, what: string): string[] {
  return code(node, what).flatMap((line) => line.match(/\S+/g) ?? []);
}

/** Header names. Each goes into an `#include` line, and must not end it early. */
export function headers(node: Node, what: string): string[] {
  return words(node, what).map((word) => {
    const name = word.replace(/^"(.*)"$/, "$1");
    if (/^(<[^<>"]+>|[^<>"]+)$/.test(name)) return name;
    return fail(node.locate(0), `'${word}' is not the name of a header`);
  });
}

export function moduleUses(node: Node, what: string): ModuleUses {
  return Object.fromEntries(
    pairs(node, what).map(({ key, value }) => [key.text, words(value, `'${key.text}'`)]),
  );
}

/** A mapping whose keys are fixed. An unknown key is warned of, with the nearest known one. */
export class Keys<Key extends string> {
  readonly node: Node;
  readonly #values = new Map<string, Node>();

  constructor(node: Node, what: string, known: readonly Key[], report: Report) {
    this.node = node;
    const names: readonly string[] = known;
    for (const { key, value } of pairs(node, what)) {
      if (names.includes(key.text)) this.#values.set(key.text, value);
      else warnUnknown(key, `key '${key.text}' in ${what}`, known, report);
    }
  }

  has(key: Key): boolean {
    return this.#values.has(key);
  }

  /** Reads a key's value, if it has one. */
  read<T>(key: Key, read: (node: Node, what: string) => T): T | undefined {
    const node = this.#values.get(key);
    return !node || isBlank(node) ? undefined : read(node, `'${key}'`);
  }

  text(key: Key): string | undefined {
    return this.read(key, scalar)?.text;
  }

  required(key: Key): ScalarNode {
    return this.read(key, scalar) ?? fail(this.node.locate(0), `this entry needs a '${key}'`);
  }
}

export function warnUnknown(
  key: ScalarNode,
  what: string,
  known: Iterable<string>,
  report: Report,
): void {
  report.warning(key.locate(0), `unknown ${what} is ignored`, didYouMean(key.text, known));
}
