import { basename, relative, sep } from "node:path";
import { fail, InputError } from "../../diagnostics/report.ts";
import type { Context, FrontEnd } from "../../job/front-end.ts";
import { sourceLanguage } from "../../job/input-kind.ts";
import type { Job } from "../../job/job.ts";
import type { Description } from "../cxx/entry.ts";
import { HeaderEntries } from "../cxx/headers/entries.ts";
import type { Item } from "../cxx/headers/item.ts";
import { type Headers, readHeaders, reportUtf16 } from "../cxx/headers/read.ts";
import { translateDescription } from "../cxx/library.ts";
import { readOption } from "../cxx/options.ts";

const CXX_ONLY = /\b(class\s+\w+\s*[:{;]|namespace\s+\w+\s*\{|template\s*<)|\w::\w/;

/** A `.h` file is C, unless the option `language`, its text or the sources say otherwise. */
async function read(context: Context): Promise<Headers> {
  const { job, session } = context;
  const texts = job.inputs.map((path) => session.readText(path));
  const wantedAt = { file: job.inputs[0] ?? "", line: 1, column: 1 };
  const as = (language: "c" | "c++"): Promise<Headers> =>
    readHeaders({ headers: job.inputs, folders: [], language, wantedAt }, context);
  const { language } = job.options;
  if (language === "c" || language === "c++") return as(language);
  if (language !== undefined)
    fail(undefined, `the language must be 'c' or 'c++', not '${language}'`);
  const compiled = job.sources.map(sourceLanguage);
  const mangled = compiled.includes("c++") && !compiled.includes("c");
  if (job.inputs.some((path) => !/\.h$/i.test(path))) return as("c++");
  if (mangled && !texts.some((text) => text.includes("__cplusplus"))) return as("c++");
  try {
    const headers = await as("c");
    const { text } = headers.preprocessed;
    const isCxx =
      CXX_ONLY.test(text.replace(/"(?:[^"\\\n]|\\.)*"|\[\[.*?\]\]/g, "")) ||
      text.includes('extern "C"');
    return isCxx ? as("c++") : headers;
  } catch (error) {
    // C has no <string>.
    const cxxHeader =
      error instanceof InputError && /^'?[a-z_]+'?:? (No such|file not)/.test(error.message);
    if (cxxHeader) return as("c++");
    throw error;
  }
}

/** How generated code includes a header: from the first `-I` folder that holds it, else by name. */
function includeName(path: string, job: Job): string {
  const folder = job.includeDirectories.find((candidate) => path.startsWith(candidate + sep));
  return folder ? relative(folder, path) : basename(path);
}

function ownTest({ inputs }: Job): (item: Pick<Item, "file">) => boolean {
  const files = new Set(inputs);
  return ({ file }) => files.has(file);
}

export const frontEnd: FrontEnd = {
  async scan(paths, context) {
    const headers = await read(context);
    const isOwn = ownTest(context.job);
    const groups = new Map<string, Item[]>();
    const add = (items: readonly Item[], prefix: string): void => {
      for (const item of items) {
        if (item.kind === "namespace") add(item.children ?? [], `${prefix}${item.name}::`);
        const name = isOwn(item) ? prefix + item.name : "what it includes";
        const group = groups.get(name) ?? [];
        group.push(item.kind === "namespace" ? { ...item, children: [] } : item);
        groups.set(name, group);
      }
    };
    add([...headers.items, ...headers.macros(isOwn)], "");
    const documented = (item: Item): boolean => isOwn(item) || item.kind !== "function";
    const hashes = [...groups].map(([name, items]) => [
      name,
      headers.fingerprint(items, documented),
    ]);
    const declarations = { "its language": headers.language, ...Object.fromEntries(hashes) };
    return paths.map((path) => {
      const dependencies = headers.preprocessed.files.filter((file) => file !== path);
      return { path, dependencies, declarations };
    });
  },

  async translate(context) {
    const { job, report } = context;
    const { language: _, ...given } = job.options;
    const options = Object.entries(given).flatMap(([name, text]) =>
      readOption(name, text, undefined, report),
    );
    const headers = await read(context);
    reportUtf16(headers, report);
    const isOwn = ownTest(job);
    const entries = new HeaderEntries(headers);
    const top = [...headers.macros(isOwn), ...headers.items].map((item) => ({
      item,
      path: [],
    }));
    const description: Description = {
      name: job.name,
      location: { file: job.inputs[0] ?? "", line: 1, column: 1 },
      language: headers.language,
      headers: job.inputs.map((path) => includeName(path, job)),
      options: Object.fromEntries(options),
      format: { PY_module_name: job.name, LUA_module_name: job.name, F_filename_suffix: "f90" },
      entries: entries.list(top, isOwn),
      imports: (name) => entries.imported(name),
      patterns: new Map(),
      destructors: new Map(),
      cxx: { copyright: [] },
    };
    return translateDescription(description, context);
  },
};
