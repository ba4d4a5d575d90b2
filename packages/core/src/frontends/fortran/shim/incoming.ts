/** Data in the caller's memory: how it reaches Fortran, and how changes get back. */
import type { Expression } from "../../../model/expression.ts";
import type { Parameter, Supply } from "../../../model/routine.ts";
import {
  constantOf,
  type DataArgument,
  type DataType,
  type Extents,
  integer,
  isCharacter,
  rankOf,
} from "../api/types.ts";
import { copyIn } from "./copies.ts";
import { when } from "./file.ts";
import { gather, objectOf, open } from "./objects.ts";
import {
  crossingSpec,
  declaredValue,
  deferred,
  dimensions,
  elementValue,
  fixedLength,
  native,
  nativeOf,
  parameterValue,
  spellExtent,
  typeSpec,
} from "./spelling.ts";
import type { Wrapper } from "./wrapper.ts";

/** The room for an `intent(out)` string of assumed length, unless the caller asks for more. */
const DEFAULT_LENGTH = 1024;

/** An argument as a Fortran variable of the type that the user's procedure takes. */
export interface Received {
  /** It counts as absent, in the ways that Fortran allows, when the caller left it out. */
  readonly variable: string;
  /** The condition that it was given, if it need not be. */
  readonly present: string | undefined;
  readonly extents: readonly string[];
  /** For assumed rank, `variable` has rank one, and these hold its real shape. */
  readonly anyRank: { readonly rank: string; readonly shape: string } | undefined;
}

export interface Receiving {
  readonly supply?: Supply | undefined;
  /** Whether the rank must be the declared one, as it must to choose among generic procedures. */
  readonly exactRank?: boolean;
  /** Whether the binding provides an output of assumed shape, because its extents are known. */
  readonly sized?: boolean;
  readonly target?: boolean;
}

export function receive(w: Wrapper, argument: DataArgument, options: Receiving = {}): Received {
  const { type, form, intent, optional } = argument;
  const text = type.kind === "string" && !isCharacter(argument);
  const scalar = form.kind === "scalar";
  const converted = text || type.kind === "logical" || type.kind === "object";
  const lengthName = text ? w.extra(`${argument.name}_len`) : "";
  const parameter = describe(argument, lengthName, options);
  const layout = layOut(w, argument, converted, options, !isGiven(parameter));
  const byHandle = text || (scalar && type.kind === "object");
  const byValue = scalar && intent === "in" && !optional && type.kind !== "untyped";
  const attributes = byValue
    ? ["value"]
    : [
        ...(intent === "in" && !options.target ? ["intent(in)"] : []),
        ...(optional ? ["optional"] : []),
      ];
  const pointedAt = options.target || form.kind === "anyRank";
  if (pointedAt || argument.attributes.includes("target")) attributes.push("target");
  const flat = type.kind === "object" || type.kind === "untyped" || form.kind === "anyRank";
  const bounds = type.kind === "object" || !converted ? layout.bounds : layout.extents;
  const pointers = byValue && !text ? 0 : scalar && type.kind === "object" ? 0 : 1;
  const constant = intent === "in" && (pointers > 0 || type.kind === "object");
  const dummy = w.add(
    { native: nativeOf(type, pointers, constant), ...parameter },
    byHandle ? "type(c_ptr), value" : [crossingSpec(w.file, type), ...attributes].join(", "),
    byHandle || scalar ? "" : flat && type.kind !== "logical" ? "(*)" : dimensions(bounds),
  );
  layout.addParameters();
  const present = !optional ? undefined : byHandle ? `c_associated(${dummy})` : `present(${dummy})`;
  const received = { variable: dummy, present, extents: layout.extents, anyRank: layout.anyRank };
  if (text) return { ...received, variable: receiveText(w, argument, received, lengthName) };
  if (type.kind === "logical") {
    return { ...received, variable: receiveLogical(w, argument, received, pointedAt) };
  }
  if (type.kind !== "object") return received;
  if (scalar) return { ...received, variable: open(w, dummy, type, optional) };
  const spec = `${typeSpec(w.file, objectOf(type.type, false))}, pointer`;
  const count = layout.extents.filter((extent) => extent !== "1").join(" * ");
  const extents =
    type.polymorphic && form.kind === "explicit"
      ? trueExtents(w, form.extents, count)
      : layout.extents;
  const variable = w.variable(`${dummy}_f`, spec, deferred(extents.length));
  w.before.push(`${variable} => null()`);
  const changes = intent !== "in";
  gather(w, variable, type, { ...received, extents, handles: dummy, count, changes });
  return { ...received, variable };
}

