/** Describes the arguments and result of a procedure, or refuses it. */
import { MOST_ARGUMENTS } from "../../../fortran/semantics/dummies.ts";
import type {
  ProcedureSymbol,
  Signature,
  VariableSymbol,
} from "../../../fortran/semantics/symbol.ts";
import { type Expression, subexpressions } from "../../../model/expression.ts";
import type { Intent } from "../../../model/routine.ts";
import { tidy } from "../hints/doxygen.ts";
import { type Hints, hintsWithin, NO_HINTS } from "../hints/hints.ts";
import { checkedCallback } from "./callback-limits.ts";
import { dataType, storageOf } from "./data.ts";
import { trailOf } from "./dummy-trail.ts";
import { ExtentReader, type Passed } from "./extents.ts";
import { inferSignature } from "./external-dummies.ts";
import { formOf, overrunError } from "./forms.ts";
import type { Survey } from "./survey.ts";
import {
  type Argument,
  type BoundType,
  type CallbackArgument,
  constantOf,
  type Data,
  type DataArgument,
  type Interface,
} from "./types.ts";
import { about, refuse } from "./unbindable.ts";

const REPEATED = ["value", "optional", "target", "contiguous", "volatile", "asynchronous"];
/** Each optional argument that is passed by value or has assumed rank doubles the calls in the shim. */
const MOST_OPTIONAL_VALUES = 8;

function intentOf(symbol: VariableSymbol, hints: Hints): Intent {
  const { attributes, type, shape } = symbol;
  if (attributes.has("value")) return "in";
  const stated = symbol.intent ?? hints.arguments.get(symbol.name.toLowerCase())?.intent;
  const changes =
    shape ||
    attributes.has("allocatable") ||
    attributes.has("pointer") ||
    (type.kind === "derived" && type.symbol?.kind === "type");
  return stated ?? (changes ? "inout" : "in");
}

/** The object of a type-bound procedure, which may be inherited from a type that is not bound. */
export interface PassedObject {
  readonly position: number;
  readonly type: BoundType;
}

interface Use {
  /** Whether the shim has to declare the interface again, exactly. */
  readonly repeated: boolean;
  /** Whether another body may run in its place, as for a type-bound procedure. */
  readonly overridable?: boolean;
  readonly passed?: PassedObject | undefined;
  /** Tries an optional argument, which calls can do without if it cannot be bound. */
  readonly omit?:
    | ((symbol: Signature["args"][number], step: () => Argument) => Argument | undefined)
    | undefined;
}

export function describeInterface(
  survey: Survey,
  signature: Signature,
  hints: Hints,
  use: Use,
): Interface {
  if (signature.alternateReturns) refuse("it has alternate returns");
  if (signature.args.length > MOST_ARGUMENTS)
    refuse(`it has more than ${MOST_ARGUMENTS} arguments`);
  const passed = new Map<unknown, Passed>();
  for (const symbol of signature.args) {
    if (symbol.kind === "variable")
      passed.set(symbol, { name: symbol.name, intent: intentOf(symbol, hints) });
  }
  const reader = new ExtentReader(survey, signature.scope, passed);
  const describe = (symbol: Signature["args"][number], at: number): Argument => {
    if (symbol.kind === "procedure") return describeCallback(survey, signature, symbol, hints, use);
    if (at === use.passed?.position) return describeObject(symbol, use.passed.type, hints);
    return describeArgument(survey, reader, symbol, hints);
  };
  const found = signature.args.map((symbol, at) => {
    const { omit } = use;
    if (omit && symbol.attributes.has("optional"))
      return omit(symbol, () => about("it", () => describe(symbol, at)));
    return about(`its argument '${symbol.name}'`, () => describe(symbol, at));
  });
  const all = found.filter((one) => one !== undefined);
  const byValue = all.filter(
    (one) =>
      one.kind === "data" &&
      one.optional &&
      (one.attributes.includes("value") || one.form.kind === "anyRank"),
  );
  if (byValue.length > MOST_OPTIONAL_VALUES) {
    refuse(
      `it has more than ${MOST_OPTIONAL_VALUES} optional arguments that are passed by value or have assumed rank`,
    );
  }
  const { result, prefixes, label } = signature;
  const elemental = prefixes.includes("elemental");
  return {
    arguments: all,
    firstOmitted: found.includes(undefined) ? found.indexOf(undefined) : undefined,
    result:
      result && about("its result", () => describeResult(survey, reader, result, use.repeated)),
    pure: prefixes.includes("pure") || (elemental && !prefixes.includes("impure")),
    elemental,
    label,
  };
}

function describeObject(symbol: VariableSymbol, type: BoundType, hints: Hints): DataArgument {
  return {
    kind: "data",
    name: symbol.name,
    type: { kind: "object", type, polymorphic: true },
    form: { kind: "scalar" },
    storage: "plain",
    intent: intentOf(symbol, hints),
    optional: false,
    attributes: [],
  };
}

function describeData(
  survey: Survey,
  reader: ExtentReader,
  symbol: VariableSymbol,
  intent: Intent,
  hints: Hints,
): Data {
  const length = symbol.type.kind === "intrinsic" ? symbol.type.length : undefined;
  const computed = length?.kind === "explicit" ? reader.read(length.expression) : undefined;
  const type = dataType(survey, symbol.type, computed);
  const storage = storageOf(symbol);
  if (
    type.kind === "string" &&
    storage !== "plain" &&
    type.length !== "deferred" &&
    constantOf(type.length) === undefined
  ) {
    refuse(
      `is ${storage === "pointer" ? "a pointer" : "allocatable"}, and its length is neither constant nor deferred`,
    );
  }
  return { type, storage, form: formOf(reader, symbol, intent, hints) };
}

