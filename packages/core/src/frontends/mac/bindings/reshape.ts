/** Turns the export's library of modules into packages, whose groups are not visible. */
import type { Declaration } from "../../../model/declaration.ts";
import {
  type Alias,
  type Class,
  type Library,
  type Namespace,
  NO_MEMBERS,
  type Variable,
} from "../../../model/library.ts";
import type { Parameter, Routine } from "../../../model/routine.ts";
import type { Target } from "../../../model/target.ts";
import type { Pin } from "../../../model/value.ts";
import { arrayFitter, limitReader, sizeReader } from "../fortran/database.ts";
import { TYPE_ACTIONS, typeFitter } from "../fortran/sizing.ts";
import { ENTRY_POINTS } from "../package/check.ts";
import type {
  Routine as Declared,
  Variable as DeclaredVariable,
  Described,
} from "../package/package.ts";
import { shapelessArguments } from "./api/arguments.ts";
import { docOf, type ExposedScope, type Exposure, keyOf, NOT_PYTHON } from "./exposure.ts";

const PYTHON: readonly Target[] = ["python"];

function excluding<T extends Declaration>(declaration: T, targets: readonly Target[]): T {
  return { ...declaration, excludedFrom: [...(declaration.excludedFrom ?? []), ...targets] };
}

/** The name under which Python's start-up code finds one of the database's own routines. */
export const privateName = (routine: string): string => `_${routine.toLowerCase()}`;

export interface Additions {
  /** The variables that Python gets from tables, in place of the export's. */
  readonly tabled: ReadonlyMap<DeclaredVariable, Variable>;
  readonly pin: Pin;
  readonly comments: boolean;
}

export function reshape(
  library: Library,
  exposures: readonly Exposure[],
  additions: Additions,
): Library {
  const reshaper = new Reshaper(library, exposures, additions);
  const packages = exposures.map((exposure) => reshaper.package(exposure));
  const [only, second] = packages;
  const top = only && !second ? only : { ...NO_MEMBERS, namespaces: packages, aliases: [] };
  const { variables, classes, namespaces, aliases } = top;
  const functions = [...reshaper.database(), ...top.functions];
  return { ...library, nameCase: "declared", functions, variables, classes, namespaces, aliases };
}

class Reshaper {
  readonly #library: Library;
  readonly #exposures: readonly Exposure[];
  readonly #additions: Additions;
  readonly #functions: ReadonlyMap<string, Routine>;
  readonly #modules: ReadonlyMap<string, Namespace>;
  readonly #classes: ReadonlyMap<string, Class>;
  /** Each routine that is bound, with its package. */
  readonly #declared = new Map<string, readonly [Exposure, Declared]>();

  constructor(library: Library, exposures: readonly Exposure[], additions: Additions) {
    this.#library = library;
    this.#exposures = exposures;
    this.#additions = additions;
    this.#functions = byName(library.functions);
    this.#modules = byName(library.namespaces);
    this.#classes = byName(library.namespaces.flatMap((module) => module.classes));
    for (const exposure of exposures) {
      for (const routine of exposure.groups.flatMap((scope) => scope.routines)) {
        this.#declared.set(keyOf(routine), [exposure, routine]);
      }
    }
  }

