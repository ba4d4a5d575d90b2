/**
 * Fortran tells the specifics of a generic apart by their outputs too, which a script does not
 * pass. The generic name reaches only the first of such rivals, so each gets its own name as well.
 */
import type { Survey } from "./survey.ts";
import { type Argument, type Member, rankOf } from "./types.ts";

/** `others` are the names in the same module or type that are not procedures. */
export function withRivals(
  survey: Survey,
  members: readonly Member[],
  others: readonly { readonly name: string }[],
): Member[] {
  const taken = new Set([...members, ...others].map(({ name }) => name.toLowerCase()));
  const alike = new Map<string, Member[]>();
  for (const member of members) {
    const inputs = member.procedure.arguments.filter(isRequired).map(describe);
    const key = `${member.name} ${inputs}`.toLowerCase();
    const group = alike.get(key) ?? [];
    alike.set(key, group);
    if (group.at(-1)?.procedure !== member.procedure) group.push(member);
  }
  const named = [...alike.values()].flatMap((rivals) => {
    const [first, second] = rivals;
    if (!first || !second) return [];
    const names = rivals.map(({ procedure }) => procedure.name.toLowerCase()).join(", ");
    survey.context.report.note(
      first.procedure.location,
      `'${first.name}' has specifics that differ only in their outputs, so scripts should call them by name: ${names}`,
    );
    return rivals.flatMap(({ procedure, self }): Member[] => {
      const key = procedure.name.toLowerCase();
      if (taken.has(key)) return [];
      taken.add(key);
      return [{ name: procedure.name, procedure, self }];
    });
  });
  return [...members, ...named];
}

function isRequired(argument: Argument): boolean {
  if (argument.optional) return false;
  if (argument.kind !== "data" || argument.intent !== "out") return true;
  const { type, form, storage } = argument;
  const unsized =
    form.kind === "anyRank" || ("extents" in form && form.extents.includes(undefined));
  return storage === "plain" && (unsized || (type.kind === "object" && type.polymorphic));
}

function describe(argument: Argument): string {
  if (argument.kind === "callback") return "procedure";
  const { type, form } = argument;
  const detail = type.kind === "number" ? type.scalar : "type" in type ? type.type.cName : "";
  return `${type.kind} ${detail} ${form.kind === "anyRank" ? "any" : rankOf(form)}`;
}
