import { fail, type Location } from "../../diagnostics/report.ts";

/** A piece of a user's file that knows where each of its characters came from. */
export interface Text {
  readonly text: string;
  locate(index: number): Location;
}

/** The part of `whole` from `start` to `end`. */
export function excerpt(whole: Text, start: number, end: number): Text {
  return { text: whole.text.slice(start, end), locate: (index) => whole.locate(start + index) };
}

/** Text that stands for something at one place, and has no columns of its own. */
export function textAt(text: string, location: Location): Text {
  return { text, locate: () => location };
}

export interface Token {
  readonly kind: "word" | "number" | "string" | "symbol" | "end";
  readonly text: string;
  readonly start: number;
}

/** Real declarations nest types, parentheses and function pointers a few levels deep. */
export const DEEPEST_SYNTAX = 64;

const LONGEST_DECLARATION = 1_000_000;

const TOKEN = new RegExp(
  [
    String.raw`\s+|//.*|/\*[^]*?(?:\*/|$)`,
    String.raw`([A-Za-z_]\w*)`,
    String.raw`(\.?\d(?:[eEpP][+-]|'\w|[\w.])*)`,
    String.raw`("(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?)`,
    String.raw`(::|\.\.\.|&&|\|\||->|[^])`,
  ].join("|"),
  "uy",
);

const CLOSING: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** A cursor over the tokens of one declaration or expression. */
export class Tokens {
  readonly source: Text;
  readonly #tokens: Token[] = [];
  readonly #end: Token;
  #position = 0;
  #depth = 0;

  constructor(source: Text) {
    this.source = source;
    const { text } = source;
    if (text.length > LONGEST_DECLARATION) {
      fail(source.locate(0), `this is longer than the limit of ${LONGEST_DECLARATION} characters`);
    }
    TOKEN.lastIndex = 0;
    for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
      const kind = match[1] ? "word" : match[2] ? "number" : match[3] ? "string" : "symbol";
      if (kind === "symbol" && !match[4]) continue;
      if (kind === "string" && (match[0].length < 2 || match[0][0] !== match[0].at(-1))) {
        fail(source.locate(match.index), "this quote is never closed");
      }
      this.#tokens.push({ kind, text: match[0], start: match.index });
    }
    this.#end = { kind: "end", text: "", start: text.trimEnd().length };
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? this.#end;
  }

  at(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  get done(): boolean {
    return this.#position >= this.#tokens.length;
  }

  next(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.#position++;
    return true;
  }

  expect(text: string, hint?: string): Token {
    return this.at(text) ? this.next() : this.unexpected(`'${text}'`, hint);
  }

  word(wanted = "a name"): Token {
    return this.peek().kind === "word" ? this.next() : this.unexpected(wanted);
  }

  finish(): void {
    if (!this.done) this.unexpected("nothing more");
  }

  unexpected(wanted: string, hint?: string): never {
    const token = this.peek();
    const found = token.kind === "end" ? "the end of the text" : `'${token.text}'`;
    return this.fail(token, `expected ${wanted}, but found ${found}`, hint);
  }

  fail(token: Token, message: string, hint?: string): never {
    return fail(this.source.locate(token.start), message, hint);
  }

  /** The token as a text of its own. */
  textOf(token: Token): Text {
    return excerpt(this.source, token.start, token.start + token.text.length);
  }

  /** Fails once a list of `what` in one type has grown past the limit. */
  limit(list: readonly unknown[], what: string): void {
    if (list.length <= DEEPEST_SYNTAX) return;
    this.fail(this.peek(), `this has more than the limit of ${DEEPEST_SYNTAX} ${what}`);
  }

  /** Runs a recursive step of a parser, within the limit of nesting. */
  nested<T>(step: () => T): T {
    if (++this.#depth > DEEPEST_SYNTAX) {
      this.fail(this.peek(), `this is nested deeper than the limit of ${DEEPEST_SYNTAX} levels`);
    }
    const result = step();
    this.#depth--;
    return result;
  }

  /**
   * Takes the text up to the first of `stops` that is outside brackets, or to the end. With
   * `angles`, a `<` that touches a name opens template arguments.
   */
  until(stops: readonly string[], angles = false): Text {
    const start = this.peek().start;
    let end = start;
    const open: string[] = [];
    while (!this.done && (open.length > 0 || !stops.includes(this.peek().text))) {
      const token = this.next();
      const opensAngle = angles && token.text === "<" && token.start === end && !this.at("<");
      if (opensAngle && this.peek(-2).kind === "word") open.push(">");
      else if (token.text === open.at(-1)) open.pop();
      else if (token.kind === "symbol" && CLOSING[token.text]) open.push(CLOSING[token.text] ?? "");
      end = token.start + token.text.length;
    }
    if (open.length > 0) this.unexpected(`'${open.at(-1)}'`);
    return excerpt(this.source, start, end);
  }

  /** Takes a bracketed text, and gives what is inside. */
  bracketed(opening: "(" | "[" | "{"): Text {
    const closing = CLOSING[opening] ?? "";
    this.expect(opening);
    const inside = this.until([closing]);
    this.expect(closing);
    return inside;
  }
}
