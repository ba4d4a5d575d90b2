import { cpSync, existsSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { createServer, type ViteDevServer } from "vite";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { typeCheck } from "../hosts/cases.ts";
import { codeIn } from "../support/manual.ts";
import { Project } from "../support/project.ts";
import { install, QUICK } from "./project.ts";

const outside = new Project({ "vowel.h": "#define VOWEL 'a'\n", "hidden.f90": "end\n" });

const FILES = {
  "package.json": '{ "type": "module" }',
  "vite.config.js": `import forbind from "forbind/vite";
    export default { plugins: [forbind({ include: ["./native/*.v"] })], logLevel: "silent" };`,
  "src/power.f90": `module power
  use units
  implicit none
contains
  !> Raises a number to a power.
  real(wp) function getPower(base, expo)
    real(wp), intent(in) :: base
    integer, intent(in) :: expo
    getPower = scale_of() * base**expo
  end function
  type(length) function metres(n)
    integer, intent(in) :: n
    metres%value = n
  end function
end module
`,
  "lib/units.F90": `module units
  use kinds
  implicit none
  type :: length
    real(wp) :: value
  end type
  interface
    module function scale_of()
      real(wp) :: scale_of
    end function
  end interface
end module
`,
  "lib/scale.f90": `submodule (units) scale
contains
  module procedure scale_of
    include "factor.inc"
  end procedure
end submodule
`,
  "lib/factor.inc": "scale_of = 1\n",
  "lib/deep/kinds.f": "      MODULE KINDS\n      INTEGER, PARAMETER :: WP = KIND(1D0)\n      END\n",
  "lib/unused.f90": "module unused\n  this is not Fortran\n",
  "native/greet.yaml": `library: greet
language: c
cxx_header: greet.h
declarations:
- decl: int vowels(const char *text)
`,
  "native/greet.h": "int vowels(const char *text);\n",
  "native/greet.c": `#include "greet.h"
#include "${outside.path("vowel.h")}"
int vowels(const char *text) { return *text ? (*text == VOWEL) + vowels(text + 1) : 0; }
`,
  "native/tank.v": "tank\n***** Levels:\ndepth real /2.5/ # The depth\n",
  "src/main.js": `import { getPower, metres } from "./power.f90";
    import { vowels } from "../native/greet.yaml?forbind";
    import tank from "../native/tank.v";
    export const values = () => [getPower(100, 3), metres(4).value, vowels("banana"), tank.depth];`,
  "src/print.js": 'import { values } from "./main.js"; console.log(JSON.stringify(values()));',
  "src/main.test.js": `import { expect, test } from "vitest";
    import { values } from "./main.js";
    test("imports", () => expect(values()).toEqual([1e6, 4, 3, 2.5]));`,
  // jsdom is an environment of this kind.
  "page-environment.js": `export default { name: "page", viteEnvironment: "client",
    setup: () => ({ teardown() {} }) };`,
  "src/types.ts": `import { getPower } from "./power.f90";
    import { vowels } from "../native/greet.yaml?forbind";
    import tank from "../native/tank.v";
    export const sum: number = getPower(2, 3) + vowels("a") + tank.depth;
    // @ts-expect-error
    getPower("2", 3);
    // @ts-expect-error
    vowels(1);`,
  "src/browser.js": 'import { getPower } from "./power.f90"; getPower(1, 1);',
  "index.html": '<script type="module" src="/src/browser.js"></script>',
};

const VITE = ["node", "node_modules/vite/bin/vite.js"];
const project = install(new Project(FILES, "vite project é-"));

test.each(["node", "./page-environment.js"])(
  "Vitest imports every kind of input in %s",
  async (name) => {
    const vitest = ["node", "node_modules/vitest/vitest.mjs", "run", "--environment", name];
    expect(await project.run(vitest, QUICK)).toContain("1 passed");
  },
);

test("types are written for the editor", async () => {
  expect(project.read("src/power.f90.d.ts")).toContain("Raises a number to a power.");
  const files = ["src/types.ts", "native/greet.yaml.forbind.d.ts"];
  expect(await typeCheck(project, files, "preserve")).toBe("");
});

test("a server build reuses the cache, and its output runs on its own", async () => {
  const cache = project.path("node_modules/.forbind");
  const times = () =>
    readdirSync(cache, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".o"))
      .map((name) => statSync(`${cache}/${name}`).mtimeMs);
  const before = times();
  await project.run([...VITE, "build", "--ssr", "src/print.js"], QUICK);
  expect(before.length).toBeGreaterThan(5);
  expect(times()).toEqual(before);

  const elsewhere = new Project({ "package.json": FILES["package.json"] });
  cpSync(project.path("dist"), elsewhere.path("dist"), { recursive: true });
  expect(elsewhere.read("dist/print.js")).not.toContain(".forbind");
  expect(await elsewhere.run(["node", "dist/print.js"])).toBe("[1000000,4,3,2.5]");
});

