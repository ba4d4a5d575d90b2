import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { Report } from "../diagnostics/report.ts";
import { hasBanner } from "../emit/banner.ts";
import { SUFFIXES } from "../job/input-kind.ts";
import { IGNORED_FOLDERS } from "../job/inputs.ts";
import { readBytes } from "../text/read.ts";

const SOURCES = `**/*.{${SUFFIXES.fortran.join(",")}}`;

/**
 * The Fortran files among and under `paths`, in a fixed order. A search passes over hidden folders
 * and generated files, so that a build folder may lie among the sources.
 */
export function discover(paths: readonly string[]): string[] {
  const report = new Report();
  const found = new Set<string>();
  for (const path of paths.map((given) => resolve(given))) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) report.error({ file: path }, "no such file or folder");
    else if (!stats.isDirectory()) found.add(path);
    else {
      const ignore = IGNORED_FOLDERS.map((name) => `**/${name}`);
      const names = globSync(SOURCES, { cwd: path, caseSensitiveMatch: false, ignore }).sort();
      // The first definition of a name counts, and subfolders tend to hold its variants.
      for (const name of names.sort((a, b) => a.split("/").length - b.split("/").length)) {
        const file = join(path, name);
        if (!hasBanner(readBytes(file).toString("latin1", 0, 80))) found.add(file);
      }
    }
  }
  if (found.size === 0 && !report.failed) {
    report.error(undefined, `there is no Fortran source in ${paths.join(", ")}`);
  }
  report.checkpoint();
  return [...found];
}
