/** The arguments of a declared routine, with the shapes that can be checked. */
import type { Expression as Extent } from "../../../../model/expression.ts";
import type { Intent } from "../../../../model/routine.ts";
import type { Extents } from "../../../fortran/api/types.ts";
import { passingOf } from "../../c/spelling.ts";
import type { Argument, Routine, Type } from "../../package/package.ts";
import {
  boundsOf,
  type Dimension,
  type Expression,
  type Reference,
  referencesIn,
} from "../../syntax/expression.ts";
import { keyOf } from "../exposure.ts";

/** An argument as its routine's interface declares it. */
export interface Dummy {
  readonly name: string;
  readonly type: Type;
  readonly intent: Intent;
  /** For an array. An extent is missing where it is not known. */
  readonly extents?: Extents | undefined;
}

/** The arguments whose bounds mention only other arguments, so that they can be checked. */
function shapedArguments(routine: Routine): Set<Argument> {
  const byKey = new Map(routine.arguments.map((one) => [keyOf(one), one]));
  const isArgument = (reference: Reference): boolean => {
    const other = byKey.get(keyOf(reference));
    return other?.type.kind === "integer" && other.dimensions.length > 0 === !!reference.operands;
  };
  const hasOwnBounds = ({ dimensions }: Argument): boolean =>
    dimensions.length > 0 &&
    dimensions.slice(0, -1).every(({ upper }) => upper) &&
    referencesIn(boundsOf(dimensions)).every(isArgument);
  return new Set(routine.arguments.filter(hasOwnBounds));
}

/**
 * The arguments that may be scalars or arrays of any shape. The format does not say which, and
 * Fortran passes an address either way.
 */
export function shapelessArguments(routine: Routine): Set<Argument> {
  const shaped = shapedArguments(routine);
  const bounds = [...shaped].flatMap((one) => boundsOf(one.dimensions));
  const sizes = new Set(referencesIn(bounds).map(keyOf));
  const { language } = routine;
  return new Set(
    routine.arguments.filter((argument) => {
      const numeric = ["integer", "real", "complex"].includes(argument.type.kind);
      const byValue = language !== "fortran" && passingOf(argument, language) === "value";
      return numeric && !byValue && !shaped.has(argument) && !sizes.has(keyOf(argument));
    }),
  );
}

export function dummiesOf(routine: Routine): Dummy[] {
  const [shaped, shapeless] = [shapedArguments(routine), shapelessArguments(routine)];
  const names = new Map(routine.arguments.map((one) => [keyOf(one), one.name]));
  return routine.arguments.map((argument) => {
    const { name, type, dimensions, byReference } = argument;
    const isArray = dimensions.length > 0 || shapeless.has(argument);
    const changes =
      isArray || type.kind === "derived" || (type.kind === "character" && byReference);
    const extents = shaped.has(argument)
      ? dimensions.map((dimension) => extentOf(dimension, names))
      : [undefined];
    return { name, type, intent: changes ? "inout" : "in", extents: isArray ? extents : undefined };
  });
}

/** The names of the arguments, by their lower case. */
type Spellings = ReadonlyMap<string, string>;

const integer = (value: number): Extent => ({ kind: "integer", value });

function extentOf({ lower, upper }: Dimension, names: Spellings): Extent | undefined {
  const [first, last] = [lower ? read(lower, names) : integer(1), upper && read(upper, names)];
  if (!first || !last) return undefined;
  if (first.kind === "integer") return plus(last, 1 - first.value);
  return plus({ kind: "binary", operator: "-", left: last, right: first }, 1);
}

function read(bound: Expression, names: Spellings): Extent | undefined {
  switch (bound.kind) {
    case "integer":
      return integer(Number(bound.value));
    case "name": {
      const name = bound.operands || bound.member ? undefined : names.get(keyOf(bound));
      return name === undefined ? undefined : { kind: "parameter", name };
    }
    case "unary": {
      const operand = bound.operator === "real" ? undefined : read(bound.operand, names);
      return operand && bound.operator === "-" ? { kind: "negate", operand } : operand;
    }
    case "binary": {
      const [left, right] = [read(bound.left, names), read(bound.right, names)];
      return left && right && { kind: "binary", operator: bound.operator, left, right };
    }
    default:
      return undefined;
  }
}

function plus(left: Extent, amount: number): Extent {
  if (amount === 0) return left;
  if (left.kind === "integer") return integer(left.value + amount);
  const right = integer(Math.abs(amount));
  return { kind: "binary", operator: amount > 0 ? "+" : "-", left, right };
}
