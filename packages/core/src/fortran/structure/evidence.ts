import type { Node, Procedure } from "../ir/node.ts";
import type { Logical } from "../reader/lines.ts";
import { entriesOf } from "../semantics/declared.ts";

/**
 * The statements that may call or pass on a dummy procedure. They show its interface and whether it
 * is kept, and one that is not declared `external` is known only by being called.
 */
export function findEvidence(
  hosts: readonly Procedure[],
  statements: readonly Logical[],
): Logical[] {
  const candidates = new Set<string>();
  const externals = new Set<string>();
  for (const procedure of hosts) {
    for (const { args } of [procedure, ...entriesOf(procedure)]) {
      for (const arg of args) if (arg !== "*") candidates.add(arg.toLowerCase());
    }
    for (const node of procedure.spec) sift(node, candidates, externals);
  }
  if (candidates.size === 0) return [];
  const hashes = new Set([...candidates].map((name) => hashBefore(name, name.length)));
  const squeezed = (text: string): string => text.replace(/\s+/g, "").toLowerCase();
  return statements.filter(({ text }) => {
    for (let at = text.indexOf("("); at >= 0; at = text.indexOf("(", at + 1)) {
      if (hashes.has(hashBefore(text, at))) return true;
    }
    const callee = CALL.exec(text)?.[1];
    if (callee !== undefined && candidates.has(squeezed(callee))) return true;
    if (externals.size === 0) return false;
    return squeezed(text)
      .split(/[(),=>]/)
      .some((word) => externals.has(word));
  });
}

const CALL = /(?:^|\))\s*c\s*a\s*l\s*l([\w$\s]+)/i;

/** Hashes the name that ends at `end`, without case or blanks. Bodies hold millions of these. */
function hashBefore(text: string, end: number): number {
  let hash = 0;
  for (let at = end - 1; at >= 0; at--) {
    const code = text.charCodeAt(at);
    if (code <= 32) continue;
    const letter = (code | 32) >= 97 && (code | 32) <= 122;
    if (!letter && !(code >= 48 && code <= 57) && code !== 95 && code !== 36) break;
    hash = (hash * 61 + (code | 32)) & 0xffffff;
  }
  return hash;
}

/** Strikes out the arguments that are plainly data, and notes those that are plainly procedures. */
function sift(node: Node, candidates: Set<string>, externals: Set<string>): void {
  if (node.kind === "interface") {
    for (const body of node.body) {
      const name = body.kind === "procedure" ? body.name.toLowerCase() : "";
      if (candidates.has(name)) externals.add(name);
    }
  }
  if (node.kind !== "declaration" && node.kind !== "attributes") return;
  const type = node.kind === "declaration" ? node.type : undefined;
  const attributes = node.kind === "declaration" ? node.attributes : [node.attribute];
  const external =
    type?.kind === "procedureType" ||
    attributes.some((one) => one.kind === "flag" && one.name === "external");
  const data = attributes.some(({ kind }) => kind === "intent" || kind === "dimension");
  for (const entity of node.entities) {
    const name = entity.name.toLowerCase();
    if (entity.bounds || (data && !external)) candidates.delete(name);
    else if (external && candidates.has(name)) externals.add(name);
  }
}
