/** The shape of an argument: what it declares, completed by what its hints say. */
import { InputError } from "../../../diagnostics/report.ts";
import type { Expression as Syntax } from "../../../fortran/ir/expression.ts";
import { parseExpressionList } from "../../../fortran/parse/text.ts";
import type { Dimension, VariableSymbol } from "../../../fortran/semantics/symbol.ts";
import { type Expression, mentionedParameters } from "../../../model/expression.ts";
import type { Intent } from "../../../model/routine.ts";
import type { ArgumentHint, Hints } from "../hints/hints.ts";
import { type ExtentReader, product } from "./extents.ts";
import { constantOf, type Extents, type Form } from "./types.ts";
import { refuse } from "./unbindable.ts";

export function formOf(
  reader: ExtentReader,
  symbol: VariableSymbol,
  intent: Intent,
  hints: Hints,
): Form {
  const { shape } = symbol;
  if (!shape) return { kind: "scalar" };
  if (shape.kind === "assumedRank") return { kind: "anyRank" };
  const hint = hints.arguments.get(symbol.name.toLowerCase()) ?? {};
  const unknown = shape.dimensions.map(() => undefined);
  if (shape.kind === "deferred") return { kind: "shaped", extents: unknown };
  if (shape.kind === "assumedShape") {
    return { kind: "shaped", extents: statedExtents(reader, hint, unknown.length) ?? unknown };
  }
  const declared = shape.dimensions.map((dimension) => reader.extent(dimension));
  // Before FORTRAN 77 had `*`, a last extent of 1 meant "any".
  const open =
    symbol.attributes.has("dummy") && !symbol.intent && constantOf(declared.at(-1)) === 1;
  const extents = open ? declared.with(-1, undefined) : declared;
  if (!extents.includes(undefined)) return { kind: "explicit", extents, declared };
  const hinted =
    statedExtents(reader, hint, extents.length) ??
    commentedExtents(reader, hint, extents, intent, hints);
  return {
    kind: "explicit",
    extents: extents.map((extent, at) => extent ?? hinted?.[at]),
    declared,
  };
}

/** What to say if a call writes past an extent that the declaration leaves to a hint. */
export function overrunError(symbol: VariableSymbol, form: Form, hints: Hints): string | undefined {
  const last = form.kind === "explicit" ? form.extents.at(-1) : undefined;
  if (form.kind !== "explicit" || !last || last === form.declared.at(-1)) return undefined;
  const [name, procedure] = [symbol.name.toLowerCase(), hints.procedure];
  const { dimension, commented } = hints.arguments.get(name) ?? {};
  const source = dimension ? `its hint, (${dimension})` : `its comment, (${commented?.bounds})`;
  return (
    `${procedure} wrote past the end of '${name}', so the size in ${source}, is too small; ` +
    `in forbind.toml, set [procedures.${procedure}] dimension.${name}`
  );
}

/** The extents that a directive or forbind.toml gives. */
export function statedExtents(
  reader: ExtentReader,
  { dimension }: ArgumentHint,
  rank?: number,
): Extents | undefined {
  if (dimension === undefined) return undefined;
  const dimensions = parseBounds(dimension);
  const hint = "extents may use integer inputs, constants, size, len, max, min, abs and mod";
  if (!dimensions) refuse(`has the extents '${dimension}', which are not Fortran`, hint);
  if (rank !== undefined && dimensions.length !== rank) {
    refuse(`has rank ${rank}, but is given the extents '${dimension}'`);
  }
  return dimensions.map((one) => {
    if (!one.upper) return undefined;
    return (
      reader.extent(one) ??
      refuse(`has the extents '${dimension}', which cannot be worked out`, hint)
    );
  });
}

/** A comment is believed only where it agrees with the declaration and holds for every call. */
function commentedExtents(
  reader: ExtentReader,
  { commented }: ArgumentHint,
  declared: Extents,
  intent: Intent,
  hints: Hints,
): Extents | undefined {
  if (!commented || (commented.sometimesUnused && intent !== "out")) return undefined;
  const all = parseBounds(commented.bounds)?.map((one) => reader.extent(one)) ?? [];
  const extents = declared.length === 1 ? [product(all)] : all;
  const last = extents.at(-1);
  const agrees = (extent: Expression | undefined, at: number): boolean =>
    at === declared.length - 1 || JSON.stringify(extent) === JSON.stringify(extents[at]);
  if (!last || extents.length !== declared.length || !declared.every(agrees)) return undefined;
  // A size of -1 asks for the best size, which comes back in the first element.
  const queries = (name: string): boolean =>
    /=\s*-1\b/.test(hints.arguments.get(name.toLowerCase())?.doc ?? "");
  if (last.kind === "intrinsic" || !mentionedParameters(last).some(queries)) return extents;
  return extents.with(-1, {
    kind: "intrinsic",
    name: "max",
    operands: [{ kind: "integer", value: 1 }, last],
  });
}

/** Comments repeat a few bounds many times over. */
const PARSED = new Map<string, readonly Dimension[] | undefined>();
const MOST_PARSED = 10_000;

function parseBounds(text: string): readonly Dimension[] | undefined {
  if (PARSED.has(text)) return PARSED.get(text);
  const bound = (syntax: Syntax | undefined): Syntax | undefined =>
    syntax?.kind === "star" ? undefined : syntax;
  let dimensions: Dimension[] | undefined;
  try {
    dimensions = parseExpressionList(text).map((one) =>
      one.kind === "range" ? { lower: one.lower, upper: bound(one.upper) } : { upper: bound(one) },
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  if (PARSED.size >= MOST_PARSED) PARSED.clear();
  PARSED.set(text, dimensions);
  return dimensions;
}
