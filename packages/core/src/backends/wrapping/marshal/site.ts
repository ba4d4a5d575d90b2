import { Unbindable } from "../../../diagnostics/unbindable.ts";
import { fortranString } from "../../../emit/literals.ts";
import type { Names } from "../../../emit/names.ts";
import type { Attributes, Deref } from "../../../model/cxx.ts";
import type { Intent, Parameter, Slot } from "../../../model/routine.ts";
import type { Settings } from "../../../model/settings.ts";
import type { Release } from "../../../model/value.ts";
import type { Catalog } from "../catalog.ts";
import { cast, type Describer } from "../describe.ts";
import { splitList } from "../expressions.ts";
import {
  type FortranScope,
  type FortranType,
  type FortranVariable,
  variable,
} from "../fortran-scope.ts";
import type { Shape } from "../items.ts";
import { type Releases, releaseCode } from "../releases.ts";
import type { Runtime } from "../runtime.ts";
import { field } from "../settings.ts";
import type { Variant } from "../variants.ts";
import type { AbstractInterfaces } from "./callbacks.ts";
import { typed, type Wire } from "./crossing.ts";

/** What all the wrappers of a library share. */
export interface Shared {
  readonly catalog: Catalog;
  readonly describer: Describer;
  readonly runtime: Runtime;
  readonly releases: Releases;
  readonly abstracts: AbstractInterfaces;
  readonly isCxx: boolean;
}

/** What the arguments of one wrapper share. */
export interface Frame extends Shared {
  readonly variant: Variant;
  readonly settings: Settings;
  /** Who calls the C function. */
  readonly caller: "c" | "fortran";
  readonly fortran: FortranScope;
  readonly names: Names;
  readonly conditions: readonly string[];
  /** By the parameter's declared name. */
  readonly sites: Map<string, Site>;
  /** Whether Fortran gets an interface to the C function. */
  readonly inFortran: boolean;
  /** Whether a user's code replaces the Fortran wrapper's body. */
  readonly isSpliced: boolean;
  /** Whether the C function takes the types of an entry of `fortran_generic`, and converts them. */
  readonly convertsInC: boolean;
  /** Set when an extent names something that the library's namespaces may hold. */
  usesNamespaces: boolean;
  /** Set when a type is turned off for Fortran, so that only C can call the function. */
  lacksFortran: string | undefined;
}

/** One argument or result, as one wrapper sees it. */
export class Site {
  readonly frame: Frame;
  readonly slot: Slot;
  readonly shape: Shape;
  readonly attributes: Attributes;
  readonly intent: Intent;
  readonly supply: "caller" | "hidden" | "implied" | "result";
  /** Its names in C and in Fortran. */
  readonly c: string;
  readonly f: string;
  #temporaries: Map<string, string> | undefined;

  constructor(frame: Frame, slot: Slot | Parameter, c: string, f: string) {
    const shape = frame.describer.shape(slot);
    const own = frame.caller === "fortran" && "forFortran" in shape.item && shape.item.forFortran;
    const bound = slot.cxx?.bind?.[frame.caller === "c" ? "c" : "f"];
    this.frame = frame;
    this.slot = slot;
    this.shape = own ? { ...shape, item: own } : shape;
    this.attributes = bound ? { ...slot.cxx?.attributes, ...bound } : (slot.cxx?.attributes ?? {});
    const { constant, indirection } = shape.native;
    const isFixed = shape.depth > 1 ? indirection.at(-2) === "* const" : constant;
    this.intent = "intent" in slot ? (isFixed ? "in" : slot.intent) : "out";
    this.c = c;
    this.f = f;
    if (!("intent" in slot)) this.supply = "result";
    else if (frame.caller === "c") this.supply = "caller";
    else if (this.has("hidden")) this.supply = "hidden";
    else this.supply = this.has("implied") ? "implied" : "caller";
  }

  has(attribute: string): boolean {
    return this.attributes[attribute] !== undefined;
  }

  text(attribute: string): string | undefined {
    const value = this.attributes[attribute];
    return typeof value === "string" ? value : undefined;
  }

  get forC(): boolean {
    return this.frame.caller === "c";
  }

  /** As Fortran orders them. */
  get extents(): string[] {
    const dimension = this.text("dimension");
    if (dimension) return dimension === ".." ? [] : splitList(dimension);
    return this.has("rank") ? [] : (this.shape.native.bounds?.toReversed() ?? []);
  }

