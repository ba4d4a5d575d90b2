import { cString } from "../../emit/literals.ts";
import { type Argument, type Call, computedValue, planCall } from "../../model/call.ts";
import type { Routine, Slot } from "../../model/routine.ts";
import { scalarFacts } from "../../model/scalar.ts";
import { pointerDepth } from "../native/call.ts";
import { arrayLocal } from "./array-locals.ts";
import type { Body } from "./body.ts";
import { type CallbackLocal, callbackLocal } from "./callbacks.ts";
import { unsupported } from "./dialect.ts";
import { chosenExtent } from "./extents.ts";
import type { Place } from "./load.ts";
import {
  type Local,
  objectLocal,
  plainLocal,
  pointee,
  type Role,
  receivedLocal,
  stringLocal,
} from "./locals.ts";

type Loader = (slot: Slot, place: Place) => string;

/** The part of a wrapper before the call: from a script's arguments to what the library takes. */
export class Parameters {
  /** By parameter: the script's value, and the test that it was given if it need not be. */
  readonly values = new Map<string, string>();
  readonly given = new Map<string, string>();
  /** The C functions that stand for the script's. */
  readonly trampolines: string[] = [];
  readonly #locals = new Map<string, Local | CallbackLocal>();
  readonly #body: Body;
  readonly #routine: Routine;
  readonly #plan: Call;
  readonly #wrapper: string;
  readonly #loaded: Loader;

  /** `loaded` converts memory that the callee provides. */
  constructor(body: Body, routine: Routine, wrapper: string, loaded: Loader) {
    this.#body = body;
    this.#routine = routine;
    this.#plan = planCall(routine);
    this.#wrapper = wrapper;
    this.#loaded = loaded;
  }

  write(hasObject: boolean): void {
    this.#declare(hasObject);
    this.#read();
    this.#compute();
    this.#check();
    for (const local of this.#locals.values()) local.prepare?.();
    this.#retain();
  }

  checkAfterCall(): void {
    for (const local of this.#locals.values()) local.check?.();
  }

  local(name: string): Local | CallbackLocal {
    return this.#locals.get(name) ?? unsupported(`an expression mentions '${name}'`);
  }

  #declare(hasObject: boolean): void {
    const [body, plan] = [this.#body, this.#plan];
    const self = plan.self?.name;
    if (self !== undefined) this.values.set(self, "call->self");
    for (const [index, { parameter, optional }] of plan.arguments.entries()) {
      this.values.set(parameter.name, `fb_argument(call, ${index})`);
      if (!optional) continue;
      const given = body.names.claim(`has_${parameter.name}`);
      body.line(`const int ${given} = fb_given(call, ${index});`);
      this.given.set(parameter.name, given);
    }
    for (const parameter of this.#routine.parameters) {
      if (parameter.supply.kind === "context" || computedValue(parameter)?.kind === "shape")
        continue;
      const argument = plan.arguments.find((one) => one.parameter === parameter);
      const isSelf = parameter === plan.self;
      const role = {
        parameter,
        isArgument: isSelf || argument !== undefined,
        inPlace: argument?.inPlace ?? false,
        given: this.given.get(parameter.name),
      };
      this.#locals.set(parameter.name, this.#localFor(role));
    }
    const unknown = (name: string): never => unsupported(`the size of '${name}' is not known`);
    body.scope = {
      object: hasObject ? "self" : self === undefined ? undefined : this.local(self).name,
      parameter: (name) => this.local(name).name,
      size: (of, dimension) => this.local(of).size?.(dimension) ?? unknown(of),
      length: (of, trimmed) => this.local(of).length?.(trimmed) ?? unknown(of),
      rank: (of) => `forbind_max(${this.local(of).name}.rank, 0)`,
      shape: (of) => `${this.local(of).name}.shape`,
      typeCode: (of) => unsupported(`it needs the type of '${of}' as a code`),
    };
  }

  #localFor(role: Role): Local {
    const { parameter } = role;
    const { value, native } = parameter;
    const body = this.#body;
    if (parameter.ownership) {
      const depth = pointerDepth(pointee(native));
      return receivedLocal(body, role, (expression) =>
        this.#loaded(parameter, { expression, depth }),
      );
    }
    switch (value.kind) {
      case "string":
        return stringLocal(body, role, value);
      case "object":
        return objectLocal(body, role, value);
      case "array":
        return arrayLocal(body, role, value);
      case "callback":
        return callbackLocal(body, role, value, this.#wrapper, (text) =>
          this.trampolines.push(text),
        );
      default:
        return plainLocal(body, role, value);
    }
  }

  #read(): void {
    const body = this.#body;
    for (const [name, value] of this.values) {
      body.when(this.given.get(name), () => this.local(name).read(value));
    }
    for (const [index, { parameter }] of this.#plan.arguments.slice(0, -1).entries()) {
      if (parameter.supply.kind !== "default") continue;
      body.need(
        `fb_in_turn(call, ${index}, ${cString(parameter.name)})`,
        `!${this.given.get(parameter.name)}`,
      );
    }
    const lends = ({ parameter }: Argument): boolean =>
      ["array", "address", "struct"].includes(parameter.value.kind);
    if (this.#plan.arguments.some(lends)) body.need("fb_loans_whole(call)");
  }

  #compute(): void {
    const body = this.#body;
    for (const parameter of this.#plan.computed) {
      const expression = computedValue(parameter);
      const { value } = parameter;
      if (!expression || expression.kind === "shape") continue;
      if (value.kind !== "scalar") unsupported(`'${parameter.name}' is implied, but not a number`);
      const given = this.given.get(parameter.name);
      const { minimum, maximum } = scalarFacts(value.scalar);
      const spelled = body.spell(expression);
      const isSafe =
        !minimum || (value.scalar === "size_t" && ["size", "length"].includes(expression.kind));
      body.when(given && `!${given}`, () => {
        if (!isSafe) {
          const range = `${minimum}, ${maximum}`;
          body.need(`fb_fits(call, ${cString(parameter.name)}, (int64_t)${spelled}, ${range})`);
        }
        body.line(`${this.local(parameter.name).name} = (${value.scalar})${spelled};`);
      });
    }
  }

  #check(): void {
    const body = this.#body;
    for (const check of this.#plan.checks) {
      const array = `${cString(check.parameter.name)}, &${this.local(check.parameter.name).name}`;
      if (check.kind === "like")
        body.need(`fb_check_like(call, ${array}, &${this.local(check.other).name})`);
      else {
        const chosen = this.given.get(chosenExtent(this.#routine, check)?.name ?? "");
        const mayBeLonger = check.kind === "atLeast" ? (chosen ?? "1") : "0";
        const rest = `${check.dimension}, (int64_t)${body.spell(check.expected)}, ${mayBeLonger}`;
        body.need(`fb_check_extent(call, ${array}, ${rest})`, this.given.get(check.parameter.name));
      }
    }
  }

  /** A pointer that is set to an argument needs memory that outlives the call. */
  #retain(): void {
    const body = this.#body;
    for (const { name, value, retained } of this.#routine.parameters) {
      if (!retained || value.kind === "callback") continue;
      if (value.kind !== "object" && value.kind !== "array")
        unsupported(`it keeps the address of '${name}'`);
      const [given, argument] = [this.given.get(name), this.values.get(name)];
      if (value.kind === "array") {
        body.need(`fb_lasting(call, ${cString(name)}, &${this.local(name).name})`, given);
      }
      const holder = this.#plan.self ? "call->self" : "0";
      body.need(`fb_retain(call, ${holder}, ${argument})`, given);
    }
  }
}
