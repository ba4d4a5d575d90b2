import fc from "fast-check";
import { expect, test } from "vitest";
import { translate } from "../shroud/translate.ts";
import { CXX, Project } from "../support/project.ts";

const PRELUDE = `#include <stddef.h>
#include <stdint.h>
enum color { RED = 2, GREEN, BLUE = RED > 1 ? 10 : 20 };
enum flags : unsigned { ONE = 1 };
namespace deep { enum class level { low = -4, high }; }
struct pair { int a, b; };
const int LIMIT = 4;
#define RED RED
#define PACK(a, b) ((a) << 8 | (b))
#define GLUE(a, b) a##b
#define JOIN(a, b) GLUE(a, b)
#define TWO 2
`;

const defining = (bodies: readonly string[]) =>
  PRELUDE + bodies.map((body, index) => `#define M${index} ${body}\n`).join("");

test("macros have the values that the compiler gives them", async () => {
  const bodies = [
    "GREEN",
    "(BLUE * 2 + color::RED)",
    "(TWO > 1 ? 5 : 6)",
    "(0 ? 1 : TWO <= 1 ? 2 : 3)",
    "(!TWO || (TWO != 3 && 1 << 2 >= 4) == 1)",
    "((int)deep::level::high)",
    "PACK(GREEN, PACK(0, 1))",
    "JOIN(TWO, 1)",
    "UINT64_C(5)",
    "(ONE << 3)",
  ];
  const header = defining(bodies);
  const { library, messages } = await translate({ "lib.hpp": header });
  expect(messages).toEqual([]);
  const prints = bodies.map((_, index) => `printf("%lld\\n", (long long)(M${index}));`);
  const project = new Project({
    "main.cpp": `${header}#include <stdio.h>\nint main() { ${prints.join(" ")} }\n`,
  });
  await project.run([CXX, "main.cpp", "-o", "main"]);
  const bound = library?.variables.filter(({ name }) => /^M\d/.test(name));
  expect(bound?.map(({ integer }) => integer).join("\n")).toBe(await project.run(["./main"]));
});

test("an integer macro with no known value is reported, and other macros are not", async () => {
  const integers = ["sizeof(pair)", "(2 * offsetof(pair, b))", "(LIMIT + 1)", "~ONE", "-1u"];
  const others = ['"text"', "1.5", "unsigned long", "((pair *)0)", "alignas(sizeof(int))"];
  const { messages } = await translate({ "lib.hpp": defining([...integers, ...others]) });
  expect(messages.map((message) => message.replace(/.*warning: /, ""))).toEqual(
    integers.map(
      (_, i) => `'M${i}' is not bound: it is a macro whose value only the compiler knows`,
    ),
  );
});

test("a random macro has the compiler's value, or none", async () => {
  const leaves = "0 1 2u 3L 31 40 7ULL 0x7FFFFFFF 0x80000000 0xFFFFFFFF 3000000000 4000000000u";
  const operators = "+ - * / % << >> & | ^ < == &&".split(" ");
  const prefixes = ["-", "~", "!", "(int)", "(unsigned)", "(long long)", "(uint8_t)", "1 ? 2u : "];
  const { body } = fc.letrec<{ body: string }>((tie) => ({
    body: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves.split(" ")),
      fc.tuple(fc.constantFrom(...prefixes), tie("body")).map(([a, b]) => `(${a}${b})`),
      fc
        .tuple(tie("body"), fc.constantFrom(...operators), tie("body"))
        .map((parts) => `(${parts.join(" ")})`),
    ),
  }));
  const header = defining(fc.sample(body, { seed: 1, numRuns: 3000 }));
  const { library } = await translate({ "lib.hpp": header });
  const bound = library?.variables.filter(({ name }) => /^M\d/.test(name)) ?? [];
  expect(bound.length).toBeGreaterThan(1000);
  const prints = bound.map(({ name }) => `printf("%lld\\n", (long long)${name});`);
  const project = new Project({
    "main.cpp": `${header}#include <stdio.h>\nint main() { ${prints.join("\n")} }\n`,
  });
  await project.run([CXX, "-w", "main.cpp", "-o", "main"]);
  expect(bound.map(({ integer }) => integer).join("\n")).toBe(await project.run(["./main"]));
});
