import { cString } from "../../emit/literals.ts";
import { computedValue, planCall } from "../../model/call.ts";
import type { Expression } from "../../model/expression.ts";
import { declare } from "../../model/native-type.ts";
import type { Parameter, Signature, Slot } from "../../model/routine.ts";
import type { CallbackValue, Value } from "../../model/value.ts";
import { declareFunction, declareSlot, pointerDepth } from "../native/call.ts";
import { Body, NO_PARAMETERS } from "./body.ts";
import { unsupported } from "./dialect.ts";
import { load, type Place } from "./load.ts";
import { castTo, type Local, localName, pointee, type Role } from "./locals.ts";
import type { Source } from "./source.ts";
import { store } from "./store.ts";
import { borrowsMemory } from "./structs.ts";

export interface CallbackLocal extends Local {
  /** The `void *` that the library hands back to the callback. */
  readonly context: string;
}

/** A function-pointer parameter. `define` receives the C functions that stand for the script's. */
export function callbackLocal(
  body: Body,
  role: Role,
  value: CallbackValue,
  wrapper: string,
  define: (text: string) => void,
): CallbackLocal {
  const { parameter, given } = role;
  const { source } = body;
  if (parameter.intent !== "in" || !role.isArgument) unsupported("it gives a function pointer");
  const name = localName(body, parameter);
  const trampoline = source.names.claim(`${wrapper}_${parameter.name}`);
  const slot = source.names.claim(`${trampoline}_slot`);
  const keeper = parameter.retained && source.names.claim(`${trampoline}_keeper`);
  const state = [
    ...(keeper ? [`static fb_keeper ${keeper};`] : []),
    `static FB_THREAD fb_slot ${slot} = {0, ${keeper ? `&${keeper}` : "NULL"}};\n`,
  ];
  define(state.join("\n"));
  define(defineTrampoline(source, withExtents(value.signature), trampoline, slot, parameter.name));
  body.line(`fb_value ${name} = 0;`);
  const context = keeper ? localName(body, parameter, "_context") : `(void *)${slot}.serial`;
  if (keeper) body.line(`void *${context} = NULL;`);
  const bind = `${keeper ? `${context} = fb_bind_for_good` : "fb_bind"}(call, &${slot}, ${name})`;
  return {
    name,
    read: (argument) =>
      body.need(`fb_read_function(call, ${argument}, ${cString(parameter.name)}, &${name})`),
    prepare: () => body.need(bind, given),
    pass: given ? `${given} ? ${trampoline} : NULL` : trampoline,
    context,
    result: () => name,
  };
}

/** Where the library passes an extent or a length as an implied parameter, says that it is one. */
export function withExtents(signature: Signature): Signature {
  const carrier = (wanted: (expression: Expression) => boolean): Expression | undefined => {
    const found = signature.parameters.find((parameter) => {
      const expression = computedValue(parameter);
      return expression && wanted(expression);
    });
    return found && { kind: "parameter", name: found.name };
  };
  const sized = (value: Value, of: string): Value => {
    if (value.kind === "string") {
      return {
        ...value,
        length: value.length ?? carrier((it) => it.kind === "length" && it.of === of),
      };
    }
    if (value.kind !== "array" || value.shape.kind !== "ranked") return value;
    const rank = value.shape.extents.length;
    const extents = value.shape.extents.map(
      (extent, axis) =>
        extent ??
        carrier((it) => it.kind === "size" && it.of === of && (it.dimension ?? rank - 1) === axis),
    );
    const element = sized(value.element, of);
    const shape = { kind: "ranked", extents } as const;
    return { ...value, shape, element: element.kind === "string" ? element : value.element };
  };
  const parameters = signature.parameters.map((one) => ({
    ...one,
    value: sized(one.value, one.name),
  }));
  return { ...signature, parameters };
}

const isReference = ({ native }: Slot): boolean => native.indirection.at(-1) === "&";

