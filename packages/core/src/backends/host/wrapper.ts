import { cComment } from "../../emit/literals.ts";
import { type Call, computedValue, planCall } from "../../model/call.ts";
import type { Class } from "../../model/library.ts";
import type { Parameter, Routine, Slot } from "../../model/routine.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { Value } from "../../model/value.ts";
import { callExpression } from "../native/call.ts";
import { Body } from "./body.ts";
import { load, type Place } from "./load.ts";
import { Parameters } from "./parameters.ts";
import { declareResult, own, type Returned } from "./results.ts";
import type { Source } from "./source.ts";

/** A finished C function that takes a script's arguments. */
export interface Wrapper {
  readonly name: string;
  readonly text: string;
  /** How many arguments it takes. */
  readonly least: number;
  readonly most: number;
  /** Whether it only handles values that need no memory: see FB_PLAIN. */
  readonly isPlain: boolean;
}

export interface Setting {
  /** The wrapper's own C name. */
  readonly name: string;
  readonly owner?: Class | undefined;
  /** Whether it reads a variable, so that what it copies must not look assignable. */
  readonly isGetter?: boolean;
  /** For a getter: the `fb_locator *` of its variable. */
  readonly locator?: string | undefined;
}

/** Whether converting a value can never make the host allocate. */
export function isPlain(value: Value): boolean {
  if (value.kind !== "scalar") return value.kind === "enum";
  return !["complex", "character"].includes(scalarFacts(value.scalar).category);
}

/** Spells a routine's arguments for a message or a comment: `area(x, [y])`. */
export function usage(name: string, routine: Routine): string {
  const list = planCall(routine).arguments.map(({ parameter, optional }) => {
    const { value, native } = parameter;
    const rank =
      value.kind === "array" && value.shape.kind === "ranked" ? value.shape.extents.length : 1;
    const type =
      value.kind === "string" ? "string" : value.kind === "callback" ? "function" : native.base;
    const text = `${type} ${parameter.name}${value.kind === "array" ? "[]".repeat(rank) : ""}`;
    return optional ? `[${text}]` : text;
  });
  return `${name}(${list.join(", ")})`;
}

/** Declares `self`, the object whose member is used. */
export function readSelf(body: Body, owner: Class, changes: boolean): void {
  const type = body.source.class(owner.nativeName);
  const address = `fb_read_object(call, call->self, "self", ${type}, ${Number(changes)})`;
  body.line(`${owner.nativeName} *self = (${owner.nativeName} *)${address};`);
  body.need("self");
}

export function wrapRoutine(source: Source, routine: Routine, setting: Setting): Wrapper {
  return new RoutineWriter(source, routine, setting).write();
}

class RoutineWriter {
  readonly #body: Body;
  readonly #routine: Routine;
  readonly #setting: Setting;
  readonly #plan: Call;
  readonly #parameters: Parameters;
  /** The clean-ups that objects take over. */
  readonly #owned = new Map<Slot, string | undefined>();

