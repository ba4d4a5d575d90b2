import { identifier } from "../../../emit/names.ts";
import { subexpressions } from "../../../model/expression.ts";
import type { DataArgument, Procedure } from "../api/types.ts";
import { passArgument, passResult } from "./arguments.ts";
import { receiveCallback } from "./callbacks.ts";
import { block, either, indented, type ShimFile, when } from "./file.ts";
import type { Received } from "./incoming.ts";
import { inferredSupply } from "./inferred.ts";
import { declareExternal, declareInterface, needsInterface } from "./interfaces.ts";
import { heirsOf } from "./objects.ts";
import { deferred, dimensions, failure, typeSpec } from "./spelling.ts";
import { type Interoperable, Wrapper } from "./wrapper.ts";

/** The highest rank that an assumed-rank argument may have. */
const HIGHEST_RANK = 7;

/** What to pass for each argument, by name. One that is missing is left out of the call. */
export type Actuals = ReadonlyMap<string, string>;

export function startWrapper(file: ShimFile, procedure: Procedure): Wrapper {
  return new Wrapper(
    file,
    procedure.arguments.map((argument) => argument.name),
  );
}

/** Writes the C function for a procedure. */
export function writeProcedure(file: ShimFile, procedure: Procedure): Interoperable {
  const { route, result } = procedure;
  const w = startWrapper(file, procedure);
  const exactRank = route.kind === "operator" || ("generic" in route && route.generic);
  const actuals = new Map<string, string>();
  const received = new Map<DataArgument, Received>();
  for (const argument of procedure.arguments) {
    if (argument.kind === "callback") {
      actuals.set(argument.name, receiveCallback(w, argument, procedure.symbol));
      continue;
    }
    const supply = inferredSupply(procedure, argument);
    const passed = passArgument(w, procedure, argument, { supply, exactRank });
    received.set(argument, passed);
    actuals.set(argument.name, passed.variable);
  }
  const spell = reach(w, procedure);
  const store = result ? passResult(w, procedure, result) : (call: string) => [call];
  let run = (given: Actuals): string[] => store(spell(given));
  if (route.kind === "binding" && measuresText(procedure))
    run = selectExact(w, procedure, route.self, run);
  for (const [argument, passed] of received) {
    const inner = run;
    const { present } = passed;
    const chosen = passed.anyRank ? selectRank(w, argument, passed, inner) : inner;
    // Compilers cannot all pass an absent argument on to one that is optional and by value.
    const omitted = present && (passed.anyRank || argument.attributes.includes("value"));
    run = omitted
      ? (given) =>
          either(
            present,
            chosen(given),
            inner(new Map([...given].filter(([name]) => name !== argument.name))),
          )
      : chosen;
  }
  return w.finish(procedure.symbol, run(actuals));
}

/** Makes a procedure known, and gives the way to spell a call: a statement, or an expression. */
export function reach(w: Wrapper, procedure: Procedure): (actuals: Actuals) => string {
  const { route, result } = procedure;
  const list = (actuals: Actuals, self?: string): string[] => {
    let keywords = false;
    return procedure.arguments.flatMap(({ name }, at) => {
      const actual = actuals.get(name);
      keywords ||= actual === undefined || at === procedure.firstOmitted;
      if (actual === undefined || name === self) return [];
      const keyword = route.kind === "external" ? w.dummy(name) : name.toLowerCase();
      return keywords ? `${keyword}=${actual}` : actual;
    });
  };
  const call = (name: string, values: readonly string[]): string =>
    `${result ? "" : "call "}${name}(${values.join(", ")})`;
  switch (route.kind) {
    case "module": {
      const name = w.file.import(route);
      return (actuals) => call(name, list(actuals));
    }
    case "binding":
      return (actuals) =>
        call(`${actuals.get(route.self)}%${route.name.toLowerCase()}`, list(actuals, route.self));
    case "operator": {
      const { spelling, module } = route;
      const generic = spelling === "=" ? "assignment(=)" : `operator(${spelling})`;
      if (module) w.uses.push(`use ${module}, only: ${generic}`);
      return (actuals) => {
        const [left, right] = list(actuals);
        return right === undefined ? `${spelling} ${left}` : `${left} ${spelling} ${right}`;
      };
    }
    case "external":
    case "direct": {
      // An external procedure cannot be renamed, unless it has a label.
      const wanted = identifier("fortran", procedure.name.toLowerCase());
      const name = procedure.label ? w.local(`${wanted}_f`) : wanted;
      w.declarations.push(
        ...(needsInterface(procedure)
          ? declareInterface(w.file, procedure, name, { nameOf: (one) => w.dummy(one) })
          : [declareExternal(w.file, procedure, name)]),
      );
      return (actuals) => call(name, list(actuals));
    }
  }
}

