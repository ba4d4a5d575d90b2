/**
 * A dummy procedure takes a C function and a context. Fortran gets a module procedure, which looks
 * the two up in its thread's stack of frames: an internal procedure would need an executable stack.
 */
import type { Expression } from "../../../model/expression.ts";
import type { Parameter, Supply } from "../../../model/routine.ts";
import { digest } from "../../../text/hash.ts";
import {
  type CallbackArgument,
  type Data,
  type DataArgument,
  type Interface,
  isCharacter,
  isPlain,
  rankOf,
} from "../api/types.ts";
import { block, type ShimFile, when } from "./file.ts";
import { inferredSupply } from "./inferred.ts";
import { declareInterface, implement } from "./interfaces.ts";
import { Pool } from "./kept-callbacks.ts";
import { typeCoder } from "./objects.ts";
import {
  crossingSpec,
  declaredValue,
  deferred,
  elementValue,
  failure,
  native,
  nativeOf,
  parameterValue,
  scalarSpec,
} from "./spelling.ts";
import { Wrapper } from "./wrapper.ts";

/** Adds a callback and its context, and gives what to pass to the user's procedure. */
export function receiveCallback(w: Wrapper, argument: CallbackArgument, symbol: string): string {
  const { file } = w;
  const { name, optional, signature } = argument;
  const key = `${Number.parseInt(digest(`${symbol} ${name}`).slice(0, 13), 16)}_c_int64_t`;
  const relay = file.claim(`${symbol}_${name.toLowerCase()}`);
  const pool = argument.kept ? new Pool(file, relay, key) : undefined;
  const inner = writeRelay(file, argument, relay, pool ?? key);
  const callback = w.add(
    {
      name,
      intent: "in",
      supply: { kind: optional ? "optional" : "caller" },
      value: { kind: "callback", signature: inner.signature },
      native: native(""),
      ...(pool && { retained: true }),
      ...(argument.doc && { doc: argument.doc }),
    },
    "type(c_funptr), value",
  );
  const context = w.add(contextParameter(w.extra(`${name}_context`), name), "type(c_ptr), value");
  const frame = w.variable(`${callback}_frame`, "type(forbind_frame), target");
  const chosen = pool?.choose(w, argument, callback, context);
  const frameKey = pool && chosen ? pool.keyOf(chosen.slot) : key;
  w.before.push(`call forbind_push_frame(${frame}, ${frameKey}, ${callback}, ${context})`);
  w.after.unshift("call forbind_pop_frame()");
  if (!optional && !chosen && !signature.pure) return relay;
  const model = chosen?.names[0] ?? relay;
  const pointer = w.variable(`${callback}_f`, `procedure(${model}), pointer`);
  const point = chosen?.names.map(
    (one, at) => `if (${chosen.slot} == ${at + 1}) ${pointer} => ${one}`,
  );
  w.before.push(
    `${pointer} => null()`,
    ...when(
      optional ? `c_associated(${callback})` : undefined,
      point ?? [`${pointer} => ${relay}`],
    ),
  );
  return signature.pure ? passForPure(w, signature, model, pointer) : pointer;
}

/**
 * A relay cannot be pure, so a pointer to it is taken for one to a pure procedure. gfortran 12
 * crashes on `c_f_procpointer` for a function that returns an array, hence the two types.
 */
function passForPure(w: Wrapper, signature: Interface, model: string, pointer: string): string {
  const { file } = w;
  const pure = file.claim(`${model}_interface`);
  file.addDeclaration(declareInterface(file, signature, pure, { abstract: true }));
  const [from, to] = [model, pure].map((name, at) => {
    const type = w.local(`${pointer}_${at === 0 ? "impure" : "pure"}`);
    const component = `procedure(${name}), pointer, nopass :: target`;
    w.declarations.push(...block(`type :: ${type}`, [component], `end type ${type}`));
    return w.variable(`${type}_box`, `type(${type})`);
  });
  const passed = w.variable(`${pointer}_passed`, `procedure(${pure}), pointer`);
  w.before.push(
    `${from}%target => ${pointer}`,
    `${to} = transfer(${from}, ${to})`,
    `${passed} => ${to}%target`,
  );
  return passed;
}

