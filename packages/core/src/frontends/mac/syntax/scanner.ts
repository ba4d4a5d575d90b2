import { fail, type Location } from "../../../diagnostics/report.ts";

const WORD = /[A-Za-z_]\w*/y;
const BLANKS = " \t\n\\\f\v\u00a0\x1a";
/** A list with nothing to take out of it, as most are. */
const PLAIN_LIST = /\([\w,:+/-]{0,200}\)/y;
const LONGEST_LIST = 20_000;
const TOKEN = /\w{1,40}|[^\n]/uy;

/**
 * A cursor over a descriptor file. There is no token list, since what `/`, `[` and `#` mean
 * depends on where they stand.
 */
export class Scanner {
  offset = 0;
  /** Where `#` comments go: to the declaration that was begun last. */
  comments: string[] = [];
  readonly text: string;
  readonly #file: string;
  readonly #lineStarts = [0];
  /** Comments before this offset have been collected, so going back does not repeat them. */
  #collected = 0;
  #peeked = -1;
  #next = "";
  /** The line, from 0, of the place that was last asked for. */
  #line = 0;
  #wordOffset = -1;
  #word: string | undefined;
  readonly #origin: Location | undefined;

  /** Text that was taken from inside a declaration reports all its places as `origin`. */
  constructor(text: string, file: string, origin?: Location) {
    this.text = text;
    this.#origin = origin;
    this.#file = file;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) {
      this.#lineStarts.push(end + 1);
    }
  }

  /** Moves past blanks and comments, and gives the next character: empty at the end. */
  peek(): string {
    if (this.#peeked === this.offset) return this.#next;
    for (;;) {
      const character = this.text.charAt(this.offset);
      if (character === " ") this.offset++;
      else if (character === "#" || character === "$") this.#passComment();
      else if (character !== "" && BLANKS.includes(character)) this.offset++;
      else {
        this.#peeked = this.offset;
        this.#next = character;
        return character;
      }
    }
  }

  accept(literal: string): boolean {
    if (this.peek() !== literal && !this.text.startsWith(literal, this.offset)) return false;
    this.offset += literal.length;
    return true;
  }

  expect(literal: string, purpose: string, hint?: string): void {
    if (!this.accept(literal)) this.unexpected(`'${literal}' ${purpose}`, hint);
  }

  /** What a sticky pattern matches next, without moving past it. */
  look(pattern: RegExp): RegExpExecArray | null {
    this.peek();
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text);
  }

  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.look(pattern);
    if (match) this.offset += match[0].length;
    return match;
  }

  peekWord(): string | undefined {
    this.peek();
    // Several rules look at the same word before one takes it.
    if (this.#wordOffset !== this.offset) {
      WORD.lastIndex = this.#wordOffset = this.offset;
      this.#word = WORD.test(this.text) ? this.text.slice(this.offset, WORD.lastIndex) : undefined;
    }
    return this.#word;
  }

  word(what: string): string {
    const word = this.peekWord() ?? this.unexpected(what);
    this.offset += word.length;
    return word;
  }

  /** A quoted string, in which a doubled quote stands for one. */
  string(): string {
    const quote = this.peek();
    if (quote !== '"' && quote !== "'") this.unexpected("a quoted string");
    let end = this.offset;
    do {
      end = this.#closing(quote, end + 1, "this string") + 1;
    } while (this.text[end] === quote);
    const body = this.text.slice(this.offset + 1, end - 1);
    this.offset = end;
    return body.replaceAll(quote + quote, quote);
  }

  /** The text between square brackets on one line. It may hold `#`, `$` and more brackets. */
  bracketed(): string {
    this.peek();
    let depth = 0;
    for (let index = this.offset; index < this.text.length; index++) {
      const character = this.text[index];
      if (character === "\n") break;
      if (character === "[") depth++;
      if (character === "]" && --depth === 0) {
        const body = this.text.slice(this.offset + 1, index);
        this.offset = index + 1;
        return body;
      }
    }
    return fail(this.place(), "this '[' is not closed on its line", "add ']'");
  }

  /** Moves past balanced parentheses, and gives their content on one line without comments. */
  parenthesized(): string {
    const start = this.offset;
    const plain = this.take(PLAIN_LIST);
    if (plain) return plain[0].slice(1, -1);
    let content = "";
    for (let depth = 0, end = start; ; end = ++this.offset) {
      const character = this.peek();
      const header = character === "*" && this.text.startsWith("***", this.offset);
      if (character === "" || header || content.length > LONGEST_LIST) {
        fail(this.placeOf(start), "this '(' is never closed", "add ')'");
      }
      content += this.offset > end ? ` ${character}` : character;
      if (character === "(") depth++;
      if (character === ")" && --depth === 0) break;
    }
    this.offset++;
    return content.slice(1, -1).trim();
  }

  /** Whether only blanks precede the next token on its line. */
  atLineStart(): boolean {
    this.peek();
    let index = this.offset - 1;
    while (this.text[index] === " " || this.text[index] === "\t") index--;
    return index < 0 || this.text[index] === "\n";
  }

  skipLine(): void {
    const end = this.text.indexOf("\n", this.offset);
    this.offset = end < 0 ? this.text.length : end + 1;
  }

  /** The place of the next token. */
  place(): Location {
    this.peek();
    return this.placeOf(this.offset);
  }

  placeOf(offset: number): Location {
    if (this.#origin) return this.#origin;
    // Places are asked for nearly in order.
    const starts = this.#lineStarts;
    let line = this.#line;
    while ((starts[line] ?? 0) > offset) line--;
    while ((starts[line + 1] ?? Infinity) <= offset) line++;
    this.#line = line;
    return { file: this.#file, line: line + 1, column: offset - (starts[line] ?? 0) + 1 };
  }

  unexpected(wanted: string, hint?: string): never {
    const token = this.look(TOKEN)?.[0].replace(/\p{Cc}/gu, "?");
    if (token !== undefined) fail(this.place(), `expected ${wanted}, but found '${token}'`, hint);
    const end = this.placeOf(this.text.trimEnd().length);
    return fail(end, `expected ${wanted}, but the file ends`, hint);
  }

  #closing(quote: string, from: number, what: string): number {
    for (let index = from; index < this.text.length && this.text[index] !== "\n"; index++) {
      if (this.text[index] === quote) return index;
    }
    return fail(this.place(), `${what} is not closed on its line`, `add ${quote}`);
  }

  #passComment(): void {
    const start = this.offset;
    this.skipLine();
    if (this.text[start] !== "#" || start < this.#collected) return;
    this.#collected = this.offset;
    this.comments.push(this.text.slice(start + 1, this.offset).trimEnd());
  }
}
