/** Derived types as handles. A handle points to a box, which points to the object. */
import type { Slot } from "../../../model/routine.ts";
import type { Blank, BoundType, DataType } from "../api/types.ts";
import { block, indented, type ShimFile, when } from "./file.ts";
import { dimensions, failure, native, typeSpec } from "./spelling.ts";
import { type Interoperable, Wrapper } from "./wrapper.ts";

export type ObjectType = Extract<DataType, { kind: "object" }>;

export function objectOf(type: BoundType, polymorphic: boolean): ObjectType {
  return { kind: "object", type, polymorphic };
}

/** The subroutine `(handle, pointer)` that finds a handle's object, and checks its type. */
function opener(file: ShimFile, type: ObjectType, exact: boolean): string {
  const wanted = `open_${exact ? "exact_" : type.polymorphic ? "class_" : ""}${type.type.name}`;
  return file.once(`${wanted} ${type.type.cName}`, wanted.toLowerCase(), (name) => {
    const spec = typeSpec(file, type);
    const local = file.scope();
    const [handle, object, box, found] = ["handle", "object", "box", "found"].map(local);
    // The test for the exact type comes first, as it needs no call to the run-time library.
    const guards = exact ? ["type"] : type.type.abstract ? ["class"] : ["type", "class"];
    const select = [
      `select type (${found} => ${box}%object)`,
      ...guards.flatMap((guard) => [
        `${guard} is (${file.import(type.type)})`,
        `    ${object} => ${found}`,
      ]),
      "end select",
    ];
    const wrong = `expected an object of ${exact ? "exactly the " : ""}type '${type.type.name}'`;
    const body = [
      `type(c_ptr), intent(in) :: ${handle}`,
      `${spec}, pointer, intent(out) :: ${object}`,
      `type(forbind_box), pointer :: ${box}`,
      `${object} => null()`,
      ...when(`c_associated(${handle})`, [
        `call c_f_pointer(${handle}, ${box})`,
        ...(type.type.sequence ? [`${object} => ${box}%object`] : select),
      ]),
      ...when(`.not. associated(${object})`, [failure(wrong)]),
    ];
    file.addProcedure(
      block(`recursive subroutine ${name}(${handle}, ${object})`, body, `end subroutine ${name}`),
    );
  });
}

/** Points a new local variable at the object of `handle`. */
export function open(w: Wrapper, handle: string, type: ObjectType, optional = false): string {
  const object = w.variable(`${handle}_f`, `${typeSpec(w.file, type)}, pointer`);
  const call = `call ${opener(w.file, type, false)}(${handle}, ${object})`;
  if (optional) w.checks.push(`${object} => null()`);
  w.checks.push(...when(optional ? `c_associated(${handle})` : undefined, [call]));
  return object;
}

export interface Gathering {
  /** An array of handles of rank one. */
  readonly handles: string;
  readonly count: string;
  readonly extents: readonly string[];
  readonly present: string | undefined;
  readonly changes: boolean;
}

/** Points `array` at the objects of some handles, laid side by side for the time of the call. */
export function gather(w: Wrapper, array: string, type: ObjectType, from: Gathering): void {
  const { handles, count, extents, present, changes } = from;
  const element = objectOf(type.type, false);
  const item = w.variable(`${handles}_item`, `${typeSpec(w.file, element)}, pointer`);
  const items = w.variable(`${handles}_items`, "type(c_ptr), allocatable", "(:)");
  const memory = w.variable(`${handles}_memory`, "type(c_ptr)");
  const index = w.variable("i", "integer(c_size_t)");
  const rest = `${count}, storage_size(${array}, c_size_t) / 8, .${changes}._c_bool`;
  // The elements of an array have one type. Passing just a part of each would lose its methods.
  const find = `call ${opener(w.file, element, type.polymorphic)}(${handles}(${index}), ${item})`;
  const loop = (...body: string[]): string[] => block(`do ${index} = 1, ${count}`, body, "end do");
  w.checks.push(...when(present, loop(find)));
  w.before.push(`${memory} = c_null_ptr`);
  w.before.push(
    ...when(present, [
      `allocate(${items}(${count}))`,
      ...loop(find, `${items}(${index}) = c_loc(${item})`),
      `${memory} = forbind_gather(${items}, ${rest})`,
      `deallocate(${items})`,
      `call c_f_pointer(${memory}, ${array}, [integer(c_size_t) :: ${extents.join(", ")}])`,
    ]),
  );
  w.after.push(...when(present, [`call forbind_scatter(${memory}, ${rest})`]));
}

/** The bound types that extend a type, at any remove. */
export function heirsOf(file: ShimFile, type: BoundType): BoundType[] {
  const derives = ({ base }: BoundType): boolean => !!base && (base === type || derives(base));
  return file.context.types.filter(derives);
}

