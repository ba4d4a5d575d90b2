/** Repeats the interface of a user's procedure, for an external one or for a callback. */
import type { Argument, Data, DataArgument, Interface } from "../api/types.ts";
import { block, type ShimFile } from "./file.ts";
import { deferred, dimensions, spellExtent, typeSpec } from "./spelling.ts";

type NameOf = (argument: string) => string;

export function declareData(
  file: ShimFile,
  data: Data & Partial<Pick<DataArgument, "attributes">>,
  name: string,
  nameOf: NameOf,
): string {
  const { form } = data;
  const storage = data.storage === "plain" ? [] : [data.storage];
  const attributes = [dataSpec(file, data, nameOf), ...storage, ...(data.attributes ?? [])];
  let bounds = form.kind === "anyRank" ? "(..)" : "";
  if (form.kind === "shaped") bounds = deferred(form.extents.length);
  if (form.kind === "explicit") {
    const last = form.declared.length - 1;
    bounds = dimensions(
      form.declared.map((extent, index) =>
        extent ? spellExtent(file, extent, nameOf) : index === last ? "*" : "1",
      ),
    );
  }
  return `${attributes.join(", ")} :: ${name}${bounds}`;
}

function dataSpec(file: ShimFile, { type }: Data, nameOf: NameOf): string {
  if (type.kind !== "string") return typeSpec(file, type);
  if (typeof type.length === "string")
    return typeSpec(file, type, type.length === "assumed" ? "*" : ":");
  return typeSpec(file, type, spellExtent(file, type.length, nameOf));
}

/** The declarations of a procedure's arguments and result, each after those that it may mention. */
export function declareArguments(
  file: ShimFile,
  signature: Interface,
  result: string,
  nameOf: NameOf,
): string[] {
  const order = (argument: Argument): number => {
    if (argument.kind === "callback") return 3;
    const { form, type } = argument;
    const computed = type.kind === "string" && typeof type.length === "object";
    return form.kind === "explicit" ? 2 : computed ? 1 : 0;
  };
  const lines = signature.arguments
    .toSorted((a, b) => order(a) - order(b))
    .flatMap((argument) => {
      const name = nameOf(argument.name);
      if (argument.kind === "data") return [declareData(file, argument, name, nameOf)];
      const { signature: inner, implicit, optional } = argument;
      const declared = implicit
        ? [declareExternal(file, inner, name)]
        : declareInterface(file, inner, name);
      return optional ? [...declared, `optional :: ${name}`] : declared;
    });
  return signature.result ? [...lines, declareData(file, signature.result, result, nameOf)] : lines;
}

export function declareExternal(file: ShimFile, { result }: Interface, name: string): string {
  return `${result ? `${dataSpec(file, result, String)}, ` : ""}external :: ${name}`;
}

/** Names a procedure's arguments in a scope of their own. */
export function argumentNames(signature: Interface, local: (wanted: string) => string): NameOf {
  const names = new Map(signature.arguments.map(({ name }) => [name, local(name.toLowerCase())]));
  return (argument) => names.get(argument) ?? argument;
}

/** An interface block for the procedure `name`. */
export function declareInterface(
  file: ShimFile,
  signature: Interface,
  name: string,
  options: { readonly nameOf?: NameOf; readonly abstract?: boolean } = {},
): string[] {
  const local = file.scope();
  local(name);
  const nameOf = options.nameOf ?? argumentNames(signature, local);
  const kind = signature.result ? "function" : "subroutine";
  const prefix = `${signature.pure ? "pure " : ""}${signature.elemental ? `${signature.pure ? "" : "impure "}elemental ` : ""}`;
  const list = signature.arguments.map((argument) => nameOf(argument.name)).join(", ");
  const { label } = signature;
  const suffix = label === undefined ? "" : label ? ` bind(C, name="${label}")` : " bind(C)";
  const body = ["import", ...declareArguments(file, signature, name, nameOf)];
  return block(
    options.abstract ? "abstract interface" : "interface",
    block(`${prefix}${kind} ${name}(${list})${suffix}`, body, `end ${kind} ${name}`),
    "end interface",
  );
}

/** A module procedure with a callback's interface, in the making. */
export interface Implementation {
  readonly nameOf: NameOf;
  readonly list: readonly string[];
  readonly output: string;
  /** With `slot`, that integer comes first, and only the shim's own procedures can call it. */
  readonly write: (name: string, body: readonly string[], slot?: string) => void;
}

export function implement(
  file: ShimFile,
  signature: Interface,
  local: (wanted: string) => string,
): Implementation {
  const nameOf = argumentNames(signature, local);
  const output = local("output");
  const declarations = declareArguments(file, signature, output, nameOf);
  const list = signature.arguments.map((one) => nameOf(one.name));
  const kind = signature.result ? "function" : "subroutine";
  const write: Implementation["write"] = (name, body, slot) => {
    const heading = [
      `recursive ${kind} ${name}(${(slot ? [slot, ...list] : list).join(", ")})`,
      signature.result && `result(${output})`,
      signature.label !== undefined && !slot && 'bind(C, name="")',
    ];
    const first = slot ? [`integer(c_int), intent(in) :: ${slot}`] : [];
    const lines = [...first, ...declarations, ...body];
    file.addProcedure(block(heading.filter(Boolean).join(" "), lines, `end ${kind} ${name}`));
  };
  return { nameOf, list, output, write };
}

/** Whether the standard allows a call only through an explicit interface. */
export function needsInterface(signature: Interface): boolean {
  const { result } = signature;
  const special = ({ form, storage, type }: Data): boolean =>
    storage !== "plain" ||
    form.kind === "shaped" ||
    form.kind === "anyRank" ||
    type.kind === "untyped" ||
    (type.kind === "object" && type.polymorphic);
  if (signature.elemental || signature.label !== undefined) return true;
  if (result && (special(result) || result.form.kind !== "scalar")) return true;
  const length = result?.type.kind === "string" ? result.type.length : undefined;
  if (typeof length === "object" && length.kind !== "integer") return true;
  return signature.arguments.some(
    (argument) =>
      argument.optional ||
      (argument.kind === "data" &&
        (special(argument) || argument.attributes.some((word) => !word.startsWith("intent")))),
  );
}
