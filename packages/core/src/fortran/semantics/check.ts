import { displayPath } from "../../diagnostics/format.ts";
import { didYouMean } from "../../diagnostics/nearest.ts";
import type { Location, Report } from "../../diagnostics/report.ts";
import { describeUnit } from "../fingerprint.ts";
import type { Module, SourceFile, Unit } from "../ir/node.ts";
import type { Use } from "../ir/specification.ts";
import { entriesOf } from "./declared.ts";
import { checkModuleChains } from "./module-chains.ts";
import { type LinkedProgram, moduleKey } from "./program.ts";
import { typeChecker } from "./type-nesting.ts";

/** Reports global names that are defined twice, and modules that use themselves. */
export function checkFiles(files: readonly SourceFile[], report: Report): void {
  const seen = new Map<string, { origin: Location | undefined; unit: Unit }>();
  const modules = new Map<string, Module>();
  for (const unit of files.flatMap(({ body }) => body)) {
    if (unit.kind !== "module" && unit.kind !== "procedure") continue;
    if (unit.kind === "module") modules.set(moduleKey(unit), unit);
    for (const { name, origin } of unit.kind === "module" ? [unit] : [unit, ...entriesOf(unit)]) {
      const key = `${unit.kind} ${unit.kind === "module" ? moduleKey(unit) : name.toLowerCase()}`;
      const first = seen.get(key);
      if (!first?.origin) {
        seen.set(key, { origin, unit });
        continue;
      }
      const { file, line } = first.origin;
      const hint = `the first is at ${displayPath(file)}:${line}; leave one out`;
      // Libraries ship copies of each other's helpers. Either serves, if their interfaces agree.
      const copy = unit.kind === "procedure" && interfaceOf(unit) === interfaceOf(first.unit);
      const severity = copy && !report.strict ? "warning" : "error";
      report.add({
        severity,
        place: origin,
        message: `${unit.kind} '${name}' is defined twice`,
        hint,
      });
    }
  }
  checkModuleChains(modules, report);
}

function interfaceOf(unit: Unit): string {
  return describeUnit({ ...unit, doc: undefined }, [], 0)
    .join("\n")
    .toLowerCase();
}

/** Reports what a compiler would refuse, where bindings would otherwise have to guess. */
export function checkNames(program: LinkedProgram, report: Report): void {
  const checkType = typeChecker(report);
  for (const unit of program.units) {
    const scope = program.scopeOf(unit);
    const { clashes, uses, names } = scope.declarations;
    for (const { name, location } of clashes) {
      report.error(location, `'${name}' is declared twice`, "Fortran names ignore case");
    }
    for (const use of uses) checkUse(use, program, report);
    if (unit.kind === "procedure") {
      const args = unit.args.filter((arg) => arg !== "*").map((arg) => arg.toLowerCase());
      const seen = new Set<string>();
      const twice = args.find((arg) => seen.size === seen.add(arg).size);
      if (twice) report.error(unit.origin, `'${unit.name}' has two arguments named '${twice}'`);
    }
    for (const [key, { definition }] of names) {
      const type = definition && scope.own(key);
      if (type?.kind === "type") checkType(type);
    }
  }
}

function checkUse(use: Use, program: LinkedProgram, report: Report): void {
  const module = use.nature === "intrinsic" ? undefined : program.module(use.module);
  if (!module || module.openModules().length > 0) return;
  for (const { remote } of use.items) {
    const key = remote.toLowerCase();
    // Intrinsic operators, and variables that only implicit typing declares, have no symbol.
    if (module.exported(key).length > 0 || key.includes("(")) continue;
    const hidden = module.lookup(key) !== undefined;
    if (!hidden && !module.declarations.implicitNone && module.declarations.access.has(key))
      continue;
    const hint = hidden ? "it is private" : didYouMean(remote, module.exports().keys());
    report.error(use.origin, `module '${use.module}' has no public '${remote}'`, hint);
  }
}
