/** The Fortran side of the run-time database: finding groups and limits by name. */
import type { Writer } from "../../../emit/writer.ts";
import type { Package, Variable } from "../package/package.ts";
import { boundsOf, printDimensions, type Reference, referencesIn } from "../syntax/expression.ts";
import { statements } from "./modules.ts";
import type { Placement } from "./placement.ts";
import { groupSizer, importsFor, isSized } from "./sizing.ts";
import { globalName, listStatements } from "./spelling.ts";
import { storageModule } from "./storage.ts";

/** The longest string that `setlimit` takes. */
export const LONGEST_LIMIT = 1024;

type Named = Pick<Package, "name">;

const applier = (pack: Named): string => globalName(pack, "apply_request");
const limiter = (pack: Named): string => globalName(pack, "limit");

/** Routines that only the Python package calls. */
export const arrayFitter = (pack: Named): string => globalName(pack, "fit_array");
export const limitReader = (pack: Named): string => globalName(pack, "read_limit");
export const sizeReader = (pack: Named): string => globalName(pack, "read_size");

export const limitedVariables = (pack: Package): Variable[] =>
  pack.groups.flatMap((group) => (group.local ? [] : group.variables.filter((one) => one.limited)));

/** The scalars in limits and `compileas` dimensions that Python cannot read as attributes. */
export function concealedSizes(pack: Package): Reference[] {
  const viewed = [...pack.groups, ...pack.types.flat()]
    .flatMap((group) => group.variables.filter(({ limited, seenAs }) => limited || seenAs))
    .flatMap(({ limited = [], seenAs = [], dimensions }) => [...limited, ...seenAs, ...dimensions]);
  const concealed = referencesIn(boundsOf(viewed)).filter(({ name, member }) => {
    const size = pack.sizes.get(name.toLowerCase());
    if (!size || member || size.variable.dimensions.length > 0) return false;
    return size.package !== pack.name || size.variable.hidden;
  });
  return [...new Map(concealed.map((one) => [one.name.toLowerCase(), one])).values()];
}

function subroutine(out: Writer, name: string, dummies: string, body: () => void): void {
  out.blank().block(`subroutine ${name}(${dummies})`, `end subroutine ${name}`, body);
}

/** What one package adds to the database. It uses no group, so no edit of one recompiles it. */
export function writeDatabase(pack: Package): string {
  const out = statements();
  const groups = pack.groups.filter((group) => !group.local);
  const sized = groups.filter(isSized);
  const start = (): Writer => out.line(`use ${storageModule(pack)}`).line("implicit none");
  out.line("! Applies a request to a group, named in lower case, or to all groups for '*'.");
  out.block(`subroutine ${applier(pack)}(request, group, found)`, "end subroutine", () => {
    start().line("type(forbind_request), intent(in) :: request");
    out.line("character(len=*), intent(in) :: group").line("logical, intent(inout) :: found");
    const sizers = sized.map((group) => groupSizer(pack, group));
    out.lines(listStatements("external ::", sizers));
    for (const group of sized) {
      const chosen = `group == "*" .or. group == "${group.name.toLowerCase()}"`;
      out.line(`if (${chosen}) call ${groupSizer(pack, group)}(request)`);
    }
    if (sized.length === 0) out.line("if (request%action == 0) return");
    out.line("select case (group)");
    const names = ["*", ...groups.map((group) => group.name.toLowerCase())];
    for (const list of listStatements(
      "",
      names.map((name) => `"${name}"`),
    )) {
      out.line(`case (${list.trim()})`).line("  found = .true.");
    }
    out.line("end select");
  });
  subroutine(out, arrayFitter(pack), "group, name, rank, extents", () => {
    start().line("character(len=*), intent(in) :: group, name");
    out.line("integer, intent(in) :: rank").line("integer(kind=8), intent(in) :: extents(*)");
    out
      .line("logical :: found")
      .line(`external :: ${applier(pack)}`)
      .line("found = .false.");
    out.line(
      `call ${applier(pack)}(forbind_fit(name, rank, extents), forbind_lower(group), found)`,
    );
  });
  writeLimits(out, pack);
  return out.toString();
}

