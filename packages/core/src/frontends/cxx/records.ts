import { didYouMean } from "../../diagnostics/nearest.ts";
import { fail } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { CxxClass, SmartPointer } from "../../model/cxx.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Class, Members, Struct } from "../../model/library.ts";
import type { Settings } from "../../model/settings.ts";
import { nameType } from "./data.ts";
import type { Entry } from "./entry.ts";
import { classSettings, smartPointerSettings } from "./places.ts";
import { type Entity, Scope, scopeOf } from "./scope.ts";
import { Draft, declaration, excludedScope, noteTypemap, type Site } from "./site.ts";
import type { RecordSyntax, TypeSyntax } from "./syntax.ts";
import { type Instance, instances } from "./templates.ts";
import { DEEPEST_SYNTAX, textAt } from "./tokens.ts";
import { findEntity, plainType, resolveName, SMART_POINTERS } from "./types.ts";

/** An instantiated class counts as several declarations: it has files and a type of its own. */
const INSTANCE_COST = 10;

/** Declares the entries of a scope. */
export type DeclareAll = (site: Site, entries: readonly Entry[]) => void;

/** A class or a struct, or each instantiation of a template of one. */
export function declareRecord(
  site: Site,
  entry: Entry,
  syntax: RecordSyntax,
  declareAll: DeclareAll,
): void {
  if (entry.options?.typemap_sgroup ?? site.inherited.options.typemap_sgroup) {
    throw new Unbindable("'typemap_sgroup' needs statement groups, which are not supported");
  }
  if (!syntax.template) {
    if (entry.instantiations) {
      fail(entry.location, `'${syntax.name}' has a cxx_template, but is not a template`);
    }
    addRecord(site, entry, syntax, declareAll, (type) => nameType(site, entry, syntax.name, type));
    return;
  }
  const known = new Map<string, Entity>();
  const name = site.scope.prefix + syntax.name;
  nameType(site, entry, syntax.name, { kind: "template", name, instances: known });
  for (const instance of instances(entry, syntax.template, site.scope)) {
    site.assembly.count(entry, INSTANCE_COST);
    addRecord(site, entry, syntax, declareAll, (type) => known.set(instance.key, type), instance);
  }
}