  package(exposure: Exposure): Namespace {
    const { pack, groups, types, unnamed } = exposure;
    const functions = groups
      .flatMap((scope) => scope.routines)
      .flatMap((routine) => (unnamed.has(routine) ? [] : this.#routine(routine, routine)));
    const aliases: Alias[] = [];
    for (const command of groups.flatMap((scope) => scope.commands)) {
      const [home, routine] = this.#declared.get(command.target.toLowerCase()) ?? [];
      if (!home || !routine) continue;
      if (home.unnamed.has(routine)) functions.push(...this.#routine(routine, command));
      else if (home !== exposure || keyOf(command) !== keyOf(routine)) {
        const path = [...(this.#exposures.length > 1 ? [home.pack.name] : []), routine.name];
        aliases.push({ ...this.#about(command), path });
      }
    }
    return {
      ...NO_MEMBERS,
      name: pack.name,
      location: pack.location,
      functions,
      variables: groups.flatMap((scope) =>
        this.#variables(scope, this.#modules.get(keyOf(scope.group))?.variables ?? []),
      ),
      classes: types.flatMap((scope) => this.#class(scope)),
      namespaces: [],
      aliases,
      headers: [],
    };
  }

  /** The export's own functions, and those of the database, which Python wraps as it loads. */
  database(): Routine[] {
    const internal = this.#exposures.flatMap(({ pack, types }) => [
      ...[arrayFitter, limitReader, sizeReader].map((nameOf) => nameOf(pack)),
      ...types.map(({ group }) => typeFitter(group.name)),
    ]);
    const found = (names: readonly string[]): Routine[] =>
      names.flatMap((name) => this.#functions.get(name) ?? []);
    return [
      ...this.#library.functions.filter(({ excludedFrom }) => excludedFrom?.includes("python")),
      ...found(ENTRY_POINTS).map((routine) => excluding(routine, PYTHON)),
      ...found([...ENTRY_POINTS, ...internal]).map((routine) =>
        excluding({ ...routine, name: privateName(routine.name) }, NOT_PYTHON),
      ),
    ];
  }

  #about(described: Described): Declaration {
    const doc = docOf(described, this.#additions.comments);
    return { name: described.name, location: described.location, ...(doc && { doc }) };
  }

  #variables(scope: ExposedScope, exported: readonly Variable[]): Variable[] {
    const { tabled, pin } = this.#additions;
    const found = byName(exported);
    const variables: Variable[] = [];
    for (const declared of scope.variables) {
      const row = tabled.get(declared);
      if (row) variables.push(row);
      const plain = found.get(keyOf(declared));
      if (!plain) continue;
      const variable = pinned({ ...plain, ...this.#about(declared) }, pin);
      variables.push(row ? excluding(variable, PYTHON) : variable);
    }
    return variables;
  }

  #class(scope: ExposedScope): Class[] {
    const { group } = scope;
    const exported = this.#classes.get(keyOf(group));
    if (!exported) return [];
    const taken = new Set(group.variables.map(keyOf));
    const methods = TYPE_ACTIONS.flatMap((action) => {
      const routine = this.#functions.get(keyOf(group) + action);
      const self = routine?.parameters[0]?.name;
      return routine && self && !taken.has(`g${action}`)
        ? [{ ...routine, name: `g${action}`, self }]
        : [];
    });
    return [
      {
        ...exported,
        ...this.#about(group),
        variables: this.#variables(scope, exported.variables),
        functions: [...exported.functions, ...methods],
      },
    ];
  }

  /** Every argument keeps its place, and any array may be given as plain values. */
  #routine(declared: Declared, named: Described): Routine[] {
    const routine = this.#functions.get(keyOf(declared));
    if (!routine) return [];
    const shapeless = new Set([...shapelessArguments(declared)].map(keyOf));
    const parameters = routine.parameters.map((parameter): Parameter => {
      const { value, supply } = parameter;
      if (supply.kind === "inferred") return { ...parameter, supply: { kind: "caller" } };
      if (value.kind !== "array" || parameter.intent !== "inout") return parameter;
      if (!shapeless.has(keyOf(parameter))) return { ...parameter, acceptsValues: true };
      const { mayBeLonger: _, ...array } = value;
      return { ...parameter, acceptsValues: true, value: { ...array, shape: { kind: "any" } } };
    });
    return [{ ...routine, ...this.#about(named), parameters }];
  }
}

/** Makes the views of a dynamic array outlive its place in the package. */
function pinned(variable: Variable, pin: Pin): Variable {
  const { access, value } = variable;
  const isNumeric = value.kind === "array" && value.element.kind === "scalar";
  if (!isNumeric || access.kind !== "functions") return variable;
  const { result } = access.get;
  if (!result?.ownership?.viewWithoutToken) return variable;
  const ownership = { ...result.ownership, pin };
  const get = { ...access.get, result: { ...result, ownership } };
  return { ...variable, ownership, access: { ...access, get } };
}

function byName<T extends Declaration>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [keyOf(item), item]));
}