/** gfortran takes the shape of a polymorphic array from the caller, whatever the dummy declares. */
function trueExtents(w: Wrapper, declared: Extents, count: string): string[] {
  const leading = declared.slice(0, -1).map((extent = integer(1)) => {
    const text = spellExtent(w.file, extent, (name) => w.dummy(name));
    return `max(int(${text}, c_size_t), 1_c_size_t)`;
  });
  return [...leading, [count, ...leading].join(" / ")];
}

/** Whether the procedure works on the shim's own copy of an array, and not on the caller's. */
function isCopied(type: DataType): boolean {
  return type.kind === "logical" || fixedLength(type) !== undefined;
}

type Described = Omit<Parameter, "native">;

function isGiven({ intent, callerAllocates }: Described): boolean {
  return intent !== "out" || callerAllocates === true;
}

function describe(argument: DataArgument, lengthName: string, options: Receiving): Described {
  const { name, type, form, optional, overrunError } = argument;
  const assumed =
    argument.intent === "out" && form.kind === "scalar" ? parameterValue(lengthName) : undefined;
  const length = type.kind === "string" && typeof type.length === "object" ? type.length : assumed;
  const value = declaredValue(argument, elementValue(argument, length));
  const known = "extents" in form && form.extents.every((extent) => extent !== undefined);
  const sized = known && (type.kind !== "string" || length !== undefined);
  const callerAllocates = argument.intent === "out" && form.kind !== "scalar" && !sized;
  // Only the caller can make the objects or choose the address that the callee then fills.
  const intent =
    type.kind === "untyped"
      ? "in"
      : type.kind === "object" && argument.intent === "out"
        ? "inout"
        : argument.intent;
  const inPlace = callerAllocates && intent === "out";
  const omittable = optional && (intent !== "out" || inPlace);
  const doc = [argument.doc, optional && !omittable && "Optional."].filter(Boolean).join("\n");
  return {
    name,
    intent,
    value,
    supply: options.supply ?? { kind: omittable ? "optional" : "caller" },
    ...(inPlace && { callerAllocates: true }),
    ...(overrunError && intent === "out" && !inPlace && !isCopied(type) && { overrunError }),
    ...(doc && { doc }),
  };
}

interface Layout extends Pick<Received, "extents" | "anyRank"> {
  /** The bounds of a dummy argument that is passed on as it is. */
  readonly bounds: readonly string[];
  /** Adds the parameters that give the shape, which follow the array's own. */
  readonly addParameters: () => void;
}

function layOut(
  w: Wrapper,
  argument: DataArgument,
  converted: boolean,
  options: Receiving,
  provided: boolean,
): Layout {
  const { name, form, type } = argument;
  const none = { extents: [], bounds: [], anyRank: undefined, addParameters: (): void => {} };
  if (form.kind === "scalar" || type.kind === "untyped") return none;
  if (form.kind === "anyRank") return layOutAnyRank(w, name);
  const wanted = (extent: Expression | undefined): Expression | undefined =>
    provided && extent
      ? { kind: "intrinsic", name: "max", operands: [extent, integer(0)] }
      : undefined;
  if (form.kind === "explicit") {
    const ones = options.exactRank ? form.extents.slice(1).map(() => "1") : [];
    if (!converted) return { ...none, bounds: [...ones, "*"] };
    // A copy has to be made, so its size must be known.
    const size = w.extra(`${name}_size`);
    const factors = form.extents.flatMap((extent) => wanted(extent) ?? []);
    const expression: Expression =
      factors.length > 0
        ? factors.reduce((left, right) => ({ kind: "binary", operator: "*", left, right }))
        : { kind: "size", of: name };
    const extents = [...ones, w.dummy(size)];
    return { ...none, extents, addParameters: () => w.addImplied(size, expression) };
  }
  const parts = form.extents.map((extent, dimension) => {
    const fixed = options.sized ? constantOf(extent) : undefined;
    const expression: Expression = wanted(extent) ?? { kind: "size", of: name, dimension };
    return fixed === undefined ? { name: w.extra(`${name}_n${dimension + 1}`), expression } : fixed;
  });
  const extents = parts.map((part) => (typeof part === "number" ? `${part}` : w.dummy(part.name)));
  const addParameters = (): void => {
    for (const part of parts)
      if (typeof part !== "number") w.addImplied(part.name, part.expression);
  };
  return { extents, bounds: extents, anyRank: undefined, addParameters };
}

