import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { CC, FC, FORBIND, Project } from "../support/project.ts";
import { declaredIn } from "./checks.ts";

const TWICE = `module m
contains
    real function twice(x)
        real, intent(in) :: x
        if (x < 0) stop "negative"
        twice = 2 * x
    end function
end module
`;

function outputs(project: Project): Record<string, string> {
  const names = readdirSync(project.path("out")).filter((name) => !name.startsWith("."));
  return Object.fromEntries(names.map((name) => [name, project.read(`out/${name}`)]));
}

test("kinds follow the compiler's flags, and the shim refuses other flags", async () => {
  const project = new Project({
    "wide.f90": TWICE,
    "main.c": '#include "wide.h"\nint main(void) { return wide_m_twice(1e300) != 2e300; }\n',
  });
  await project.forbind("build", "wide.f90", "--to", "c", "-o", ".", "--fflags=-fdefault-real-8");
  await project.run([CC, "main.c", "-L.", "-lwide", "-Wl,-rpath,.", "-o", "main"]);
  await project.run(["./main"]);
  const narrow = await project.attempt([FC, "-c", "wide.f90", "wide_wide_shim.f90"]);
  expect(narrow.failed).toBe(true);
  expect(narrow.stderr).toMatch(/kind.-1/i);
});

test("two libraries work in one program, shared or linked in", async () => {
  const project = new Project({
    "one.f90": TWICE.replace("module m", "module first"),
    "two.f90": TWICE.replace("module m", "module second").replace("2 * x", "3 * x"),
    "main.c": `#include <stdio.h>
#include "one.h"
#include "two.h"
static void first(void *unused) { one_first_twice(-1); }
static void second(void *unused) { two_second_twice(-1); }
int main(void) {
    printf("%g %g %s", one_first_twice(1), two_second_twice(1), one__try(first, NULL));
    printf(" %s", two__try(second, NULL));
}
`,
  });
  for (const input of ["one.f90", "two.f90"])
    await project.forbind("build", input, "--to", "c", "-o", "out");
  await project.run([CC, "-Iout", "-c", "main.c"]);
  await project.run([CC, "main.o", "-Lout", "-lone", "-ltwo", "-Wl,-rpath,out", "-o", "shared"]);
  const objects = [".one.build", ".two.build"].flatMap((folder) =>
    readdirSync(project.path("out", folder))
      .filter((name) => name.endsWith(".o"))
      .map((name) => `out/${folder}/${name}`),
  );
  const plan = JSON.parse(
    await project.forbind("plan", "one.f90", "--to", "c", "-o", "out", "--format", "json"),
  );
  await project.run([FC, "main.o", ...objects, `-Wl,${plan.linkerOptions}`, "-o", "whole"]);
  for (const program of ["./shared", "./whole"]) {
    expect(await project.run([program])).toBe("2 3 STOP negative STOP negative");
  }
});

test("a signature edit changes only its own unit, and a body edit nothing", async () => {
  const project = new Project({ "a.f90": TWICE, "b.f90": TWICE.replace("module m", "module n") });
  const generate = async (): Promise<Record<string, string>> => {
    project.write({ "out/.keep": "" });
    project.remove("out");
    await project.forbind("generate", "a.f90", "b.f90", "--name", "x", "--to", "c", "-o", "out");
    return outputs(project);
  };
  const first = await generate();
  project.edit("a.f90", "twice = 2 * x", "! Moved down.\n\n twice = x + x");
  expect(await generate()).toEqual(first);
  project.edit("a.f90", "real, intent(in)", "integer, intent(in)");
  const last = await generate();
  expect(Object.keys(last).filter((name) => last[name] !== first[name])).toEqual([
    "x.h",
    "x_a_shim.f90",
  ]);
});

test("--only brings the types that it needs, and reaches through a module that passes names on", async () => {
  const project = new Project({
    "x.f90": `module inner
    type :: t
        integer :: n
    end type
    type :: unused
    end type
contains
    subroutine f(a)
        type(t), intent(in) :: a
    end subroutine
    subroutine g()
    end subroutine
end module
module api
    use inner, only: run => f
end module
`,
  });
  await project.forbind("build", "x.f90", "--to", "c", "-o", ".", "--only", "api", "--skip", "n");
  expect(declaredIn(project.read("x.h"))).toEqual([
    "x__free",
    "x__try",
    "x_api_run",
    "x_inner_t__copy",
    "x_inner_t__new",
  ]);
});

