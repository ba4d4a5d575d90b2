/** Keeps types within what the walks over their parents and components can take. */
import type { Report } from "../../diagnostics/report.ts";
import type { TypeSymbol } from "./symbol.ts";

const DEEPEST_TYPE = 100;
/** Types that each hold the next twice double at every step. */
const MOST_PARTS = 100_000;

interface Bulk {
  readonly depth: number;
  /** Its components, with those of its parent and of its components. */
  readonly parts: number;
}

/** Stands for a type that has been reported, so that those which hold it are not. */
const REPORTED: Bulk = { depth: Number.NaN, parts: Number.NaN };

/** Gives a function that reports a type which is part of itself, or is past a limit. */
export function typeChecker(report: Report): (type: TypeSymbol) => void {
  const known = new Map<TypeSymbol, Bulk>();
  const open = new Set<TypeSymbol>();
  const refuse = (type: TypeSymbol, problem: string, hint?: string): Bulk => {
    report.error(type.location, `type '${type.name}' ${problem}`, hint);
    return REPORTED;
  };
  const tooDeep = `nests or extends deeper than the limit of ${DEEPEST_TYPE}`;

  const measure = (type: TypeSymbol): Bulk => {
    const { parent, components } = type;
    const held = components.flatMap(({ type: inner, attributes }) => {
      const apart = attributes.has("pointer") || attributes.has("allocatable");
      return !apart && inner?.kind === "derived" && inner.symbol?.kind === "type"
        ? inner.symbol
        : [];
    });
    let [depth, parts] = [0, components.length];
    for (const inner of parent?.kind === "type" ? [parent, ...held] : held) {
      if (open.has(inner)) {
        if (inner === parent) return refuse(type, "extends itself");
        return refuse(type, "is a component of itself", "make one component a pointer");
      }
      if (open.size > DEEPEST_TYPE) return refuse(type, tooDeep);
      const bulk = bulkOf(inner);
      depth = Math.max(depth, bulk.depth + 1);
      parts += bulk.parts;
    }
    if (depth > DEEPEST_TYPE) return refuse(type, tooDeep);
    if (parts > MOST_PARTS) return refuse(type, "has more parts than the limit of 100,000");
    return { depth, parts };
  };

  const bulkOf = (type: TypeSymbol): Bulk => {
    let bulk = known.get(type);
    if (!bulk) {
      open.add(type);
      bulk = measure(type);
      open.delete(type);
      known.set(type, bulk);
    }
    return bulk;
  };
  return bulkOf;
}
