import { didYouMean } from "../../../diagnostics/nearest.ts";
import { fail } from "../../../diagnostics/report.ts";
import { integer } from "./expression.ts";
import { parseExpression } from "./parse-expression.ts";
import type { Scanner } from "./scanner.ts";
import type { Category, TypeNode, TypeUse } from "./tree.ts";

/** The Fortran, mppl and Forthon types. Fortran's may be written in any case. */
const FORTRAN_TYPES = new Map<string, TypeNode>([
  ["integer", { kind: "integer" }],
  ["real", { kind: "real" }],
  ["complex", { kind: "complex" }],
  ["logical", { kind: "logical" }],
  ["double", { kind: "real", bytes: 8 }],
  ["doubleprecision", { kind: "real", bytes: 8 }],
  ["character", { kind: "character", length: integer(1) }],
]);

const OTHER_TYPES: readonly (readonly [string, TypeNode])[] = [
  ["float", { kind: "real", bytes: 4 }],
  ["string", { kind: "character" }],
  ["external", { kind: "external" }],
  ["Address", { kind: "address" }],
  ["Filedes", { kind: "integer" }],
  ["Filename", { kind: "character", length: integer(256) }],
  ["Varname", { kind: "character", length: integer(129) }],
];

const SIZES: Readonly<Record<Category, readonly number[]>> = {
  integer: [1, 2, 4, 8],
  logical: [1, 2, 4, 8],
  real: [4, 8, 16],
  complex: [4, 8, 16],
};

const MOST_SUGGESTED = 200;

const SECOND_WORD = /(?<=[ \t])(precision|complex)(?!\w)/iy;
const KIND = /\(\s*(?:kind\s*=\s*)?(?:Size)?(\d+)\s*\)/iy;
const SIZE_WORD = /\(\s*(?:kind|Size)/iy;
const STAR = /\*(?!\*)/y;
const ANY_LENGTH = /\(\s*(?:len\s*=\s*)?\*\s*\)/iy;
const LENGTH_START = /\(\s*(?:len\s*=)?/iy;

/** The words that name types in one file, which grow as its usertypes are read. */
export class TypeTable {
  readonly #named = new Map<string, TypeNode>(OTHER_TYPES);
  readonly #first = [...FORTRAN_TYPES.keys(), ...this.#named.keys()];

  define(name: string, type: TypeNode): void {
    if (this.#first.length < MOST_SUGGESTED && !this.#named.has(name)) this.#first.push(name);
    this.#named.set(name, type);
  }

  /** The first of them, which is enough to look for a misspelling. */
  get names(): readonly string[] {
    return this.#first;
  }

  /** A word with a leading underscore can only be meant as a type. */
  has(word: string): boolean {
    return word.startsWith("_") || this.#find(word) !== undefined;
  }

  parse(scanner: Scanner): TypeUse {
    const location = scanner.place();
    const word = scanner.word("a type");
    const pointer = word.startsWith("_");
    const name = pointer ? word.slice(1) : word;
    const base = this.#find(name);
    if (!base) {
      const hint = didYouMean(name, this.names) ?? `declare it first: usertype ${name} real`;
      return fail(location, `unknown type '${name}'`, hint);
    }
    return {
      type: this.#named.has(name) ? base : withSize(scanner, name, base),
      pointer,
      location,
    };
  }

  #find(name: string): TypeNode | undefined {
    return this.#named.get(name) ?? FORTRAN_TYPES.get(name.toLowerCase());
  }
}

function withSize(scanner: Scanner, name: string, base: TypeNode): TypeNode {
  if (name.toLowerCase() === "double") {
    const second = scanner.atLineStart() ? null : scanner.take(SECOND_WORD);
    return second?.[0].toLowerCase() === "complex" ? { kind: "complex", bytes: 8 } : base;
  }
  if (base.kind === "character") return withLength(scanner) ?? base;
  const next = scanner.peek();
  if ((next !== "*" && next !== "(") || !isCategory(base.kind) || scanner.atLineStart())
    return base;
  const place = scanner.place();
  let bytes: number;
  if (scanner.take(STAR)) {
    const digits = scanner.take(/\d+/y)?.[0] ?? scanner.unexpected("a size in bytes");
    bytes = Number(digits) / (base.kind === "complex" ? 2 : 1);
  } else if (scanner.look(KIND) || scanner.look(SIZE_WORD)) {
    bytes = Number(scanner.take(KIND)?.[1]);
  } else return base;
  if (!SIZES[base.kind].includes(bytes)) {
    const sizes = SIZES[base.kind].map((size) => `Size${size}`).join(", ");
    fail(place, `'${name}' does not come in this size`, `its sizes are ${sizes}`);
  }
  return { kind: base.kind, bytes };
}

function isCategory(kind: string): kind is Category {
  return Object.hasOwn(SIZES, kind);
}

function withLength(scanner: Scanner): TypeNode | undefined {
  if (scanner.atLineStart()) return undefined;
  const starred = scanner.take(STAR) !== null;
  if (scanner.take(ANY_LENGTH)) return { kind: "character" };
  if (scanner.take(LENGTH_START)) {
    const length = parseExpression(scanner, "fortran");
    scanner.expect(")", "after the length");
    return { kind: "character", length };
  }
  if (!starred) return undefined;
  const location = scanner.place();
  const digits = scanner.take(/\d{1,30}/y)?.[0];
  if (digits) return { kind: "character", length: integer(BigInt(digits)) };
  const name = scanner.word("a length");
  return { kind: "character", length: { kind: "name", name, member: "", location } };
}