test("each declaration that cannot be bound is named, and the rest still builds", async () => {
  const project = new Project({
    "x.f90": `module m
    type, private :: hidden
    end type
    procedure(), pointer :: hook
contains
    subroutine any(a)
        class(*) :: a
    end subroutine
    subroutine secret(a)
        type(hidden) :: a
    end subroutine
    subroutine relay(f)
        external f
        call elsewhere(f)
    end subroutine
    subroutine sized(a)
        !forbind dimension(nowhere) a
        real a(*)
    end subroutine
    subroutine fine(anything, n)
        class(*), optional :: anything
        integer, optional :: n
    end subroutine
end module
`,
    "elsewhere.c": "void elsewhere_(void) {}\n",
  });
  const command = [FORBIND, "build", "x.f90", "--source", "elsewhere.c", "--to", "c", "-o", "."];
  const result = await project.attempt(command);
  expect(
    result.stderr.match(/^x\.f90:\d+(?=.* not bound)|'.* not bound.*/gm),
  ).toMatchInlineSnapshot(`
    [
      "x.f90:4",
      "'hook' is not bound: it is a procedure pointer",
      "x.f90:6",
      "'any' is not bound: its argument 'a' is class(*), which has no counterpart in C",
      "x.f90:9",
      "'secret' is not bound: its argument 'a' has the type 'hidden', which is private",
      "x.f90:12",
      "'relay' is not bound: its argument 'f' is a procedure that is only passed on, so its arguments are unknown",
      "x.f90:16",
      "'sized' is not bound: its argument 'a' has the extents 'nowhere', which cannot be worked out",
      "x.f90:21",
      "'fine(anything=)' is not bound: it is class(*), which has no counterpart in C",
    ]
  `);
  expect(result.exitCode).toBe(0);
  expect(declaredIn(project.read("x.h"))).toContain("x_m_fine");
  expect((await project.attempt([...command, "--strict"])).exitCode).toBe(1);
});

test("mistakes in directives are errors, all at once", async () => {
  const project = new Project({
    "x.f90": `subroutine s(count, b)
    !forbind intent(out) cuont
    !forbind intnet(in) b
    !forbind intent(both) b
end
`,
  });
  const result = await project.attempt([FORBIND, "check", "x.f90"]);
  expect(result.exitCode).toBe(1);
  expect(
    result.stderr.match(/^x\.f90:\d+|(?<=error: |hint: )(?!a directive).*/gm),
  ).toMatchInlineSnapshot(`
    [
      "x.f90:2",
      "'s' has no argument 'cuont'",
      "did you mean 'count'?",
      "x.f90:3",
      "unknown word 'intnet' in a directive: did you mean 'intent'?",
      "x.f90:4",
      "an intent is 'in', 'out' or 'inout'",
    ]
  `);
});

test("threads that the library starts reach the callback", async () => {
  const project = new Project({
    "team.f90": `integer function total(f)
    integer, external :: f
    total = 0
    !$omp parallel do num_threads(3) reduction(+:total)
    do i = 1, 30
        total = total + f(i)
    end do
end
`,
    "main.c": `#include "team.h"
static int scaled(int i, void *context) { return i * *(int *)context; }
int main(void) { int two = 2; return team_total(scaled, &two) != 930; }
`,
  });
  // The flag is gfortran's, as flang's OpenMP library is a package of its own.
  await project.run([FORBIND, "build", "team.f90", "--to", "c", "-o", ".", "--fflags=-fopenmp"], {
    FC: "gfortran",
  });
  await project.run([CC, "main.c", "-L.", "-lteam", "-Wl,-rpath,.", "-o", "main"]);
  expect((await project.attempt(["./main"])).exitCode).toBe(0);
});

test("a STOP in another shared library raises in Python, and never passes for success", async () => {
  const project = new Project({
    "other.f90": "subroutine quit()\n    stop\nend\n",
    "own.f90": "subroutine run()\n    call quit()\nend\n",
    "main.c": `#include "own.h"
static void body(void *unused) { own_run(); }
int main(void) { own__try(body, NULL); }
`,
  });
  await project.run(["gfortran", "-shared", "-fPIC", "other.f90", "-o", "libother.so"]);
  await project.forbind(
    "build",
    "own.f90",
    "--to",
    "c,python",
    "-o",
    ".",
    "-L",
    ".",
    "-l",
    "other",
  );
  const script = "import own\ntry: own.run()\nexcept RuntimeError as error: print(error)";
  expect(await project.python(script, ".")).toContain("STOP");
  await project.run([CC, "main.c", "-L.", "-lown", "-Wl,-rpath,.", "-o", "main"]);
  const { exitCode, stderr } = await project.attempt(["./main"]);
  expect(exitCode).toBe(1);
  expect(stderr).toContain("ended during a call to a Fortran library");
});

test("warns of a component that gfortran does not copy whole", async () => {
  const project = new Project({
    "m.f90": `module m
    type table
        character(:), allocatable :: title
        character(:), allocatable, private :: names(:)
    end type
end module
`,
  });
  const { stderr } = await project.attempt([FORBIND, "check", "m.f90"]);
  expect(stderr.match(/^m\.f90.*/gm)).toEqual([
    expect.stringMatching(/^m\.f90:4:\d+: warning: .* only the first string of 'names'$/),
  ]);
});