/** Whether it returns an array of strings whose size is the length of a string in an object. */
function measuresText({ result }: Procedure): boolean {
  if (result?.type.kind !== "string" || result.form.kind !== "explicit") return false;
  return result.form.extents
    .flatMap((extent) => (extent ? subexpressions(extent) : []))
    .some((part) => part.kind === "native" && /__len(?:_trim)?$/.test(part.name));
}

/** gfortran 12 crashes on a polymorphic call of such a function, so each type gets its own. */
function selectExact(
  w: Wrapper,
  procedure: Procedure,
  self: string,
  rest: (actuals: Actuals) => string[],
): (actuals: Actuals) => string[] {
  const object = procedure.arguments.find(({ name }) => name === self);
  if (object?.kind !== "data" || object.type.kind !== "object") return rest;
  const { type } = object.type;
  const types = [type, ...heirsOf(w.file, type)].filter(({ abstract }) => !abstract);
  const exact = w.local("exact");
  return (actuals) => [
    `select type (${exact} => ${actuals.get(self)})`,
    ...types.flatMap((one) => [
      `type is (${w.file.import(one)})`,
      ...indented(rest(new Map(actuals).set(self, exact))),
    ]),
    "class default",
    ...indented([failure(`'${procedure.name}' cannot be called on a type that is not bound`)]),
    "end select",
  ];
}

/**
 * Gives an array its real rank. The rest of the call goes into an internal procedure, so that
 * several such arguments add up and do not multiply.
 */
function selectRank(
  w: Wrapper,
  argument: DataArgument,
  { variable, anyRank, present }: Received,
  rest: (actuals: Actuals) => string[],
): (actuals: Actuals) => string[] {
  const { rank, shape } = anyRank ?? { rank: "", shape: "" };
  const spec = typeSpec(w.file, argument.type);
  const views = Array.from({ length: HIGHEST_RANK }, (_, at) =>
    w.variable(`${variable}_${at + 1}d`, `${spec}, pointer, contiguous`, deferred(at + 1)),
  );
  const limit = `the rank of '${argument.name}' is above ${HIGHEST_RANK}`;
  w.checks.push(...when(present, when(`${rank} > ${HIGHEST_RANK}`, [failure(limit)])));
  return (actuals) => {
    // Arrays whose rank was chosen earlier are passed along, as these procedures are siblings.
    const carried = [...actuals]
      .filter(([, actual]) => w.ranked.has(actual))
      .map(([, actual]) => actual);
    const name = w.local(`with_${variable}`);
    const dummy = w.local(`${variable}_any`);
    w.ranked.set(dummy, `${spec}, target :: ${dummy}(..)`);
    const all = [...carried, dummy];
    const body = [
      ...all.map((one) => w.ranked.get(one) ?? ""),
      ...rest(new Map(actuals).set(argument.name, dummy)),
    ];
    w.internal.push(
      ...indented(
        block(`recursive subroutine ${name}(${all.join(", ")})`, body, `end subroutine ${name}`),
      ),
    );
    const call = (actual: string): string => `call ${name}(${[...carried, actual].join(", ")})`;
    const cases = views.flatMap((view, at) => {
      const bounds = views.slice(0, at + 1).map((_, index) => `1:${shape}(${index + 1})`);
      const point = `${view}${dimensions(bounds)} => ${variable}(1:product(${shape}))`;
      return [
        at + 1 < HIGHEST_RANK ? `case (${at + 1})` : "case default",
        ...indented([point, call(view)]),
      ];
    });
    return [
      `select case (${rank})`,
      "case (0)",
      ...indented([call(`${variable}(1)`)]),
      ...cases,
      "end select",
    ];
  };
}
