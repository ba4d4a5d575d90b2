import type { Expression } from "../ir/expression.ts";
import type { Unit } from "../ir/node.ts";
import { findNames, walk } from "../walk/visit.ts";
import { constructsIn, declares, isOpen } from "./constructs.ts";
import { Declarations } from "./declared.ts";
import type { DummyUse } from "./scope.ts";
import { declaresProcedure } from "./symbols.ts";

/** What takes more arguments than this is not looked into, and not bound. */
export const MOST_ARGUMENTS = 1000;

/** How a unit's statements call or pass on the given dummy arguments, by lower-case name. */
export function findDummyUses(unit: Unit, dummies: ReadonlySet<string>): Map<string, DummyUse[]> {
  const uses = new Map<string, DummyUse[]>();
  const search = (within: Unit, names: ReadonlySet<string>): void => {
    if (names.size === 0) return;
    walk(within.body, (element, ancestors) => {
      /** `needed` is what must be looked up to make sense of the use. */
      const note = (dummy: Expression, needed: readonly Expression[], use: DummyUse): void => {
        const key = dummy.kind === "name" ? dummy.name.toLowerCase() : "";
        if (!names.has(key)) return;
        const constructs = constructsIn(ancestors);
        const hidden = (name: string): boolean => constructs.some((one) => declares(one, name));
        if (hidden(key)) return;
        const unscoped = constructs.some(isOpen) ? key : [...findNames(needed)].find(hidden);
        if (!uses.has(key)) uses.set(key, []);
        uses.get(key)?.push(unscoped === undefined ? use : { ...use, unscoped });
      };
      if (element.kind === "unparsed") {
        for (const name of element.text.match(/[\w$]+/g) ?? [])
          note({ kind: "name", name }, [], { kind: "escaped", unit: within });
      }
      if (element.kind === "assignment" && element.pointer) {
        note(element.value, [], { kind: "pointed", unit: within });
      }
      if (element.kind !== "call" && element.kind !== "apply") return;
      const { args } = element;
      const callee = element.kind === "call" ? element.callee : element.base;
      // A range makes a substring.
      if (args.some(({ kind }) => kind === "range")) return;
      note(callee, args, {
        kind: element.kind === "call" ? "call" : "function",
        args,
        unit: within,
      });
      const positional = args.filter(({ kind }) => kind !== "keyword");
      const actuals = positional.map((arg) => (arg.kind === "name" ? arg.name : undefined));
      args.forEach((arg, index) => {
        const [value, position] = arg.kind === "keyword" ? [arg.value, arg.name] : [arg, index];
        const use: DummyUse =
          callee.kind === "name" && args.length <= MOST_ARGUMENTS
            ? { kind: "passed", callee: callee.name, position, names: actuals, unit: within }
            : { kind: "escaped", unit: within };
        note(value, callee.kind === "name" ? [callee] : [], use);
      });
    });
    for (const inner of within.contains) {
      if (inner.kind !== "procedure") continue;
      const own = Declarations.of(inner);
      search(inner, new Set([...names].filter((name) => !own.lists(name))));
    }
  };
  search(unit, dummies);
  return uses;
}

/** The dummy arguments that nothing shows to be data. */
export function possibleProcedures(declarations: Declarations): Set<string> {
  const names = new Set<string>();
  for (const [key, declared] of declarations.names) {
    const { flags, bounds, intent } = declared;
    if (flags.has("dummy") && !bounds && (!intent || declaresProcedure(declared))) names.add(key);
  }
  return names;
}
