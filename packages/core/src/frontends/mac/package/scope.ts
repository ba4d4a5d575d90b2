import { fail, type Location, type Report } from "../../../diagnostics/report.ts";
import {
  type Dimension,
  type Expression,
  isConstant,
  partsOf,
  print,
} from "../syntax/expression.ts";
import type { EntryNode, GroupNode, TypeNode } from "../syntax/tree.ts";
import type { Macros } from "./macros.ts";
import type { Described, Type } from "./package.ts";
import type { Settings } from "./settings.ts";

const LONGEST_NAME = 63;
const LONGEST_STRING = 2n ** 31n - 1n;

/** What checking one package's declarations needs. */
export interface Scope {
  readonly settings: Settings;
  readonly report: Report;
  readonly macros: Macros;
  /** Whether a variable of this package has that name. */
  readonly isVariable: (name: string) => boolean;
  /** Collects the names that only mppl can resolve. */
  readonly foreign: Map<string, Location>;
}

export function checkName(name: string, place: Location): void {
  if (name.length > LONGEST_NAME) {
    fail(place, `this name is longer than Fortran's ${LONGEST_NAME} characters`);
  }
  if (!/^[A-Za-z]/.test(name)) fail(place, `the name '${name}' does not start with a letter`);
  if (/^forbind_/i.test(name)) fail(place, "names that start with 'forbind_' are reserved");
}

/** Joins comment lines, without their common margin and the rules drawn around them. */
export function documentation(comments: readonly string[]): string {
  const only = comments.length < 2 ? (comments[0] ?? "") : "#";
  if (!only.startsWith("#")) return only.trim().replaceAll("\t", " ");
  const lines = comments.map((line) => (/^#*$/.test(line) ? "" : line.replaceAll("\t", " ")));
  const margin = lines.reduce(
    (least, line) => (line ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  return lines
    .map((line) => line.slice(margin))
    .join("\n")
    .trim();
}

function attributesOf(entry: EntryNode, group: GroupNode): readonly string[] {
  if (entry.attributes.length === 0) return group.attributes;
  const attributes = new Set(group.attributes);
  for (const { name, added } of entry.attributes) {
    if (added) attributes.add(name);
    else attributes.delete(name);
  }
  return [...attributes];
}

export function describe(entry: EntryNode, group: GroupNode, scope: Scope): Described {
  checkName(entry.name, entry.location);
  const attributes = attributesOf(entry, group);
  const hidden = attributes.includes("hidden") && !scope.settings.showHidden;
  return {
    name: entry.name,
    location: entry.location,
    doc: documentation(entry.comments),
    units: entry.units ?? group.units ?? "",
    attributes,
    hidden: hidden || group.attributes.includes("local"),
  };
}

/** Fortran's implicit type for a name. */
export function implicitType(name: string): TypeNode {
  return { kind: /^[i-n]/i.test(name) ? "integer" : "real" };
}

export function resolveType(node: TypeNode, place: Location, scope: Scope): Type {
  const { sizes, realBytes } = scope.settings;
  switch (node.kind) {
    case "integer":
    case "logical":
      return { kind: node.kind, bytes: node.bytes ?? (sizes === "forthon" ? 8 : undefined) };
    case "real":
    case "complex":
      return { kind: node.kind, bytes: node.bytes ?? realBytes };
    case "character": {
      const length = node.length && constantSize(node.length, place, "a length", scope);
      if (length?.kind === "integer" && (length.value < 1n || length.value > LONGEST_STRING)) {
        fail(place, `a string cannot have the length ${length.value}`);
      }
      return { kind: "character", length };
    }
    case "opaque":
      if (!scope.foreign.has(node.name)) scope.foreign.set(node.name, place);
      return node;
    default:
      return node;
  }
}

/** Expands what the compiler must know. Names that are not variables are left to mppl. */
export function constantExpression(
  expression: Expression,
  what: string,
  scope: Scope,
  hint?: string,
): Expression {
  const value = scope.macros.expand(expression, scope.isVariable);
  if (isConstant(value)) return value;
  for (const part of partsOf([value])) {
    if (part.kind === "quoted")
      fail(part.location, `[${part.text.slice(0, 60)}] cannot be used in ${what}`);
    if (part.kind !== "name") continue;
    const { name, location } = part;
    if (scope.isVariable(name)) fail(location, `${what} cannot use the variable '${name}'`, hint);
    if (!scope.foreign.has(name)) scope.foreign.set(name, location);
  }
  return value;
}

export function constantSize(
  expression: Expression,
  place: Location,
  what: string,
  scope: Scope,
  hint?: string,
): Expression {
  return checkInteger(constantExpression(expression, what, scope, hint), place, what);
}

function checkInteger(value: Expression, place: Location, what: string): Expression {
  const wrong = (part: Expression): boolean =>
    part.kind === "string" || part.kind === "logical" || part.kind === "complex";
  if (
    value.kind === "real" ||
    partsOf([value]).some((part) => wrong(part) || part.kind === "quoted")
  ) {
    fail(place, `${what} must be an integer, but this is ${print(value).slice(0, 60)}`);
  }
  return value;
}

/** Expands bounds that are evaluated while the program runs. */
export function liveDimensions(
  dimensions: readonly Dimension[],
  place: Location,
  scope: Scope,
  isVariable = scope.isVariable,
): Dimension[] {
  const bound = (expression: Expression | undefined): Expression | undefined =>
    expression && checkInteger(scope.macros.expand(expression, isVariable), place, "a dimension");
  return dimensions.map(({ lower, upper }) => ({ lower: bound(lower), upper: bound(upper) }));
}
