import type { Report } from "../../../diagnostics/report.ts";
import type { Group } from "./package.ts";

const DEEPEST_NESTING = 500;
/** Compilers spell out the initial value of every part. */
const MOST_PARTS = 1_000_000;

/** The derived types that a group's variables have. */
export function typesUsedBy(group: Group): string[] {
  const names = new Set<string>();
  for (const { type } of group.variables) if (type.kind === "derived") names.add(type.name);
  return [...names];
}

/**
 * Orders types so that each comes after those that it uses. Types that point to each other must
 * share a module, so they come as one list, ordered by what each contains.
 */
export function orderTypes(types: readonly Group[], report: Report): Group[][] {
  const byName = new Map(types.map((type) => [type.name, type]));
  const targets = (type: Group, pointers: boolean): Group[] =>
    type.variables.flatMap(({ type: used, storage }) => {
      const counts = used.kind === "derived" && (pointers || storage === "static");
      return (counts && byName.get(used.name)) || [];
    });
  const rank = new Map<Group, number>();
  const parts = new Map<Group, number>();
  for (const cycle of components(types, (type) => targets(type, false), report)) {
    for (const type of cycle) {
      if (cycle.length > 1 || targets(type, false).includes(type)) {
        const hint = `make the component a pointer: _${type.name}`;
        report.error(type.location, `the type '${type.name}' contains itself`, hint);
      }
      rank.set(type, rank.size);
      const inner = targets(type, false).reduce((sum, one) => sum + (parts.get(one) ?? 0), 0);
      if (inner <= MOST_PARTS) parts.set(type, inner + type.variables.length);
      else report.error(type.location, `the type '${type.name}' has over ${MOST_PARTS} parts`);
    }
  }
  return components(types, (type) => targets(type, true), report).map((cycle) =>
    cycle.sort((a, b) => (rank.get(a) ?? 0) - (rank.get(b) ?? 0)),
  );
}

/** Strongly connected components by Tarjan's method, each after those that it reaches. */
function components(
  types: readonly Group[],
  next: (type: Group) => readonly Group[],
  report: Report,
): Group[][] {
  const found: Group[][] = [];
  const stack: Group[] = [];
  const lowest = new Map<Group, number>();
  const visit = (type: Group, depth: number): number => {
    const known = lowest.get(type);
    if (known !== undefined) return known;
    if (depth > DEEPEST_NESTING) {
      report.error(type.location, `types are nested more than ${DEEPEST_NESTING} deep`);
      report.checkpoint();
    }
    const index = stack.push(type) - 1;
    lowest.set(type, index);
    const low = next(type).reduce(
      (least, other) => Math.min(least, visit(other, depth + 1)),
      index,
    );
    lowest.set(type, low);
    if (low < index) return low;
    const cycle = stack.splice(index);
    for (const member of cycle) lowest.set(member, Infinity);
    found.push(cycle);
    return Infinity;
  };
  for (const type of types) visit(type, 0);
  return found;
}
