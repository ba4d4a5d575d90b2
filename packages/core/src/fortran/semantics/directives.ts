import type { Node, Unit } from "../ir/node.ts";
import type { Directive } from "../ir/statement.ts";
import { walk } from "../walk/visit.ts";

/** The directives in a unit, after those between it and the statement before it. */
export function directivesOf(unit: Unit, siblings: readonly Node[], index: number): Directive[] {
  const found: Directive[] = [];
  for (let at = index - 1; at >= 0; at--) {
    const node = siblings[at] as Node;
    if (node.kind === "directive") found.push(node);
    else if (node.kind !== "comment" && node.kind !== "preprocessor") break;
  }
  found.reverse();
  walk([...unit.spec, ...unit.body], (element) => {
    if (element.kind === "directive") found.push(element);
    return element.kind !== "interface" && "body" in element;
  });
  return found;
}
