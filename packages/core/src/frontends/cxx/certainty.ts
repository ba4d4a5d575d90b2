/**
 * What a header's pointers mean. In YAML a bare `double *` is one number, because its author could
 * have said otherwise. A header says nothing, so its comments must, or the function is skipped.
 */

import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { NativeType } from "../../model/native-type.ts";
import type { Parameter, Signature, Slot } from "../../model/routine.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { Value } from "../../model/value.ts";
import { impliedAttribute } from "./attributes.ts";
import type { Entry } from "./entry.ts";
import type { Argument } from "./slots.ts";
import type { Attribute, Declarator, FunctionSyntax } from "./syntax.ts";
import type { Core, CxxType } from "./types.ts";
import { depthOf } from "./values.ts";

/** What is not known about a slot, and attributes that would say it. */
interface Doubt {
  readonly reason: string;
  readonly attributes: string;
}

const SEVERAL =
  /\b(arrays?|buffers?|vectors?|matri(x|ces)|lists?|elements|values|items|entries|bytes)\b/i;

/** "Array of n elements", "buffer of length \p n", "array, dimension (n)". */
const EXTENT = new RegExp(
  [
    /\b(?:array|vector|buffer)\b,? (?:of (?:length |size )?|with |(?:length|size|dimension) ?)/,
    /(?:[\\@][pa] |[`(])?(\w+)[`)]?/,
    /(?: (?:elements|values|items|entries|bytes|numbers|doubles|floats|ints|integers))?(?:[.,]|$)/,
  ]
    .map((part) => part.source)
    .join(""),
  "i",
);

const COUNT =
  /^([nmk]|n[a-z]{1,2}|ld[a-z]|inc[a-z])$|len|size|count|num|^n[_A-Z]|dim|rows|cols|capacity|max/i;

function isInteger(value: Core | Value, native: NativeType): boolean {
  const integer = value.kind === "scalar" && scalarFacts(value.scalar).category === "integer";
  return integer && native.indirection.length === 0 && !native.bounds;
}

/** Whether an integer argument may be the length of some array. */
function looksLikeCount(name: string, native: NativeType): boolean {
  return COUNT.test(name) || native.base === "size_t";
}

/** The attributes that an argument's `\param` comment amounts to. */
export function documentedAttributes(
  argument: Argument,
  all: readonly Argument[],
  entry: Entry,
): Attribute[] {
  const doc = entry.parameterDocs?.get(argument.name);
  const { type, declarator } = argument;
  const { core, native } = type;
  if (!doc || depthOf(type, "parameter") === 0) return [];
  const attribute = (name: string, value: string): Attribute =>
    impliedAttribute(declarator.place, name, value);
  const found = doc.intent && !native.constant ? [attribute("intent", doc.intent)] : [];
  const isText = core.kind === "scalar" && core.scalar === "char";
  const listable = ["scalar", "enum", "struct"].includes(core.kind) && !isText;
  const bare = native.indirection.length === 1 && native.indirection[0] !== "&" && !native.bounds;
  if (!listable || !bare || entry.attributes?.get(argument.name)?.length) return found;
  const counts = all.filter((other) => isInteger(other.type.core, other.type.native));
  const extent = EXTENT.exec(doc.text)?.[1] ?? "";
  if (
    (doc.intent || native.constant) &&
    (/^\d+$/.test(extent) || counts.some(({ name }) => name === extent))
  ) {
    return [...found, attribute("dimension", extent)];
  }
  const counted = counts.some((other) => looksLikeCount(other.name, other.type.native));
  const single = found.length > 0 && doc.intent !== "in" && !SEVERAL.test(doc.text);
  return single && !counted ? [...found, attribute("rank", "0")] : found;
}

/** A header's pointer variable is an address: nothing says what it points to, or who frees it. */
export function variableAttributes({ core, native }: CxxType, { place }: Declarator): Attribute[] {
  if (!native.indirection.some((level) => level !== "&") || core.kind === "function") return [];
  const text = core.kind === "scalar" && core.scalar === "char" && native.constant;
  if (
    core.kind === "object" ||
    core.kind === "string" ||
    (text && native.indirection.length === 1)
  ) {
    return [impliedAttribute(place, "readonly")];
  }
  return [impliedAttribute(place, "deref", "raw")];
}

