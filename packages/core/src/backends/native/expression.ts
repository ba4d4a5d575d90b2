import type { Expression } from "../../model/expression.ts";
import arithmetic from "./arithmetic.h?raw";

/** The source of the helpers that spelled expressions call. They need <stdint.h>. */
export const ARITHMETIC_HELPERS: string = arithmetic;

/** How one binding spells what it knows of its parameters. Each gives a primary C expression. */
export interface ExpressionScope {
  parameter(name: string): string;
  size(of: string, dimension: number | undefined): string;
  length(of: string, trimmed: boolean): string;
  rank(of: string): string;
  shape(of: string): string;
  typeCode(of: string): string;
  /** A pointer to the object whose method is called. */
  readonly object?: string | undefined;
}

const HELPERS = {
  "+": "forbind_plus",
  "-": "forbind_minus",
  "*": "forbind_times",
  "/": "forbind_divide",
  "%": "forbind_remainder",
  "**": "forbind_power",
} as const;

/** Spells an expression in C. Arithmetic is done in `int64_t`, whatever the operands' types. */
export function spellExpression(expression: Expression, scope: ExpressionScope): string {
  const spell = (inner: Expression): string => spellExpression(inner, scope);
  switch (expression.kind) {
    case "integer":
      return expression.value < 0 ? `(${expression.value})` : String(expression.value);
    case "boolean":
      return expression.value ? "1" : "0";
    case "parameter":
      return scope.parameter(expression.name);
    case "size":
      return scope.size(expression.of, expression.dimension);
    case "length":
      return scope.length(expression.of, expression.trimmed ?? false);
    case "rank":
    case "shape":
    case "typeCode":
      return scope[expression.kind](expression.of);
    case "negate":
      return `forbind_minus(0, ${spell(expression.operand)})`;
    case "binary": {
      const { operator, left, right } = expression;
      return `${HELPERS[operator]}(${spell(left)}, ${spell(right)})`;
    }
    case "intrinsic": {
      const operands = expression.operands.map(spell);
      if (expression.name === "abs") return `forbind_abs(${operands.join(", ")})`;
      return operands.reduce((left, right) => `forbind_${expression.name}(${left}, ${right})`);
    }
    case "native": {
      const operands = expression.operands ? `(${expression.operands.map(spell).join(", ")})` : "";
      return `${expression.member ? `${scope.object}->` : ""}${expression.name}${operands}`;
    }
  }
}
