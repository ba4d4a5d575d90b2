import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathType } from "@forbind/core/job/inputs";

/** One save is several events, this close together. */
const SETTLE_MS = 3;
/** An editor that has emptied or moved a file is given this long to finish saving it. */
const SAVE_MS = 150;

export interface Batch {
  /** Followed files that may have changed. */
  readonly files: readonly string[];
  /** Whether some other file appeared or vanished. */
  readonly others: boolean;
}

function isHalfSaved(path: string): boolean {
  return pathType(path) === undefined || !statSync(path, { throwIfNoEntry: false })?.size;
}

/** Collects events while a run is under way, so that they coalesce and none is lost. */
export class Inbox {
  readonly #files = new Set<string>();
  #others = false;
  #wake: (() => void) | undefined;

  constructor(signal: AbortSignal) {
    signal.addEventListener("abort", () => this.add("", false), { once: true });
  }

  add(path: string, followed: boolean): void {
    if (followed) this.#files.add(path);
    else this.#others = true;
    this.#wake?.();
  }

  /** Waits for events, and takes all that there are. */
  async take(): Promise<Batch> {
    if (this.#files.size === 0 && !this.#others) {
      await new Promise<void>((wake) => {
        this.#wake = wake;
      });
    }
    const deadline = performance.now() + SAVE_MS;
    do await sleep(SETTLE_MS);
    while (performance.now() < deadline && [...this.#files].some(isHalfSaved));
    const batch = { files: [...this.#files], others: this.#others };
    this.#files.clear();
    this.#others = false;
    return batch;
  }
}
