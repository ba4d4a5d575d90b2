import { InputError, type Report } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { NameTest } from "../../job/selection.ts";
import type { Typemap } from "../../model/cxx.ts";
import type { Declaration } from "../../model/declaration.ts";
import type {
  Class,
  Enum,
  Field,
  Namespace,
  Struct,
  Typedef,
  Variable,
} from "../../model/library.ts";
import type { Routine } from "../../model/routine.ts";
import type { Settings } from "../../model/settings.ts";
import { TARGETS, type Target } from "../../model/target.ts";
import type { TypeName } from "../../model/value.ts";
import type { Description, Entry } from "./entry.ts";
import type { Inherited } from "./places.ts";
import type { Scope } from "./scope.ts";

/** The members of a scope as they are gathered. Scopes are finished last, when all is in them. */
export class Draft {
  readonly functions: Routine[] = [];
  readonly variables: Variable[] = [];
  readonly enums: Enum[] = [];
  readonly typedefs: Typedef[] = [];
  readonly constructors: Routine[] = [];
  readonly destructors: Routine[] = [];
  readonly fields: Field[] = [];
  readonly classes: (() => Class)[] = [];
  readonly structs: (() => Struct | undefined)[] = [];
  readonly namespaces = new Map<string, { draft: Draft; finish: () => Namespace }>();
  /** Whether a member was refused. A struct would then have the wrong layout. */
  incomplete = false;
}

/** What lasts for the translation of one library. */
export interface Assembly {
  readonly description: Description;
  readonly report: Report;
  /** Whether `--only` and `--skip` leave a declaration in, and whether `--skip` alone does. */
  readonly selected: NameTest;
  readonly kept: NameTest;
  /** Work that waits until every type is declared, so that order does not matter. */
  readonly later: (() => void)[];
  readonly classes: Map<TypeName, Draft>;
  readonly typemaps: Map<TypeName, Typemap>;
  /** Structs of headers that turned out not to be plain data, and so are wrapped as classes. */
  readonly opaque: Set<TypeName>;
  /** How C spells a struct or an enum of this name. */
  spell(keyword: "struct" | "enum", name: string): string;
  /** Counts a declaration against the limit. */
  count(entry: Entry, weight?: number): void;
}

/** A scope that declarations are being added to. */
export interface Site {
  readonly assembly: Assembly;
  readonly scope: Scope;
  readonly inherited: Inherited;
  readonly draft: Draft;
  /** The `cpp_if` of the blocks around. */
  readonly condition?: string | undefined;
  /** Whether its declarations are there only because others use them. */
  readonly imported?: boolean;
  /** In a class or a struct. */
  readonly record?: {
    readonly name: string;
    readonly nativeName: TypeName;
    readonly plain: boolean;
  };
}

/** Runs one declaration's step, and reports what stops it. Gives whether it went through. */
export function attempt(
  site: Site,
  entry: Entry,
  named: string | (() => string),
  step: () => void,
): boolean {
  const { report } = site.assembly;
  try {
    step();
    return true;
  } catch (error) {
    const unbindable = error instanceof Unbindable;
    if (!unbindable && !(error instanceof InputError)) throw error;
    const { path } = site.inherited;
    const name = typeof named === "string" ? named : named();
    const qualified = [...path, name].join("::") || "a declaration";
    if (!unbindable && entry.origin !== "found") {
      for (const diagnostic of error.diagnostics) report.add(diagnostic);
    } else if (!site.imported && isWanted(site, entry) && site.assembly.selected([...path, name])) {
      report.skip(entry.location, qualified, error.message, unbindable ? error.hint : undefined);
    }
    return false;
  }
}

function isWanted(site: Site, entry: Entry): boolean {
  const options = { ...site.inherited.options, ...entry.options };
  return TARGETS.some((target) => options[`wrap_${target}`] === true);
}

const exclusions = new WeakMap<Settings["options"], readonly Target[]>();

function excludedBy(options: Settings["options"]): readonly Target[] {
  let excluded = exclusions.get(options);
  if (!excluded) {
    excluded = TARGETS.filter((target) => options[`wrap_${target}`] !== true);
    exclusions.set(options, excluded);
  }
  return excluded;
}

/** A scope is left out of a target only if everything in it is. */
export function excludedScope(own: Declaration, members: readonly Declaration[]): Target[] {
  return (own.excludedFrom ?? []).filter((target) =>
    members.every((member) => member.excludedFrom?.includes(target)),
  );
}

/** A `cpp_if` line that holds where both do. */
export function bothConditions(outer?: string, inner?: string): string | undefined {
  if (outer === undefined || inner === undefined) return outer ?? inner;
  const test = (line: string): string =>
    line
      .replace(/^if\b\s*(.*)$/, "($1)")
      .replace(/^ifdef\s+(\w+).*$/, "defined($1)")
      .replace(/^ifndef\s+(\w+).*$/, "!defined($1)");
  return `if ${test(outer)} && ${test(inner)}`;
}

/** What every declaration has. */
export function declaration(site: Site, entry: Entry, name: string, at: Settings): Declaration {
  const { doxygen, splicer } = entry;
  const parts = [doxygen?.brief, doxygen?.description].flatMap((part) => part?.trim() || []);
  const condition = bothConditions(site.condition, entry.condition);
  const kept = site.assembly.kept([...site.inherited.path, name]);
  return {
    name,
    location: entry.location,
    doc: parts.join("\n\n") || undefined,
    excludedFrom: kept ? excludedBy(at.options) : TARGETS,
    condition,
    settings:
      doxygen || splicer ? { ...at, ...(doxygen && { doxygen }), ...(splicer && { splicer }) } : at,
  };
}

/** Keeps the `fields` of a declaration with the type that it declares. */
export function noteTypemap(site: Site, entry: Entry, nativeName: TypeName): void {
  const { typemaps } = site.assembly;
  const typemap = entry.typemap ?? typemaps.get(nativeName);
  if (typemap) typemaps.set(nativeName, { ...typemap, declared: true });
}
