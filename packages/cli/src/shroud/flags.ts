import { parseArgs } from "node:util";
import { didYouMean } from "@forbind/core/diagnostics/nearest";
import { UsageError } from "../exit.ts";

export const HELP = `Usage: forbind-shroud [flags] FILE...

Generates bindings from Shroud's YAML, with Shroud's flags. Several YAML files
merge. Any other FILE holds splicers, in the language that its suffix shows.

  --outdir DIR             where outputs go (default: the current folder)
  --outdir-c-fortran DIR   where C and Fortran go
  --outdir-python DIR      where Python's files go
  --outdir-lua DIR         where Lua's files go
  --outdir-yaml DIR        where the *_types.yaml file goes
  --logdir DIR             where the stamp goes (default: the current folder)
  --cfiles FILE            list the C and C++ files, on one line
  --ffiles FILE            list the Fortran files, on one line
  --path DIRS              search these folders, between colons, for splicers and headers
  --option KEY=VALUE       set an option of the library
  --language c|c++         the library's language
  --[no-]fortran, --[no-]c, --[no-]python, --[no-]lua
                           set wrap_fortran, wrap_c, wrap_python or wrap_lua
  --compat 0.12|0.13|0.14  use the default names of that version of Shroud
  --strict                 fail if a declaration cannot be bound
  --yaml-types FILE        describe the built-in types
  --depfile FILE           list the files that were read, as the stamp's dependencies
  --stamp FILE             the stamp's own path
  --cmake FILE             write a CMake file that defines add_shroud
  --sitedir                print the folder that holds cmake/SetupShroud.cmake
  --version, --help
`;

const TEXT = { type: "string" } as const;
const TEXTS = { type: "string", multiple: true } as const;
const SWITCH = { type: "boolean" } as const;

const FLAGS = {
  outdir: TEXT,
  "outdir-c-fortran": TEXT,
  "outdir-python": TEXT,
  "outdir-lua": TEXT,
  "outdir-yaml": TEXT,
  logdir: TEXT,
  cfiles: TEXT,
  ffiles: TEXT,
  path: TEXTS,
  option: TEXTS,
  language: TEXT,
  compat: TEXT,
  strict: SWITCH,
  "yaml-types": TEXT,
  depfile: TEXT,
  stamp: TEXT,
  cmake: TEXT,
  sitedir: SWITCH,
  version: SWITCH,
  help: { type: "boolean", short: "h" },
  fortran: SWITCH,
  "no-fortran": SWITCH,
  c: SWITCH,
  "no-c": SWITCH,
  python: SWITCH,
  "no-python": SWITCH,
  lua: SWITCH,
  "no-lua": SWITCH,
  // Generated files never hold a version.
  "write-version": SWITCH,
  "nowrite-version": SWITCH,
  // These print the tables of Shroud's own generator.
  "write-helpers": TEXT,
  "write-statements": TEXT,
} as const;

function parse(args: readonly string[]) {
  return parseArgs({ args: [...args], options: FLAGS, allowPositionals: true, tokens: true });
}

export type Flags = ReturnType<typeof parse>["values"];

export interface CommandLine {
  readonly flags: Flags;
  readonly files: readonly string[];
  /** `--option`, and the flags that stand for options. */
  readonly options: Readonly<Record<string, string>>;
}

export function parseCommandLine(args: readonly string[]): CommandLine {
  const { values: flags, positionals: files, tokens } = parseOrRefuse(args);
  const options: Record<string, string> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const [, no, target] = /^(no-)?(fortran|c|python|lua)$/.exec(token.name) ?? [];
    const value = token.value ?? "";
    if (target) options[`wrap_${target}`] = String(!no);
    else if (token.name === "language" || token.name === "compat") options[token.name] = value;
    else if (token.name === "option") {
      const at = value.indexOf("=");
      if (at < 1) throw new UsageError(`write '--option ${value}' as KEY=VALUE`);
      options[value.slice(0, at)] = value.slice(at + 1);
    }
  }
  return { flags, files, options };
}

function parseOrRefuse(args: readonly string[]): ReturnType<typeof parse> {
  try {
    return parse(args);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    const known = Object.keys(FLAGS).map((name) => `--${name}`);
    const loose = parseArgs({ args: [...args], options: FLAGS, strict: false, tokens: true });
    for (const token of loose.tokens) {
      if (token.kind !== "option" || Object.hasOwn(FLAGS, token.name)) continue;
      const hint = didYouMean(token.rawName, known) ?? "see --help";
      throw new UsageError(`unknown flag '${token.rawName}'; ${hint}`);
    }
    throw new UsageError(error.message.split("\n")[0]);
  }
}
