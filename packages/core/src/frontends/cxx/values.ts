import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { Intent } from "../../model/routine.ts";
import type { Element, Shape, Value } from "../../model/value.ts";
import type { AttributeSet, Role } from "./attributes.ts";
import { type ExpressionScope, parseExpression, parseShape } from "./expressions.ts";
import type { Text } from "./tokens.ts";
import type { CxxType } from "./types.ts";

/** One use of a type: as an argument, a result or a variable. */
export interface Use {
  readonly type: CxxType;
  readonly role: Role;
  readonly attributes: AttributeSet;
  readonly intent: Intent;
  readonly place: Text;
  readonly names: ExpressionScope;
}

/** What the stars of a declaration turn out to mean. */
export interface Meaning {
  readonly value: Value;
  /** Whether the library provides the memory. */
  readonly provided: boolean;
  /** Whether the C argument is the value itself. */
  readonly byValue: boolean;
}

const ADDRESS = { kind: "address" } as const;
const ANY_LENGTH: Shape = { kind: "ranked", extents: [undefined] };

/** Pointers and references, with an argument's bounds as one more. */
export function depthOf(type: CxxType, role: Role): number {
  const decays = role === "parameter" && type.native.bounds !== undefined;
  return type.native.indirection.length + Number(decays);
}

/** Decides what crosses for anything but a callback. */
export function meaningOf(use: Use): Meaning {
  const { type, role, attributes } = use;
  const { core, native } = type;
  const depth = depthOf(type, role);
  const declaredShape = shapeOf(use);
  // An output such as `double **` is read as the result `double *`.
  const receives = role === "parameter" && use.intent === "out" && depth > 1 && !native.bounds;
  const provided = (receives || role !== "parameter") && native.indirection.length > 0;
  const levels = receives ? native.indirection.slice(0, -1) : native.indirection;
  let stars = levels.filter((level) => level !== "&").length;
  const inPlace = native.bounds !== undefined;
  const address = (byValue: boolean): Meaning => ({ value: ADDRESS, provided: false, byValue });
  const holding = (value: Value): Meaning => ({
    value,
    provided: provided && !inPlace,
    byValue: depth === 0,
  });
  const array = (element: Element, shape: Shape): Meaning =>
    holding({ kind: "array", element, storage: "pointer", shape, order: "c" });

  if (core.kind === "function") {
    if (native.base !== "" && !inPlace) return address(false);
    throw new Unbindable(
      "it has an array of function pointers, or a pointer to one with no typedef",
    );
  }
  if (core.kind === "vector") {
    if (stars > 1 || inPlace) throw new Unbindable("an array of vectors cannot be passed");
    const element = vectorElement(core.element);
    return holding({ kind: "array", element, storage: "vector", shape: ANY_LENGTH, order: "c" });
  }
  if (core.kind === "void") {
    if (stars === 0) throw new Unbindable(`'${native.base}' is an incomplete type`);
    const listed = declaredShape && !receives && (stars > 1 || inPlace);
    if (listed) return array(ADDRESS, declaredShape);
    return address(role !== "parameter" || depth === 1 || attributes.has("value"));
  }

  const raw = attributes.word("deref") === "raw" && core.kind !== "string" && provided;
  const opaque = raw && role === "variable";
  if (core.kind === "scalar" && core.scalar === "char" && (stars > 0 || inPlace) && !opaque) {
    if (stars === 0) return characterArray(use, declaredShape, holding, array);
    const charlen = attributes.text("charlen");
    const length = charlen && { length: parseExpression(charlen, use.names) };
    const string = { kind: "string", storage: "terminated", ...length } as const;
    if (stars === 1 && !inPlace) {
      if (declaredShape && !attributes.has("len")) return array(core, declaredShape);
      if (role !== "parameter" || receives || depth === 1) return holding(string);
    } else if (stars + Number(inPlace) === 2 && (declaredShape || role === "parameter")) {
      if (!receives || declaredShape) return array(string, declaredShape ?? ANY_LENGTH);
    }
  }

  if (inPlace) stars++;
  if (raw && core.kind !== "object" && !inPlace) return address(!receives);
  if (stars > 1 || (stars === 1 && role === "parameter" && !receives && depth > 1)) {
    if (declaredShape && stars === 2 && !receives) return array(ADDRESS, declaredShape);
    return address(role !== "parameter" || use.intent === "in");
  }
  return declaredShape ? array(core, declaredShape) : holding(core);
}

/** `char name[20]` is one string, and `char names[4][20]` is not. */
function characterArray(
  use: Use,
  shape: Shape | undefined,
  holding: (value: Value) => Meaning,
  array: (element: Element, shape: Shape) => Meaning,
): Meaning {
  if (shape?.kind === "ranked" && shape.extents.length === 1) {
    const charlen = use.attributes.text("charlen");
    const length = charlen ? parseExpression(charlen, use.names) : shape.extents[0];
    return holding({ kind: "string", storage: "terminated", ...(length && { length }) });
  }
  return array({ kind: "scalar", scalar: "char" }, shape ?? ANY_LENGTH);
}

function vectorElement({ core, native }: CxxType): Element {
  if (native.indirection.length > 0) return ADDRESS;
  if (core.kind === "vector" || core.kind === "void" || core.kind === "function") {
    throw new Unbindable(`a vector of '${native.base || "functions"}' cannot be passed`);
  }
  return core;
}

function shapeOf({ attributes, type, names, place, role }: Use): Shape | undefined {
  const dimension = attributes.text("dimension");
  const rank = Number(attributes.word("rank") ?? 0);
  const { bounds } = type.native;
  if ((dimension || rank > 0) && !bounds && depthOf(type, role) === 0) {
    const name = dimension ? "dimension" : "rank";
    if (type.core.kind !== "vector") attributes.refuse(name, `'+${name}' needs a pointer`);
  }
  if (dimension) return parseShape(dimension, names);
  if (rank > 0) return { kind: "ranked", extents: Array.from({ length: rank }, () => undefined) };
  if (!bounds) return undefined;
  const extents = bounds.map((text) =>
    text === "" ? undefined : parseExpression({ text, locate: () => place.locate(0) }, names),
  );
  return { kind: "ranked", extents };
}
