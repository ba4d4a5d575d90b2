/** Getters and setters for what C reaches by name: globals, members and fields. */

import { cString } from "../../emit/literals.ts";
import { planCall } from "../../model/call.ts";
import type { Variable } from "../../model/library.ts";
import type { NativeType } from "../../model/native-type.ts";
import type { Parameter, Routine, Signature, Slot } from "../../model/routine.ts";
import type { ArrayValue, StringValue } from "../../model/value.ts";
import { castType } from "./marshal/local.ts";
import type { Locals } from "./marshal/locals.ts";
import { stringKind } from "./marshal/strings.ts";
import type { Form, Property, PyType } from "./plan/module.ts";
import { isOpenEnded } from "./plan/support.ts";
import { must, type SourceFile } from "./source-file.ts";
import type { WrapperOptions } from "./wrapper.ts";

/** A routine that is written like any other, with its native call replaced. */
interface Accessor {
  readonly form: Form;
  readonly options?: Partial<WrapperOptions>;
}

export interface Accessors {
  readonly get: Accessor;
  readonly set: Accessor | undefined;
}

interface Target {
  readonly variable: Variable;
  /** The C expression for it. */
  readonly place: string;
  /** Its Python name, if it is part of an instance. */
  readonly member: string | undefined;
}

/** Assigns an array through the view that its getter would give. */
export function assigner(get: Accessor): Accessor {
  return withOptions(get, { role: "assigner" });
}

function withOptions({ form, options }: Accessor, more: Partial<WrapperOptions>): Accessor {
  return { form, options: { ...options, ...more } };
}

/** The holder and the name under which what is assigned to a pointer is kept. */
function keyOf({ member, place }: Target): string {
  return `${member ? "self" : "NULL"}, ${cString(member ?? place)}`;
}

export function directAccessors(
  file: SourceFile,
  { name, variable }: Property,
  symbol: string,
  owner: PyType | undefined,
): Accessors {
  file.declarations.slot(variable);
  const isMember = !!owner && !variable.static;
  const scope = owner && !symbol.includes("::") ? `${owner.declaration.nativeName}::` : "";
  const target = {
    variable,
    place: `${isMember ? "SH_this->" : scope}${symbol}`,
    member: isMember ? name : undefined,
  };
  const { value } = variable;
  const get = getter(target);
  if (value.kind === "array" && value.storage === "pointer")
    return arrayAccessors(file, target, value, get);
  if (isPointer(variable)) return pointerAccessors(target, variable, get);
  if (value.kind === "string" && isEmbedded(variable))
    return { get, set: textSetter(file, target, value) };
  const isUnique = value.kind === "object" && value.smartPointer === "std::unique_ptr";
  return { get, set: isUnique ? undefined : valueSetter(target) };
}

function isEmbedded({ native }: Slot): boolean {
  return !!native.bounds?.length;
}

/** Whether it points to memory that somebody must keep. */
export function isPointer(slot: Slot): boolean {
  const { native, value } = slot;
  if (isEmbedded(slot) || value.kind === "address" || value.kind === "scalar") return false;
  return native.indirection.some((level) => level !== "&");
}

function form({ variable, place }: Target, signature: Signature): Form {
  const { name, location, condition, settings } = variable;
  const callee = { kind: "function", symbol: place } as const;
  const routine: Routine = { name, location, condition, settings, ...signature, callee };
  return { routine, call: planCall(routine), keywords: ["value"] };
}

function input({ value, native }: Slot, takesNone: boolean): Signature {
  const supply = { kind: takesNone ? "optional" : "caller" } as const;
  const parameter: Parameter = { name: "value", value, native, intent: "in", supply };
  return { parameters: [parameter] };
}

/** Small values are copied. Others are read where they lie, through their address. */
function getter(target: Target): Accessor {
  const { variable, place } = target;
  const { native } = variable;
  let { value } = variable;
  if (value.kind === "string" && isEmbedded(variable) && !isOpenEnded(variable)) {
    value = { ...value, length: { kind: "native", name: `sizeof(${place})`, member: false } };
  }
  const isShared = value.kind === "object" && value.smartPointer === "std::shared_ptr";
  const isLarge = ["object", "struct", "array", "string"].includes(value.kind);
  if (!isLarge || isShared || isPointer(variable)) {
    return {
      form: form(target, { parameters: [], result: { value, native } }),
      options: { access: () => place },
    };
  }
  const pointer: NativeType = {
    base: native.base,
    constant: native.constant,
    indirection: [...native.indirection.filter((level) => level !== "&"), "*"],
  };
  const address = isEmbedded(variable) ? `(${castType(pointer)})${place}` : `&${place}`;
  return {
    form: form(target, { parameters: [], result: { value, native: pointer } }),
    options: { access: () => address },
  };
}

function arrayAccessors(
  file: SourceFile,
  target: Target,
  value: ArrayValue,
  plain: Accessor,
): Accessors {
  const { variable, member } = target;
  const pointerHolding = variable.cxx?.attributes.dimension ? "FBPY_SIZED" : "FBPY_UNSIZED";
  const holding = isEmbedded(variable) ? "FBPY_EMBEDDED" : pointerHolding;
  const key = keyOf(target);
  const hasEntry = !file.isFortran && (member || !isEmbedded(variable));
  const get = hasEntry ? withOptions(plain, { member: { key, holding } }) : plain;
  const { element } = value;
  const holdsPointers = element.kind === "string" && element.storage === "terminated";
  if (isEmbedded(variable))
    return { get, set: assigner(holdsPointers ? withOptions(plain, { kept: key }) : plain) };
  const anyShape: Slot = { value: { ...value, shape: { kind: "any" } }, native: variable.native };
  return pointerAccessors(target, anyShape, get);
}

/** Points at the caller's memory, and keeps that alive for as long as the pointer may be used. */
function pointerAccessors(target: Target, slot: Slot, get: Accessor): Accessors {
  const { place } = target;
  const kept = keyOf(target);
  const value =
    slot.value.kind === "array"
      ? "arg_value.object, arg_value.data, arg_value.size"
      : "args[0], NULL, 0";
  return {
    get: withOptions(get, { kept }),
    set: {
      form: form(target, input(slot, true)),
      options: {
        beforeAccess: () => [must(`fbpy_keep(frame, ${kept}, ${value})`)],
        access: ([given]) => `${place} = ${given}`,
      },
    },
  };
}

/** Fills a character array. In C, None empties it. */
function textSetter(file: SourceFile, target: Target, value: StringValue): Accessor {
  const { place } = target;
  const isTerminated = value.storage === "terminated";
  const room = `sizeof ${place}${isTerminated ? " - 1" : ""}`;
  const text: Slot = {
    value: { kind: "string", storage: value.storage },
    native: { base: "char", constant: true, indirection: ["*"] },
  };
  const beforeAccess = (locals: Locals): string[] => {
    const rest = `&arg_value, ${stringKind(value)}, ${locals.of("value").where}`;
    return [must(`fbpy_put_string((char *)${place}, ${room}, ${rest})`)];
  };
  const access = (): string => (isTerminated ? `${place}[${room}] = 0` : "(void)0");
  return { form: form(target, input(text, !file.isFortran)), options: { beforeAccess, access } };
}

function valueSetter(target: Target): Accessor {
  const { value, native } = target.variable;
  const isAddress = value.kind === "address";
  const place = `${!isAddress && native.indirection.includes("*") ? "*" : ""}${target.place}`;
  const slot = { value, native: isAddress ? native : { ...native, indirection: [] } };
  return {
    form: form(target, input(slot, isAddress)),
    options: { access: ([given]) => `${place} = ${given}` },
  };
}
