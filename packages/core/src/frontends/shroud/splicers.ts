import { fail } from "../../diagnostics/report.ts";
import type { Code, SplicerLanguage } from "../../model/cxx.ts";
import { code, pairs } from "./nodes.ts";
import type { Node } from "./yaml-node.ts";

export type Splicers = Record<SplicerLanguage, Map<string, Code>>;

export const SPLICER_LANGUAGES = ["c", "f", "py", "lua"] as const;

/** Adds the blocks of a splicer file. Text outside them is ignored. */
export function addSplicerFile(file: string, text: string, into: Map<string, Code>): void {
  let open: { name: string; line: number; lines: string[] } | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    const match = /splicer (begin|end) +(\S+)/.exec(line);
    const [, edge, name = ""] = match ?? [];
    const place = { file, line: index + 1, column: (match?.index ?? 0) + 1 };
    if (!open) {
      if (edge === "begin") open = { name, line: index + 1, lines: [] };
    } else if (edge !== "end") open.lines.push(line.trimEnd());
    else if (name !== open.name) {
      fail(place, `the splicer '${open.name}' is ended as '${name}'`);
    } else {
      into.set(name, open.lines);
      open = undefined;
    }
  }
  if (open) {
    const hint = `add a comment 'splicer end ${open.name}'`;
    fail({ file, line: open.line, column: 1 }, `the splicer '${open.name}' has no end`, hint);
  }
}

/** Adds one language's part of `splicer_code`, whose nested keys make up dotted names. */
export function addSplicerCode(node: Node, into: Map<string, Code>, prefix = ""): void {
  for (const { key, value } of pairs(node, "'splicer_code'")) {
    const name = prefix + key.text;
    if (value.kind === "map") addSplicerCode(value, into, `${name}.`);
    else into.set(name, code(value, `'${name}'`));
  }
}
