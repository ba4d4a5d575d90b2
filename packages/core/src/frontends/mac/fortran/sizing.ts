/** The routines that allocate the dynamic arrays of one group or one derived type. */
import type { Location } from "../../../diagnostics/report.ts";
import { fortranString } from "../../../emit/literals.ts";
import { Names } from "../../../emit/names.ts";
import type { Writer } from "../../../emit/writer.ts";
import { refreshRoutine } from "../c/sharing.ts";
import { isFunctionCall } from "../package/load.ts";
import {
  type Group,
  isDeferred,
  isDynamicArray,
  type Package,
  type Variable,
} from "../package/package.ts";
import {
  boundsOf,
  type Expression,
  integer,
  isConstant,
  partsOf,
  print,
  referencesIn,
} from "../syntax/expression.ts";
import { ownsMemory, statements } from "./modules.ts";
import { moduleOf, type Placement } from "./placement.ts";
import { globalName, listStatements, spellType, spellValue, typeModule } from "./spelling.ts";
import { resizerOf, storageModule } from "./storage.ts";

export const groupSizer = (pack: Package, group: Group): string =>
  globalName(pack, "size", group.name);

const typeSizer = (name: string): string => globalName({ name }, "size_components");

/** Gives one dynamic array of an object a shape. */
export const typeFitter = (name: string): string => globalName({ name }, "fit_component");

export const TYPE_ACTIONS = ["allot", "change", "free"] as const;

export const isSized = (group: Group): boolean => !group.local && ownsMemory(group);

const isObject = ({ type, storage }: Variable): boolean =>
  type.kind === "derived" && storage === "static";

/** `use` statements for the variables that `expressions` mention, and for `own` ones. */
export function importsFor(
  pack: Package,
  placement: Placement,
  expressions: readonly Expression[],
  own: readonly (readonly [Group, Variable])[] = [],
): { readonly lines: string[]; readonly names: string[] } {
  const byModule = new Map<string, Set<string>>();
  const add = (module: string, { name }: Variable): void => {
    byModule.set(module, (byModule.get(module) ?? new Set<string>()).add(name));
  };
  for (const [group, variable] of own) add(moduleOf(pack, group, placement), variable);
  for (const { name } of referencesIn(expressions)) {
    const size = pack.sizes.get(name.toLowerCase());
    if (size) add(moduleOf({ name: size.package }, size.group, placement), size.variable);
  }
  return {
    lines: [...byModule].flatMap(([name, set]) => listStatements(`use ${name}, only:`, [...set])),
    names: [...byModule.values()].flatMap((set) => [...set]),
  };
}

interface Sizing {
  readonly out: Writer;
  readonly pack: Package;
  readonly request: string;
  /** For a type: the dummy argument that holds the object, and the components by name. */
  readonly object?: { readonly name: string; readonly components: ReadonlyMap<string, Variable> };
}

const dynamicBounds = (scope: Group): Expression[] =>
  scope.variables.filter(isDynamicArray).flatMap((array) => boundsOf(array.dimensions));

export function writeGroupSizer(
  pack: Package,
  group: Group,
  placement: Placement,
  shared: boolean,
): string {
  const members = group.variables.filter((one) => isDynamicArray(one) || isObject(one));
  const own = members.map((member) => [group, member] as const);
  const imports = importsFor(pack, placement, dynamicBounds(group), own);
  const name = groupSizer(pack, group);
  const request = new Names("fortran", imports.names).claim("request");
  const out = statements();
  out.block(`subroutine ${name}(${request})`, `end subroutine ${name}`, () => {
    out
      .line(`use ${storageModule(pack)}`)
      .lines(imports.lines)
      .line("implicit none");
    out.line(`type(forbind_request), intent(in) :: ${request}`);
    if (shared) out.line(`external :: ${refreshRoutine(pack)}`);
    sizeMembers({ out, pack, request }, members);
    if (shared) out.line(`call ${refreshRoutine(pack)}()`);
  });
  return out.toString();
}

