import type { Report } from "../../diagnostics/report.ts";
import type { Module, SourceFile, Unit } from "../ir/node.ts";
import type { Use } from "../ir/specification.ts";
import { walk } from "../walk/visit.ts";
import { parentKey } from "./program.ts";

/** Look-ups recurse along chains of `use`, and from a submodule to its parent. */
const LONGEST_CHAIN = 500;
/** Modules that all use each other have far more cycles than statements. */
const MOST_CYCLES = 20;

/** Every `use` statement of a file or unit. */
export function usesIn(tree: SourceFile | Unit): Use[] {
  const uses: Use[] = [];
  walk(tree, (element) => {
    if (element.kind === "use") uses.push(element);
    return "body" in element;
  });
  return uses;
}

/** Reports modules that need each other, and chains that are too long. Keys are `moduleKey`s. */
export function checkModuleChains(modules: ReadonlyMap<string, Module>, report: Report): void {
  const heights = new Map<Module, number>();
  const path = new Set<Module>();
  let cycles = 0;
  const height = (module: Module): number => {
    const known = heights.get(module);
    if (known !== undefined) return known;
    let tallest = 0;
    path.add(module);
    const uses = usesIn(module).filter(({ nature }) => nature !== "intrinsic");
    const parent = { module: parentKey(module) ?? "", origin: module.origin };
    for (const { module: name, origin } of [parent, ...uses]) {
      const used = modules.get(name.toLowerCase());
      if (!used) continue;
      if (!path.has(used)) {
        const below = path.size > LONGEST_CHAIN ? LONGEST_CHAIN : height(used);
        if (below === LONGEST_CHAIN && !report.failed) {
          report.error(origin, `a chain of 'use' is longer than the limit of ${LONGEST_CHAIN}`);
        }
        tallest = Math.max(tallest, below + 1);
      } else if (cycles++ < MOST_CYCLES) {
        const all = [...path];
        const cycle = [...all.slice(all.indexOf(used)), used].map((one) => one.name).join(" -> ");
        const hint = "move what they share to a module of its own";
        report.error(origin, `modules use each other in a cycle: ${cycle}`, hint);
      }
    }
    path.delete(module);
    heights.set(module, tallest);
    return tallest;
  };
  for (const module of modules.values()) height(module);
}
