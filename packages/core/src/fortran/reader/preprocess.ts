import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fail } from "../../diagnostics/report.ts";
import { runTool } from "../../job/process.ts";
import type { Session } from "../../job/session.ts";
import { decode } from "../../text/read.ts";
import type { Lines } from "./lines.ts";
import { type Disguise, disguiseComments } from "./lost-comments.ts";
import {
  allFlags,
  COMPILER_HINT,
  type CompilerOptions,
  compilerCommand,
  type Dialect,
  flagValues,
  searchPath,
} from "./options.ts";

/** The files that reading one input touched. */
export interface Trail {
  readonly dependencies: Set<string>;
  readonly absent: Set<string>;
}

/** Macros and includes can grow without bound, in a program that has no limits of its own. */
const MOST_SECONDS = 20;
const LONGEST_OUTPUT = 50_000_000;

/** Directives, C comments, spliced lines, and names such as compilers predefine. */
const WORK_FOR_PREPROCESSOR = /^[ \t]*#|\/\*|\\[ \t]*$|\b_[_A-Z]/m;

/** Whether preprocessing could change the text. Most files need no process of their own. */
export function needsPreprocessor(text: string, options: CompilerOptions): boolean {
  if (WORK_FOR_PREPROCESSOR.test(text)) return true;
  if (allFlags(options).some((flag) => /^(?:-include|-imacros|-Wp,|@)/.test(flag))) return true;
  const defines = [...(options.defines ?? []), ...flagValues(options, "-D")];
  return defines.some((define) => text.includes(/^\w*/.exec(define)?.[0] ?? ""));
}

/** Runs the compiler's own preprocessor. Throws an `InputError` if it fails. */
export async function preprocess(
  path: string,
  dialect: Dialect,
  options: CompilerOptions,
  session: Session,
  trail: Trail,
): Promise<Lines> {
  const folder = mkdtempSync(join(tmpdir(), "forbind-"));
  try {
    // The compiler gets the very text that the session read, in an encoding that it knows.
    const copy = join(folder, `forbind-input.${dialect.form === "fixed" ? "F" : "F90"}`);
    const source = decode(session.read(path).bytes);
    let disguise: Disguise | undefined;
    const includeDirectories = [dirname(path), ...(options.includeDirectories ?? [])];
    const local = { ...options, includeDirectories };
    const command = [...compilerCommand(local), "-cpp", "-E", copy];
    const name = (file: string): string => (file === copy ? path : resolve(file));
    for (let attempt = 0; ; attempt++) {
      writeFileSync(copy, `${disguise?.text ?? source}\n`);
      const started = Date.now();
      const result = await runTool(command, {
        env: { LC_ALL: "C" },
        hint: COMPILER_HINT,
        seconds: MOST_SECONDS,
      });
      if (result.late || result.stdout.length > LONGEST_OUTPUT) {
        const limit = result.late ? `${MOST_SECONDS} seconds` : "50,000,000 characters";
        const hint = "look for macros or includes that each name the next more than once";
        fail(
          { file: path, line: 1, column: 1 },
          `preprocessing passes the limit of ${limit}`,
          hint,
        );
      }
      const { lines, files } = readMarkers(path, result.stdout, name);
      // `__FILE__` must not name the copy, which is new in each run.
      const texts = lines.texts.map((text) => text.replaceAll(copy, () => basename(path)));
      const included = files.filter((file) => file !== path && modified(file) !== undefined);
      for (const file of included) session.read(file);
      record(included, searchPath(local), trail);
      if (!result.ok) explain(path, result.stderr, name, searchPath(local), trail, session);
      // A header that was saved meanwhile may not be the one that the session now holds.
      const raced = included.some((file) => (modified(file) ?? 0) >= started);
      if (!disguise && /^#line "/m.test(result.stdout))
        disguise = disguiseComments(path, source, dialect);
      else if (!raced || attempt > 1)
        return disguise?.restore({ ...lines, texts }) ?? { ...lines, texts };
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function modified(file: string): number | undefined {
  try {
    return statSync(file).mtimeMs;
  } catch {
    return undefined;
  }
}

const MARKER = /^#(?:line)? (?:(\d+) "(.*)"[ \d]*|"(.*)" (\d+)|(\d+))$/;

function readMarkers(
  path: string,
  output: string,
  name: (file: string) => string,
): { lines: Lines; files: string[] } {
  const texts: string[] = [];
  const places: { file: string; line: number }[] = [];
  const files = new Set<string>();
  let file = path;
  let line = 1;
  for (const text of output.split("\n")) {
    const marker = text[0] === "#" ? MARKER.exec(text) : null;
    // With -g, one marker names the working directory.
    if (marker?.[2]?.endsWith("//")) continue;
    if (marker) {
      const quoted = marker[2] ?? marker[3];
      if (quoted !== undefined) file = quoted.startsWith("<") ? quoted : name(unescapePath(quoted));
      line = Number(marker[1] ?? marker[4] ?? marker[5]);
      files.add(file);
      continue;
    }
    // What is left of a directive is an empty line. Those lines are kept from the source itself.
    if (text.trim() !== "" && text[0] !== "#") {
      texts.push(text);
      places.push({ file, line });
    }
    line++;
  }
  return { lines: { path, texts, places }, files: [...files] };
}

function unescapePath(quoted: string): string {
  return quoted.replace(/(?:\\[0-7]{3})+|\\(.)/g, (octal, character?: string) => {
    if (character !== undefined) return character;
    const bytes = octal.split("\\").slice(1);
    return Buffer.from(bytes.map((byte) => Number.parseInt(byte, 8))).toString();
  });
}

/** A header of the same name in an earlier folder of the search would take each one's place. */
function record(included: readonly string[], folders: readonly string[], trail: Trail): void {
  for (const file of included) {
    trail.dependencies.add(file);
    folders.forEach((home, index) => {
      if (!file.startsWith(join(home, "/"))) return;
      for (const earlier of folders.slice(0, index)) {
        const rival = join(earlier, file.slice(home.length));
        if (modified(rival) === undefined) trail.absent.add(rival);
      }
    });
  }
}

function explain(
  path: string,
  stderr: string,
  name: (file: string) => string,
  folders: readonly string[],
  trail: Trail,
  session: Session,
): never {
  const cause = /(?:fatal )?error: (?!Could not scan)(.*)/i.exec(stderr);
  const before = stderr.slice(0, cause?.index);
  const at = [...before.matchAll(/^(\S.*?):(\d+):(?:(\d+):)?/gm)].at(-1);
  const place = at?.[1]
    ? { file: name(at[1]), line: Number(at[2]), column: Number(at[3]) || 1 }
    : { file: path };
  const lost = /^(.*): No such file or directory|Source file '(.*)' was not found/.exec(
    cause?.[1] ?? "",
  );
  const missing = lost?.[1] ?? lost?.[2];
  if (missing === undefined) {
    const message = cause?.[1] ?? (stderr.trim() || `no output for ${basename(path)}`);
    fail(place, `the preprocessor failed: ${message}`);
  }
  for (const folder of folders) trail.absent.add(resolve(folder, missing));
  // gfortran names a line after the directive.
  const texts = session.hash(place.file) ? session.readText(place.file).split("\n") : [];
  const line = texts.slice(0, place.line).findLastIndex((text) => text.includes(missing)) + 1;
  return fail(
    line > 0 ? { ...place, line, column: 1 } : place,
    `cannot find the included file '${missing}'`,
    "name its folder with -I",
  );
}
