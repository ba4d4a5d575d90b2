/**
 * A library that stores a callback stores nothing but an address, so each callback needs a
 * procedure of its own. The first ones keep theirs for good: no one can tell when the library lets
 * go. Later ones borrow a spare for the call, and a stale address then finds no frame and fails.
 */
import { KEPT_CALLBACKS } from "../../../model/routine.ts";
import type { CallbackArgument } from "../api/types.ts";
import { either, type ShimFile } from "./file.ts";
import { implement } from "./interfaces.ts";
import type { Wrapper } from "./wrapper.ts";

const SPARES = 8;

/** The numbered procedures of one dummy procedure, and what each stands for. */
export class Pool {
  readonly #file: ShimFile;
  readonly #relay: string;
  readonly #key: string;
  readonly #kept: string;
  readonly #spare: string;

  constructor(file: ShimFile, relay: string, key: string) {
    this.#file = file;
    this.#relay = relay;
    this.#key = key;
    this.#kept = file.claim(`${relay}_kept`);
    this.#spare = file.claim(`${relay}_spare`);
    file.addDeclaration([
      `type(forbind_callback) :: ${this.#kept}(${KEPT_CALLBACKS})`,
      `integer(c_int) :: ${this.#spare} = 0`,
    ]);
  }

  /** The key of the frame of a call that uses the procedure `slot`. */
  keyOf(slot: string): string {
    return `${this.#key} + ${slot}`;
  }

  /** Statements for the relay, which find the C function that `slot` stands for. */
  find(slot: string, address: string, context: string): string[] {
    const entry = `${this.#kept}(${slot})`;
    return either(
      `${slot} <= size(${this.#kept})`,
      [`${address} = ${entry}%callback`, `${context} = ${entry}%context`],
      [`call forbind_find_frame(${this.keyOf(slot)}, ${address}, ${context})`],
    );
  }

  /** Writes the procedures, and has `w` pick one. Gives its number, and all their names. */
  choose(
    w: Wrapper,
    { signature }: CallbackArgument,
    callback: string,
    context: string,
  ): { slot: string; names: string[] } {
    const file = this.#file;
    const names = Array.from({ length: KEPT_CALLBACKS + SPARES }, (_, at) => {
      const name = file.claim(`${this.#relay}_${at + 1}`);
      const { write, list, output } = implement(file, signature, file.scope());
      const call = `${this.#relay}(${[`${at + 1}_c_int`, ...list].join(", ")})`;
      write(name, [signature.result ? `${output} = ${call}` : `call ${call}`]);
      return name;
    });
    const slot = w.variable(`${callback}_slot`, "integer(c_int)");
    const pool = `${this.#kept}, ${KEPT_CALLBACKS}_c_int, ${this.#spare}, ${SPARES}_c_int`;
    // This comes before any check can fail, as the caller counts it among those that are kept.
    w.checks.unshift(`${slot} = forbind_keep(${pool}, ${callback}, ${context})`);
    return { slot, names };
  }
}
