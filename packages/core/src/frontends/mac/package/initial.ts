import { fail, type Location } from "../../../diagnostics/report.ts";
import {
  type Dimension,
  type Expression,
  integer,
  isConstant,
  print,
  referencesIn,
} from "../syntax/expression.ts";
import type { Initializer } from "../syntax/tree.ts";
import { coerce } from "./arithmetic.ts";
import type { Run, Type, Variable } from "./package.ts";
import { constantExpression, constantSize, type Scope } from "./scope.ts";

const LARGEST_FLOAT = 3.4028235e38;

/** The number of elements, if every bound is known. */
export function elementCount(dimensions: readonly Dimension[]): bigint | undefined {
  let count = 1n;
  for (const { lower = integer(1), upper } of dimensions) {
    if (lower.kind !== "integer" || upper?.kind !== "integer") return undefined;
    count *= upper.value < lower.value ? 0n : upper.value - lower.value + 1n;
  }
  return count;
}

/** What a variable holds when its declaration gives no value. */
export function zeroOf(type: Type): Expression | undefined {
  const zero: Expression = { kind: "real", value: 0 };
  if (type.kind === "integer" || type.kind === "address") return integer(0);
  if (type.kind === "real") return zero;
  if (type.kind === "complex") return { kind: "complex", real: zero, imaginary: zero };
  if (type.kind === "logical") return { kind: "logical", value: false };
  return type.kind === "character" ? { kind: "string", value: " " } : undefined;
}

export interface Initialized extends Pick<Variable, "name" | "type" | "storage" | "dimensions"> {
  /** Whether it is a component of a derived type. */
  readonly component: boolean;
}

/** Checks an initialiser against its variable, and converts its values to the variable's type. */
export function checkInitial(
  { items, location }: Initializer,
  variable: Initialized,
  scope: Scope,
): Variable["initial"] {
  const { name, type, storage, dimensions } = variable;
  if (type.kind === "derived") {
    fail(location, `'${name}' cannot have an initial value`, "give values in the type's group");
  }
  const checked = (item: Expression): Expression =>
    convert(constantExpression(item, "an initial value", scope), variable, location, scope);
  const first = items[0];
  if (!first) return undefined;
  const split = (item: Expression): readonly [Expression, Expression] =>
    item.kind === "binary" && item.operator === "*" ? [item.left, item.right] : [integer(1), item];

  if (dimensions.length === 0 || storage === "dynamic") {
    const what = storage === "dynamic" ? "a dynamic array takes one" : "it is a scalar";
    if (items.length > 1) fail(location, `'${name}' has ${items.length} initial values: ${what}`);
    // For a scalar `2*3.` is a product, as in Forthon.
    const repeated = storage === "dynamic" || type.kind === "character" || type.kind === "logical";
    return { kind: "fill", value: checked(repeated ? split(first)[1] : first) };
  }

  const runs: Run[] = items.map(split).map(([times, item]) => {
    const count = constantSize(times, location, "a repeat count", scope);
    if (count.kind === "integer" && count.value < 0n) fail(location, "a repeat count is negative");
    return { count, value: checked(item) };
  });
  const size = elementCount(dimensions);
  let given = 0n;
  for (const { count } of runs) {
    if (count.kind !== "integer") return { kind: "runs", runs };
    given += count.value;
  }
  const only = runs.length === 1 ? runs[0] : undefined;
  if (only && (given === size || (given === 1n && variable.component))) {
    return { kind: "fill", value: only.value };
  }
  const zero = zeroOf(type);
  if (size !== undefined && given !== size) {
    const message = `'${name}' has ${size} elements, but ${given} initial values`;
    if (given > size) fail(location, message);
    scope.report.warning(location, message, "the other elements start as zero or blank");
    if (zero) runs.push({ count: integer(size - given), value: zero });
  }
  return { kind: "runs", runs: runs.filter(({ count }) => print(count) !== "0") };
}

function convert(
  value: Expression,
  { name, type }: Initialized,
  place: Location,
  scope: Scope,
): Expression {
  const isForeign = !isConstant(value) && referencesIn([value]).length > 0;
  if (type.kind === "opaque" || isForeign) return value;
  const mismatch = (): never =>
    fail(place, `${print(value).slice(0, 60)} is not a value for the ${type.kind} '${name}'`);
  const real = (part: Expression): Expression => {
    if (part.kind !== "integer" && part.kind !== "real") return mismatch();
    if ("bytes" in type && type.bytes === 4 && Math.abs(Number(part.value)) > LARGEST_FLOAT) {
      fail(place, `${print(part)} is too large for the 4-byte '${name}'`);
    }
    return coerce("real", part, place);
  };
  if (type.kind === "real") return real(value);
  if (type.kind === "complex") {
    const parts = value.kind === "complex" ? value : { real: value, imaginary: integer(0) };
    return { kind: "complex", real: real(parts.real), imaginary: real(parts.imaginary) };
  }
  if (!isConstant(value)) return mismatch();
  if (type.kind === "logical") {
    if (value.kind === "logical") return value;
    const flag = value.kind === "integer" && (value.value === 0n || value.value === 1n);
    return flag ? { kind: "logical", value: value.value === 1n } : mismatch();
  }
  if (type.kind === "character") {
    if (value.kind !== "string") return mismatch();
    const length = type.length?.kind === "integer" ? Number(type.length.value) : Infinity;
    const bytes = Buffer.from(value.value.replace(/(?<! ) +$/, ""));
    if (bytes.length <= length) return { kind: "string", value: bytes.toString() || " " };
    scope.report.warning(place, `the initial value of '${name}' is cut to ${length} characters`);
    const kept = bytes.subarray(0, length).toString();
    return { kind: "string", value: kept.replace(/\ufffd$/, "") || " " };
  }
  if (value.kind === "string") return mismatch();
  if (value.kind === "logical") return integer(value.value ? 1 : 0);
  if (value.kind === "real" && !Number.isInteger(value.value)) {
    scope.report.warning(place, `the integer '${name}' loses the fraction of ${print(value)}`);
  }
  const whole = coerce("integer", value, place);
  const bytes = "bytes" in type ? (type.bytes ?? 4) : 8;
  // Fortran's range is symmetric, so the negative must fit too.
  const fits = (number: bigint): boolean => BigInt.asIntN(8 * bytes, number) === number;
  if (whole.kind === "integer" && !(fits(whole.value) && fits(-whole.value))) {
    const hint = bytes < 8 ? "declare it integer(Size8)" : undefined;
    fail(place, `${whole.value} does not fit in the ${bytes}-byte integer '${name}'`, hint);
  }
  return whole;
}
