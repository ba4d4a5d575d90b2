/** How data is spelled in Fortran, in C, and in the model. */
import { fortranString } from "../../../emit/literals.ts";
import type { Expression } from "../../../model/expression.ts";
import type { NativeType } from "../../../model/native-type.ts";
import { type Scalar, scalarFacts } from "../../../model/scalar.ts";
import type { ArrayValue, Element, Shape, Value } from "../../../model/value.ts";
import { constantOf, type Data, type DataType, isCharacter } from "../api/types.ts";
import type { ShimFile } from "./file.ts";

export const BOOL: DataType = { kind: "number", scalar: "bool" };
export const HANDLE: DataType = { kind: "address", of: "data" };

export const parameterValue = (name: string): Expression => ({ kind: "parameter", name });

export function scalarSpec(scalar: Scalar): string {
  const { category, fortranKind } = scalarFacts(scalar);
  return `${category}(${category === "character" ? "kind=" : ""}${fortranKind})`;
}

/** The type as the user's code has it. A string's `length` is given by the caller. */
export function typeSpec(file: ShimFile, type: DataType, length = ":"): string {
  switch (type.kind) {
    case "number":
      return scalarSpec(type.scalar);
    case "logical":
      return `logical(${type.fortranKind})`;
    case "string":
      return `character(len=${length})`;
    case "object":
      return `${type.polymorphic ? "class" : "type"}(${file.import(type.type)})`;
    case "struct":
      return `type(${file.import(type.type)})`;
    case "address":
      return type.of === "data" ? "type(c_ptr)" : "type(c_funptr)";
    case "untyped":
      return "type(*)";
  }
}

/** A string's length, if it is a constant. */
export function fixedLength(type: DataType): string | undefined {
  return type.kind === "string" ? constantOf(type.length)?.toString() : undefined;
}

/** The type of one element as it crosses to C. */
export function crossingSpec(file: ShimFile, type: DataType): string {
  if (type.kind === "string") return scalarSpec("char");
  return typeSpec(file, type.kind === "logical" ? BOOL : type.kind === "object" ? HANDLE : type);
}

/** `(a, b)`, or nothing for a scalar. */
export function dimensions(extents: readonly (string | number)[]): string {
  return extents.length === 0 ? "" : `(${extents.join(", ")})`;
}

export function deferred(rank: number): string {
  return rank === 0 ? "" : `(${":, ".repeat(rank - 1)}:)`;
}

export function failure(message: string): string {
  return `call forbind_fail(${fortranString(message)})`;
}

/** One element in the model. A string's `length` is given by the caller. */
export function elementValue(data: Data, length?: Expression): Element {
  const { type } = data;
  switch (type.kind) {
    case "number":
      return { kind: "scalar", scalar: type.scalar };
    case "logical":
      return { kind: "scalar", scalar: "bool" };
    case "string": {
      if (isCharacter(data)) return { kind: "scalar", scalar: "char" };
      const exact = type.length === "deferred" && data.form.kind === "scalar";
      return { kind: "string", storage: exact ? "counted" : "padded", ...(length && { length }) };
    }
    case "object":
    case "struct":
      return { kind: type.kind, type: type.type.cName };
    case "address":
    case "untyped":
      return { kind: "address" };
  }
}

export function arrayOf(element: Element, shape: Shape): ArrayValue {
  return { kind: "array", element, storage: "pointer", shape, order: "fortran" };
}

/** The value of data whose shape is as declared. */
export function declaredValue(data: Data, element: Element): Value {
  const { form, type } = data;
  if (form.kind === "scalar" || type.kind === "untyped") return element;
  if (form.kind === "anyRank") return arrayOf(element, { kind: "any" });
  const array = arrayOf(element, { kind: "ranked", extents: form.extents });
  return form.kind === "explicit" ? { ...array, mayBeLonger: true } : array;
}

export function native(base: string, pointers = 0, constant = false): NativeType {
  return { base, constant, indirection: new Array<"*">(pointers).fill("*") };
}

/** The C type of one element, behind `pointers` more levels of pointer. */
export function nativeOf(type: DataType, pointers: number, constant = false): NativeType {
  switch (type.kind) {
    case "number":
      return native(type.scalar, pointers, constant);
    case "logical":
      return native("bool", pointers, constant);
    case "string":
      return native("char", pointers, constant);
    case "struct":
      return native(type.type.cName, pointers, constant);
    case "object":
      return native(type.type.cName, pointers + 1, constant && pointers === 0);
    case "address":
      return native("void", pointers + 1);
    case "untyped":
      return native("void", 1, constant);
  }
}

/** Spells an extent or length in Fortran. `nameOf` gives the name of an argument. */
export function spellExtent(
  file: ShimFile,
  expression: Expression,
  nameOf: (argument: string) => string,
): string {
  const spell = (inner: Expression): string => spellExtent(file, inner, nameOf);
  const operand = (inner: Expression): string => {
    const text = spell(inner);
    return /^[\w%]+(\([^()]*\))?$/.test(text) ? text : `(${text})`;
  };
  const wide = (inner: Expression): string => `int(${spell(inner)}, c_int64_t)`;
  switch (expression.kind) {
    case "integer":
      return String(expression.value);
    case "parameter":
      return nameOf(expression.name);
    case "size": {
      const dimension = expression.dimension === undefined ? "" : `, ${expression.dimension + 1}`;
      return `size(${nameOf(expression.of)}${dimension})`;
    }
    case "length":
      return `${expression.trimmed ? "len_trim" : "len"}(${nameOf(expression.of)})`;
    case "negate":
      return `-${operand(expression.operand)}`;
    case "binary": {
      const { operator, left, right } = expression;
      if (operator === "%") return `mod(${wide(left)}, ${wide(right)})`;
      return `${operand(left)} ${operator} ${operand(right)}`;
    }
    case "intrinsic":
      return `${expression.name}(${expression.operands.map(wide).join(", ")})`;
    case "native": {
      const measure = file.context.measures.get(expression.name);
      if (!measure) break;
      const [object] = expression.operands ?? [];
      if ("module" in measure.root) return measure.spell(file.import(measure.root));
      if (object) return measure.spell(spell(object));
      break;
    }
    case "boolean":
    case "rank":
    case "shape":
    case "typeCode":
      break;
  }
  throw new Error(`a Fortran extent cannot be of kind '${expression.kind}'`);
}