function addRecord(
  site: Site,
  entry: Entry,
  syntax: RecordSyntax,
  declareAll: DeclareAll,
  announce: (entity: Entity) => void,
  instance?: Instance,
): void {
  const { assembly, inherited } = site;
  const own = instance?.overrides ?? entry;
  const option = `wrap_${syntax.keyword}_as`;
  const name = syntax.name + (instance?.suffix ?? "");
  const type = instance ? `${syntax.name}<${instance.arguments.join(", ")}>` : syntax.name;
  const nativeName = entry.spelling ?? site.scope.prefix + assembly.spell("struct", type);
  const wrapping = own.options?.[option] ?? inherited.options[option];
  const plain = wrapping === "struct" && !assembly.opaque.has(nativeName);
  const { settings, inside } = classSettings(inherited, { name, type, plain }, own, entry.location);

  const outer = instance?.scope ?? site.scope;
  // A class of a header is worth having even where its base, such as `std::exception`, is not.
  const usable = (base: TypeSyntax): boolean => {
    const entity = entry.origin ? findEntity(base, outer) : undefined;
    return !entry.origin || (entity?.kind === "type" && entity.type.core.kind === "object");
  };
  const bases = baseClasses(syntax, settings, entry)
    .filter(usable)
    .map((base) => {
      const { core } = resolveName(base, outer);
      if (core.kind !== "object" || plain) {
        const hint = "set the option 'wrap_struct_as: class' on both";
        fail(base.place.locate(0), "only a class can have a base or be one", hint);
      }
      return { type: core.type, scope: scopeOf(findEntity(base, outer)) };
    });
  const scope = new Scope(outer, assembly.description.language === "c" ? "" : `${nativeName}::`);
  for (const base of bases.flatMap((one) => one.scope ?? [])) {
    scope.bases.push(base);
    scope.generation = Math.max(scope.generation, base.generation + 1);
  }
  if (scope.generation > DEEPEST_SYNTAX) {
    fail(entry.location, `this inherits through more than the limit of ${DEEPEST_SYNTAX} classes`);
  }
  const entity: Entity = {
    kind: "type",
    type: plainType({ kind: plain ? "struct" : "object", type: nativeName }, nativeName),
    scope,
    suffix: own.format?.template_suffix,
  };
  announce(entity);
  if (instance) scope.types.set(syntax.name, entity);
  noteTypemap(site, entry, nativeName);

  const draft = new Draft();
  const self = { ...declaration(site, entry, name, settings), nativeName };
  const smartPointers = entry.smartPointers?.map((variant): SmartPointer => {
    const { text } = variant.text;
    const place = variant.text.locate(0);
    const pointer =
      SMART_POINTERS.find((known) => known === text) ??
      fail(place, `'${text}' is not a smart pointer`, didYouMean(text, SMART_POINTERS));
    const names = { type: pointer, nativeName };
    return {
      type: pointer,
      settings: smartPointerSettings(inherited, settings, names, variant, place),
    };
  });
  const cxx: CxxClass = {
    headers: entry.headers ?? [],
    keyword: syntax.keyword,
    ...(instance && { template: { name: syntax.name, arguments: instance.arguments } }),
    ...(smartPointers && { smartPointers }),
    ...(entry.pythonSlots && { pythonSlots: entry.pythonSlots }),
  };
  if (plain) site.draft.structs.push(() => finishStruct({ ...self, cxx }, draft, site, entry));
  else {
    assembly.classes.set(nativeName, draft);
    const release = { kind: assembly.description.language === "c" ? "free" : "delete" } as const;
    const header = { ...self, bases: bases.map((base) => base.type), release, cxx };
    site.draft.classes.push(() => finishClass(header, draft));
  }

  const inline = syntax.members.map(
    (decl): Entry => ({ decl, location: decl.locate(0), origin: entry.origin }),
  );
  const record = { name: syntax.name, nativeName, plain };
  const within: Site = { assembly, scope, inherited: inside, draft, record };
  declareAll(within, [...inline, ...(entry.children ?? [])]);
  // A struct has no members but fields and methods, so its types stand beside it.
  if (!plain) return;
  assembly.later.push(() => {
    site.draft.enums.push(...draft.enums);
    site.draft.typedefs.push(...draft.typedefs);
    site.draft.structs.unshift(...draft.structs);
    site.draft.classes.push(...draft.classes);
  });
}

/** C has no syntax for a base, so a struct that is wrapped as a class names it in an option. */
function baseClasses(
  syntax: RecordSyntax,
  settings: Settings,
  entry: Entry,
): readonly TypeSyntax[] {
  const name = String(entry.options?.class_baseclass ? settings.options.class_baseclass : "");
  if (name === "") return syntax.bases;
  const path = name.split("::").map((segment) => ({ name: segment }));
  return [{ path, global: false, constant: false, place: textAt(name, entry.location) }];
}

export function finishMembers(draft: Draft): Members {
  const { functions, variables, enums, typedefs } = draft;
  const classes = draft.classes.map((finish) => finish());
  const structs = draft.structs.flatMap((finish) => finish() ?? []);
  return { functions, variables, enums, typedefs, classes, structs };
}

export function listMembers(members: Members): Declaration[] {
  const { functions, variables, enums, typedefs, classes, structs } = members;
  return [...functions, ...variables, ...enums, ...typedefs, ...classes, ...structs];
}

function finishClass(header: Omit<Class, keyof Members | "constructors">, draft: Draft): Class {
  const members = finishMembers(draft);
  const { constructors, destructors } = draft;
  const all = [...listMembers(members), ...constructors, ...destructors];
  const [destructor] = destructors;
  return {
    ...header,
    ...members,
    excludedFrom: excludedScope(header, all),
    constructors,
    ...(destructor && { destructor }),
  };
}

function finishStruct(
  header: Omit<Struct, "fields">,
  draft: Draft,
  site: Site,
  entry: Entry,
): Struct {
  const { report } = site.assembly;
  if (draft.incomplete && entry.origin) site.assembly.opaque.add(header.nativeName);
  else if (draft.incomplete && !report.failed) {
    const hint = "set the option 'wrap_struct_as: class' to pass it by its address";
    report.error(header.location, `the layout of '${header.name}' cannot be described`, hint);
  }
  for (const variable of draft.variables) {
    report.skip(variable.location, variable.name, "it is a static member of plain data");
  }
  const methods = [...draft.functions];
  return { ...header, fields: draft.fields, ...(methods.length > 0 && { methods }) };
}
