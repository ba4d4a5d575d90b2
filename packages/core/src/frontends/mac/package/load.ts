import { didYouMean } from "../../../diagnostics/nearest.ts";
import { Report } from "../../../diagnostics/report.ts";
import { boundsOf, type Expression, type Reference, referencesIn } from "../syntax/expression.ts";
import { derivedTypeNames, parseDescriptor } from "../syntax/parse.ts";
import { checkPackage, exportedMacros, type Unlinked } from "./check.ts";
import type { Group, Package, Size, Variable } from "./package.ts";
import type { Settings } from "./settings.ts";

export interface Source {
  readonly path: string;
  readonly text: string;
}

/** The functions that bounds may call. */
const BOUND_FUNCTIONS: ReadonlySet<string> = new Set(
  "max min abs mod int nint dble sum maxval minval product size".split(" "),
);

export const isFunctionCall = ({ name, member, operands }: Reference): boolean =>
  operands !== undefined && !member && BOUND_FUNCTIONS.has(name.toLowerCase());

const MOST_HINTS = 50;
const DEFINITION = /^\s*define[\s([]+(\w+)/;

/**
 * Reads packages that are built together. Each may use the macros, sizes and types of the others
 * and of `imports`. Throws an `InputError` with every error of the first phase that has any.
 */
export function loadPackages(
  sources: readonly Source[],
  imports: readonly Source[],
  settings: Settings,
  report: Report,
): Package[] {
  const all = [...sources, ...imports.filter(({ path }) => !sources.some((s) => s.path === path))];
  const options = { system: settings.system, types: all.flatMap((s) => derivedTypeNames(s.text)) };
  // What is only doubtful in an imported file is reported when that file is itself processed.
  const aside = new Report();
  const reportFor = (index: number): Report => (index < sources.length ? report : aside);
  const checkpoint = (): void => {
    for (const found of aside.diagnostics) if (found.severity === "error") report.add(found);
    report.checkpoint();
  };
  const files = all.map(({ text, path }, i) => parseDescriptor(text, path, options, reportFor(i)));
  checkpoint();

  const lent = new Map<string, Expression>();
  for (const file of files.length > 1 ? files.toReversed() : []) {
    for (const { name, final } of exportedMacros(file, lent, new Report())) lent.set(name, final);
  }
  const packages = files.map((file, index) => {
    const others = new Map(lent);
    for (const own of file.definitions) if (own.kind === "macro") others.delete(own.name);
    return checkPackage(file, others, settings, reportFor(index));
  });
  checkpoint();

  const linked = packages.slice(0, sources.length).map((pack) => link(pack, packages, report));
  report.checkpoint();
  return linked;
}

/** Finds the variables that bounds mention: in the package itself first, then in the others. */
function link(pack: Unlinked, packages: readonly Unlinked[], report: Report): Package {
  const known = new Map<string, Size>();
  for (const { name, groups } of [...packages.filter((other) => other !== pack).reverse(), pack]) {
    for (const group of groups.filter(({ local }) => !local)) {
      for (const variable of group.variables) {
        known.set(variable.name.toLowerCase(), { package: name, group, variable });
      }
    }
  }
  const sizes = new Map<string, Size>();
  const missing = new Set<string>();
  const foreign = new Map(pack.foreign);
  const passedOn = new Set(
    pack.definitions.flatMap(
      (one) => (one.kind === "verbatim" && DEFINITION.exec(one.text)?.[1]) || [],
    ),
  );
  const resolve = (reference: Reference, owner: Variable, own: Map<string, Variable>): void => {
    const { name, location, operands, member } = reference;
    const key = name.toLowerCase();
    const size = own.has(key) ? undefined : known.get(key);
    const variable = own.get(key) ?? size?.variable;
    if (isFunctionCall(reference) && !variable?.dimensions.length) return;
    if (size) sizes.set(key, size);
    if (variable) {
      const { type, dimensions } = variable;
      const numeric = type.kind === "integer" || type.kind === "real" || type.kind === "opaque";
      if (member ? type.kind !== "derived" : !numeric) {
        report.error(location, `'${name}' is not a number, so it cannot size '${owner.name}'`);
      } else if (!member && operands && operands.length !== dimensions.length) {
        report.error(location, `'${name}' has ${dimensions.length} dimensions`);
      }
    } else if (foreign.has(name) || passedOn.has(name)) {
      foreign.set(name, foreign.get(name) ?? location);
    } else if (!missing.has(key)) {
      missing.add(key);
      const names = (): string[] => [...known.values()].map((found) => found.variable.name);
      const close = missing.size < MOST_HINTS ? didYouMean(name, names()) : undefined;
      const remedy = "if another package declares it, name that file with --macros";
      report.add({
        severity: report.strict ? "error" : "warning",
        place: location,
        message: `'${name}' is not declared, so '${owner.name}' cannot be sized at run time`,
        hint: [close ?? [], `${remedy} (in builds: --option macros=FILE)`].flat().join("\n"),
      });
    }
  };
  const visit = (group: Group, components: boolean): void => {
    const own = new Map(components ? group.variables.map((v) => [v.name.toLowerCase(), v]) : []);
    for (const variable of group.variables) {
      if (variable.dimensions.length === 0 && !variable.seenAs) continue;
      const { storage, dimensions, seenAs = [], limited = [] } = variable;
      const live = [...(storage === "dynamic" ? dimensions : []), ...seenAs, ...limited];
      for (const reference of referencesIn(boundsOf(live))) resolve(reference, variable, own);
    }
  };
  for (const group of pack.groups) if (!group.local) visit(group, false);
  for (const type of pack.types.flat()) visit(type, true);
  return { ...pack, sizes, foreign };
}
