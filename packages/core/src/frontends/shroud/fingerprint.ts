import { digest } from "../../text/hash.ts";
import { declaredName } from "../cxx/parse.ts";
import type { Node } from "./yaml-node.ts";

/** A node without its layout, comments and places. */
function plain(node: Node): unknown {
  if (node.kind === "scalar") return node.blank ? null : node.text;
  if (node.kind === "list") return node.items.map(plain);
  return { pairs: [...node.pairs].map(([name, { value }]) => [name, plain(value)]) };
}

/** A hash for each top-level key, and for each declaration by its qualified name, in order. */
export function fingerprint(root: Node | undefined): Record<string, string> {
  const hashes = new Map<string, string>();
  const counts = new Map<string, number>();
  const add = (name: string, content: unknown): void => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    hashes.set(count === 1 ? name : `${name} (${count})`, digest(JSON.stringify(content)));
  };
  const addEntry = (node: Node, prefix: string): void => {
    const decl = node.kind === "map" ? node.pairs.get("decl")?.value : undefined;
    const name = prefix + (decl?.kind === "scalar" ? declaredName(decl.text) : "block");
    const children = node.kind === "map" ? node.pairs.get("declarations")?.value : undefined;
    if (node.kind !== "map" || children?.kind !== "list") add(name, plain(node));
    else {
      const pairs = new Map(node.pairs);
      pairs.delete("declarations");
      add(name, plain({ ...node, pairs }));
      for (const child of children.items) addEntry(child, `${name}::`);
    }
  };
  for (const [key, { value }] of root?.kind === "map" ? root.pairs : []) {
    if (key !== "declarations" || value.kind !== "list") add(`'${key}'`, plain(value));
    else for (const entry of value.items) addEntry(entry, "");
  }
  return Object.fromEntries(hashes);
}
