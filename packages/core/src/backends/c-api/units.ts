import type { Helpers } from "../../emit/helpers.ts";
import { cComment } from "../../emit/literals.ts";
import { Writer } from "../../emit/writer.ts";
import type { GeneratedFile } from "../../model/output.ts";
import type { CFunction } from "../wrapping/c-function.ts";
import type { Unit } from "../wrapping/layout.ts";
import { typed } from "../wrapping/marshal/crossing.ts";
import type { Plan } from "../wrapping/plan.ts";
import { settingsOf } from "../wrapping/settings.ts";
import { guarded } from "../wrapping/splicers.ts";
import { Declarations, markIncluded } from "./declarations.ts";
import { writeLayoutChecks } from "./layout-checks.ts";
import {
  fileCodeLines,
  guardOf,
  head,
  Includes,
  include,
  standardHeaders,
  startFile,
  withCLinkage,
} from "./text.ts";
import { typesHeaderName } from "./types-header.ts";

function headOf({ name, returns, wires }: CFunction, end: string): string[] {
  const parameters = wires.map((wire) => wire.c);
  return head(typed(returns?.c ?? "void", name), parameters, end);
}

function ownConditions(unit: Unit, { conditions }: CFunction): string[] {
  return conditions.filter((condition) => !unit.conditions.includes(condition));
}

export function header(plan: Plan, unit: Unit, functions: readonly CFunction[]): GeneratedFile {
  const splicers = plan.splicers.c;
  const guard = guardOf(plan, unit.header);
  const declarations = new Declarations(plan, unit);
  const includes = new Includes();
  for (const { definition, conditions, wires } of functions) {
    includes.add(definition?.headers ?? [], conditions);
    const hasDescriptor = wires.some((wire) => wire.c.startsWith("CFI_"));
    if (hasDescriptor) includes.add(["<ISO_Fortran_binding.h>"], conditions);
  }
  const hasDocs = settingsOf(plan.library).options.doxygen;
  const writer = startFile(plan)
    .lines([`#ifndef ${guard}`, `#define ${guard}`])
    .blank();
  writer.line(include(typesHeaderName(plan))).lines(fileCodeLines(plan, unit.header));
  guarded(writer, unit.conditions, () => {
    // The prototypes of a C library's wrappers use its own types.
    if (!plan.isCxx && functions.length > 0) writer.lines(unit.includes.map(include));
    declarations.writeLibraryHeaders(writer);
    writer.lines(declarations.includes.lines(unit.conditions, [unit.header])).blank();
    splicers.write(writer, 0, splicers.find(unit.splicers, "CXX_declarations"));
    withCLinkage(writer, () => {
      splicers.write(writer, 0, splicers.find(unit.splicers, "C_declarations"));
      declarations.write(writer);
      // These come after the types above, since two headers may each need the other's.
      const late = includes.lines(unit.conditions, [unit.header]);
      if (late.length > 0) {
        writer.blank().lines(["#ifdef __cplusplus", "}", "#endif", ...late]);
        writer.lines(["#ifdef __cplusplus", 'extern "C" {', "#endif"]);
      }
      for (const one of functions) {
        guarded(writer.blank(), ownConditions(unit, one), () => {
          if (one.doc && hasDocs) writer.lines(cComment(one.doc, "doc"));
          writer.lines(headOf(one, ";"));
        });
      }
    });
  });
  return { path: unit.header, text: writer.line("#endif").toString(), kind: "header" };
}

function define(plan: Plan, writer: Writer, one: CFunction): void {
  const { definition } = one;
  if (!definition) return;
  const [open, close] = plan.isCxx ? ["SHROUD_TRY {", "} SHROUD_CATCH"] : ["{", "}"];
  writer.lines(headOf(one, "")).block(open, close, () => {
    writer.lines(definition.prologue);
    plan.splicers.c.write(writer, 1, definition.splice, () => writer.lines(definition.body));
  });
}

/** Code that goes into a source file beside its wrappers. */
export interface Addition {
  readonly text: string;
  addIncludes(includes: Includes): void;
}

export function source(
  plan: Plan,
  unit: Unit,
  functions: readonly CFunction[],
  helpers: Helpers,
  addition?: Addition,
): GeneratedFile {
  const splicers = plan.splicers.c;
  const outer = splicers.find(unit.splicers, "CXX_definitions");
  const inner = splicers.find(unit.splicers, "C_definitions");
  const body = new Writer("c");
  splicers.write(body, 0, outer);
  if (plan.isCxx) body.blank().line('extern "C" {');
  splicers.write(body.blank(), 0, inner);
  const isUsed = functions.length > 0 || Boolean(outer.code ?? inner.code);
  const includes = new Includes().add(isUsed ? unit.includes : []);
  addition?.addIncludes(includes);
  for (const one of functions) {
    includes.add(one.definition?.includes ?? [], one.conditions);
    guarded(body.blank(), ownConditions(unit, one), () => define(plan, body, one));
  }
  if (addition) body.blank().verbatim(addition.text);
  if (plan.isCxx) body.blank().line('}  // extern "C"');

  const code = body.toString();
  const used = helpers.usedBy([...new Set(code.match(/\bShroud\w+|SHROUD_(?:TRY|CATCH)/g))].join());
  const writer = startFile(plan);
  // The conditions may rest on macros that the library's headers define.
  const common = unit.conditions.length > 0 && isUsed ? plan.library.headers : [];
  // The header of a C library's wrappers includes the library's own.
  const present = [...common, ...(!plan.isCxx && functions.length > 0 ? unit.includes : [])];
  writer.lines(markIncluded(plan, common.map(include)));
  guarded(writer, unit.conditions, () => {
    const lines = markIncluded(plan, includes.lines(unit.conditions, present));
    writer.lines(lines).line(include(unit.header)).lines(fileCodeLines(plan, unit.source));
    writer.lines(standardHeaders(plan, used + code).map(include));
    writer.blank().verbatim(used).blank().verbatim(code);
    writeLayoutChecks(plan, unit, writer, [...present.map(include), ...includes.always]);
  });
  return { path: unit.source, text: writer.toString(), kind: plan.isCxx ? "c++" : "c" };
}
