import type { Release } from "../../model/value.ts";

/** One case of the function that gives memory back. Its statements see `void *ptr`. */
export interface ReleaseCase {
  readonly index: number;
  readonly code: readonly string[];
  readonly includes: readonly string[];
  readonly conditions: readonly string[];
}

/** Numbers the ways in which memory is released. A handle keeps the number in `idtor`. */
export class Releases {
  readonly #cases = new Map<string, ReleaseCase>();

  get cases(): ReleaseCase[] {
    return [...this.#cases.values()];
  }

  add(wanted: Omit<ReleaseCase, "index">): number {
    const key = JSON.stringify([wanted.code, wanted.conditions]);
    const known = this.#cases.get(key) ?? { index: this.#cases.size + 1, ...wanted };
    this.#cases.set(key, known);
    return known.index;
  }
}

/** The statements that release `void *ptr`, which `typed` spells as a pointer of its own type. */
export function releaseCode(release: Release, typed: string): string[] {
  switch (release.kind) {
    case "free":
      return ["free(ptr);"];
    case "delete":
    case "delete[]":
      return [`${release.kind} ${typed};`];
    case "function":
      return [`${release.symbol}(${typed});`];
    case "code":
      return release.code.trimEnd().split("\n");
  }
}
