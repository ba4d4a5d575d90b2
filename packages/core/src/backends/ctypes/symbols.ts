import { Names } from "../../emit/names.ts";
import type { Locator } from "../../model/library.ts";
import type { Pin, Release } from "../../model/value.ts";
import type { Bridge } from "./bridge.ts";
import { pyString } from "./types.ts";

/** The declarations of the C functions that a ctypes module calls. */
export class Symbols {
  readonly names: Names;
  readonly lines: string[] = [];
  readonly #bridge: Bridge;

  constructor(bridge: Bridge, reserved: Iterable<string>) {
    this.#bridge = bridge;
    this.names = new Names("python", reserved);
  }

  routine(symbol: string, restype: string, argtypes: readonly string[]): string {
    return this.#declare(symbol, "_declare", [restype, ...argtypes]);
  }

  release(release: Release, type: string): string {
    return this.#declare(this.#bridge.release(release, type), "_release", []);
  }

  native(name: string, count: number): string {
    return this.#declare(this.#bridge.native(name, count), "_extent_function", [String(count)]);
  }

  /** A function that gives back a view, once it has made that safe against a reallocation. */
  protector(pin: Pin | undefined, locator: Locator | undefined): string | undefined {
    if (pin) return this.#declare(pin.take, "_pinner", [pyString(pin.drop)]);
    const callee = locator?.gives === "allocation" ? locator.routine.callee : undefined;
    if (callee?.kind !== "function") return undefined;
    return this.#declare(callee.symbol, "_watcher", [String(locator?.words)]);
  }

  /** Runs `step`, and drops what it declared if it throws. */
  within<T>(conditions: readonly (string | undefined)[], step: () => T): T {
    const count = this.lines.length;
    try {
      return this.#bridge.within(conditions, step);
    } catch (error) {
      this.lines.length = count;
      throw error;
    }
  }

  #declare(symbol: string, helper: string, rest: readonly string[]): string {
    const name = this.names.claim(`_c_${symbol.replace(/__try$/, "")}`);
    this.lines.push(`${name} = ${helper}(${[pyString(symbol), ...rest].join(", ")})`);
    return name;
  }
}
