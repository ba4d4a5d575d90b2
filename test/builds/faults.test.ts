import { spawn } from "node:child_process";
import { existsSync, readdirSync, statSync, utimesSync, watch } from "node:fs";
import { generate } from "@forbind/core/job/generate";
import { makeJob } from "@forbind/core/job/request";
import { Session } from "@forbind/core/job/session";
import fc from "fast-check";
import { expect, test } from "vitest";
import { FORBIND, Project } from "../support/project.ts";

const TYPES = ["integer", "real", "real(wp)", "logical", "character(*)"];

function source(name: string, type: string, body = 0) {
  return `module ${name}
  use kinds, only: wp
contains
  integer function ${name}_f(x)
    ${type}, intent(in) :: x
    ${name}_f = ${body}
  end function
end module
`;
}

const START = {
  "src/kinds.f90": "module kinds\n  include 'wp.inc'\nend module\n",
  "src/wp.inc": "integer, parameter :: wp = 8\n",
  "src/a.f90": source("a", "real(wp)"),
  "src/b.f90": source("b", "integer"),
};

const JOB = ["generate", "src", "--name", "geo", "--to", "c,python", "-o", "out"];

async function run(project: Project, outputDirectory: string, session = new Session()) {
  const request = { directory: project.directory, inputs: ["src"], name: "geo", outputDirectory };
  return generate(await makeJob({ ...request, targets: ["c", "python"] }), session);
}

/** Every file of a folder but the stamp, leftovers included. */
function contents(project: Project, folder: string) {
  const names = project.files(folder).filter((name) => name !== ".geo.pkgd");
  return Object.fromEntries(names.map((name) => [name, project.read(`${folder}/${name}`)]));
}

async function expectSameAsClean(project: Project) {
  await run(project, "clean");
  expect(contents(project, "out")).toEqual(contents(project, "clean"));
  project.remove("clean");
}

test("after any edits, incremental output equals a clean run's, byte for byte", async () => {
  const name = fc.constantFrom("a", "b", "c", "d");
  const edit = fc.oneof(
    fc.record({ write: name, type: fc.constantFrom(...TYPES), body: fc.nat(3), doc: fc.boolean() }),
    fc.record({ remove: name }),
    fc.record({ kind: fc.constantFrom(4, 8) }),
    fc.record({ lose: fc.nat(), damage: fc.boolean() }),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(edit, { minLength: 4, maxLength: 8 }),
      fc.boolean(),
      async (edits, warm) => {
        const project = new Project(START);
        const kept = new Session();
        await run(project, "out", kept);
        for (const step of edits) {
          if ("write" in step) {
            const text = source(step.write, step.type, step.body);
            const doc = step.doc ? "contains\n  !> Documented." : "contains\n  ! Plain.";
            project.write({ [`src/${step.write}.f90`]: text.replace("contains", doc) });
            // As when an old copy is restored.
            utimesSync(project.path(`src/${step.write}.f90`), 1e9, 1e9);
          } else if ("remove" in step) {
            if (existsSync(project.path(`src/${step.remove}.f90`)))
              project.remove(`src/${step.remove}.f90`);
          } else if ("kind" in step) {
            project.write({ "src/wp.inc": `integer, parameter :: wp = ${step.kind}\n` });
          } else {
            const files = project.files("out");
            const file = `out/${files[step.lose % files.length]}`;
            if (step.damage) project.write({ [file]: project.read(file).slice(0, -20) });
            else project.remove(file);
          }
          kept.forget();
          await run(project, "out", warm ? kept : new Session());
          await expectSameAsClean(project);
        }
      },
    ),
    { seed: 20_261, numRuns: 12 },
  );
});

