import { Unbindable } from "../../../diagnostics/unbindable.ts";
import { identifier, Names } from "../../../emit/names.ts";
import { declare } from "../../../model/native-type.ts";
import type { Signature, Slot } from "../../../model/routine.ts";
import { expandName } from "../../../model/settings.ts";
import type { Describer } from "../describe.ts";
import {
  ADDRESS,
  FortranScope,
  type FortranVariable,
  FUNCTION_ADDRESS,
  variable,
} from "../fortran-scope.ts";
import { attributeOf, declareInC, type FunctionItem, isPlain } from "../items.ts";
import type { Module } from "../layout.ts";
import { addressType } from "./addresses.ts";
import type { Crossing, ResultCrossing } from "./crossing.ts";
import type { Site } from "./site.ts";

export interface AbstractInterface {
  readonly name: string;
  readonly module: Module;
  readonly scope: FortranScope;
  readonly dummies: readonly FortranVariable[];
  readonly result: FortranVariable | undefined;
  readonly conditions: readonly string[];
}

/** The interfaces of the procedures that Fortran passes to the library. */
export class AbstractInterfaces {
  readonly all: AbstractInterface[] = [];
  readonly #describer: Describer;
  readonly #names = new Map<Signature, Map<Module, string>>();

  constructor(describer: Describer) {
    this.#describer = describer;
  }

