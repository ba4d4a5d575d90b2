import type { Report } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import { Names } from "../../emit/names.ts";
import type { Writer } from "../../emit/writer.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Field, Struct, Typedef, Variable } from "../../model/library.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { Entry, EnumEntry } from "../wrapping/catalog.ts";
import { enumValues } from "../wrapping/enums.ts";
import {
  ADDRESS,
  declareVariable,
  type FortranScope,
  type FortranType,
  FUNCTION_ADDRESS,
  variable,
} from "../wrapping/fortran-scope.ts";
import { type Item, isPlain } from "../wrapping/items.ts";
import { conditionsOf, type Module } from "../wrapping/layout.ts";
import type { Plan } from "../wrapping/plan.ts";
import { field, settingsOf } from "../wrapping/settings.ts";
import { guarded } from "../wrapping/splicers.ts";
import { writeDoc } from "./procedures.ts";

/** Writes a module's enums, kinds and structs. What they take from elsewhere goes to `scope`. */
export class Declarations {
  readonly #plan: Plan;
  readonly #writer: Writer;
  readonly #scope: FortranScope;
  readonly #report: Report;

  constructor(plan: Plan, writer: Writer, scope: FortranScope, report: Report) {
    this.#plan = plan;
    this.#writer = writer;
    this.#scope = scope;
    this.#report = report;
  }

  write(module: Module): void {
    const { enums, typedefs, structs, constants } = this.#plan.catalog;
    const each = <T extends Entry<Declaration>>(all: T[], write: (entry: T) => void): void => {
      for (const entry of all.filter(({ scope }) => scope.module === module)) {
        const { declaration, scope } = entry;
        guarded(this.#writer.blank(), conditionsOf(scope.conditions, declaration), () => {
          try {
            write(entry);
          } catch (error) {
            if (!(error instanceof Unbindable)) throw error;
            this.#report.skip(declaration.location, declaration.name, error.message, error.hint);
          }
        });
      }
    };
    const isKind = ({ f, declaration }: Entry<Typedef>): boolean =>
      f !== undefined && declaration.value.kind !== "callback";
    const hasMembers = ({ f, members }: EnumEntry): boolean => Boolean(f ?? members[0]?.f);
    each([...enums.values()].filter(hasMembers), (entry) => this.#enum(entry));
    each(
      constants.filter(({ f }) => f),
      (entry) => this.#constant(entry),
    );
    each([...typedefs.values()].filter(isKind), (entry) => this.#kind(entry));
    each(
      [...structs.values()].filter(({ f }) => f),
      (entry) => this.#struct(entry),
    );
  }

  #typeOf(item: Item): FortranType | undefined {
    return isPlain(item) ? (item.forFortran ?? item).f : undefined;
  }

  #enum(entry: EnumEntry): void {
    const { declaration, scope, members, f } = entry;
    const { describer, splicers, catalog } = this.#plan;
    const { item } = describer.shape({
      value: { kind: "enum", type: declaration.nativeName },
      native: { base: declaration.nativeName, constant: false, indirection: [] },
    });
    const kind = this.#typeOf(item)?.kind ?? "c_int";
    const values = enumValues(entry, "f", catalog, this.#report);
    const inline = settingsOf(declaration).splicer?.f;
    const splice = splicers.f.find(scope.splicers, `enum.${declaration.name}`, inline);
    writeDoc(this.#plan, this.#writer, declaration.doc);
    if (f) this.#writer.line(`integer, parameter :: ${f} = ${kind}`);
    splicers.f.write(this.#writer, 1, splice, () => {
      for (const [index, member] of members.entries()) {
        const written = values[index];
        if (written === undefined) continue;
        const value = literal(written, kind);
        this.#writer.line(`integer(${f ?? kind}), parameter :: ${member.f} = ${value}`);
      }
    });
  }

  #constant({ declaration, f }: Entry<Variable>): void {
    const { value, integer = "0" } = declaration;
    const kind = value.kind === "scalar" ? scalarFacts(value.scalar).fortranKind : "c_int";
    const own = /^c_(bool|char)$/.test(kind) ? "c_int" : kind;
    writeDoc(this.#plan, this.#writer, declaration.doc);
    this.#writer.line(`integer(${own}), parameter :: ${f} = ${literal(integer, own)}`);
  }

  #kind({ declaration, scope, f }: Entry<Typedef>): void {
    const { describer, splicers, library } = this.#plan;
    const type = this.#typeOf(describer.shape(declaration).item);
    const inline = settingsOf(declaration).splicer?.f;
    const splice = splicers.f.find(scope.splicers, `typedef.${declaration.name}`, inline);
    // The user may define a kind of this very name, and give it in the typedef's fields.
    const own = library.cxx?.typemaps?.get(declaration.nativeName)?.fields.f_kind;
    const isGiven = own?.toLowerCase() === f?.toLowerCase();
    writeDoc(this.#plan, this.#writer, declaration.doc);
    splicers.f.write(this.#writer, 1, splice, () => {
      if (!type || (isGiven && this.#definedBySplicer(scope.module, own ?? ""))) return;
      this.#writer.line(`integer, parameter :: ${f} = ${this.#scope.kind(type)}`);
    });
  }

  #definedBySplicer(module: Module, name: string): boolean {
    const code = ["module_use", "module_top"].flatMap(
      (place) => this.#plan.splicers.f.find(module.splicers, place).code ?? [],
    );
    return new RegExp(`\\b${name}\\b`, "i").test(code.join("\n"));
  }

  #struct({ declaration, f }: Entry<Struct>): void {
    const names = new Names("fortran");
    const components = declaration.fields.map((member) => {
      const shape = member.native.bounds?.toReversed().join(", ") ?? "";
      const name = names.claim(field(settingsOf(member), "field_name") || member.name);
      return declareVariable(variable(name, this.#componentType(member), [], shape));
    });
    // An interoperable type must have a component.
    if (components.length === 0) components.push("character(kind=c_char) :: opaque");
    writeDoc(this.#plan, this.#writer, declaration.doc);
    this.#writer.block(`type, bind(C) :: ${f}`, `end type ${f}`, () => {
      this.#writer.lines(components);
    });
  }

  #componentType(member: Field): string {
    const { item, native } = this.#plan.describer.shape(member);
    if (native.indirection.length > 0) return this.#scope.spell(ADDRESS);
    if (item.kind === "function") return this.#scope.spell(FUNCTION_ADDRESS);
    if (isPlain(item) && item.f) return this.#scope.spell(item.f);
    const hint = "set 'wrap_struct_as: class'";
    throw new Unbindable(`Fortran cannot hold its member '${member.name}'`, hint);
  }
}

/** An enumerator that a default integer cannot spell. An unsigned one keeps its bits. */
function literal(value: string, kind: string): string {
  if (!/^-?\d+$/.test(value)) return value;
  const bits = /8|char/.test(kind)
    ? 8
    : /16|short/.test(kind)
      ? 16
      : /^c_int(32_t)?$/.test(kind)
        ? 32
        : 64;
  const signed = BigInt.asIntN(bits, BigInt(value));
  const suffix = bits === 32 ? "" : `_${kind}`;
  if (signed === -(2n ** BigInt(bits - 1))) return `ibset(0${suffix}, ${bits - 1})`;
  return `${signed}${suffix}`;
}
