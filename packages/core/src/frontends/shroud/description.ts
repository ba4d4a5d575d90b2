import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fail, type Location } from "../../diagnostics/report.ts";
import type { Context } from "../../job/front-end.ts";
import type { Session } from "../../job/session.ts";
import type { Code, FileCode, Typemap } from "../../model/cxx.ts";
import { type Description, type Entry, mergeOverrides, type Overrides } from "../cxx/entry.ts";
import { modernTemplate, readOption } from "../cxx/options.ts";
import { DEEPEST_SYNTAX } from "../cxx/tokens.ts";
import { readDocument } from "./document.ts";
import { type EntryReading, readEntries, readOverrides } from "./entries.ts";
import { code, headers, isBlank, Keys, list, moduleUses, pairs, scalar, words } from "./nodes.ts";
import { splicerLanguage } from "./splicer-language.ts";
import { addSplicerCode, addSplicerFile, SPLICER_LANGUAGES, type Splicers } from "./splicers.ts";
import { checkStatementGroups } from "./statements.ts";
import { addTypemaps } from "./typemaps.ts";
import type { Node, ScalarNode } from "./yaml-node.ts";

const KEYS = [
  ...["library", "language", "cxx_header", "fortran_header", "namespace", "copyright", "options"],
  ...["format", "declarations", "typemap", "splicer", "splicer_code", "file_code", "patterns"],
  ...["destructors", "setup", "statements", "classes", "functions"],
] as const;

type TopKeys = Keys<(typeof KEYS)[number]>;

/** The YAML files of a job as one description, with the other files that it took. */
export interface Described {
  readonly description: Description;
  readonly dependencies: readonly string[];
  /** Where a splicer was looked for in vain. */
  readonly absent: readonly string[];
}

const newDocuments = (): Map<string, { hash: string; root: Node | undefined }> => new Map();

/** A file's root, parsed once for each version of the file. */
export function documentOf(path: string, session: Session): Node | undefined {
  const documents = session.store(newDocuments);
  const { hash } = session.read(path);
  let known = documents.get(path);
  if (known?.hash !== hash) {
    known = { hash, root: readDocument(path, session.readText(path)) };
    documents.set(path, known);
  }
  return isBlank(known.root) ? undefined : known.root;
}

const descriptions = new WeakMap<Context, { described: Described; hashes: string }>();

/** The job's description, read once for a run unless one of its files changes during it. */
export function describe(context: Context): Described {
  const { job, session } = context;
  const hashesOf = ({ dependencies }: Described): string =>
    [...job.inputs, ...dependencies].map((path) => session.hash(path)).join();
  const known = descriptions.get(context);
  if (known && known.hashes === hashesOf(known.described)) return known.described;
  const described = merge(context);
  descriptions.set(context, { described, hashes: hashesOf(described) });
  return described;
}

