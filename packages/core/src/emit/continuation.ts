const WIDTH = 99;
const DEEPEST_MARGIN = 48;

export function fits(margin: string, statement: string): boolean {
  return margin.length + statement.length <= WIDTH;
}

/** Splits a free-form Fortran statement into continued lines. A trailing comment stays whole. */
export function continueFortran(margin: string, statement: string): string[] {
  if (fits(margin, statement)) return [margin + statement];
  const { quoted, end } = scan(statement);
  const indent = (margin + (/^ */.exec(statement)?.[0] ?? "")).slice(0, DEEPEST_MARGIN);
  const lines: string[] = [];
  let prefix = indent;
  let start = statement.length - statement.trimStart().length;
  while (prefix.length + end - start > WIDTH) {
    const limit = start + WIDTH - prefix.length - 2;
    const cut = lastBreak(statement, quoted, start, limit);
    if (cut !== undefined) {
      lines.push(`${prefix}${statement.slice(start, cut).trimEnd()} &`);
      start = cut;
      while (statement[start] === " ") start++;
      prefix = `${indent}        `;
    } else {
      // Inside a string or a token the next line must resume right after an ampersand.
      const whole = /[\udc00-\udfff]/.test(statement.charAt(limit)) ? limit - 1 : limit;
      lines.push(`${prefix}${statement.slice(start, whole)}&`);
      start = whole;
      prefix = `${indent}        &`;
    }
  }
  lines.push(prefix + statement.slice(start));
  return lines;
}

/** Marks the characters inside strings, and finds where the code ends. */
function scan(statement: string): { quoted: Uint8Array; end: number } {
  const quoted = new Uint8Array(statement.length);
  let quote = "";
  let index = 0;
  for (; index < statement.length; index++) {
    const character = statement.charAt(index);
    if (quote) {
      quoted[index] = 1;
      if (character === quote) quote = "";
    } else if (character === '"' || character === "'") quote = character;
    else if (character === "!") break;
  }
  return { quoted, end: statement.slice(0, index).replace(/\s*&?\s*$/, "").length };
}

/** The last place up to `limit` that lies between tokens: after a comma if one is near. */
function lastBreak(
  statement: string,
  quoted: Uint8Array,
  start: number,
  limit: number,
): number | undefined {
  let fallback: number | undefined;
  for (let index = limit - 1; index > start; index--) {
    if (quoted[index]) continue;
    const character = statement[index];
    if (character === "," && limit - index < 40) return index + 1;
    const opens = character === "(" && statement[index + 1] !== "/";
    if (character === "," || character === " " || opens) fallback ??= index + 1;
  }
  return fallback;
}
