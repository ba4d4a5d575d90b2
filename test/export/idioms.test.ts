import { beforeAll, expect, test } from "vitest";
import { FORBIND, Project, PYTHON, STRICT_FLAGS } from "../support/project.ts";

const SOURCE = `module cells
    private
    public :: parse, halves, pointed, corner, spell, mapped
    type, public :: cell
        character(:), allocatable :: text
        character(:), pointer :: tags(:) => null()
    contains
        procedure :: letters
        procedure, private :: get_flag, get_count
        generic :: get => get_flag, get_count
    end type
    type, public, extends(cell) :: heading
    end type
    interface parse
        module procedure parse_real, parse_integer
    end interface
contains
    function letters(self)
        class(cell), intent(in) :: self
        character :: letters(len(self%text))
        letters = transfer(self%text, letters)
    end function
    function halves(text)
        character(*), intent(in) :: text
        character(:), allocatable :: halves(:)
        allocate(character(len(text) / 2) :: halves(2))
        halves(1) = text
        halves(2) = text(len(text) / 2 + 1:)
    end function
    function pointed()
        character(:), pointer :: pointed(:)
        allocate(character(3) :: pointed(2))
        pointed(:) = ["one", "two"]
    end function
    integer function corner(n, grid)
        integer, intent(in) :: n
        class(cell), intent(in) :: grid(n, 2)
        corner = len(grid(1, 2)%text)
    end function
    subroutine spell(each)
        interface
            subroutine each(letter)
                character, intent(in) :: letter
            end subroutine
        end interface
        call each("a")
    end subroutine
    real function mapped(f)
        interface
            pure function f(x)
                real, intent(in) :: x(:)
                real :: f(size(x))
            end function
        end interface
        procedure(f), pointer :: stored
        stored => f
        mapped = sum(stored([1.0, 2.0]))
    end function
    subroutine get_flag(self, value)
        class(cell), intent(in) :: self
        logical, intent(out) :: value
        value = self%text /= ""
    end subroutine
    subroutine get_count(self, value)
        class(cell), intent(in) :: self
        integer, intent(out) :: value
        value = len(self%text)
    end subroutine
    subroutine parse_real(text, value)
        character(*), intent(in) :: text
        real, intent(out) :: value
        read(text, *) value
    end subroutine
    subroutine parse_integer(text, value)
        character(*), intent(in) :: text
        integer, intent(out) :: value
        read(text, *) value
    end subroutine
end module
`;

let project: Project;
let notes: string;

beforeAll(async () => {
  project = new Project({ "table.f90": SOURCE });
  const command = [FORBIND, "build", "table.f90", "--to", "python", "--strict", "-o", "out"];
  const { exitCode, stderr } = await project.attempt(command, STRICT_FLAGS);
  expect(exitCode, stderr).toBe(0);
  notes = stderr;
});

/** With this setting, glibc fills new memory with junk, so that reading it shows. */
const printed = (values: string) =>
  project.run([PYTHON, "-c", `from table.cells import *\nprint(${values})`], {
    PYTHONPATH: "out",
    MALLOC_PERTURB_: "165",
  });

test("specifics that differ only in their outputs can each be called", async () => {
  expect(notes).toMatch(/'parse' has specifics that differ only .*: parse_real, parse_integer/);
  const calls = 'parse("2"), parse_real("2"), cell(text="ab").get(), cell(text="ab").get_count()';
  expect(await printed(calls)).toBe("2 2.0 True 2");
});

test("a method gives as many strings as a component has letters", async () => {
  const calls = '"-".join(cell(text="ab").letters()), "-".join(heading(text="xyz").letters())';
  expect(await printed(calls)).toBe("a-b x-y-z");
});

test("arrays of strings of deferred length keep that length", async () => {
  const calls = '*halves("abcd"), *pointed(), *cell(tags=["ab", "cde"]).tags';
  expect(await printed(calls)).toBe("ab cd one two ab cde");
});

test("a polymorphic array of explicit shape has that shape", async () => {
  const grid = '[[cell(text="x" * (10 * row + column)) for column in (1, 2)] for row in (1, 2, 3)]';
  expect(await printed(`corner(${grid})`)).toBe("12");
});

test("a callback may take one character, or be pure and return an array", async () => {
  expect(await printed("spell(print), mapped(lambda x: 2 * x)")).toBe("a\nNone 6.0");
});