/** The function that gives the code of the nearest bound type of a handle's object. */
export function typeCoder(file: ShimFile, type: BoundType): string {
  return file.once(`code ${type.cName}`, `code_of_${type.name.toLowerCase()}`, (name) => {
    const cases = heirsOf(file, type).map((other) => [file.import(other), other.code] as const);
    const local = file.scope();
    const [handle, code, box, found] = ["handle", "code", "box", "found"].map(local);
    const body = [
      `type(c_ptr), intent(in) :: ${handle}`,
      `integer(c_int32_t) :: ${code}`,
      `type(forbind_box), pointer :: ${box}`,
      `${code} = ${type.code}`,
      `call c_f_pointer(${handle}, ${box})`,
      `select type (${found} => ${box}%object)`,
      ...cases.flatMap(([other, value]) => [
        `class is (${other})`,
        ...indented([`${code} = ${value}`]),
      ]),
      "end select",
    ];
    file.addProcedure(
      block(`recursive function ${name}(${handle}) result(${code})`, body, `end function ${name}`),
    );
  });
}

/** Allocates `object`, and defines the parts that have no default value. */
export function create(w: Wrapper, object: string, type: BoundType): string[] {
  return [`allocate(${object})`, ...define(w, object, type.blanks)];
}

function define(w: Wrapper, object: string, blanks: readonly Blank[]): string[] {
  return blanks.flatMap((blank) => {
    const part = `${object}%${blank.name}`;
    if ("definition" in blank) return `${part} ${blank.definition}`;
    return forEachElement(w, part, blank.rank, (element) => define(w, element, blank.parts));
  });
}

/** Loops over an array in the order of its elements. */
export function forEachElement(
  w: Wrapper,
  array: string,
  rank: number,
  body: (element: string) => string[],
): string[] {
  const indices = Array.from({ length: rank }, (_, at) =>
    w.variable(`i${at + 1}`, "integer(c_size_t)"),
  );
  return indices.reduce(
    (inner, index, at) => {
      const bound = (name: string): string => `${name}(${array}, ${at + 1}, c_size_t)`;
      return block(`do ${index} = ${bound("lbound")}, ${bound("ubound")}`, inner, "end do");
    },
    body(array + dimensions(indices)),
  );
}

/** Gives a new `object` the value of `source`, by the type's own assignment if it has one. */
export function duplicate(w: Wrapper, object: string, type: ObjectType, source: string): string[] {
  // An assignment lets the compiler move a function's result, but finalizes the blank object first.
  const { assignment, finalizable } = type.type;
  if (type.polymorphic || (finalizable && !assignment))
    return [`allocate(${object}, source=${source})`];
  if (!assignment) return [`allocate(${object})`, `${object} = ${source}`];
  useAssignment(w, type.type);
  return [...create(w, object, type.type), `${object} = ${source}`];
}

export function useAssignment(w: Wrapper, type: BoundType): void {
  const statement = `use ${type.module}, only: assignment(=)`;
  if (type.assignment === "generic" && !w.uses.includes(statement)) w.uses.push(statement);
}

function ownedSlot(file: ShimFile, type: BoundType): Slot {
  return {
    value: { kind: "object", type: type.cName },
    native: native(type.cName, 1),
    ownership: { release: { kind: "function", symbol: file.context.release } },
  };
}

export function writeConstructor(file: ShimFile, symbol: string, type: BoundType): Interoperable {
  const w = new Wrapper(file, []);
  const handle = w.returns(ownedSlot(file, type), "type(c_ptr)");
  const object = w.variable("object", `${typeSpec(file, objectOf(type, false))}, pointer`);
  return w.finish(symbol, [...create(w, object, type), `${handle} = forbind_own(${object})`]);
}

/** Adds the parameter `self`, and gives the variable that points at its object. */
export function receiveSelf(w: Wrapper, type: BoundType, changes: boolean): string {
  const handle = w.add(
    {
      name: "self",
      intent: changes ? "inout" : "in",
      supply: { kind: "caller" },
      value: { kind: "object", type: type.cName },
      native: native(type.cName, 1, !changes),
    },
    "type(c_ptr), value",
  );
  return open(w, handle, objectOf(type, type.abstract));
}

export function writeCopier(file: ShimFile, symbol: string, type: BoundType): Interoperable {
  const w = new Wrapper(file, ["self"]);
  const original = receiveSelf(w, type, false);
  const handle = w.returns(ownedSlot(file, type), "type(c_ptr)");
  const exact = objectOf(type, false);
  const object = w.variable("object", `${typeSpec(file, exact)}, pointer`);
  return w.finish(symbol, [
    ...duplicate(w, object, exact, original),
    `${handle} = forbind_own(${object})`,
  ]);
}

export function writeInitializer(file: ShimFile, symbol: string, type: BoundType): Interoperable {
  const w = new Wrapper(file, ["self"]);
  const self = w.add(
    {
      name: "self",
      intent: "out",
      supply: { kind: "caller" },
      value: { kind: "struct", type: type.cName },
      native: native(type.cName, 1),
    },
    `type(${file.import(type)}), intent(out)`,
  );
  // `intent(out)` brings in the default values.
  return w.finish(symbol, define(w, self, type.blanks));
}

export function writeRelease(file: ShimFile): Interoperable {
  const w = new Wrapper(file, ["handle"]);
  const handle = w.add(
    {
      name: "handle",
      intent: "in",
      supply: { kind: "caller" },
      value: { kind: "address" },
      native: native("void", 1),
    },
    "type(c_ptr), value",
  );
  return w.finish(file.context.release, [`call forbind_release(${handle})`]);
}
