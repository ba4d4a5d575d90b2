import { expect, test } from "vitest";
import { fingerprintsOf } from "./support.ts";

const SOURCE = `module m
  integer, parameter :: wp = 8
  type t
    real :: part = 1
  end type
contains
  !> Solves.
  subroutine solve(f, x, n)
    use tools, only: ik, helper
    !forbind intent(out) x
    integer, parameter :: width = 3, tries = 10
    integer(ik) :: n, i
    real(wp) :: x(width), scratch(5), trial
    external f
    common /state/ level
    ! A plain comment.
    i = tries
    if (i > 0) call f(trial, n)
  contains
    subroutine local(a)
    end subroutine
  end subroutine
  function other(y)
    other = y + 1
  end function
end module
`;

async function changedBy(from: string, to: string): Promise<string[]> {
  expect(SOURCE).toContain(from);
  const before = await fingerprintsOf(SOURCE);
  const after = await fingerprintsOf(SOURCE.replace(from, to));
  return Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
}

test.each([
  ["y + 1", "y * 2"],
  ["A plain comment.", "Another.\n\n"],
  ["!> Solves.", "! plain\n!> Solves.\n! plain\n"],
  ["subroutine solve(f, x, n)", "SUBROUTINE  solve (f, &\n  x,n)"],
  ["tries = 10", "tries = 20"],
  ["scratch(5)", "scratch(6), more"],
  ["ik, helper", "ik"],
  ["local(a)", "local(a, b)"],
  ["if (i > 0) call f", "call helper(n)\n call f"],
])("changing %j to %j changes no fingerprint", async (from, to) => {
  expect(await changedBy(from, to)).toEqual([]);
});

test.each([
  ["wp = 8", "wp = 4", "m.wp"],
  ["part = 1", "part = 2", "m.t"],
  ["Solves.", "Solves well.", "m.solve"],
  ["intent(out)", "intent(in)", "m.solve"],
  ["width = 3", "width = 4", "m.solve"],
  ["only: ik", "only: ik => long", "m.solve"],
  ["f(trial, n)", "f(trial)", "m.solve"],
  ["(5), trial", "(5), trial(2)", "m.solve"],
  ["/state/ level", "/state/ level(2)", "m.solve"],
  ["other = y + 1", "other = y(1)", "m.other"],
  ["    other =", "    implicit integer (y)\n other =", "m.other"],
  ["  type t", "  private\n  type t", "m"],
])("changing %j to %j changes that of %s", async (from, to, name) => {
  expect(await changedBy(from, to)).toEqual([name]);
});

test.each([
  ["call pass(f)", "kept => f"],
  ["call pass(f)", "call solver%pass(f)"],
  ["use one", "use two"],
])("what becomes of a callback counts: %j to %j", async (from, to) => {
  const source = "subroutine s(f)\nuse one, only: pass\nprocedure(g) f\ncall pass(f)\nend\n";
  expect(await fingerprintsOf(source.replace(from, to))).not.toEqual(await fingerprintsOf(source));
});
