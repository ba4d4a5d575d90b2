import type { Report } from "../../diagnostics/report.ts";
import { Helpers } from "../../emit/helpers.ts";
import type { BackEnd, GeneratedFile } from "../../model/output.ts";
import { groupBy } from "../../text/groups.ts";
import type { Module } from "../wrapping/layout.ts";
import { planOf } from "../wrapping/plan.ts";
import { instantiate } from "../wrapping/runtime.ts";
import { Binder } from "./bindings.ts";
import { genericsOf } from "./generics.ts";
import helperProcedures from "./helper-procedures.f90?raw";
import helperTypes from "./helper-types.f90?raw";
import { type ModuleText, moduleText } from "./module.ts";

/** The Fortran modules of a C or C++ library: one for the library, and one for each namespace. */
export const backEnd: BackEnd = (library, report) => {
  const plan = planOf(library, report);
  const modules = [...new Set(plan.scopes.map((scope) => scope.module))];
  const procedures = groupBy(plan.procedures, (procedure) => procedure.module);
  const generics = new Map(
    modules.map((one) => [one, genericsOf(plan, one, procedures.get(one) ?? [], report)]),
  );
  const context = {
    plan,
    report,
    binder: new Binder(plan, [...generics.values()].flat(), report),
    helpers: {
      types: new Helpers(instantiate(helperTypes, plan.runtime)),
      procedures: new Helpers(instantiate(helperProcedures, plan.runtime)),
    },
  };
  const texts = new Map(
    modules.map((one) => [one, moduleText(context, one, generics.get(one) ?? [])]),
  );
  return { files: inOrder(texts, report) };
};

/** Each module after those that it uses. */
function inOrder(texts: ReadonlyMap<Module, ModuleText>, report: Report): GeneratedFile[] {
  const files = new Map<Module, GeneratedFile>();
  const visit = (module: Module, { text, uses }: ModuleText, path: readonly Module[]): void => {
    if (files.has(module)) return;
    if (path.includes(module)) {
      const cycle = [...path.slice(path.indexOf(module)), module].map(({ name }) => name);
      const message = `Fortran modules would use each other: ${cycle.join(" uses ")}`;
      const hint = "set 'flatten_namespace: true' on a namespace";
      report.error(module.declaration.location, message, hint);
      return;
    }
    for (const [other, its] of texts) {
      if (other !== module && uses.has(other.name)) visit(other, its, [...path, module]);
    }
    files.set(module, { path: module.file, text, kind: "fortran" });
  };
  for (const [module, text] of texts) visit(module, text, []);
  return [...files.values()];
}
