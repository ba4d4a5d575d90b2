// Bundles the packages into dist/. Each dynamic import becomes a chunk of its own, so a command
// loads only what it needs.
import { hash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = join(root, "dist");

const ENTRIES = {
  index: "packages/core/src/index.ts",
  cli: "packages/cli/src/main.ts",
  vite: "packages/vite-plugin/src/index.ts",
};

/** @type {import("esbuild").Plugin} */
const rawText = {
  name: "raw-text",
  setup(bundler) {
    bundler.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -"?raw".length)),
      suffix: "?raw",
    }));
    bundler.onLoad({ filter: /./ }, ({ path, suffix }) =>
      suffix === "?raw" ? { contents: readFileSync(path), loader: "text" } : undefined,
    );
  },
};

/** @satisfies {import("esbuild").BuildOptions} */
const COMMON = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: ["cmake-js", "node-api-headers", "@viz-js/viz", "vite", "esbuild"],
  plugins: [rawText],
  write: false,
  logLevel: "warning",
};

/** Commands as single scripts, which bin/run-script.js runs with a code cache. */
function bundleScripts() {
  return build({
    ...COMMON,
    entryPoints: {
      cli: ENTRIES.cli,
      shroud: "packages/cli/src/shroud/main.ts",
      mac: "packages/cli/src/mac/main.ts",
    },
    outExtension: { ".js": ".cjs" },
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "scriptUrl" },
    // The file is one function, so that it can be compiled just as it is read.
    banner: { js: '(function (module, require, scriptUrl) {"use strict";' },
    footer: { js: "return module.exports;\n})" },
    minifyWhitespace: !process.env.FORBIND_TRACE,
  });
}

export async function bundle() {
  const scripts = bundleScripts();
  const modules = await build({
    ...COMMON,
    entryPoints: ENTRIES,
    splitting: true,
    format: "esm",
    // Bundled CommonJS dependencies call `require` for Node's own modules.
    banner: {
      js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
    },
  });
  const outputFiles = [...modules.outputFiles, ...(await scripts).outputFiles];
  mkdirSync(dist, { recursive: true });
  const current = new Set(outputFiles.map((file) => basename(file.path)));
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const code = hash("sha256", outputFiles.map((file) => file.hash).join()).slice(0, 12);
  const identity = { path: join(dist, "identity"), text: `${version}+${code}\n` };
  for (const { path, text } of [...outputFiles, identity]) {
    // Builds depend on these files, so an unchanged one keeps its time.
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  }
  for (const name of readdirSync(dist)) {
    if (/\.c?js$/.test(name) && !current.has(name)) rmSync(join(dist, name));
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await bundle();
