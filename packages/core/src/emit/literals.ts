/** Spells users' text so that it stays text in generated code. */

const C_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\t": "\\t",
};

const NEEDS_ESCAPE = /["\\?]|[^ -~]/;
/** Without these, C spells a string as JSON does. */
const NEEDS_OCTAL = /\?\?|[^ -~\n\t]/;
const PLAIN_LINE = /^[ -.0-[\]-~]*[!-.0-[\]-~]$/;
const UNSAFE_IN_COMMENT = /\*\/|\/\*|\?\?\/|\\/;
const CONTROL = /[^\P{Cc}\n]/gu;

/** A C string literal that holds the UTF-8 bytes of `text`. */
export function cString(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  if (!NEEDS_OCTAL.test(text)) return JSON.stringify(text);
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  const body = text.replace(/["\\]|[^ -~]/gu, (found) => C_ESCAPES[found] ?? octal(found));
  // Two question marks in a row could start a trigraph.
  return `"${body.replace(/\?(?=\?)/g, "\\077")}"`;
}

/** The lines of a block comment for C, C++ or TypeScript. `doc` opens it for Doxygen. */
export function cComment(text: string, style: "plain" | "doc" = "plain"): string[] {
  const defuse = (line: string): string =>
    line
      .replace(/\*(?=\/)|\/(?=\*)/g, "$& ")
      .replace(/\?(?=\?\/)/g, "? ")
      .replace(/\\$/, "\\.");
  const lines = UNSAFE_IN_COMMENT.test(text) ? commentLines(text).map(defuse) : commentLines(text);
  const open = style === "doc" ? "/**" : "/*";
  if (lines.length === 1) return [`${open} ${lines[0]} */`];
  return [open, ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}

/** A Fortran character expression of default kind that equals `text`. */
export function fortranString(text: string): string {
  // Some compilers read a backslash as an escape, so it is spelled by its code too.
  const parts = text.split(/([\p{Cc}\\])/u).filter((part) => part !== "");
  const spelled = parts.map((part) =>
    /^[\p{Cc}\\]$/u.test(part) ? `char(${part.charCodeAt(0)})` : `"${part.replaceAll('"', '""')}"`,
  );
  return spelled.join(" // ") || '""';
}

/** Fortran comment lines that are safe under the preprocessor too. */
export function fortranComment(text: string, marker = "!"): string[] {
  if (PLAIN_LINE.test(text)) return [`${marker} ${text}`];
  return commentLines(text).map((line) =>
    `${marker} ${line.replace(/\/(?=\*)/g, "/ ").replace(/\\$/, "\\.")}`.trimEnd(),
  );
}

function commentLines(text: string): string[] {
  return text
    .trimEnd()
    .replace(CONTROL, " ")
    .split("\n")
    .map((line) => line.trimEnd());
}
