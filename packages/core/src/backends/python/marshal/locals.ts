import { cString } from "../../../emit/literals.ts";
import { Names } from "../../../emit/names.ts";
import type { Expression } from "../../../model/expression.ts";
import { elementOf } from "../../../model/lookup.ts";
import type { Parameter, Slot } from "../../../model/routine.ts";
import { scalarFacts } from "../../../model/scalar.ts";
import type { Value } from "../../../model/value.ts";
import { type ExpressionScope, spellExpression } from "../../native/expression.ts";
import { usesLists } from "../plan/conventions.ts";
import { boundType, type Context, type Form } from "../plan/module.ts";
import type { SourceFile } from "../source-file.ts";
import type { Local, Surroundings } from "./local.ts";

export interface Purpose
  extends Partial<Pick<Surroundings, "role" | "readOnly" | "member" | "kept">> {
  /** What exceptions call the function or attribute. */
  readonly label: string;
  /** For a getter: whether an assignment to the attribute may free what it gives. */
  readonly isAllocatable?: boolean;
}

/** What is settled of a wrapper as it is begun. */
export interface Identity extends Pick<Surroundings, "isShort"> {
  /** Its C name. */
  readonly name: string;
  readonly hasSelf: boolean;
}

/** Shroud's `SH_TYPE_*` codes. */
const TYPE_CODES: Readonly<Record<string, number>> = {
  "signed char": 1,
  short: 2,
  int: 3,
  long: 4,
  "long long": 5,
  size_t: 6,
  "unsigned short": 102,
  "unsigned int": 103,
  "unsigned long": 104,
  "unsigned long long": 105,
  int8_t: 7,
  int16_t: 8,
  int32_t: 9,
  int64_t: 10,
  uint8_t: 107,
  uint16_t: 108,
  uint32_t: 109,
  uint64_t: 110,
  float: 22,
  double: 23,
  "long double": 24,
  "float _Complex": 25,
  "double _Complex": 26,
  "long double _Complex": 27,
  bool: 28,
  char: 29,
};
const OTHER_TYPE_CODE = 32;

/** Marshals make more variables by adding these to a name, so no name may end in one itself. */
const SUFFIXES = /_(value|address|text|view|elements|instance|handle)$/;

/** The variables of one wrapper, and what its expressions mean in terms of them. */
export class Locals implements Surroundings, ExpressionScope {
  readonly role: Surroundings["role"];
  readonly readOnly: boolean;
  readonly isShort: boolean;
  readonly member: Surroundings["member"];
  readonly kept: string | undefined;
  readonly object = "SH_this";
  readonly result: Local | undefined;
  readonly #byName = new Map<string, Local>();
  readonly #purpose: Purpose;
  readonly #identity: Identity;
  readonly #file: SourceFile;

  constructor(file: SourceFile, form: Form, purpose: Purpose, identity: Identity) {
    const { routine, call, keywords } = form;
    this.#purpose = purpose;
    this.#identity = identity;
    this.#file = file;
    this.kept = purpose.kept;
    this.role = purpose.role ?? "function";
    this.readOnly = purpose.readOnly ?? false;
    this.member = purpose.member;
    this.isShort = identity.isShort;
    const isCall = this.role === "function" || this.role === "constructor";
    const where = (what: string): string =>
      cString(isCall ? `${purpose.label}() ${what}` : `attribute '${purpose.label}'`);
    const lists = usesLists(routine);
    const local = (slot: Slot, variable: string, parameter?: Parameter): Local => {
      const index = call.arguments.findIndex((argument) => argument.parameter === parameter);
      const argument = call.arguments[index];
      return {
        file,
        wrapper: this,
        lists,
        slot,
        variable,
        parameter,
        intent: parameter?.intent ?? "out",
        where: where(parameter ? `argument '${keywords[index] ?? parameter.name}'` : "result"),
        origin: parameter ? originOf(parameter, form) : "returned",
        source: argument ? `args[${index}]` : "self",
        given: argument?.optional ? `FBPY_GIVEN(${index})` : undefined,
        inPlace: argument?.inPlace ?? false,
      };
    };
    const names = new Names("c");
    for (const parameter of routine.parameters) {
      const variable = names.claim(`arg_${parameter.name.replace(SUFFIXES, "$&_")}`);
      this.#byName.set(parameter.name, local(parameter, variable, parameter));
    }
    this.result = routine.result && local(routine.result, "SHCXX_rv");
  }

  of(name: string): Local {
    const local = this.#byName.get(name);
    if (!local) throw new Error(`'${name}' is not a parameter of ${this.#purpose.label}`);
    return local;
  }

  spell(expression: Expression): string {
    return spellExpression(expression, this);
  }

  variableOf(name: string): string {
    return this.of(name).variable;
  }

