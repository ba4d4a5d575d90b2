/** The names that constructs such as `block` and `associate` give a meaning of their own. */
import type { Expression, TypeSpec } from "../ir/expression.ts";
import { EMPTY_UNIT, type Unit } from "../ir/node.ts";
import type { Element } from "../walk/children.ts";
import { Declarations } from "./declared.ts";
import type { Scope } from "./scope.ts";
import type { VariableSymbol } from "./symbol.ts";

/** A name that stands for an expression of the scope outside, perhaps with another type. */
export interface Alias {
  readonly name: string;
  readonly selector: Expression;
  readonly type?: TypeSpec | undefined;
}

export interface Construct {
  /** Its statements as a unit with no name. Only a `block` has a specification part. */
  readonly unit: Unit;
  readonly aliases: readonly Alias[];
}

const known = new WeakMap<Element, Construct | undefined>();

/** The constructs among a walk's ancestors that have names of their own, the outermost first. */
export function constructsIn(ancestors: readonly Element[]): Construct[] {
  return ancestors.flatMap((element, at) => {
    // A selector is evaluated outside.
    if (!("body" in element) || ancestors[at + 1]?.kind === "association") return [];
    if (!known.has(element)) known.set(element, constructOf(element, ancestors[at - 1]));
    return known.get(element) ?? [];
  });
}

function constructOf(element: Element, parent: Element | undefined): Construct | undefined {
  const made = (parts: Partial<Unit>, aliases: readonly Alias[]): Construct => ({
    unit: { ...EMPTY_UNIT, ...parts, kind: "program", name: "" },
    aliases,
  });
  if (element.kind === "associate") return made({ body: element.body }, element.associations);
  if (element.kind === "block") {
    // A block has no statement functions, for which an assignment could be taken.
    const spec = element.body.filter(({ kind }) => kind !== "assignment");
    return made({ spec, body: element.body.filter(({ kind }) => kind === "assignment") }, []);
  }
  if (element.kind === "concurrent" && element.type) {
    const { type, controls, body } = element;
    const aliases = controls.flatMap(({ variable }) =>
      variable.kind === "name" ? { name: variable.name, selector: variable, type } : [],
    );
    return made({ body }, aliases);
  }
  if (element.kind !== "case" || parent?.kind !== "select" || parent.on === "case")
    return undefined;
  const { alias, selector } = parent;
  const name = alias ?? (selector.kind === "name" ? selector.name : "");
  return made({ body: element.body }, [{ name, selector, type: element.type }]);
}

export function aliasSymbol(alias: Alias, scope: Scope, outer: Scope): VariableSymbol {
  const rank = outer.rankOf(alias.selector);
  const dimensions = Array.from({ length: rank ?? 0 }, () => ({}));
  return {
    kind: "variable",
    name: alias.name,
    scope,
    location: undefined,
    doc: undefined,
    access: "private",
    type: alias.type ? outer.resolveType(alias.type) : outer.typeOf(alias.selector),
    shape: rank === 0 ? undefined : { kind: rank ? "assumedShape" : "assumedRank", dimensions },
    attributes: new Set(["associated"]),
    intent: undefined,
    initializer: undefined,
    label: undefined,
    common: undefined,
    implicit: false,
  };
}

/** Whether a construct is seen to give a lower-case name a meaning of its own. */
export function declares({ unit, aliases }: Construct, key: string): boolean {
  return aliases.some(({ name }) => name.toLowerCase() === key) || Declarations.of(unit).lists(key);
}

/** Whether it may have names that it does not show, as after a `use` without `only`. */
export function isOpen({ unit }: Construct): boolean {
  const { uses, unparsed } = Declarations.of(unit);
  return unparsed || uses.some(({ only }) => !only);
}
