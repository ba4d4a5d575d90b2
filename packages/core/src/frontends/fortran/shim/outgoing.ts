/** Data in the library's memory: how the caller gets its address, its shape and its owner. */
import type { Slot } from "../../../model/routine.ts";
import type { Element, Ownership } from "../../../model/value.ts";
import { type Data, type DataType, rankOf } from "../api/types.ts";
import { block, either, type ShimFile, when } from "./file.ts";
import { forEachElement, typeCoder } from "./objects.ts";
import {
  arrayOf,
  BOOL,
  deferred,
  dimensions,
  elementValue,
  fixedLength,
  HANDLE,
  nativeOf,
  parameterValue,
  typeSpec,
} from "./spelling.ts";
import type { Wrapper } from "./wrapper.ts";

export interface Source {
  /** The Fortran designator. */
  readonly of: string;
  /**
   * - `held`: the component of a holder, which the caller takes over.
   * - `owned`: an object allocated through the pointer `of`, which the caller takes over.
   * - `view`: memory that stays the library's.
   * - `fleeting`: a constant or a local variable, whose address would not last.
   */
  readonly kind: "held" | "owned" | "view" | "fleeting";
  readonly holder?: string;
  readonly readOnly?: boolean;
  readonly keeps?: Pick<Ownership, "keepsAlive" | "keepsSelfAlive">;
}

export interface Destination {
  /** The output parameter. Without one, the function's result. */
  readonly name?: string;
  readonly doc?: string | undefined;
}

/** Declares and allocates an object whose component `data` can outlive the call. */
export function hold(w: Wrapper, wanted: string, type: DataType, rank: number): Source & Held {
  const holder = w.variable(wanted, `type(${holderType(w.file, type, rank)}), pointer`);
  return { kind: "held", holder, of: `${holder}%data`, allocate: `allocate(${holder})` };
}

interface Held {
  readonly holder: string;
  readonly allocate: string;
}

function holderType(file: ShimFile, type: DataType, rank: number): string {
  const spec = typeSpec(file, type, fixedLength(type));
  const component = `${spec}, allocatable :: data${deferred(rank)}`;
  const wanted = `${spec.replace(/\W+/g, "_")}${rank}d_holder`;
  return file.once(component, wanted, (name) => {
    file.addDeclaration(block(`type :: ${name}`, [component], `end type ${name}`));
  });
}

/**
 * The subroutine `(text, holder)` that copies a function's array of strings. gfortran 12 loses
 * their length in an assignment, and keeps it for an argument.
 */
export function textCopier(file: ShimFile, { type, form, storage }: Data): string {
  const rank = rankOf(form);
  const pointer = storage === "pointer";
  const wanted = `copy_${pointer ? "pointed_" : ""}text_${rank}d`;
  return file.once(wanted, wanted, (name) => {
    const [text = "", holder = ""] = ["text", "holder"].map(file.scope());
    const extents = Array.from({ length: rank }, (_, at) => `size(${text}, ${at + 1}, c_size_t)`);
    const body = [
      `character(len=${pointer ? ":), pointer" : "*)"}, intent(in) :: ${text}${deferred(rank)}`,
      `type(${holderType(file, type, rank)}), intent(inout) :: ${holder}`,
      ...(pointer ? [`if (.not. associated(${text})) return`] : []),
      `allocate(character(len=len(${text})) :: ${holder}%data${dimensions(extents)})`,
      `${holder}%data${deferred(rank)} = ${text}`,
    ];
    file.addProcedure(
      block(`recursive subroutine ${name}(${text}, ${holder})`, body, `end subroutine ${name}`),
    );
  });
}

/** The Fortran names of the outputs that describe one piece of data. */
interface Outputs {
  readonly address: string;
  readonly extents: readonly string[];
  readonly length: string | undefined;
  readonly code: string | undefined;
  readonly owner: string | undefined;
}