/** Refuses a function from a header whose pointers could mean several things. */
export function checkCertain(
  syntax: FunctionSyntax,
  { parameters, result }: Signature,
  entry: Entry,
  language: "c" | "c++",
): void {
  const vouched = (name: string): boolean => Boolean(entry.attributes?.get(name)?.length);
  const counted = hasCount(parameters);
  const doubts = parameters.flatMap((parameter) => {
    const doubt = vouched(parameter.name) ? undefined : parameterDoubt(parameter, counted);
    return doubt ? [{ ...doubt, name: parameter.name }] : [];
  });
  // A C library releases its handles through functions of its own, which are bound too.
  const handle = language === "c" && result?.value.kind === "object";
  const plain = syntax.role === "plain" && !entry.returnsThis && !handle;
  const returned = result && plain && resultDoubt(result);
  const reasons = doubts.map(({ name, reason }) => `'${name}' ${reason}`);
  if (returned) reasons.push(`its result ${returned.reason}`);
  if (reasons.length === 0) return;
  const yaml = [
    `- decl: ${syntax.name}`,
    ...(doubts.length > 0 ? ["  attrs:"] : []),
    ...doubts.map(({ name, attributes }) => `    ${name}: ${attributes}`),
    ...(returned ? [`  fattrs: ${returned.attributes}`] : []),
  ];
  throw new Unbindable(reasons.join("; "), `say which in a YAML file, as in:\n${yaml.join("\n")}`);
}

function hasCount(parameters: readonly Parameter[]): boolean {
  return parameters.some(
    ({ name, value, native }) => isInteger(value, native) && looksLikeCount(name, native),
  );
}

function signatureDoubt({ parameters, result }: Signature): boolean {
  const counted = hasCount(parameters);
  if (parameters.some((parameter) => parameterDoubt(parameter, counted))) return true;
  return result !== undefined && resultDoubt(result) !== undefined;
}

function parameterDoubt(parameter: Parameter, counted: boolean): Doubt | undefined {
  const { value, native, cxx, callerAllocates } = parameter;
  const said = (name: string): boolean => cxx?.attributes[name] !== undefined;
  const stars = native.indirection.filter((level) => level !== "&").length;
  if (value.kind === "callback") {
    if (!signatureDoubt(value.signature)) return undefined;
    const attributes = "{funptr: true}  # or write the whole decl, with the callback's attributes";
    return { reason: "is a callback whose pointers may be values or arrays", attributes };
  }
  if (stars === 0 && !native.bounds) return undefined;
  const directed = native.constant || said("intent");
  const intent = native.constant ? "" : `intent: ${cxx?.attributes.intent ?? "inout"}, `;
  const twice = {
    reason: "is a pointer to a pointer",
    attributes: "{intent: out, owner: library}",
  };
  if (value.kind === "array") {
    return stars < 2
      ? undefined
      : { reason: "may be an array of strings or an output", attributes: "{intent: in}" };
  }
  if (value.kind === "address")
    return stars === 1 || (native.base === "void" && directed) ? undefined : twice;
  if (native.indirection.length > 1) return twice;
  if (value.kind === "object" || (value.kind === "struct" && !counted) || said("rank"))
    return undefined;
  if (value.kind !== "string") {
    return {
      reason: "may be one value or an array",
      attributes: `{${intent}rank: 1}  # rank: 0 for one value`,
    };
  }
  if (value.storage === "std" || native.constant || value.length) return undefined;
  if (cxx?.attributes.intent === "in" && !callerAllocates) return undefined;
  return {
    reason: "may be written, to an unknown length",
    attributes: "{intent: out, charlen: 256}",
  };
}

function resultDoubt({ value, native, cxx }: Slot): Doubt | undefined {
  if (!native.indirection.some((level) => level !== "&")) return undefined;
  if (["owner", "deref", "dimension", "destructor_name"].some((name) => cxx?.attributes[name])) {
    return undefined;
  }
  if (value.kind === "scalar" || value.kind === "enum") {
    return { reason: "may be one value or an array", attributes: "{dimension: 1, owner: library}" };
  }
  if (value.kind === "address" || native.constant) return undefined;
  return {
    reason: "may belong to the caller or to the library",
    attributes: "{owner: library}  # or caller",
  };
}
