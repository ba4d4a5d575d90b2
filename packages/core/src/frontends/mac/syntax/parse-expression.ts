import { fail } from "../../../diagnostics/report.ts";
import {
  type Coercion,
  type Constant,
  type Dimension,
  type Expression,
  integer,
} from "./expression.ts";
import type { Scanner } from "./scanner.ts";

/** It bounds both nesting and length, and so the depth of every walk over an expression. */
export const MOST_TERMS = 500;
const HIGHEST_RANK = 15;

const HEXADECIMAL = /(0[\da-f]{0,40})x(?!\w)/iy;
const OCTAL = /(\d{1,40})b(?!\w)/iy;
const NUMBER = /((?:\d{1,200}\.?\d{0,200}|\.\d{1,200})(?:[edq][+-]?\d{1,9})?)(?:_(?:Size)?\d+)?/iy;
const LOGICAL = /\.(true|false)\./iy;
/** Most expressions are one plain number, up to the mark that ends them. */
const LONE_VALUE = /\d{1,18}(?:\.\d{0,18})?(?=[,/])/y;
const LONE_BOUND = /\d{1,18}(?=[,:)])/y;
const MEMBERS = /(?:%[A-Za-z]\w*)+/y;
const COERCIONS: readonly Coercion[] = ["integer", "real", "character"];

/** A line of asterisks starts a group. Forthon allows fewer than three. */
export const GROUP_MARK = /\*{3,}|(?<=(?:^|\n)[ \t]{0,40})\*+(?=[ \t]*[A-Za-z][\w \t]{0,200}:)/y;

/**
 * - `macro`: the manual's rules, with coercions, and a unary minus that binds tightest.
 * - `fortran`: bounds and lengths.
 * - `data`: the same between slashes, where only parentheses allow a division.
 */
export type Grammar = "macro" | "fortran" | "data";

export function parseExpression(scanner: Scanner, grammar: Grammar): Expression {
  const lone = scanner.take(grammar === "data" ? LONE_VALUE : LONE_BOUND);
  return lone ? numberOf(lone[0]) : new Parser(scanner, grammar).sum();
}

/** Parses `(bounds, ...)`. */
export function parseDimensions(scanner: Scanner): Dimension[] {
  const place = scanner.place();
  const bound = (): Expression | undefined =>
    scanner.accept("*") || /[,):]/.test(scanner.peek())
      ? undefined
      : parseExpression(scanner, "fortran");
  const dimensions: Dimension[] = [];
  scanner.expect("(", "before the dimensions");
  do {
    if (/[,)]/.test(scanner.peek())) scanner.unexpected("a dimension");
    const first = bound();
    dimensions.push(scanner.accept(":") ? { lower: first, upper: bound() } : { upper: first });
    if (dimensions.length > HIGHEST_RANK) {
      fail(place, `an array has at most ${HIGHEST_RANK} dimensions`);
    }
  } while (scanner.accept(","));
  scanner.expect(")", "after the dimensions");
  return dimensions;
}

class Parser {
  readonly #scanner: Scanner;
  readonly #grammar: Grammar;
  #terms = 0;
  #depth = 0;

  constructor(scanner: Scanner, grammar: Grammar) {
    this.#scanner = scanner;
    this.#grammar = grammar;
  }

