import { cpSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Project, ROOT } from "../support/project.ts";
import { LUA } from "./cases.ts";

const CALLS = Number(process.env.CALLS ?? 6000);

/**
 * Tests that a built library's Lua and Node modules outlive any arguments. `unsafe` names the
 * functions whose own code fails on some values of the right type.
 */
export function testOddArguments(project: () => Project, name: string, unsafe: string[]) {
  test.each([
    ["Node", ["node", "--expose-gc", "odd.mjs", `./out/${name}.node`]],
    // Leaks are not looked for, since Fortran loses its memory when a callback fails.
    ["Lua", ["valgrind", "-q", "--error-exitcode=9", "lua5.4", "odd.lua", name]],
  ])("odd arguments never crash %s", async (_, command) => {
    const pick = fc.noBias(fc.nat(1 << 30));
    const rows = fc.sample(fc.array(pick, { minLength: 2, maxLength: 5, size: "max" }), {
      seed: Number(process.env.SEED ?? 7),
      numRuns: CALLS,
    });
    project().write({ "picks.txt": rows.map((row) => row.join(" ")).join("\n") });
    for (const file of ["odd.mjs", "odd.lua"])
      cpSync(join(ROOT, "test", "hosts", file), project().path(file));
    const output = await project().run([...command, ...unsafe], LUA);
    const [returned = 0, refused = 0] = output.split(/\s+/).map(Number);
    expect(returned + refused).toBe(CALLS);
    expect(Math.min(returned, refused)).toBeGreaterThan(CALLS / 30);
  });
}
