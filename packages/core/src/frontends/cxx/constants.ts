import { InputError } from "../../diagnostics/report.ts";
import { integerValue } from "./expressions.ts";
import { type Text, Tokens } from "./tokens.ts";

type Operation = (left: bigint, right: bigint) => bigint | undefined;

const shift = (count: bigint): boolean => count >= 0n && count < 64n;

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

/** C's binary operators, from the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, Operation>>[] = [
  { "||": (a, b) => truth(a !== 0n || b !== 0n) },
  { "&&": (a, b) => truth(a !== 0n && b !== 0n) },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => truth(a === b), "!=": (a, b) => truth(a !== b) },
  {
    "<": (a, b) => truth(a < b),
    ">": (a, b) => truth(a > b),
    "<=": (a, b) => truth(a <= b),
    ">=": (a, b) => truth(a >= b),
  },
  {
    "<<": (a, b) => (shift(b) ? a << b : undefined),
    ">>": (a, b) => (shift(b) ? a >> b : undefined),
  },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  {
    "*": (a, b) => a * b,
    "/": (a, b) => (b === 0n ? undefined : a / b),
    "%": (a, b) => (b === 0n ? undefined : a % b),
  },
];

const INTEGER_WORD = /^(signed|unsigned|char|short|int|long|size_t|u?int(8|16|32|64)_t)$/;

const ESCAPES: Readonly<Record<string, number>> = { n: 10, t: 9, r: 13, 0: 0, "\\": 92, "'": 39 };

/**
 * The value of an integer constant expression, where it is the same for every compiler. Anything
 * else, such as a cast, an unknown macro or arithmetic that wraps around, has none.
 */
export function evaluate(
  text: Text,
  find: (name: string) => bigint | undefined,
): bigint | undefined {
  try {
    return evaluateTokens(new Tokens(text), find);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A value with as much of its C type as decides where arithmetic wraps around. */
interface Typed {
  readonly value: bigint;
  readonly unsigned: boolean;
  readonly wide: boolean;
}

const int = (value: bigint): Typed => ({ value, unsigned: false, wide: false });

/** Absent unless the type of `like` holds `value`. */
function typedAs(like: Typed, value: bigint | undefined): Typed | undefined {
  if (value === undefined || BigInt.asIntN(64, value) !== value) return undefined;
  const held = (like.unsigned ? BigInt.asUintN : BigInt.asIntN)(like.wide ? 64 : 32, value);
  return held === value ? { ...like, value } : undefined;
}

/** `a`, converted to the type that it has in common with `b`. */
function balanced(a: Typed, b: Typed): Typed | undefined {
  return typedAs({ ...a, unsigned: a.unsigned || b.unsigned, wide: a.wide || b.wide }, a.value);
}

function apply(operator: string, operation: Operation, a: Typed, b: Typed): Typed | undefined {
  const value = operation(a.value, b.value);
  if (operator === "&&" || operator === "||") return typedAs(int(0n), value);
  if (operator === "<<" || operator === ">>") {
    return b.value < (a.wide ? 64n : 32n) ? typedAs(a, value) : undefined;
  }
  const common = balanced(b, a) && balanced(a, b);
  return common && typedAs(/^([<>]|.=)$/.test(operator) ? int(0n) : common, value);
}

function literal(text: string): Typed | undefined {
  const value = integerValue(text) ?? -1n;
  // `0xFFFFFFFF` is an `unsigned int`, where the same number in decimal is a `long`.
  const unsigned = /u/i.test(text) || (text.startsWith("0") && value >> 31n === 1n);
  const wide = /l/i.test(text) || value >= 2n ** (unsigned ? 32n : 31n);
  return value < 0n ? undefined : typedAs({ value, unsigned, wide }, value);
}

/** A name's type is not known, so it is taken to be the narrowest that holds its value. */
function named(value: bigint | undefined): Typed | undefined {
  if (value === undefined) return undefined;
  const unsigned = value >> 31n === 1n;
  return { value, unsigned, wide: !unsigned && BigInt.asIntN(32, value) !== value };
}

/** Only a cast that leaves the value as it is has the same result everywhere. */
function cast(type: string, { value }: Typed): Typed | undefined {
  if (!type.split(/\s+/).every((word) => INTEGER_WORD.test(word))) return undefined;
  const unsigned = /\b(u|size_t)/.test(type);
  const bits = /char|8/.test(type)
    ? 8
    : /short|16/.test(type)
      ? 16
      : /long long|64/.test(type)
        ? 64
        : 32;
  if ((unsigned ? BigInt.asUintN : BigInt.asIntN)(bits, value) !== value) return undefined;
  return { value, unsigned: unsigned && bits >= 32, wide: bits === 64 };
}

function evaluateTokens(tokens: Tokens, find: (name: string) => bigint | undefined): bigint {
  const known = (typed: Typed | undefined): Typed => typed ?? tokens.unexpected("a constant");
  const operand = (): Typed | undefined => {
    const token = tokens.next();
    if (token.kind === "symbol" && /^[-+!~]$/.test(token.text)) {
      const inner = level(LEVELS.length);
      if (token.text === "!") return int(truth(inner.value === 0n));
      return token.text === "+"
        ? inner
        : typedAs(inner, token.text === "-" ? -inner.value : ~inner.value);
    }
    if (token.text === "(" && INTEGER_WORD.test(tokens.peek().text)) {
      const type = tokens.until([")"]).text;
      tokens.expect(")");
      return cast(type, level(LEVELS.length));
    }
    if (token.text === "(") {
      const inner = conditional();
      tokens.expect(")");
      return inner;
    }
    if (token.kind === "string") return named(characterValue(token.text));
    if (token.kind === "number") return literal(token.text);
    let name = token.text;
    while (tokens.accept("::")) name += `::${tokens.word().text}`;
    return named(find(name));
  };
  const level = (index: number): Typed => {
    const operations = LEVELS[index];
    if (!operations) return known(tokens.nested(operand));
    let left = level(index + 1);
    for (;;) {
      const { kind, text: first } = tokens.peek();
      const pair = first + tokens.peek(1).text;
      const doubled = /^(<<|>>|[<>=!]=)$/.test(pair);
      const operator = doubled ? pair : first;
      const operation = kind === "symbol" && operations[operator];
      if (!operation) return left;
      if (tokens.next() && doubled) tokens.next();
      left = known(apply(operator, operation, left, level(index + 1)));
    }
  };
  const conditional = (): Typed => {
    const condition = level(0);
    if (!tokens.accept("?")) return condition;
    const chosen = tokens.nested(conditional);
    tokens.expect(":");
    const otherwise = tokens.nested(conditional);
    return known(
      condition.value === 0n ? balanced(otherwise, chosen) : balanced(chosen, otherwise),
    );
  };
  const { value } = conditional();
  tokens.finish();
  return value;
}

function characterValue(literal: string): bigint | undefined {
  const [, plain, escaped = ""] = /^'(?:([ -~])|\\(.))'$/.exec(literal) ?? [];
  const code = plain?.charCodeAt(0) ?? ESCAPES[escaped];
  return typeof code === "number" ? BigInt(code) : undefined;
}
