import { Names } from "../../emit/names.ts";
import type { Parameter } from "../../model/routine.ts";
import { FortranScope, variable } from "./fortran-scope.ts";
import { conditionsOf } from "./layout.ts";
import {
  type Crossing,
  NO_RESULT,
  type Parts,
  partsOf,
  type ResultCrossing,
} from "./marshal/crossing.ts";
import { optionalArgument } from "./marshal/defaults.ts";
import { crossArgument, crossGeneric, crossResult, isConversion } from "./marshal/index.ts";
import { destructorIndex, handleIntent, objectAt } from "./marshal/objects.ts";
import { type Frame, type Shared, Site } from "./marshal/site.ts";
import { field, isLegacy } from "./settings.ts";
import type { Specific, Variant } from "./variants.ts";

/** A call with every crossing decided, for one kind of caller. */
export interface Form {
  readonly frame: Frame;
  /** The parts of the object of a method, if any, then the arguments, then the result. */
  readonly parts: Parts;
  readonly result: ResultCrossing;
  readonly resultSite: Site | undefined;
  /** What a splicer may rely on: the declaration of `SH_this`. */
  readonly prologue: readonly string[];
  readonly operands: readonly string[];
  /** The expression that calls the library. */
  readonly invocation: string;
  /** Whether it differs from the declared function by more than the kinds of its numbers. */
  readonly isRetyped: boolean;
}

export interface FormRequest {
  readonly variant: Variant;
  readonly specific: Specific;
  readonly caller: Frame["caller"];
  readonly inFortran: boolean;
  readonly isSpliced: boolean;
  /** The Fortran procedures' own names, and those of `iso_c_binding`. */
  readonly reserved: Names;
}

const C_RESERVED = new Names("c", ["free", "strlen", "strcpy", "memset"]);

/** Arguments keep their names, for keyword calls, unless one would hide what the wrapper needs. */
export function formOf(shared: Shared, request: FormRequest): Form {
  const form = decide(shared, request);
  const { fortran, sites } = form.frame;
  const own = [field(request.specific.settings, "F_this")];
  for (const site of sites.values()) own.push(site.f);
  const hidden = own.filter((name) => fortran.needed.has(name.toLowerCase()));
  if (hidden.length === 0) return form;
  return decide(shared, { ...request, reserved: request.reserved.inner(hidden) });
}

function decide(shared: Shared, request: FormRequest): Form {
  const { variant, specific, caller, inFortran, isSpliced } = request;
  const { settings, parameters } = specific;
  const { module } = variant.owner?.scope ?? variant.scope;
  const names = request.reserved.inner();
  const frame: Frame = {
    catalog: shared.catalog,
    describer: shared.describer,
    runtime: shared.runtime,
    releases: shared.releases,
    abstracts: shared.abstracts,
    isCxx: shared.isCxx,
    variant,
    settings,
    caller,
    inFortran,
    isSpliced,
    names,
    fortran: new FortranScope(module.name, module.names),
    conditions: conditionsOf((variant.owner ?? variant).scope.conditions, variant.declaration),
    sites: new Map(),
    convertsInC: specific.isGeneric && isLegacy(settings) && hasAddresses(variant),
    usesNamespaces: false,
    lacksFortran: undefined,
  };
  const hasSelf = variant.role === "method" || variant.role === "destructor";
  const cNames = C_RESERVED.inner();
  if (parameters.length > 0) {
    if (variant.symbol) cNames.reserve(variant.symbol);
    if (hasSelf) for (const key of ["C_this", "CXX_this"]) cNames.reserve(field(settings, key));
    for (const { native } of variant.parameters) cNames.reserve(native.base);
  }
  const sites = parameters.map((parameter, index) => {
    const name = parameter.name || `arg${index}`;
    const claim = (scope: Names): string => scope.claim(scope.has(name) ? `${name}_` : name);
    const site = new Site(frame, parameter, claim(cNames), claim(names));
    frame.sites.set(name, site);
    return { site, parameter, declared: variant.parameters[index] ?? parameter };
  });
  const resultSite = specific.result && resultSiteOf(frame, specific.result);
  const self = hasSelf ? selfOf(frame) : undefined;
  const crossings = sites.map(({ site, parameter, declared }) =>
    crossParameter(site, parameter, declared),
  );
  const result = resultSite ? crossResult(resultSite) : NO_RESULT;
  const operands = crossings.map(({ operand }) => operand ?? "");
  return {
    frame,
    parts: partsOf([...(self ? [self] : []), ...crossings, result]),
    result,
    resultSite,
    operands,
    prologue: self?.prologue ?? [],
    invocation: self?.invocation ?? variant.invoke(operands, field(settings, "CXX_this")),
    isRetyped:
      frame.convertsInC ||
      sites.some(
        ({ site, parameter, declared }) => parameter !== declared && !isConversion(site, declared),
      ),
  };
}

