import type { Slot } from "../../model/routine.ts";
import type { ArrayValue, ObjectValue, StringValue } from "../../model/value.ts";
import type { Body } from "./body.ts";
import { converterOf, elementType } from "./converters.ts";
import { unsupported } from "./dialect.ts";

/** A C expression that holds a value, or that leads to it through `depth` pointers. */
export interface Place {
  readonly expression: string;
  readonly depth: number;
}

export interface Loading {
  /** Whether an array becomes nested lists, the host's own copy, or a view if it can. */
  readonly arrays: "list" | "copy" | "view";
  /** A C condition under which the memory is only a copy of a strided section. */
  readonly copyIf?: string | undefined;
  /** The clean-up of the memory, for an object to take over. */
  readonly owned?: string | undefined;
  /** The scripts' values that hold the memory. */
  readonly owners?: readonly string[];
  /** Hears the name of an array's `fb_array`. */
  readonly onArray?: (name: string) => void;
}

/** A script's value for something native. Writes what must come first, and gives an expression. */
export function load(body: Body, slot: Slot, place: Place, how: Loading): string {
  const { value } = slot;
  const { expression, depth } = place;
  const unlessNull = (make: (target: string) => string): string => {
    if (depth > 1) unsupported("it is a pointer to a pointer");
    return depth === 0
      ? make(expression)
      : `${expression} ? ${make(`*${expression}`)} : fb_new_nil(call)`;
  };
  switch (value.kind) {
    case "address":
      return `fb_make_address(call, (const void *)${expression})`;
    case "string":
      return value.storage === "std"
        ? unlessNull((target) => `fb_make_string(call, fb_std_string(${target}))`)
        : `fb_make_string(call, ${cut(value)}(${expression}, ${lengthOf(body, value)}))`;
    case "object":
      return loadObject(body, slot, value, place, how);
    case "array":
      return loadArray(body, slot, value, place, how);
    case "callback":
      return unsupported("it gives a function pointer");
    default: {
      const { name } = converterOf(body.source, value, slot.native);
      return unlessNull((target) => `fb_make_${name}(call, ${target})`);
    }
  }
}

/** The helper that finds the text in a buffer. */
export function cut({ storage }: StringValue): string {
  return `fb_${storage}`;
}

function lengthOf(body: Body, { length, storage }: StringValue): string {
  if (length) return body.spell(length);
  return storage === "terminated" ? "-1" : unsupported("the length of a string is not known");
}

function loadObject(
  body: Body,
  slot: Slot,
  value: ObjectValue,
  place: Place,
  how: Loading,
): string {
  const declared = body.source.class(value.type);
  if (value.smartPointer === "std::shared_ptr") {
    return `fb_make_shared(call, ${declared}, ${"*".repeat(place.depth)}${place.expression})`;
  }
  if (value.smartPointer) unsupported(`it gives a ${value.smartPointer} that the library keeps`);
  if (place.depth > 1) unsupported("it is a pointer to a pointer");
  const type = value.dynamicType
    ? `fb_dynamic_class(${declared}, ${body.scope.parameter(value.dynamicType)})`
    : declared;
  const owners = how.owners ?? [];
  const inherited =
    owners.includes("call->self") && body.source.module.library.language === "fortran";
  const constness = slot.native.constant
    ? "FB_CONSTANT"
    : inherited && "fb_constness(call, call->self)";
  const flags =
    [constness, slot.ownership?.libraryObject && "FB_REACHABLE"].filter(Boolean).join(" | ") || "0";
  const address = place.depth === 0 ? `&${place.expression}` : place.expression;
  return partOf(
    `fb_make_object(call, ${type}, ${address}, ${how.owned ?? "NULL"}, ${flags})`,
    owners,
  );
}

function partOf(value: string, owners: readonly string[]): string {
  return owners.reduce((part, owner) => `fb_part_of(call, ${part}, ${owner})`, value);
}

function loadArray(body: Body, slot: Slot, value: ArrayValue, place: Place, how: Loading): string {
  const { element } = value;
  const { pointer, type } = elementType(body.source, element, slot);
  const array = body.array("array", pointer, value);
  const source = place.expression;
  const [owner, ...others] = how.owners ?? [];
  how.onArray?.(array);
  if (value.storage === "vector") {
    const vector = place.depth === 0 ? source : `(*${source})`;
    body.when(place.depth === 0 ? undefined : source, () => {
      body.line(`${array}.rank = 1;`);
      body.line(`${array}.shape[0] = ${vector}.size();`);
      copyElements(
        body,
        array,
        type,
        element.kind === "string" ? `fb_std_string(${vector}[index])` : `${vector}[index]`,
      );
    });
  } else if (element.kind === "string") {
    body.setExtents(array, value.shape);
    body.when(slot.native.bounds?.length ? undefined : source, () => {
      if (element.storage === "std")
        copyElements(body, array, type, `fb_std_string(${source}[index])`);
      else if (arePointers(slot, element))
        copyElements(body, array, type, `fb_terminated(${source}[index], -1)`);
      else {
        body.need(`fb_reserve(call, &${array})`);
        const length = lengthOf(body, element);
        body.line(
          `fb_split_strings(&${array}, (const char *)${source}, ${length}, ${cut(element)});`,
        );
      }
    });
  } else {
    if (place.depth > (element.kind === "object" || element.kind === "address" ? 2 : 1)) {
      unsupported("it is an array of pointers");
    }
    body.setExtents(array, value.shape);
    body.line(`${array}.data = (void *)${source};`);
    if (element.kind === "object") {
      if (others.length > 0) unsupported("it gives objects that several arguments may hold");
      body.line(`call->owner = ${owner ?? "0"};`);
    } else if (how.arrays === "view" && element.kind !== "struct") {
      const constant = slot.native.constant ? "1" : owner ? `fb_constness(call, ${owner})` : "0";
      const given = `call, &${array}, ${constant}, ${owner ?? "0"}`;
      const view = partOf(`fb_make_view(${given})`, others);
      return how.copyIf ? `(${how.copyIf} ? fb_make_section(${given}) : ${view})` : view;
    }
  }
  return `fb_make_${how.arrays === "list" ? "list" : "array"}(call, &${array})`;
}

/** Whether an array of C strings is a `char **`, and not a block of characters. */
export function arePointers({ native }: Slot, element: StringValue): boolean {
  return element.storage === "terminated" && !(element.length && native.indirection.length === 0);
}

export function copyElements(body: Body, array: string, type: string, item: string): void {
  body.need(`fb_reserve(call, &${array})`);
  body.forEach(array, `((${type} *)${array}.data)[index] = ${item};`);
}
