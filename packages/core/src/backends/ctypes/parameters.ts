import type { Names } from "../../emit/names.ts";
import { type Call, computedValue, planCall } from "../../model/call.ts";
import type { Expression } from "../../model/expression.ts";
import { elementOf } from "../../model/lookup.ts";
import type { Parameter, Routine, Slot } from "../../model/routine.ts";
import type { StringValue } from "../../model/value.ts";
import { isKnown } from "../host/body.ts";
import { unsupported } from "../host/dialect.ts";
import { chosenExtent } from "../host/extents.ts";
import { arrayCtype, fillOf, isIndirect, orderOf, python } from "./slots.ts";
import type { Symbols } from "./symbols.ts";
import { pyExpression, pyString, type Scope, simpleOf } from "./types.ts";

/** The part of a Python function before the call: its checks, and the memory that it passes. */
export class Parameters {
  readonly #routine: Routine;
  readonly #symbols: Symbols;
  readonly #plan: Call;
  readonly lines: string[] = [];
  readonly names: Names;
  /** By parameter: what the caller gave, its checked value, and the memory that is passed. */
  readonly given = new Map<string, string>();
  readonly #values = new Map<string, string>();
  readonly cells = new Map<string, string>();
  /** Statements for right after the call. */
  readonly fenceChecks: string[] = [];
  isCalled = false;

  constructor(routine: Routine, symbols: Symbols, lower: boolean) {
    this.#routine = routine;
    this.#symbols = symbols;
    this.#plan = planCall(routine);
    this.names = symbols.names.inner();
    for (const { parameter } of this.#plan.arguments) {
      this.given.set(
        parameter.name,
        this.names.claim(lower ? parameter.name.toLowerCase() : parameter.name),
      );
    }
    for (const { name } of routine.parameters)
      this.#values.set(name, this.names.claim(`_${name}_`));
  }

  write(): void {
    const plan = this.#plan;
    for (const { parameter, optional, inPlace } of plan.arguments) {
      const [given, read] = [this.given.get(parameter.name), this.#read(parameter, inPlace)];
      const unless = optional ? `None if ${given} is None else ` : "";
      this.lines.push(`${this.value(parameter.name)} = ${unless}${read}`);
    }
    for (const parameter of plan.computed) this.#compute(parameter);
    this.#check();
  }

  value(name: string): string {
    return this.#values.get(name) ?? unsupported(`an expression mentions '${name}'`);
  }

  #parameter(name: string): Parameter {
    return (
      this.#routine.parameters.find((one) => one.name === name) ??
      unsupported(`an expression mentions '${name}'`)
    );
  }

  spell(expression: Expression): string {
    const scope: Scope = {
      parameter: (name) => {
        const cell = this.isCalled ? this.cells.get(name) : undefined;
        const { supply } = this.#parameter(name);
        if (supply.kind === "optional") return `(${this.value(name)} or 0)`;
        return cell ? `${cell}.value` : supply.kind === "hidden" ? "0" : this.value(name);
      },
      array: (name) => this.value(name),
      size: (of, dimension) => {
        if (this.given.has(of))
          return `_size(${this.value(of)}${dimension === undefined ? "" : `, ${dimension}`})`;
        const shape = `[_max(_n, 0) for _n in ${this.shape(this.#parameter(of))}]`;
        return dimension === undefined ? `_math.prod(${shape})` : `${shape}[${dimension}]`;
      },
      length: (of, trimmed) => {
        const { value } = this.#parameter(of);
        const element = elementOf(value);
        if (!this.given.has(of))
          return element?.kind === "string" && element.length ? this.spell(element.length) : "0";
        if (value.kind === "array") return `_widest(${this.value(of)})`;
        return `_len(${trimmed ? `_unpad(${this.value(of)})` : this.value(of)} or b"")`;
      },
      native: (name, count) => this.#symbols.native(name, count),
    };
    return pyExpression(expression, scope);
  }

  shape({ value }: Slot): string {
    if (value.kind !== "array") unsupported("it takes the size of a single value");
    const { shape } = value;
    if (shape.kind === "like") {
      const names = [shape.parameter, ...(shape.others ?? [])];
      return `_highest(${names.map((name) => this.value(name)).join(", ")})`;
    }
    if (!isKnown(shape)) unsupported("the size of an array is not known");
    return `[${shape.extents.map((extent) => this.spell(extent)).join(", ")}]`;
  }

