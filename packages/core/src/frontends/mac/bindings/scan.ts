import { basename } from "node:path";
import type { Context, Scan } from "../../../job/front-end.ts";
import { digest } from "../../../text/hash.ts";
import { settingsOf } from "./options.ts";

/** Text that counts as it stands, a `$` comment, or more blanks than one. No text spans lines. */
const PADDING =
  /("[^"\n]*"|'[^'\n]*'|\[[^[\]\n]*\]|["'[#][^\n]*|^[ \t]*[%*])|\$[^\n]*|([ \t])[ \t]+/gm;
/** The margin stays before `%` and `*`, where it can matter. */
const EMPTY_LINES = /(?<![ \t\n])[ \t\n]*\n(?:[ \t]+(?![ \t%*]))?/g;
const HEADER = /^[ \t]{0,40}(?:\*+|%{2,}|Group\b)[ \t]*([A-Za-z]\w*)/gm;

/** A hash of each group's text, in which layout and `$` comments count for nothing. */
function fingerprints(source: string): [string, string][] {
  const text = source.replace(PADDING, "$1$2").replace(EMPTY_LINES, "\n");
  const parts = new Map<string, string>();
  const names: string[] = [];
  let [name, start] = ["the macros", 0];
  const close = (end: number): void => {
    parts.set(name, digest((parts.get(name) ?? "") + text.slice(start, end)));
    names.push(name);
  };
  for (const header of text.matchAll(HEADER)) {
    close(header.index);
    [name, start] = [header[1] ?? "", header.index];
  }
  close(text.length);
  return [["the list of groups", digest(names.join())], ...parts];
}

/** Nothing is parsed here: the translation reports the errors. */
export function scanDescriptors(paths: readonly string[], { job, session }: Context): Scan[] {
  const { imports, absent } = settingsOf(job);
  const lent = imports.map((path) => [`what ${basename(path)} lends`, session.read(path).hash]);
  return paths.map((path) => ({
    path,
    dependencies: imports,
    absent,
    declarations: Object.fromEntries([...fingerprints(session.readText(path)), ...lent]),
  }));
}
