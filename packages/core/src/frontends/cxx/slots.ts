import { fail } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { CxxSlot } from "../../model/cxx.ts";
import type { Intent, Parameter, Signature, Slot, Supply } from "../../model/routine.ts";
import { expandName, type Settings } from "../../model/settings.ts";
import type { CallbackValue, Value } from "../../model/value.ts";
import { AttributeSet, type Role } from "./attributes.ts";
import type { Description } from "./entry.ts";
import { type ExpressionScope, parseExpression } from "./expressions.ts";
import { derefOf, releaseOf } from "./ownership.ts";
import type { Scope } from "./scope.ts";
import type { Attribute, Declarator, ParameterList } from "./syntax.ts";
import { type CxxType, resolveResult, resolveType, spellArguments } from "./types.ts";
import { depthOf, type Meaning, meaningOf, type Use } from "./values.ts";

/** Where a declaration's slots are resolved. */
export interface SlotScope extends ExpressionScope {
  readonly description: Description;
  readonly settings: Settings;
  /** Whether the declaration is reached through an object, which may hold what it gives. */
  readonly onObject: boolean;
  /** Whether it is a callback's signature. */
  readonly inCallback?: boolean;
}

/** An argument with its type and name settled. */
export interface Argument {
  readonly name: string;
  readonly declarator: Declarator;
  readonly type: CxxType;
  readonly attributes: readonly Attribute[];
}

const MOST_ARGUMENTS = 1000;
/** Each makes one more wrapper. */
const MOST_DEFAULTS = 100;

/** Names and types a parameter list. A pack `args` becomes `args0`, `args1`, ... */
export function resolveList(list: ParameterList, scope: Scope, settings: Settings): Argument[] {
  if (list.variadic) throw new Unbindable("it takes a variable number of arguments");
  if (list.parameters.length > MOST_ARGUMENTS) {
    throw new Unbindable(`it has more arguments than the limit of ${MOST_ARGUMENTS}`);
  }
  const defaults = list.parameters.filter(({ initial }) => initial !== undefined);
  if (defaults.length > MOST_DEFAULTS) {
    throw new Unbindable(`it has more default arguments than the limit of ${MOST_DEFAULTS}`);
  }
  const taken = new Set<string>();
  return list.parameters.flatMap((declarator, index) => {
    const { attributes } = declarator;
    const name =
      declarator.name ??
      expandName(settings, "F_abstract_interface_argument", { index: `${index}` });
    if (taken.has(name)) fail(declarator.place.locate(0), `two arguments are named '${name}'`);
    taken.add(name);
    if (!declarator.pack) {
      return [{ name, declarator, type: resolveType(declarator, scope), attributes }];
    }
    return packTypes(declarator, scope).map((type, count) => {
      return { name: `${name}${count}`, declarator, type, attributes };
    });
  });
}

function packTypes(declarator: Declarator, scope: Scope): CxxType[] {
  const name = declarator.type.path[0]?.name ?? "";
  const pack = scope.findType(name);
  if (pack?.kind !== "arguments") {
    fail(declarator.type.place.locate(0), `'${name}' is not a template parameter pack`);
  }
  return pack.list.map((argument) => {
    const inner = scope.inner();
    inner.types.set(name, { kind: "arguments", list: [argument] });
    // `Args &&...` forwards whatever it is given, so a plain value will do.
    return resolveResult(declarator, inner);
  });
}

export function makeParameter(argument: Argument, where: SlotScope): Parameter {
  const { name, declarator, type } = argument;
  const attributes = new AttributeSet(argument.attributes, "parameter");
  const intent = intentOf(type, attributes);
  const place = declarator.place;
  const slot = makeSlot(
    { type, role: "parameter", attributes, intent, place, names: where },
    where,
  );
  const unsized = intent === "out" && !slot.ownership && sizeIsUnknown(slot.value);
  const { value, native, ownership, cxx } = slot;
  return {
    name,
    value,
    native,
    ownership,
    cxx,
    // What a `void *` points to may be written, but the address itself only goes in.
    intent: slot.value.kind === "address" && slot.cxx?.byValue ? "in" : intent,
    supply: supplyOf(declarator, attributes, where),
    callerAllocates: unsized || undefined,
  };
}

/** The slot of a result or a variable. */
export function makeOutput(
  type: CxxType,
  role: Role,
  attributes: AttributeSet,
  declarator: Declarator,
  where: SlotScope,
): Slot {
  const { place } = declarator;
  return makeSlot({ type, role, attributes, intent: "out", place, names: where }, where);
}

