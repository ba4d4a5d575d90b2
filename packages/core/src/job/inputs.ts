import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { displayPath } from "../diagnostics/format.ts";
import { didYouMean } from "../diagnostics/nearest.ts";
import { fail, Report } from "../diagnostics/report.ts";
import { hasBanner } from "../emit/banner.ts";
import { readIfPresent } from "../stamp/atomic.ts";
import { groupBy } from "../text/groups.ts";
import { isSystemError } from "../text/system-error.ts";
import { INPUT_KINDS, type InputKind, inputKind, SUFFIXES, sourceLanguage } from "./input-kind.ts";

export interface Search {
  /** The folder that relative patterns start from. */
  readonly directory: string;
  /** Files that Forbind wrote here are not found by a folder or a glob. */
  readonly outputDirectory: string;
  /** Whether files that do not exist yet may be named, as when a build will generate them. */
  readonly allowMissing?: boolean | undefined;
}

export const IGNORED_FOLDERS = ["node_modules", "CMakeFiles"];

const KNOWN_SUFFIXES = Object.values(SUFFIXES).flatMap((list) => list.map((end) => `.${end}`));

export function isGlob(pattern: string): boolean {
  return /[*?[{]/.test(pattern);
}

export function pathType(path: string): "file" | "folder" | undefined {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

/** The files that INPUT arguments stand for: all of one kind, each once, in a stable order. */
export async function findInputs(patterns: readonly string[], search: Search): Promise<string[]> {
  const files = await expand(patterns, search, (found) => {
    const kind = INPUT_KINDS.find((wanted) => found.some((path) => inputKind(path) === wanted));
    return kind ? found.filter((path) => inputKind(path) === kind) : [];
  });
  kindOfInputs(files);
  return files;
}

/** The files that `--source` arguments stand for. */
export async function findSources(patterns: readonly string[], search: Search): Promise<string[]> {
  const files = await expand(patterns, search, (found) =>
    found.filter((path) => (sourceLanguage(path) ?? "object") !== "object"),
  );
  const unknown = files.find((path) => !sourceLanguage(path));
  if (unknown) {
    fail({ file: unknown }, "a source must be Fortran, C, C++, an object file or a library");
  }
  return files;
}

/** The one kind of a job's inputs. */
export function kindOfInputs(inputs: readonly string[]): InputKind {
  const [first] = inputs;
  if (first === undefined) fail(undefined, "there are no inputs");
  const report = new Report();
  const kind = inputKind(first);
  for (const file of inputs) {
    const own = inputKind(file);
    if (!own) {
      const hint = sourceLanguage(file)
        ? "pass code that is only compiled with --source"
        : `known suffixes are ${KNOWN_SUFFIXES.join(" ")}`;
      report.error({ file }, "no front end reads files with this suffix", hint);
    } else if (kind && own !== kind) {
      report.error(
        { file },
        `this is another kind of input than '${displayPath(first)}'`,
        "make one job for each kind, or pass code that is only compiled with --source",
      );
    }
  }
  report.checkpoint();
  return kind ?? "fortran";
}

async function expand(
  patterns: readonly string[],
  search: Search,
  choose: (found: readonly string[]) => readonly string[],
): Promise<string[]> {
  const report = new Report();
  const files = new Set<string>();
  for (const pattern of patterns) {
    const path = resolve(search.directory, pattern);
    // A real name wins over a glob, so brackets and stars in a file's name are just text.
    const type = pathType(path);
    if (type === "folder" || (!type && isGlob(pattern))) {
      const found = type ? await glob("**/*", path) : await glob(pattern, search.directory);
      const chosen = choose(found.filter((file) => !isOutput(file, search)));
      if (chosen.length === 0) report.error({ file: path }, "no usable file was found here");
      for (const file of chosen) files.add(file);
    } else if (type || search.allowMissing) files.add(path);
    else report.error({ file: path }, "no such file or directory", similarFile(path));
  }
  report.checkpoint();
  return [...files];
}

async function glob(pattern: string, cwd: string): Promise<string[]> {
  const { globSync } = await import("tinyglobby");
  const ignore = IGNORED_FOLDERS.map((name) => `**/${name}/**`);
  const found = globSync(pattern, { cwd, ignore, absolute: true, expandDirectories: false });
  return withoutAliases(found.sort());
}

/** A link to a folder that is searched anyway shows its files twice. The shortest path counts. */
function withoutAliases(files: readonly string[]): string[] {
  const folders = [...new Set(files.map(dirname))].sort((a, b) => a.length - b.length);
  const byRealPath = groupBy(folders, (folder) => realpathSync.native(folder));
  const kept = new Set([...byRealPath.values()].map(([first]) => first));
  return files.filter((file) => kept.has(dirname(file)));
}

function isOutput(path: string, search: Search): boolean {
  if (!path.startsWith(search.outputDirectory + sep)) return false;
  if (!inputKind(path) && !sourceLanguage(path)) return false;
  return hasBanner(readIfPresent(path)?.toString("latin1", 0, 4096) ?? "");
}

function similarFile(path: string): string | undefined {
  const folder = dirname(path);
  return pathType(folder) === "folder"
    ? didYouMean(basename(path), readdirSync(folder))
    : undefined;
}
