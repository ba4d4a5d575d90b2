import type { Names } from "../../emit/names.ts";
import { Writer } from "../../emit/writer.ts";
import type { Declaration } from "../../model/declaration.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { Element, Release, TypeName } from "../../model/value.ts";
import { releaseStatements } from "../native/call.ts";
import { Declarations } from "../native/declarations.ts";
import { boundType, type Context } from "./plan/module.ts";

const MOST_INLINED = 32;

/** One C or C++ file of the module while it is written, with what its code has come to need. */
export class SourceFile {
  readonly context: Context;
  readonly names: Names;
  readonly declarations: Declarations;
  /** Functions and tables, each after those that it mentions. */
  readonly body = new Writer("c");
  /** The statements of the function that adds the file's contents to the module. */
  readonly startup = new Writer("c");
  readonly usedTypes = new Set<string>();
  usesNumpy = false;
  #inlined = 0;
  readonly #releases = new Map<string, string>();

  constructor(context: Context, reserved: Names) {
    this.context = context;
    this.names = reserved.inner();
    this.declarations = new Declarations(context.types);
  }

  get isCxx(): boolean {
    return this.context.library.language === "c++";
  }

  get isFortran(): boolean {
    return this.context.library.language === "fortran";
  }

  /** Counts a wrapper that would like inline code, which is slow to compile. */
  mayInline(): boolean {
    return this.#inlined++ < MOST_INLINED;
  }

  /** A pointer to the `fbpy_type` of a class or struct. */
  typeOf(name: TypeName): string {
    const { symbol, style } = boundType(this.context, name);
    this.usedTypes.add(symbol);
    this.usesNumpy ||= style === "struct-dtype";
    return `&${symbol}`;
  }

  /** A pointer to the `fbpy_type` that describes a value in memory. */
  elementType(element: Element): string {
    switch (element.kind) {
      case "scalar":
        if (scalarFacts(element.scalar).category === "logical") return "FBPY_TYPE(logical)";
        return `FBPY_TYPE(${element.scalar.replaceAll(" _", "_").replaceAll(" ", "_")})`;
      case "enum": {
        const scalar = this.context.types.enum(element.type)?.scalar ?? "int";
        return this.elementType({ kind: "scalar", scalar });
      }
      case "string":
        if (element.storage === "terminated") return "FBPY_TYPE(terminated)";
        return `FBPY_TYPE(${element.storage === "std" ? "counted" : "padded"})`;
      case "object":
      case "struct":
        return this.typeOf(element.type);
      case "address":
        return "FBPY_TYPE(address)";
      case "mapped":
        return "FBPY_TYPE(anything)";
    }
  }

  /** The name of an `fbpy_release` for memory that holds a `type`. */
  release(release: Release, type: string): string {
    const statements = releaseStatements(release, type);
    const known = this.#releases.get(statements);
    if (known) return known;
    const subject =
      release.kind === "function" ? release.symbol : release.kind === "code" ? release.name : type;
    const name = this.names.claim(`PY_release_${subject}`);
    this.#releases.set(statements, name);
    this.declarations.release(release);
    const mayStop = this.context.library.stopGuard && release.kind === "function";
    this.define(`static void ${name}(void *ptr)`, (out) => {
      out.line(mayStop ? `fbpy_release_guarded(${release.symbol}, ptr);` : statements);
    });
    return name;
  }

  /** Writes a function. Whatever its body asks this file for is written before it. */
  define(heading: string, fill: (out: Writer) => void, guards: readonly Declaration[] = []): void {
    const out = new Writer("c");
    out.line(heading).block("{", "}", () => fill(out));
    this.body.blank();
    guarded(this.body, guards, () => this.body.verbatim(out.toString()));
    this.body.blank();
  }

  /** Writes a static table with its closing entry, and gives its name. An empty one is `NULL`. */
  table(type: string, name: string, entries: readonly string[], end?: string): string {
    if (entries.length === 0) return "NULL";
    const claimed = this.names.claim(name);
    this.body.blank().block(`static ${type} ${claimed}[] = {`, "};", () => {
      this.body.lines(entries);
      if (end) this.body.line(end);
    });
    this.body.blank();
    return claimed;
  }
}

/** Writes `fill` under the preprocessor conditions of some declarations. */
export function guarded(out: Writer, declarations: readonly Declaration[], fill: () => void): void {
  const conditions = conditionsOf(declarations);
  out.lines(conditions.map((condition) => `#${condition}`));
  fill();
  out.lines(conditions.map(() => "#endif"));
}

/** One entry of a table, under a declaration's preprocessor condition. */
export function guardedLine(declarations: readonly Declaration[], text: string): string {
  const conditions = conditionsOf(declarations);
  return [...conditions.map((one) => `#${one}`), text, ...conditions.map(() => "#endif")].join(
    "\n",
  );
}

function conditionsOf(declarations: readonly Declaration[]): string[] {
  const conditions = declarations
    .map(({ condition }) => condition)
    .filter((one) => one !== undefined);
  return conditions.length > 1 ? [...new Set(conditions)] : conditions;
}

/** A statement that leaves the wrapper unless `condition` holds. */
export function must(condition: string, failure = "NULL"): string {
  return `if (!${condition}) return ${failure};`;
}

/** Statements that run only under a condition, if there is one. */
export function when(condition: string | undefined, statements: readonly string[]): string[] {
  if (!condition || statements.length === 0) return [...statements];
  return [`if (${condition}) {`, ...statements.map((statement) => `    ${statement}`), "}"];
}