/** A type's sizer, and Forthon's routines over it: `Tallot`, `Tchange` and `Tfree`. */
export function writeTypeSizers(pack: Package, type: Group, placement: Placement): string {
  const components = new Map(type.variables.map((one) => [one.name.toLowerCase(), one]));
  const outer = referencesIn(dynamicBounds(type))
    .filter(({ name }) => !components.has(name.toLowerCase()))
    .map(({ name, location }): Expression => ({ kind: "name", name, member: "", location }));
  const imports = importsFor(pack, placement, outer);
  const names = new Names("fortran", [...imports.names, type.name]);
  const [object = "", request = "", name, rank, extents] = "object request name rank extents"
    .split(" ")
    .map((wanted) => names.claim(wanted));
  const sizer = typeSizer(type.name);
  const out = statements();
  const routine = (own: string, rest: string, uses: readonly string[], body: () => void): void => {
    out.blank().block(`subroutine ${own}(${object}${rest})`, `end subroutine ${own}`, () => {
      out
        .line(`use ${storageModule(pack)}`)
        .line(`use ${typeModule(type.name)}, only: ${type.name}`);
      out.lines(uses).line("implicit none").line(`type(${type.name}), intent(inout) :: ${object}`);
      if (own !== sizer) out.line(`external :: ${sizer}`);
      body();
    });
  };
  routine(sizer, `, ${request}`, imports.lines, () => {
    out.line(`type(forbind_request), intent(in) :: ${request}`);
    const members = type.variables.filter((one) => isDynamicArray(one) || isObject(one));
    sizeMembers({ out, pack, request, object: { name: object, components } }, members);
    // With nothing to size, this keeps compilers from warning of unused arguments.
    if (members.length === 0) out.line(`if (storage_size(${object}) < ${request}%action) return`);
  });
  for (const action of TYPE_ACTIONS) {
    routine(`${type.name}${action}`, "", [], () =>
      out.line(`call ${sizer}(${object}, forbind_request(forbind_${action}))`),
    );
  }
  routine(typeFitter(type.name), `, ${name}, ${rank}, ${extents}`, [], () => {
    out.line(`character(len=*), intent(in) :: ${name}`).line(`integer, intent(in) :: ${rank}`);
    out.line(`integer(kind=8), intent(in) :: ${extents}(*)`);
    out.line(`call ${sizer}(${object}, forbind_fit(${name}, ${rank}, ${extents}))`);
  });
  return out.toString();
}

function sizeMembers(sizing: Sizing, members: readonly Variable[]): void {
  const { out, request, object } = sizing;
  const sizers = members.flatMap(({ type }) =>
    type.kind === "derived" ? [typeSizer(type.name)] : [],
  );
  out.lines(listStatements("external ::", [...new Set(sizers)]));
  for (const member of members) {
    const designator = object ? `${object.name}%${member.name}` : member.name;
    if (member.type.kind !== "derived") sizeArray(sizing, member, designator);
    else {
      const call = `call ${typeSizer(member.type.name)}(${designator}, ${request})`;
      out.line(`if (${request}%only == " ") ${call}`);
    }
  }
}

