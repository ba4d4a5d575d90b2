/** Has the compiler compare each struct of the library's header with the one that was declared. */

import { cString } from "../../emit/literals.ts";
import type { Writer } from "../../emit/writer.ts";
import type { HeaderStruct } from "../../model/cxx.ts";
import type { Field, Struct } from "../../model/library.ts";
import { elementOf } from "../../model/lookup.ts";
import { declare } from "../../model/native-type.ts";
import type { Signature, Slot } from "../../model/routine.ts";
import type { Value } from "../../model/value.ts";
import type { Entry } from "../wrapping/catalog.ts";
import { conditionsOf, type Unit } from "../wrapping/layout.ts";
import type { Plan } from "../wrapping/plan.ts";
import { isWanted } from "../wrapping/settings.ts";
import { guarded } from "../wrapping/splicers.ts";
import { fieldsInC, headersOf } from "./declarations.ts";
import source from "./layout.h?raw";
import { head, include } from "./text.ts";

const [, CXX_OPENING = "", CXX_CLOSING = "", C_OPENING = "", C_CLOSING = ""] =
  source.split(/^\/\/ @part\n/m);

/** `present` are the `#include` lines that the source has already. */
export function writeLayoutChecks(
  plan: Plan,
  unit: Unit,
  writer: Writer,
  present: readonly string[],
): void {
  const checked = [...plan.catalog.structs.values()].flatMap((entry) => {
    const { declaration, scope } = entry;
    const isUsed = isWanted(declaration, "c") || isWanted(declaration, "fortran");
    if (scope.unit !== unit || !isUsed) return [];
    const fields = plan.isCxx ? fieldsInC(plan, declaration) : plainFields(plan, declaration);
    return fields ? { entry, fields } : [];
  });
  if (checked.length === 0) return;
  const writeAll = (): void => {
    for (const { entry, fields } of checked) {
      const conditions = conditionsOf(entry.scope.conditions, entry.declaration);
      const own = conditions.filter((one) => !unit.conditions.includes(one));
      guarded(writer.blank(), own, () => writeCheck(plan, writer, entry, fields));
    }
  };
  writer.blank().verbatim(plan.isCxx ? CXX_OPENING : C_OPENING);
  // Fortran may call a C library directly, so its builds need not have had the headers at hand.
  const wanted = plan.isCxx ? [] : checked.flatMap(({ entry }) => headersOf(entry));
  const lacking = [...new Set(wanted.map(include))].filter((line) => !present.includes(line));
  if (lacking.length === 0) writeAll();
  else {
    const tests = lacking.map((line) => `__has_include(${line.replace("#include ", "")})`);
    writer.line(`#if ${tests.join(" && ")}`).lines(lacking);
    writeAll();
    const message = "struct layouts are not checked, as the library's header is not found";
    writer.lines(["#else", `#pragma message("${message}")`, "#endif"]);
  }
  writer.blank().verbatim(plan.isCxx ? CXX_CLOSING : C_CLOSING);
}

function inHeader({ library, catalog }: Plan, type: string): HeaderStruct | undefined {
  return library.cxx?.headerStructs?.get(catalog.structs.get(type)?.declaration.name ?? "");
}

/** The fields of a C library's struct, spelled with no name that only the YAML may have. */
function plainFields(plan: Plan, { nativeName, fields }: Struct): string[] | undefined {
  const baseOf = ({ value, native }: Field): string | undefined => {
    const element = elementOf(value);
    if (!element || native.indirection.length > 0) return "void *";
    if (element.kind === "struct") return inHeader(plan, element.type)?.spelling;
    if (element.kind === "enum") return plan.catalog.enums.get(element.type)?.declaration.scalar;
    if (element.kind === "string") return "char";
    return element.kind === "scalar" ? element.scalar : native.base;
  };
  const spelled = fields.map((field) => {
    const base = baseOf(field);
    return base && declare({ ...field.native, base, constant: false, indirection: [] }, field.name);
  });
  const isKnown = inHeader(plan, nativeName) && fields.length > 0;
  return isKnown && spelled.every((text) => text !== undefined) ? spelled : undefined;
}