function contextParameter(name: string, callback: string): Parameter {
  const supply = { kind: "context", callback } as const;
  return { name, intent: "in", supply, value: { kind: "address" }, native: native("void", 1) };
}

/** The procedure that Fortran calls, in the making. `c` is the C function's interface. */
interface Relay {
  readonly c: Wrapper;
  readonly actuals: string[];
  readonly before: string[];
  readonly after: string[];
  readonly variable: (wanted: string, spec: string, bounds?: string) => string;
}

/** `source` is the pool that it serves, or else the key of its frames. */
function writeRelay(
  file: ShimFile,
  argument: CallbackArgument,
  name: string,
  source: Pool | string,
): Wrapper {
  const { signature } = argument;
  const { result } = signature;
  const local = file.scope();
  const { nameOf, output, write } = implement(file, signature, local);
  const declarations: string[] = [];
  const c = new Wrapper(
    file,
    signature.arguments.map((one) => one.name),
  );
  const variable: Relay["variable"] = (wanted, spec, bounds = "") => {
    const claimed = local(wanted);
    declarations.push(`${spec} :: ${claimed}${bounds}`);
    return claimed;
  };
  const relay: Relay = { c, actuals: [], before: [], after: [], variable };
  for (const one of signature.arguments) {
    // An array of unknown size arrives as an address, which tells nothing of its extents.
    const sized = signature.arguments.filter(
      ({ form }) => form.kind !== "explicit" || !form.extents.includes(undefined),
    );
    send(relay, one, nameOf(one.name), inferredSupply({ ...signature, arguments: sized }, one));
  }
  const returned = result && isPlain(result);
  if (returned) {
    const slot = { value: elementValue(result), native: nativeOf(result.type, 0) };
    c.returns(slot, crossingSpec(file, result.type));
  } else if (result) {
    c.resultParameter = c.extra("result");
    const rest = { intent: "out", optional: false, attributes: [] } as const;
    send(relay, { ...result, ...rest, kind: "data", name: c.resultParameter }, output);
  }
  c.add(contextParameter(c.extra("context"), argument.name), "type(c_ptr), value");
  c.uses.push("import");
  const model = file.claim(`${name}_c`);
  file.addDeclaration(
    block("abstract interface", c.text("", model, "bind(C)", []), "end interface"),
  );
  const address = variable("address", "type(c_funptr)");
  const context = variable("context", "type(c_ptr)");
  const callback = variable("callback", `procedure(${model}), pointer`);
  const call = `${callback}(${[...relay.actuals, context].join(", ")})`;
  const slot = typeof source === "string" ? "" : local("slot");
  const body = [
    ...declarations,
    ...(typeof source === "string"
      ? [`call forbind_find_frame(${source}, ${address}, ${context})`]
      : source.find(slot, address, context)),
    ...when(`.not. c_associated(${address})`, [failure(`the callback '${argument.name}' is null`)]),
    `call c_f_procpointer(${address}, ${callback})`,
    ...relay.before,
    returned ? `${output} = ${call}` : `call ${call}`,
    ...relay.after,
  ];
  write(name, body, slot);
  return c;
}

