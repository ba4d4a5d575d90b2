import type { Report } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { Library } from "../../model/library.ts";
import { accessorsOf, fieldAccessorsOf } from "./accessors.ts";
import type { CFunction, Interface } from "./c-function.ts";
import { Catalog } from "./catalog.ts";
import type { Wrappers } from "./collection.ts";
import { Describer } from "./describe.ts";
import type { Procedure } from "./fortran-procedure.ts";
import { conditionsOf, layOut, type Scope } from "./layout.ts";
import { AbstractInterfaces } from "./marshal/callbacks.ts";
import type { Shared } from "./marshal/site.ts";
import { functionsOf, methodsOf } from "./members.ts";
import { Releases } from "./releases.ts";
import { runtimeOf } from "./runtime.ts";
import { isWanted } from "./settings.ts";
import { type Assignment, smartAssignments } from "./smart-pointers.ts";
import { Splicers } from "./splicers.ts";
import type { Variant } from "./variants.ts";
import { Wrapper } from "./wrapper.ts";

/** Everything that the C and Fortran wrappers of a library hold, named and marshalled. */
export interface Plan extends Shared {
  readonly library: Library;
  readonly scopes: readonly Scope[];
  readonly report: Report;
  readonly splicers: Wrappers["splicers"];
  readonly functions: readonly CFunction[];
  readonly interfaces: readonly Interface[];
  readonly procedures: readonly Procedure[];
  readonly assignments: readonly Assignment[];
}

const plans = new WeakMap<Report, { library: Library; plan: Plan }>();

/** Both back ends ask for the plan, which is made once. */
export function planOf(library: Library, report: Report): Plan {
  const known = plans.get(report);
  if (known?.library === library) return known.plan;
  const plan = makePlan(library, report);
  plans.set(report, { library, plan });
  return plan;
}

function makePlan(library: Library, report: Report): Plan {
  const runtime = runtimeOf(library);
  const scopes = layOut(library, runtime, report);
  const catalog = new Catalog(library, scopes, report);
  const describer = new Describer(catalog, runtime);
  const shared: Shared = {
    catalog,
    describer,
    runtime,
    releases: new Releases(),
    abstracts: new AbstractInterfaces(describer),
    isCxx: library.language === "c++",
  };
  const all: Wrappers = {
    shared,
    report,
    splicers: { c: new Splicers(library, "c"), f: new Splicers(library, "f") },
    functions: [],
    interfaces: [],
    procedures: [],
    conditional: new Map(),
  };
  declareCallbackTypes(shared, report);
  reportIgnored(catalog, report);

  const classes = [...catalog.classes.values()];
  const spaces = scopes.filter((scope) => !scope.owner);
  const homeOf = ({ namespaces }: Scope): Scope | undefined =>
    spaces.find((space) => space.namespaces === namespaces);
  // Getters and setters come last, so that they never take the name of a declared function.
  const variants = [
    ...classes.flatMap((entry) => methodsOf(entry, homeOf(entry.scope) ?? entry.scope)),
    ...spaces.flatMap(functionsOf),
    ...classes.flatMap((entry) => (entry.smartPointer ? [] : accessorsOf(entry.scope, entry))),
    ...spaces.flatMap((scope) => globalAccessors(scope, report)),
    ...[...catalog.structs.values()].flatMap(({ declaration, scope }) =>
      fieldAccessorsOf(declaration, scope, catalog),
    ),
  ];
  for (const variant of variants) new Wrapper(all, variant).wrap();
  const { splicers, functions, interfaces, procedures } = all;
  const assignments = smartAssignments(shared);
  return {
    ...shared,
    library,
    scopes,
    report,
    splicers,
    functions,
    interfaces,
    procedures,
    assignments,
  };
}

/** What an input may ask for, and the wrappers do not give. */
function reportIgnored({ classes, structs }: Catalog, report: Report): void {
  for (const { declaration, scope } of classes.values()) {
    if (scope.settings.options.F_assignment_api !== "rca") continue;
    const message = "'F_assignment_api: rca' is not supported, and 'swig' is used in its place";
    report.warning(declaration.location, message, "give the class a 'smart_pointer'");
  }
  for (const { declaration } of structs.values()) {
    for (const method of declaration.methods ?? []) {
      if (!isWanted(method, "c") && !isWanted(method, "fortran")) continue;
      const reason = "a struct has no methods in C and Fortran";
      report.skip(method.location, method.name, reason, "set 'wrap_struct_as: class'");
    }
  }
}

/** Shroud leaves global variables out, so its inputs may declare some that do not exist. */
function globalAccessors(scope: Scope, report: Report): Variant[] {
  return accessorsOf(scope, undefined).filter(({ declaration, settings }) => {
    if (settings.options.wrap_variables) return true;
    if (isWanted(declaration, "c") || isWanted(declaration, "fortran")) {
      const reason = "C and Fortran get a global variable only on request";
      const hint = "set the option 'wrap_variables: true' for a getter and a setter";
      report.skip(declaration.location, declaration.name, reason, hint);
    }
    return false;
  });
}

/** A typedef of a function pointer is an abstract interface, whether or not anything takes it. */
function declareCallbackTypes({ catalog, abstracts }: Shared, report: Report): void {
  for (const { declaration, scope, f } of catalog.typedefs.values()) {
    if (declaration.value.kind !== "callback" || !f) continue;
    const conditions = conditionsOf(scope.conditions, declaration);
    try {
      abstracts.add(declaration.value.signature, scope.module, conditions, () => f);
    } catch (error) {
      if (!(error instanceof Unbindable)) throw error;
      report.skip(declaration.location, declaration.name, error.message, error.hint);
    }
  }
}
