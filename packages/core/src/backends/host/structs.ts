import { cString } from "../../emit/literals.ts";
import type { Field, Struct } from "../../model/library.ts";
import { expressionsOf } from "../../model/lookup.ts";
import { callExpression, pointerDepth } from "../native/call.ts";
import { fieldName } from "../native/declarations.ts";
import { Body, isKnown, NO_PARAMETERS } from "./body.ts";
import { unsupported } from "./dialect.ts";
import { load } from "./load.ts";
import { MOST_STRUCT_LEVELS } from "./nesting.ts";
import type { Module, Source } from "./source.ts";
import { store, storePointer } from "./store.ts";

/** Whether a field points to memory outside its struct. */
export function isPointer({ native }: Field): boolean {
  return native.indirection.length > 0 && !native.bounds?.length;
}

/** A struct's fields as scripts see them. A pointer that cannot be followed stays an address. */
export function fieldsOf(module: Module, struct: Struct): { name: string; field: Field }[] {
  return struct.fields.map((field) => {
    const { value, native } = field;
    const isSized = value.kind === "array" && isKnown(value.shape);
    const isFollowed =
      native.indirection.length === 1 &&
      (value.kind === "string" || (isSized && value.element.kind === "scalar"));
    const isOpaque = value.kind === "callback" || (isPointer(field) && !isFollowed);
    return {
      name: module.dialect.nameOf(field, "other"),
      field: isOpaque ? { ...field, value: { kind: "address" } } : field,
    };
  });
}

/** Whether a copy of a struct that came from a script points to memory that ends with the call. */
export function borrowsMemory(module: Module, type: string): boolean {
  checkLevels(module, type);
  const struct = module.types.struct(type);
  const borrows =
    module.borrowers.get(type) ??
    (struct ? fieldsOf(module, struct) : []).some(({ field }) => {
      const element = field.value.kind === "array" ? field.value.element : field.value;
      if (element.kind === "struct") return borrowsMemory(module, element.type);
      return isPointer(field) && field.value.kind !== "address";
    });
  module.borrowers.set(type, borrows);
  return borrows;
}

function checkLevels({ nesting }: Module, type: string): void {
  if (nesting.levels(type) <= MOST_STRUCT_LEVELS) return;
  unsupported(`structs are nested deeper than the limit of ${MOST_STRUCT_LEVELS}`);
}

/** A struct is a record that is copied. Defines its `fb_read_`, `fb_fill_` and `fb_make_`. */
export function defineStruct(source: Source, struct: Struct, name: string): string {
  const type = struct.nativeName;
  checkLevels(source.module, type);
  const make = new Body(source);
  make.line("const fb_value value = fb_new_record(call);");
  make.line(`return fb_fill_${name}(call, value, &in) ? fb_finished(call, value) : 0;`);
  return [
    reader(source, struct).define(
      `FB_API int fb_read_${name}(fb_call *call, fb_value value, const char *name, ${type} *out)`,
    ),
    filler(source, struct).define(
      `FB_API int fb_fill_${name}(fb_call *call, fb_value value, const ${type} *in)`,
    ),
    make.define(`FB_API fb_value fb_make_${name}(fb_call *call, ${type} in)`),
  ].join("\n");
}

function bodyFor(source: Source, object: string): { body: Body; member(name: string): string } {
  const body = new Body(source);
  const isShim = source.module.library.language === "fortran";
  const member = (name: string): string => `${object}->${isShim ? fieldName(name) : name}`;
  body.scope = { ...NO_PARAMETERS, object, parameter: member };
  return { body, member };
}

function reader(source: Source, struct: Struct): Body {
  const { body, member } = bodyFor(source, "out");
  const fields = fieldsOf(source.module, struct);
  const names = [...fields.map(({ name }) => cString(name)), "NULL"];
  body.line(`static const char *const ${body.names.claim("fields")}[] = {${names.join(", ")}};`);
  body.need(`fb_read_record(call, value, name, ${cString(`a ${struct.name}`)}, fields)`);
  body.line("memset((void *)out, 0, sizeof *out);");
  if (struct.initializer) {
    source.declarations.routine(struct.initializer);
    body.line(`${callExpression(struct.initializer, ["out"])};`);
  }
  // The extent of a pointer may be another field, so that one is read first.
  const depends = ({ field }: { field: Field }): boolean =>
    isPointer(field) && expressionsOf(field.value).length > 0;
  for (const { name, field } of [
    ...fields.filter((one) => !depends(one)),
    ...fields.filter(depends),
  ]) {
    const item = body.names.claim(`field_${name}`);
    body.line(`const fb_value ${item} = fb_field(call, value, ${cString(name)});`);
    const place = { expression: member(field.name), depth: pointerDepth(field.native) };
    if (isPointer(field) && field.value.kind !== "address") {
      storePointer(body, field, place.expression, item, name);
    } else body.when(`!fb_is_nil(call, ${item})`, () => store(body, field, place, item, name));
  }
  body.line("return 1;");
  return body;
}

function filler(source: Source, struct: Struct): Body {
  const { body, member } = bodyFor(source, "in");
  if (struct.fields.length === 0) body.line("(void)value, (void)in;");
  for (const { name, field } of fieldsOf(source.module, struct)) {
    const place = { expression: member(field.name), depth: pointerDepth(field.native) };
    const item = load(body, field, place, { arrays: "list" });
    body.need(`fb_set_field(call, value, ${cString(name)}, ${item})`);
  }
  body.line("return 1;");
  return body;
}