function layOutAnyRank(w: Wrapper, name: string): Layout {
  const { add, ...anyRank } = shapeOf(w, name);
  return { extents: [`product(${anyRank.shape})`], bounds: ["*"], anyRank, addParameters: add };
}

/** The parameters that give the rank and extents of an array of any rank. */
export function shapeOf(
  w: Wrapper,
  name: string,
): { rank: string; shape: string; add: () => void } {
  const [rankName, shapeName] = [w.extra(`${name}_rank`), w.extra(`${name}_shape`)];
  const [rank, shape] = [w.dummy(rankName), w.dummy(shapeName)];
  const add = (): void => {
    w.addImplied(rankName, { kind: "rank", of: name }, "int");
    w.add(
      {
        name: shapeName,
        intent: "in",
        supply: { kind: "implied", expression: { kind: "shape", of: name } },
        value: { kind: "address" },
        native: native("size_t", 1, true),
      },
      "integer(c_size_t), intent(in)",
      `(${rank})`,
    );
  };
  return { rank, shape, add };
}

function receiveLogical(
  w: Wrapper,
  argument: DataArgument,
  received: Received,
  target: boolean,
): string {
  const fresh = argument.intent === "out" && received.extents.length === 0;
  return copyIn(w, argument, received, {
    name: `${received.variable}_f`,
    spec: typeSpec(w.file, argument.type),
    target,
    value: fresh ? ".false." : received.variable,
  });
}

function receiveText(
  w: Wrapper,
  argument: DataArgument,
  { variable: dummy, present, extents }: Received,
  lengthName: string,
): string {
  const { name, type, form, intent } = argument;
  const declared =
    type.kind === "string" && typeof type.length === "object" ? type.length : undefined;
  const chosen = !declared && intent === "out" && form.kind === "scalar";
  const clamped: Expression | undefined =
    declared && constantOf(declared) === undefined
      ? { kind: "intrinsic", name: "max", operands: [declared, integer(0)] }
      : declared;
  const length = chosen
    ? w.addSize(lengthName, { kind: "inferred", expression: integer(DEFAULT_LENGTH) })
    : w.addImplied(lengthName, clamped ?? { kind: "length", of: name });
  const rank = Math.min(extents.length, Math.max(rankOf(form), 1));
  const view = w.variable(`${dummy}_f`, `character(len=${length}), pointer`, deferred(rank));
  const shape = rank > 0 ? `, [integer(c_size_t) :: ${extents.join(", ")}]` : "";
  if (present) w.before.push(`${view} => null()`);
  w.before.push(...when(present, [`call c_f_pointer(${dummy}, ${view}${shape})`]));
  const fresh = intent === "out" && rank === 0;
  const fixed = constantOf(declared);
  // Code that declares no intent may write to an input, which may be a constant.
  const exposed = intent === "in" && !argument.attributes.includes("intent(in)");
  if (fixed === undefined && !exposed) {
    if (fresh) w.before.push(...when(present, [`${view} = ""`]));
    return view;
  }
  // The caller's buffer may have any length, and the procedure must see the one that it declares.
  return copyIn(
    w,
    argument,
    { variable: view, present, extents },
    {
      name: `${dummy}_copy`,
      spec: `character(len=${fixed ?? length})`,
      target: true,
      value: fresh ? '""' : view,
      unsized: fixed === undefined,
    },
  );
}
