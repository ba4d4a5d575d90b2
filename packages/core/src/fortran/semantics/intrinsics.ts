import type { Apply, Expression } from "../ir/expression.ts";
import { type CompilerFacts, kindFacts } from "../kinds/facts.ts";
import { applyBinary, elemental, isArray, LONGEST_VALUE, type Value } from "./arithmetic.ts";
import { convert, evaluate } from "./evaluate.ts";
import type { Constant, VariableSymbol } from "./symbol.ts";
import { argument, designated } from "./typing.ts";
import type { UnitScope } from "./unit-scope.ts";

type Scalars = (...values: Constant[]) => Constant | undefined;

const integers =
  (apply: (a: bigint, b: bigint) => bigint | undefined): Scalars =>
  (a, b) =>
    typeof a === "bigint" && typeof b === "bigint" ? apply(a, b) : undefined;
const real =
  (apply: (a: number) => Constant): Scalars =>
  (a) =>
    (typeof a === "number" || typeof a === "bigint") && Number.isFinite(Number(a))
      ? apply(Number(a))
      : undefined;
const text =
  (apply: (a: string) => Constant): Scalars =>
  (a) =>
    typeof a === "string" ? apply(a) : undefined;
const extreme =
  (operator: string): Scalars =>
  (...values) =>
    values.length === 0
      ? undefined
      : values.reduce((a, b) => (applyBinary(operator, a, b) ? a : b));
const trim = (a: string): string => a.replace(/(?<! ) +$/, "");
const same: Scalars = (a) => a;
const code = text((a) => BigInt(Buffer.from(a)[0] ?? 0));
const character: Scalars = (a) =>
  typeof a === "bigint" && a >= 0n && a < 128n ? String.fromCharCode(Number(a)) : undefined;
/** Only shifts short of the sign of a 32-bit integer, as the width is not known here. */
const shift = integers((a, b) =>
  a >= 0n && b > -64n && b < 31n && a << b < 1n << 31n ? a << b : undefined,
);

const ELEMENTAL: ReadonlyMap<string, Scalars> = new Map<string, Scalars>([
  ["max", extreme(">=")],
  ["min", extreme("<=")],
  ["abs", (a) => (typeof a === "bigint" || typeof a === "number" ? (a < 0 ? -a : a) : undefined)],
  ["mod", integers((a, b) => (b === 0n ? undefined : a % b))],
  ["modulo", integers((a, b) => (b === 0n ? undefined : ((a % b) + b) % b))],
  ["iand", integers((a, b) => a & b)],
  ["ior", integers((a, b) => a | b)],
  ["ieor", integers((a, b) => a ^ b)],
  ["ishft", shift],
  ["shiftl", shift],
  ["merge", (a, b, mask) => (typeof mask === "boolean" ? (mask ? a : b) : undefined)],
  ["sqrt", real(Math.sqrt)],
  ["trim", text(trim)],
  ["adjustl", text((a) => a.replace(/^ +/, "").padEnd(a.length))],
  ["new_line", () => "\n"],
  [
    "repeat",
    (a, n) =>
      typeof a === "string" &&
      typeof n === "bigint" &&
      n >= 0n &&
      a.length * Number(n) < LONGEST_VALUE
        ? a.repeat(Number(n))
        : undefined,
  ],
]);

/** Intrinsics of one argument and a `kind`. */
const CONVERTING: ReadonlyMap<string, Scalars> = new Map<string, Scalars>([
  ["int", same],
  ["real", same],
  ["dble", same],
  ["logical", same],
  ["nint", real((a) => Math.sign(a) * Math.round(Math.abs(a)))],
  ["floor", real(Math.floor)],
  ["ceiling", real(Math.ceil)],
  ["len_trim", text((a) => BigInt(Buffer.byteLength(trim(a))))],
  ["ichar", code],
  ["iachar", code],
  ["char", character],
  ["achar", character],
]);

const REDUCING: ReadonlyMap<string, Scalars> = new Map<string, Scalars>([
  ["sum", (a, b) => applyBinary("+", a, b)],
  ["product", (a, b) => applyBinary("*", a, b)],
  ["maxval", extreme(">=")],
  ["minval", extreme("<=")],
]);

const big = (value: number | undefined): bigint | undefined =>
  value === undefined ? undefined : BigInt(value);

export function callIntrinsic(name: string, node: Apply, scope: UnitScope): Value | undefined {
  const { args } = node;
  const main = args.find((arg) => arg.kind !== "keyword" || !/^(?:kind|dim)$/i.test(arg.name));
  const first = main?.kind === "keyword" ? main.value : main;
  if (!first) return undefined;
  if (name.startsWith("selected_")) {
    return scope.program.facts && big(selectKind(name, args, scope.program.facts, scope));
  }
  if (name === "size" || name === "lbound" || name === "ubound")
    return bound(name, first, args, scope);
  const converting = CONVERTING.get(name);
  const apply = converting ?? ELEMENTAL.get(name);
  if (apply) {
    const operands = converting ? [first] : args;
    const value = elemental(
      operands.map((arg) => evaluate(arg, scope)),
      apply,
    );
    const numeric = converting === same || typeof value === "number";
    return numeric ? elemental([value], (one) => convert(one, scope.typeOf(node), scope)) : value;
  }
  const reduce = REDUCING.get(name);
  if (!reduce) return inquire(name, first, scope);
  const items = args.length === 1 ? evaluate(first, scope) : undefined;
  if (!isArray(items)) return undefined;
  return items
    .slice(1)
    .reduce<Constant | undefined>((a, b) => (a === undefined ? a : reduce(a, b)), items[0]);
}

