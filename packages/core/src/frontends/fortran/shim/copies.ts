/** The shim's own copy of an argument, whose type in Fortran is not the one that C has. */
import type { DataArgument } from "../api/types.ts";
import { when } from "./file.ts";
import { deferred, dimensions, failure } from "./spelling.ts";
import type { Wrapper } from "./wrapper.ts";

/** A fence has as many elements as the array before it, and at least these. */
const SHORTEST_FENCE = 256;

interface Original {
  readonly variable: string;
  readonly present: string | undefined;
  readonly extents: readonly string[];
}

interface Copy {
  readonly name: string;
  readonly spec: string;
  readonly target: boolean;
  /** What it holds at first. */
  readonly value: string;
  /** Whether the size of one element is known only when the program runs. */
  readonly unsized?: boolean;
}

/** Declares and fills a copy, and writes changes back. Gives its name. */
export function copyIn(w: Wrapper, argument: DataArgument, from: Original, to: Copy): string {
  const { variable, present, extents } = from;
  const { overrunError } = argument;
  const held = extents.length > 0 || present !== undefined || to.unsized;
  const spec = [to.spec, held && "allocatable", (to.target || overrunError) && "target"];
  const copy = w.variable(to.name, spec.filter(Boolean).join(", "), deferred(extents.length));
  // An array whose size a hint gives has all of its elements in the last dimension.
  const count = overrunError && extents.at(-1);
  const room = count
    ? extents.with(-1, `${count} + max(${count}, ${SHORTEST_FENCE}_c_size_t)`)
    : extents;
  const used = count ? copy + dimensions(extents.map((extent) => `:${extent}`)) : undefined;
  const fence = [
    `forbind_${argument.type.kind === "string" ? "text" : "array"}_address(${copy})`,
    count,
    `size(${copy}, kind=c_size_t)`,
    `storage_size(${copy}, c_size_t)`,
  ].join(", ");
  w.before.push(
    ...when(present, [
      ...(held ? [`allocate(${copy}${dimensions(room)})`] : []),
      ...(count ? [`call forbind_fence(${fence})`] : []),
      `${used ?? copy + deferred(extents.length)} = ${to.value}`,
    ]),
  );
  if (count)
    w.after.push(...when(present, when(`forbind_overran(${fence})`, [failure(overrunError)])));
  if (argument.intent !== "in") w.after.push(...when(present, [`${variable} = ${used ?? copy}`]));
  return copy;
}