  #read({ name, value, ownership, acceptsValues }: Parameter, inPlace: boolean): string {
    const [given = "", label] = [this.given.get(name), pyString(this.given.get(name) ?? name)];
    if (value.kind === "callback") unsupported("it takes a callback");
    if (ownership) unsupported(`the library may replace the memory of '${name}'`);
    if (value.kind === "string") return `_encode(${given}, ${label})`;
    if (value.kind !== "array") {
      const { check, ctype } = simpleOf(value);
      return `${check}(${given}, ${label}, ${ctype})`;
    }
    const rank = value.shape.kind === "ranked" ? value.shape.extents.length : "None";
    const layout = `${rank}, ${orderOf(value)}, ${python(value.mayBeLonger)}`;
    if (value.element.kind !== "string") {
      const helper = acceptsValues ? "_in_place_or_value" : inPlace ? "_in_place" : "_array";
      return `${helper}(${given}, ${label}, ${arrayCtype(value)}, ${layout})`;
    }
    if (inPlace) unsupported("it changes an array of strings");
    return `_texts(${given}, ${label}, ${layout})`;
  }

  #compute(parameter: Parameter): void {
    const { name, value } = parameter;
    const expression = computedValue(parameter);
    if (!expression) return;
    const spelled = this.spell(expression);
    const simple =
      value.kind === "scalar" && expression.kind !== "shape" ? simpleOf(value) : undefined;
    const checked =
      simple?.check === "_integer"
        ? `_integer(${spelled}, ${pyString(name)}, ${simple.ctype})`
        : spelled;
    const line = `${this.value(name)} = ${checked}`;
    this.lines.push(
      ...(this.given.has(name) ? [`if ${this.value(name)} is None:`, `    ${line}`] : [line]),
    );
  }

  #check(): void {
    for (const check of this.#plan.checks) {
      const { name } = check.parameter;
      const array = `${this.value(name)}, ${pyString(this.given.get(name) ?? name)}`;
      if (check.kind === "like")
        this.lines.push(`_check_like(${array}, ${this.value(check.other)})`);
      else {
        const chosen = this.given.get(chosenExtent(this.#routine, check)?.name ?? "");
        const atLeast = chosen ? `${chosen} is not None` : python(check.kind === "atLeast");
        this.lines.push(
          `_check(${array}, ${check.dimension}, ${this.spell(check.expected)}, ${atLeast})`,
        );
      }
    }
  }

  #cell({ name, supply }: Parameter, made: string): string {
    const cell = this.names.claim(`_${name}_cell`);
    const mayLack = supply.kind === "optional" && this.given.has(name);
    this.lines.push(
      `${cell} = ${mayLack ? `None if ${this.given.get(name)} is None else ` : ""}${made}`,
    );
    this.cells.set(name, cell);
    return cell;
  }

  /** Provides a parameter's memory, and gives what is passed for it. */
  pass(parameter: Parameter): string {
    const { name, value, ownership, retained } = parameter;
    const [local, label] = [this.value(name), pyString(this.given.get(name) ?? name)];
    const hasValue = this.given.has(name) || computedValue(parameter) !== undefined;
    if (value.kind === "callback") unsupported("it takes a callback");
    if (retained) unsupported(`it keeps the address of '${name}'`);
    if (computedValue(parameter)?.kind === "shape") return local;
    if (ownership) return this.#cell(parameter, "_c.c_void_p()");
    if (value.kind === "string") {
      const isFree = !value.length || (value.storage === "terminated" && parameter.intent === "in");
      if (isFree && !hasValue) unsupported(`the length of '${name}' is not known`);
      const length = isFree || !value.length ? "None" : this.spell(value.length);
      return this.#cell(
        parameter,
        `_buffer(${hasValue ? local : 'b""'}, ${label}, ${length}, ${fillOf(value)})`,
      );
    }
    if (value.kind !== "array") {
      if (!isIndirect(parameter)) return hasValue ? local : "0";
      const { ctype, check } = simpleOf(value);
      return this.#cell(
        parameter,
        hasValue && check === "_complex" ? local : `${ctype}(${hasValue ? local : ""})`,
      );
    }
    if (value.element.kind === "string") {
      const length = this.lengthOf(value.element, hasValue ? `_widest(${local})` : undefined);
      const made = hasValue
        ? `_join(${local}, ${label}, ${length}, ${orderOf(value)})`
        : `_blanks(${this.shape(parameter)}, ${length})`;
      return this.#cell(parameter, made);
    }
    if (!hasValue)
      this.lines.push(
        `${local} = _output(${this.shape(parameter)}, ${arrayCtype(value)}, ${orderOf(value)})`,
      );
    if (!hasValue && parameter.overrunError !== undefined) {
      this.lines.push(`${local} = _fenced(${local}, ${orderOf(value)})`);
      this.fenceChecks.push(`_check_fence(${local}, ${pyString(parameter.overrunError)})`);
    }
    return `_data(${local})`;
  }

  lengthOf({ storage, length }: StringValue, fallback?: string): string {
    if (storage !== "padded") unsupported("it uses an array of C strings");
    return length
      ? this.spell(length)
      : (fallback ?? unsupported("the length of a string is not known"));
  }
}
