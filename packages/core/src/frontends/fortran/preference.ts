import type { Scalar } from "../../model/scalar.ts";
import { type Argument, type Member, type Procedure, rankOf } from "./api/types.ts";

/** A script's number fits several of these. The first that it fits is the one that it means. */
const SCALARS: readonly Scalar[] = [
  "bool",
  "int",
  "int32_t",
  "int64_t",
  "int16_t",
  "int8_t",
  "double",
  "float",
  "long double",
  "double _Complex",
  "float _Complex",
  "long double _Complex",
];

function rank(argument: Argument): number {
  if (argument.kind !== "data") return 0;
  const { type, form } = argument;
  let order = type.kind === "number" ? SCALARS.indexOf(type.scalar) : 0;
  // A more derived type comes before its ancestors.
  if (type.kind === "object") for (let { base } = type.type; base; base = base.base) order--;
  return (form.kind === "anyRank" ? 16 : rankOf(form)) * 100 + order;
}

function compare(a: Member, b: Member): number {
  const others = b.procedure.arguments;
  for (const [index, argument] of a.procedure.arguments.entries()) {
    const other = others[index];
    const difference = other ? rank(argument) - rank(other) : 1;
    if (difference !== 0) return difference;
  }
  return a.procedure.arguments.length - others.length;
}

/** Groups overloads by name, each group in the order in which a binding should try them. */
export function byPreference(members: readonly Member[]): Member[][] {
  const groups = new Map<string, Map<Procedure, Member>>();
  for (const member of members) {
    const key = member.name.toLowerCase();
    const group = groups.get(key) ?? new Map<Procedure, Member>();
    groups.set(key, group);
    if (!group.has(member.procedure)) group.set(member.procedure, member);
  }
  return [...groups.values()].map((group) => [...group.values()].sort(compare));
}
