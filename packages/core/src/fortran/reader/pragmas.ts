import type { SourceForm } from "../ir/origin.ts";
import type { Comment, Directive, Pragma } from "../ir/statement.ts";
import type { Logical } from "./lines.ts";

const PRAGMA = /^\$([a-z]+)(?![\w$:])/i;
const DIRECTIVE = /^(?:(f2py)|(forbind))(?![\w-])/i;

/** What a comment line means. `text` starts after the comment character. */
export function readComment(text: string): Comment | Pragma | Directive {
  const pragma = text[0] === "$" ? PRAGMA.exec(text) : null;
  if (pragma) {
    const keyword = pragma[0].slice(1).toLowerCase();
    return { kind: "pragma", keyword, content: text.slice(pragma[0].length).trim() };
  }
  const directive = DIRECTIVE.exec(text);
  if (!directive) return { kind: "comment", text };
  const tool = directive[1] ? "f2py" : "forbind";
  return { kind: "directive", tool, text: text.slice(directive[0].length).trim() };
}

export function isDirective(text: string): boolean {
  return DIRECTIVE.test(text);
}

function sentinel(line: Logical | undefined): string | undefined {
  if (line?.sort !== "comment") return undefined;
  return (PRAGMA.exec(line.text) ?? DIRECTIVE.exec(line.text))?.[0].toLowerCase();
}

/** Makes one line of each pragma or directive and its continuation lines. */
export function joinPragmas(lines: readonly Logical[], form: SourceForm): Logical[] {
  const joined: Logical[] = [];
  let open: string | undefined;
  /** The text of the last pragma, without its last line, and that line. */
  let [start, tail] = ["", ""];
  for (const line of lines) {
    const mark = sentinel(line);
    const previous = joined.at(-1);
    if (mark && mark === open && previous?.lines === line.lines) {
      const rest = line.text.slice(mark.length);
      const ampersand = /&\s*(?:!.*)?$/.exec(tail);
      // In fixed form, column 6 marks a continuation after a sentinel of five columns.
      const column = form === "fixed" && mark.length === 4 && /^[^\s0]/.test(rest);
      if (ampersand || column) {
        start += tail.slice(0, ampersand?.index).trimEnd();
        tail = ` ${(column ? rest.slice(1) : rest.replace(/^\s*&/, "")).trim()}`;
        joined[joined.length - 1] = { ...previous, text: start + tail, last: line.last };
        continue;
      }
    }
    open = mark;
    start = "";
    tail = line.text;
    joined.push(line);
  }
  return joined;
}