function selectKind(
  name: string,
  args: readonly Expression[],
  facts: CompilerFacts,
  scope: UnitScope,
): number | undefined {
  const least = (at: number, keyword: string): number | undefined => {
    const given = argument(args, at, keyword);
    return given ? scope.integer(given) : 0;
  };
  if (name === "selected_char_kind") {
    const given = argument(args, 0, "name");
    const set = given && scope.evaluate(given);
    if (typeof set !== "string") return undefined;
    const key = set.trimEnd().toLowerCase();
    if (key === "default") return facts.defaults.character;
    return Object.hasOwn(facts.characterSets, key) ? facts.characterSets[key] : -1;
  }
  if (name === "selected_int_kind") {
    const range = least(0, "r");
    if (range === undefined) return undefined;
    return facts.kinds.integer.find((one) => one.range >= range)?.kind ?? -1;
  }
  const [precision, range] = [least(0, "p"), least(1, "r")];
  if (name !== "selected_real_kind" || precision === undefined || range === undefined)
    return undefined;
  const reals = facts.kinds.real.toSorted((a, b) => a.precision - b.precision);
  const fit = reals.find((one) => one.precision >= precision && one.range >= range);
  const precise = reals.some((one) => one.precision >= precision);
  const wide = reals.some((one) => one.range >= range);
  return fit?.kind ?? (precise ? (wide ? -4 : -2) : wide ? -1 : -3);
}

/** Intrinsics that ask about the type of their argument, and not its value. */
function inquire(name: string, subject: Expression, scope: UnitScope): Value | undefined {
  const type = scope.typeOf(subject);
  if (type.kind !== "intrinsic") return undefined;
  if (name === "kind") return big(type.typeKind);
  if (name === "len") {
    if (type.length?.kind === "explicit") return big(type.length.value);
    const value = evaluate(subject, scope);
    return typeof value === "string" ? BigInt(Buffer.byteLength(value)) : undefined;
  }
  const model = scope.program.facts && kindFacts(scope.program.facts, type.category, type.typeKind);
  if (!model || !type.bytes || type.category === "character") return undefined;
  if (name === "precision" || name === "range" || name === "digits") return BigInt(model[name]);
  if (name === "bit_size" || name === "storage_size") return BigInt(type.bytes * 8);
  if (name === "c_sizeof") return scope.rankOf(subject) === 0 ? BigInt(type.bytes) : undefined;
  if (name === "epsilon") return 2 ** (1 - model.digits);
  return name === "huge" && type.category === "integer"
    ? (1n << BigInt(model.digits)) - 1n
    : undefined;
}

function bound(
  name: "size" | "lbound" | "ubound",
  subject: Expression,
  args: readonly Expression[],
  scope: UnitScope,
): bigint | undefined {
  const symbol = designated(subject, scope);
  const which = argument(args, 1, "dim");
  if (symbol?.kind !== "variable" || symbol.shape?.kind !== "explicit") {
    const items = name === "size" ? evaluate(subject, scope) : undefined;
    return isArray(items) ? BigInt(items.length) : undefined;
  }
  const all = limitsOf(symbol);
  const asked = which ? [all[(scope.integer(which) ?? 0) - 1]] : all;
  if (all.length === 0 || (!which && name !== "size")) return undefined;
  let product = 1n;
  for (const { lower, upper } of asked.map((limits): Limits => limits ?? {})) {
    if (lower === undefined || upper === undefined) return undefined;
    if (upper < lower) product = name === "lbound" ? 1n : 0n;
    else product *= BigInt({ size: upper - lower + 1, lbound: lower, ubound: upper }[name]);
  }
  return product;
}

interface Limits {
  readonly lower?: number | undefined;
  readonly upper?: number | undefined;
}

const measured = new WeakMap<VariableSymbol, readonly Limits[]>();

function limitsOf(symbol: VariableSymbol): readonly Limits[] {
  const known = measured.get(symbol);
  if (known) return known;
  // An array that is sized by itself finds this, and so has no bounds.
  measured.set(symbol, []);
  const { scope, shape } = symbol;
  const limits = (shape?.dimensions ?? []).map(({ lower, upper }) => ({
    lower: lower ? scope.integer(lower) : 1,
    upper: upper && scope.integer(upper),
  }));
  measured.set(symbol, limits);
  return limits;
}
