/** Getters and setters for module variables, constants, components and common blocks. */
import { type CommonBlock, type Datum, isPlain, type Measure, rankOf } from "../api/types.ts";
import { either, type ShimFile, when } from "./file.ts";
import { type Received, receive } from "./incoming.ts";
import { declareData } from "./interfaces.ts";
import { objectOf, open, receiveSelf, useAssignment } from "./objects.ts";
import { give, hold } from "./outgoing.ts";
import {
  crossingSpec,
  deferred,
  dimensions,
  elementValue,
  failure,
  fixedLength,
  native,
  nativeOf,
  typeSpec,
} from "./spelling.ts";
import { type Interoperable, Wrapper } from "./wrapper.ts";

/** Makes a variable known to a wrapper, and gives its designator. */
export function locate(w: Wrapper, { home, name }: Datum, changes: boolean): string {
  switch (home.kind) {
    case "module":
      return w.file.import({ module: home.module, name });
    case "part":
      return `${w.file.import(home.of)}%${name.toLowerCase()}`;
    case "component":
      return `${receiveSelf(w, home.type, changes)}%${name.toLowerCase()}`;
    case "common":
      return commonMember(w.file, home.block, name);
  }
}

/** Declares a common block once for the whole file, and gives the name there of one member. */
function commonMember(file: ShimFile, block: CommonBlock, wanted: string): string {
  const { name, members, label } = block;
  const nameOf = (member: string): string =>
    file.once(`/${name}/ ${member}`, member.toLowerCase(), () => {});
  file.once(`/${name}/`, `${name}_common`, () => {
    file.addDeclaration([
      ...members.flatMap((member) => [
        declareData(file, member, nameOf(member.name), String),
        `common /${name.toLowerCase()}/ ${nameOf(member.name)}`,
      ]),
      ...(label === undefined ? [] : [`bind(C, name="${label}") :: /${name}/`]),
    ]);
  });
  return nameOf(wanted);
}

/** Calls the subroutine that the library wants run before an access. */
function announce(
  w: Wrapper,
  action: string | undefined,
  designator: string,
  value?: Received,
): void {
  if (action === undefined) return;
  const owner = designator.includes("%") ? designator.split("%")[0] : "0";
  w.declarations.push(`external :: ${action}`);
  w.before.push(
    ...when(value?.present, [`call ${action}(${owner}${value ? `, ${value.variable}` : ""})`]),
  );
}

export function writeGetter(file: ShimFile, symbol: string, datum: Datum): Interoperable {
  const { type, home, mutability } = datum;
  const w = new Wrapper(file, ["self"]);
  const of = locate(w, datum, false);
  announce(w, datum.actions?.get, of);
  if (isPlain(datum) && datum.storage === "plain") {
    const slot = { value: elementValue(datum), native: nativeOf(type, 0) };
    return w.finish(symbol, [`${w.returns(slot, crossingSpec(file, type))} = ${of}`]);
  }
  if (mutability === "constant" && type.kind === "object") {
    const copy = w.variable("object", `${typeSpec(file, type)}, pointer`);
    const given = give(w, datum, { kind: "owned", of: copy }, {});
    return w.finish(symbol, [`allocate(${copy}, source=${of})`, ...given]);
  }
  const source = {
    of,
    kind: mutability === "constant" ? "fleeting" : "view",
    readOnly: mutability !== "writable" || type.kind === "string",
    keeps: home.kind === "component" ? { keepsSelfAlive: true } : {},
  } as const;
  return w.finish(symbol, give(w, datum, source, {}));
}

export function writeSetter(file: ShimFile, symbol: string, datum: Datum): Interoperable {
  const { type, form } = datum;
  const storage = datum.actions?.keepsShape ? "plain" : datum.storage;
  const w = new Wrapper(file, ["self", "value"]);
  const target = locate(w, datum, true);
  const value = receive(w, {
    kind: "data",
    name: "value",
    type,
    form: "extents" in form ? { kind: "shaped", extents: form.extents } : form,
    storage: "plain",
    intent: "in",
    optional: storage !== "plain",
    attributes: ["intent(in)"],
  });
  announce(w, datum.actions?.set, target, value);
  if (type.kind === "object" && storage === "plain") useAssignment(w, type.type);
  const signature = w.finish(symbol, assign(w, datum, target, value));
  if (storage !== "pointer" || type.kind !== "object") return signature;
  const parameters = signature.parameters.map((one) =>
    one.name === "value" ? { ...one, retained: true } : one,
  );
  return { ...signature, parameters };
}

