/** A C or C++ library as its input describes it. YAML files and headers both come to this. */

import type { Location } from "../../diagnostics/report.ts";
import type {
  Code,
  CxxFunction,
  CxxLibrary,
  Doxygen,
  InlineSplicers,
  SplicerLanguage,
  Typemap,
} from "../../model/cxx.ts";
import type { Intent } from "../../model/routine.ts";
import type { Fields, Settings } from "../../model/settings.ts";
import type { Attribute } from "./syntax.ts";
import type { Text } from "./tokens.ts";

/** The options and format fields that one part of the input sets. */
export interface Overrides {
  readonly options?: Settings["options"] | undefined;
  readonly format?: Fields | undefined;
}

/** An entry of `cxx_template`, `fortran_generic` or `smart_pointer`. */
export interface Variant extends Overrides {
  readonly text: Text;
}

/** Attributes given apart from a `decl`, by argument name. The result's name is `+result`. */
export type AttributeTable = ReadonlyMap<string, readonly Attribute[]>;

/** What a Doxygen comment says of an argument. */
export interface ParameterDoc {
  readonly text: string;
  readonly intent: Intent | undefined;
}

/** A declaration, or without `decl` a block of them. */
export interface Entry extends Overrides {
  readonly location: Location;
  readonly decl?: Text | undefined;
  readonly children?: readonly Entry[] | undefined;
  readonly attributes?: AttributeTable | undefined;
  readonly bind?: Readonly<Partial<Record<SplicerLanguage, AttributeTable>>> | undefined;
  readonly condition?: string | undefined;
  readonly headers?: readonly string[] | undefined;
  readonly instantiations?: readonly Variant[] | undefined;
  readonly generics?: readonly Variant[] | undefined;
  readonly smartPointers?: readonly Variant[] | undefined;
  readonly defaultArgSuffixes?: readonly string[] | undefined;
  readonly doxygen?: Doxygen | undefined;
  readonly parameterDocs?: ReadonlyMap<string, ParameterDoc> | undefined;
  readonly typemap?: Typemap | undefined;
  readonly statements?: CxxFunction["statements"];
  readonly pythonSlots?: readonly string[] | undefined;
  readonly returnsThis?: boolean | undefined;
  readonly splicer?: InlineSplicers | undefined;
  readonly cErrorPattern?: Text | undefined;
  readonly pyErrorPattern?: Text | undefined;
  /**
   * Read from a header, where nobody vouched for Shroud's defaults: a pointer must say what it
   * points to. With `found`, the user did not ask for it either, so a fault only skips it.
   */
  readonly origin?: "named" | "found" | undefined;
  /** How C spells what it declares, where its scope does not tell: `struct point`, or a macro. */
  readonly spelling?: string | undefined;
  /** Another name of the type that it declares. */
  readonly tag?: string | undefined;
  /** Why it cannot be bound, where its `decl` does not show that. */
  readonly obstacle?: string | undefined;
}

export interface Description extends Overrides {
  readonly name: string;
  readonly location: Location;
  readonly language: "c" | "c++";
  readonly headers: readonly string[];
  readonly headersLocation?: Location | undefined;
  readonly entries: readonly Entry[];
  /** Finds a type or a namespace that is used but not among the entries, by its qualified name. */
  readonly imports?: (name: string) => Entry | undefined;
  readonly patterns: ReadonlyMap<string, Code>;
  readonly destructors: ReadonlyMap<string, Code>;
  readonly cxx: CxxLibrary;
}

/** Every entry, each before those inside it. */
export function allEntries(entries: readonly Entry[], found: Entry[] = []): Entry[] {
  for (const entry of entries) {
    found.push(entry);
    if (entry.children) allEntries(entry.children, found);
  }
  return found;
}

export function mergeOverrides(first: Overrides, second: Overrides): Overrides {
  return {
    options: second.options ? { ...first.options, ...second.options } : first.options,
    format: second.format ? { ...first.format, ...second.format } : first.format,
  };
}

/** An entry with the keys that another sets in place of its own. */
export function overlay(under: Entry, over: Entry): Entry {
  const given = Object.entries(over).filter(([, value]) => value !== undefined);
  return { ...under, ...Object.fromEntries(given), ...mergeOverrides(under, over) };
}
