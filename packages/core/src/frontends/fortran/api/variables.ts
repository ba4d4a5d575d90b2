/** Binds module variables, constants, components, common blocks and enumerations. */

import { allComponents } from "../../../fortran/semantics/inheritance.ts";
import type { Scope } from "../../../fortran/semantics/scope.ts";
import type {
  CommonBlock,
  Enumeration,
  VariableSymbol,
} from "../../../fortran/semantics/symbol.ts";
import type { Enum } from "../../../model/library.ts";
import { constantExtents, dataType, storageOf } from "./data.ts";
import { type Address, importable, moduleName, type Survey } from "./survey.ts";
import {
  constantOf,
  type Data,
  type Datum,
  declaration,
  type Group,
  type Home,
  type Named,
} from "./types.ts";
import { about, refuse } from "./unbindable.ts";

function describeVariable(survey: Survey, symbol: VariableSymbol): Data {
  const extents = constantExtents(symbol).map((value) =>
    value === undefined ? value : ({ kind: "integer", value } as const),
  );
  return {
    type: dataType(survey, symbol.type),
    storage: storageOf(symbol),
    form:
      extents.length === 0 ? { kind: "scalar" } : { kind: "explicit", extents, declared: extents },
  };
}

/** `owner` is the name of its module, type or common block. */
export function bindVariable(
  survey: Survey,
  symbol: VariableSymbol,
  named: Named,
  place: {
    readonly home: Home;
    readonly owner: string;
    readonly symbol: () => string;
    readonly whole?: VariableSymbol;
  },
): Datum | undefined {
  const shown =
    place.home.kind === "component" || place.whole ? `${place.owner}%${symbol.name}` : symbol.name;
  return survey.attempt(shown, named.location, () => {
    const data = about("it", () => describeVariable(survey, symbol));
    const { type, form, storage } = data;
    const objects = type.kind === "object" && form.kind !== "scalar";
    const { attributes } = place.whole ?? symbol;
    const constant = attributes.has("parameter");
    if (constant && objects) refuse("it is a constant array of objects");
    const unsized = type.kind === "string" && type.length === "assumed" && storage !== "plain";
    const fixed = attributes.has("protected") || (objects && type.type.abstract) || unsized;
    const { name, location, doc, unit } = named;
    return {
      name,
      location,
      doc,
      unit,
      type,
      form,
      storage,
      symbol: place.symbol(),
      home: place.home,
      mutability: constant ? "constant" : fixed ? "readonly" : "writable",
    };
  });
}

function onlyData(named: Named, data: readonly Datum[]): Group {
  return { ...named, data, members: [], types: [], enums: [], aliases: [], groups: [] };
}

/** Libraries make enumerations as a constant of a private type. Its components can be reached. */
export function bindParts(
  survey: Survey,
  whole: VariableSymbol,
  { scope, name }: Address,
): Group | undefined {
  const type = whole.type.kind === "derived" ? whole.type.symbol : undefined;
  if (type?.kind !== "type" || importable(type) || whole.shape) return undefined;
  if (["pointer", "allocatable", "codimension"].some((word) => whole.attributes.has(word)))
    return undefined;
  const home: Home = { kind: "part", of: { module: moduleName(scope), name } };
  const data = allComponents(type).flatMap((part) => {
    if (part.kind !== "variable" || part.access !== "public") return [];
    const symbol = (): string => survey.symbol(moduleName(scope), `${name}__${part.name}`);
    return (
      bindVariable(survey, part, survey.named(part.name, scope, part), {
        home,
        owner: name,
        symbol,
        whole,
      }) ?? []
    );
  });
  return data.length > 0 ? onlyData(survey.named(name, scope, whole), data) : undefined;
}

/** A common block, as the procedure `scope` lays it out. */
export function bindCommon(survey: Survey, common: CommonBlock, scope: Scope): Group | undefined {
  const name = common.name || "blank_common";
  const named = survey.named(name, scope, common);
  const wanted = common.members.filter((member) => survey.selected([name, member.name]));
  if (wanted.length === 0) return undefined;
  return survey.attempt(`/${common.name}/`, named.location, () => {
    const members = common.members.map((member) =>
      about(`its member '${member.name}'`, () => {
        const data = describeVariable(survey, member);
        const { type, form, storage } = data;
        if (storage !== "plain") refuse("is a pointer");
        const unsized = type.kind === "string" && constantOf(type.length) === undefined;
        if (unsized || (form.kind === "explicit" && form.extents.includes(undefined)))
          refuse("has an unknown size");
        return { ...data, name: member.name };
      }),
    );
    const home: Home = {
      kind: "common",
      block: { name: common.name, label: common.label, members },
    };
    const data = wanted.flatMap((member) => {
      const place = { home, owner: name, symbol: () => survey.symbol(name, member.name) };
      return bindVariable(survey, member, survey.named(member.name, scope, member), place) ?? [];
    });
    return onlyData(named, data);
  });
}

/** An enumeration with those of its members that are bound in its own module. */
export function bindEnum(survey: Survey, enumeration: Enumeration, scope: Scope): Enum | undefined {
  const module = moduleName(scope);
  const members = enumeration.members.flatMap((member) => {
    const value = member.initializer && scope.integer(member.initializer);
    if (value === undefined || survey.homes.get(member)?.scope !== scope) return [];
    return {
      ...declaration(survey.named(member.name, scope, member)),
      value,
      cName: survey.symbol(module, member.name),
    };
  });
  const [first] = members;
  if (!first) return undefined;
  const { name = "" } = enumeration;
  const nativeName = survey.symbol(module, name || `${first.name}__enum`);
  return {
    ...declaration(survey.named(name, scope, enumeration)),
    nativeName,
    members,
    scoped: false,
    scalar: "int",
  };
}
