import type { Report } from "../../diagnostics/report.ts";
import { banner } from "../../emit/banner.ts";
import { type Helpers, wordsLike } from "../../emit/helpers.ts";
import { fortranComment } from "../../emit/literals.ts";
import { Writer } from "../../emit/writer.ts";
import type { ClassEntry } from "../wrapping/catalog.ts";
import { FortranScope, ISO_C_BINDING } from "../wrapping/fortran-scope.ts";
import type { Module } from "../wrapping/layout.ts";
import type { Plan } from "../wrapping/plan.ts";
import { TYPE_CODES } from "../wrapping/runtime.ts";
import type { Binder } from "./bindings.ts";
import { HandleType, writeOperators } from "./classes.ts";
import { Declarations } from "./declarations.ts";
import { type Generic, writeGeneric } from "./generics.ts";
import {
  useLines,
  writeAbstractInterface,
  writeDoc,
  writeInterface,
  writeProcedure,
} from "./procedures.ts";

export interface ModuleContext {
  readonly plan: Plan;
  readonly report: Report;
  readonly binder: Binder;
  readonly helpers: { readonly types: Helpers; readonly procedures: Helpers };
}

export interface ModuleText {
  readonly text: string;
  /** The modules that it uses, in lower case. */
  readonly uses: ReadonlySet<string>;
}

/** Text that sits one level inside the module. */
function section(write: (writer: Writer) => void): string {
  const writer = new Writer("fortran");
  return writer.indent(() => write(writer)).toString();
}

export function moduleText(
  context: ModuleContext,
  module: Module,
  generics: readonly Generic[],
): ModuleText {
  const { plan, helpers, report } = context;
  const splicers = plan.splicers.f;
  const scope = new FortranScope(module.name, module.names);
  const splice = (writer: Writer, name: string, depth = 1): void =>
    splicers.write(writer, depth, splicers.find(module.splicers, name));
  const types = handleTypes(context, module);

  const declarations = section((writer) => {
    new Declarations(plan, writer, scope, report).write(module);
    for (const type of types) {
      const { f, scope: home } = type.entry.base ?? {};
      type.writeType(writer, f && scope.use({ name: f, module: home?.module.name }));
    }
    writeOperators(writer, types);
    writeInterfaces(plan, writer, module, types);
    for (const generic of generics) writeGeneric(writer, generic);
    splice(writer.blank(), "additional_declarations");
  });
  const procedures = section((writer) => {
    for (const one of plan.procedures) if (one.module === module) writeProcedure(plan, writer, one);
    for (const type of types) type.writeProcedures(writer);
    splice(writer.blank(), "additional_functions");
  });
  const top = section((writer) => splice(writer, "module_top"));
  const mentioned = mentions(plan, [top, declarations, procedures]);
  const support = helpers.procedures.usedBy(mentioned);
  const supportTypes = helpers.types.usedBy(`${mentioned} ${support}`);
  const words = new Set(`${mentioned} ${support} ${supportTypes}`.toLowerCase().match(/\w+/g));

  const writer = new Writer("fortran").line(banner("!"));
  const copyright = plan.library.cxx?.copyright.join("\n").trim();
  if (copyright) writer.lines(fortranComment(copyright));
  for (const header of plan.library.cxx?.fortranHeaders ?? []) {
    writer.line(`#include ${/^[<"]/.test(header) ? header : `"${header}"`}`);
  }
  splice(writer.blank(), "file_top", 0);
  writeDoc(plan, writer, module.declaration.doc);
  writer.line(`module ${module.name}`).indent(() => {
    writer.lines(moduleUses(plan, module, words)).lines(useLines(scope, [declarations]));
    splice(writer, "module_use");
    writer.line("implicit none").blank().verbatim(top).blank();
    for (const [name, code] of TYPE_CODES) {
      if (!words.has(name.toLowerCase())) continue;
      if (new RegExp(`\\b${name}\\s*=`, "i").test(top)) continue;
      writer.line(`integer, parameter, private :: ${name} = ${code}`);
    }
    writer.blank().lines(supportTypes.split("\n"));
  });
  const own = section((inner) => inner.lines(support.split("\n")));
  const parts = [writer.toString(), declarations, "contains\n", procedures, own];
  const text = [...parts.filter(Boolean), `end module ${module.name}\n`].join("\n");
  const used = [...text.matchAll(/^ +use (\w+)/gim)].map((match) => match[1]?.toLowerCase() ?? "");
  return { text, uses: new Set(used) };
}

/** The names of helpers and of `iso_c_binding` that some texts hold. */
function mentions(plan: Plan, texts: readonly string[]): string {
  const known = [...ISO_C_BINDING, ...TYPE_CODES.keys(), ...Object.values(plan.runtime)];
  const spellings = new Map(known.map((name) => [name.toLowerCase(), name]));
  const pattern = wordsLike(known, "gi");
  const words = new Set(texts.flatMap((text) => [...new Set(text.match(pattern))]));
  return [...words].flatMap((word) => spellings.get(word.toLowerCase()) ?? []).join(" ");
}

/** A type must come after the one that it extends. */
function handleTypes({ plan, binder }: ModuleContext, module: Module): HandleType[] {
  const ordered = new Set<ClassEntry>();
  const add = (entry: ClassEntry | undefined): void => {
    if (entry?.scope.module !== module) return;
    add(entry.base);
    ordered.add(entry);
  };
  for (const entry of plan.catalog.classes.values()) add(entry);
  return [...ordered].flatMap((entry) =>
    entry.f ? new HandleType(plan, entry, entry.f, binder.of(entry)) : [],
  );
}

function writeInterfaces(
  plan: Plan,
  writer: Writer,
  module: Module,
  types: readonly HandleType[],
): void {
  const splicers = plan.splicers.f;
  const abstracts = plan.abstracts.all.filter((one) => one.module === module);
  if (abstracts.length > 0) {
    writer.blank().block("abstract interface", "end interface", () => {
      for (const one of abstracts) writeAbstractInterface(writer, one);
    });
  }
  const interfaces = plan.interfaces.filter((one) => one.module === module);
  // Older inputs add their own interfaces here.
  const added = [...types.map(({ entry }) => entry.scope.splicers), module.splicers]
    .map((prefixes) => splicers.find(prefixes, "additional_interfaces"))
    .filter(({ code }) => code);
  if (interfaces.length + added.length === 0) return;
  writer.blank().block("interface", "end interface", () => {
    for (const one of interfaces) writeInterface(plan, writer, one);
    for (const splice of added) splicers.write(writer.blank(), 2, splice);
  });
}

function moduleUses(plan: Plan, module: Module, words: ReadonlySet<string>): string[] {
  const { iso_c_binding = [], ...others } =
    plan.library.cxx?.fileCode?.get(module.file)?.modules ?? {};
  const asked = new Set(iso_c_binding.map((name) => name.toLowerCase()));
  const names = [...ISO_C_BINDING].filter((name) => words.has(name) || asked.has(name));
  return [
    ...(names.length > 0 ? [`use, intrinsic :: iso_c_binding, only: ${names.join(", ")}`] : []),
    ...Object.entries(others).map(([name, only]) =>
      only.length > 0 ? `use ${name}, only: ${only.join(", ")}` : `use ${name}`,
    ),
  ];
}