/** The library's arguments travel in a struct, to a body that runs where errors can be caught. */
function defineTrampoline(
  source: Source,
  signature: Signature,
  name: string,
  slot: string,
  label: string,
): string {
  const { parameters, result } = signature;
  const [frame, run] = [source.names.claim(`${name}_frame`), source.names.claim(`${name}_body`)];
  const body = new Body(source);
  const members = new Map(parameters.map((one) => [one.name, localName(body, one)]));
  const memberOf = (one: Parameter): string => members.get(one.name) ?? "";
  // C++ objects that come by value stay where they are.
  const byAddress = (one: Parameter): boolean =>
    isReference(one) ||
    (one.native.indirection.length === 0 && !isPlain(one.value) && !one.native.bounds);
  const declared = (one: Parameter): string => {
    const { native } = one;
    if (byAddress(one))
      return declare(isReference(one) ? pointee(native) : native, `*${memberOf(one)}`);
    if (!native.bounds?.length) return declareSlot(one, memberOf(one));
    return declare({ ...native, bounds: native.bounds.slice(1) }, `(*${memberOf(one)})`);
  };
  const places = new Map(
    parameters.map((one): [string, Place] => [
      one.name,
      {
        expression: `frame->${memberOf(one)}`,
        depth: pointerDepth(one.native) + Number(byAddress(one)),
      },
    ]),
  );
  if (
    result &&
    (!isPlain(result.value) ||
      (result.value.kind !== "address" && result.native.indirection.length > 0))
  ) {
    unsupported(`the callback '${label}' must return memory`);
  }
  body.line(`${frame} *frame = (${frame} *)call->frame;`);
  if (!result) body.line("(void)frame;");
  writeCall(body, signature, places, label);
  const context = parameters.find((one) => one.supply.kind === "context");
  const serial = context ? `(uintptr_t)${memberOf(context)}` : "0";
  const fields = [
    ...parameters.map(declared),
    result
      ? declareSlot(
          {
            ...result,
            native: {
              ...result.native,
              constant: result.native.constant && result.native.indirection.length > 0,
            },
          },
          "result",
        )
      : "char unused",
  ];
  return [
    `typedef struct {\n${fields.map((field) => `    ${field};\n`).join("")}} ${frame};\n`,
    body.define(`static int ${run}(fb_call *call)`),
    `static ${declareFunction(signature, name, (one) => members.get(one) ?? "")}`,
    "{",
    `    ${frame} frame;`,
    "    memset((void *)&frame, 0, sizeof frame);",
    ...parameters.map((one) => {
      const cast = one.native.bounds?.length ? `(${castTo(one.native)})` : "";
      const member = memberOf(one);
      return one.native.constant && one.native.indirection.length === 0 && !cast && !byAddress(one)
        ? `    memcpy((void *)&frame.${member}, &${member}, sizeof ${member});`
        : `    frame.${member} = ${cast}${byAddress(one) ? "&" : ""}${member};`;
    }),
    `    fb_call_back(&${slot}, ${serial}, ${run}, &frame);`,
    ...(result ? ["    return frame.result;"] : []),
    "}\n",
  ].join("\n");
}

function isPlain({ kind }: Value): boolean {
  return kind === "scalar" || kind === "enum" || kind === "address" || kind === "struct";
}

function writeCall(
  body: Body,
  signature: Signature,
  places: ReadonlyMap<string, Place>,
  label: string,
): void {
  const plan = planCall(signature);
  const raw = (name: string): Place => places.get(name) ?? unsupported(`'${name}' is not known`);
  const placeOf = ({ name, value, cxx, native }: Parameter): Place => {
    const { expression, depth } = raw(name);
    const isIndirect = value.kind === "address" && !(cxx?.byValue ?? pointerDepth(native) <= 1);
    return isIndirect
      ? { expression: `(*${expression})`, depth: depth - 1 }
      : { expression, depth };
  };
  body.scope = {
    ...NO_PARAMETERS,
    size(of, dimension) {
      const value = signature.parameters.find((one) => one.name === of)?.value;
      if (value?.kind !== "array") return NO_PARAMETERS.size(of, dimension);
      return body.sizeOf(value.shape, dimension);
    },
    length(of, trimmed) {
      const value = signature.parameters.find((one) => one.name === of)?.value;
      const length = value?.kind === "string" && !trimmed ? value.length : undefined;
      return length ? body.spell(length) : NO_PARAMETERS.length(of, trimmed);
    },
    parameter: (name) => (raw(name).depth ? `(*${raw(name).expression})` : raw(name).expression),
  };
  if (plan.received.length > 0) unsupported(`the callback '${label}' must provide memory`);
  const [given, taken] = [body.names.claim("arguments"), body.names.claim("results")];
  const [count, wanted] = [plan.arguments.length, plan.results.length];
  body.line(`fb_value ${given}[${count || 1}] = {0}, ${taken}[${wanted || 1}] = {0};`);
  for (const [index, { parameter }] of plan.arguments.entries()) {
    const value = load(body, parameter, placeOf(parameter), { arrays: "copy" });
    const lent = parameter.value.kind === "object" ? `fb_for_now(call, ${value})` : value;
    body.line(`${given}[${index}] = ${lent};`);
  }
  body.need(`fb_apply(call, ${given}, ${count}, ${taken}, ${wanted})`);
  const assign = (slot: Slot, place: Place, value: string, name: string): void => {
    if (slot.value.kind === "struct" && borrowsMemory(body.source.module, slot.value.type)) {
      unsupported(`the callback '${label}' must provide memory`);
    }
    store(body, slot, place, value, name);
  };
  for (const [index, { parameter, inPlace }] of plan.arguments.entries()) {
    const { value } = parameter;
    const element = value.kind === "array" ? value.element : value;
    if (!inPlace || element.kind === "object" || value.kind === "string") continue;
    const place = placeOf(parameter);
    body.when(place.expression, () =>
      assign(parameter, place, `${given}[${index}]`, parameter.name),
    );
  }
  for (const [index, { slot, parameter }] of plan.results.entries()) {
    const value = `${taken}[${index}]`;
    if (!parameter) {
      assign(slot, { expression: "frame->result", depth: 0 }, value, `the result of ${label}`);
      continue;
    }
    // What is an input too keeps its value when the script gives none.
    const keeps = parameter.intent === "inout" ? ` && !fb_is_nil(call, ${value})` : "";
    const place = placeOf(parameter);
    body.when(`${raw(parameter.name).expression}${keeps}`, () =>
      assign(parameter, place, value, parameter.name),
    );
  }
  body.line("return 1;");
}
