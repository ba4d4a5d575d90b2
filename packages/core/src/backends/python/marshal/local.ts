import type { Expression } from "../../../model/expression.ts";
import { declare, type NativeType } from "../../../model/native-type.ts";
import type { Intent, Parameter, Slot } from "../../../model/routine.ts";
import { pointerDepth } from "../../native/call.ts";
import type { SourceFile } from "../source-file.ts";

/** A parameter or result as a variable of its wrapper. */
export interface Local {
  readonly file: SourceFile;
  readonly slot: Slot;
  readonly variable: string;
  /** A C string that names it in exceptions. */
  readonly where: string;
  readonly intent: Intent;
  /** Absent for the result. */
  readonly parameter?: Parameter;
  /**
   * Who provides it: the caller; the wrapper, as an expression's value or as empty memory; or the
   * callee, through a parameter or as its result.
   */
  readonly origin: "given" | "computed" | "allocated" | "received" | "returned";
  /** The Python object that the caller gave. */
  readonly source: string;
  /** The condition under which the caller gave it, if it may be left out. */
  readonly given: string | undefined;
  readonly inPlace: boolean;
  readonly lists: boolean;
  readonly wrapper: Surroundings;
}

/** What a local knows of the rest of its wrapper. */
export interface Surroundings {
  readonly role: "function" | "constructor" | "getter" | "setter" | "assigner";
  readonly readOnly: boolean;
  /** Whether the call is so short that a few nanoseconds show, and inline code pays. */
  readonly isShort: boolean;
  /** For the getter of an array that is a member of a C struct or class, or a global pointer. */
  readonly member: { readonly key: string; readonly holding: string } | undefined;
  /** For the accessors of a pointer: the holder and the name under which its target is kept. */
  readonly kept: string | undefined;
  spell(expression: Expression): string;
  variableOf(parameter: string): string;
  /** The Python object that must outlive memory that the callee provides, or `NULL`. */
  ownerOf(slot: Slot): string;
}

/** The C that carries one local across, by the stage of the wrapper that it belongs to. */
export interface Marshal {
  readonly declarations: readonly string[];
  /** Reads the caller's object. */
  readonly convert?: readonly string[];
  /** Runs once computed parameters have their values. */
  readonly prepare?: readonly string[];
  /** The native argument. */
  readonly pass: string;
  /** Keeps what the native call returns. */
  readonly capture?: (call: string) => string;
  /** Runs after the call. */
  readonly finish?: readonly string[];
  /** Sets `target` to a new reference or to NULL, and gives back memory that it was handed. */
  readonly result: (target: string) => readonly string[];
}

export function isProvided({ origin }: Local): boolean {
  return origin === "received" || origin === "returned";
}

export function isReference(type: NativeType): boolean {
  return type.indirection.at(-1) === "&";
}

/** A type less its outermost pointer or reference. */
export function pointedTo(type: NativeType): NativeType {
  return { base: type.base, constant: type.constant, indirection: type.indirection.slice(0, -1) };
}

/** A type as a cast spells it: an array becomes a pointer, and a reference what it refers to. */
export function castType(type: NativeType): string {
  const [first, ...inner] = type.bounds ?? [];
  const plain = isReference(type) ? pointedTo(type) : { ...type, bounds: [] };
  if (first === undefined) return declare(plain);
  return declare({ ...plain, bounds: inner }, inner.length > 0 ? "(*)" : "*");
}

/** The condition under which it has a value. An inferred one always has. */
function presence({ given, parameter }: Local): string | undefined {
  return parameter?.supply.kind === "inferred" ? undefined : given;
}

/** Passes a variable that holds the value itself, or a null pointer if it was left out. */
export function passValue(local: Local): string {
  const { slot, variable } = local;
  const given = presence(local);
  if (pointerDepth(slot.native) === 0) return variable;
  return given ? `${given} ? &${variable} : NULL` : `&${variable}`;
}

/** Passes the instance that `pointer` points to. */
export function passPointee({ slot }: Local, pointer: string): string {
  return pointerDepth(slot.native) === 0 ? `*${pointer}` : pointer;
}

/** Declares, passes and captures the pointer through which the callee provides memory. */
export function providedPointer(local: Local): Pick<Marshal, "declarations" | "pass" | "capture"> {
  const { slot, variable, origin } = local;
  const refers = isReference(slot.native);
  let type = pointedTo(slot.native);
  if (origin === "returned") {
    const isPointer = pointerDepth(slot.native) > 0;
    type = refers ? type : slot.native;
    type = { ...type, indirection: isPointer ? type.indirection.map(() => "*") : ["*"] };
    const address = isPointer ? "" : "&";
    return {
      declarations: [`${declare(type, variable)} = NULL;`],
      pass: variable,
      capture: (call) => `${variable} = ${address}${call};`,
    };
  }
  return {
    declarations: [`${declare(type, variable)} = NULL;`],
    pass: refers ? variable : `&${variable}`,
  };
}

/** The `release, token` pair that says how provided memory is given back. */
export function releaseOf(
  local: Local,
): { readonly release: string; readonly token: string } | undefined {
  const release = local.slot.ownership?.release;
  if (!release) return undefined;
  const token = release.kind === "function" && release.token;
  return {
    release: local.file.release(release, local.slot.native.base),
    token: `(void *)${token ? local.wrapper.variableOf(token) : local.variable}`,
  };
}

/** The last arguments of `fbpy_wrap` and `fbpy_view`. */
export function ownershipArguments(local: Local): string {
  const owned = releaseOf(local);
  const owner = local.wrapper.ownerOf(local.slot);
  return `${owned?.release ?? "NULL"}, ${owned?.token ?? "NULL"}, ${owner}`;
}

/** Gives provided memory back at once, after its value was copied. */
export function releaseNow(local: Local): string[] {
  const owned = releaseOf(local);
  return owned ? [`if (${owned.token}) ${owned.release}(${owned.token});`] : [];
}

/** None for an output that the caller could leave out, and did. */
export function unlessOmitted(local: Local, value: string): string {
  const given = presence(local);
  return given ? `${given} ? ${value} : Py_NewRef(Py_None)` : value;
}
