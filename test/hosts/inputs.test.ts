import { existsSync, statSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { FORBIND, Project, PYTHON, STRICT_FLAGS } from "../support/project.ts";
import { LUA } from "./cases.ts";

const node = (project: Project, source: string) =>
  project.run(["node", "--input-type=module", "-e", source]);

test("a C header serves all three, whatever its names", async () => {
  const project = new Project({
    "tally.h": `#define LIMIT 40
      typedef struct { int low, high; } range;
      extern int value;
      int result(int call, int self);
      static inline int width(range r) { return r.high - r.low; }\n`,
    "tally.c": '#include "tally.h"\nint value = 3;\nint result(int a, int b) { return a - b; }\n',
  });
  const flags = ["--source", "tally.c", "--to", "lua,node,ctypes", "-o", "out"];
  await project.forbind("build", "tally.h", ...flags);
  const lua = 't = require "tally"; print(t.LIMIT + t.value + t.result(9, 2), t.width{high = 4})';
  expect(await project.run(["lua5.4", "-e", lua], LUA)).toBe("50\t4");
  const script = `import t, { LIMIT, result, width } from "./out/tally.mjs";
    console.log(\`\${LIMIT + t.value + result(9, 2)} \${width({ high: 4 })}\`)`;
  expect(await node(project, script)).toBe("50 4");
  const python = "import tally_ctypes as t; print(t.LIMIT + t.value + t.result(9, self=2))";
  expect(await project.run([PYTHON, "-c", python], { PYTHONPATH: "out" })).toBe("50");
});

test("wide enums keep their values, and flags may name relative folders", async () => {
  const project = new Project({
    "wide.hpp": `#include <cstdint>
      #include "step.h"
      enum class Big : uint64_t { High = 1ULL << 40, Top = 1ULL << 63 };
      inline Big after(Big big) { return Big(uint64_t(big) + STEP); }\n`,
    "inc/step.h": "#define STEP 1\n",
  });
  const command = [FORBIND, "build", "wide.hpp", "--to", "node,ctypes", "-o", "out"];
  await project.run(command, { CXXFLAGS: "-O0 -Iinc" });
  const wanted = `${2n ** 40n + 1n} ${2n ** 63n + 1n}`;
  const script = `import { after, Big } from "./out/wide.mjs";
    console.log(after(Big.High) + " " + after(Big.Top))`;
  expect(await node(project, script)).toBe(wanted);
  const python = "from wide_ctypes import *; print(after(Big.High), after(Big.Top))";
  expect(await project.python(python)).toBe(wanted);
});

test("a descriptor file's package is reached from Lua", async () => {
  const project = new Project({
    "tank.v": `tank
***** Levels:
n integer /3/
depth(3) real /1., 2., 3./
***** Routines:
first(values:real) real function
`,
    "code.f90":
      "real(8) function first(values)\n  real(8) :: values(*)\n  first = values(1)\nend\n",
  });
  await project.forbind("build", "tank.v", "--source", "code.f90", "--to", "lua", "-o", "out");
  const lua = 't = require "tank"; t.depth[1] = 7; print(t.n, t.first(t.depth), t.first(5))';
  expect(await project.run(["lua5.4", "-e", lua], LUA)).toBe("3\t7.0\t5.0");
});

test("a view of a dynamic array is detached in Node, and stays whole in ctypes", async () => {
  const project = new Project({ "pool.v": "pool\n***** Cells:\nn integer /2/\nx(n) _real /7./\n" });
  const command = [FORBIND, "build", "pool.v", "--to", "node,ctypes", "--fflags=-O0", "-o", "out"];
  await project.run(command, { CFLAGS: "-O0" });
  const script = `import pool from "./out/pool.mjs";
    pool.gallot("Cells", 0);
    const old = pool.x;
    pool.n = 500;
    pool.gchange("Cells", 0);
    console.log(old.length + " " + pool.x.length)`;
  expect(await node(project, script)).toBe("0 500");
  const python = `import pool_ctypes as pool
pool.gallot("Cells", 0)
old = pool.x[:1]
pool.gfree("Cells", 0)
print(old, pool.x)`;
  expect(await project.python(python)).toBe("[7.] None");
});

test("a Shroud description keeps its Lua names, splicers and order of overloads", async () => {
  const project = new Project({
    "shop.hpp": `struct Till { int sum = 0; int add(int n) { return sum += n; } int total() { return 0; } };
      inline int pick(int) { return 1; }
      inline int pick(double) { return 2; }
      inline int greet() { return 0; }
      inline int rare() { return 3; }\n`,
    "shop.yaml": `library: Shop
cxx_header: shop.hpp
options: {wrap_lua: true}
format: {LUA_module_name: store}
declarations:
- decl: class Till
  declarations:
  - decl: Till()
  - decl: ~Till()
  - decl: int add(int n)
    format: {LUA_name: put}
  - decl: int total()
- decl: extern int undefined_anywhere
- decl: int pick(int x)
- decl: int pick(double x)
- decl: int greet()
  splicer:
    lua: ['lua_pushstring(L, WORD);', 'return 1;']
- decl: int rare()
  cpp_if: ifdef RARE
splicer_code:
  lua:
    C_definition: ['#define WORD "hello"']
    additional_functions:
    - static int l_spare(lua_State *L) {
    - '  static Till spare;'
    - '  ((l_Till_Type *)lua_newuserdata(L, sizeof(l_Till_Type)))->self = &spare;'
    - '  luaL_setmetatable(L, "Till.metatable");'
    - '  return 1;'
    - '}'
    register: ['{"spare", l_spare},']
    class:
      Till:
        C_object: ['int asked;']
        method:
          total:
          - l_Till_Type *SH_this = (l_Till_Type *)luaL_checkudata(L, 1, "Till.metatable");
          - lua_pushinteger(L, SH_this->self->sum + 100 * ++SH_this->asked);
          - return 1;
`,
  });
  await project.forbind("build", "shop.yaml", "--to", "lua", "-o", "out");
  expect(existsSync(project.path("out/luaShopmodule.cpp"))).toBe(true);
  expect(project.read("out/luaShopmodule.hpp")).toContain("int luaopen_store(lua_State *L);");
  const lua = `s = require "store"; t = s.Till(); t:put(5); t:total()
    print(t:total(), s.greet(), s.spare():put(2), s.pick(1.0), s.pick(1.5), s.rare)`;
  expect(await project.run(["lua5.4", "-e", lua], LUA)).toBe("205\thello\t2\t1\t2\tnil");
});

describe("an addon built by cmake-js", () => {
  const project = new Project(
    {
      "old.f":
        "      SUBROUTINE TWICE(X, Y)\nC     A comment with /* in it\n      Y = 2 * X\n      END\n",
      "mods/keep": "",
      "forbind.toml": '[procedures.twice]\nintent = { y = "out" }\n',
    },
    "cmake js é-",
  );
  const build = () =>
    project.attempt(
      [FORBIND, "build", "old.f", "--to", "node", "--fflags=-fdefault-real-8 -J mods", "-o", "out"],
      {
        ...STRICT_FLAGS,
        HOME: project.path("home"),
      },
    );
  const twice = () =>
    node(project, 'import { TWICE } from "./out/old.mjs"; console.log(TWICE(0.1))');

  test("takes the job's flags and settings, and downloads nothing", async () => {
    expect((await build()).all).toBe("");
    expect(await twice()).toBe("0.2");
    expect(project.read("out/.old.cmake-js/build/CMakeCache.txt")).toMatch(
      /^CMAKE_JS_INC.*node-api-headers/m,
    );
    // Downloaded headers would be kept in ~/.cmake-js.
    expect(existsSync(project.path("home/.cmake-js"))).toBe(false);
  });

  test("is left alone when nothing has changed, and stays whole when a build fails", async () => {
    const time = () => statSync(project.path("out/old.node")).mtimeMs;
    const before = time();
    await build();
    project.edit("old.f", "2 * X", "2 * 'X'");
    const { exitCode, stderr } = await build();
    expect([exitCode, time()]).toEqual([1, before]);
    expect(stderr).toMatch(/old\.f:3:\d+/);
  });

  test("names a symbol that nothing defines", async () => {
    project.edit("old.f", "2 * 'X'", "ABSENT(X)");
    const { exitCode, stderr } = await build();
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining("absent")]);
  });
});

test("an addon follows an included file, and a source restored with an older time", async () => {
  const project = new Project({
    "k.inc": "integer, parameter :: k = 3\n",
    "m.f90":
      "module m\ninclude 'k.inc'\ncontains\ninteger function f()\nf = k\nend function\nend\n",
  });
  const answer = async () => {
    await project.forbind("build", "m.f90", "--to", "node", "-o", "out");
    return project.run([process.execPath, "-p", 'String(require("./out/m.node").m.f())']);
  };
  expect(await answer()).toBe("3");
  project.edit("k.inc", "3", "5");
  expect(await answer()).toBe("5");
  project.edit("m.f90", "f = k", "f = 2 * k");
  utimesSync(project.path("m.f90"), 1e9, 1e9);
  expect(await answer()).toBe("10");
});
