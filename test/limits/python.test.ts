import { expect, it } from "vitest";
import { runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

it("binds a long chain of derived classes", async () => {
  const derived = Array.from(
    { length: 1500 },
    (_, index) => `- decl: "class C${index + 1} : public C${index}"\n`,
  );
  const project = new Project({
    "chain.yaml": `library: chain\ndeclarations:\n- decl: class C0\n${derived.join("")}`,
  });
  const result = await runCapped(project, "generate", "chain.yaml", "--to", "python", "-o", "out");
  expect(result.exitCode, result.stderr).toBe(0);
  expect(project.read("out/chain.pyi")).toContain("class C1500(C1499):");
});
