import { describe, expect, it } from "vitest";
import { refusal, runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

const times = (count: number, line: (at: number) => string): string =>
  Array.from({ length: count }, (_, at) => line(at)).join("");

const REPEATED = "macros and groups repeat more than 2000000";

describe("a descriptor file", () => {
  it.each([
    ["deep parentheses", `A = ${"(".repeat(200_000)}`, "more than 500 terms"],
    [
      "macros that double",
      `A0 = x\n${times(200, (n) => `A${n + 1} = A${n}+A${n}\n`)}`,
      "1000 terms",
    ],
    [
      "a long string in many values",
      `S = "${"a".repeat(15_000)}"\n*** G:\nx(200000) character*15000 /S${",S".repeat(199_999)}/`,
      REPEATED,
    ],
    [
      "long units on many variables",
      `*** G [${"m".repeat(1_000_000)}]:\n${times(20_000, (n) => `x${n} real\n`)}`,
      REPEATED,
    ],
    ["endless attributes", `*** G ${times(100_000, (n) => `a${n} `)}:`, "at most 1000 attributes"],
    [
      "a chain of types",
      times(5000, (n) => `%%% T${n}:\nx T${n + (n < 4999 ? 1 : -1)}\n`),
      "500 deep",
    ],
    [
      "types that double",
      `%%% T0:\nx real\n${times(60, (n) => `%%% T${n + 1}:\nx T${n}\ny T${n}\n`)}`,
      "has over 1000000 parts",
    ],
    ["a huge array", `*** G:\nx(${"9".repeat(30)}) real`, "too many for a static array"],
    ["a tower of powers", "A = 9**9**9**9", "does not fit in 64 bits"],
  ])("is refused for %s", async (_, text, cause) => {
    const message = await refusal(new Project({ "p.v": `p\n${text}\n` }), "check", "p.v");
    expect(message).toMatch(/^p\.v:\d+:\d+: error: /);
    expect(message).toContain(cause);
  });

  it("may have millions of blanks, lines and comments", async () => {
    const padding = `${" ".repeat(3e6)}real${"\n".repeat(3e6)}${"# c\n".repeat(1e5)}`;
    const project = new Project({ "p.v": `p\n*** G:\nx${padding}` });
    const result = await runCapped(project, "generate", "p.v", "-o", "out");
    expect([result.exitCode, result.stderr]).toEqual([0, ""]);
    expect(project.read("out/p.pyi")).toContain("x: float");
  });
});
