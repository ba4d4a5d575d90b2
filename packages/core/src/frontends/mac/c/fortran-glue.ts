/** The Fortran half of the glue to C and C++. Everything crosses by address. */
import { Names } from "../../../emit/names.ts";
import type { Writer } from "../../../emit/writer.ts";
import { statements } from "../fortran/modules.ts";
import { moduleOf, type Placement } from "../fortran/placement.ts";
import { globalName, spellType } from "../fortran/spelling.ts";
import type { Argument, Group, Package, Routine, Variable } from "../package/package.ts";
import {
  addressSymbol,
  callSymbol,
  hasDynamicArrays,
  refreshRoutine,
  refreshSymbol,
  type Sharing,
} from "./sharing.ts";

const RESERVED = ["len", "c_char", "c_size_t", "c_ptr", "c_f_pointer"];

/** One function with assumed rank would do, but flang 19 lacks that. */
const LOCATORS = {
  forbind_scalar: "type(*), target :: variable",
  forbind_array: "type(*), target :: variable(*)",
  forbind_text: "character, target :: variable(*)",
};

function addressOf({ type }: Variable, designator: string, isArray: boolean): string {
  const locator = type.kind === "character" ? "text" : isArray ? "array" : "scalar";
  return `forbind_${locator}(${designator})`;
}

export function writeFortranGlue(
  pack: Package,
  sharings: readonly Sharing[],
  placement: Placement,
): string {
  if (sharings.length === 0) return "";
  const out = statements();
  const name = globalName(pack, "c_glue");
  const variables = new Map(sharings.flatMap((one) => one.variables).map(([g, v]) => [v, g]));
  out.block(`module ${name}`, "contains", () => {
    out.line("use, intrinsic :: iso_c_binding, only: forbind_int => c_int, forbind_ptr => c_ptr");
    out.line("implicit none");
    out.line("! This does not compile unless default integers are C's int, as the headers say.");
    out.line(
      "integer(merge(forbind_int, -1, kind(0) == forbind_int)), parameter :: forbind_ok = 0",
    );
  });
  out.indent(() => {
    for (const [locator, dummy] of Object.entries(LOCATORS)) {
      out.blank().block(`type(forbind_ptr) function ${locator}(variable)`, "end function", () => {
        out.line("use, intrinsic :: iso_c_binding, only: c_loc");
        out.line(dummy).line(`${locator} = c_loc(variable)`);
      });
    }
    let count = 0;
    for (const [variable, group] of variables) {
      writeAddress(out, pack, group, variable, placement, `forbind_address_${++count}`);
    }
    for (const routine of sharings.flatMap((sharing) => sharing.exported)) {
      writeEntry(out, pack, routine, `forbind_call_${++count}`);
    }
  });
  out.line(`end module ${name}`);
  const refreshed = sharings.filter(hasDynamicArrays);
  if (refreshed.length > 0) writeRefresh(out, pack, refreshed);
  for (const routine of sharings.flatMap((sharing) => sharing.imported)) {
    writeWrapper(out, pack, routine, refreshed.length > 0);
  }
  return out.toString();
}

function writeAddress(
  out: Writer,
  pack: Package,
  group: Group,
  variable: Variable,
  placement: Placement,
  name: string,
): void {
  const label = addressSymbol(pack, variable);
  const head = `type(forbind_ptr) function ${name}() bind(C, name="${label}")`;
  out.blank().block(head, "end function", () => {
    out.line(`use ${moduleOf(pack, group, placement)}, only: variable => ${variable.name}`);
    const isArray = variable.dimensions.length > 0;
    if (variable.storage === "dynamic") writePointerAddress(out, variable, name);
    else if (variable.storage === "static")
      out.line(`${name} = ${addressOf(variable, "variable", isArray)}`);
    else {
      const copy = isArray ? "copy(size(variable)) = [variable]" : "copy = variable";
      out.line(`${spellType(variable.type)}, save :: ${copy}`);
      out.line(`${name} = ${addressOf(variable, "copy", isArray)}`);
    }
  });
}

/** C gets a null pointer unless nothing lies between the elements. */
function writePointerAddress(out: Writer, array: Variable, result: string): void {
  const corner = (bound: string): string => {
    const indices = array.dimensions.map((_, at) => `${bound}(variable, ${at + 1}, 8)`);
    return addressOf(array, `variable(${indices.join(", ")})`, false);
  };
  const distance = `transfer(${corner("ubound")}, 0_8) - transfer(${corner("lbound")}, 0_8)`;
  const packed = "(size(variable, kind=8) - 1) * (storage_size(variable) / 8)";
  out.line("use, intrinsic :: iso_c_binding, only: c_null_ptr").line(`${result} = c_null_ptr`);
  out.line("if (.not. associated(variable)) return");
  out.line(`if (size(variable, kind=8) == 0) ${result} = ${addressOf(array, "variable", true)}`);
  out.line("if (size(variable, kind=8) == 0 .or. .not. is_contiguous(variable)) return");
  // gfortran takes a pointer to the components of adjacent objects for contiguous.
  out.line(`if (${distance} == ${packed}) ${result} = ${corner("lbound")}`);
}

