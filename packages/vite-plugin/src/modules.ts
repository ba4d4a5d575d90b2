import { statSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { displayPath } from "@forbind/core/diagnostics/format";
import { fail, InputError } from "@forbind/core/diagnostics/report";
import { hasBanner } from "@forbind/core/emit/banner";
import { SUFFIXES } from "@forbind/core/job/input-kind";
import { IGNORED_FOLDERS } from "@forbind/core/job/inputs";
import { groupBy } from "@forbind/core/text/groups";
import { readText } from "@forbind/core/text/read";

const MODULE = /^[ \t]*module[ \t]+(\w+)[ \t]*(?:[!;].*)?$/gim;
const SUBMODULE = /^[ \t]*submodule[ \t]*\([ \t]*(\w+)[^)\n]*\)[ \t]*(\w+)/gim;

interface Indexed {
  readonly version: string;
  /** In lower case. A submodule is `ancestor@name`. */
  readonly provides: readonly string[];
}

/**
 * Which files under a folder define which Fortran modules. It only looks at the line that starts
 * each module, so that a file which nothing uses cannot break a build.
 */
export class ModuleIndex {
  readonly #root: string;
  #files = new Map<string, Indexed>();
  #providers = new Map<string, { readonly path: string }[]>();

  constructor(root: string) {
    this.#root = root;
  }

  async refresh(): Promise<void> {
    const { glob } = await import("tinyglobby");
    const paths = await glob(`**/*.{${SUFFIXES.fortran.join(",")}}`, {
      cwd: this.#root,
      absolute: true,
      caseSensitiveMatch: false,
      ignore: IGNORED_FOLDERS.map((folder) => `**/${folder}/**`),
    });
    const earlier = this.#files;
    this.#files = new Map();
    for (const path of paths.sort()) {
      const stats = statSync(path, { throwIfNoEntry: false });
      const version = `${stats?.ctimeMs} ${stats?.size}`;
      const known = earlier.get(path);
      this.#files.set(
        path,
        known?.version === version ? known : { version, provides: providedBy(path) },
      );
    }
    const provided = [...this.#files].flatMap(([path, { provides }]) =>
      [...new Set(provides)].map((name) => ({ name, path })),
    );
    this.#providers = groupBy(provided, ({ name }) => name);
  }

  /** Every Fortran file that the last refresh found. */
  get paths(): string[] {
    return [...this.#files.keys()];
  }

  /** The file that defines a module. Of several, the one nearest to `user` is meant. */
  find(module: string, user: string): string | undefined {
    const distance = (path: string): number =>
      relative(dirname(user), dirname(path)).split(sep).filter(Boolean).length;
    const [first, second] = (this.#providers.get(module) ?? [])
      .map(({ path }) => path)
      .sort((a, b) => distance(a) - distance(b));
    if (first && second && distance(first) === distance(second)) {
      fail(
        { file: user },
        `both ${displayPath(first)} and ${displayPath(second)} define the module '${module}'`,
        "list the files that belong together as a job in forbind.toml",
      );
    }
    return first;
  }

  /** The submodules of a module, as `ancestor@name`. */
  submodules(module: string): string[] {
    return [...this.#providers.keys()].filter((name) => name.startsWith(`${module}@`));
  }
}

function providedBy(path: string): string[] {
  try {
    const text = readText(path);
    if (hasBanner(text)) return [];
    return [
      ...[...text.matchAll(MODULE)].map(([, name]) => `${name}`),
      ...[...text.matchAll(SUBMODULE)].map(([, ancestor, name]) => `${ancestor}@${name}`),
    ].map((name) => name.toLowerCase());
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
