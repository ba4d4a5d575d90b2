import type { CxxFunction } from "../../model/cxx.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Parameter, Routine, Signature } from "../../model/routine.ts";
import type { Settings } from "../../model/settings.ts";
import { groupBy } from "../../text/groups.ts";
import type { ClassEntry } from "./catalog.ts";
import { attributeOf } from "./items.ts";
import type { Scope } from "./layout.ts";
import { field, settingsOf, withFields } from "./settings.ts";

/** One way to call something in the library, with a fixed list of arguments. */
export interface Variant extends Signature {
  readonly declaration: Declaration;
  readonly scope: Scope;
  /** With its `function_suffix`. */
  readonly settings: Settings;
  readonly role: "function" | "constructor" | "destructor" | "method" | "static";
  /** The class that Fortran sees it as a member of. */
  readonly owner?: ClassEntry | undefined;
  /** The parameter that takes the object, where a function acts as a method. */
  readonly passed?: string | undefined;
  readonly isConstant?: boolean | undefined;
  /** A getter or setter. C and Fortran share its one C function. */
  readonly isAccessor?: boolean;
  /** Present if other variants share its name: the classes that any of them takes. */
  readonly overloadedOn?: ReadonlySet<string>;
  /** The library's own name for it, if Fortran could bind to that. */
  readonly symbol?: string | undefined;
  /** Names that a `+dimension` may use, and how the C function spells them. */
  readonly members?: ReadonlyMap<string, string>;
  readonly cxx?: CxxFunction | undefined;
  /** The expression that calls it. `self` points to the object. */
  invoke(operands: readonly string[], self: string): string;
}

/** What Fortran declares for a variant: it has several with `fortran_generic` or any rank. */
export interface Specific extends Signature {
  readonly settings: Settings;
  readonly isGeneric: boolean;
}

/** Expands default arguments, and numbers the variants that share a name. */
export function variantsOf(
  routines: readonly Routine[],
  make: (routine: Routine) => Variant,
): Variant[] {
  const expanded = routines.flatMap((routine) => withDefaults(routine, make(routine)));
  const numbered = new Map<Variant, Variant>();
  for (const group of groupBy(expanded, groupKey).values()) {
    if (group.length > 1) for (const [from, to] of numberOverloads(group)) numbered.set(from, to);
  }
  return expanded.map((variant) => numbered.get(variant) ?? variant);
}

/** Instantiations differ by their template suffix, so those of one template share a number. */
function numberOverloads(group: readonly Variant[]): [Variant, Variant][] {
  const firsts = group.filter((variant) => !variant.cxx?.template?.index);
  const templates = firsts.filter((variant) => variant.cxx?.template);
  const plain = firsts.filter((variant) => !variant.cxx?.template);
  const values = group.flatMap(({ parameters }) => parameters.map(({ value }) => value));
  const overloadedOn = new Set(values.flatMap((one) => (one.kind === "object" ? one.type : [])));
  return group.map((variant) => {
    const isTemplate = variant.cxx?.template !== undefined;
    const isAlone = (isTemplate ? templates : firsts).length < 2;
    const index = (isTemplate ? templates : plain).findIndex((one) => isSameOverload(one, variant));
    const settings =
      isAlone || variant.settings.format.function_suffix !== undefined
        ? variant.settings
        : withFields(variant.settings, { function_suffix: `_${Math.max(index, 0)}` });
    return [variant, { ...variant, settings, overloadedOn }];
  });
}

function groupKey({ settings, role, declaration }: Variant): string {
  return `${role === "constructor"} ${field(settings, "function_name") || declaration.name}`;
}

function isSameOverload(a: Variant, b: Variant): boolean {
  if (!a.cxx?.template) return a === b;
  return a.cxx.text === b.cxx?.text && a.parameters.length === b.parameters.length;
}

function withDefaults(routine: Routine, full: Variant): Variant[] {
  const first = routine.parameters.findIndex(({ supply }) => supply.kind === "default");
  if (first < 0 || settingsOf(routine).options.F_default_args !== "generic") return [full];
  const own = full.settings.format.function_suffix;
  return Array.from({ length: routine.parameters.length - first + 1 }, (_, index) => {
    const suffix = routine.cxx?.defaultArgSuffixes?.[index] ?? (own && `${own}_${index}`);
    return {
      ...full,
      parameters: routine.parameters.slice(0, first + index),
      settings:
        suffix === undefined
          ? full.settings
          : withFields(full.settings, { function_suffix: suffix }),
    };
  });
}

export function specificsOf(variant: Variant): Specific[] {
  const count = variant.parameters.length;
  const prefix = field(variant.settings, "function_suffix");
  const generics = (variant.cxx?.generics ?? []).map((generic) => ({
    result: variant.result && (generic.result ?? variant.result),
    parameters: generic.parameters.slice(0, count),
    settings: withFields(generic.settings, { function_suffix: prefix + generic.suffix }),
    isGeneric: true,
  }));
  // Leaving default arguments out may leave out all that the entries change.
  const differ = generics.some(({ parameters }) =>
    parameters.some((parameter, index) => parameter !== variant.parameters[index]),
  );
  return differ ? generics.flatMap(withRanks) : withRanks(declaredOf(variant));
}

/** A variant with the types that the library declares. */
export function declaredOf({ parameters, settings, result }: Variant): Specific {
  return { parameters, settings, isGeneric: false, result };
}

/** Without `F_CFI`, `+dimension(..)` becomes one procedure for each rank. */
function withRanks(specific: Specific): Specific[] {
  const { parameters, settings } = specific;
  const isAny = (parameter: Parameter): boolean =>
    attributeOf(parameter, "dimension") === ".." &&
    parameter.native.indirection.length > 0 &&
    attributeOf(parameter, "assumedtype") === undefined;
  if (settings.options.F_CFI || !parameters.some(isAny)) return [specific];
  const lowest = Number(settings.options.F_assumed_rank_min);
  const count = Math.min(Number(settings.options.F_assumed_rank_max), 15) - lowest + 1;
  return Array.from({ length: count }, (_, index) => {
    const rank = lowest + index;
    const ranked = (parameter: Parameter): Parameter => {
      const { dimension: _any, ...others } = parameter.cxx?.attributes ?? {};
      const attributes = { ...others, rank: String(rank) };
      return { ...parameter, cxx: { ...parameter.cxx, attributes } };
    };
    const function_suffix = `${field(settings, "function_suffix")}_${rank}d`;
    return {
      ...specific,
      parameters: parameters.map((one) => (isAny(one) ? ranked(one) : one)),
      settings: withFields(settings, { function_suffix }),
      isGeneric: true,
    };
  });
}
