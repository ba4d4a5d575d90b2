import { digest } from "../text/hash.ts";
import { KEYWORDS } from "./keywords.ts";

export type NameLanguage = keyof typeof KEYWORDS;

const FORTRAN_LIMIT = 63;
const PLAIN = /^[A-Za-z]\w*$/;

/** The nearest valid identifier to `wanted`. It depends on nothing else, so it is stable. */
export function identifier(language: NameLanguage, wanted: string): string {
  if (wanted.length <= FORTRAN_LIMIT && PLAIN.test(wanted)) {
    return language !== "fortran" && KEYWORDS[language].has(wanted) ? `${wanted}_` : wanted;
  }
  let name = wanted.replace(/[^A-Za-z0-9_]/g, "_");
  if (language === "fortran") {
    if (!/^[A-Za-z]/.test(name)) name = `x${name}`;
    if (name.length <= FORTRAN_LIMIT) return name;
    return `${name.slice(0, FORTRAN_LIMIT - 9)}_${digest(name.toLowerCase()).slice(0, 8)}`;
  }
  if (!/^[A-Za-z_]/.test(name)) name = `_${name}`;
  return KEYWORDS[language].has(name) ? `${name}_` : name;
}

/** Hands out the identifiers of one scope: valid, and distinct by the language's own rules. */
export class Names {
  readonly #language: NameLanguage;
  readonly #taken = new Set<string>();
  readonly #outer: Names | undefined;
  /** The last number given to each name that was wanted again. */
  #counts: Map<string, number> | undefined;

  constructor(language: NameLanguage, reserved: Iterable<string> = [], outer?: Names) {
    this.#language = language;
    this.#outer = outer;
    for (const name of reserved) this.reserve(name);
  }

  has(name: string): boolean {
    return this.#holds(this.#key(name));
  }

  /** Keeps a name that is fixed elsewhere from being handed out. */
  reserve(name: string): void {
    this.#taken.add(this.#key(name));
  }

  /** Takes `wanted` if it is valid and free, else the nearest name that is. */
  claim(wanted: string): string {
    for (let count = this.#counts?.get(wanted) ?? 1; ; count++) {
      const name = identifier(this.#language, count === 1 ? wanted : `${wanted}_${count}`);
      const key = this.#key(name);
      if (this.#holds(key)) continue;
      this.#taken.add(key);
      if (count > 1) this.#counts = (this.#counts ?? new Map()).set(wanted, count);
      return name;
    }
  }

  /** A scope inside this one, whose names hide none of this one's. */
  inner(reserved: Iterable<string> = []): Names {
    return new Names(this.#language, reserved, this);
  }

  #holds(key: string): boolean {
    for (let scope: Names | undefined = this; scope; scope = scope.#outer) {
      if (scope.#taken.has(key)) return true;
    }
    return false;
  }

  #key(name: string): string {
    return this.#language === "fortran" ? name.toLowerCase() : name;
  }
}