function sizeArray(sizing: Sizing, array: Variable, designator: string): void {
  const { out, request } = sizing;
  const { name, dimensions } = array;
  const spellBound = (bound: Expression = integer(1)): string => spell(sizing, widened(bound));
  const list = (bounds: readonly (Expression | undefined)[]): string =>
    `[integer(kind=8) :: ${bounds.map(spellBound).join(", ")}]`;
  const call = (...bounds: readonly string[]): string => {
    const given = [request, `"${name}"`, designator, ...bounds, ...fillOf(array)];
    return `call ${resizerOf(array)}(${given.join(", ")})`;
  };
  const lower = dimensions.map((one) => one.lower);
  const sized = call(
    ...(lower.some(Boolean) ? [`lower=${list(lower)}`] : []),
    ...(isDeferred(array) ? [] : [`upper=${list(dimensions.map((one) => one.upper))}`]),
  );
  const hazards = hazardsOf(sizing, boundsOf(dimensions));
  if (hazards.length === 0) {
    out.line(sized);
    return;
  }
  const refuse = (reason: string): void => {
    if (!isDeferred(array)) {
      out.line(`call forbind_refuse(${request}, "${name}", ${fortranString(reason)})`);
    }
    out.line(call());
  };
  const certain = hazards.find(({ condition }) => condition === undefined);
  if (certain) {
    refuse(certain.reason);
    return;
  }
  for (const [index, { condition, reason }] of hazards.entries()) {
    out.line(`${index === 0 ? "if" : "else if"} (${condition}) then`).indent(() => refuse(reason));
  }
  out.block("else", "end if", () => out.line(sized));
}

/** A constructor gives the value its kind, where a variable could hide `int` or `cmplx`. */
function fillOf({ type, initial }: Variable): string[] {
  if (initial?.kind !== "fill") return [];
  return [`fill=[${spellType(type)} :: ${spellValue(initial.value, type)}]`];
}

/** Makes products use 8 bytes. */
function widened(bound: Expression): Expression {
  if (bound.kind === "unary") return { ...bound, operand: widened(bound.operand) };
  if (bound.kind === "name" && /^(max|min|abs|mod)$/i.test(bound.name) && isFunctionCall(bound)) {
    // The arguments must keep one kind, so one product widens them all.
    const { operands = [], location } = bound;
    if (!partsOf(operands).some(isProduct)) return bound;
    return { ...bound, operands: operands.map((one) => wide(widened(one), location)) };
  }
  if (bound.kind !== "binary") return bound;
  const { location } = bound;
  const [left, right] = [widened(bound.left), widened(bound.right)];
  const isWide = left.kind === "binary" && left.operator === "*";
  return { ...bound, left: isWide || !isProduct(bound) ? left : wide(left, location), right };
}

const isProduct = (part: Expression): boolean =>
  part.kind === "binary" && part.operator.startsWith("*");

function wide(right: Expression, location: Location): Expression {
  const left: Expression = { kind: "quoted", text: "1_8", location };
  return { kind: "binary", operator: "*", left, right, location };
}

function spell({ object }: Sizing, expression: Expression): string {
  const qualify = (part: Expression): string | undefined => {
    if (part.kind === "real") return spellValue(part, { kind: "real", bytes: 8 });
    if (part.kind !== "name" || !object?.components.has(part.name.toLowerCase())) return undefined;
    return print({ ...part, name: `${object.name}%${part.name}` }, qualify);
  };
  return print(expression, qualify);
}

/** What would crash while bounds are worked out. Without a condition it is certain. */
function hazardsOf(
  sizing: Sizing,
  bounds: readonly Expression[],
): { readonly condition?: string; readonly reason: string }[] {
  const found = partsOf(bounds).flatMap((part) => {
    if (part.kind === "binary" && part.operator === "/" && !isConstant(part.right)) {
      const condition = `abs(${spell(sizing, part.right)}) <= 0`;
      return [{ condition, reason: `${print(part.right)} is zero` }];
    }
    if (part.kind !== "name") return [];
    const key = part.name.toLowerCase();
    const variable = sizing.object?.components.get(key) ?? sizing.pack.sizes.get(key)?.variable;
    const isKnown = isFunctionCall(part) || sizing.pack.foreign.has(part.name);
    if (!variable) return isKnown ? [] : [{ reason: `${part.name} is not declared` }];
    if (variable.storage !== "dynamic") return [];
    const whole = spell(sizing, {
      kind: "name",
      name: part.name,
      member: "",
      location: part.location,
    });
    return [{ condition: `.not. associated(${whole})`, reason: `${part.name} is not allocated` }];
  });
  return [...new Map(found.map((hazard) => [hazard.reason, hazard])).values()];
}
