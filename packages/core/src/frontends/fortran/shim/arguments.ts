/** Chooses how each argument and result of a procedure crosses. */
import {
  type Data,
  type DataArgument,
  integer,
  isPlain,
  type Procedure,
  rankOf,
} from "../api/types.ts";
import { when } from "./file.ts";
import { type Received, type Receiving, receive } from "./incoming.ts";
import { create, duplicate } from "./objects.ts";
import { give, hold, type Source, textCopier } from "./outgoing.ts";
import {
  crossingSpec,
  deferred,
  dimensions,
  elementValue,
  fixedLength,
  nativeOf,
  typeSpec,
} from "./spelling.ts";
import type { Wrapper } from "./wrapper.ts";

/** A pointer that the call gives back may point into these arguments. */
function keepsOf(procedure: Procedure): NonNullable<Source["keeps"]> {
  const keepsAlive = procedure.arguments
    .filter(
      (one) =>
        one.kind === "data" &&
        one.storage !== "allocatable" &&
        (one.intent !== "out" ||
          (one.type.kind === "object" && one.type.polymorphic && one.storage === "plain")) &&
        (one.type.kind === "object" ||
          (one.form.kind !== "scalar" &&
            (one.storage === "pointer" || one.attributes.includes("target")))),
    )
    .map((one) => one.name);
  return keepsAlive.length > 0 ? { keepsAlive } : {};
}

export function passArgument(
  w: Wrapper,
  procedure: Procedure,
  argument: DataArgument,
  options: Receiving,
): Received {
  const { name, type, form, intent, doc } = argument;
  const local = (variable: string): Received => ({
    variable,
    present: undefined,
    extents: [],
    anyRank: undefined,
  });
  if (argument.storage !== "plain") return local(passRebindable(w, procedure, argument));
  if (intent !== "out" || type.kind !== "object" || type.polymorphic)
    return receive(w, argument, options);
  if (form.kind === "scalar") {
    const of = w.variable(`${name}_f`, `${typeSpec(w.file, type)}, pointer`);
    w.before.push(...create(w, of, type.type));
    w.after.push(...give(w, argument, { kind: "owned", of }, { name, doc }));
    return local(of);
  }
  if (form.kind !== "explicit" || form.extents.includes(undefined))
    return receive(w, argument, options);
  const held = hold(w, `${name}_f`, type, rankOf(form));
  w.after.push(...give(w, argument, held, { name, doc }));
  const extents = form.extents.map((extent = integer(0), at) =>
    w.addImplied(w.extra(`${name}_wanted${at + 1}`), {
      kind: "intrinsic",
      name: "max",
      operands: [extent, integer(0)],
    }),
  );
  w.before.push(held.allocate, `allocate(${held.of}${dimensions(extents)})`);
  return local(held.of);
}

/**
 * An allocatable or pointer argument. What the caller gives and what the procedure leaves are
 * separate parameters, as they may be different memory.
 */
function passRebindable(w: Wrapper, procedure: Procedure, argument: DataArgument): string {
  const { name, type, intent, doc } = argument;
  const pointer = argument.storage === "pointer";
  const rank = rankOf(argument.form);
  const spec = `${typeSpec(w.file, type, fixedLength(type))}, ${argument.storage}`;
  // gfortran 12 miscompiles a component that is one allocatable string of fixed length.
  const copied = !pointer && rank === 0 && fixedLength(type) !== undefined;
  const held =
    !pointer && !copied && intent !== "in" ? hold(w, `${name}_f`, type, rank) : undefined;
  const contiguous = argument.attributes.includes("contiguous") ? ", contiguous" : "";
  const variable = held?.of ?? w.variable(`${name}_f`, spec + contiguous, deferred(rank));
  w.before.push(...(held ? [held.allocate] : pointer ? [`${variable} => null()`] : []));
  if (intent !== "out") {
    // Whatever a pointer's intent, the procedure may change its target.
    const changes = pointer && (rank > 0 || type.kind === "object");
    const input: DataArgument = {
      ...argument,
      storage: "plain",
      attributes: pointer ? [] : ["intent(in)"],
      optional: true,
      intent: changes ? "inout" : "in",
    };
    const given = receive(w, input, { target: pointer });
    const source = given.variable;
    w.before.push(
      ...when(given.present, [
        pointer ? `${variable} => ${source}` : `allocate(${variable}, source=${source})`,
      ]),
    );
  }
  if (intent !== "in") {
    const source: Source =
      held ??
      (copied
        ? { kind: "fleeting", of: variable }
        : { kind: "view", of: variable, keeps: keepsOf(procedure) });
    const to = { name: intent === "out" ? name : w.extra(`${name}_out`), doc };
    // This comes before copies of the inputs are given up, as the pointer may lead into one.
    w.after.unshift(...give(w, argument, source, to));
  }
  return variable;
}

/** Adds the outputs for a function's result. Gives the statements that store a call's value. */
export function passResult(
  w: Wrapper,
  procedure: Procedure,
  result: Data,
): (call: string) => string[] {
  const { type, form } = result;
  const rank = rankOf(form);
  const spec = typeSpec(w.file, type, fixedLength(type));
  if (isPlain(result)) {
    const slot = { value: elementValue(result), native: nativeOf(type, 0) };
    const output = w.returns(slot, crossingSpec(w.file, type));
    return (call) => [`${output} = ${call}`];
  }
  if (type.kind === "string" && rank > 0 && typeof type.length === "string") {
    const held = hold(w, "held", type, rank);
    const copier = textCopier(w.file, result);
    const viewed = result.storage === "pointer";
    w.before.push(held.allocate);
    w.after.unshift(
      ...give(
        w,
        result,
        { ...held, readOnly: viewed, ...(viewed && { keeps: keepsOf(procedure) }) },
        {},
      ),
    );
    return (call) => [`call ${copier}(${call}, ${held.holder})`];
  }
  if (result.storage === "pointer") {
    const of = w.variable("found", `${spec}, pointer`, deferred(rank));
    w.after.unshift(...give(w, result, { kind: "view", of, keeps: keepsOf(procedure) }, {}));
    return (call) => [`${of} => ${call}`];
  }
  if (type.kind === "object" && rank === 0) {
    const of = w.variable("object", `${spec}, pointer`);
    w.after.push(...give(w, result, { kind: "owned", of }, {}));
    return (call) => duplicate(w, of, type, call);
  }
  const extents = "extents" in form ? form.extents : [];
  const sized =
    !extents.includes(undefined) && (type.kind !== "string" || typeof type.length === "object");
  if (sized && type.kind !== "object") {
    w.resultParameter = w.extra("result");
    const { variable } = receive(
      w,
      {
        ...result,
        kind: "data",
        name: w.resultParameter,
        form: rank > 0 ? { kind: "shaped", extents } : form,
        storage: "plain",
        intent: "out",
        optional: false,
        attributes: [],
      },
      { sized: true },
    );
    return (call) => [`${variable} = ${call}`];
  }
  const held = hold(w, "held", type, rank);
  w.before.push(held.allocate);
  w.after.push(...give(w, result, held, {}));
  // A defined assignment does not allocate its left side.
  const defined = type.kind === "object" && type.type.assignment === "bound";
  return (call) => [defined ? `allocate(${held.of}, source=${call})` : `${held.of} = ${call}`];
}