function send(relay: Relay, argument: DataArgument, dummy: string, supply?: Supply): void {
  const { c, actuals } = relay;
  const { name, type, form } = argument;
  const pointer = argument.storage === "pointer";
  const optional = argument.optional || pointer;
  const present = optional ? `${pointer ? "associated" : "present"}(${dummy})` : undefined;
  const text = type.kind === "string" && !isCharacter(argument);
  const scalar = form.kind === "scalar";
  const object = type.kind === "object";
  const sizes: [name: string, implied: Expression, actual: string][] = [];
  const size = (suffix: string, implied: Expression, actual: string): Expression => {
    const sizeName = c.extra(`${name}_${suffix}`);
    const held = present && relay.variable(`${dummy}_${suffix}`, "integer(c_size_t)");
    if (held) relay.before.push(`${held} = 0`, ...when(present, [`${held} = ${actual}`]));
    sizes.push([sizeName, implied, held || actual]);
    return parameterValue(sizeName);
  };
  const extents =
    form.kind === "shaped"
      ? form.extents.map((_, at) =>
          size(
            `n${at + 1}`,
            { kind: "size", of: name, dimension: at },
            `size(${dummy}, ${at + 1}, c_size_t)`,
          ),
        )
      : form.kind === "explicit"
        ? form.extents
        : [];
  const length = text
    ? size("len", { kind: "length", of: name }, `len(${dummy}, c_size_t)`)
    : undefined;
  const code = object && type.polymorphic ? c.extra(`${name}_type`) : undefined;
  const element = elementValue(argument, length);
  const sized: Data = scalar ? argument : { ...argument, form: { kind: "shaped", extents } };
  // With no size to go by, a script gets the bare address.
  const bare = extents.includes(undefined) || type.kind === "untyped";
  const intent = bare ? "in" : object && argument.intent === "out" ? "inout" : argument.intent;
  const byValue =
    scalar && !text && type.kind !== "untyped" && (object || (intent === "in" && !optional));
  const constant = argument.intent === "in" && (object || !byValue);
  const attributes = byValue
    ? ["value"]
    : [argument.intent === "in" && "intent(in)", optional && "optional"];
  c.add(
    {
      name,
      intent,
      supply: supply ?? { kind: optional ? "optional" : "caller" },
      value: bare
        ? { kind: "address" }
        : declaredValue(
            sized,
            element.kind === "object" && code ? { ...element, dynamicType: code } : element,
          ),
      native: nativeOf(type, byValue ? 0 : 1, constant),
      ...(intent === "out" && form.kind === "shaped" && { callerAllocates: true }),
    },
    [crossingSpec(c.file, type), ...attributes.filter(Boolean)].join(", "),
    scalar && !text ? "" : "(*)",
  );
  const actual = convert(relay, argument, dummy, present);
  actuals.push(actual);
  for (const [sizeName, implied, value] of sizes) {
    c.addImplied(sizeName, implied);
    actuals.push(value);
  }
  if (code && object) {
    const held = relay.variable(`${dummy}_type`, "integer(c_int32_t)");
    relay.before.push(
      `${held} = 0`,
      ...when(present, [`${held} = ${typeCoder(c.file, type.type)}(${actual})`]),
    );
    c.addSize(code, { kind: "hidden" }, "int32_t");
    actuals.push(held);
  }
}

function convert(
  { before, after, variable }: Relay,
  argument: DataArgument,
  dummy: string,
  present: string | undefined,
): string {
  const { type, form, intent } = argument;
  if (type.kind === "object") {
    const handle = variable(`${dummy}_c`, "type(c_ptr)");
    const box = variable(`${dummy}_box`, "type(forbind_box), target");
    if (present) before.push(`${handle} = c_null_ptr`);
    before.push(...when(present, [`${handle} = forbind_lend(${box}, ${dummy})`]));
    return handle;
  }
  if (isCharacter(argument) && intent === "in" && !present) {
    // gfortran 12 passes a dummy's address where its value is wanted.
    const character = variable(`${dummy}_c`, scalarSpec("char"));
    before.push(`${character} = ${dummy}`);
    return character;
  }
  if (type.kind !== "logical") return dummy;
  const rank = rankOf(form);
  const held = rank > 0 || present !== undefined;
  const copy = variable(
    `${dummy}_c`,
    `logical(c_bool)${held ? ", allocatable" : ""}`,
    deferred(rank),
  );
  const extents = Array.from({ length: rank }, (_, at) => `size(${dummy}, ${at + 1}, c_size_t)`);
  before.push(
    ...when(present, [
      ...(held ? [`allocate(${copy}${rank > 0 ? `(${extents.join(", ")})` : ""})`] : []),
      `${copy}${deferred(rank)} = ${intent === "out" ? ".false." : dummy}`,
    ]),
  );
  if (intent !== "in") after.push(...when(present, [`${dummy} = ${copy}`]));
  return copy;
}