function assign(w: Wrapper, datum: Datum, target: string, value: Received): string[] {
  const { type, storage } = datum;
  const rank = rankOf(datum.form);
  const { variable, present = "" } = value;
  const sameShape = `all(shape(${target}, c_size_t) == [${value.extents.join(", ")}])`;
  const varying = type.kind === "string" && type.length === "deferred";
  const fresh = (attribute: string): string =>
    w.variable(
      "fresh",
      `${typeSpec(w.file, type, fixedLength(type))}, ${attribute}`,
      deferred(rank),
    );
  if (storage === "plain" || datum.actions?.keepsShape) {
    const wrong = failure(`the value does not have the shape of '${datum.name.toLowerCase()}'`);
    if (storage === "pointer") w.checks.push(...when(`.not. associated(${target})`, [wrong]));
    if (rank > 0) w.checks.push(...when(`.not. ${sameShape}`, [wrong]));
    const plainly = [`${target} = ${variable}`];
    if (type.kind !== "object") return plainly;
    // With procedures of its own for that, it is the type that decides what is freed.
    const { assignment, finalizable } = type.type;
    const spare = assignment || finalizable ? [] : [`call forbind_spare_parts(${target})`];
    // A defined assignment may well clear its left side first.
    if (rank === 0)
      return when(`.not. forbind_same(${target}, ${variable})`, [...spare, ...plainly]);
    // The new objects may be the old ones in another order.
    const copy = fresh("allocatable");
    return [`allocate(${copy}, source=${variable})`, ...spare, `${target} = ${copy}`];
  }
  const pointer = storage === "pointer";
  const exists = `${pointer ? "associated" : "allocated"}(${target})`;
  if (pointer && type.kind === "object" && rank === 0) return [`${target} => ${variable}`];
  const spare = pointer ? [] : spareAllocation(w, datum, target);
  const clear = pointer
    ? [`${target} => null()`]
    : [...spare, ...when(exists, [`deallocate(${target})`])];
  if (pointer && varying) {
    // gfortran 12 loses the length when a component is pointed at an array of strings.
    const sized = `character(len=len(${variable})) :: ${target}${dimensions(value.extents)}`;
    const filled = `${target}${deferred(rank) || "(:)"} = ${variable}`;
    return either(present, [`allocate(${sized})`, filled], clear);
  }
  // The value may be a view of the old memory, which must so outlast the copying.
  const copy = fresh(storage);
  const replace = [
    ...(type.kind === "object" || varying
      ? [`allocate(${copy}, source=${variable})`]
      : [
          `allocate(${copy}${dimensions(value.extents)})`,
          `${copy}${deferred(rank)} = ${variable}`,
        ]),
    ...spare,
    pointer ? `${target} => ${copy}` : `call move_alloc(${copy}, ${target})`,
  ];
  if (type.kind === "object" || varying) return either(present, replace, clear);
  // Memory that fits is kept, so that views of it and its bounds stay as they are.
  const fits = w.variable("fits", "logical");
  return either(
    present,
    [
      `${fits} = ${exists}`,
      ...(rank > 0 ? when(fits, [`${fits} = ${sameShape}`]) : []),
      ...either(fits, [`${target}${deferred(rank)} = ${variable}`], replace),
    ],
    clear,
  );
}

/** Moves an allocation out of the way of being freed, while a script has views of it. */
function spareAllocation(w: Wrapper, { type, form }: Datum, target: string): string[] {
  const rank = rankOf(form);
  const isViewed =
    type.kind === "object" || type.kind === "struct" || (type.kind === "number" && rank > 0);
  if (!isViewed) return [];
  const old = hold(w, "old", type, rank);
  return when("forbind_keep_allocation(c_null_ptr)", [
    old.allocate,
    `call move_alloc(${target}, ${old.of})`,
    `call forbind_spare(${old.holder})`,
  ]);
}

export function writeMeasure(file: ShimFile, { symbol, root, spell }: Measure): Interoperable {
  const w = new Wrapper(file, ["self"]);
  const output = w.returns(
    { value: { kind: "scalar", scalar: "int64_t" }, native: native("int64_t") },
    "integer(c_int64_t)",
  );
  if ("module" in root) return w.finish(symbol, [`${output} = ${spell(file.import(root))}`]);
  const handle = w.add(
    {
      name: "self",
      intent: "in",
      supply: { kind: "caller" },
      value: { kind: "address" },
      native: native("void", 1, true),
    },
    "type(c_ptr), value",
  );
  const object = open(w, handle, objectOf(root.object, root.object.abstract));
  return w.finish(symbol, [`${output} = ${spell(object)}`]);
}
