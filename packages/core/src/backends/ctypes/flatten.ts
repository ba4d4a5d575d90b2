import type { Types } from "../../model/lookup.ts";
import { declare, type NativeType } from "../../model/native-type.ts";
import type { Parameter, Slot } from "../../model/routine.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { EnumValue } from "../../model/value.ts";
import { unsupported } from "../host/dialect.ts";
import { castTo, pointee } from "../host/locals.ts";
import { pointerDepth } from "../native/call.ts";

const CHARS: NativeType = { base: "char", constant: true, indirection: ["*"] };
const SIZE = {
  value: { kind: "scalar", scalar: "size_t" },
  native: { base: "size_t", constant: false, indirection: ["*"] },
} as const;

/** A parameter as C can pass it. */
export interface Flat {
  readonly parameters: readonly { readonly parameter: Parameter; readonly name: string }[];
  readonly before: readonly string[];
  readonly pass: string;
  readonly after?: readonly string[];
  /** For one with a default: the pointer that is null when it is left out, and the default. */
  readonly given?: string | undefined;
  readonly fallback?: string | undefined;
}

/** An enum crosses as the integer that holds it. */
function asInteger({ type }: EnumValue, types: Types): Slot {
  const held = types.enum(type)?.scalar;
  const scalar = held && scalarFacts(held).category === "integer" ? held : "int";
  return {
    value: { kind: "scalar", scalar },
    native: { base: scalar, constant: false, indirection: [] },
  };
}

export function flatten(parameter: Parameter, name: string, types: Types): Flat {
  const { value, native, supply, intent } = parameter;
  if (value.kind === "callback") unsupported("it takes a callback");
  if (value.kind === "array" && value.storage === "vector") unsupported("it uses a std::vector");
  const hasDefault = supply.kind === "default" && intent === "in";
  const omitted = hasDefault ? { given: name, fallback: supply.text } : {};
  const base: Parameter = {
    ...parameter,
    supply: supply.kind !== "default" ? supply : { kind: hasDefault ? "optional" : "caller" },
  };
  const isReference = native.indirection.at(-1) === "&";
  if (value.kind === "string" && value.storage === "std") {
    return { ...flattenString(base, name), ...omitted };
  }
  if (value.kind === "enum") {
    if (native.indirection.length > 0 || hasDefault) unsupported("it takes a pointer to an enum");
    const parameters = [{ parameter: { ...base, ...asInteger(value, types) }, name }];
    return { parameters, before: [], pass: `(${castTo(native)})${name}` };
  }
  const byPointer =
    isReference || (hasDefault && (pointerDepth(native) === 0 || value.kind === "address"));
  const target = isReference ? pointee(native) : native;
  const flat: NativeType = byPointer
    ? { ...target, indirection: [...target.indirection, "*"] }
    : native;
  const cxx = parameter.cxx && byPointer ? { ...parameter.cxx, byValue: false } : parameter.cxx;
  return {
    parameters: [{ parameter: { ...base, native: flat, cxx }, name }],
    before: [],
    pass: `${byPointer ? "*" : ""}${name}`,
    ...omitted,
  };
}

/** A `std::string` goes in as text and a size. It comes out of a copy that the thread keeps. */
function flattenString(parameter: Parameter, name: string): Flat {
  const { intent, native, ownership } = parameter;
  if (ownership) unsupported("it gives a pointer to a std::string");
  const input = [
    { name, parameter: { ...parameter, ...text(), intent: "in" } },
    {
      name: `${name}_size`,
      parameter: {
        ...SIZE,
        native: pointee(SIZE.native),
        name: `${parameter.name} size`,
        intent: "in",
        supply: { kind: "implied", expression: { kind: "length", of: parameter.name } },
      },
    },
  ] as const;
  const start = intent === "out" ? "" : `(${name} ? ${name} : "", ${name}_size)`;
  const made = `std::string ${name}_text${start};`;
  const pass = `${pointerDepth(native) > 0 ? "&" : ""}${name}_text`;
  if (intent === "in") return { parameters: input, before: [made], pass };
  const size = hiddenSize(`${parameter.name} new size`);
  const output: Parameter = {
    ...text(size),
    native: { ...CHARS, indirection: ["*", "*"] },
    name: `${parameter.name} new`,
    intent: "out",
    supply: { kind: "caller" },
  };
  return {
    parameters: [
      ...(intent === "out" ? [] : input),
      { name: `${name}_new`, parameter: output },
      { name: `${name}_new_size`, parameter: size },
    ],
    before: [made, `static thread_local std::string ${name}_kept;`],
    pass,
    after: [
      `${name}_kept.swap(${name}_text);`,
      `*${name}_new = ${name}_kept.data();`,
      `*${name}_new_size = ${name}_kept.size();`,
    ],
  };
}

function hiddenSize(name: string): Parameter {
  return { ...SIZE, name, intent: "out", supply: { kind: "hidden" } };
}

/** Counted text. With `size`, it is the library's own, and that parameter receives its length. */
function text(size?: Parameter): Slot {
  const value = { kind: "string", storage: "counted" } as const;
  if (!size) return { value, native: CHARS };
  const length = { kind: "parameter", name: size.name } as const;
  return { value: { ...value, length }, native: CHARS, ownership: {} };
}

export interface FlatResult {
  readonly slot: Slot;
  /** The hidden parameter that receives a string's length. */
  readonly length?: Parameter;
  readonly before: readonly string[];
  assign(call: string): string;
  readonly after?: readonly string[];
}

export function flattenResult(slot: Slot, types: Types): FlatResult {
  const { value, native } = slot;
  if (value.kind === "array" && value.storage === "vector") unsupported("it uses a std::vector");
  if (value.kind === "string" && value.storage === "std") {
    if (pointerDepth(native) > 0) unsupported("it gives a pointer to a std::string");
    const length = hiddenSize("result size");
    return {
      slot: text(length),
      length,
      before: ["static thread_local std::string fb_text;", "const char *fb_result = NULL;"],
      assign: (call) => `fb_text = ${call};`,
      after: ["fb_result = fb_text.data();", "*fb_size = fb_text.size();"],
    };
  }
  const isReference = native.indirection.at(-1) === "&";
  if (value.kind === "enum" && native.indirection.length > 0)
    unsupported("it gives a pointer to an enum");
  const integer = value.kind === "enum" ? asInteger(value, types) : undefined;
  const flat: NativeType = {
    base: integer?.native.base ?? native.base,
    constant: native.constant && native.indirection.length > 0,
    indirection: native.indirection.map(() => "*"),
  };
  const prefix = integer ? `(${flat.base})` : isReference ? "&" : "";
  return {
    slot: { ...slot, ...integer, native: flat },
    before: [`${declare(flat, "fb_result")} = 0;`],
    assign: (call) => `fb_result = ${prefix}${call};`,
  };
}
