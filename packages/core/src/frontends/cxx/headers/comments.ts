import type { Doxygen } from "../../../model/cxx.ts";
import type { ParameterDoc } from "../entry.ts";

export interface Comment {
  readonly doxygen: Doxygen;
  readonly parameters: ReadonlyMap<string, ParameterDoc>;
}

const LONGEST_TRAILING = 4000;

/** The Doxygen comment of what is declared on lines `first` to `last`, counted from 1. */
export function commentOf(
  lines: readonly string[],
  first: number,
  last: number,
): Comment | undefined {
  // Generated headers may have thousands of declarations on one line.
  const tail = lines[last - 1]?.slice(-LONGEST_TRAILING) ?? "";
  const trailing = /\/\/[/!]<(.*)|\/\*[*!]<(.*?)\*\//.exec(tail);
  const text = trailing ? (trailing[1] ?? trailing[2]) : leadingComment(lines, first - 1);
  return text?.trim() ? parseComment(text) : undefined;
}

function leadingComment(lines: readonly string[], end: number): string | undefined {
  const sameLine = /^\s*\/\*[*!]([^<].*?)\*\//.exec(lines[end] ?? "");
  if (sameLine) return sameLine[1];
  let start = end;
  while (/^\s*\/\/[/!](?![/<])/.test(lines[start - 1] ?? "")) start--;
  if (start < end)
    return lines
      .slice(start, end)
      .join("\n")
      .replace(/^[ \t]*\/\/[/!] ?/gm, "");
  if (!lines[end - 1]?.trimEnd().endsWith("*/")) return undefined;
  do start--;
  while (start > 0 && !lines[start]?.includes("/*"));
  const block = /^\s*\/\*[*!](?!<)(.*)\*\/\s*$/s.exec(lines.slice(start, end).join("\n"))?.[1];
  return block?.replace(/^[ \t]*\*+ ?/gm, "");
}

const SECTION = /[\\@](?=(?:brief|short|details|param|returns?|result|file|note|see|throws?)\b)/;

function parseComment(text: string): Comment | undefined {
  const [opening = "", ...sections] = text.split(SECTION);
  const paragraphs = [opening];
  const parameters = new Map<string, ParameterDoc>();
  let returned: string | undefined;
  for (const section of sections) {
    const [, command = "", body = ""] = /^(\w+)(.*)$/s.exec(section) ?? [];
    const [own = "", ...rest] = body.split(/\n\s*\n/);
    const line = own.replace(/\s+/g, " ").trim();
    if (command === "file") return undefined;
    if (command === "param") addParameters(line, parameters);
    else if (/^re/.test(command)) returned = line;
    else paragraphs.push(/^(brief|short|details)$/.test(command) ? line : `${command}: ${line}`);
    paragraphs.push(...rest);
  }
  const [brief, ...more] = paragraphs
    .flatMap((part) => part.split(/\n\s*\n/))
    .flatMap((p) => p.trim() || []);
  const description = more.length > 0 ? more.join("\n\n") : undefined;
  return { doxygen: { brief, description, return: returned }, parameters };
}

/** `[in] x text`, `x [in] text` and `[in] x,y text`. */
function addParameters(line: string, into: Map<string, ParameterDoc>): void {
  const match = /^(?:\[([a-z, ]+)\] ?)?(\w+(?:,\w+)*):? ?(?:\[([a-z, ]+)\] ?)?(.*)$/i.exec(line);
  const [, before, names = "", after, text = ""] = match ?? [];
  const words = (before ?? after ?? "").toLowerCase().replace(/[ ,]/g, "");
  const intent =
    words === "in" || words === "out" ? words : /^(inout|outin)$/.test(words) ? "inout" : undefined;
  for (const name of names.split(",")) into.set(name, { text, intent });
}