function hasUnknownLength({ type }: Data, symbol: VariableSymbol): boolean {
  const declared = symbol.type.kind === "intrinsic" && symbol.type.length?.kind === "explicit";
  return type.kind === "string" && type.length === "assumed" && declared;
}

function describeArgument(
  survey: Survey,
  reader: ExtentReader,
  symbol: VariableSymbol,
  hints: Hints,
): DataArgument {
  const intent = intentOf(symbol, hints);
  const data = describeData(survey, reader, symbol, intent, hints);
  const { type, form, storage } = data;
  if (hasUnknownLength(data, symbol))
    refuse("has a length that cannot be worked out before the call");
  if (
    form.kind === "anyRank" &&
    (storage !== "plain" || !["number", "logical", "struct"].includes(type.kind))
  ) {
    refuse("has assumed rank, which is bound only for plain numbers, logicals and bind(C) types");
  }
  if (type.kind === "untyped" && form.kind === "shaped") refuse("is type(*) with assumed shape");
  if (
    type.kind === "object" &&
    form.kind !== "scalar" &&
    (storage === "plain" || intent !== "out")
  ) {
    if (type.type.abstract) refuse("is an array of an abstract type");
    if (storage === "pointer") refuse("is a pointer to an array of objects");
    const leading = form.kind === "explicit" && type.polymorphic ? form.extents.slice(0, -1) : [];
    if (!leading.every(isArithmetic))
      refuse(
        "is polymorphic, and its extents are not just made of constants and integer arguments",
      );
  }
  const attributes = REPEATED.filter((word) => symbol.attributes.has(word));
  return {
    kind: "data",
    type,
    form,
    storage,
    name: symbol.name,
    doc: tidy(symbol.doc) ?? hints.arguments.get(symbol.name.toLowerCase())?.doc,
    intent,
    optional: symbol.attributes.has("optional"),
    attributes: symbol.intent ? [`intent(${symbol.intent})`, ...attributes] : attributes,
    overrunError: overrunError(symbol, form, hints),
  };
}

function isArithmetic(extent: Expression | undefined): boolean {
  return (
    !!extent && subexpressions(extent).every((part) => part.kind !== "native" && !("of" in part))
  );
}

function describeResult(
  survey: Survey,
  reader: ExtentReader,
  symbol: VariableSymbol | ProcedureSymbol,
  repeated: boolean,
): Data {
  if (symbol.kind === "procedure") refuse("is a procedure pointer");
  const data = describeData(survey, reader, symbol, "out", NO_HINTS);
  const { type, form } = data;
  if (type.kind === "string" && type.length === "assumed" && !hasUnknownLength(data, symbol)) {
    refuse("has a length that the caller has to declare");
  }
  if (
    repeated &&
    (hasUnknownLength(data, symbol) ||
      (form.kind === "explicit" && form.extents.includes(undefined)))
  ) {
    refuse("has a size that cannot be worked out before the call", "put the procedure in a module");
  }
  return data;
}

function describeCallback(
  survey: Survey,
  outer: Signature,
  symbol: ProcedureSymbol,
  hints: Hints,
  { overridable }: Use,
): CallbackArgument {
  if (symbol.attributes.has("pointer")) refuse("is a procedure pointer");
  const common = {
    kind: "callback",
    name: symbol.name,
    doc: tidy(symbol.doc) ?? hints.arguments.get(symbol.name.toLowerCase())?.doc,
    optional: symbol.attributes.has("optional"),
    implicit: !symbol.signature,
    kept: overridable || trailOf(survey.program, outer, symbol).some(({ kind }) => kind === "lost"),
  } as const;
  if (!symbol.signature && symbol.interfaceName)
    refuse(`has the interface '${symbol.interfaceName}', which is not defined`);
  const inner = hintsWithin(hints, symbol.name);
  const found = symbol.signature ?? inferSignature(survey, outer, symbol, inner);
  const names = ("arguments" in found ? found.arguments : found.args).map(({ name }) =>
    name.toLowerCase(),
  );
  const stray = [...inner.arguments.keys()].find((name) => !names.includes(name));
  if (stray)
    refuse(`is a procedure with no argument '${stray}'`, `its arguments are: ${names.join(", ")}`);
  if ("arguments" in found) return { ...common, signature: checkedCallback(found) };
  if (found.args.some((one) => one.kind === "procedure"))
    refuse("is a procedure that takes a procedure");
  const described = about("is a procedure, and", () =>
    describeInterface(survey, found, inner, { repeated: true }),
  );
  described.arguments.forEach((one, at) => {
    const declared = found.args[at];
    if (one.kind !== "data" || one.form.kind !== "explicit" || declared?.kind !== "variable")
      return;
    const needed =
      declared.shape?.kind === "assumedSize" ? one.form.declared.slice(0, -1) : one.form.declared;
    if (needed.includes(undefined))
      refuse(`is a procedure, and the size of its argument '${one.name}' is unknown`);
  });
  const data = described.arguments.filter((one) => one.kind === "data");
  return {
    ...common,
    signature: checkedCallback({
      ...described,
      arguments: data,
      label: found.label === undefined ? undefined : "",
    }),
  };
}
