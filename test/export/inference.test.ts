import { beforeAll, expect, test } from "vitest";
import { FORBIND, Project, STRICT_FLAGS } from "../support/project.ts";

const CONSTRUCTS = {
  in_block: "block\nreal(8) y\ny = x\ncall f(y)\nend block",
  in_associate: "associate (k => x)\nif (x > 0) call f(k)\nend associate",
  shadowed: "block\ninteger x\nx = 1\ncall f(x + 1)\nend block",
  by_use: "block\nuse solvers\ncall f(tolerance)\nend block",
  in_select:
    "class(*), allocatable :: y\ny = x\nselect type (z => y)\ntype is (real(8))\ncall f(z)\nend select",
};
const caller = (name: string, body: string): string =>
  `subroutine ${name}(f, x)\nexternal f\nreal(8) x\n${body}\nend\n`;

const SOURCE = `module table
    real :: x(2) = 5
end module
module solvers
    real(8) :: tolerance = 1
    abstract interface
        subroutine step()
        end subroutine
    end interface
    type solver
        procedure(step), pointer, nopass, private :: f => null()
    contains
        procedure :: init, run
    end type
contains
    subroutine init(self, f)
        class(solver), intent(inout) :: self
        procedure(step) :: f
        self%f => f
    end subroutine
    subroutine run(self)
        class(solver), intent(in) :: self
        call self%f()
    end subroutine
    subroutine apply(g, k)
        external g
        integer(8) k
        call g(k)
    end subroutine
end module
${Object.entries(CONSTRUCTS)
  .map(([name, body]) => caller(name, body))
  .join("")}
${caller("pointed", "procedure(), pointer :: p\np => f\ncall p(x)")}
${caller("beside", "block\ninteger x\nx = 1\nend block\nassociate (k => x)\ncall f(x)\nend associate")}
${caller("inside", "call inner\ncontains\nsubroutine inner\ninteger(8) x\nx = 7\ncall f(x)\nend subroutine")}
${caller("handed", "call inner\ncontains\nsubroutine inner\nuse solvers\ncall apply(f, 8_8)\nend subroutine")}
!> \\param[out] a array, dimension (n)
!> \\param[out] b array, dimension (n)
subroutine understated(n, a, b)
    !forbind dimension(2*n) a
    !forbind dimension(*) b
    real(8) a(*), b(*)
    a(:2*n) = 1
    b(:2*n) = 2
end
!> \\param[out] work array, dimension (n)
!> \\param[out] flags array, dimension (n)
subroutine overruns(n, work, flags, last_work, last_flag)
    real(8) work(*)
    logical flags(*)
    work(last_work) = 1
    flags(last_flag) = .true.
end
subroutine to_method(s, f)
    use solvers
    class(solver) s
    external f
    call s%init(f)
end
subroutine by_module(x, y)
    real(8) x
    call inner
contains
    subroutine inner
        use table
        y = x(1)
    end subroutine
end
subroutine with_previous(f)
    use solvers
    procedure(step) :: f
    procedure(step), pointer, save :: previous => null()
    if (associated(previous)) call previous()
    previous => f
end
subroutine at_once(f)
    use solvers
    procedure(step) :: f
    type(solver) s
    call init(s, f)
    call s%run()
end
`;

let project: Project;
let warnings: string;

beforeAll(async () => {
  project = new Project({ "old.F90": SOURCE });
  const command = [FORBIND, "build", "old.F90", "--to", "python", "--fflags=-g", "-o", "out"];
  const { exitCode, stderr } = await project.attempt(command, STRICT_FLAGS);
  expect(exitCode, stderr).toBe(0);
  warnings = stderr;
});

test.each(Object.keys(CONSTRUCTS))("a callback's argument is not guessed: %s", (name) => {
  expect(warnings).toMatch(new RegExp(`'${name}' is not bound: .*may give its own type`));
});

test.each(["pointed", "to_method"])(
  "a callback that is only handed on is not guessed: %s",
  (name) => {
    expect(warnings).toMatch(new RegExp(`'${name}' is not bound: .*its arguments are unknown`));
  },
);

test("a module's name in an internal procedure is not taken for an argument", async () => {
  expect(await project.python("import old\nprint(old.by_module(1.5, 0))")).toBe("None");
});

test("a callback's arguments are looked up where it is called", async () => {
  const script = "import old\nfor f in old.beside, old.inside, old.handed: f(print, 0.1)";
  expect(await project.python(script)).toBe("0.1\n7\n8");
});

test("a directive overrides the size in a comment", async () => {
  const script = "import old, numpy\nb = numpy.zeros(2)\nprint(old.understated(1, b), b)";
  expect(await project.python(script)).toBe("[1. 1.] [2. 2.]");
});

test("a call that writes past the size in a comment raises", async () => {
  const call = (last: string) => project.python(`import old\nprint(old.overruns(2, ${last}))`);
  expect(await call("2, 1")).toBe("(array([0., 1.]), array([ True, False]))");
  for (const [last, name] of [
    ["3, 1", "work"],
    ["100, 1", "work"],
    ["1, 3", "flags"],
  ]) {
    const message = `RuntimeError: .*past the end of '${name}'.*procedures.overruns. dimension.${name}`;
    await expect(call(last ?? "")).rejects.toThrow(new RegExp(message));
  }
});

test("each object calls the callback that it stored, up to a limit that is an error", async () => {
  const script = `import old
seen, all = [], [old.solvers.solver() for _ in range(33)]
for at, s in enumerate(all): s.init(lambda at=at: seen.append(at))
for s in all[:32]: s.run()
assert seen == list(range(32))
all[32].run()`;
  await expect(project.python(script)).rejects.toThrow(/RuntimeError: .*only the first 32/);
});

test("a stored callback is not confused with that of a later call", async () => {
  const script = `import old
seen = []
try:
    for at in range(40): old.with_previous(lambda at=at: seen.append(at))
except RuntimeError: print(at, seen == list(range(32)))`;
  expect(await project.python(script)).toBe("33 True");
});

test("callbacks that are stored only for the call have no limit", async () => {
  const script = `import old
seen = []
for at in range(200): old.at_once(lambda at=at: seen.append(at))
print(seen == list(range(200)))`;
  expect(await project.python(script)).toBe("True");
});
