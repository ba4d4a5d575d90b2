import { expect, it } from "vitest";
import { FC, FORBIND, Project, STRICT_FLAGS } from "../support/project.ts";

it("binds the enum members whose values are known, and says which are not", async () => {
  const project = new Project({
    "big.hpp": `#include <stdint.h>
enum class Big : uint64_t { One = 1, Most = (1LL << 62) + 1, All = ~0ULL };
enum Flag { Size = sizeof(int), Next, Low = 2 };
enum Wide { Top = 1ULL << 63 };
inline Big same(Big b) { return b; }
inline Wide highest() { return Top; }
`,
    "main.f90": `use big_mod
print '(i0, 1x, i0, 1x, i0)', same(big_most), low, highest()
end
`,
  });
  const { stderr, exitCode } = await project.attempt(
    [FORBIND, "build", "big.hpp", "-o", "out"],
    STRICT_FLAGS,
  );
  expect(exitCode, stderr).toBe(0);
  expect(stderr.match(/\w+(?=' is not bound: for Fortran)/g)).toEqual([
    "All",
    "Size",
    "Next",
    "Top",
  ]);
  await project.run([FC, "-Iout", "main.f90", "-Lout", "-lbig", "-Wl,-rpath,out"]);
  expect(await project.run(["./a.out"])).toBe(`${2n ** 62n + 1n} 2 ${-(2n ** 63n)}`);
});
