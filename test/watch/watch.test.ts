import { spawn } from "node:child_process";
import { existsSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { watch } from "@forbind/watch/daemon";
import { expect, onTestFinished, test, vi } from "vitest";
import { codeIn } from "../support/manual.ts";
import { FORBIND, Project, PYTHON } from "../support/project.ts";

const source = (name: string, argument = "x", result = "1") => `module ${name}
contains
  integer function f(${argument})
    integer, intent(in) :: ${argument}
    f = ${result}
  end function
end module
`;

const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 90_000, interval: 20 });

function start(project: Project, ...args: string[]) {
  const env = { ...process.env, PYTHON, CFLAGS: "-O0" };
  const child = spawn(FORBIND, ["watch", ...args], { cwd: project.directory, env });
  let unread = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (data) => {
      unread += data;
    });
  }
  const exit = new Promise((done) => child.on("exit", done));
  onTestFinished(async () => {
    child.kill("SIGINT");
    await exit;
  });
  /** Waits for output that matches, and consumes everything up to its end. */
  const says = (pattern: RegExp) =>
    eventually(() => {
      expect(unread).toMatch(pattern);
      const match = pattern.exec(unread);
      unread = unread.slice(match.index + match[0].length);
    });
  return { child, exit, says };
}

test("follows bodies, signatures, renames, globs, includes, config and errors", async () => {
  const project = new Project({
    "src/a.f90": source("a"),
    "forbind.toml":
      '[jobs.geo]\ninputs = ["src/**/*.f90"]\nto = ["c"]\noutput = "out"\ninclude = ["inc"]\n',
    "inc/other.txt": "",
  });
  const { says } = start(project);
  const header = () => project.read("out/geo.h");
  await says(/^\[geo\] first run; wrote .*geo\.h.* \(\d+ ms\)\n/);

  project.write({ "src/a.f90": source("a", "x", "2") });
  await says(/^\[geo\] src\/a\.f90: body only; wrote nothing \(\d+ ms\)\n/);

  project.write({ "src/.a.tmp": source("a", "renamed") });
  renameSync(project.path("src/.a.tmp"), project.path("src/a.f90"));
  await says(/src\/a\.f90: a.f changed; wrote .*geo\.h.*\n/);
  expect(header()).toContain("renamed");

  project.write({ "src/deep/er/b.f90": source("b") });
  await says(/b\.f90: new input.*\n/);
  project.remove("src/deep");
  await says(/b\.f90: no longer an input.*removed geo_b_shim\.f90.*\n/);

  const good = header();
  project.edit("src/a.f90", "integer, intent(in)", "integer, intent(in");
  await says(/src\/a\.f90:4:\d+: error: .*last good outputs are kept\n/s);
  expect(header()).toBe(good);

  project.write({ "src/a.f90": source("a").replace("contains", "include 'late.inc'\ncontains") });
  await says(/late\.inc.*last good outputs are kept\n/s);
  project.write({ "inc/late.inc": "integer :: early\n" });
  await eventually(() => expect(header()).toContain("early"));
  project.write({ "inc/late.inc": "integer :: later\n" });
  await eventually(() => expect(header()).toContain("later"));

  project.edit("forbind.toml", '["c"]', '["c", "python"]');
  await says(/options changed: targets; wrote .*geo\.pyi/);
});

test("builds and runs a command, loses no save, and outlives a failed build", async () => {
  const project = new Project({
    "geo.f90": source("a"),
    "extra.c": '#include "extra.h"\nint extra = VALUE;\n',
    "extra.h": "#define VALUE 1\n",
  });
  const exec = `PYTHONPATH=out '${PYTHON}' -c 'import geo; print("answer", geo.a.f(0))'`;
  const job = ["geo.f90", "--to", "python", "-o", "out", "--source", "extra.c"];
  const { says } = start(project, ...job, "--build", "--exec", exec);
  await says(/answer 1\n/);
  for (let value = 2; value <= 30; value++) {
    project.write({ "geo.f90": source("a", "x", String(value)) });
    await new Promise((done) => setTimeout(done, 15));
  }
  await says(/body only; wrote nothing; compiled 1 file .*\nanswer 30\n/);

  project.write({ "extra.h": "#define VALUE }\n" });
  await says(/extra\.c: error: this file does not compile.*build failed/s);
  project.write({ "extra.h": "#define VALUE 2\n" });
  await says(/compiled 1 file .*\nanswer 30\n/);

  project.write({ "geo.f90": source("a", "y", "31") });
  await project.run(["forbind", "build", ...job], { CFLAGS: "-O0" });
  await says(/answer 31\n/);
});