  get rank(): number {
    if (this.shape.item.kind === "vector") return 1;
    return Number(this.text("rank") ?? this.extents.length);
  }

  get isAnyRank(): boolean {
    return this.text("dimension") === "..";
  }

  get isScalar(): boolean {
    const isSequence = this.shape.item.kind === "vector" || this.shape.native.bounds;
    return this.rank === 0 && !this.isAnyRank && !isSequence && !this.#isTextList;
  }

  get #isTextList(): boolean {
    return this.shape.item.kind === "char" && this.shape.depth === 2 && this.intent === "in";
  }

  /** How Fortran receives it, given the name of the option that says so by default. */
  deref(option: "array" | "character" | "implied_array" | "scalar"): Deref {
    const isResult = this.supply === "result";
    if (isResult && option === "character" && this.has("len") && !this.has("deref")) return "copy";
    const { options } = this.frame.settings;
    const given = this.text("deref") ?? this.slot.cxx?.deref;
    return (given ?? options[`F_deref_${isResult ? "func" : "arg"}_${option}`]) as Deref;
  }

  /** A name beside its own, valid in both languages, such as `SHT_name_len`. */
  temporary(suffix: string): string {
    const { names, settings } = this.frame;
    this.#temporaries ??= new Map();
    const name =
      this.#temporaries.get(suffix) ??
      names.claim(`${field(settings, "c_temp")}${this.#root}_${suffix}`);
    this.#temporaries.set(suffix, name);
    return name;
  }

  /** The C++ variable that stands for it, such as `SHCXX_name`. */
  get local(): string {
    return field(this.frame.settings, "CXX_local") + this.#root;
  }

  get #root(): string {
    return this.supply === "result" ? field(this.frame.settings, "C_result") : this.f;
  }

  get fortranIntent(): string {
    return `intent(${this.intent})`;
  }

  spell(type: FortranType | undefined): string {
    if (type) return this.frame.fortran.spell(type);
    this.frame.lacksFortran = this.shape.item.cxx;
    return "";
  }

  /** The wire that carries the argument itself. */
  wire(cType: string, fType: string, attributes: readonly string[], shape = ""): Wire {
    const f = variable(this.f, fType, attributes, shape);
    return { name: this.c, c: typed(cType, this.c), f };
  }

  /** A wire beside it, such as its length. */
  extraWire(suffix: string, cType: string, fType: string, attributes: readonly string[]): Wire {
    const name = this.temporary(suffix);
    return { name, c: typed(cType, name), f: variable(name, fType, attributes) };
  }

  sizeWire(suffix: string): Wire {
    return this.extraWire(suffix, "size_t", "integer(c_size_t)", BY_VALUE);
  }

  /** Declares an output: a dummy argument, or the function's result. */
  output(
    type: string,
    attributes: readonly string[] = [],
    shape = "",
  ): { dummies: FortranVariable[]; result?: FortranVariable } {
    if (this.supply === "result" && !this.has("funcarg")) {
      return { dummies: [], result: variable(this.f, type, attributes, shape) };
    }
    return { dummies: [variable(this.f, type, [this.fortranIntent, ...attributes], shape)] };
  }

  cast(type: string, value: string, how: "static" | "reinterpret" | "const" = "static"): string {
    return cast(this.frame.isCxx, type, value, how);
  }

  /** Stops the program from the Fortran wrapper if `condition` holds. */
  stopIf(condition: string, problem: string): string {
    const message = fortranString(`${this.frame.variant.declaration.name}: ${problem}`);
    return `if (${condition}) error stop ${message}`;
  }

  /** The `idtor` of memory that `release` gives back, and that `pointer` reaches from `ptr`. */
  releaseIndex(release: Release, pointer: string): number {
    const { releases, conditions, variant } = this.frame;
    const isGeneral = release.kind === "free";
    return releases.add({
      code: releaseCode(release, pointer),
      includes: isGeneral ? [] : (this.shape.item.includes ?? variant.scope.includes),
      conditions: isGeneral ? [] : conditions,
    });
  }

  refuse(reason: string, hint?: string): never {
    const subject = "name" in this.slot ? `the argument '${this.slot.name}'` : "its result";
    throw new Unbindable(`${subject} ${reason}`, hint);
  }
}

export const BY_VALUE: readonly string[] = ["value", "intent(in)"];