  sum(): Expression {
    let left = this.#product();
    for (;;) {
      const operator = this.#scanner.peek();
      if (operator !== "+" && operator !== "-") return left;
      const location = this.#scanner.placeOf(this.#scanner.offset++);
      left = { kind: "binary", operator, left, right: this.#product(), location };
    }
  }

  #product(): Expression {
    let left = this.#power();
    for (;;) {
      const operator = this.#scanner.peek();
      if (operator !== "*" && operator !== "/") return left;
      const outermost = this.#depth === 0;
      if (outermost && operator === "/" && this.#grammar === "data") return left;
      if (outermost && this.#scanner.look(GROUP_MARK)) return left;
      const location = this.#scanner.placeOf(this.#scanner.offset++);
      left = { kind: "binary", operator, left, right: this.#power(), location };
    }
  }

  #power(): Expression {
    const left = this.#signed();
    if (this.#scanner.peek() !== "*" || this.#scanner.look(GROUP_MARK)) return left;
    const location = this.#scanner.place();
    if (!this.#scanner.accept("**")) return left;
    return { kind: "binary", operator: "**", left, right: this.#power(), location };
  }

  #signed(): Expression {
    const scanner = this.#scanner;
    const location = scanner.place();
    if (++this.#terms > MOST_TERMS) {
      fail(location, `this expression has more than ${MOST_TERMS} terms`, "split it into macros");
    }
    const tight = this.#grammar === "macro";
    if (scanner.accept("+")) return this.#signed();
    if (scanner.accept("-")) {
      const operand = tight ? this.#signed() : this.#power();
      return { kind: "unary", operator: "-", operand, location };
    }
    const word = scanner.peekWord();
    const operator = tight ? COERCIONS.find((coercion) => coercion === word) : undefined;
    if (operator) {
      scanner.accept(operator);
      return { kind: "unary", operator, operand: this.#signed(), location };
    }
    if (word !== undefined) return this.#reference();
    const next = scanner.peek();
    if (next === '"' || next === "'") return { kind: "string", value: scanner.string() };
    if (next === "[" && tight) return { kind: "quoted", text: scanner.bracketed(), location };
    if (next !== "(") return this.#literal();
    const [operand, imaginary, extra] = this.#list();
    if (!operand || extra) return fail(location, "expected one value in these parentheses");
    if (imaginary) return { kind: "complex", real: operand, imaginary };
    return { kind: "unary", operator: "()", operand, location };
  }

  #reference(): Expression {
    const scanner = this.#scanner;
    const location = scanner.place();
    const name = scanner.word("a name");
    const member = scanner.text[scanner.offset] === "%" ? (scanner.take(MEMBERS)?.[0] ?? "") : "";
    if (scanner.peek() !== "(") return { kind: "name", name, member, location };
    return { kind: "name", name, member, location, operands: this.#list() };
  }

  #list(): Expression[] {
    const items: Expression[] = [];
    this.#scanner.accept("(");
    this.#depth++;
    do items.push(this.sum());
    while (this.#scanner.accept(","));
    this.#depth--;
    this.#scanner.expect(")", "to close the parenthesis");
    return items;
  }

  #literal(): Expression {
    const scanner = this.#scanner;
    const location = scanner.place();
    const logical = scanner.take(LOGICAL);
    if (logical) return { kind: "logical", value: logical[1]?.toLowerCase() === "true" };
    const hexadecimal = scanner.take(HEXADECIMAL);
    if (hexadecimal) return integer(BigInt(`0x${hexadecimal[1]}`));
    const octal = scanner.take(OCTAL);
    if (octal) {
      if (/[89]/.test(octal[0])) fail(location, `'${octal[0]}' has a digit that is not octal`);
      return integer(BigInt(`0o${octal[1]}`));
    }
    const digits = scanner.take(NUMBER)?.[1] ?? scanner.unexpected("a number, name or string");
    if (/[\w.]/.test(scanner.text.charAt(scanner.offset))) {
      const hint = "numbers look like 12, 1.5e3, 17b (octal) or 0ffx (hexadecimal)";
      fail(location, "this is not a valid number", hint);
    }
    const number = numberOf(digits.replace(/[edq]/i, "e"));
    if (number.value === Infinity) fail(location, `'${digits}' is too large for a real number`);
    return number;
  }
}

function numberOf(digits: string): Constant {
  if (/^\d+$/.test(digits)) return { kind: "integer", value: BigInt(digits) };
  return { kind: "real", value: Number(digits), digits };
}