  constructor(source: Source, routine: Routine, setting: Setting) {
    this.#body = new Body(source);
    this.#routine = routine;
    this.#setting = setting;
    this.#plan = planCall(routine);
    this.#parameters = new Parameters(this.#body, routine, setting.name, (slot, place) =>
      this.#load(slot, place),
    );
  }

  write(): Wrapper {
    const [body, routine, plan] = [this.#body, this.#routine, this.#plan];
    const { name, owner } = this.#setting;
    const hasObject = routine.callee.kind === "method" && !routine.static;
    if (routine.callee.kind === "function") body.mention(routine.callee.symbol);
    if (hasObject && owner) readSelf(body, owner, !routine.callee.constant);
    this.#parameters.write(hasObject);
    const returned = routine.result && declareResult(body, routine, routine.result);
    body.line("call->started = 1;");
    this.#call(returned);
    this.#finish(returned);
    body.source.declarations.routine(routine);
    const comment = cComment(usage(routine.name, routine)).join("\n");
    return {
      name,
      text: [
        ...this.#parameters.trampolines,
        body.define(`${comment}\nstatic int ${name}(fb_call *call)`),
      ].join("\n"),
      least: plan.arguments.findLastIndex((argument) => !argument.optional) + 1,
      most: plan.arguments.length,
      isPlain:
        plan.results.every(({ slot }) => isPlain(slot.value)) &&
        routine.parameters.every(
          ({ value, ownership, retained }) =>
            isPlain(value) || (value.kind === "object" && !ownership && !retained),
        ),
    };
  }

  /** C++ supplies the default arguments that are left out at the end. */
  #call(returned: Returned | undefined): void {
    const [body, routine] = [this.#body, this.#routine];
    const { parameters } = routine;
    const isOmittable = ({ name, supply }: Parameter): boolean =>
      supply.kind === "default" && this.#parameters.given.has(name);
    const fixed = parameters.findLastIndex((parameter) => !isOmittable(parameter)) + 1;
    const values = parameters.map((parameter, index) => {
      const { supply, name } = parameter;
      const expression = computedValue(parameter);
      if (expression?.kind === "shape") return body.spell(expression);
      const local = this.#parameters.local(supply.kind === "context" ? supply.callback : name);
      if (supply.kind === "context" && "context" in local) return local.context;
      const spelledOut = supply.kind === "default" && isOmittable(parameter) && index < fixed;
      return spelledOut
        ? `${this.#parameters.given.get(name)} ? (${local.pass}) : (${supply.text})`
        : local.pass;
    });
    const owner = { object: "self", type: this.#setting.owner?.nativeName };
    for (let count = fixed; count <= parameters.length; count++) {
      const call = callExpression(routine, values.slice(0, count), owner);
      const next = parameters[count];
      const test = next ? `if (!${this.#parameters.given.get(next.name)}) ` : "";
      body.line(
        `${count > fixed ? "else " : ""}${test}${returned ? returned.assign(call) : `${call};`}`,
      );
    }
  }

  #finish(returned: Returned | undefined): void {
    const [body, plan] = [this.#body, this.#plan];
    if (returned)
      this.#owned.set(returned.slot, own(body, returned.slot, returned.place.expression));
    for (const parameter of plan.received) {
      this.#owned.set(parameter, own(body, parameter, this.#parameters.local(parameter.name).name));
    }
    this.#parameters.checkAfterCall();
    for (const { parameter, inPlace } of plan.arguments) {
      if (inPlace)
        this.#parameters
          .local(parameter.name)
          .writeBack?.(this.#parameters.values.get(parameter.name) ?? "");
    }
    if (plan.results.length === 0) {
      body.line("return 1;");
      return;
    }
    const results = body.names.claim("results");
    body.line(`fb_value ${results}[${plan.results.length}];`);
    if (this.#setting.isGetter) body.line("call->sealing = 1;");
    if (this.#setting.locator) {
      body.line(`call->locator = ${this.#setting.locator};`);
      // A script can give any receiver, and that owns no variable of a module.
      if (!plan.self) body.line("call->self = 0;");
    }
    for (const [index, { parameter }] of plan.results.entries()) {
      const value = parameter
        ? this.#parameters.local(parameter.name).result()
        : returned && this.#load(returned.slot, returned.place);
      const given =
        parameter?.supply.kind !== "inferred" && this.#parameters.given.get(parameter?.name ?? "");
      body.line(
        `${results}[${index}] = ${given ? `${given} ? ${value} : fb_new_nil(call)` : value};`,
      );
    }
    body.line(`return fb_return(call, ${results}, ${plan.results.length});`);
  }

  #load(slot: Slot, place: Place): string {
    const { ownership, value } = slot;
    const token =
      ownership?.viewWithoutToken && ownership.release?.kind === "function"
        ? ownership.release.token
        : undefined;
    const isKept = ownership !== undefined && (!ownership.release || token !== undefined);
    const routine = this.#routine;
    const hasSelf = this.#plan.self || (routine.callee.kind === "method" && !routine.static);
    const owners = [
      // What a method gives and the library keeps is most often a part of its object.
      ...(hasSelf && (ownership?.keepsSelfAlive || isKept) ? ["call->self"] : []),
      ...(ownership?.keepsAlive ?? []).flatMap((name) => {
        const [argument, given] = [
          this.#parameters.values.get(name),
          this.#parameters.given.get(name),
        ];
        return argument === undefined ? [] : given ? `(${given} ? ${argument} : 0)` : argument;
      }),
    ];
    if (isKept && value.kind === "struct" && !this.#setting.isGetter)
      this.#body.line("call->sealing = 1;");
    return load(this.#body, slot, place, {
      arrays: isKept ? "view" : "copy",
      copyIf: token && this.#body.scope.parameter(token),
      owned: this.#owned.get(slot),
      owners: [...new Set(owners)],
    });
  }
}