/** Before 0.14, such a function had a C function for each entry of `fortran_generic`. */
function hasAddresses({ parameters, result }: Variant): boolean {
  return [...parameters, ...(result ? [result] : [])].some(
    ({ native, value }) => native.indirection.length > 0 || value.kind === "string",
  );
}

function crossParameter(site: Site, parameter: Parameter, declared: Parameter): Crossing {
  const cross = (one: Site): Crossing =>
    parameter === declared ? crossArgument(one) : crossGeneric(one, declared);
  const isOptional =
    !site.forC &&
    site.supply === "caller" &&
    site.frame.settings.options.F_default_args === "optional";
  const { supply } = parameter;
  return isOptional && supply.kind === "default"
    ? optionalArgument(site, supply.text, cross)
    : cross(site);
}

function resultSiteOf(frame: Frame, result: NonNullable<Specific["result"]>): Site {
  const { settings, names } = frame;
  const funcarg = result.cxx?.attributes.funcarg;
  const asArgument = funcarg === true ? String(settings.options.F_result_as_arg) : funcarg;
  const c = field(settings, "C_local") + field(settings, "C_result");
  return new Site(frame, result, c, names.claim(asArgument ?? field(settings, "f_result_var")));
}

function selfOf(frame: Frame): Crossing & { prologue: string[]; invocation?: string } {
  const { variant, settings, fortran, runtime, describer } = frame;
  const { owner, isConstant = false } = variant;
  const item = owner && describer.handle(owner);
  if (!owner || item?.kind !== "object") throw new Error("a method has no class");
  const [handle, pointer] = [field(settings, "C_this"), field(settings, "CXX_this")];
  const name = frame.names.claim(field(settings, "F_this"));
  const isEnding = variant.role === "destructor";
  const constant = isConstant ? "const " : "";
  const held = objectAt(frame, item, `${handle}->addr`, isConstant && !owner.smartPointer);
  const object = owner.smartPointer ? `${handle}->addr ? ${held}->get() : nullptr` : held;
  const hasObject = owner.smartPointer !== "std::weak_ptr";
  const isFixed = isConstant || variant.cxx?.attributes.constfunc || variant.cxx?.attributes.pure;
  // Fortran demands it of the left-hand side of an assignment.
  const isAssigned = !isFixed && variant.cxx?.attributes.operator === "assignment";
  const intent =
    isEnding || isAssigned ? "intent(inout)" : handleIntent(frame, isFixed ? "in" : "inout");
  const capsule = `type(${runtime.F_capsule_data})`;
  const f = variable(frame.names.claim(handle), capsule, [isEnding ? intent : "intent(in)"]);
  const type = item.f ? fortran.spell(item.f).replace(/^type/, "class") : "";
  if (!item.f) frame.lacksFortran = item.cxx;
  const crossing = {
    wires: [{ name: handle, c: `${constant}${owner.c} *${handle}`, f }],
    dummies: [variable(name, type, [intent])],
    actuals: [`${name}%${item.member}`],
    prologue: hasObject
      ? [`${constant}${owner.declaration.nativeName} *${pointer} = ${object};`]
      : [],
  };
  if (!isEnding) return crossing;
  // Before 0.14, a destructor ended the object whoever owned it.
  const before = isLegacy(settings) ? [`${handle}->cmemflags |= SWIG_MEM_OWN;`] : [];
  const invocation = `${runtime.C_release}(${handle}, ${destructorIndex(frame, owner)})`;
  return { before, invocation, ...crossing };
}