/** Adds the outputs for `data`, and gives the statements that fill them. */
export function give(w: Wrapper, data: Data, source: Source, to: Destination): string[] {
  const outputs = addOutputs(w, data, source, to);
  const { address, extents, length, code, owner } = outputs;
  const test =
    source.kind === "held" ? "allocated" : data.storage === "pointer" ? "associated" : "allocated";
  const certain = source.kind === "owned" || (source.kind !== "held" && data.storage === "plain");
  const cleared = [
    ...(certain ? [] : [`${address} = c_null_ptr`]),
    ...(certain ? [] : [...extents, ...(length ? [length] : [])].map((size) => `${size} = 0`)),
    ...(code ? [`if (present(${code})) ${code} = 0`] : []),
    ...(owner ? [`${owner} = c_null_ptr`] : []),
  ];
  const measured = [
    ...extents.map((size, index) => `${size} = size(${source.of}, ${index + 1}, c_size_t)`),
    ...(length ? [`${length} = len(${source.of}, c_size_t)`] : []),
  ];
  const objects = data.type.kind === "object";
  const filled = objects
    ? giveObjects(w, data, source, outputs)
    : giveData(w, data, source, outputs);
  const body = [...measured, ...filled];
  if (certain) return [...cleared, ...body];
  const condition = `${test}(${source.of})`;
  if (!source.holder) return [...cleared, ...when(condition, body)];
  return [...cleared, ...either(condition, body, [`deallocate(${source.holder})`])];
}

/** Whether C cannot use the memory as it stands, whatever it turns out to be. */
function needsCopy(data: Data, source: Source): boolean {
  // A pointer may lead to the shim's own copy of a string.
  const borrowed = data.type.kind === "string" && data.storage === "pointer" && !source.holder;
  return data.type.kind === "logical" || source.kind === "fleeting" || borrowed;
}

function addOutputs(w: Wrapper, data: Data, source: Source, to: Destination): Outputs {
  const { type } = data;
  const stem = to.name ?? "result";
  const rank = rankOf(data.form);
  const extents = Array.from({ length: rank }, (_, index) => w.extra(`${stem}_n${index + 1}`));
  const length = type.kind === "string" ? w.extra(`${stem}_len`) : undefined;
  const code = type.kind === "object" && type.polymorphic ? w.extra(`${stem}_type`) : undefined;
  const copied = type.kind !== "object" && needsCopy(data, source);
  const owned =
    type.kind === "object"
      ? rank > 0
      : copied || source.kind === "held" || (data.storage === "pointer" && rank > 0);
  const owner = owned ? w.extra(`${stem}_owner`) : undefined;
  // Only a pointer to a strided section is copied, which shows when the program runs.
  const shared = type.kind !== "object" && !copied && source.kind === "view";
  const symbol = w.file.context.release;
  const plain = elementValue(
    { ...data, storage: "allocatable" },
    length ? parameterValue(length) : undefined,
  );
  const element: Element =
    plain.kind === "object" && code ? { ...plain, dynamicType: code } : plain;
  // A change to a copy of the library's own data would be lost, so it is refused.
  const constant = source.readOnly === true || (copied && source.kind !== "held");
  const slot = (pointers: number): Slot => ({
    value:
      rank > 0
        ? arrayOf(element, { kind: "ranked", extents: extents.map(parameterValue) })
        : element,
    native: nativeOf(
      type,
      type.kind === "object" && rank === 0 ? pointers - 1 : pointers,
      constant,
    ),
    ownership: {
      ...(owner && { release: { kind: "function", symbol, token: owner } }),
      ...(!owner && type.kind === "object" && { release: { kind: "function", symbol } }),
      ...(owner && shared && { viewWithoutToken: true }),
      ...(type.kind === "object" && source.kind === "view" && { libraryObject: true }),
      ...(type.kind === "object" && source.kind === "view" && { handleOnly: true }),
      ...source.keeps,
    },
    ...(to.doc && { doc: to.doc }),
  });
  const address =
    to.name === undefined
      ? w.returns(slot(1), "type(c_ptr)")
      : w.add(
          { ...slot(2), name: to.name, intent: "out", supply: { kind: "caller" } },
          "type(c_ptr), intent(out)",
        );
  return {
    address,
    extents: extents.map((name) => w.addHidden(name, "size_t")),
    length: length && w.addHidden(length, "size_t"),
    code: code && w.addHidden(code, "int32_t"),
    owner: owner && w.addHidden(owner, "address"),
  };
}

