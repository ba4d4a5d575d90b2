import type { Writer } from "../../emit/writer.ts";
import type { Code } from "../../model/cxx.ts";
import type { Library } from "../../model/library.ts";
import { settingsOf } from "./settings.ts";

/** A place in generated code that a user may fill or replace. */
export interface Splice {
  readonly name: string;
  readonly code: Code | undefined;
}

/** The splicers of one language. */
export class Splicers {
  readonly #code: ReadonlyMap<string, Code>;
  readonly #comment: string | undefined;

  constructor(library: Library, language: "c" | "f") {
    this.#code = library.cxx?.splicers?.[language] ?? new Map();
    const shown = settingsOf(library).options.show_splicer_comments;
    this.#comment = shown ? { c: "//", f: "!" }[language] : undefined;
  }

  /** A scope may have several prefixes: a template's instantiation answers to its name too. */
  find(prefixes: readonly string[], name: string, inline?: Code): Splice {
    let found: Code | undefined;
    if (this.#code.size > 0) for (const prefix of prefixes) found ??= this.#code.get(prefix + name);
    return { name: (prefixes[0] ?? "") + name, code: inline ?? found };
  }

  /** Writes the user's code, `depth` levels in, or else what `fallback` writes. */
  write(writer: Writer, depth: number, splice: Splice, fallback?: () => void): void {
    if (this.#comment) writer.line(`${this.#comment} splicer begin ${splice.name}`);
    if (splice.code) writer.verbatim(indented(splice.code, depth));
    else fallback?.();
    if (this.#comment) writer.line(`${this.#comment} splicer end ${splice.name}`);
  }
}

/** Continued and long lines stay where they are: moving them could change what they mean. */
export function indented(code: Code, depth: number): string {
  const margin = "    ".repeat(depth);
  const stays = (line: string, index: number): boolean =>
    /^(#|\s*$)/.test(line) || line.length > 110 || /[\\&]$/.test(code[index - 1] ?? "");
  return code.map((line, index) => (stays(line, index) ? line : margin + line)).join("\n");
}

/** Writes `body` inside the preprocessor conditions of `cpp_if`. */
export function guarded(writer: Writer, conditions: readonly string[], body: () => void): void {
  for (const condition of conditions) writer.line(`#${condition}`);
  body();
  for (const _ of conditions) writer.line("#endif");
}
