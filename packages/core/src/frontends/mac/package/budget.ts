import { fail, type Location } from "../../../diagnostics/report.ts";

/** Anything shorter may be repeated freely: the output then grows only as the input does. */
const SHORT = 100;
const MOST_REPEATED = 2_000_000;

/** Bounds the long text that macros and groups copy into declarations, in terms or characters. */
export class Budget {
  #spent = 0;

  /** Whether it has failed. Checking stops there, so that the error is reported once. */
  get isSpent(): boolean {
    return this.#spent > MOST_REPEATED;
  }

  spend(size: number, place: Location | undefined): void {
    if (size <= SHORT) return;
    this.#spent += size;
    if (!this.isSpent) return;
    const message = `macros and groups repeat more than ${MOST_REPEATED} terms or characters`;
    fail(place, message, "shorten the macros, units or attributes that many declarations share");
  }
}
