import { Names } from "../../emit/names.ts";
import type { Class, Library } from "../../model/library.ts";
import { Types } from "../../model/lookup.ts";
import type { Release, TypeName } from "../../model/value.ts";
import { releaseStatements } from "../native/call.ts";
import { Declarations } from "../native/declarations.ts";
import { type Dialect, unsupported } from "./dialect.ts";
import { MOST_ANCESTORS, Nesting } from "./nesting.ts";

/** What all the files of one module share. */
export class Module {
  readonly library: Library;
  readonly dialect: Dialect;
  readonly types: Types;
  readonly nesting: Nesting;
  /** By struct: whether a copy that came from a script points to memory that ends with the call. */
  readonly borrowers = new Map<TypeName, boolean>();
  readonly #symbols = new Map<string, string>();
  readonly #names = new Names("c");

  constructor(library: Library, dialect: Dialect) {
    this.library = library;
    this.dialect = dialect;
    this.types = new Types(library);
    this.nesting = new Nesting(this.types);
  }

  /** A symbol that files share. It holds the library's name, so that two can be linked together. */
  symbol(kind: string, name = ""): string {
    const key = `${kind} ${name}`;
    const words = [this.library.name, this.dialect.target, kind, ...name.split(/\W+/)];
    const symbol = this.#symbols.get(key) ?? this.#names.claim(words.filter(Boolean).join("_"));
    this.#symbols.set(key, symbol);
    return symbol;
  }

  /** A class that has bindings in this module, if `name` is one. */
  boundClass(name: TypeName): Class | undefined {
    const placed = this.types.classes.get(name);
    const scopes = placed ? [...placed.owners, placed.declaration] : [];
    const isOff = scopes.some((scope) => scope.excludedFrom?.includes(this.dialect.target));
    const isTooDeep = scopes.some(
      (scope) => "bases" in scope && this.nesting.ancestors(scope.nativeName) > MOST_ANCESTORS,
    );
    return isOff || isTooDeep ? undefined : placed?.declaration;
  }
}

/** One generated C file, while its wrappers are being written. */
export class Source {
  readonly module: Module;
  readonly names = new Names("c");
  /** Only a Fortran library needs them: the others have headers. */
  readonly declarations: Declarations;
  readonly functions: string[] = [];
  readonly entries: string[] = [];
  readonly #classes = new Set<string>();
  readonly #support: string[] = [];
  readonly #known = new Map<string, string>();

  constructor(module: Module) {
    this.module = module;
    this.declarations = new Declarations(module.types);
  }

  /** Defines something that wrappers share, when it is first needed, and gives its name. */
  once(key: string, wanted: string, define: (name: string) => string): string {
    const known = this.#known.get(key);
    if (known !== undefined) return known;
    const name = this.names.claim(wanted.split(/\W+/).filter(Boolean).join("_"));
    this.#support.push(define(name));
    this.#known.set(key, name);
    return name;
  }

  /** A pointer to the run-time description of a class. */
  class(name: TypeName): string {
    if (!this.module.boundClass(name)) unsupported(`the class '${name}' is not bound`);
    const symbol = this.module.symbol("class", name);
    this.#classes.add(`extern FB_HIDDEN const fb_class ${symbol};`);
    this.declarations.type(name);
    return `&${symbol}`;
  }

  /** A `void (*)(void *)` that gives back memory which holds `type`. */
  release(release: Release, type: string): string {
    this.declarations.release(release);
    if (release.kind === "free") return "free";
    if (release.kind === "delete") return `fb_delete<${type}>`;
    if (release.kind === "function" && this.module.library.language === "fortran") {
      return release.symbol;
    }
    const code = releaseStatements(release, type);
    return this.once(
      `release ${code}`,
      `${this.module.dialect.prefix}release_${type}`,
      (name) => `static FB_UNUSED void ${name}(void *ptr)\n{\n${code.replace(/^/gm, "    ")}\n}\n`,
    );
  }

  /** Everything but the table of entries. */
  toString(): string {
    const declared = this.module.library.language === "fortran" ? this.declarations.toString() : "";
    const classes = [...this.#classes].map((line) => `${line}\n`).join("");
    const isLine = (text: string): boolean => text.indexOf("\n") === text.length - 1;
    const support = this.#support.map((text, index) =>
      index === 0 || (isLine(text) && isLine(this.#support[index - 1] ?? "")) ? text : `\n${text}`,
    );
    return [declared, classes, support.join(""), ...this.functions].filter(Boolean).join("\n");
  }
}

/** Puts C text under preprocessor conditions, each a line without its `#`. */
export function guarded(conditions: readonly (string | undefined)[], text: string): string {
  const lines = [...new Set(conditions)].filter((condition) => condition !== undefined);
  return `${lines.map((line) => `#${line}\n`).join("")}${text}${"#endif\n".repeat(lines.length)}`;
}
