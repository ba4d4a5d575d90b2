/** Decides which of a module's names are bound, and in which module. */
import type { Scope } from "../../../fortran/semantics/scope.ts";
import type { ProcedureSymbol } from "../../../fortran/semantics/symbol.ts";
import type { Alias } from "../../../model/library.ts";
import { moduleName, type Survey } from "./survey.ts";
import { declaration } from "./types.ts";

export function findHomes(survey: Survey): void {
  const { program, homes } = survey;
  for (const scope of program.modules) {
    for (const symbol of scope.symbols.values()) {
      if (symbol.kind === "deferred" || !survey.selected([moduleName(scope), symbol.name]))
        continue;
      // A label is public, whatever the module says of the Fortran name.
      const labelled =
        symbol.kind === "procedure" && symbol.form === "defined" && symbol.signature?.label;
      if (symbol.access === "public" || labelled) homes.set(symbol, { scope, name: symbol.name });
    }
  }
  for (const scope of program.modules) {
    for (const { name, symbol } of scope.exports().values()) {
      if (symbol.kind === "deferred" || homes.has(symbol)) continue;
      const skipped = survey.skipped([moduleName(symbol.scope), symbol.name]);
      if (!skipped && survey.selected([moduleName(scope), name]))
        homes.set(symbol, { scope, name });
    }
  }
}

/** Whether a module's procedure is one that the library has, and not just a pattern or an import. */
export function isOffered(survey: Survey, symbol: ProcedureSymbol): boolean {
  const { form, signature, name, scope } = symbol;
  if (form === "abstract" || form === "intrinsic") return false;
  if (
    form === "defined" ||
    signature?.prefixes.includes("module") ||
    symbol.attributes.has("pointer")
  )
    return true;
  if (survey.program.external(name)) return signature !== undefined;
  if (signature && (survey.demanded([name]) || survey.demanded([`${moduleName(scope)}.${name}`])))
    return true;
  if (specificsIn(scope).has(symbol)) return true;
  const { location } = survey.named(name, scope, symbol);
  survey.context.report.note(
    location,
    `'${name}' is not bound, as no input defines it; name it with --only to bind it all the same`,
  );
  return false;
}

const specifics = new WeakMap<Scope, ReadonlySet<unknown>>();

/** The procedures that the generics of a scope hold. */
function specificsIn(scope: Scope): ReadonlySet<unknown> {
  const all =
    specifics.get(scope) ??
    new Set(
      [...scope.symbols.values()].flatMap((one) => (one.kind === "generic" ? one.specifics : [])),
    );
  specifics.set(scope, all);
  return all;
}

export function aliasesOf(
  survey: Survey,
  scope: Scope,
  bound: ReadonlyMap<Scope, ReadonlySet<string>>,
): Alias[] {
  return [...scope.exports().values()].flatMap(({ name, symbol }) => {
    const home = survey.homes.get(symbol);
    if (
      !home ||
      (home.scope === scope && home.name === name) ||
      !bound.get(home.scope)?.has(home.name)
    )
      return [];
    if (!survey.selected([moduleName(scope), name])) return [];
    const named = survey.named(name, scope, { location: scope.unit.origin, doc: undefined });
    return { ...declaration(named), path: [moduleName(home.scope), home.name] };
  });
}