/** Merges the job's files in order: lists and mappings add up, and a later scalar wins. */
function merge(context: Context): Described {
  const { job, report, session } = context;
  const files = job.inputs;
  const typemaps = new Map<string, Typemap>();
  let used: ReadonlySet<string> | undefined;
  const usesField = (name: string): boolean => {
    used ??= new Set(
      files.flatMap((file) => session.readText(file).match(/(?<=\{)\w+(?=\})/g) ?? []),
    );
    return used.has(name);
  };
  const reading: EntryReading = { report, typemaps, usesField };
  const tops = files.flatMap((file): TopKeys[] => {
    const read = (): TopKeys[] => {
      const root = documentOf(file, session);
      return root ? [new Keys(root, "the file", KEYS, report)] : [];
    };
    return report.attempt(read) ?? [];
  });
  /** A key's values, file by file. A faulty one is reported, and the others are still read. */
  const all = <T>(key: (typeof KEYS)[number], read: (node: Node, what: string) => T): T[] =>
    tops.flatMap((top) => {
      const value = report.attempt(() => top.read(key, read));
      return value === undefined ? [] : [value];
    });
  const codeTable = (
    key: "patterns" | "destructors",
    edit = (line: string) => line,
  ): Map<string, Code> =>
    new Map(
      all(key, (node, what) =>
        pairs(node, what).map(
          (p) => [p.key.text, code(p.value, `'${p.key.text}'`).map(edit)] as const,
        ),
      ).flat(),
    );

  for (const node of all("typemap", list).flat()) {
    report.attempt(() => addTypemaps(node, typemaps, report));
  }
  const entries: Entry[] = [
    ...all("classes", (node, what) => readEntries(node, what, reading, "class")).flat(),
    ...all("functions", (node, what) => readEntries(node, what, reading)).flat(),
    ...all("declarations", (node, what) => readEntries(node, what, reading)).flat(),
  ];
  all("statements", (node, what) => checkStatementGroups(node, what, entries, report));
  const written = tops.flatMap((top) => report.attempt(() => readOverrides(top, reading)) ?? []);
  const { language, splicers: extraSplicers, ...given } = job.options;
  const options = Object.entries(given).flatMap(
    ([name, text]) => report.attempt(() => readOption(name, text, undefined, report)) ?? [],
  );
  const overrides = [...written, { options: Object.fromEntries(options) }];

  const found = { dependencies: [] as string[], absent: [] as string[] };
  const splicers: Splicers = { c: new Map(), f: new Map(), py: new Map(), lua: new Map() };
  for (const file of extraSplicers?.split("\n") ?? []) {
    const into = splicers[splicerLanguage(file) ?? "c"];
    found.dependencies.push(file);
    report.attempt(() => addSplicerFile(file, session.readText(file), into));
  }
  for (const keys of all(
    "splicer",
    (node, what) => new Keys(node, what, SPLICER_LANGUAGES, report),
  )) {
    for (const key of SPLICER_LANGUAGES) {
      const names = report.attempt(() =>
        keys.read(key, (n, w) => (n.kind === "scalar" ? [n] : list(n, w))),
      );
      for (const name of names ?? []) {
        report.attempt(() => {
          const file = findSplicer(scalar(name, "a splicer file"), job.includeDirectories, found);
          addSplicerFile(file, session.readText(file, name.locate(0)), splicers[key]);
        });
      }
    }
  }
  all("splicer_code", (node, what) => {
    const keys = new Keys(node, what, SPLICER_LANGUAGES, report);
    for (const key of SPLICER_LANGUAGES)
      keys.read(key, (part) => addSplicerCode(part, splicers[key]));
  });

  const library = all("library", scalar).at(-1);
  const start: Location = { file: files[0] ?? "", line: 1, column: 1 };
  const setup = all("setup", (node, what) =>
    pairs(node, what).map(({ key, value }) => [key.text, code(value, `'${key.text}'`).join("\n")]),
  ).flat();
  const description: Description = {
    name: job.nameGiven ? job.name : (library?.text ?? "library"),
    location: library?.locate(0) ?? start,
    language: report.attempt(() => readLanguage(language, all("language", scalar).at(-1))) ?? "c++",
    headers: [...new Set(all("cxx_header", headers).flat())],
    headersLocation: all("cxx_header", (node) => node.locate(0))[0],
    ...overrides.reduce<Overrides>(mergeOverrides, {}),
    entries,
    patterns: codeTable("patterns", modernTemplate),
    destructors: codeTable("destructors"),
    cxx: {
      copyright: all("copyright", code).at(-1) ?? [],
      namespace: all("namespace", readNamespace).at(-1) ?? [],
      fortranHeaders: all("fortran_header", headers).flat(),
      splicers,
      fileCode: new Map(all("file_code", (node, what) => readFileCode(node, what, context)).flat()),
      typemaps,
      setup: Object.fromEntries(setup),
    },
  };
  return { description, ...found };
}

function readLanguage(given: string | undefined, written: ScalarNode | undefined): "c" | "c++" {
  const text = (given ?? written?.text ?? "c++").toLowerCase();
  if (text === "c") return text;
  if (text === "c++" || text === "cxx") return "c++";
  const place = given === undefined ? written?.locate(0) : undefined;
  return fail(place, `the language must be 'c' or 'c++', not '${text}'`);
}

function readNamespace(node: Node, what: string): string[] {
  const names = words(node, what).flatMap((word) => word.split("::"));
  if (names.length > DEEPEST_SYNTAX)
    fail(node.locate(0), `${what} has more than ${DEEPEST_SYNTAX} names`);
  const wrong = names.find((name) => !/^[A-Za-z_]\w*$/.test(name));
  return wrong === undefined ? names : fail(node.locate(0), `'${wrong}' cannot name a namespace`);
}

function readFileCode(node: Node, what: string, { report }: Context): [string, FileCode][] {
  return pairs(node, what).map(({ key, value }) => {
    const keys = new Keys(value, `'${key.text}'`, ["c_header", "cxx_header", "f_module"], report);
    const cHeaders = keys.read("c_header", headers) ?? [];
    const cxxHeaders = keys.read("cxx_header", headers) ?? [];
    return [key.text, { cHeaders, cxxHeaders, modules: keys.read("f_module", moduleUses) ?? {} }];
  });
}

/** Looks in the search path, then beside the YAML file that names the splicer. */
function findSplicer(
  name: ScalarNode,
  searchPath: readonly string[],
  found: { dependencies: string[]; absent: string[] },
): string {
  const place = name.locate(0);
  const folders = [...new Set([...searchPath, dirname(place.file)])];
  for (const folder of folders) {
    const file = resolve(folder, name.text);
    const exists = existsSync(file);
    (exists ? found.dependencies : found.absent).push(file);
    if (exists) return file;
  }
  const hint = "put it beside the YAML file, or name its folder with -I or --path";
  return fail(place, `cannot find the splicer file '${name.text}'`, hint);
}
