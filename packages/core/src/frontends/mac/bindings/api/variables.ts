/** Variables and components, with the accessors that the shim writes for each. */
import { identifier } from "../../../../emit/names.ts";
import type { Data, Datum, DerivedType, Form, Home } from "../../../fortran/api/types.ts";
import { about } from "../../../fortran/api/unbindable.ts";
import { elementCount } from "../../package/initial.ts";
import { isDeferred, isDynamicArray, type Variable } from "../../package/package.ts";
import { type ExposedScope, keyOf } from "../exposure.ts";
import type { Binder } from "./binder.ts";

/** The C functions that a type has of its own. */
const OWN_NAMES = ["new", "copy", "type", "init"];

const SCALAR: Form = { kind: "scalar" };

export interface Owner {
  /** Forthon names the routine of a SET or GET action after the package, or after the type. */
  readonly actionPrefix: string;
  readonly home: Home;
  readonly unit: string;
  readonly symbol: (variable: Variable) => string;
}

/** A variable's type and shape. One that C has no type for is reported as skipped. */
export function describeData(binder: Binder, variable: Variable, shown: string): Data | undefined {
  const { type, dimensions, location } = variable;
  const isPointer = variable.storage === "dynamic";
  const extents = dimensions.map((dimension) =>
    isPointer
      ? undefined
      : ({ kind: "integer", value: Number(elementCount([dimension])) } as const),
  );
  const bound = binder.attempt(shown, location, () => about("it", () => binder.dataType(type)));
  const form: Form = extents.length > 0 ? { kind: "explicit", extents, declared: extents } : SCALAR;
  return bound && { type: bound, storage: isPointer ? "pointer" : "plain", form };
}

export function bindVariable(variable: Variable, data: Data, owner: Owner): Datum {
  const { name, location, actions } = variable;
  const routine = (action: string): string =>
    identifier("fortran", `${owner.actionPrefix}${action}action${name}`);
  return {
    name,
    location,
    unit: owner.unit,
    type: data.type,
    form: data.form,
    storage: data.storage,
    symbol: owner.symbol(variable),
    home: owner.home,
    mutability: variable.storage === "constant" ? "constant" : "writable",
    actions: {
      ...(actions.get && { get: routine("get") }),
      ...(actions.set && { set: routine("set") }),
      ...(isDynamicArray(variable) && !isDeferred(variable) && { keepsShape: true }),
    },
  };
}

export function bindType(binder: Binder, scope: ExposedScope, unit: string): DerivedType {
  const { name, location } = scope.group;
  const type = binder.boundType(name);
  const owner: Owner = {
    actionPrefix: name,
    home: { kind: "component", type },
    unit,
    symbol: (one) =>
      binder.symbol(
        type.module,
        `${name}__${one.name}${OWN_NAMES.includes(keyOf(one)) ? "_" : ""}`,
      ),
  };
  const components = scope.variables.flatMap((variable) => {
    const data = describeData(binder, variable, `${name}%${variable.name}`);
    return data ? bindVariable(variable, data, owner) : [];
  });
  return {
    name,
    location,
    unit,
    type,
    struct: false,
    hasOwnCopy: scope.variables.some((one) => keyOf(one) === "copy"),
    components,
    methods: [],
    constructors: [],
  };
}