test("the manual's command builds, and then runs the tests", async () => {
  const project = new Project({
    "src/shapes.f90": source("shapes"),
    "pytest.py": "print('tested')",
  });
  const words = codeIn("docs/watch.md", "sh")[0]
    .match(/"[^"]*"|\S+/g)
    .slice(2);
  const { says } = start(project, ...words.map((word) => word.replaceAll('"', "")));
  await says(/first run.*\ntested\n/);
  project.edit("src/shapes.f90", "f = 1", "f = 2");
  await says(/^\[geo\] src\/shapes.f90: body only; wrote nothing; compiled 1 file .*\ntested\n/);
});

test("follows the headers of a Node addon", async () => {
  const project = new Project({
    "lib.h": "int answer(void);\n",
    "lib.c": '#include "value.h"\nint answer(void) { return VALUE; }\n',
    "value.h": "#define VALUE 1\n",
  });
  const exec = `node -p '"answer " + require("./out/lib.node").answer()'`;
  const job = ["lib.h", "--to", "node", "-o", "out", "--source", "lib.c"];
  const { says } = start(project, ...job, "--build", "--exec", exec);
  await says(/answer 1\n/);
  project.write({ "value.h": "#define VALUE 2\n" });
  await says(/value\.h saved; wrote nothing; compiled 1 file .*\nanswer 2\n/);
});

const NO_WATCHES = `const fs = require("node:fs");
  fs.watch = () => { throw Object.assign(new Error("full"), { code: "ENOSPC", errno: -28 }); };
  require("node:module").syncBuiltinESMExports();`;

test.each(["events", "polling"])("follows links and removed folders, by %s", async (way) => {
  const project = new Project({ "real/a.f90": source("a"), "far/b.f90": source("b") });
  symlinkSync("real", project.path("src"));
  symlinkSync("far/b.f90", project.path("b.f90"));
  if (way === "polling") {
    project.write({ "full.cjs": NO_WATCHES });
    vi.stubEnv("NODE_OPTIONS", "--require ./full.cjs");
  }
  const { says } = start(project, "src", "b.f90", "--name", "geo", "--to", "c", "-o", "out");
  vi.unstubAllEnvs();
  if (way === "polling") await says(/warning: .*ENOSPC.*polled/);
  const shows = async (files: Record<string, string>, name: string) => {
    project.write(files);
    await eventually(() => expect(project.read("out/geo.h")).toContain(name));
  };
  await shows({}, "geo_b_f");
  await shows({ "real/a.f90": source("a", "through") }, "through");
  for (const [gone, file, module] of [
    ["real", "real/a.f90", "a"],
    ["far/b.f90", "far/b.f90", "b"],
  ] as const) {
    project.remove(gone);
    await says(/no such file.*last good outputs are kept\n/s);
    await shows({ [file]: source(module, `back_${module}`) }, `back_${module}`);
    await shows({ [file]: source(module, `again_${module}`) }, `again_${module}`);
  }
});

test("Ctrl-C ends the command's children too", async () => {
  const project = new Project({ "geo.f90": source("a") });
  const exec = "sleep 600 & echo $! > pid; echo started; wait";
  const { child, exit, says } = start(project, "geo.f90", "-o", "out", "--exec", exec);
  await says(/started/);
  child.kill("SIGINT");
  expect(await exit).toBe(0);
  const status = `/proc/${project.read("pid").trim()}/status`;
  await eventually(() => {
    // An orphan that nobody has reaped yet is ended too.
    expect(!existsSync(status) || /State:\s+Z/.test(readFileSync(status, "utf8"))).toBe(true);
  });
});

test("memory is steady over 1,000 edits", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const padding = Array.from({ length: 300 }, (_, line) => `! comment ${line}\n`).join("");
  const project = new Project({ "geo.f90": source("a") });
  const stop = new AbortController();
  let printed = () => {};
  const nextLine = () =>
    new Promise<void>((done) => {
      printed = done;
    });
  const first = nextLine();
  const running = watch({
    requests: async () => [
      { directory: project.directory, inputs: ["geo.f90"], outputDirectory: "out" },
    ],
    signal: stop.signal,
    onLine: () => printed(),
    onDiagnostics: (diagnostics) => expect(diagnostics).toEqual([]),
    diagnose: (error) => expect.fail(String(error)),
  });
  await first;
  const used = [];
  for (let edit = 1; edit <= 1000; edit++) {
    const line = nextLine();
    project.write({ "geo.f90": padding + source("a", `x${Math.floor(edit / 10)}`, String(edit)) });
    await line;
    if (edit % 250 !== 0) continue;
    // Buffers are freed in the background, and the next collection waits for that.
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    used.push(heapUsed + arrayBuffers);
  }
  stop.abort();
  await running;
  expect(project.read("out/geo.h")).toContain("x100");
  // Keeping each version's text alone would add over 3 MB.
  expect(used[3] - used[0]).toBeLessThan(2_000_000);
});
