import { parse, TomlError } from "smol-toml";
import * as v from "valibot";
import { didYouMean } from "../diagnostics/nearest.ts";
import { fail, type Location, Report } from "../diagnostics/report.ts";

type Key = string | number;

/** Each fault costs a search of the text, so a file that is all faults is not listed whole. */
const MOST_FAULTS = 100;

/** Parses TOML and checks it against a schema. Every fault is reported with its line. */
export function parseToml<Schema extends v.GenericSchema>(
  file: string,
  text: string,
  schema: Schema,
): v.InferOutput<Schema> {
  let data: unknown;
  try {
    data = parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]?.replace(/^Invalid TOML document: /, "");
    fail({ file, line: error.line, column: error.column }, `this is not valid TOML: ${cause}`);
  }
  const result = v.safeParse(schema, data);
  const report = new Report();
  for (const issue of result.issues ?? []) {
    if (report.diagnostics.length >= MOST_FAULTS) break;
    const keys = (issue.path ?? []).map((item) => item.key as Key);
    const place = locateKey(file, text, keys);
    const name = keys.join(".");
    if (issue.type === "strict_object" && issue.expected === "never") {
      // The schema stops at a table's first unknown key.
      const table = keys.slice(0, -1);
      const known = keysAt(schema, table);
      const written = known.length > 0 ? Object.keys(issue.path?.at(-1)?.input ?? {}) : [];
      const unknown = new Set([
        String(keys.at(-1)),
        ...written.filter((at) => !known.includes(at)),
      ]);
      for (const key of [...unknown].slice(0, MOST_FAULTS)) {
        const path = [...table, key];
        const hint = didYouMean(key, known);
        report.error(locateKey(file, text, path), `unknown key '${path.join(".")}'`, hint);
      }
    } else if (issue.input === undefined) report.error(place, `the key '${name}' is missing`);
    else if (issue.kind === "validation") report.error(place, `'${name}': ${issue.message}`);
    else report.error(place, `'${name}' must be ${issue.expected}, not ${issue.received}`);
  }
  report.checkpoint();
  return result.output as v.InferOutput<Schema>;
}

/** The keys that the schema allows in the table at `path`. */
function keysAt(schema: unknown, path: readonly Key[]): string[] {
  const { wrapped, entries, value, item, rest } = (schema ?? {}) as {
    readonly [part: string]: Readonly<Record<Key, unknown>> | undefined;
  };
  if (wrapped) return keysAt(wrapped, path);
  const [key, ...inner] = path;
  if (key === undefined) return Object.keys(entries ?? {});
  return keysAt(entries?.[key] ?? value ?? item ?? rest, inner);
}

const KEY = /"(?:[^"\\]|\\.)*"|'[^']*'|[\w-]+/g;

/** Where a key is set, or else the nearest table around it. The parser keeps no positions. */
export function locateKey(file: string, text: string, path: readonly Key[]): Location {
  const wanted = path.filter((key) => typeof key === "string");
  let best = { file, line: 1, column: 1 };
  let bestDepth = 0;
  let table: string[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    const header = /^\s*\[\[?([^\]]*)\]/.exec(line);
    const written = header?.[1] ?? /^([^=#]*)=/.exec(line)?.[1] ?? "";
    const own = (written.match(KEY) ?? []).map((key) => key.replace(/^["']|["']$/g, ""));
    if (header) table = own;
    const keys = header ? own : [...table, ...own];
    const depth = Math.min(keys.length, wanted.length);
    if (depth > bestDepth && keys.slice(0, depth).every((key, at) => key === wanted[at])) {
      const column = line.indexOf(wanted.at(-1) ?? "");
      best = { file, line: index + 1, column: (column < 0 ? line.search(/\S/) : column) + 1 };
      bestDepth = depth;
      if (depth === wanted.length) break;
    }
  }
  return best;
}
