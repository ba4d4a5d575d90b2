import { Unbindable } from "../../diagnostics/unbindable.ts";
import { cComment } from "../../emit/literals.ts";
import type { Writer } from "../../emit/writer.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Struct, Typedef, Variable } from "../../model/library.ts";
import type { Slot } from "../../model/routine.ts";
import type { Entry, EnumEntry } from "../wrapping/catalog.ts";
import { enumValues } from "../wrapping/enums.ts";
import { declareInC, isPlain } from "../wrapping/items.ts";
import { conditionsOf, type Unit } from "../wrapping/layout.ts";
import { addressType } from "../wrapping/marshal/addresses.ts";
import { declareFunctionPointer } from "../wrapping/marshal/callbacks.ts";
import type { Plan } from "../wrapping/plan.ts";
import { settingsOf } from "../wrapping/settings.ts";
import { guarded } from "../wrapping/splicers.ts";

import { Includes, include, includedMark } from "./text.ts";

export function headersOf({ declaration, scope }: Entry<Struct>): readonly string[] {
  return declaration.cxx?.headers.length ? declaration.cxx.headers : scope.includes;
}

/** Tells the wrappers' headers which of the library's a source has included: some have no guard. */
export function markIncluded(plan: Plan, lines: readonly string[]): string[] {
  const headers = plan.isCxx ? [...plan.catalog.structs.values()].flatMap(headersOf) : [];
  const marks = new Map(headers.map((header) => [include(header), includedMark(plan, header)]));
  return lines.flatMap((line) => (marks.has(line) ? [line, `#define ${marks.get(line)}`] : line));
}

/** Absent where C has no such type. */
function declareForC(
  { describer }: Plan,
  slot: Slot,
  name: string,
  includes: Includes,
): string | undefined {
  try {
    const shape = describer.shape(slot);
    const { item } = shape;
    includes.add(item.headers);
    if (item.kind === "function" && !item.c) {
      return declareFunctionPointer(describer, item.signature, name, "c");
    }
    if (isPlain(item) || item.kind === "function") return declareInC(shape, name);
    return shape.native.indirection.length > 0 ? addressType(shape, name) : undefined;
  } catch (error) {
    if (error instanceof Unbindable) return undefined;
    throw error;
  }
}

/** A struct's fields as C declares them, if it can. */
export function fieldsInC(
  plan: Plan,
  type: Struct,
  includes = new Includes(),
): string[] | undefined {
  const fields = type.fields.map((field) => declareForC(plan, field, field.name, includes));
  return fields.length > 0 && fields.every((field) => field !== undefined) ? fields : undefined;
}

/** The C twins of a C++ library's enums, structs and typedefs, in one header. */
export class Declarations {
  /** What must come before them. */
  readonly includes = new Includes();
  /** What C++ needs, where it uses the library's own structs. */
  readonly libraryHeaders = new Set<string>();
  readonly #plan: Plan;
  readonly #enums: EnumEntry[];
  readonly #constants: Entry<Variable>[];
  readonly #structs: Entry<Struct>[];
  readonly #typedefs: { entry: Entry<Typedef>; text: string }[];
  readonly #fields = new Map<Struct, string[] | undefined>();

  constructor(plan: Plan, unit: Unit) {
    const { enums, structs, typedefs } = plan.catalog;
    const own = <T extends Entry<unknown>>(all: Iterable<T>): T[] =>
      plan.isCxx ? [...all].filter(({ scope }) => scope.unit === unit) : [];
    this.#plan = plan;
    this.#enums = own(enums.values());
    this.#constants = own(plan.catalog.constants);
    this.#structs = own(structs.values());
    this.#typedefs = own(typedefs.values()).flatMap((entry) => {
      const declared = declareForC(plan, entry.declaration, entry.c, this.includes);
      return declared ? { entry, text: `typedef ${declared};` } : [];
    });
    for (const entry of this.#structs) {
      const { declaration } = entry;
      for (const header of headersOf(entry)) this.libraryHeaders.add(header);
      this.#fields.set(declaration, fieldsInC(plan, declaration, this.includes));
    }
  }

  writeLibraryHeaders(writer: Writer): void {
    for (const header of this.libraryHeaders) {
      const mark = includedMark(this.#plan, header);
      writer.line(`#if defined(__cplusplus) && !defined(${mark})`);
      writer.lines([`#define ${mark}`, include(header), "#endif"]);
    }
  }

  write(writer: Writer): void {
    const splicers = this.#plan.splicers.c;
    const each = <T extends Declaration>(entry: Entry<T>, body: () => void): void => {
      const { declaration, scope } = entry;
      const conditions = conditionsOf(scope.conditions, declaration);
      const own = conditions.filter((one) => !scope.unit.conditions.includes(one));
      guarded(writer.blank(), own, body);
    };
    const doc = ({ doc }: Declaration): unknown => doc && writer.lines(cComment(doc, "doc"));
    for (const entry of this.#enums) {
      const { declaration, scope, members, c } = entry;
      const inline = settingsOf(declaration).splicer?.c;
      const splice = splicers.find(scope.splicers, `enum.${declaration.name}`, inline);
      if (members.length === 0 && !splice.code) continue;
      const values = enumValues(entry, "c", this.#plan.catalog, this.#plan.report);
      const lines = members.flatMap(({ c }, index) =>
        values[index] ? `${c} = ${values[index]},` : [],
      );
      // C has no empty enums, and the functions that take this one need its name.
      if (lines.length === 0) lines.push(`${c}_unknown`);
      each(entry, () => {
        doc(declaration);
        writer.block(`enum ${c} {`, "};", () => {
          splicers.write(writer, 1, splice, () => {
            writer.lines(lines);
          });
        });
      });
    }
    for (const entry of this.#constants) {
      const value = BigInt(entry.declaration.integer ?? 0);
      const text = value < 0n ? `(${value + 1n} - 1)` : `${value}${value >= 2n ** 63n ? "u" : ""}`;
      const short = value < 0n && value > -(2n ** 31n) ? `(${value})` : text;
      each(entry, () => writer.line(`#define ${entry.c} ${short}`));
    }
    // C++ passes the library's own structs on. C gets structs of the same layout.
    for (const entry of this.#structs) {
      const { c, declaration } = entry;
      each(entry, () => {
        writer.lines(["#ifdef __cplusplus", `typedef ${declaration.nativeName} ${c};`]);
        writer.lines(["#else", `typedef struct s_${c} ${c};`, "#endif"]);
      });
    }
    for (const { entry, text } of this.#typedefs) {
      const { declaration, scope } = entry;
      const inline = settingsOf(declaration).splicer?.c;
      const splice = splicers.find(scope.splicers, `typedef.${declaration.name}`, inline);
      each(entry, () => {
        doc(declaration);
        splicers.write(writer, 0, splice, () => writer.line(text));
      });
    }
    for (const entry of this.#structs) {
      const fields = this.#fields.get(entry.declaration);
      if (!fields) continue;
      each(entry, () => {
        writer.line("#ifndef __cplusplus");
        doc(entry.declaration);
        writer.block(`struct s_${entry.c} {`, "};", () =>
          writer.lines(fields.map((one) => `${one};`)),
        );
        writer.line("#endif");
      });
    }
  }
}
