import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Project, ROOT } from "../support/project.ts";

const MODERN = `module m
    integer :: k = 3
contains
    subroutine f(x, n, w, flag)
        !f2py intent(in,out) x
        !f2py intent(inout) n
        !f2py intent(hide) w
        real(8) x(2), w(1)
        integer, optional :: flag
        x = x + 1
        n = n + merge(10, 1, present(flag))
    end subroutine
end module
`;

const OLD = `      subroutine g(a, b, n)
Cf2py intent(inplace) a
Cf2py intent(out), dimension(size(a, 1)) :: b
Cf2py threadsafe
      real a(n), b(*)
      b(1:n) = a
      a = 0
      end
`;

test("the command and the directives of docs/from-f2py.md do what it says", async () => {
  const page = readFileSync(join(ROOT, "docs", "from-f2py.md"), "utf8");
  const [, command = ""] = /`forbind (build .*?)`/.exec(page) ?? [];
  const project = new Project({ "a.f90": MODERN, "b.f": OLD });
  await project.forbind(...command.split(" "), "--fflags=-O0");
  const script = `import geo, numpy as np
x, a = np.zeros(2), np.ones(2, "f4")
print(geo.m.f(x, 1, np.zeros(1)), x, geo.m.k, geo.g(a), a)`;
  expect(await project.python(script, ".")).toBe("2 [1. 1.] 3 [1. 1.] [0. 0.]");
});