function writeCheck(
  plan: Plan,
  writer: Writer,
  { c, declaration }: Entry<Struct>,
  fields: readonly string[],
): void {
  const name = `SHROUD_layout_${plan.isCxx ? c : declaration.name}`;
  const real = inHeader(plan, declaration.nativeName);
  const [twin, type] = real ? [`struct ${name}`, real.spelling] : [name, c];
  const message = (subject: string): string =>
    cString(`${subject} differs between the YAML and the header`);
  const assert = (condition: string, subject: string): void => {
    writer.line(`${real ? "_Static_assert" : "static_assert"}(${condition},`);
    writer.line(`    ${message(subject)});`);
  };
  writer.block(`struct ${name} {`, "};", () => writer.lines(fields.map((one) => `${one};`)));
  // A struct that never crosses may be declared with only its first fields.
  if (passedStructs(plan).has(declaration.nativeName)) {
    assert(`sizeof(${twin}) == sizeof(${type})`, `the size of ${declaration.name}`);
  }
  if (!real) {
    const likes = declaration.fields.map(({ name: own, native }) =>
      native.bounds ? "{}" : `SHROUD_LIKE(${twin}, ${own})`,
    );
    writer.lines(head("SHROUD_IN_ORDER", [twin, ...likes], ""));
  }
  for (const [index, field] of declaration.fields.entries()) {
    const subject = `${declaration.name}::${field.name}`;
    const other = real && counterpart(declaration, index, real);
    const [ours, theirs] = [`${twin}, ${field.name}`, `${type}, ${other?.name ?? field.name}`];
    const rank = field.native.bounds?.length ?? 0;
    // A flexible array has no size.
    if (field.native.bounds?.[0] === "")
      assert(`offsetof(${ours}) == offsetof(${theirs})`, subject);
    else if (real) {
      const isReal = (place: string, depth: number): string =>
        `SHROUD_IS_REAL(${place}${"[0]".repeat(depth)})`;
      const kinds = `${isReal(ours, rank)} == ${isReal(theirs, other?.rank ?? 0)}`;
      const same = `SHROUD_SAME_PLACE(${ours}, ${theirs})`;
      assert(other?.rank === undefined ? same : `${same} &&\n    ${kinds}`, subject);
    } else {
      writer.line(`SHROUD_CHECK_FIELD(${twin}, ${theirs},`).line(`    ${message(subject)});`);
    }
  }
}

/** The header's field of the same name, or else the one in its position, if that has no other. */
function counterpart(
  { fields }: Struct,
  index: number,
  real: HeaderStruct,
): HeaderStruct["fields"][number] | undefined {
  const named = real.fields.find(({ name }) => name === fields[index]?.name);
  const placed = real.fields[index];
  const isFree = placed?.rank !== undefined && !fields.some(({ name }) => name === placed.name);
  return named ?? (isFree ? placed : undefined);
}

const passed = new WeakMap<Plan, ReadonlySet<string>>();

/** The structs that some function, variable or field of the library holds. */
function passedStructs(plan: Plan): ReadonlySet<string> {
  const slotsOf = ({ parameters, result }: Signature): Slot[] => [
    ...parameters,
    ...(result ? [result] : []),
  ];
  const typesIn = (value: Value): string[] => {
    if (value.kind === "array") return typesIn(value.element);
    if (value.kind === "callback") return slotsOf(value.signature).flatMap((s) => typesIn(s.value));
    return value.kind === "struct" ? [value.type] : [];
  };
  const known = passed.get(plan);
  if (known) return known;
  const classes = [...plan.catalog.classes.values()].map(({ declaration }) => declaration);
  const slots = [...plan.scopes.map(({ members }) => members), ...classes].flatMap((members) => [
    ...members.functions.flatMap(slotsOf),
    ...members.variables,
    ...members.structs.flatMap(({ fields }) => fields),
  ]);
  slots.push(...classes.flatMap(({ constructors }) => constructors.flatMap(slotsOf)));
  const types = new Set(slots.flatMap(({ value }) => typesIn(value)));
  passed.set(plan, types);
  return types;
}
