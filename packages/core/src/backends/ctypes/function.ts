import { type Call, planCall } from "../../model/call.ts";
import type { Locator } from "../../model/library.ts";
import type { Parameter, Routine, Slot } from "../../model/routine.ts";
import { unsupported } from "../host/dialect.ts";
import { pointerDepth } from "../native/call.ts";
import type { Exported } from "./bridge.ts";
import { Parameters } from "./parameters.ts";
import { argtype, arrayCtype, elementCtype, orderOf, python, restype } from "./slots.ts";
import type { Symbols } from "./symbols.ts";
import { pyString, simpleOf } from "./types.ts";

export interface PythonFunction {
  /** Without its parentheses. */
  readonly parameters: string;
  readonly body: readonly string[];
  /** A dict from each argument's name to its ctypes type, for choosing among overloads. */
  readonly types: string;
}

export function writeFunction(
  exported: Exported,
  symbols: Symbols,
  lower: boolean,
): PythonFunction {
  return new FunctionWriter(exported, symbols, lower).write();
}

class FunctionWriter {
  readonly #routine: Routine;
  readonly #symbol: string;
  readonly #locator: Locator | undefined;
  readonly #symbols: Symbols;
  readonly #plan: Call;
  readonly #parameters: Parameters;

  constructor({ routine, symbol, locator }: Exported, symbols: Symbols, lower: boolean) {
    this.#routine = routine;
    this.#symbol = symbol;
    this.#locator = locator;
    this.#symbols = symbols;
    this.#plan = planCall(routine);
    this.#parameters = new Parameters(routine, symbols, lower);
  }

  write(): PythonFunction {
    const [routine, plan] = [this.#routine, this.#plan];
    this.#parameters.write();
    const passed = routine.parameters.map((parameter) => this.#parameters.pass(parameter));
    const types = routine.parameters.map((parameter) => argtype(parameter));
    const call = this.#symbols.routine(
      this.#symbol,
      routine.result ? restype(routine.result) : "None",
      types,
    );
    const result = this.#parameters.names.claim("_result");
    this.#parameters.lines.push(
      `${routine.result ? `${result} = ` : ""}${call}(${passed.join(", ")})`,
    );
    this.#parameters.isCalled = true;
    this.#finish(result);
    const required = plan.arguments.findLastIndex((argument) => !argument.optional);
    const named = plan.arguments.map(({ parameter }) => ({
      parameter,
      name: this.#parameters.given.get(parameter.name) ?? "",
    }));
    const pairs = named.map(
      ({ parameter, name }) => `${pyString(name)}: ${elementCtype(parameter)}`,
    );
    return {
      parameters: named
        .map(({ name }, index) => (index > required ? `${name}=None` : name))
        .join(", "),
      body: this.#parameters.lines,
      types: `{${pairs.join(", ")}}`,
    };
  }

  #finish(result: string): void {
    const [routine, plan] = [this.#routine, this.#plan];
    this.#parameters.lines.push(...this.#parameters.fenceChecks);
    for (const { parameter, inPlace } of plan.arguments) {
      const { name, value } = parameter;
      if (!inPlace || value.kind !== "array") continue;
      const [given, array] = [this.#parameters.given.get(name), this.#parameters.value(name)];
      this.#parameters.lines.push(`_write_back(${given}, ${array}, ${orderOf(value)})`);
    }
    const values = plan.results.map(({ slot, parameter }) =>
      parameter ? this.#output(parameter) : this.#returned(slot, result),
    );
    const held = [
      ...(routine.result ? [{ slot: routine.result, address: result }] : []),
      ...plan.received.map((slot) => ({ slot, address: this.#parameters.cells.get(slot.name) })),
    ];
    const releases = held.flatMap(({ slot, address }) => {
      const release = slot.ownership?.release;
      if (!release) return [];
      const memory =
        release.kind === "function" && release.token
          ? this.#parameters.cells.get(release.token)
          : address;
      return [
        `    if ${memory}:`,
        `        ${this.#symbols.release(release, slot.native.base)}(${memory})`,
      ];
    });
    const line = values.length > 0 ? `return ${values.join(", ")}` : undefined;
    if (releases.length > 0)
      this.#parameters.lines.push("try:", `    ${line ?? "pass"}`, "finally:", ...releases);
    else if (line) this.#parameters.lines.push(line);
  }

  #output(parameter: Parameter): string {
    const { name, value, ownership, supply } = parameter;
    const cell = this.#parameters.cells.get(name) ?? "";
    if (ownership) return this.#at(parameter, `${cell}.value`);
    if (value.kind === "array")
      return value.element.kind === "string"
        ? this.#at(parameter, cell)
        : this.#parameters.value(name);
    const isText = value.kind === "string" || (value.kind === "scalar" && value.scalar === "char");
    const raw =
      value.kind !== "string" || value.storage === "terminated"
        ? `${cell}.value`
        : `${cell}.raw[:-1]`;
    const made = isText
      ? `_decode(${value.kind === "string" && value.storage === "padded" ? `_unpad(${raw})` : raw})`
      : raw;
    return supply.kind === "optional" && this.#parameters.given.has(name)
      ? `None if ${cell} is None else ${made}`
      : made;
  }

  #returned(slot: Slot, result: string): string {
    const { value } = slot;
    if (value.kind === "address") return result;
    if (value.kind === "callback" || pointerDepth(slot.native) > 0) return this.#at(slot, result);
    const { check } = simpleOf(value.kind === "array" ? value.element : value);
    return check === "_complex"
      ? `${result}.value`
      : check === "_character"
        ? `_decode(${result})`
        : result;
  }

  /** What lies at an address. */
  #at(slot: Slot, address: string): string {
    const { value, native, ownership } = slot;
    if (value.kind === "callback") unsupported("it gives a function pointer");
    if (value.kind === "string") {
      const length =
        value.storage === "terminated" || !value.length
          ? ""
          : `, ${this.#parameters.spell(value.length)}`;
      const text = `_text_at(${address}${length})`;
      return `_decode(${value.storage === "padded" ? `_unpad(${text})` : text})`;
    }
    if (value.kind !== "array") {
      const { ctype, check } = simpleOf(value);
      const held = value.kind === "address" ? address : `_value_at(${address}, ${ctype})`;
      return check === "_character" ? `_decode(${held})` : held;
    }
    const [shape, order] = [this.#parameters.shape(slot), orderOf(value)];
    if (value.element.kind === "string")
      return `_split(${address}, ${shape}, ${this.#parameters.lengthOf(value.element)}, ${order})`;
    // It may point into any array that the library was given.
    const arrays = this.#plan.arguments.filter(({ parameter }) => parameter.value.kind === "array");
    const release = ownership?.release;
    const token = ownership?.viewWithoutToken && release?.kind === "function" && release.token;
    const owners =
      release && !token
        ? []
        : arrays.map(({ parameter }) => this.#parameters.value(parameter.name));
    const layout = [shape, arrayCtype(value), order, python(!native.constant)];
    const view = `_view(${[address, ...layout, ...owners].join(", ")})`;
    const protect =
      release && !token ? undefined : this.#symbols.protector(ownership?.pin, this.#locator);
    const shared = protect ? `${protect}(${view})` : view;
    if (!release) return shared;
    if (token)
      return `(_frozen(_copy(${view})) if ${this.#parameters.cells.get(token)} else ${shared})`;
    return native.constant ? `_frozen(_copy(${view}))` : `_copy(${view})`;
  }
}
