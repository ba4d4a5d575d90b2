import { fail, type Location, Report } from "../../../diagnostics/report.ts";
import {
  type Constant,
  type Expression,
  integer,
  isConstant,
  operandsOf,
  type Reference,
} from "../syntax/expression.ts";
import { MOST_TERMS, parseExpression } from "../syntax/parse-expression.ts";
import { Scanner } from "../syntax/scanner.ts";
import { calculate, coerce, intrinsic, negate } from "./arithmetic.ts";
import { Budget } from "./budget.ts";

const DEEPEST_CHAIN = 100;
const LARGEST_EXPANSION = 2 * MOST_TERMS;

/** The constants of mppl that descriptor files rely on. */
const PREDEFINED = new Map<string, Constant>([
  ["TRUE", { kind: "logical", value: true }],
  ["FALSE", { kind: "logical", value: false }],
  ["Pi", { kind: "real", value: Math.PI }],
  ...Object.entries({ YES: 1, NO: 0, OK: 0, ERR: -1, DONE: 1, DEFAULT: -999999 })
    .concat(Object.entries({ STDIN: 5, STDOUT: 6, STDERR: 0 }))
    .map(([name, value]): [string, Constant] => [name, integer(value)]),
]);

type Leaf = Reference | Extract<Expression, { kind: "quoted" }>;

/** The macros of one package. Names are case-sensitive, as in mppl. */
export class Macros {
  readonly budget = new Budget();
  readonly #values = new Map<string, { value: Expression; location: Location }>();
  readonly #finals = new Map<string, Expression>();
  readonly #imported: ReadonlyMap<string, Expression>;
  readonly #open: string[] = [];

  constructor(imported: ReadonlyMap<string, Expression>) {
    this.#imported = imported;
  }

  /** Evaluates what the macros so far allow, as the macro file needs it. */
  define(name: string, expression: Expression, location: Location): Expression {
    const value = fold(expression, (leaf) =>
      leaf.kind === "name"
        ? (this.#values.get(leaf.name)?.value ?? this.#imported.get(leaf.name))
        : undefined,
    );
    this.budget.spend(sizeOf(value), location);
    this.#values.set(name, { value, location });
    return value;
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  /** Replaces every macro. A name that `isVariable` is hidden only by this package's own. */
  expand(expression: Expression, isVariable: (name: string) => boolean = () => false): Expression {
    if (isConstant(expression)) return expression;
    const value = fold(expression, (leaf) => {
      if (leaf.kind === "quoted") {
        const parsed = parseQuoted(leaf.text, leaf.location);
        return parsed && this.expand(parsed, isVariable);
      }
      if (this.#values.has(leaf.name)) return this.final(leaf.name);
      if (isVariable(leaf.name)) return undefined;
      return this.#imported.get(leaf.name) ?? PREDEFINED.get(leaf.name);
    });
    this.budget.spend(sizeOf(value), placeOf(expression));
    return value;
  }

  /** A macro's value once all are defined. */
  final(name: string): Expression | undefined {
    const macro = this.#values.get(name);
    const known = this.#finals.get(name);
    if (known || !macro) return known;
    if (this.#open.includes(name)) {
      const chain = [...this.#open.slice(this.#open.indexOf(name)), name].join(" -> ");
      fail(macro.location, `the macro '${name}' is defined in terms of itself`, chain);
    }
    if (this.#open.length === DEEPEST_CHAIN) {
      const hint = "define each macro before those that use it";
      fail(macro.location, `more than ${DEEPEST_CHAIN} macros wait on later ones`, hint);
    }
    // A failure is reported once, and then the macro counts as 1.
    let value: Expression = integer(1);
    this.#open.push(name);
    try {
      value = this.expand(macro.value);
    } finally {
      this.#open.pop();
      this.#finals.set(name, value);
    }
    return value;
  }
}

function parseQuoted(text: string, location: Location): Expression | undefined {
  const scanner = new Scanner(text, location.file, location);
  const parsed = new Report().attempt(() => parseExpression(scanner, "fortran"));
  return scanner.offset === text.length || scanner.peek() === "" ? parsed : undefined;
}

const weights = new WeakMap<Expression, number>();

/** The number of terms that an expression has when it is written out. */
function weigh(expression: Expression): number {
  const operands = operandsOf(expression);
  if (operands.length === 0) return 1;
  let weight = weights.get(expression);
  if (weight === undefined) {
    weight = operands.reduce((sum, operand) => sum + weigh(operand), 1);
    weights.set(expression, weight);
  }
  return weight;
}

/** Its terms, and the characters of its text. */
function sizeOf(expression: Expression): number {
  if (expression.kind === "string") return expression.value.length;
  if (expression.kind === "quoted") return expression.text.length;
  const own = expression.kind === "name" ? expression.name.length + expression.member.length : 1;
  return operandsOf(expression).reduce((sum, operand) => sum + sizeOf(operand), own);
}

function placeOf(expression: Expression): Location | undefined {
  if (expression.kind === "complex")
    return placeOf(expression.real) ?? placeOf(expression.imaginary);
  return isConstant(expression) ? undefined : expression.location;
}

/** Replaces the leaves that `lookup` knows, and evaluates every part that is then constant. */
function fold(whole: Expression, lookup: (leaf: Leaf) => Expression | undefined): Expression {
  const step = (part: Expression): Expression => {
    switch (part.kind) {
      case "quoted":
        return lookup(part) ?? part;
      case "name": {
        if (!part.operands) return (part.member ? undefined : lookup(part)) ?? part;
        const operands = part.operands.map(step);
        const values = operands.flatMap((item) => (item.kind === "integer" ? [item.value] : []));
        const constant = values.length === operands.length && !part.member;
        return (constant && intrinsic(part.name.toLowerCase(), values)) || { ...part, operands };
      }
      case "complex":
        return { kind: "complex", real: step(part.real), imaginary: step(part.imaginary) };
      case "unary": {
        const operand = step(part.operand);
        if (part.operator === "()") return operand.kind === "quoted" ? part : operand;
        if (!isConstant(operand)) return { ...part, operand };
        if (part.operator === "-") return negate(operand, part.location);
        return coerce(part.operator, operand, part.location);
      }
      case "binary": {
        const [left, right] = [step(part.left), step(part.right)];
        if (!isConstant(left) || !isConstant(right)) return { ...part, left, right };
        return calculate(part.operator, left, right, part.location);
      }
      default:
        return part;
    }
  };
  const result = step(whole);
  if (isConstant(result)) return result;
  if (weigh(result) > LARGEST_EXPANSION) {
    fail(placeOf(whole), `macros expand this expression to more than ${LARGEST_EXPANSION} terms`);
  }
  return result;
}
