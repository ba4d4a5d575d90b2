import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { oldLibrary } from "../inputs.ts";
import type { Row, Suite } from "../row.ts";
import { agree, FORBIND, fixture, PYTHON, Workspace } from "../workspace.ts";

/** Loki needs many minutes for a whole library, so both tools usually get every 30th file. */
const STRIDE = 30;

/** Reading a large library: for bindings beside f2py, and as a full IR beside Loki. */
export const reading: Suite = async ({ corpus, whole }) => {
  const space = new Workspace("reading", corpus.length > 0 ? {} : oldLibrary(2000));
  const found = (corpus.length > 0 ? corpus : [space.path("src")]).flatMap((place) =>
    (isDynamicPattern(place)
      ? globSync(place, { absolute: true })
      : globSync("*.{f,F,f90,F90}", { cwd: place, absolute: true })
    ).sort(),
  );
  // Two folders may each hold a copy of one routine.
  const files = [...new Map(found.map((path) => [basename(path), path])).values()];
  const sample = files.filter((_, index) => whole || index % STRIDE === 0);
  const common = corpus.length > 0 ? await readableByF2py(space, files) : files;
  return [...(await bindings(space, common)), await fullIr(space, sample)];
};

/** One file that f2py cannot read would stop its whole pass. */
async function readableByF2py(space: Workspace, files: readonly string[]): Promise<string[]> {
  space.write({ list: files.join("\n") });
  return (await space.run([PYTHON, fixture("f2py_readable.py"), "list"])).split("\n");
}

function describe(paths: readonly string[]): string {
  const lines = paths.reduce(
    (sum, at) => sum + readFileSync(at, "latin1").split("\n").length - 1,
    0,
  );
  return `${paths.length.toLocaleString("en")} files, ${lines.toLocaleString("en")} lines`;
}

async function bindings(space: Workspace, files: readonly string[]): Promise<Row[]> {
  const generate = [
    ...FORBIND,
    "generate",
    ...files,
    "--name",
    "lib",
    "--to",
    "c,python",
    "-o",
    "out",
  ];
  const cold = ["env", `XDG_CACHE_HOME=${space.path("out", "cache")}`, ...generate];
  const ours = await space.time(cold, 3, () => space.remove("out"));
  const signatures = ["f2py", "--quiet", "-m", "lib", "-h", "lib.pyf", "--overwrite-signature"];
  const theirs = await space.time([...signatures, ...files], 1);
  const header = space.read("out/lib.h");
  const declared = new Set(header.match(/\blib_\w+(?=\()/g));
  const top = space.read("lib.pyf").matchAll(/^ {8}(?:subroutine|function) (\w+)\(.*?:lib:/gm);
  const names = [...top].map(([, name]) => `lib_${name?.toLowerCase()}`);
  const share = names.filter((name) => declared.has(name)).length / names.length;
  agree("the routines that f2py found", { bound: share >= 0.99, expected: true });
  return [
    {
      measure: `Generate bindings, cold: ${describe(files)}`,
      unit: "s",
      ours: ours.seconds,
      against: "f2py, signatures only",
      theirs: theirs.seconds,
      target: 0.2,
    },
    {
      measure: "Peak memory for that",
      unit: "MB",
      ours: ours.megabytes,
      against: "1 GB",
      theirs: 1000,
      target: 1,
    },
  ];
}

async function fullIr(space: Workspace, files: readonly string[]): Promise<Row> {
  space.write({ list: files.join("\n") });
  const theirs = Number(await space.run([PYTHON, fixture("loki_ir.py"), "list"]));
  // Both are timed on the files that Loki can read.
  const read = space.read("list").split("\n");
  const ours = await space.time([process.execPath, fixture("forbind_ir.js"), "list"], 3);
  agree("routines", { Forbind: space.read("forbind.count"), Loki: space.read("loki.count") });
  const row = { unit: "s", against: "Loki", target: 0.05 } as const;
  return {
    ...row,
    measure: `Full IR: ${describe(read)}`,
    ours: ours.seconds,
    theirs,
  };
}