  ownerOf({ ownership, value }: Slot): string {
    const { hasSelf, name: getter } = this.#identity;
    if (this.#purpose.isAllocatable) return `fbpy_lend(frame, self, ${getter})`;
    const { context } = this.#file;
    const lent = (object: string): string =>
      context.hasDestructors ? `fbpy_lend(frame, ${object}, NULL)` : object;
    const owners = (ownership?.keepsAlive ?? this.#lenders(ownership)).map((name) => {
      const { slot, variable, source, given } = this.of(name);
      if (isInBuffer(context, slot.value)) return `${variable}.object`;
      const object = given ? `${given} ? ${source} : NULL` : source;
      return slot.value.kind === "object" ? lent(object) : object;
    });
    // Memory that a method lends most likely lies in its object.
    const isLent = ownership?.keepsSelfAlive || !ownership?.release;
    if (hasSelf && isLent && !owners.includes(lent("self"))) owners.push(lent("self"));
    if (this.kept && isInBuffer(context, value)) owners.push(`fbpy_kept(${this.kept})`);
    // None tells the view of a Fortran object from one that owns it, which has no owner either.
    if (owners.length === 0) return ownership?.handleOnly ? "Py_None" : "NULL";
    if (owners.length === 1) return owners.join();
    return `fbpy_owners(frame, ${owners.length}, ${owners.join(", ")})`;
  }

  /** In a struct's field, a name is that of another field. */
  parameter(name: string): string {
    const local = this.#byName.get(name);
    if (!local) return `${this.object}->${name}`;
    const { value } = local.slot;
    // The largest would turn negative, and count as no elements at all.
    const mayWrap =
      local.origin === "given" && value.kind === "scalar" && scalarFacts(value.scalar).unsigned;
    return mayWrap ? `forbind_signed(${local.variable})` : local.variable;
  }

  size(of: string, dimension: number | undefined): string {
    const { slot, variable, origin } = this.of(of);
    const { value } = slot;
    if (value.kind !== "array") return "1";
    if (value.storage === "vector") return `${variable}.size()`;
    if (origin === "given")
      return `${variable}.${dimension === undefined ? "size" : `shape[${dimension}]`}`;
    if (value.shape.kind === "like") return this.size(value.shape.parameter, dimension);
    const extents = value.shape.kind === "ranked" ? value.shape.extents : [];
    const factors = extents.flatMap((extent, index) =>
      extent && (dimension ?? index) === index ? [`forbind_max(${this.spell(extent)}, 0)`] : [],
    );
    return factors.length === 0
      ? "1"
      : factors.reduce((left, right) => `forbind_times(${left}, ${right})`);
  }

  length(of: string, trimmed: boolean): string {
    const { slot, variable, origin } = this.of(of);
    const element = elementOf(slot.value);
    if (element?.kind !== "string") return "1";
    if (origin !== "given" && element.length)
      return `forbind_max(${this.spell(element.length)}, 0)`;
    if (slot.value.kind === "array") return `${variable}.itemsize`;
    const [data, size] = element.storage === "std" ? ["data()", "size()"] : ["data", "size"];
    // Only Fortran pads with blanks. In C, as with Shroud, they belong to the string.
    const trims = trimmed && element.storage === "padded";
    return trims ? `fbpy_trimmed(${variable}.${data}, ${variable}.${size})` : `${variable}.${size}`;
  }

  rank(of: string): string {
    return `${this.#shaped(of)}.rank`;
  }

  shape(of: string): string {
    return `(const size_t *)${this.#shaped(of)}.shape`;
  }

  typeCode(of: string): string {
    const element = elementOf(this.of(of).slot.value);
    return String((element?.kind === "scalar" && TYPE_CODES[element.scalar]) || OTHER_TYPE_CODE);
  }

  /** C does not say where a returned pointer leads, and it may well be into an argument. */
  #lenders(ownership: Slot["ownership"]): string[] {
    if (ownership?.release || this.#file.isFortran) return [];
    return [...this.#byName].flatMap(([name, { origin, slot }]) => {
      const { value, native } = slot;
      const isData =
        value.kind === "array"
          ? value.storage === "pointer"
          : value.kind === "object" || value.kind === "struct";
      return origin === "given" && isData && native.indirection.length > 0 ? [name] : [];
    });
  }

  /** The variable of an array that already has the shape of `name`. */
  #shaped(name: string): string {
    const { slot, origin, variable } = this.of(name);
    const { value } = slot;
    const follows = origin !== "given" && value.kind === "array" && value.shape.kind === "like";
    return follows ? this.#shaped(value.shape.parameter) : variable;
  }
}

/** Whether it crosses as an `fbpy_array`, and not as an instance. */
function isInBuffer(context: Context, value: Value): boolean {
  if (value.kind === "array") return value.storage === "pointer";
  return value.kind === "struct" && boundType(context, value.type).style !== "struct-class";
}

function originOf(parameter: Parameter, { call }: Form): Local["origin"] {
  if (call.received.includes(parameter)) return "received";
  if (call.allocated.includes(parameter)) return "allocated";
  return parameter.supply.kind === "implied" || parameter.supply.kind === "context"
    ? "computed"
    : "given";
}