test("the manual's config and import work", async () => {
  const [config, code] = codeIn("docs/vite.md", "js");
  project.write({
    "manual.config.js": config,
    "src/manual.js": `${code}console.log(getPower(2, 3));`,
  });
  await project.run([...VITE, "build", "-c", "manual.config.js", "--ssr", "src/manual.js"], QUICK);
  expect(await project.run(["node", "dist/manual.js"])).toBe("8");
});

test("a browser build says why it cannot import Fortran", async () => {
  const { exitCode, all } = await project.attempt([...VITE, "build"], QUICK);
  expect(exitCode).toBe(1);
  expect(all).toContain("power.f90 is imported from browser code");
});

describe("the dev server", () => {
  let server: ViteDevServer;
  const power = async () => (await server.ssrLoadModule("/src/main.js")).values()[0];
  const failure = () => power().catch((error) => error);
  const eventually = <T>(read: () => Promise<T>) => expect.poll(read, { timeout: 120_000 });

  beforeAll(async () => {
    for (const [name, value] of Object.entries(QUICK)) vi.stubEnv(name, value);
    vi.stubEnv("VITEST", undefined);
    server = await createServer({
      root: project.directory,
      server: { middlewareMode: true, ws: false },
      optimizeDeps: { noDiscovery: true },
    });
  });
  afterAll(async () => {
    await server.close();
    vi.unstubAllEnvs();
  });

  test("runs new code after an edit to the file, or to what it includes", async () => {
    expect(await power()).toBe(1e6);
    project.edit("src/power.f90", "base**expo", "base**(expo - 1)");
    await eventually(power).toBe(1e4);
    project.write({ "lib/factor.inc": "scale_of = 2\n" });
    await eventually(power).toBe(2e4);
  });

  test("follows a header outside the root", async () => {
    outside.edit("vowel.h", "'a'", "'n'");
    await eventually(async () => (await server.ssrLoadModule("/src/main.js")).values()[2]).toBe(2);
  });

  test("locates a compiler's error, and recovers from it", async () => {
    project.edit("src/power.f90", "metres%value = n", "metres%value = typo");
    await eventually(failure).toMatchObject({
      message: expect.stringContaining("typo"),
      loc: { file: project.path("src/power.f90"), line: 13 },
    });
    project.edit("src/power.f90", "= typo", "= n");
    await eventually(failure).toBe(2e4);
  });

  test("follows a module to another file", async () => {
    project.remove("lib/deep/kinds.f");
    await eventually(failure).toMatchObject({ message: expect.stringContaining("kinds") });
    project.write({ "src/kinds.f": FILES["lib/deep/kinds.f"] });
    await eventually(failure).toBe(2e4);
  });

  test("refuses browser code, and leaves other imports alone", async () => {
    const { client, ssr } = server.environments;
    for (const url of [
      "/src/power.f90",
      ...["hidden", "none"].map((name) => `/@fs${outside.path(name)}.f90`),
    ])
      await expect(client.transformRequest(url)).rejects.toThrow("from browser code");
    expect((await server.ssrLoadModule("/src/power.f90?raw")).default).toContain("module power");
    expect(await ssr.pluginContainer.load(project.path("native/greet.yaml"))).toBeNull();
    expect(existsSync(project.path("native/greet.yaml.d.ts"))).toBe(false);
  });

  test("files of one job in forbind.toml share their variables, links too", async () => {
    project.write({
      "forbind.toml":
        '[jobs.state]\ninputs = ["state/*.f90"]\ndefine = ["STEP=5"]\nfflags = "-cpp"\n',
      "state/count.f90": "module count\n  integer :: total = 0\nend module\n",
      "lib/step.f90": "subroutine step()\n  use count\n  total = total + STEP\nend subroutine\n",
    });
    symlinkSync("../lib/step.f90", project.path("state/step.f90"));
    (await server.ssrLoadModule("/state/step.f90")).step();
    expect((await server.ssrLoadModule("/state/count.f90")).count.total).toBe(5);
  });
});