function writeRefresh(out: Writer, pack: Package, sharings: readonly Sharing[]): void {
  const symbols = sharings.map(({ kind }) => refreshSymbol(pack, kind));
  out.blank().block(`subroutine ${refreshRoutine(pack)}()`, "end subroutine", () => {
    out.line("implicit none").block("interface", "end interface", () => {
      for (const [index, symbol] of symbols.entries()) {
        out
          .line(`subroutine refresh_${index + 1}() bind(C, name="${symbol}")`)
          .line("end subroutine");
      }
    });
    out.lines(symbols.map((_, index) => `call refresh_${index + 1}()`));
  });
}

const isString = ({ type }: Argument): boolean => type.kind === "character";
const shapeOf = ({ dimensions }: Argument): string => (dimensions.length > 0 ? "(*)" : "");

/** An external procedure with the Fortran name, which calls the C half. */
function writeWrapper(out: Writer, pack: Package, routine: Routine, refreshes: boolean): void {
  const { name, result } = routine;
  const names = new Names("fortran", [name, ...RESERVED]);
  const dummies = routine.arguments.map((argument) => {
    const own = names.claim(argument.name);
    return { argument, own, length: isString(argument) ? [names.claim(`${own}_length`)] : [] };
  });
  const returned = result ? [names.claim("value")] : [];
  const kind = result ? "function" : "subroutine";
  const head = `${kind} ${name}(${dummies.map(({ own }) => own).join(", ")})`;
  out.blank().block(head + (result ? ` result(${returned})` : ""), `end ${kind} ${name}`, () => {
    out.line("use, intrinsic :: iso_c_binding, only: c_char, c_size_t").line("implicit none");
    for (const { argument, own } of dummies) {
      out.line(`${spellType(argument.type)} :: ${own}${shapeOf(argument)}`);
    }
    if (result) out.line(`${spellType(result)} :: ${returned}`);
    const formal = [...dummies.flatMap(({ own, length }) => [own, ...length]), ...returned];
    const callee = `subroutine forbind_callee(${formal.join(", ")})`;
    out.block("interface", "end interface", () =>
      out.block(`${callee} bind(C, name="${callSymbol(pack, routine)}")`, "end subroutine", () => {
        out.line("import :: c_char, c_size_t");
        for (const { argument, own, length } of dummies) {
          if (!isString(argument)) out.line(`type(*) :: ${own}${shapeOf(argument)}`);
          else out.line(`character(kind=c_char) :: ${own}(*)`);
          out.lines(length.map((one) => `integer(c_size_t), value :: ${one}`));
        }
        out.lines(returned.map((one) => `type(*) :: ${one}`));
      }),
    );
    if (refreshes) {
      out.line(`external :: ${refreshRoutine(pack)}`).line(`call ${refreshRoutine(pack)}()`);
    }
    const actual = dummies.flatMap(({ argument, own }) =>
      isString(argument) ? [own, `len(${own}, kind=c_size_t)`] : [own],
    );
    out.line(`call forbind_callee(${[...actual, ...returned].join(", ")})`);
  });
}

/** Lets the class interface call a Fortran routine. */
function writeEntry(out: Writer, pack: Package, routine: Routine, name: string): void {
  const names = new Names("fortran", [routine.name, ...RESERVED]);
  const outcome: Argument[] = routine.result
    ? [{ name: "value", type: routine.result, dimensions: [], byReference: true }]
    : [];
  const dummies = [...routine.arguments, ...outcome].map((argument) => {
    const own = names.claim(argument.name);
    const open = argument.type.kind === "character" && !argument.type.length;
    const length = open ? [names.claim(`${own}_length`)] : [];
    return { argument, own, address: names.claim(`${own}_address`), length };
  });
  const formal = dummies.flatMap(({ address, length }) => [address, ...length]).join(", ");
  const head = `subroutine ${name}(${formal}) bind(C, name="${callSymbol(pack, routine)}_fortran")`;
  out.blank().block(head, "end subroutine", () => {
    out.line("use, intrinsic :: iso_c_binding, only: c_f_pointer, c_ptr, c_size_t");
    for (const { argument, own, address, length } of dummies) {
      out.line(`type(c_ptr), value :: ${address}`);
      out.lines(length.map((one) => `integer(c_size_t), value :: ${one}`));
      const type = length.length > 0 ? `character(len=${length})` : spellType(argument.type);
      out.line(`${type}, pointer${shapeOf(argument) ? `, contiguous :: ${own}(:)` : ` :: ${own}`}`);
    }
    const type = routine.result ? `${spellType(routine.result)}, ` : "";
    out.line(`${type}external :: ${routine.name}`);
    for (const { argument, own, address } of dummies) {
      out.line(`call c_f_pointer(${address}, ${own}${shapeOf(argument) && ", [1]"})`);
    }
    const actual = dummies.slice(0, routine.arguments.length).map(({ own }) => own);
    const call = `${routine.name}(${actual.join(", ")})`;
    out.line(routine.result ? `${dummies.at(-1)?.own} = ${call}` : `call ${call}`);
  });
}
