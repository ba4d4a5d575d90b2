import { expect, it } from "vitest";
import { runCapped } from "../support/capped.ts";
import { Project } from "../support/project.ts";

it("binds a great many types, each with a polymorphic result", async () => {
  const each = (text: (index: number) => string): string =>
    Array.from({ length: 2000 }, (_, index) => text(index)).join("");
  const types = each((n) => `type, extends(base) :: t${n}\nend type\n`);
  const makers = each(
    (n) => `function f${n}()\nclass(t${n}), allocatable :: f${n}\nend function\n`,
  );
  const project = new Project({
    "many.f90": `module many\ntype base\nend type\n${types}contains\n${makers}end module\n`,
  });
  const result = await runCapped(project, "generate", "many.f90", "--to", "python", "-o", "out");
  expect(result.exitCode, result.stderr).toBe(0);
  expect(project.read("out/many.pyi")).toContain("def f1999() -> _module_many.t1999:");
});
