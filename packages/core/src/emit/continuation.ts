const WIDTH = 99;
const DEEPEST_MARGIN = 48;
const STRING_OR_COMMENT = /"[^"]*"?|'[^']*'?|!.*/gs;

export function fits(margin: string, statement: string): boolean {
  return margin.length + statement.length <= WIDTH;
}

/** Splits a free-form Fortran statement into continued lines. A trailing comment stays whole. */
export function continueFortran(margin: string, statement: string): string[] {
  if (fits(margin, statement)) return [margin + statement];
  const code = masked(statement).trimEnd();
  const end = code.endsWith("&") ? code.slice(0, -1).trimEnd().length : code.length;
  const indent = (margin + (/^ */.exec(statement)?.[0] ?? "")).slice(0, DEEPEST_MARGIN);
  const lines: string[] = [];
  let prefix = indent;
  let start = statement.length - statement.trimStart().length;
  while (prefix.length + end - start > WIDTH) {
    const limit = start + WIDTH - prefix.length - 2;
    const cut = lastBreak(code, start, limit);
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

/** A statement without its comment, and with letters in place of its strings. */
function masked(statement: string): string {
  return statement.replace(STRING_OR_COMMENT, (found) =>
    found.startsWith("!") ? "" : "x".repeat(found.length),
  );
}

/** The last place up to `limit` that lies between tokens: after a comma if one is near. */
function lastBreak(code: string, start: number, limit: number): number | undefined {
  let fallback: number | undefined;
  for (let index = limit - 1; index > start; index--) {
    const character = code[index];
    if (character === "," && limit - index < 40) return index + 1;
    const opens = character === "(" && code[index + 1] !== "/";
    if (character === "," || character === " " || opens) fallback ??= index + 1;
  }
  return fallback;
}
