import { symlinkSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { refusal, runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

test("a file past 64 MiB is refused unread", async () => {
  const project = new Project({ "big.f90": "" });
  truncateSync(project.path("big.f90"), 2 ** 33);
  expect(await refusal(project, "check", "big.f90")).toMatch(/^big\.f90: error: .*64 MiB/);
});

test("TOML that nests too deeply is refused", async () => {
  const project = new Project({ "forbind.toml": `a = ${"[".repeat(200_000)}` });
  expect(await refusal(project, "check")).toMatch(/^forbind\.toml:1:\d+: error: .*nested/);
});

test("a table's unknown keys come at once, up to a hundred", async () => {
  const keys = Array.from({ length: 50_000 }, (_, index) => `key${index} = 1\n`);
  const project = new Project({ "forbind.toml": keys.join("") });
  const errors = (await refusal(project, "check")).match(/^forbind.toml:.*/gm);
  expect(errors).toHaveLength(100);
  expect(errors?.[99]).toBe("forbind.toml:100:1: error: unknown key 'key99'");
});

test("a folder that links to itself gives each file once", async () => {
  const project = new Project({ "src/a.f90": "module a\nend module\n" });
  symlinkSync(".", project.path("src/self"));
  const { stdout } = await runCapped(project, "plan", "src");
  expect(JSON.parse(stdout).inputs).toEqual([project.path("src/a.f90")]);
});
