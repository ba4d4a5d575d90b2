/** The types of data, and which derived types can be bound. */
import { allBindings, allComponents, lineage } from "../../../fortran/semantics/inheritance.ts";
import type {
  DerivedType,
  IntrinsicType,
  Type,
  TypeSymbol,
  VariableSymbol,
} from "../../../fortran/semantics/symbol.ts";
import type { Expression } from "../../../model/expression.ts";
import { digest } from "../../../text/hash.ts";
import { importable, moduleName, type Survey } from "./survey.ts";
import type { Blank, BoundType, Data, DataType } from "./types.ts";
import { refuse } from "./unbindable.ts";

/** `length` is what a string's declared length comes to, where that is not a constant. */
export function dataType(survey: Survey, type: Type, length?: Expression): DataType {
  switch (type.kind) {
    case "intrinsic":
      return intrinsicType(type, length);
    case "derived":
      return derivedType(survey, type);
    case "assumed":
      return { kind: "untyped" };
    case "unlimited":
      return refuse(
        "is class(*), which has no counterpart in C",
        "write a procedure for each type",
      );
    case "unknown":
      return refuse(`has an unknown type: ${type.reason}`);
  }
}

function intrinsicType(type: IntrinsicType, computed: Expression | undefined): DataType {
  const { category, typeKind, scalar, length } = type;
  if (typeKind === undefined) {
    const hint = "add the file that defines the kind to the inputs";
    refuse(`has an unknown kind: ${type.reason ?? "it is not a constant"}`, hint);
  }
  if (category === "character") {
    if (type.bytes !== undefined && type.bytes !== 1) refuse("has wide characters");
    if (length && length.kind !== "explicit") return { kind: "string", length: length.kind };
    const value = length ? length.value : 1;
    if (value === undefined) return { kind: "string", length: computed ?? "assumed" };
    return { kind: "string", length: { kind: "integer", value: Math.max(value, 0) } };
  }
  if (scalar) return { kind: "number", scalar };
  if (category === "logical") return { kind: "logical", fortranKind: typeKind };
  return refuse(`is ${category}(${typeKind}), which no C type matches`);
}

function derivedType(survey: Survey, { name, symbol, polymorphic }: DerivedType): DataType {
  if (symbol?.kind === "type") {
    const type = bindType(survey, symbol);
    return isStruct(symbol) ? { kind: "struct", type } : { kind: "object", type, polymorphic };
  }
  const address = addressKind(symbol);
  if (address) return { kind: "address", of: address };
  const where = symbol
    ? `of module '${symbol.module}', which is not an input`
    : "which is not defined";
  return refuse(`has the type '${name}', ${where}`, "add the file that defines it to the inputs");
}

function addressKind(symbol: DerivedType["symbol"]): "data" | "function" | undefined {
  if (symbol?.kind !== "deferred" || symbol.module !== "iso_c_binding") return undefined;
  const name = symbol.name.toLowerCase();
  return name === "c_ptr" ? "data" : name === "c_funptr" ? "function" : undefined;
}

export function storageOf({ attributes }: VariableSymbol): Data["storage"] {
  if (attributes.has("codimension")) refuse("is a coarray");
  return attributes.has("pointer")
    ? "pointer"
    : attributes.has("allocatable")
      ? "allocatable"
      : "plain";
}

/** The extents of an array whose bounds are constants. */
export function constantExtents({ shape, scope }: VariableSymbol): (number | undefined)[] {
  return (shape?.dimensions ?? []).map(({ lower, upper }) => {
    const [first, last] = [lower ? scope.integer(lower) : 1, upper && scope.integer(upper)];
    return first === undefined || last === undefined ? undefined : Math.max(last - first + 1, 0);
  });
}

/** Whether C can declare the same type. Any other `bind(C)` type is still bound, as a handle. */
export function isStruct(symbol: TypeSymbol): boolean {
  const fits = (component: TypeSymbol["components"][number]): boolean => {
    if (component.kind !== "variable" || constantExtents(component).some((extent) => !extent))
      return false;
    const { type, attributes } = component;
    if (attributes.has("pointer") || attributes.has("allocatable")) return false;
    if (type.kind === "intrinsic") {
      const single = !type.length || (type.length.kind === "explicit" && type.length.value === 1);
      return type.category === "character" ? single : type.scalar !== undefined;
    }
    if (type.kind !== "derived") return false;
    if (type.symbol?.kind !== "type") return addressKind(type.symbol) !== undefined;
    return importable(type.symbol) !== undefined && isStruct(type.symbol);
  };
  return symbol.bindC && symbol.components.length > 0 && symbol.components.every(fits);
}