test("a generator that is killed while it writes leaves nothing that misleads the next", async () => {
  const project = new Project(START);
  await project.forbind(...JOB);
  for (const [round, events] of [1, 3, 6, 10, 15, 22, 30].entries()) {
    project.write({
      "src/a.f90": source("a", TYPES[round % 5]),
      "src/new.f90": source("new", "real"),
    });
    const child = spawn(FORBIND, JOB, { cwd: project.directory });
    let seen = 0;
    const watcher = watch(project.path("out"), () => ++seen === events && child.kill("SIGKILL"));
    await new Promise((done) => child.on("exit", done));
    watcher.close();
    project.write(START);
    project.remove("src/new.f90");
    await run(project, "out");
    await expectSameAsClean(project);
  }
});

test("a full disk is an error that leaves the earlier outputs whole", async () => {
  const project = new Project(START);
  await project.forbind(...JOB);
  const before = contents(project, "out");
  const many = Array.from({ length: 60 }, (_, index) => source(`m${index}`, "character(*)"));
  project.write({ "src/a.f90": many.join("") });
  // A limit on file size makes writes fail part of the way through, as a full disk does.
  const limited = ["bash", "-c", `trap '' XFSZ; ulimit -f 32; exec "$@"`, "-", FORBIND, ...JOB];
  const result = await project.attempt(limited);
  expect(result.stderr).toMatch(/^out\/\S+: error: cannot write this file: file too large$/);
  expect(contents(project, "out")).toEqual(before);
  await project.forbind(...JOB);
  await expectSameAsClean(project);
});

test("generators that run at once take turns", async () => {
  const project = new Project(START);
  await Promise.all([1, 2, 3].map(() => project.forbind(...JOB)));
  await expectSameAsClean(project);
});

test("a file that is saved during a run is not lost", async () => {
  const project = new Project(START);
  const session = new Session();
  session.read(project.path("src/a.f90"));
  project.write({ "src/a.f90": source("a", "logical") });
  await run(project, "out", session);
  await expectSameAsClean(project);
});

test("a stamp from another version means generating again, and rewriting nothing", async () => {
  const { readStamp, serializeStamp } = await import("@forbind/core/stamp/stamp");
  const project = new Project(START);
  await run(project, "out");
  const time = statSync(project.path("out/geo.h")).mtimeMs;
  for (const [change, kind] of [
    [{ tool: "0.0.1" }, "tool"],
    [{ format: 99 }, "stamp"],
  ]) {
    const stamp = readStamp(project.path("out/.geo.pkgd"));
    project.write({ "out/.geo.pkgd": serializeStamp({ ...stamp, ...change }) });
    expect(await run(project, "out")).toMatchObject({ changes: [{ kind }], written: [] });
  }
  expect(statSync(project.path("out/geo.h")).mtimeMs).toBe(time);
});

test("a file with no banner is neither replaced nor removed", async () => {
  const project = new Project({ ...START, "out/geo.h": "/* my own */\n" });
  await expect(run(project, "out")).rejects.toThrow("has no Forbind banner");
  expect(readdirSync(project.path("out"))).toEqual(["geo.h"]);
  project.remove("out/geo.h");
  await run(project, "out");
  project.write({ "out/geo_b_shim.f90": "! taken over\n" });
  project.remove("src/b.f90");
  expect((await run(project, "out")).removed).toEqual([
    project.path("out/geo_python_b.c"),
    project.path("out/geo-stubs/b.pyi"),
  ]);
  expect(project.read("out/geo_b_shim.f90")).toBe("! taken over\n");
});

test("build notices an older file that is restored with its older time", async () => {
  const project = new Project({ ...START, "src/b.f90": source("b", "integer", 2) });
  const answer = async () => {
    await project.forbind("build", ...JOB.slice(1));
    return project.python("import geo; print(geo.b.b_f(0))");
  };
  expect(await answer()).toBe("2");
  project.write({ "src/b.f90": source("b", "integer", 1) });
  utimesSync(project.path("src/b.f90"), 1e9, 1e9);
  expect(await answer()).toBe("1");
});
