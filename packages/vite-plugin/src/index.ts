import { existsSync, readFileSync } from "node:fs";
import { basename, isAbsolute, posix, relative } from "node:path";
import { InputError } from "@forbind/core/diagnostics/report";
import { inputKind } from "@forbind/core/job/input-kind";
import picomatch from "picomatch";
import type { Plugin, ViteDevServer } from "vite";
import { type Addon, Builder } from "./addon.ts";
import { locate } from "./errors.ts";
import { ModuleIndex } from "./modules.ts";
import type { Options } from "./options.ts";
import type { Project } from "./request.ts";
import { writeTypes } from "./types.ts";

export type { Options };

const QUERY = "?forbind";

/** Stands for the way from a chunk to the output folder, until the chunk has its place. */
const OUTPUT_ROOT = "__FORBIND_OUTPUT__/";

/** The line of a loader that names its addon. */
const REQUIRE = /(?<=\$createRequire\(import\.meta\.url\)\().*(?=\);$)/m;

/** Lets server code import Fortran files, and C, C++ and descriptor libraries. */
export default function forbind(options: Options = {}): Plugin {
  const isIncluded = picomatch(
    [...(options.include ?? [])].map((glob) => glob.replace(/^\.\//, "")),
    { dot: true },
  );
  const builders = new Map<string, Builder>();
  /** The addons of a production build, by the files that were imported. */
  const emitted = new Map<string, { readonly fileName: string; readonly source: Buffer }>();
  let project: Project;

  /** The file that an id stands for, if it is ours. Other queries, such as `?raw`, are Vite's. */
  const fileOf = (id: string): string | undefined => {
    const [file = "", query = ""] = id.split("?", 2);
    const keys = [...new URLSearchParams(query).keys()].filter(
      (key) => !["import", "t", "v"].includes(key),
    );
    if (keys.some((key) => key !== "forbind") || id.startsWith("\0")) return undefined;
    return keys.length > 0 || inputKind(file) === "fortran" ? file : undefined;
  };

  return {
    name: "forbind",
    enforce: "pre",

    configResolved({ root }) {
      project = { root, options, modules: new ModuleIndex(root) };
    },

    // With a query, an included file is out of the reach of other plugins for YAML.
    async resolveId(source, importer, how) {
      const kind = inputKind(source);
      if (!options.include?.length || !kind || kind === "fortran") return null;
      const resolved = await this.resolve(source, importer, { ...how, skipSelf: true });
      if (!resolved || !isIncluded(relative(project.root, resolved.id))) return null;
      return resolved.id + QUERY;
    },

    async load(id) {
      const file = fileOf(id);
      if (file === undefined || !isAbsolute(file)) return null;
      const { config, mode } = this.environment;
      // A browser gets the same answer for any path, so it learns nothing of what `fs.allow` hides.
      if (config.consumer === "client" && !isTestInNode(this.environment.getTopLevelConfig())) {
        this.error(
          `${basename(file)} is imported from browser code, but it is a native addon that ` +
            "only Node can load. Import it from server code, and send its results to the page.",
        );
      }
      if (!existsSync(file)) return null;
      const builder = builders.get(file) ?? new Builder(file, project);
      builders.set(file, builder);
      let addon: Addon;
      try {
        addon = await builder.build();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // Any of these may gain a module that is missing. The dev server watches them anyway.
        if (mode === "build") for (const path of project.modules.paths) this.addWatchFile(path);
        const located = locate(error, file);
        throw Object.assign(new Error(located.message), located);
      } finally {
        for (const path of builder.watched)
          if (path !== file && existsSync(path)) this.addWatchFile(path);
      }
      if (addon.warnings) config.logger.warnOnce(addon.warnings.trimEnd());
      const hasQuery =
        id.includes("forbind", file.length) && !isIncluded(relative(project.root, file));
      try {
        if (options.types !== false) writeTypes(file, addon.types, hasQuery);
      } catch (error) {
        // The sources may be read-only, and the import works without its types.
        if (!(error instanceof InputError)) throw error;
        config.logger.warnOnce(`${basename(file)} gets no types: ${locate(error, file).message}`);
      }
      const fileName = `native/${basename(addon.path)}`;
      if (mode === "build") emitted.set(file, { fileName, source: readFileSync(addon.path) });
      const path = mode === "build" ? OUTPUT_ROOT + fileName : addon.path;
      return { code: addon.loader.replace(REQUIRE, () => JSON.stringify(path)), moduleType: "js" };
    },

    renderChunk(code, { fileName }) {
      if (!code.includes(OUTPUT_ROOT)) return null;
      const root = `${posix.relative(posix.dirname(fileName), ".") || "."}/`;
      return { code: code.replaceAll(OUTPUT_ROOT, root), map: null };
    },

    // This comes last, since Vite drops the assets of a server build.
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const chunks = Object.values(bundle).filter((output) => output.type === "chunk");
        // The files of one job share an addon.
        const addons = new Map([...emitted.values()].map((one) => [one.fileName, one.source]));
        for (const [fileName, source] of addons) {
          if (!chunks.some(({ code }) => code.includes(fileName))) continue;
          this.emitFile({ type: "asset", fileName, source });
        }
      },
    },

    hotUpdate({ file, type, modules, server }) {
      // A file that appears or vanishes can change where a module is found.
      const affects = (builder: Builder): boolean =>
        builder.watched.has(file) ||
        (inputKind(file) === "fortran" && (type !== "update" || builder.failed));
      const stale = [...builders].filter(([, builder]) => affects(builder));
      if (stale.length === 0) return;
      const own = stale.flatMap(([path]) => [
        ...(this.environment.moduleGraph.getModulesByFile(path) ?? []),
      ]);
      // Vite calls this for the client first, and then for each server.
      if (this.environment.name === "client") {
        invalidate(
          server,
          stale.map(([path]) => path),
        );
        void announce(server, stale);
      }
      return [...new Set([...modules, ...own])];
    },
  };
}

/** Vitest runs its jsdom and happy-dom tests in Node, though as a client. */
function isTestInNode(config: {
  root: string;
  test?: { browser?: { enabled?: boolean } };
}): boolean {
  return Boolean(process.env.VITEST && config.test && !config.test.browser?.enabled);
}

function invalidate(server: ViteDevServer, files: readonly string[]): void {
  for (const { moduleGraph } of Object.values(server.environments)) {
    for (const file of files) moduleGraph.onFileChange(file);
  }
}

/** Rebuilds, and then has the pages load again or show what went wrong. */
async function announce(
  server: ViteDevServer,
  stale: readonly (readonly [string, Builder])[],
): Promise<void> {
  const { hot } = server.environments.client;
  for (const [file, builder] of stale.filter(([path]) => existsSync(path))) {
    try {
      await builder.build();
    } catch (error) {
      const err =
        error instanceof InputError ? locate(error, file) : { message: String(error), stack: "" };
      server.config.logger.error(err.message, { timestamp: true });
      hot.send({ type: "error", err });
      return;
    }
  }
  hot.send({ type: "full-reload" });
}
