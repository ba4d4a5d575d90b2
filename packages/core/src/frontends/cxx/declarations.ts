import { fail } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { Namespace } from "../../model/library.ts";
import { declareEnum, declareTypedef, declareVariables } from "./data.ts";
import { type Entry, overlay } from "./entry.ts";
import { declareFunction } from "./functions.ts";
import { declaredName, parseDeclaration } from "./parse.ts";
import { blockSettings, namespaceSettings } from "./places.ts";
import { declareRecord, finishMembers, listMembers } from "./records.ts";
import type { Scope } from "./scope.ts";
import { attempt, bothConditions, Draft, declaration, excludedScope, type Site } from "./site.ts";
import type { Syntax } from "./syntax.ts";
import { DEEPEST_SYNTAX } from "./tokens.ts";

interface Parsed {
  readonly site: Site;
  readonly entry: Entry;
  readonly syntax: Syntax;
}

/** Declares the types among `entries` now, and leaves the rest for `assembly.later`. */
export function declareAll(outer: Site, entries: readonly Entry[]): void {
  const steps = mergeRecords(parseAll(outer, entries)).map(({ site, entry, syntax }) => {
    const { scope } = site;
    const isType = ["record", "enum", "typedef"].includes(syntax.kind);
    const names = isType && entry.origin ? [syntax.name, entry.tag ?? syntax.name] : [];
    let done = false;
    const step = (): void => {
      if (done) return;
      done = true;
      const declared = attempt(site, entry, syntax.name, () => declareOne(site, entry, syntax));
      if (!declared && isType && !scope.types.has(syntax.name)) {
        scope.types.set(syntax.name, { kind: "unbound" });
      }
    };
    // A header may use a type between its forward declaration and its definition.
    for (const name of names) scope.pending.set(name, step);
    return step;
  });
  for (const step of steps) step();
}

/** Declares a header's types on first use. Their bindings go at the top of the library. */
export function importer(top: Site, find: (name: string) => Entry | undefined): Scope["importer"] {
  const tried = new Set<string>();
  return (scope, name) => {
    const qualified = scope.prefix + name;
    const entry = tried.has(qualified) ? undefined : find(qualified);
    tried.add(qualified);
    if (entry?.decl?.text.startsWith("namespace ")) scope.namespace(name);
    else if (entry) declareAll({ ...top, scope, imported: true }, [entry]);
  };
}

/** Parses each `decl`, with blocks dissolved into the sites of their entries. */
function parseAll(site: Site, entries: readonly Entry[]): Parsed[] {
  return entries.flatMap((entry): Parsed[] => {
    site.assembly.count(entry);
    const { decl } = entry;
    if (!decl) {
      const inherited = blockSettings(site.inherited, entry);
      const condition = bothConditions(site.condition, entry.condition);
      return parseAll({ ...site, inherited, condition }, entry.children ?? []);
    }
    const parsed: Parsed[] = [];
    const name = (): string => declaredName(decl.text);
    const read = attempt(site, entry, name, () => {
      if (entry.obstacle) throw new Unbindable(entry.obstacle);
      parsed.push({ site, entry, syntax: parseDeclaration(decl, site.record?.name) });
    });
    site.draft.incomplete ||= !read;
    return parsed;
  });
}

/** A class that is declared ahead and then defined is one class, at the first place. */
function mergeRecords(all: readonly Parsed[]): Parsed[] {
  const merged: (Parsed | undefined)[] = [];
  const ahead = new Map<string, number>();
  for (const parsed of all) {
    const { entry, syntax } = parsed;
    if (syntax.kind !== "record") {
      merged.push(parsed);
      continue;
    }
    let position = ahead.get(syntax.name) ?? merged.length;
    const first = merged[position]?.entry;
    merged[position] = undefined;
    // Its bases are declared by now, and may not have been at the first place.
    if (first && syntax.bases.length > 0) position = merged.length;
    merged[position] = first ? { ...parsed, entry: overlay(first, entry) } : parsed;
    if (syntax.members.length === 0 && !entry.children?.length) ahead.set(syntax.name, position);
    else ahead.delete(syntax.name);
  }
  return merged.filter((parsed) => parsed !== undefined);
}

function declareOne(site: Site, entry: Entry, syntax: Syntax): void {
  if (site.inherited.path.length > DEEPEST_SYNTAX) {
    fail(entry.location, `this is nested deeper than the limit of ${DEEPEST_SYNTAX} scopes`);
  }
  if (entry.children?.length && syntax.kind !== "namespace" && syntax.kind !== "record") {
    fail(entry.location, "only a namespace, a class, a struct or a block can hold declarations");
  }
  switch (syntax.kind) {
    case "namespace":
      declareNamespace(site, entry, syntax.name);
      break;
    case "record":
      declareRecord(site, entry, syntax, declareAll);
      break;
    case "enum":
      declareEnum(site, entry, syntax);
      break;
    case "typedef":
      declareTypedef(site, entry, syntax);
      break;
    case "function":
      declareFunction(site, entry, syntax);
      break;
    case "variable":
      declareVariables(site, entry, syntax);
      break;
    case "name": {
      const hint = "write the whole declaration, or name its header in 'cxx_header'";
      fail(entry.location, `'${syntax.name}' is not declared in any header`, hint);
    }
  }
}

function declareNamespace(site: Site, entry: Entry, name: string): void {
  if (site.record) fail(entry.location, "a namespace cannot be declared in a class");
  const { settings, inside } = namespaceSettings(site.inherited, name, entry, entry.location);
  let known = site.draft.namespaces.get(name);
  if (!known) {
    const draft = new Draft();
    const own = { ...declaration(site, entry, name, settings), headers: entry.headers ?? [] };
    known = { draft, finish: () => finishNamespace(own, draft) };
    site.draft.namespaces.set(name, known);
  }
  const scope = site.scope.namespace(name);
  const within = { assembly: site.assembly, scope, inherited: inside, draft: known.draft };
  declareAll(within, entry.children ?? []);
}

export function finishNamespace(
  own: Pick<Namespace, "name" | "location" | "headers" | "excludedFrom">,
  draft: Draft,
): Namespace {
  const members = finishMembers(draft);
  const namespaces = [...draft.namespaces.values()].map(({ finish }) => finish());
  const excludedFrom = excludedScope(own, [...listMembers(members), ...namespaces]);
  return { ...own, ...members, excludedFrom, namespaces, aliases: [] };
}
