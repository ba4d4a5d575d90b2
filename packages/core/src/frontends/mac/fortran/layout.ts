import { fail } from "../../../diagnostics/report.ts";
import { banner } from "../../../emit/banner.ts";
import { continueFortran } from "../../../emit/continuation.ts";

/**
 * The emitters write one statement a line, however long. These functions lay that text out.
 *
 * - `free`: free source form.
 * - `both`: lines that read the same in fixed and in free form.
 * - `mppl`: input for mppl, which expands the `foreign` names and passes the rest on.
 */
export type Form =
  | { readonly kind: "free" }
  | { readonly kind: "both"; readonly width: number }
  | { readonly kind: "mppl"; readonly foreign: ReadonlySet<string> };

export const FREE_FORM: Form = { kind: "free" };

const EVERY_LINE = /\n[^\n]+/g;
/** A line of free form that is long, or whose characters may take several bytes each. */
const MAYBE_TOO_LONG = /\n(?![ -~]{0,99}\n)[^\n]+/g;
const MPPL_WIDTH = 80;
const CONSTRUCTOR: Readonly<Record<string, string>> = { "[": "(/", "]": "/)" };
const MARGIN = "      ";
const CONTINUATION = "     &";
const STRING_OR_WORD = /"[^"]*"|(?<![\w.])[A-Za-z_]\w*/g;

/** A whole file: the banner, then each of `parts` in `form`. */
export function layOut(parts: readonly string[], form: Form = FREE_FORM): string {
  const text = `\n${banner("!")}\n${parts.filter(Boolean).join("\n").trimEnd()}\n`;
  const lines = form.kind === "free" ? MAYBE_TOO_LONG : EVERY_LINE;
  return text.replace(lines, (line) => `\n${layOutLine(line.slice(1), form).join("\n")}`).slice(1);
}

function layOutLine(line: string, form: Form): string[] {
  const statement = line.trimStart();
  if (statement === "") return [""];
  if (statement.startsWith("!")) {
    if (form.kind === "free") return [line];
    if (form.kind === "both") return [statement];
    return (statement.slice(1).match(/.{1,100}/gu) ?? [""]).map((piece) => `#${piece}`);
  }
  switch (form.kind) {
    case "free":
      if (isAscii(line)) return continueFortran("", line);
      return continueFortran("", narrowed(line)).map((part) => widened(part));
    case "both":
      return continueInBoth(MARGIN + line, form.width);
    case "mppl": {
      const margin = MARGIN + line.slice(0, -statement.length);
      const unquote = (word: string): string => (form.foreign.has(word) ? `]${word}[` : word);
      const quote = (piece: string): string => `[${piece.replace(STRING_OR_WORD, unquote)}]`;
      return continueForMppl(statement, quote).map((piece) => margin + piece);
    }
  }
}

/** mppl reads only short lines. A backslash joins them again. */
export function continueForMppl(statement: string, quote = (piece: string) => piece): string[] {
  const pieces = [""];
  // Square brackets are its quotes, so array constructors take their older form.
  const plain = statement.replace(/"[^"]*"|[[\]]/g, (found) => CONSTRUCTOR[found] ?? found);
  for (const word of plain.match(/(?:"[^"]*"|[^" ,])+[ ,]*|[ ,]+/g) ?? []) {
    const last = pieces.at(-1) ?? "";
    if (last && last.length + word.length > MPPL_WIDTH) pieces.push(word);
    else pieces[pieces.length - 1] += word;
  }
  return pieces.map((piece, index) => quote(piece) + (index < pieces.length - 1 ? "\\" : ""));
}

// Compilers count bytes, so a character gets one filler for each byte after its first.
const FILLER = "\u0000";

const isAscii = (line: string): boolean => Buffer.byteLength(line) === line.length;

const narrowed = (line: string): string =>
  line.replace(/[^\0-\x7f]/gu, (one) => FILLER.repeat(Buffer.byteLength(one) - one.length) + one);

const widened = (line: string): string => line.replaceAll(FILLER, "");

/** An ampersand just past the last column, and one in column 6, continue a line in both forms. */
function continueInBoth(line: string, width: number): string[] {
  if (Buffer.byteLength(line) <= width) return [line];
  for (let shift = 0; shift < 12; shift++) {
    const lines = breakInBoth(line, width, shift);
    if (lines) return lines;
  }
  const hint = "shorten it, or write a free-form file";
  return fail(undefined, `fixed form cannot continue the string in: ${line.trim()}`, hint);
}

/** A string must fill its line. This gives up if that would cut a character in two. */
function breakInBoth(line: string, width: number, shift: number): string[] | undefined {
  const lines: string[] = [];
  let current = "";
  const size = (text: string): number => Buffer.byteLength(text);
  const flush = (indent: number): void => {
    lines.push(`${current}${" ".repeat(width - size(current))}&`);
    current = CONTINUATION + " ".repeat(indent);
  };
  const room = width - CONTINUATION.length;
  for (const token of line.match(/(?:"[^"]*")+|[\w.]+(?:[-+]\d\w*)?|[=<>/:*]+|[^"]/g) ?? []) {
    if (size(current) + size(token) > width) {
      flush(size(token) > room ? shift : Math.min(4, room - size(token)));
      if (token === " ") continue;
    }
    for (const character of token) {
      if (size(current) === width) flush(0);
      else if (size(current) + size(character) > width) return undefined;
      current += character;
    }
  }
  return [...lines, current];
}