/** Why a type cannot be bound, if it cannot. */
export function obstacle(survey: Survey, symbol: TypeSymbol): string | undefined {
  if (symbol.scope.unit.kind !== "module") return "is local to a procedure";
  if (!importable(symbol)) return "is private";
  if (symbol.node.parameters.length > 0) return "has type parameters";
  if (survey.skipped([moduleName(symbol.scope), symbol.name])) return "is skipped";
  return undefined;
}

/** Binds a type. One that `--only` leaves out is bound when something that it names needs it. */
export function bindType(survey: Survey, symbol: TypeSymbol): BoundType {
  const known = survey.types.get(symbol);
  if (known) return known;
  const problem = obstacle(survey, symbol);
  if (problem) refuse(`has the type '${symbol.name}', which ${problem}`);
  const parent = ancestry(symbol)
    .slice(1)
    .find((ancestor) => !obstacle(survey, ancestor));
  const base = parent && bindType(survey, parent);
  const home = survey.homes.get(symbol) ?? { scope: symbol.scope, name: symbol.name };
  const cName = survey.symbol(moduleName(home.scope), home.name);
  // The code is a hash, so that it does not change when other types come and go.
  let code = Number.parseInt(digest(cName).slice(0, 7), 16) + 1;
  while (survey.typeCodes.has(code)) code++;
  survey.typeCodes.add(code);
  const type: BoundType = {
    module: moduleName(symbol.scope).toLowerCase(),
    name: symbol.name,
    cName,
    base,
    code,
    abstract: symbol.abstract,
    sequence: symbol.sequence || symbol.bindC,
    assignment: assignmentOf(symbol),
    finalizable: isFinalizable(symbol),
    blanks: blanksOf(symbol),
  };
  survey.types.set(symbol, type);
  survey.homes.set(symbol, home);
  return type;
}

/** A type and its ancestors, nearest first. */
export function ancestry(symbol: TypeSymbol): TypeSymbol[] {
  return lineage(symbol).reverse();
}

function assignmentOf(symbol: TypeSymbol): BoundType["assignment"] {
  const name = "assignment(=)";
  if (allBindings(symbol).some((one) => one.name === name && one.access === "public"))
    return "bound";
  const generic = symbol.scope.exports().get(name)?.symbol;
  const copies =
    generic?.kind === "generic" &&
    generic.specifics.some(
      (one) =>
        one.kind === "procedure" &&
        one.signature?.args.every(({ type }) => type?.kind === "derived" && type.symbol === symbol),
    );
  return copies ? "generic" : undefined;
}

function isFinalizable(symbol: TypeSymbol, seen = new Set<TypeSymbol>()): boolean {
  if (seen.has(symbol)) return false;
  seen.add(symbol);
  const inner = ({ type, attributes }: TypeSymbol["components"][number]): boolean =>
    !attributes.has("pointer") &&
    !attributes.has("allocatable") &&
    type?.kind === "derived" &&
    type.symbol?.kind === "type" &&
    isFinalizable(type.symbol, seen);
  return ancestry(symbol).some((one) => one.finals.length > 0 || one.components.some(inner));
}

function blanksOf(symbol: TypeSymbol): Blank[] {
  return allComponents(symbol).flatMap((component): Blank[] => {
    if (component.kind !== "variable" || component.access !== "public") return [];
    const { type, attributes } = component;
    if (component.initializer || attributes.has("allocatable")) return [];
    const name = component.name.toLowerCase();
    if (attributes.has("pointer")) return [{ name, definition: "=> null()" }];
    if (type.kind === "intrinsic") return [{ name, definition: ZEROS[type.category] }];
    if (type.kind !== "derived") return [];
    const address = addressKind(type.symbol);
    if (address) return [{ name, definition: `= c_null_${address === "data" ? "" : "fun"}ptr` }];
    const parts = type.symbol?.kind === "type" ? blanksOf(type.symbol) : [];
    return parts.length > 0 ? [{ name, rank: component.shape?.dimensions.length ?? 0, parts }] : [];
  });
}

const ZEROS = {
  integer: "= 0",
  real: "= 0",
  complex: "= 0",
  logical: "= .false.",
  character: '= ""',
};
