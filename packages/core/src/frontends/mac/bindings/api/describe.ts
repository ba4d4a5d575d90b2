/** Describes packages to the Fortran export, which writes their shims. No Fortran is parsed. */
import type { Location, Report } from "../../../../diagnostics/report.ts";
import { Names } from "../../../../emit/names.ts";
import type { CompilerFacts } from "../../../../fortran/kinds/facts.ts";
import type { Api, Data, Datum, DerivedType, Group } from "../../../fortran/api/types.ts";
import { typeModule } from "../../fortran/spelling.ts";
import type { Routine, Variable } from "../../package/package.ts";
import { type ExposedScope, type Exposure, keyOf } from "../exposure.ts";
import { Binder } from "./binder.ts";
import {
  bindRoutine,
  databaseRoutines,
  declaredRoutine,
  type External,
  typeRoutines,
} from "./routines.ts";
import { bindType, bindVariable, describeData, type Owner } from "./variables.ts";

export interface Description {
  readonly api: Api;
  readonly units: readonly string[];
  /** Each variable of a group that can be bound. */
  readonly data: ReadonlyMap<Variable, Data>;
}

export interface Choices {
  /** What every C name starts with. */
  readonly prefix: string;
  readonly facts: CompilerFacts;
  /** Whether a variable of a group needs a getter and a setter of its own. */
  readonly needsAccessors: (variable: Variable) => boolean;
}

/** What one unit of the bindings holds: a group's variables, a cycle of types, or routines. */
interface Part {
  readonly unit: string;
  readonly group?: readonly [packageName: string, ExposedScope];
  readonly types?: readonly ExposedScope[];
  readonly externals?: readonly External[];
}

export function describePackages(
  exposures: readonly Exposure[],
  { prefix, facts, needsAccessors }: Choices,
  report: Report,
): Description {
  const parts = planParts(exposures);
  const modules = parts.flatMap(({ group, types = [] }) =>
    group ? group[1].group.name : types.map((type) => typeModule(type.group.name)),
  );
  const homes = new Map(
    parts.flatMap(({ types = [] }) =>
      types.map(({ group }) => [group.name, typeModule(types[0]?.group.name ?? "")] as const),
    ),
  );
  const routines = parts.flatMap(({ externals = [] }) => externals.map(({ name }) => name));
  const binder = new Binder(prefix, facts, [...routines, ...modules], homes, report);
  // Routines come first, so that it is they that get their C names if two names meet.
  const procedures = parts.flatMap(({ unit, externals = [] }) =>
    externals.flatMap((external) => bindRoutine(binder, external, unit)),
  );

  const data = new Map<Variable, Data>();
  for (const { variables } of exposures.flatMap(({ groups }) => groups)) {
    for (const variable of variables) {
      const described = describeData(binder, variable, variable.name);
      if (described) data.set(variable, described);
    }
  }
  const variableModules = parts.flatMap(({ unit, group }) => {
    if (!group) return [];
    const [actionPrefix, scope] = group;
    const { name, location } = scope.group;
    const symbol = (variable: Variable): string => binder.symbol(name, variable.name);
    const owner: Owner = { actionPrefix, home: { kind: "module", module: name }, unit, symbol };
    const bound = scope.variables.filter(needsAccessors).flatMap((variable) => {
      const described = data.get(variable);
      return described ? bindVariable(variable, described, owner) : [];
    });
    return bound.length > 0 ? moduleOf(name, location, unit, bound, []) : [];
  });
  const typeModules = parts.flatMap(({ unit, types = [] }) => {
    const first = types[0]?.group;
    const bound = types.map((scope) => bindType(binder, scope, unit));
    return first ? moduleOf(typeModule(first.name), first.location, unit, [], bound) : [];
  });

  const groups = [...typeModules, ...variableModules];
  const used = new Set([...groups, ...procedures].map(({ unit }) => unit));
  const api: Api = {
    externals: procedures.map((procedure) => ({ name: procedure.name, procedure })),
    groups,
    procedures,
    measures: new Map(),
    labels: [],
    modules,
    kindChecks: kindChecks(facts),
  };
  return { api, units: parts.map(({ unit }) => unit).filter((unit) => used.has(unit)), data };
}

function planParts(exposures: readonly Exposure[]): Part[] {
  const units = new Names("fortran");
  const claim = (stem: string): string => units.claim(stem).toLowerCase();
  // Several packages may declare one group or one routine.
  const [modules, routines] = [new Set<string>(), new Set<string>()];
  const isFirst = (routine: Routine): boolean => routines.size < routines.add(keyOf(routine)).size;
  const parts: Part[] = [];
  for (const [index, { pack, types, groups }] of exposures.entries()) {
    const scopes = new Map(types.map((scope) => [scope.group, scope]));
    for (const cycle of pack.types) {
      parts.push({
        unit: claim(typeModule(cycle[0]?.name ?? "")),
        types: cycle.flatMap((type) => scopes.get(type) ?? []),
        externals: cycle.flatMap(typeRoutines),
      });
    }
    for (const scope of groups) {
      const { name } = scope.group;
      if (scope.variables.length > 0 && !modules.has(keyOf(scope.group))) {
        modules.add(keyOf(scope.group));
        parts.push({ unit: claim(name), group: [pack.name, scope] });
      }
      const externals = scope.routines.filter(isFirst).map(declaredRoutine);
      if (externals.length > 0) parts.push({ unit: claim(`${name}_routines`), externals });
    }
    const externals = databaseRoutines(pack, index === 0);
    parts.push({ unit: claim(`${pack.name}_database`), externals });
  }
  return parts;
}

function moduleOf(
  name: string,
  location: Location,
  unit: string,
  data: readonly Datum[],
  types: readonly DerivedType[],
): Group {
  return { name, location, unit, data, types, members: [], enums: [], aliases: [], groups: [] };
}

function kindChecks({ defaults }: CompilerFacts): string[] {
  const { integer, real, logical, double } = defaults;
  const samples = [
    ["0", integer],
    ["0.0", real],
    [".true.", logical],
    ["0d0", double],
  ];
  return samples.map(([sample, kind]) => `kind(${sample}) == ${kind}`);
}
