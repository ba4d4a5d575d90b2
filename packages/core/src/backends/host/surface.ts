import type { Declaration } from "../../model/declaration.ts";
import type {
  Alias,
  Class,
  Enum,
  EnumMember,
  Members,
  Namespace,
  Struct,
  Variable,
} from "../../model/library.ts";
import { overloads, wantedIn } from "../../model/lookup.ts";
import type { Routine } from "../../model/routine.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { Naming } from "./dialect.ts";

interface Named<Kind extends string, D extends Declaration> {
  readonly kind: Kind;
  /** What scripts call it. */
  readonly name: string;
  /** For overloads: the first. */
  readonly declaration: D;
}

export interface FunctionItem extends Named<"function", Routine> {
  readonly routines: readonly Routine[];
}

export interface VariableItem extends Named<"variable", Variable> {
  readonly writable: boolean;
}

export interface ClassItem extends Named<"class", Class> {
  readonly constructors: readonly Routine[];
  readonly members: readonly (FunctionItem | VariableItem)[];
  /** What the class itself holds: static members, and nested types. */
  readonly items: readonly Item[];
}

export interface ScopeItem extends Named<"scope", Declaration> {
  readonly items: readonly Item[];
}

/** Something that scripts can name. */
export type Item =
  | FunctionItem
  | VariableItem
  | ClassItem
  | ScopeItem
  | (Named<"number", EnumMember> & { readonly isUnsigned: boolean })
  | Named<"struct", Struct>
  | Named<"alias", Alias>;

type Claim = (wanted: string) => string;

/** Names everything in a namespace. Whether it can be bound is found out later. */
export function surfaceOf(namespace: Namespace, naming: Naming): Item[] {
  const claim = naming.scopeNames("namespace");
  const named = <D extends Declaration>(declaration: D) => ({
    name: claim(naming.nameOf(declaration, "other")),
    declaration,
  });
  return [
    ...wantedIn(naming.target, namespace.namespaces).map(
      (inner): Item => ({ kind: "scope", ...named(inner), items: surfaceOf(inner, naming) }),
    ),
    ...itemsOf(namespace, naming, claim),
    ...wantedIn(naming.target, namespace.aliases).map(
      (alias): Item => ({ kind: "alias", ...named(alias) }),
    ),
  ];
}

function itemsOf(scope: Members, naming: Naming, claim: Claim, owner?: Class): Item[] {
  const wanted = <D extends Declaration>(list: readonly D[]): D[] => wantedIn(naming.target, list);
  const isStatic = (member: Routine | Variable): boolean => !owner || member.static === true;
  return [
    ...wanted(scope.classes).map((type) => classItem(type, naming, claim)),
    ...wanted(scope.structs).map(
      (declaration): Item => ({
        kind: "struct",
        name: claim(naming.nameOf(declaration, "class")),
        declaration,
      }),
    ),
    ...functionItems(scope.functions.filter(isStatic), naming, claim, owner),
    ...variableItems(scope.variables.filter(isStatic), naming, claim),
    ...wanted(scope.enums).flatMap((one) => enumItems(one, naming, claim)),
  ];
}

function classItem(type: Class, naming: Naming, claim: Claim): ClassItem {
  const claimMember = naming.scopeNames("members");
  const methods = type.functions.filter((routine) => !routine.static);
  const taken = new Set(methods.map((routine) => routine.name));
  // C++ and Fortran both let an instance call a function that needs none.
  const callable = type.functions.filter((routine) => !routine.static || !taken.has(routine.name));
  const destructor = type.destructor && type.destructor.name !== "dtor" ? [type.destructor] : [];
  return {
    kind: "class",
    name: claim(naming.nameOf(type, "class")),
    declaration: type,
    constructors: wantedIn(naming.target, type.constructors).filter(
      (routine) => !naming.isReplaced?.(routine, type),
    ),
    members: [
      ...functionItems([...callable, ...destructor], naming, claimMember, type),
      ...variableItems(
        type.variables.filter((variable) => !variable.static),
        naming,
        claimMember,
      ),
    ],
    items: itemsOf(type, naming, naming.scopeNames("statics"), type),
  };
}

function functionItems(
  routines: readonly Routine[],
  naming: Naming,
  claim: Claim,
  owner: Class | undefined,
): FunctionItem[] {
  const wanted = wantedIn(naming.target, routines).filter(
    (routine) => !naming.isReplaced?.(routine, owner),
  );
  const groups = overloads(wanted, (routine) => naming.nameOf(routine, "function"));
  return [...groups].flatMap(([name, group]): FunctionItem[] =>
    group[0]
      ? [{ kind: "function", name: claim(name), declaration: group[0], routines: group }]
      : [],
  );
}

function variableItems(
  variables: readonly Variable[],
  naming: Naming,
  claim: Claim,
): VariableItem[] {
  return wantedIn(naming.target, variables).map((declaration) => ({
    kind: "variable",
    name: claim(naming.nameOf(declaration, "other")),
    declaration,
    writable: declaration.mutability === "writable",
  }));
}

/** Members live under the enum's name, and also beside it unless it is scoped. */
function enumItems(enumeration: Enum, naming: Naming, claim: Claim): Item[] {
  const members = (name: Claim): Item[] =>
    wantedIn(naming.target, enumeration.members).map((member) => ({
      kind: "number",
      isUnsigned: scalarFacts(enumeration.scalar).unsigned ?? false,
      name: name(naming.nameOf(member, "other")),
      declaration: {
        ...member,
        unit: member.unit ?? enumeration.unit,
        condition: member.condition ?? enumeration.condition,
      },
    }));
  const beside = enumeration.scoped ? [] : members(claim);
  if (enumeration.name === "") return beside;
  const name = claim(naming.nameOf(enumeration, "other"));
  const items = members(naming.scopeNames("namespace"));
  return [...beside, { kind: "scope", name, declaration: enumeration, items }];
}

/** An item, with the names that lead scripts to it. */
export interface Found {
  readonly item: Item;
  readonly path: readonly string[];
}

/** Finds what aliases stand for. */
export class Aliases {
  readonly #root: readonly Item[];
  readonly #indexes = new Map<readonly Item[], Map<string, Item>>();

  constructor(root: readonly Item[]) {
    this.#root = root;
  }

  resolve(alias: Alias, seen: ReadonlySet<Alias> = new Set()): Found | undefined {
    if (seen.has(alias)) return undefined;
    let found: Found | undefined;
    let items = this.#root;
    for (const name of alias.path) {
      const index = this.#index(items);
      const item = index.get(name) ?? index.get(name.toLowerCase());
      if (!item) return undefined;
      found =
        item.kind === "alias"
          ? this.resolve(item.declaration, new Set([...seen, alias]))
          : { item, path: [...(found?.path ?? []), item.name] };
      items = found && "items" in found.item ? found.item.items : [];
    }
    return found;
  }

  #index(items: readonly Item[]): Map<string, Item> {
    const index =
      this.#indexes.get(items) ??
      new Map([
        ...items.map((item) => [item.declaration.name.toLowerCase(), item] as const),
        ...items.map((item) => [item.declaration.name, item] as const),
      ]);
    this.#indexes.set(items, index);
    return index;
  }
}