function writeLimits(out: Writer, pack: Package): void {
  const limited = limitedVariables(pack);
  const text = `character(len=${LONGEST_LIMIT})`;
  out.blank().line("! Stores or fetches the limit of a variable, named in lower case.");
  out.block(`subroutine ${limiter(pack)}(name, limit, store, found)`, "end subroutine", () => {
    out.line("implicit none").line("character(len=*), intent(in) :: name");
    out.line(`${text}, intent(inout) :: limit`).line("logical, intent(in) :: store");
    out.line("logical, intent(inout) :: found");
    out.line(`${text}, save :: limits(${Math.max(limited.length, 1)}) = " "`).line("integer :: i");
    out.line("select case (name)");
    for (const [index, variable] of limited.entries()) {
      out.line(`case ("${variable.name.toLowerCase()}")`).line(`  i = ${index + 1}`);
      const declared = printDimensions(variable.limited ?? []);
      out.line(`  if (limits(i) == " ") limits(i) = "(${declared})"`);
    }
    out.line("case default").line("  i = 0").line("end select").line("if (i == 0) return");
    out.line("found = .true.").line("if (store) limits(i) = limit").line("limit = limits(i)");
  });
  if (limited.length === 0) return;
  subroutine(out, limitReader(pack), "name, limit", () => {
    out.line("implicit none").line("character(len=*), intent(in) :: name");
    out.line(`${text}, intent(out) :: limit`).line("logical :: found");
    out
      .line(`external :: ${limiter(pack)}`)
      .line('limit = " "')
      .line("found = .false.");
    out.line(`call ${limiter(pack)}(name, limit, .false., found)`);
  });
}

/** Reads the concealed sizes, by their positions in that list. */
export function writeSizeReader(pack: Package, placement: Placement): string {
  const sizes = concealedSizes(pack);
  if (sizes.length === 0) return "";
  const out = statements();
  subroutine(out, sizeReader(pack), "forbind_index, forbind_value", () => {
    out.lines(importsFor(pack, placement, sizes).lines).line("implicit none");
    out.line("integer, intent(in) :: forbind_index");
    out.line("integer(kind=8), intent(out) :: forbind_value").line("forbind_value = 0");
    for (const [index, { name }] of sizes.entries()) {
      out.line(`if (forbind_index == ${index}) forbind_value = ${name}`);
    }
  });
  return out.toString();
}

/** `gallot`, `gchange`, `gfree` and `setlimit`, which a program has once for all its packages. */
export function writeEntryPoints(owner: Named, packages: readonly Named[]): string {
  const out = statements();
  const dispatch = globalName(owner, "dispatch");
  for (const action of ["allot", "change", "free"]) {
    subroutine(out, `g${action}`, "group, verbose", () => {
      out.line(`use ${storageModule(owner)}`).line("implicit none");
      out.line("character(len=*), intent(in) :: group");
      out.line("integer, intent(in) :: verbose").line(`external :: ${dispatch}`);
      out.line(`call ${dispatch}(forbind_request(forbind_${action}, verbose /= 0), group)`);
    });
  }
  const search = (callee: (pack: Named) => string, given: string, complaint: string): void => {
    out.line("character(len=len(name)) :: lower").line("character(len=:), allocatable :: message");
    out.line("integer :: dot").line("logical :: found");
    out.lines(listStatements("external ::", packages.map(callee)));
    out.line("lower = forbind_lower(name)").line('dot = index(lower, ".")').line("found = .false.");
    if (callee === limiter) out.line("text = limit");
    for (const pack of packages) {
      const chosen = `dot == 0 .or. lower(:dot) == "${pack.name.toLowerCase()}."`;
      const fits = callee === limiter ? `len_trim(limit) <= len(text) .and. (${chosen})` : chosen;
      out.line(`if (${fits}) call ${callee(pack)}(${given}, found)`);
    }
    out.line(`message = ${complaint}`).line("if (.not. found) error stop message");
  };
  subroutine(out, dispatch, "request, name", () => {
    out.line(`use ${storageModule(owner)}`).line("implicit none");
    out.line("type(forbind_request), intent(in) :: request");
    out.line("character(len=*), intent(in) :: name");
    search(applier, "request, lower(dot+1:)", `"there is no group '" // trim(name) // "'"`);
  });
  subroutine(out, "setlimit", "name, limit", () => {
    out.line(`use ${storageModule(owner)}`).line("implicit none");
    out.line("character(len=*), intent(in) :: name, limit");
    out.line(`character(len=${LONGEST_LIMIT}) :: text`);
    const complaint = `"'" // trim(name) // "' is not declared limited, or its limit is too long"`;
    search(limiter, "lower(dot+1:), text, .true.", complaint);
  });
  return out.toString();
}
