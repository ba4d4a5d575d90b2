import type { Report } from "../../../diagnostics/report.ts";
import type { NameTest } from "../../../job/selection.ts";
import { TARGETS } from "../../../model/target.ts";
import {
  type Command,
  type Described,
  docWithUnits,
  type Group,
  type Package,
  type Routine,
  type Type,
  type Variable,
} from "../package/package.ts";

/** The part of a group or derived type that other languages see. */
export interface ExposedScope {
  readonly group: Group;
  readonly variables: readonly Variable[];
  /** With the hidden ones that a visible command stands for. */
  readonly routines: readonly Routine[];
  readonly commands: readonly Command[];
}

export interface Exposure {
  readonly pack: Package;
  readonly types: readonly ExposedScope[];
  readonly groups: readonly ExposedScope[];
  /** The routines that are bound only under the names of their commands. */
  readonly unnamed: ReadonlySet<Routine>;
}

/** Chooses what to bind, and reports what was wanted and cannot be. With no test, all is. */
export function expose(
  packages: readonly Package[],
  selected: NameTest | undefined,
  report: Report,
): Exposure[] {
  const typeNames = new Set(packages.flatMap((pack) => pack.types.flat().map((type) => type.name)));
  const routineNames = new Set(
    packages.flatMap((pack) => pack.groups.flatMap((group) => group.routines.map(keyOf))),
  );
  const isWanted = (pack: Package, group: Group, item: Described): boolean =>
    !item.hidden &&
    (!selected || selected([...(packages.length > 1 ? [pack.name] : []), group.name, item.name]));
  const canHold = (variable: Variable): boolean =>
    variable.type.kind !== "derived" || canBind(variable, [variable.type]);
  const canBind = (item: Described, types: readonly (Type | undefined)[]): boolean => {
    const absent = types.find((type) => type?.kind === "derived" && !typeNames.has(type.name));
    if (absent) {
      report.skip(item.location, item.name, "its type is in a package that is not an input");
    }
    const procedure = types.some((type) => type?.kind === "external");
    if (procedure) report.skip(item.location, item.name, "it takes a procedure of unknown form");
    return !absent && !procedure;
  };
  const canCall = ({ kind, name, target, location }: Command): boolean => {
    const known = kind === "command" && routineNames.has(target.toLowerCase());
    if (kind === "builtin")
      report.skip(location, name, "only the Basis interpreter can call a builtin");
    else if (!known) report.skip(location, name, `no input declares a routine '${target}'`);
    return known;
  };
  const commands = new Map(
    packages.flatMap((pack) =>
      pack.groups.map((group) => {
        const wanted = group.commands.filter((one) => isWanted(pack, group, one) && canCall(one));
        return [group, wanted] as const;
      }),
    ),
  );
  const targets = new Set([...commands.values()].flat().map((one) => one.target.toLowerCase()));
  return packages.map((pack) => {
    const unnamed = new Set<Routine>();
    const needed = (group: Group, routine: Routine): boolean => {
      if (!isWanted(pack, group, routine)) unnamed.add(routine);
      if (unnamed.has(routine) && !targets.has(keyOf(routine))) return false;
      return canBind(routine, [routine.result, ...routine.arguments.map(({ type }) => type)]);
    };
    const types = pack.types.flat().map((group) => ({
      group,
      variables: group.variables.filter((one) => !one.hidden && canHold(one)),
      routines: [],
      commands: [],
    }));
    const groups = pack.groups.map((group) => ({
      group,
      variables: group.variables.filter((one) => isWanted(pack, group, one) && canHold(one)),
      routines: group.routines.filter((routine) => needed(group, routine)),
      commands: commands.get(group) ?? [],
    }));
    return { pack, types, groups, unnamed };
  });
}

export const keyOf = ({ name }: { readonly name: string }): string => name.toLowerCase();

export const NOT_PYTHON = TARGETS.filter((target) => target !== "python");

/** What other languages show of a declaration's comment and units. */
export function docOf({ doc, units }: Described, comments: boolean): string {
  return docWithUnits(comments ? doc : "", units);
}
