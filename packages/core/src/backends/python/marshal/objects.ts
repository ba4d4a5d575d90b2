import type { ArrayValue, ObjectValue, StructValue } from "../../../model/value.ts";
import { pointerDepth } from "../../native/call.ts";
import { boundType } from "../plan/module.ts";
import { must } from "../source-file.ts";
import { marshalArray } from "./arrays.ts";
import { dynamicType } from "./dynamic-type.ts";
import {
  isProvided,
  type Local,
  type Marshal,
  ownershipArguments,
  passPointee,
  passValue,
  providedPointer,
  releaseNow,
  unlessOmitted,
} from "./local.ts";

export function marshalObject(local: Local, value: ObjectValue): Marshal {
  if (!isProvided(local)) return marshalInstance(local, value);
  const { file, slot, variable, wrapper } = local;
  const type = dynamicType(file, value, (name) => wrapper.variableOf(name));
  const make = wrapper.role === "constructor" ? `fbpy_adopt(self, ${type}` : `fbpy_wrap(${type}`;
  const owned = (): string =>
    `${file.release({ kind: "delete" }, value.type)}, (void *)${variable}, NULL`;
  if (value.smartPointer === "std::shared_ptr") {
    return {
      declarations: [`std::shared_ptr<const ${value.type}> ${variable};`],
      pass: variable,
      capture: (call) => `${variable} = ${pointerDepth(slot.native) > 0 ? "*" : ""}${call};`,
      result: (target) => [`${target} = fbpy_from_shared(${type}, ${variable});`],
    };
  }
  if (slot.native.indirection.length === 0) {
    return {
      declarations: [`const ${value.type} *${variable} = NULL;`],
      pass: variable,
      capture: (call) =>
        `${variable} = ${value.smartPointer ? `${call}.release()` : `new ${value.type}(${call})`};`,
      result: (target) => [`${target} = ${make}, ${variable}, ${owned()});`],
    };
  }
  const instance = value.smartPointer ? `${variable} ? ${variable}->get() : NULL` : variable;
  return {
    ...providedPointer(local),
    result: (target) => [
      `${target} = ${asAssigned(local, `${make}, ${instance}, ${ownershipArguments(local)})`)};`,
    ],
  };
}

/** A pointer gives back the object that Python assigned to it, in place of a view of that. */
function asAssigned({ wrapper }: Local, view: string): string {
  return wrapper.kept ? `fbpy_target(${wrapper.kept}, ${view})` : view;
}

/** An instance of a class, or of a struct that is a class in Python, that the caller gives. */
function marshalInstance(local: Local, value: ObjectValue | StructValue): Marshal {
  const { file, variable, source, where } = local;
  const isShared = value.kind === "object" && value.smartPointer;
  const pointer = isShared ? `${variable}_instance` : variable;
  const type = file.typeOf(value.type);
  const found =
    source === "self" ? `fbpy_self(self, ${type})` : `fbpy_unwrap(${source}, ${type}, ${where})`;
  const marshal = {
    declarations: [`${value.type} *${pointer} = NULL;`],
    convert: [must(`(${pointer} = (${value.type} *)${found})`)],
    pass: passPointee(local, variable),
    result: (target: string) => [`${target} = ${unlessOmitted(local, `Py_NewRef(${source})`)};`],
  };
  if (!isShared) return marshal;
  const holder = file.context.hasDestructors ? `fbpy_lend(frame, ${source}, NULL)` : source;
  return {
    ...marshal,
    declarations: [...marshal.declarations, `std::shared_ptr<${value.type}> ${variable};`],
    convert: [...marshal.convert, `${variable} = fbpy_share(${holder}, ${pointer});`],
    pass: passValue(local),
  };
}

export function marshalStruct(local: Local, value: StructValue): Marshal {
  const { file, slot, variable } = local;
  const { style } = boundType(file.context, value.type);
  const type = file.typeOf(value.type);
  const shape = { kind: "ranked", extents: [] } as const;
  const asArray: ArrayValue = {
    kind: "array",
    element: value,
    storage: "pointer",
    shape,
    order: "c",
  };
  if (local.origin === "given") {
    return style === "struct-class" ? marshalInstance(local, value) : marshalArray(local, asArray);
  }
  if (isProvided(local) && slot.native.indirection.length > 0) {
    if (style !== "struct-class") return marshalArray(local, asArray);
    // A change to a constant could crash, so it is copied.
    const isCopied = local.wrapper.readOnly || slot.native.constant;
    const view = (): string => `fbpy_wrap(${type}, ${variable}, ${ownershipArguments(local)})`;
    return {
      ...providedPointer(local),
      result: (target) =>
        isCopied
          ? [`${target} = fbpy_load(${variable}, ${type});`, ...releaseNow(local)]
          : [`${target} = ${asAssigned(local, view())};`],
    };
  }
  return {
    declarations: [
      `${value.type} ${variable};`,
      `memset((void *)&${variable}, 0, sizeof ${variable});`,
    ],
    pass: passValue(local),
    capture: (call) => `${variable} = ${call};`,
    result: (target) => [`${target} = fbpy_load(&${variable}, ${type});`],
  };
}
