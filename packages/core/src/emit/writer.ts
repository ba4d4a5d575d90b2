import { continueFortran, fits } from "./continuation.ts";

export type Syntax = "c" | "fortran" | "plain";

/** Builds the text of a generated file: blocks, indentation and Fortran continuation lines. */
export class Writer {
  readonly #lines: string[] = [];
  readonly #syntax: Syntax;
  readonly #step: string;
  #margin = "";

  constructor(syntax: Syntax, indentWidth = 4) {
    this.#syntax = syntax;
    this.#step = " ".repeat(indentWidth);
  }

  get isEmpty(): boolean {
    return this.#lines.length === 0;
  }

  /** Writes one statement, or one for each line of `text`. Preprocessor lines stay flush left. */
  line(text: string): this {
    if (text.includes("\n")) return this.lines(text.split("\n"));
    if (text === "" || (this.#syntax !== "plain" && text.startsWith("#"))) this.#lines.push(text);
    else if (this.#syntax !== "fortran" || fits(this.#margin, text))
      this.#lines.push(this.#margin + text);
    else for (const part of continueFortran(this.#margin, text)) this.#lines.push(part);
    return this;
  }

  lines(texts: Iterable<string>): this {
    for (const text of texts) this.line(text);
    return this;
  }

  /** Writes finished text, such as a user's code, with no indentation or continuation. */
  verbatim(text: string): this {
    if (text === "") return this;
    // Empty lines at the end stay apart, for the methods that look at the last line.
    let end = text.length;
    while (text[end - 1] === "\n") end--;
    this.#lines.push(text.slice(0, end));
    for (let at = end + 1; at < text.length; at++) this.#lines.push("");
    return this;
  }

  /** Separates two parts by one empty line, never two. */
  blank(): this {
    if (this.#lines.at(-1)) this.#lines.push("");
    return this;
  }

  indent(body: () => void): this {
    const outer = this.#margin;
    this.#margin += this.#step;
    body();
    this.#margin = outer;
    return this;
  }

  block(open: string, close: string, body: () => void): this {
    this.line(open).indent(body);
    if (this.#lines.at(-1) === "") this.#lines.pop();
    return this.line(close);
  }

  toString(): string {
    const end = this.#lines.findLastIndex((line) => line !== "") + 1;
    // The last line end comes from the join too, so that the text is copied only once.
    return this.#lines.toSpliced(end, this.#lines.length, "").join("\n");
  }
}
