import { parseAll } from "@forbind/syntax/tree";
import { InputError, type Report } from "../../../diagnostics/report.ts";
import type { Context } from "../../../job/front-end.ts";
import { digest } from "../../../text/hash.ts";
import { parseDeclaration } from "../parse.ts";
import type { Syntax } from "../syntax.ts";
import { type Item, isType } from "./item.ts";
import { macroItem } from "./macros.ts";
import { namedValues } from "./named-values.ts";
import { type HeaderRequest, type Preprocessed, preprocess } from "./preprocess.ts";
import { Source } from "./source.ts";
import { tidy } from "./tidy.ts";
import { listItems } from "./tree.ts";

/** An item with the names of the namespaces and classes around it. */
export interface Located {
  readonly item: Item;
  readonly path: readonly string[];
}

/** What some headers declare, with all that they include. */
export class Headers {
  readonly language: "c" | "c++";
  readonly items: readonly Item[];
  readonly preprocessed: Preprocessed;
  readonly #source: Source;
  readonly #byName = new Map<string, Located[]>();
  readonly #syntax = new Map<Item, Syntax | undefined>();
  #values: ReadonlyMap<string, string | undefined> | undefined;

  constructor(preprocessed: Preprocessed, language: "c" | "c++", { session }: Context) {
    this.language = language;
    this.preprocessed = preprocessed;
    this.#source = new Source(preprocessed, session);
    const [root] = parseAll("cpp", [this.#source.text]);
    this.items = root ? tidy(listItems(root, this.#source, language)) : [];
    this.#index(this.items, []);
  }

  #index(items: readonly Item[], path: readonly string[]): void {
    for (const item of items) {
      for (const name of new Set([item.name, item.tag ?? item.name])) {
        const key = [...path, name].join("::");
        const list = this.#byName.get(key) ?? [];
        list.push({ item, path });
        this.#byName.set(key, list);
      }
      if (item.children) this.#index(item.children, [...path, item.name]);
    }
  }

  /** Everything of a qualified name: several items for an overloaded function. */
  named(qualified: string): readonly Located[] {
    return this.#byName.get(qualified) ?? [];
  }

  /** The names declared in one scope, for hints. */
  namesIn(path: readonly string[]): string[] {
    const items = path.length === 0 ? this.items : this.named(path.join("::"))[0]?.item.children;
    return (items ?? []).map((item) => item.name);
  }

  /** The type that a name means inside `path`. */
  findType(name: string, path: readonly string[]): Located | undefined {
    for (let depth = path.length; depth >= 0; depth--) {
      const found = this.named([...path.slice(0, depth), name].join("::")).find((f) =>
        isType(f.item),
      );
      if (found) return found;
    }
    return undefined;
  }

  get values(): ReadonlyMap<string, string | undefined> {
    this.#values ??= namedValues(this);
    return this.#values;
  }

  macro(name: string): Item | undefined {
    return macroItem(name, this, this.#source);
  }

  /** The integer macros of some files. */
  macros(wanted: (macro: Pick<Item, "file">) => boolean): Item[] {
    const all = [...this.preprocessed.macros];
    return all.flatMap(([name, macro]) => (wanted(macro) && this.macro(name)) || []);
  }

  /** An item's parsed declaration, unless it is beyond the `decl` language. */
  syntax({ item, path }: Located): Syntax | undefined {
    if (!this.#syntax.has(item)) {
      try {
        this.#syntax.set(item, parseDeclaration(item.decl, path.at(-1)));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.#syntax.set(item, undefined);
      }
    }
    return this.#syntax.get(item);
  }

  /** A hash of some items: of what bindings and their docs depend on. */
  fingerprint(items: readonly Item[], documented: (item: Item) => boolean): string {
    const plain = (item: Item): unknown => {
      const { decl, name, visible, obstacle, spelling, traits, children } = item;
      const comment = documented(item) ? item.comment() : undefined;
      const docs = comment && [comment.doxygen, [...comment.parameters]];
      const text = decl.text.replace(/\s+/g, " ");
      return [text, name, visible, obstacle, spelling, [...traits], docs, children?.map(plain)];
    };
    return digest(JSON.stringify(items.map(plain)));
  }
}

const readings = new WeakMap<Context, Map<string, { headers: Headers; hashes: string }>>();

/** Preprocesses and parses headers, once for a run unless one of them changes during it. */
export async function readHeaders(request: HeaderRequest, context: Context): Promise<Headers> {
  const known = readings.get(context) ?? new Map();
  readings.set(context, known);
  const key = JSON.stringify([request.headers, request.folders, request.language]);
  const hashesOf = ({ preprocessed }: Headers): string =>
    preprocessed.files.map((file) => context.session.hash(file)).join();
  const earlier = known.get(key);
  if (earlier && earlier.hashes === hashesOf(earlier.headers)) return earlier.headers;
  const headers = new Headers(await preprocess(request, context), request.language, context);
  known.set(key, { headers, hashes: hashesOf(headers) });
  return headers;
}

/** Bindings can be made from such headers, but whatever includes one will not compile. */
export function reportUtf16({ preprocessed }: Headers, report: Report): void {
  for (const file of preprocessed.utf16) {
    report.add({
      severity: report.strict ? "error" : "warning",
      place: { file },
      message: "this header is UTF-16, so GCC and Clang cannot compile the code that includes it",
      hint: "save it as UTF-8, as with 'iconv -f UTF-16 -t UTF-8'",
    });
  }
}
