import { DEEPEST_YAML, type Node, type Pair, scalarNode, type YamlSource } from "./yaml-node.ts";

/** Tabs, control characters and Unicode's line breaks have rules of their own. */
const UNUSUAL = /[^\n -~\u00a1-\u2027\u202a-\ufefe]/;
const NO_WORDS = / *(?:#.*)?\n/y;
const ITEM = /-[ \n]/y;
const KEY = /[A-Za-z_][\w.]{0,200}(?= {0,9}:[ \n])/y;
const LINE_END = /(?: +#.*| *)\n/y;
const QUOTED = /"[^"\\\n]*"|'[^'\n]*'/y;
const INDICATORS = "-?:,[]{}#&*!|>'\"%@`";

class Unusual extends Error {}

/**
 * Reads the YAML that descriptions are mostly written in, several times faster than a complete
 * parser: indented mappings and lists, plain and simply quoted text, and `|` blocks. A file with
 * anything else, a mistake included, gives nothing.
 */
export function readBlocks(source: YamlSource): Node | undefined {
  if (UNUSUAL.test(source.text)) return undefined;
  try {
    return new BlockReader(source).root();
  } catch (error) {
    if (error instanceof Unusual) return undefined;
    throw error;
  }
}

class BlockReader {
  readonly #source: YamlSource;
  readonly #text: string;
  #offset = 0;

  constructor(source: YamlSource) {
    this.#source = source;
    this.#text = source.text.endsWith("\n") ? source.text : `${source.text}\n`;
  }

  root(): Node {
    this.#skip();
    if (!this.#sees(KEY)) throw new Unusual();
    const root = this.#map(0);
    if (this.#column >= 0) throw new Unusual();
    return root;
  }

  /** From 0, and -1 at the end of the file. */
  get #column(): number {
    if (this.#offset === this.#text.length) return -1;
    return this.#offset - this.#text.lastIndexOf("\n", this.#offset) - 1;
  }

  #sees(pattern: RegExp): boolean {
    pattern.lastIndex = this.#offset;
    return pattern.test(this.#text);
  }

  #take(pattern: RegExp): boolean {
    const found = this.#sees(pattern);
    if (found) this.#offset = pattern.lastIndex;
    return found;
  }

  /** Goes on to the next word that is no comment. */
  #skip(): void {
    while (this.#take(NO_WORDS));
    this.#offset += this.#margin();
  }

  /** Like every reader of a value, it stops at the first word of the next line that has one. */
  #node(outer: number, depth: number): Node {
    if (depth >= DEEPEST_YAML) throw new Unusual();
    if (this.#sees(ITEM)) return this.#list(depth);
    return this.#sees(KEY) ? this.#map(depth) : this.#scalar(outer);
  }

  #list(depth: number): Node {
    const start = this.#offset;
    const column = this.#column;
    const items: Node[] = [];
    while (this.#column === column && this.#sees(ITEM)) {
      this.#offset++;
      items.push(this.#blankOr(column, depth) ?? this.#node(column, depth + 1));
    }
    return { kind: "list", items, locate: () => this.#source.at(start) };
  }

  #map(depth: number): Node {
    const start = this.#offset;
    const column = this.#column;
    const pairs = new Map<string, Pair>();
    while (this.#column === column) {
      const first = this.#offset;
      if (!this.#take(KEY)) throw new Unusual();
      const key = scalarNode(this.#source, this.#text.slice(first, this.#offset), first, "plain");
      this.#offset += this.#margin() + 1;
      pairs.set(key.text, {
        key,
        value: this.#blankOr(column, depth, true) ?? this.#scalar(column),
      });
    }
    return { kind: "map", pairs, locate: () => this.#source.at(start) };
  }

  /** After a dash or a colon that ends its line: the value below it, or else an empty one. */
  #blankOr(column: number, depth: number, afterKey = false): Node | undefined {
    const endsLine = this.#sees(LINE_END);
    this.#offset += this.#margin();
    if (!endsLine) return undefined;
    const start = this.#offset;
    this.#skip();
    const isList = this.#sees(ITEM);
    const next = this.#column;
    if (next < column || (next === column && !(afterKey && isList))) {
      return scalarNode(this.#source, "", start, "plain");
    }
    const isScalar = !isList && !this.#sees(KEY);
    if (isScalar && /[#|]/.test(this.#text.slice(start, this.#offset + 1))) throw new Unusual();
    return this.#node(column, depth + 1);
  }

  /** `outer` is the column of the mapping or list that holds it. */
  #scalar(outer: number): Node {
    const start = this.#offset;
    const first = this.#text.charAt(start);
    const style = first === "|" ? "block" : INDICATORS.includes(first) ? "quoted" : "plain";
    const value =
      style === "plain"
        ? this.#plain(outer)
        : style === "block"
          ? this.#block(outer)
          : this.#quoted();
    this.#skip();
    if (this.#column > outer) throw new Unusual();
    return scalarNode(this.#source, value, start, style);
  }

  #quoted(): string {
    const start = this.#offset;
    if (!this.#take(QUOTED)) throw new Unusual();
    const value = this.#text.slice(start + 1, this.#offset - 1);
    if (!this.#take(LINE_END)) throw new Unusual();
    return value;
  }

  /** It goes on over the lines that are indented further, up to a comment. */
  #plain(outer: number): string {
    let value = "";
    for (;;) {
      const line = this.#line();
      const comment = line.indexOf(" #");
      const words = (comment < 0 ? line : line.slice(0, comment)).trim();
      if (words.includes(": ") || words.endsWith(":")) throw new Unusual();
      value += value ? ` ${words}` : words;
      const margin = this.#margin();
      const goesOn = margin > outer && !"#\n".includes(this.#text.charAt(this.#offset + margin));
      if (comment >= 0 || !goesOn) return value;
    }
  }

  #block(outer: number): string {
    const header = this.#line();
    const margin = this.#margin();
    const startsWithText = margin > outer && this.#text[this.#offset + margin] !== "\n";
    if (!/^\|-? *$/.test(header) || !startsWithText) throw new Unusual();
    const lines: string[] = [];
    for (let own = margin; this.#offset < this.#text.length; own = this.#margin()) {
      const isEmpty = this.#text[this.#offset + own] === "\n";
      if (isEmpty && own > margin) throw new Unusual();
      if (!isEmpty && own < margin) break;
      lines.push(this.#line().slice(margin));
    }
    while (lines.at(-1) === "") lines.pop();
    return lines.join("\n") + (header.includes("-") ? "" : "\n");
  }

  /** Takes the rest of the line. */
  #line(): string {
    const start = this.#offset;
    this.#offset = this.#text.indexOf("\n", start) + 1;
    return this.#text.slice(start, this.#offset - 1);
  }

  /** How many blanks come next. */
  #margin(): number {
    let end = this.#offset;
    while (this.#text[end] === " ") end++;
    return end - this.#offset;
  }
}