function giveData(w: Wrapper, data: Data, source: Source, outputs: Outputs): string[] {
  const { address, extents, length, owner } = outputs;
  const { type } = data;
  const rank = extents.length;
  const addressOf = (of: string, whole = rank > 0): string =>
    `forbind_${type.kind === "string" ? "text_" : whole ? "array_" : ""}address(${of})`;
  const share = [`${address} = ${addressOf(source.of)}`];
  const copy = (): string[] => {
    const kind: DataType = type.kind === "logical" ? BOOL : type;
    const held = hold(
      w,
      "copy",
      kind.kind === "string" ? { ...kind, length: "deferred" } : kind,
      rank,
    );
    const spec = length ? `character(len=${length}) :: ` : "";
    return [
      held.allocate,
      `allocate(${spec}${held.of}${dimensions(extents)})`,
      `${held.of}${deferred(rank)} = ${source.of}`,
      `${address} = ${addressOf(held.of)}`,
      `${owner} = forbind_own(${held.holder})`,
      ...(source.holder ? [`deallocate(${source.holder})`] : []),
    ];
  };
  if (needsCopy(data, source)) return copy();
  if (source.holder) return [...share, `${owner} = forbind_own(${source.holder})`];
  if (data.storage !== "pointer" || rank === 0) return share;
  const corner = (bound: string): string =>
    addressOf(
      source.of + dimensions(extents.map((_, at) => `${bound}(${source.of}, ${at + 1}, c_size_t)`)),
      false,
    );
  const [count, bits] = [extents.join(" * "), `storage_size(${source.of}, c_size_t)`];
  const packed = w.variable("packed", "logical");
  return [
    `${packed} = ${count} > 0 .and. is_contiguous(${source.of})`,
    ...when(packed, [
      `${packed} = forbind_adjacent(${corner("lbound")}, ${corner("ubound")}, ${count}, ${bits})`,
    ]),
    ...either(packed, [`${address} = ${corner("lbound")}`], copy()),
  ];
}

function giveObjects(w: Wrapper, data: Data, source: Source, outputs: Outputs): string[] {
  const { address, extents, code, owner } = outputs;
  const coder = code && data.type.kind === "object" && typeCoder(w.file, data.type.type);
  const coded = (handle: string): string[] =>
    coder ? [`if (present(${code})) ${code} = ${coder}(${handle})`] : [];
  if (source.kind === "owned") return [`${address} = forbind_own(${source.of})`, ...coded(address)];
  // Each handle holds a share of the holder, which so lasts as long as any of them.
  const parent = source.holder && w.variable("parent", "type(c_ptr)");
  const view = (of: string): string => `forbind_view(${of}${parent ? `, ${parent}` : ""})`;
  const shared = (body: readonly string[]): string[] =>
    parent
      ? [`${parent} = forbind_own(${source.holder})`, ...body, `call forbind_release(${parent})`]
      : [...body];
  if (extents.length === 0) return shared([`${address} = ${view(source.of)}`, ...coded(address)]);
  const handles = hold(w, "handles", HANDLE, 1);
  const count = w.variable("count", "integer(c_size_t)");
  const loops = forEachElement(w, source.of, extents.length, (element) => [
    `${count} = ${count} + 1`,
    `${handles.of}(${count}) = ${view(element)}`,
  ]);
  return shared([
    handles.allocate,
    `allocate(${handles.of}(${extents.join(" * ")}))`,
    `${count} = 0`,
    ...loops,
    ...when(`${count} > 0`, coded(`${handles.of}(1)`)),
    `${address} = forbind_array_address(${handles.of})`,
    `${owner} = forbind_own(${handles.holder})`,
  ]);
}
