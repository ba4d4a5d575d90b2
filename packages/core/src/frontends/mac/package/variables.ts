import { fail } from "../../../diagnostics/report.ts";
import { type Dimension, type Expression, print } from "../syntax/expression.ts";
import { parseExpression } from "../syntax/parse-expression.ts";
import { Scanner } from "../syntax/scanner.ts";
import type { EntryNode, GroupNode } from "../syntax/tree.ts";
import { checkInitial, elementCount } from "./initial.ts";
import { isCharacter, type Variable } from "./package.ts";
import {
  checkName,
  constantSize,
  describe,
  implicitType,
  liveDimensions,
  resolveType,
  type Scope,
} from "./scope.ts";

const MOST_ELEMENTS = 2n ** 40n;

/** Checks a variable, or a component of a derived type, with what it inherits from its group. */
export function checkVariable(entry: EntryNode, group: GroupNode, scope: Scope): Variable {
  const { name, location } = entry;
  const { doc, units, attributes, hidden } = describe(entry, group, scope);
  if (scope.macros.has(name)) fail(location, `'${name}' is already the name of a macro`);
  const use = entry.type ?? group.type;
  const type = resolveType(use?.type ?? implicitType(name), use?.location ?? location, scope);
  if (type.kind === "external" || (type.kind === "character" && !type.length)) {
    fail(location, `only an argument can have the type of '${name}'`, "write character*N");
  }
  const constant = entry.flags.includes("parameter");
  const storage = use?.pointer ? "dynamic" : constant ? "constant" : "static";
  if (constant && (use?.pointer || group.derived || !entry.initializer)) {
    fail(location, `the parameter '${name}' must be a static variable with an initial value`);
  }

  const own = entry.dimensions ?? group.dimensions;
  const compileAs = entry.compileAs ?? group.compileAs;
  const live = (list: readonly Dimension[]): Dimension[] => liveDimensions(list, location, scope);
  const dimensions =
    storage === "dynamic"
      ? live(own ?? compileAs ?? (type.kind === "derived" ? [] : [{}]))
      : staticDimensions(compileAs ?? own, entry, scope);
  if (type.kind === "derived" && dimensions.length > 0) {
    fail(location, `'${name}' is an array of a derived type`, "link objects through pointers");
  }
  const seenAs = storage !== "dynamic" && compileAs && own ? live(own) : undefined;
  const limit = entry.limited ?? (dimensions.length > 0 ? group.limited : undefined);
  const rank = (seenAs ?? dimensions).length;
  if (limit && limit.length !== rank) {
    fail(location, `'${name}' has ${rank} dimensions, but is limited in ${limit.length}`);
  }
  if (seenAs?.some((dimension) => !dimension.upper)) {
    fail(location, `the dimensions of '${name}' need upper bounds`);
  }
  const shape = { name, type, storage, dimensions, component: group.derived } as const;
  return {
    name,
    location,
    doc,
    units,
    attributes,
    hidden,
    type,
    storage,
    dimensions,
    seenAs,
    limited: limit && live(limit),
    initial: entry.initializer && checkInitial(entry.initializer, shape, scope),
    overlays: undefined,
    actions: { get: entry.flags.includes("GET"), set: entry.flags.includes("SET") },
  };
}

function staticDimensions(
  dimensions: readonly Dimension[] | undefined,
  { name, location }: EntryNode,
  scope: Scope,
): Dimension[] {
  if (!dimensions) return [];
  const hint = `to make '${name}' dynamic, put an underscore before its type: _real`;
  const bound = (expression: Expression): Expression =>
    constantSize(expression, location, "a static array's dimension", scope, hint);
  const checked = dimensions.map(({ lower, upper }) => ({
    lower: lower && bound(lower),
    upper: upper ? bound(upper) : fail(location, `'${name}' has no upper bound`, hint),
  }));
  const count = elementCount(checked);
  if (count !== undefined && count > MOST_ELEMENTS) {
    fail(location, `'${name}' has ${count} elements: too many for a static array`, hint);
  }
  return checked;
}

export interface Checked {
  readonly entry: EntryNode;
  readonly variable: Variable;
}

/**
 * Applies aliases. An alias that names a variable of the group, or an element of one, puts its
 * owner on that storage. Any other alias is a second name for its owner.
 */
export function applyAliases(
  checked: readonly Checked[],
  group: GroupNode,
  scope: Scope,
): Variable[] {
  if (!checked.some(({ entry }) => entry.alias)) return checked.map(({ variable }) => variable);
  const byName = new Map(checked.map((one) => [one.entry.name.toLowerCase(), one]));
  const apply = ({ entry: { alias }, variable }: Checked): Variable[] => {
    if (!alias) return [variable];
    const { text, location } = alias;
    const scanner = new Scanner(text, location.file, location);
    const target = parseExpression(scanner, "fortran");
    if (target.kind !== "name" || target.member || scanner.peek() !== "") {
      return fail(location, `the alias of '${variable.name}' is not a variable's name`);
    }
    const { entry: otherEntry, variable: other } = byName.get(target.name.toLowerCase()) ?? {};
    for (const { name, storage, type } of other ? [variable, other] : [variable]) {
      if (group.derived || storage !== "static" || type.kind === "derived") {
        fail(location, `'${name}' cannot be equivalenced: only static variables of a group can`);
      }
    }
    if (!other) {
      if (scope.isVariable(target.name) || target.operands) {
        fail(location, `'${target.name}' is not a variable of the group '${group.name}'`);
      }
      checkName(target.name, location);
      const overlays = { name: variable.name, designator: variable.name };
      return [variable, { ...variable, name: target.name, location, initial: undefined, overlays }];
    }
    if (otherEntry?.alias) fail(location, `'${other.name}' has an alias itself`);
    if (isCharacter(variable.type) !== isCharacter(other.type)) {
      fail(location, `'${variable.name}' and '${other.name}' mix characters and numbers`);
    }
    if (variable.initial && other.initial) {
      fail(location, `'${variable.name}' and '${other.name}' share storage: initialise only one`);
    }
    const operands = target.operands?.map((operand, index) => {
      const value = constantSize(operand, location, "a subscript", scope);
      const { lower, upper } = other.dimensions[index] ?? {};
      const outside = [
        { lower, upper: value },
        { lower: value, upper },
      ].some((range) => elementCount([range]) === 0n);
      if (outside || target.operands?.length !== other.dimensions.length) {
        fail(location, `'${text}' is not an element of '${other.name}'`);
      }
      return value;
    });
    const designator = print({ ...target, name: other.name, ...(operands && { operands }) });
    return [{ ...variable, overlays: { name: other.name, designator } }];
  };
  return checked.flatMap((one) => scope.report.attempt(() => apply(one)) ?? []);
}
