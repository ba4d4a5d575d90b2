import type { Location } from "../../../diagnostics/report.ts";

export type Constant =
  | { readonly kind: "integer"; readonly value: bigint }
  /** `digits` is the literal as written, which may hold more precision than `value`. */
  | { readonly kind: "real"; readonly value: number; readonly digits?: string }
  | { readonly kind: "string"; readonly value: string }
  | { readonly kind: "logical"; readonly value: boolean };

export type Operator = "+" | "-" | "*" | "/" | "**";
export type Coercion = "integer" | "real" | "character";

/** A name with its subscripts or arguments. `member` is what follows it, such as `%size`. */
export interface Reference {
  readonly kind: "name";
  readonly name: string;
  readonly member: string;
  readonly operands?: readonly Expression[];
  readonly location: Location;
}

export type Expression =
  | Constant
  | Reference
  /** Text in square brackets, which the macro file gets unchanged. */
  | { readonly kind: "quoted"; readonly text: string; readonly location: Location }
  | { readonly kind: "complex"; readonly real: Expression; readonly imaginary: Expression }
  | {
      readonly kind: "unary";
      readonly operator: "-" | "()" | Coercion;
      readonly operand: Expression;
      readonly location: Location;
    }
  | {
      readonly kind: "binary";
      readonly operator: Operator;
      readonly left: Expression;
      readonly right: Expression;
      readonly location: Location;
    };

/** Without `upper` it is `:` or `*`. */
export interface Dimension {
  readonly lower?: Expression | undefined;
  readonly upper?: Expression | undefined;
}

export const integer = (value: bigint | number): Constant => ({
  kind: "integer",
  value: BigInt(value),
});

export function isConstant(expression: Expression): expression is Constant {
  return "value" in expression;
}

export function operandsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "name") return expression.operands ?? [];
  if (expression.kind === "unary") return [expression.operand];
  if (expression.kind === "binary") return [expression.left, expression.right];
  return expression.kind === "complex" ? [expression.real, expression.imaginary] : [];
}

/** Expressions and everything in them, innermost first. */
export function partsOf(
  expressions: readonly Expression[],
  parts: Expression[] = [],
): Expression[] {
  for (const expression of expressions) {
    const operands = operandsOf(expression);
    if (operands.length > 0) partsOf(operands, parts);
    parts.push(expression);
  }
  return parts;
}

export function boundsOf(dimensions: readonly Dimension[]): Expression[] {
  const bounds: Expression[] = [];
  for (const { lower, upper } of dimensions) {
    if (lower) bounds.push(lower);
    if (upper) bounds.push(upper);
  }
  return bounds;
}

export function referencesIn(expressions: readonly Expression[]): Reference[] {
  return partsOf(expressions).filter((part) => part.kind === "name");
}

const PRECEDENCE: Readonly<Record<Operator, number>> = { "+": 1, "-": 1, "*": 2, "/": 2, "**": 3 };

function precedence(expression: Expression): number {
  if (expression.kind === "binary") return PRECEDENCE[expression.operator];
  if (expression.kind === "unary") return expression.operator === "-" ? 1 : 4;
  const numeric = expression.kind === "integer" || expression.kind === "real";
  return numeric && expression.value < 0 ? 1 : 4;
}

/** A real number with a point or an exponent, as Fortran and C both read it. */
export function realDigits(constant: { value: number; digits?: string }): string {
  const text = constant.digits ?? (Object.is(constant.value, -0) ? "-0" : String(constant.value));
  return /[.e]/.test(text) ? text : `${text}.0`;
}

export function quoteString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** Spells an expression as Fortran does. `special` may spell any part of it differently. */
export function print(
  expression: Expression,
  special?: (part: Expression) => string | undefined,
): string {
  const own = special?.(expression);
  if (own !== undefined) return own;
  const inner = (part: Expression, lowest = 0): string =>
    precedence(part) < lowest ? `(${print(part, special)})` : print(part, special);
  switch (expression.kind) {
    case "integer":
      return String(expression.value);
    case "real":
      return realDigits(expression);
    case "string":
      return quoteString(expression.value);
    case "logical":
      return `.${expression.value}.`;
    case "quoted":
      return expression.text;
    case "complex":
      return `(${inner(expression.real)},${inner(expression.imaginary)})`;
    case "name": {
      const operands = expression.operands?.map((operand) => inner(operand)).join(",");
      return expression.name + expression.member + (operands === undefined ? "" : `(${operands})`);
    }
    case "unary": {
      const { operator, operand } = expression;
      if (operator === "-") return `-${inner(operand, 2)}`;
      const conversion = { "()": "", character: "", integer: "int", real: "dble" }[operator];
      return `${conversion}(${inner(operand)})`;
    }
    case "binary": {
      const { operator, left, right } = expression;
      const level = PRECEDENCE[operator];
      const [leftLevel, rightLevel] = operator === "**" ? [4, 3] : [level, level + 1];
      return inner(left, leftLevel) + operator + inner(right, rightLevel);
    }
  }
}

/** Spells bounds without their parentheses: `0:n+1,3`. */
export function printDimensions(dimensions: readonly Dimension[], open: ":" | "*" = ":"): string {
  const one = ({ lower, upper }: Dimension): string => {
    const start = lower ? `${print(lower)}:` : "";
    if (upper) return start + print(upper);
    return open === "*" ? `${start}*` : start || ":";
  };
  return dimensions.map(one).join(",");
}
