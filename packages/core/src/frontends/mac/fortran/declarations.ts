import { fortranComment } from "../../../emit/literals.ts";
import { elementCount, zeroOf } from "../package/initial.ts";
import {
  type Described,
  docWithUnits,
  type Group,
  type Package,
  type Run,
  type Variable,
} from "../package/package.ts";
import { type Expression, integer, print, printDimensions } from "../syntax/expression.ts";
import { commonBlocks } from "./placement.ts";
import {
  listStatements,
  openShape,
  spellRuns,
  spellType,
  spellValue,
  type TypeStyle,
} from "./spelling.ts";

/** Far below the 255 continuation lines that a statement may have. */
const RUNS_IN_A_STATEMENT = 400;

export function commentOn({ doc, units }: Described): string[] {
  const text = docWithUnits(doc, units);
  return text ? fortranComment(text) : [];
}

/** Declares a variable. `value` follows its name, from the `=` on. */
export function declare(variable: Variable, style: TypeStyle = "kind", value = ""): string {
  const { name, type, storage, dimensions } = variable;
  const spelled = spellType(type, style);
  if (storage === "dynamic") {
    return `${spelled}, pointer :: ${name}${openShape(dimensions.length)}${value}`;
  }
  const shaped = dimensions.length > 0 ? `${name}(${printDimensions(dimensions)})` : name;
  if (storage === "constant") return `${spelled}, parameter :: ${shaped} = ${wholeValue(variable)}`;
  return style === "star" && !value ? `${spelled} ${shaped}` : `${spelled} :: ${shaped}${value}`;
}

/** A constant expression for the whole of a variable. */
export function wholeValue({ type, initial, dimensions, name }: Variable): string | undefined {
  if (initial?.kind !== "runs") {
    const value = initial?.value ?? zeroOf(type);
    return value && spellValue(value, type);
  }
  const run = ({ count, value }: Run): string =>
    print(count) === "1"
      ? spellValue(value, type)
      : `spread(${spellValue(value, type)}, 1, ${print(count)})`;
  const list = `[${spellType(type)} :: ${initial.runs.map(run).join(", ")}]`;
  const extents = dimensions.map((one) => elementCount([one]) ?? `size(${name})`);
  return dimensions.length > 1 ? `reshape(${list}, [${extents.join(", ")}])` : list;
}

/** The declarations of a group whose variables are in a module and in no common block. */
export function moduleDeclarations(group: Group): string[] {
  const shared = sharedStorage(group);
  const lines: string[] = [];
  for (const variable of group.variables) {
    for (const comment of commentOn(variable)) lines.push(comment);
    const byData = variable.initial?.kind === "runs" || shared.has(variable.name);
    if (variable.storage === "static" && byData)
      lines.push(declare(variable), ...dataFor(variable));
    else lines.push(declareInitialized(variable));
  }
  return [...lines, ...equivalences(group)];
}

export function declareInitialized(variable: Variable): string {
  if (variable.storage === "dynamic") return declare(variable, "kind", " => null()");
  const value = wholeValue(variable);
  return declare(variable, "kind", value === undefined ? "" : ` = ${value}`);
}

/** The declarations of a group that lives in common blocks, or that is local to each routine. */
export function sharedDeclarations(
  pack: Package,
  group: Group,
  style: TypeStyle,
  comments = false,
): string[] {
  const declarations = group.variables.flatMap((variable) => [
    ...(comments ? commentOn(variable) : []),
    declare(variable, style),
  ]);
  const storage = group.local
    ? group.variables.flatMap(dataFor)
    : [...commonBlocks(pack, group)].flatMap(([name, members]) => [
        ...listStatements(
          `common /${name}/`,
          members.map((member) => member.name),
        ),
        `save /${name}/`,
      ]);
  return [...declarations, ...equivalences(group), ...storage];
}

/** Gives C functions their types, since Fortran would otherwise go by their first letters. */
export function functionDeclarations(group: Group, style: TypeStyle): string[] {
  return group.routines.flatMap(({ name, language, result }) =>
    result && language !== "fortran" ? [`${spellType(result, style)}, external :: ${name}`] : [],
  );
}

/** The data statements of a group in common blocks. */
export function commonData(group: Group): string[] {
  const shared = sharedStorage(group);
  return group.variables.flatMap((variable) => {
    const { name, type, storage, initial } = variable;
    if (storage === "dynamic") return [`data ${name} /null()/`];
    const blank = !initial && type.kind === "character" && !shared.has(name) && zeroOf(type);
    return dataFor(blank ? { ...variable, initial: { kind: "fill", value: blank } } : variable);
  });
}

const overlaying = (group: Group): Variable[] => group.variables.filter((one) => one.overlays);

function sharedStorage(group: Group): Set<string | undefined> {
  return new Set(overlaying(group).flatMap((one) => [one.name, one.overlays?.name]));
}

function equivalences(group: Group): string[] {
  return overlaying(group).map((one) => `equivalence (${one.name}, ${one.overlays?.designator})`);
}

function dataFor({ name, type, storage, dimensions, initial }: Variable): string[] {
  if (!initial || storage !== "static") return [];
  const size = elementCount(dimensions);
  if (size === 0n || (initial.kind === "fill" && size === undefined)) return [];
  const runs = initial.kind === "runs" ? initial.runs : [{ count: integer(size ?? 1), ...initial }];
  const [only, second] = dimensions;
  if (runs.length <= RUNS_IN_A_STATEMENT || !only || second || size === undefined) {
    return [`data ${name} /${spellRuns(runs, type)}/`];
  }
  const numberIn = (bound?: Expression): bigint => (bound?.kind === "integer" ? bound.value : 1n);
  const statements: string[] = [];
  for (
    let index = 0, first = numberIn(only.lower);
    index < runs.length;
    index += RUNS_IN_A_STATEMENT
  ) {
    const part = runs.slice(index, index + RUNS_IN_A_STATEMENT);
    const next = part.reduce((sum, run) => sum + numberIn(run.count), first);
    statements.push(`data ${name}(${first}:${next - 1n}) /${spellRuns(part, type)}/`);
    first = next;
  }
  return statements;
}
