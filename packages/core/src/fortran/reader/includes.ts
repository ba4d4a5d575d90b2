import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Report } from "../../diagnostics/report.ts";
import type { Session } from "../../job/session.ts";
import { logicalLines } from "./forms.ts";
import { type Logical, locateOffset, plainLines } from "./lines.ts";
import { type Dialect, type ReadOptions, searchPath } from "./options.ts";
import type { Trail } from "./preprocess.ts";

/** Includes that each name the next twice would otherwise grow without bound. */
const MOST_INCLUDED_LINES = 2_000_000;
const COST_OF_INCLUDE = 100;
/** A longer line counts as several. */
const CHARACTERS_IN_A_LINE = 100;
const DEEPEST_INCLUDE = 200;

const INCLUDE = /^\s*i\s*n\s*c\s*l\s*u\s*d\s*e\s*(?:'((?:[^']|'')*)'|"([^"]*)")\s*$/i;

/** The file that a statement includes, if it is an `include` line. */
export function includedName(text: string): string | undefined {
  const match = INCLUDE.exec(text);
  return match ? (match[1]?.replaceAll("''", "'") ?? match[2]) : undefined;
}

export interface IncludeContext {
  readonly path: string;
  readonly dialect: Dialect;
  readonly options: ReadOptions;
  readonly session: Session;
  readonly report: Report;
  readonly trail: Trail;
  /** Folders of the compiler's own, for `omp_lib.h` and its kin. */
  readonly systemFolders: readonly string[];
}

/** Puts the statements of each included file after its `include` line. */
export function followIncludes(
  statements: readonly Logical[],
  context: IncludeContext,
): { statements: Logical[]; unfound: boolean } {
  const { path, dialect, options, session, report, trail } = context;
  const folders = [dirname(path), ...searchPath(options), ...context.systemFolders];
  const output: Logical[] = [];
  let budget = MOST_INCLUDED_LINES;
  let unfound = false;

  const find = (name: string, includer: string): string | undefined => {
    for (const folder of [...folders, dirname(includer)]) {
      const candidate = resolve(folder, name);
      if (existsSync(candidate)) return candidate;
      trail.absent.add(candidate);
    }
    return undefined;
  };

  const expand = (list: readonly Logical[], chain: readonly string[]): void => {
    for (const statement of list) {
      output.push(statement);
      const name = statement.sort === "code" ? includedName(statement.text) : undefined;
      if (name === undefined || budget < 0) continue;
      const place = locateOffset(statement, statement.text.search(/\S/));
      const file = find(name, statement.lines.path);
      if (file === undefined) {
        unfound = true;
        report.error(place, `cannot find the included file '${name}'`, "name its folder with -I");
      } else if (chain.includes(file)) {
        report.error(place, `'${name}' includes itself`, "remove one include of the cycle");
      } else if (chain.length > DEEPEST_INCLUDE) {
        report.error(place, `includes nest deeper than the limit of ${DEEPEST_INCLUDE}`);
      } else {
        const text = report.attempt(() => session.readText(file, place));
        if (text === undefined) continue;
        trail.dependencies.add(file);
        const lines = plainLines(file, text);
        const inner = logicalLines(lines, dialect, options.bodies ?? true);
        const size = Math.max(lines.texts.length, inner.length, text.length / CHARACTERS_IN_A_LINE);
        budget -= size + COST_OF_INCLUDE;
        if (budget < 0)
          report.error(
            place,
            "the includes add more than the limit of 2,000,000 lines or 20,000 files",
          );
        else expand(inner, [...chain, file]);
      }
    }
  };

  expand(statements, [path]);
  return { statements: budget < 0 ? [] : output, unfound };
}