export function isVoid({ core, native }: CxxType): boolean {
  return core.kind === "void" && native.base === "void" && native.indirection.length === 0;
}

function makeSlot(use: Use, where: SlotScope): Slot {
  const { type, attributes } = use;
  const { core, native, typedef } = type;
  const direct = native.indirection.length === 0 && !native.bounds;
  const callback = core.kind === "function" && direct;
  if (callback && where.inCallback) throw new Unbindable("its callback has a callback of its own");
  const meaning: Meaning = callback
    ? {
        value: callbackOf(core.declarator, core.scope, typedef, where),
        provided: false,
        byValue: true,
      }
    : meaningOf(use);
  const { value, provided, byValue } = meaning;
  checkFit(use, value);
  const release = releaseOf(use, meaning, where.description, where.settings);
  const handedOver = provided || (release && value.kind === "address" && use.intent === "out");
  const deref = derefOf(use, meaning, where.settings);
  const cxx: CxxSlot = {
    attributes: attributes.toRecord(),
    byValue,
    deref,
    typedef,
    elementType: core.kind === "vector" ? spellArguments([core.element]).join() : undefined,
  };
  if (!handedOver) return { value, native, cxx };
  const ownership = release ? { release } : where.onObject ? { keepsSelfAlive: true } : {};
  return { value, native, ownership, cxx };
}

/** Refuses attributes that mean nothing for the value. */
function checkFit({ attributes, type }: Use, value: Value): void {
  const { core, native } = type;
  const characters = core.kind === "scalar" && core.scalar === "char" && value.kind !== "scalar";
  const needs = (name: string, fits: boolean, what: string): void => {
    if (!fits && attributes.has(name)) attributes.refuse(name, `'+${name}' needs ${what}`);
  };
  needs("charlen", characters || core.kind === "string", "a 'char *'");
  needs("blanknull", characters && native.constant, "a 'const char *'");
  needs("assumedtype", native.indirection.length > 0, "a pointer");
  needs("external", core.kind === "function", "a function pointer");
  needs("funptr", core.kind === "function", "a function pointer");
}

function callbackOf(
  declarator: Declarator,
  scope: Scope,
  typedef: string | undefined,
  outer: SlotScope,
): CallbackValue {
  const list = declarator.call ? resolveList(declarator.call, scope, outer.settings) : [];
  const parameters = new Set(list.map(({ name }) => name));
  const where: SlotScope = { ...outer, scope, parameters, onObject: false, inCallback: true };
  const type = resolveResult(declarator, scope);
  const none = new AttributeSet([], "result");
  const signature: Signature = {
    parameters: list.map((argument) => makeParameter(argument, where)),
    ...(!isVoid(type) && { result: makeOutput(type, "result", none, declarator, where) }),
  };
  return { kind: "callback", signature, ...(typedef && { typedef }) };
}

function intentOf(type: CxxType, attributes: AttributeSet): Intent {
  const depth = depthOf(type, "parameter");
  const written = attributes.word("intent");
  if (written === "out" || written === "inout") {
    if (depth > 0) return written;
    const hint = "only a pointer or a reference can give a value back";
    attributes.refuse("intent", `an argument passed by value cannot be '${written}'`, hint);
  }
  if (written === "in" || depth === 0 || attributes.has("implied")) return "in";
  if (attributes.has("hidden")) return "out";
  const { core, native } = type;
  const strings = core.kind === "scalar" && core.scalar === "char" && depth > 1;
  return native.constant || core.kind === "void" || strings ? "in" : "inout";
}

function supplyOf(declarator: Declarator, attributes: AttributeSet, where: SlotScope): Supply {
  const implied = attributes.text("implied");
  if (implied) return { kind: "implied", expression: parseExpression(implied, where) };
  if (attributes.has("hidden")) return { kind: "hidden" };
  const text = declarator.initial ?? attributes.word("default");
  return text === undefined ? { kind: "caller" } : { kind: "default", text };
}

function sizeIsUnknown(value: Value): boolean {
  if (value.kind === "string") return value.storage !== "std" && value.length === undefined;
  if (value.kind !== "array" || value.storage === "vector") return false;
  const { shape } = value;
  return shape.kind === "any" || (shape.kind === "ranked" && shape.extents.includes(undefined));
}