  /** Declares the interface once. `claim` gives its name. */
  add(
    signature: Signature,
    module: Module,
    conditions: readonly string[],
    claim: () => string,
  ): string {
    const known = this.#names.get(signature) ?? new Map<Module, string>();
    this.#names.set(signature, known);
    const found = known.get(module);
    if (found) return found;
    const scope = new FortranScope(module.name, module.names);
    const slots = signature.parameters.map((slot) => interoperable(this.#describer, scope, slot));
    const returned = signature.result && resultType(this.#describer, scope, signature.result);
    const name = claim();
    const names = new Names("fortran", [name, ...scope.needed]);
    const dummies = signature.parameters.flatMap((parameter, index) => {
      const slot = slots[index];
      return slot ? { ...slot, name: names.claim(parameter.name || `arg${index}`) } : [];
    });
    const result = returned ? variable(names.claim("SHT_rv"), returned) : undefined;
    this.all.push({ name, module, scope, dummies, result, conditions });
    known.set(module, name);
    return name;
  }
}

/** A callback's parameter as it is. An intent must match the user's, so none is made up. */
function interoperable(describer: Describer, scope: FortranScope, slot: Slot): FortranVariable {
  const { item, depth, native } = describer.shape(slot);
  const stated = attributeOf(slot, "intent")?.toLowerCase();
  const intent = stated && stated !== "none" ? [`intent(${stated})`] : [];
  if (depth === 0) return variable("", resultType(describer, scope, slot), ["value", ...intent]);
  if (isPlain(item) && item.f && depth === 1) {
    const isArray =
      item.kind === "char" ||
      native.bounds !== undefined ||
      Number(attributeOf(slot, "rank") ?? 0) > 0 ||
      attributeOf(slot, "dimension") !== undefined;
    return variable("", scope.spell(item.f), intent, isArray ? "*" : "");
  }
  const byValue = depth === 1 ? ["value"] : [];
  return variable("", scope.spell(ADDRESS), [
    ...byValue,
    ...(depth === 1 && stated !== "in" ? [] : intent),
  ]);
}

function resultType(describer: Describer, scope: FortranScope, slot: Slot): string {
  const { item, depth } = describer.shape(slot);
  if (item.kind === "function") return scope.spell(FUNCTION_ADDRESS);
  if (depth > 0) return scope.spell(ADDRESS);
  if (isPlain(item) && item.f) return scope.spell(item.f);
  throw new Unbindable(`a callback cannot pass '${item.cxx}' by value`);
}

/** Declares `name` as a pointer to a function, with C's types or with the library's. */
export function declareFunctionPointer(
  describer: Describer,
  { parameters, result }: Signature,
  name: string,
  language: "c" | "library",
): string {
  const spell = (slot: Slot, called: string): string => {
    const shape = describer.shape(slot);
    const { item, depth } = shape;
    if (item.kind === "function" && !item.c) {
      return declareFunctionPointer(describer, item.signature, called, language);
    }
    if (language === "library") return declare(slot.native, called);
    if (isPlain(item) || item.kind === "function") return declareInC(shape, called);
    if (depth > 0) return addressType(shape, called);
    throw new Unbindable(`a callback cannot pass '${item.cxx}' by value`);
  };
  const list =
    parameters
      .map((parameter) => spell(parameter, parameter.name && identifier("c", parameter.name)))
      .join(", ") || "void";
  const declarator = `(*${name})(${list})`;
  return result ? spell(result, declarator) : `void ${declarator}`;
}

/** Whether C's spelling of a signature is another type than the library's. */
function differs(describer: Describer, { parameters, result }: Signature): boolean {
  return [...parameters, ...(result ? [result] : [])].some((slot) => {
    const { item, native } = describer.shape(slot);
    if (item.kind === "function") return differs(describer, item.signature);
    const isSame = isPlain(item) ? !item.conversion : item.cxx === "void";
    return !isSame || native.indirection.includes("&");
  });
}

function spellings(site: Site, item: FunctionItem): { c: (name: string) => string; own: string } {
  const { describer } = site.frame;
  const stars = "*".repeat(site.shape.depth);
  const spell = (name: string, language: "c" | "library"): string =>
    declareFunctionPointer(describer, item.signature, name, language);
  return {
    c: (name) => (item.c ? `${item.c} ${stars}${name}`.trimEnd() : spell(stars + name, "c")),
    own: item.cxx ? `${item.cxx} ${stars}`.trimEnd() : spell(stars, "library"),
  };
}

/** Through the one function type that compilers let stand for any other. */
function recast(site: Site, item: FunctionItem, type: string, value: string): string {
  if (!differs(site.frame.describer, item.signature)) return value;
  const neutral = site.shape.depth > 0 ? value : site.cast("SHROUD_function", value, "reinterpret");
  return site.cast(type, neutral, "reinterpret");
}

export function callbackArgument(site: Site, item: FunctionItem): Crossing {
  const { abstracts, conditions, fortran, settings, variant } = site.frame;
  const { c, own } = spellings(site, item);
  const pointer = recast(site, item, own, site.c);
  const operand = site.shape.isReference ? `*${pointer}` : pointer;
  const passing = (f: FortranVariable): Crossing => ({
    wires: [{ name: site.c, c: c(site.c), f }],
    operand,
    dummies: [f],
    actuals: [site.f],
    isBare: true,
  });
  const address = site.spell(FUNCTION_ADDRESS);
  if (site.shape.depth > 0) return passing(variable(site.f, address, [site.fortranIntent]));
  const byAddress = passing(variable(site.f, address, ["value"]));
  if (site.has("funptr") || !site.frame.inFortran) return byAddress;
  if (site.has("external")) {
    const dummies = [variable(site.f, "external")];
    return { ...byAddress, dummies, actuals: [`c_funloc(${site.f})`], isBare: false };
  }
  const { module } = (variant.owner ?? variant).scope;
  const argname = "name" in site.slot ? String(site.slot.name) : site.f;
  const wanted = expandName(settings, "F_abstract_interface_subprogram", { argname });
  const declared = item.abstract?.module === module.name ? item.abstract : undefined;
  const name = declared ?? {
    name: abstracts.add(item.signature, module, conditions, () => module.names.claim(wanted)),
  };
  return passing(variable(site.f, `procedure(${fortran.use(name)})`));
}

export function callbackResult(site: Site, item: FunctionItem): ResultCrossing {
  if (site.shape.depth > 0) site.refuse("is a pointer to a function pointer");
  const type = item.c || "SHROUD_function";
  const address = site.spell(FUNCTION_ADDRESS);
  const value = (expression: string): string =>
    item.c ? recast(site, item, type, expression) : site.cast(type, expression, "reinterpret");
  return {
    ...site.output(address),
    call: (expression) => `${type} ${site.c} = ${value(expression)};`,
    kept: site.c,
    returns: { c: type, f: address, value: site.c },
    receiver: site.f,
    isBare: true,
    isUntouched: true,
  };
}
