import { readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathType } from "../job/inputs.ts";
import { type Layout, stampPath } from "../job/plan.ts";
import { withLock } from "../stamp/lock.ts";
import { removeOutputs } from "../stamp/outputs.ts";
import { readStamp, type Stamp } from "../stamp/stamp.ts";

/** Removes what a job generated and built in a folder, and nothing else there. */
export async function clean(name: string, outputDirectory: string): Promise<void> {
  if (pathType(outputDirectory) !== "folder") return;
  const path = stampPath({ name, outputDirectory });
  await withLock(`${path}.lock`, async () => {
    const stamp = readStamp<Partial<Layout>>(path);
    const files = [...Object.keys(stamp?.outputs ?? {}), `${name}.mk`];
    removeOutputs(
      files.map((file) => resolve(outputDirectory, file)),
      outputDirectory,
    );
    const work = ["build", "make", "cmake-js"].map((tool) => `.${name}.${tool}`);
    const built = work.some((folder) => pathType(join(outputDirectory, folder)))
      ? products(name, outputDirectory, stamp)
      : [];
    for (const entry of [...built, ...work]) {
      rmSync(join(outputDirectory, entry), { recursive: true, force: true });
    }
    rmSync(path, { force: true });
  });
  for (const folder of [join(outputDirectory, "lua"), outputDirectory]) removeIfEmpty(folder);
}

/** Removes any stamp, with the generated files among its outputs and among `companions`. */
export async function cleanRun(stamp: string, companions: readonly string[]): Promise<void> {
  const folder = dirname(stamp);
  await withLock(`${stamp}.lock`, async () => {
    const files = [...Object.keys(readStamp(stamp)?.outputs ?? {}), ...companions];
    removeOutputs(
      files.map((file) => resolve(folder, file)),
      folder,
    );
    rmSync(stamp, { force: true });
  });
  removeIfEmpty(folder);
}

function removeIfEmpty(folder: string): void {
  const isEmpty = pathType(folder) === "folder" && readdirSync(folder).length === 0;
  if (isEmpty && folder !== process.cwd()) rmdirSync(folder);
}

/** Libraries and modules have no banner, so they are known by their names. */
function products(name: string, folder: string, stamp?: Stamp<Partial<Layout>>): string[] {
  const layout = stamp?.summary ?? {};
  const entries = readdirSync(folder);
  const files = [...(layout.outputs ?? []), ...Object.values(stamp?.inputs ?? {})];
  const modules = files.flatMap((file) => file.provides ?? []);
  return (layout.bindings ?? []).flatMap(({ target, moduleName }) => {
    switch (target) {
      case "c":
        return ["so", "dylib", "dll", "dll.a"].map((suffix) => `lib${name}.${suffix}`);
      case "fortran":
        return modules.map((module) => `${module}.mod`);
      case "python":
        return entries.filter(
          (at) => at.startsWith(`${moduleName}.cpython-`) && at.endsWith(".so"),
        );
      case "lua":
        return [`${moduleName}.so`, join("lua", `${moduleName}.so`)];
      case "node":
        return [`${moduleName}.node`];
      default:
        return [];
    }
  });
}
