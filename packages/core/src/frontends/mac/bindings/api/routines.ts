/** The external procedures that are bound: the user's, and those of the run-time database. */
import type { Location } from "../../../../diagnostics/report.ts";
import type { Data, DataArgument, Procedure } from "../../../fortran/api/types.ts";
import { about } from "../../../fortran/api/unbindable.ts";
import {
  arrayFitter,
  concealedSizes,
  LONGEST_LIMIT,
  limitedVariables,
  limitReader,
  sizeReader,
} from "../../fortran/database.ts";
import { TYPE_ACTIONS, typeFitter } from "../../fortran/sizing.ts";
import type { Group, Package, Routine, Type } from "../../package/package.ts";
import { integer } from "../../syntax/expression.ts";
import { type Dummy, dummiesOf } from "./arguments.ts";
import type { Binder } from "./binder.ts";

export interface External {
  readonly name: string;
  readonly location: Location;
  readonly dummies: readonly Dummy[];
  readonly result?: Type | undefined;
}

const INTEGER: Type = { kind: "integer" };
const WIDE: Type = { kind: "integer", bytes: 8 };

const input = (name: string, type: Type = { kind: "character" }): Dummy => ({
  name,
  type,
  intent: "in",
});

const FIT: readonly Dummy[] = [
  input("forbind_name"),
  input("forbind_rank", INTEGER),
  { ...input("forbind_extents", WIDE), extents: [undefined] },
];

export function declaredRoutine(routine: Routine): External {
  const { name, location, result } = routine;
  return { name, location, dummies: dummiesOf(routine), result };
}

export function typeRoutines({ name, location }: Group): External[] {
  const self: Dummy = { name: "forbind_self", type: { kind: "derived", name }, intent: "inout" };
  return [
    ...TYPE_ACTIONS.map((action) => ({ name: name + action, location, dummies: [self] })),
    { name: typeFitter(name), location, dummies: [self, ...FIT] },
  ];
}

export function databaseRoutines(pack: Package, withEntryPoints: boolean): External[] {
  const routine = (name: string, ...dummies: readonly Dummy[]): External => ({
    name,
    location: pack.location,
    dummies,
  });
  const entryPoints = [
    ...TYPE_ACTIONS.map((one) => routine(`g${one}`, input("group"), input("verbose", INTEGER))),
    routine("setlimit", input("name"), input("limit")),
  ];
  const text: Type = { kind: "character", length: integer(LONGEST_LIMIT) };
  const limit: Dummy = { name: "limit", type: text, intent: "out" };
  const size: Dummy = { name: "value", type: WIDE, intent: "out" };
  return [
    ...(withEntryPoints ? entryPoints : []),
    routine(arrayFitter(pack), input("group"), ...FIT),
    ...(limitedVariables(pack).length > 0
      ? [routine(limitReader(pack), input("name"), limit)]
      : []),
    ...(concealedSizes(pack).length > 0
      ? [routine(sizeReader(pack), input("position", INTEGER), size)]
      : []),
  ];
}

export function bindRoutine(binder: Binder, external: External, unit: string): Procedure[] {
  const { name, location, dummies, result } = external;
  const scalar = (type: Type): Data => ({
    type: binder.dataType(type),
    form: { kind: "scalar" },
    storage: "plain",
  });
  const argument = ({ name, type, intent, extents }: Dummy): DataArgument => ({
    ...about(`its argument '${name}'`, () => scalar(type)),
    ...(extents && { form: { kind: "explicit", extents, declared: extents } }),
    kind: "data",
    name,
    intent,
    optional: false,
    attributes: [`intent(${intent})`],
  });
  const procedure = binder.attempt(
    name,
    location,
    (): Procedure => ({
      name,
      location,
      unit,
      arguments: dummies.map(argument),
      result: result && about("its result", () => scalar(result)),
      pure: false,
      elemental: false,
      label: undefined,
      symbol: binder.symbol(name),
      route: { kind: "external", name },
      releasesLock: false,
      labelForC: undefined,
    }),
  );
  return procedure ? [procedure] : [];
}
