import { expect, test } from "vitest";
import { Project } from "../support/project.ts";
import { config, transformAndRun } from "./support.ts";

const SOURCES = {
  "src/one.f90": "module one\ncontains\ninteger function val(i)\nval = 1\nend function\nend\n",
  "src/two.f90": "module two\ninteger :: val(1) = 2\nend\n",
  "src/three.f90": "module three\ncontains\ninteger function val(i)\nval = 3\nend function\nend\n",
  "src/outer.f90": `integer function last(x)
  integer x(:)
  last = x(size(x))
end
integer function old()
  old = 7
end
`,
  "src/main.f90": "program main\ncall driver\nend\n",
  "src/driver.f90": `subroutine driver
  use one
  class(*), allocatable :: any(:)
  integer :: seen(7), four(1) = 4
  allocate(any, source=[5])
  seen(1) = val(1)
  block
    use two
    seen(2) = val(1)
  end block
  block
    use three, only: val
    seen(3) = val(1)
  end block
  associate (val => four)
    seen(4) = val(1)
  end associate
  select type (val => any)
  type is (integer)
    seen(5) = val(1)
  end select
  block
    interface
      integer function last(x)
        integer x(:)
      end function
    end interface
    integer old
    seen(6) = last([0, 6])
    seen(7) = old()
  end block
  print '(7i0)', seen
end
`,
};

test.each([
  ["Rename", 'options = { suffix = "_x" }'],
  ["ModuleWrap", ""],
])("%s tells the names of constructs from those outside", async (step, options) => {
  const steps = `[transformations.${step}]\n${options}\n[pipelines.t]\ntransformations = ["${step}"]`;
  const project = new Project({ ...SOURCES, "c.toml": config(steps) });
  const { output } = await transformAndRun(project);
  expect(output).toBe("1234567");
  expect(project.read("out/outer.t.f90")).toMatch(/old_x|old_mod/);
});
