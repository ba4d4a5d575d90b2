/** Module variables, constants, members and fields, as attributes. */

import { cString } from "../../emit/literals.ts";
import type { Variable } from "../../model/library.ts";
import { elementOf } from "../../model/lookup.ts";
import { describe, docLiteral } from "./describe.ts";
import { type Accessors, assigner, directAccessors } from "./direct-access.ts";
import type { Home } from "./functions.ts";
import { isNumpyArray } from "./marshal/arrays.ts";
import type { Property } from "./plan/module.ts";
import { guarded, guardedLine, type SourceFile } from "./source-file.ts";
import { writeWrapper } from "./wrapper.ts";

export const END_OF_PROPERTIES = "{NULL, NULL, NULL, NULL, NULL}";

/** Writes a getter and perhaps a setter. Gives the getter's name, and a table entry. */
export function writeProperty(
  file: SourceFile,
  property: Property,
  home: Home,
): { reader: string; entry: string } {
  const { name, variable, writable } = property;
  const { get, set } = accessors(file, property, home);
  const prefix = `${home.prefix}_${name}`;
  const options = { label: name, owner: variable.static ? undefined : home.owner };
  const readOnly = variable.mutability !== "writable";
  const reader = writeWrapper(file, get.form, {
    ...options,
    name: `${prefix}_read`,
    role: "getter",
    readOnly,
    isGuarded: variable.access.kind === "functions" && !!variable.access.getMayStop,
    ...get.options,
  });
  const writer =
    writable &&
    set &&
    writeWrapper(file, set.form, {
      ...options,
      name: `${prefix}_write`,
      role: "setter",
      ...set.options,
    });
  const { value, mutability } = variable;
  const isFilled =
    file.isFortran &&
    value.kind === "array" &&
    value.element.kind === "scalar" &&
    isNumpyArray(file.context, value, false);
  const isConstant = mutability === "constant" && ["scalar", "enum", "string"].includes(value.kind);
  const flags = [
    isConstant && "FBPY_CONSTANT",
    writer && isView(variable) && "FBPY_MAY_FREE",
    writer && holdsObjects(variable) && !get.options?.kept && "FBPY_COPIES_OBJECTS",
  ];
  const fields = [
    reader,
    writer || "NULL",
    writer && isFilled ? file.elementType(value.element) : "NULL",
    writer ? cString(`attribute '${name}'`) : "NULL",
    flags.filter(Boolean).join(" | ") || 0,
  ];
  const attribute = file.names.claim(prefix);
  guarded(file.body, [variable], () => {
    file.body.line(`static fbpy_attribute ${attribute} = {${fields.join(", ")}};`);
  });
  const doc = docLiteral(
    [describe(file.context, value), variable.doc].filter(Boolean).join("\n\n"),
  );
  const functions = `${reader}, ${writer ? "fbpy_set" : "NULL"}`;
  return {
    reader,
    entry: guardedLine([variable], `{${cString(name)}, ${functions}, ${doc}, &${attribute}},`),
  };
}

function accessors(file: SourceFile, property: Property, home: Home): Accessors {
  const { access } = property.variable;
  if (access.kind === "direct") return directAccessors(file, property, access.symbol, home.owner);
  if (!property.get) throw new Error(`'${property.name}' was bound without a getter`);
  const get = { form: property.get };
  if (!property.set) return { get, set: assigner(get) };
  const { variable, set: form } = property;
  const value = form.call.arguments[0]?.parameter;
  if (value?.retained) {
    const { callee } = form.routine;
    const name = cString(callee.kind === "function" ? callee.symbol : property.name);
    const options = { kept: `${home.owner ? "self" : "NULL"}, ${name}` };
    return { get: { ...get, options }, set: { form, options } };
  }
  const isAllocatable = value?.supply.kind === "optional" && isView(variable);
  return { get: { ...get, options: { isAllocatable } }, set: { form } };
}

function holdsObjects({ value }: Variable): boolean {
  const kind = elementOf(value)?.kind;
  return kind === "object" || kind === "struct";
}

/** Whether reading a Fortran variable gives the library's own memory. */
function isView(variable: Variable): boolean {
  const { access, value } = variable;
  const isNumbers = value.kind === "array" && value.element.kind === "scalar";
  return access.kind === "functions" && (isNumbers || holdsObjects(variable));
}
