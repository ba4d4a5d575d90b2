import type { Apply, Expression, Literal } from "../ir/expression.ts";
import { kindFacts } from "../kinds/facts.ts";
import {
  applyBinary,
  applyUnary,
  elemental,
  isArray,
  LONGEST_VALUE,
  type Value,
} from "./arithmetic.ts";
import { callIntrinsic } from "./intrinsics.ts";
import type { Program } from "./scope.ts";
import type { Constant, Type, VariableSymbol } from "./symbol.ts";
import { intrinsicName } from "./typing.ts";
import type { UnitScope } from "./unit-scope.ts";

const values = new WeakMap<VariableSymbol, Value | undefined>();

/** Expressions that go deeper, with the constants that they name, are left to the compiler. */
const DEEPEST_EVALUATION = 1200;
let depth = 0;

/** Once a program's array expressions have come to this many elements, the rest have no value. */
const MOST_ELEMENTS = 2_000_000;
const elements = new WeakMap<Program, number>();

/** The value of a constant expression, or `undefined` if it has none that can be told here. */
export function evaluate(expression: Expression, scope: UnitScope): Value | undefined {
  if (depth > DEEPEST_EVALUATION) return undefined;
  // A reference goes through many more frames than an operator does.
  const cost = expression.kind === "apply" ? 10 : 1;
  depth += cost;
  try {
    const value = valueOfExpression(expression, scope);
    if (!isArray(value)) return value;
    const total = (elements.get(scope.program) ?? 0) + value.length;
    elements.set(scope.program, total);
    return total > MOST_ELEMENTS ? undefined : value;
  } finally {
    depth -= cost;
  }
}

function valueOfExpression(expression: Expression, scope: UnitScope): Value | undefined {
  switch (expression.kind) {
    case "literal":
      return literal(expression, scope);
    case "name": {
      const found = scope.constantNamed(expression.name);
      return typeof found === "object" && "kind" in found ? constantValue(found) : found;
    }
    case "parentheses":
      return evaluate(expression.inner, scope);
    case "unary":
      return elemental([evaluate(expression.operand, scope)], (a) =>
        applyUnary(expression.operator, a),
      );
    case "binary": {
      const operands = [evaluate(expression.left, scope), evaluate(expression.right, scope)];
      const value = elemental(operands, (a, b) => applyBinary(expression.operator, a, b));
      return typeof value === "number" ? convert(value, scope.typeOf(expression), scope) : value;
    }
    case "array": {
      const items: Constant[] = [];
      for (const item of expression.items) {
        const value = evaluate(item, scope);
        if (value === undefined || items.length > LONGEST_VALUE) return undefined;
        for (const scalar of isArray(value) ? value : [value]) items.push(scalar);
      }
      const type = expression.type && scope.resolveType(expression.type);
      return type ? elemental([items], (item) => convert(item, type, scope)) : items;
    }
    case "apply":
      return reference(expression, scope);
    default:
      return undefined;
  }
}

function literal(node: Literal, scope: UnitScope): Constant | undefined {
  const { type, value } = node;
  switch (type) {
    case "integer":
      return value.length > 40 ? undefined : BigInt(value);
    case "real":
      return convert(Number(value.replace(/[dq]/i, "e")), scope.typeOf(node), scope);
    case "logical":
      return /^\.t/i.test(value);
    case "boz": {
      const [, before, digits = "", after] =
        /^(\w?)['"]([\da-f]{1,32})['"](\w?)$/i.exec(value) ?? [];
      const base = (before || after || "").toLowerCase().replace("z", "x");
      return Number.isNaN(Number(`0${base}${digits}`)) || !base
        ? undefined
        : BigInt(`0${base}${digits}`);
    }
    default:
      return value;
  }
}

/** A value as a variable of a type would hold it. */
export function convert(value: Constant, type: Type, scope: UnitScope): Constant | undefined {
  if (type.kind !== "intrinsic" || type.category === "complex") return undefined;
  if (type.category === "logical") return typeof value === "boolean" ? value : undefined;
  if (type.category === "character") {
    if (typeof value !== "string") return undefined;
    if (type.length?.kind !== "explicit") return value;
    const length = type.length.value;
    if (length === undefined || length > LONGEST_VALUE) return undefined;
    const bytes = Buffer.from(value).subarray(0, length);
    return bytes.toString() + " ".repeat(length - bytes.length);
  }
  if (typeof value === "boolean" || typeof value === "string") return undefined;
  if (!Number.isFinite(Number(value))) return undefined;
  if (type.category === "integer")
    return typeof value === "bigint" ? value : BigInt(Math.trunc(value));
  const { facts } = scope.program;
  const single = facts && kindFacts(facts, "real", type.typeKind)?.digits === 24;
  return single ? Math.fround(Number(value)) : Number(value);
}

function constantValue(symbol: VariableSymbol): Value | undefined {
  const { initializer, shape } = symbol;
  if (!initializer || !symbol.attributes.has("parameter")) return undefined;
  if (values.has(symbol)) return values.get(symbol);
  // A constant that is defined by itself finds this, and so has no value.
  values.set(symbol, undefined);
  const scope = symbol.scope as UnitScope;
  const given = evaluate(initializer, scope);
  const fits = isArray(given) === (shape !== undefined);
  const value = fits ? elemental([given], (item) => convert(item, symbol.type, scope)) : undefined;
  values.set(symbol, value);
  return value;
}

function reference(node: Apply, scope: UnitScope): Value | undefined {
  const name = intrinsicName(node, scope);
  if (name !== undefined && !/^(?:integer|real|logical|character)_kinds$/.test(name)) {
    return callIntrinsic(name, node, scope);
  }
  const whole = evaluate(node.base, scope);
  const [subscript, more] = node.args;
  if (!subscript || more) return undefined;
  if (typeof whole === "string" && subscript.kind === "range") {
    const bytes = Buffer.from(whole);
    const first = subscript.lower ? scope.integer(subscript.lower) : 1;
    const last = subscript.upper ? scope.integer(subscript.upper) : bytes.length;
    if (first === undefined || last === undefined || first < 1 || last < 0) return undefined;
    return bytes.subarray(first - 1, last).toString();
  }
  const symbol = node.base.kind === "name" ? scope.lookup(node.base.name) : undefined;
  const lower = symbol?.kind === "variable" ? symbol.shape?.dimensions[0]?.lower : undefined;
  const first = lower && symbol?.kind === "variable" ? symbol.scope.integer(lower) : 1;
  const index = scope.integer(subscript);
  return isArray(whole) && index !== undefined && first !== undefined
    ? whole[index - first]
    : undefined;
}
