import type { Routine, Slot } from "../../model/routine.ts";
import { mergeFields, type Settings } from "../../model/settings.ts";
import { functionFields } from "../../model/settings-case.ts";
import type { ClassEntry } from "./catalog.ts";
import type { Scope } from "./layout.ts";
import { field, settingsOf, withFields } from "./settings.ts";
import { type Variant, variantsOf } from "./variants.ts";

/** The functions of a namespace. */
export function functionsOf(scope: Scope): Variant[] {
  return variantsOf(scope.members.functions, (routine) => variantOf(routine, scope, undefined));
}

/** The constructors, methods and destructor of a class, or of a smart pointer to it. */
export function methodsOf(entry: ClassEntry, home: Scope): Variant[] {
  if (entry.smartPointer) return smartMethodsOf(entry);
  const { constructors, functions, destructor } = entry.declaration;
  const members = membersOf(entry);
  const routines = [...constructors, ...(destructor ? [destructor] : []), ...functions];
  return variantsOf(routines, (routine) => {
    const isConstructor = constructors.includes(routine);
    // `class_ctor` and `class_method` adopt functions, whose C side stays in their namespace.
    const isAdopted = routine.callee.kind === "function" && (isConstructor || routine.self);
    const variant = variantOf(routine, isAdopted ? home : entry.scope, entry);
    if (isConstructor) return { ...variant, role: "constructor" };
    return variant.role === "method" ? { ...variant, members } : variant;
  });
}

function variantOf(routine: Routine, scope: Scope, owner: ClassEntry | undefined): Variant {
  const { callee, parameters, cxx } = routine;
  const result = cxx?.returnsThis ? undefined : routine.result;
  const settings = settingsOf(routine);
  // Every variant has the same keys, which keeps the many later reads of them quick.
  const base: Variant = {
    declaration: routine,
    scope,
    settings,
    owner,
    parameters,
    result,
    cxx,
    role: "destructor",
    passed: undefined,
    symbol: undefined,
    isConstant: undefined,
    members: undefined,
    overloadedOn: undefined,
    invoke: () => "",
  };
  switch (callee.kind) {
    case "function":
      return {
        ...base,
        role: owner && !routine.self ? "static" : "function",
        passed: routine.self,
        symbol: callee.symbol,
        invoke: (operands) => `${callee.symbol}(${operands.join(", ")})`,
      };
    case "method":
      return {
        ...base,
        role: routine.static ? "static" : "method",
        isConstant: callee.constant,
        invoke: (operands, self) => {
          const receiver = routine.static ? `${owner?.cxx}::` : `${self}->`;
          return `${receiver}${callee.name}(${operands.join(", ")})`;
        },
      };
    case "new":
      return {
        ...base,
        result: owner && newObject(owner),
        role: "constructor",
        invoke: (operands) => `new ${owner?.cxx}(${operands.join(", ")})`,
      };
    case "delete":
      return { ...base, result: undefined };
  }
}

function newObject({ cxx, declaration, smartPointer }: ClassEntry): Slot {
  const type = declaration.nativeName;
  return {
    value: smartPointer ? { kind: "object", type, smartPointer } : { kind: "object", type },
    native: { base: cxx, constant: false, indirection: ["*"] },
    ownership: { release: { kind: "delete" } },
  };
}

export function membersOf(entry: ClassEntry | undefined): Map<string, string> {
  if (!entry) return new Map();
  const members = membersOf(entry.base);
  const self = field(entry.scope.settings, "CXX_this");
  const add = (name: string): unknown => members.set(name, `${self}->${name}`);
  for (const { callee } of entry.declaration.functions) {
    if (callee.kind === "method") add(callee.name);
  }
  for (const { access } of entry.declaration.variables) {
    if (access.kind === "direct") add(access.symbol);
  }
  return members;
}

/** Settings for a function that the library does not declare, such as a getter. */
export function madeUp(settings: Settings, name: string): Settings {
  const { options, defaults, place } = settings;
  return {
    options,
    format: mergeFields(settings.format, functionFields(options, name)),
    defaults,
    place,
  };
}

/** A smart pointer has the methods of its class, and always a destructor. */
function smartMethodsOf(entry: ClassEntry): Variant[] {
  const { declaration: type, scope, smartPointer } = entry;
  const isWeak = smartPointer === "std::weak_ptr";
  const scopeFields = Object.fromEntries(
    ["C_name_scope", "F_name_scope", "cxx_class"].map((key) => [key, field(scope.settings, key)]),
  );
  const common = { declaration: type, scope, owner: entry, parameters: [] };
  const inherited = isWeak
    ? []
    : variantsOf(
        [...type.constructors.filter(isNew), ...type.functions.filter(isMethod)],
        (one) => {
          const variant = variantOf(one, scope, entry);
          const { C_name: _c, F_name_impl: _f, ...format } = variant.settings.format;
          const { splicer: _code, ...rest } = variant.settings;
          const settings = withFields({ ...rest, format }, scopeFields);
          const invoke: Variant["invoke"] = isNew(one)
            ? (operands) => `new ${entry.cxx}(new ${type.nativeName}(${operands.join(", ")}))`
            : variant.invoke;
          return { ...variant, settings, invoke, members: membersOf(entry) };
        },
      );
  const own = (name: string): Settings => madeUp(scope.settings, name);
  const destructor = type.destructor && field(settingsOf(type.destructor), "function_name");
  const variants: Variant[] = [
    ...inherited,
    { ...common, settings: own(destructor || "dtor"), role: "destructor", invoke: () => "" },
  ];
  if (isWeak) {
    const invoke = (): string => `new ${entry.cxx}()`;
    const result = newObject(entry);
    variants.push({ ...common, settings: own("ctor"), role: "constructor", result, invoke });
  }
  const count = field(scope.settings, "F_name_shared_use_count");
  if (count && smartPointer !== "std::unique_ptr") {
    const handle = field(scope.settings, "C_this");
    const pointer = `static_cast<${entry.cxx} *>(${handle}->addr)`;
    variants.push({
      ...common,
      settings: own(count),
      role: "method",
      result: {
        value: { kind: "scalar", scalar: "long" },
        native: { base: "long", constant: false, indirection: [] },
      },
      invoke: () => `${handle}->addr ? ${pointer}->use_count() : 0`,
    });
  }
  return variants;
}

const isNew = ({ callee }: Routine): boolean => callee.kind === "new";
const isMethod = (one: Routine): boolean => one.callee.kind === "method" && !one.static;
