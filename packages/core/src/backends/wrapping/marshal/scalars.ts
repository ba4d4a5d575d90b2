import { inFortran } from "../expressions.ts";
import { type FortranType, variable } from "../fortran-scope.ts";
import { declareInC, isPlain, type PlainItem } from "../items.ts";
import { isLegacy } from "../settings.ts";
import { type Crossing, type ResultCrossing, typed } from "./crossing.ts";
import { BY_VALUE, type Site } from "./site.ts";

/** The type that Fortran callers use: default `logical` and `character`, else that of the wire. */
export function callerType(site: Site, item: PlainItem): string {
  if (item.kind === "bool") return "logical";
  if (item.kind === "char") return "character";
  const type = site.spell(item.f);
  return (site.isScalar && item.callerType) || type;
}

/** Whether Fortran and C pass an enum differently, so that each needs a C function. */
export function isEnum(site: Site): boolean {
  const { item } = site.frame.describer.shape(site.slot);
  return isPlain(item) && item.forFortran !== undefined;
}

/** A number, enum, `bool`, `char` or struct, by value or by address. */
export function scalarArgument(site: Site, item: PlainItem): Crossing {
  const { depth, isReference } = site.shape;
  const attributes = depth === 0 ? BY_VALUE : [site.fortranIntent];
  const wire = site.wire(declareInC(site.shape), site.spell(item.f), attributes);
  const isCopied = item.kind === "bool" || Boolean(item.callerType);
  const crossing: Crossing = {
    wires: [wire],
    dummies: [variable(site.f, callerType(site, item), attributes)],
    isBuffered: isEnum(site),
    operand: isReference ? `*${site.c}` : site.c,
    actuals: [site.f],
    isBare: !isCopied,
  };
  const common = isCopied ? { ...crossing, ...copied(site, wire.f.type) } : crossing;
  const { conversion } = item;
  if (!conversion) return common;
  if (depth === 0) return { ...common, operand: conversion.toCxx(site.c) };
  const start = site.intent === "out" ? "" : ` = ${conversion.toCxx(`*${site.c}`)}`;
  return {
    ...common,
    before: [`${item.cxx} ${site.local}${start};`],
    operand: isReference ? site.local : `&${site.local}`,
    after: site.intent === "in" ? [] : [`*${site.c} = ${conversion.toC(site.local)};`],
  };
}

function copied(site: Site, type: string): Crossing {
  const local = site.temporary("cxx");
  return {
    locals: [variable(local, type)],
    prepare: site.intent === "out" ? [] : [`${local} = ${site.f}`],
    actuals: [local],
    finish: site.intent === "in" ? [] : [`${site.f} = ${local}`],
  };
}

/** `+hidden`: a local variable of the C function, which extents may mention. */
export function hiddenArgument(site: Site): Crossing {
  const { item, depth, isReference } = site.shape;
  if (!isPlain(item) || depth > 1 || !site.isScalar) site.refuse("is hidden but is not a scalar");
  const zero = site.frame.isCxx ? "{}" : item.kind === "struct" ? " = {0}" : " = 0";
  return {
    before: [`${item.cxx} ${site.c}${zero};`],
    operand: depth === 0 || isReference ? site.c : `&${site.c}`,
    isBuffered: true,
  };
}

/** `+implied`: the Fortran wrapper computes it. */
export function impliedArgument(site: Site, item: PlainItem): Crossing {
  const text = site.text("implied") ?? site.refuse("has '+implied' with no expression");
  const { wires = [], before = [], operand = "", isBuffered = false } = scalarArgument(site, item);
  const value = inFortran(text, site.frame);
  const isSize = value.includes("kind=c_size_t") && item.f?.category === "integer";
  const checks = isSize ? fitCheck(site, value, item.f) : [];
  return {
    wires,
    before,
    operand,
    isBuffered,
    locals: [variable(site.f, site.spell(item.f))],
    prepare: [...checks, `${site.f} = ${converted(site, value, item.f)}`],
    actuals: [site.f],
  };
}

/** A Fortran expression as another kind of number. */
export function converted(site: Site, value: string, type: FortranType | undefined): string {
  const { fortran } = site.frame;
  if (type?.category === "integer") return fortran.call("int", value, fortran.kind(type));
  if (type?.category === "real") return fortran.call("real", value, fortran.kind(type));
  if (type?.category !== "complex") return value;
  return fortran.call("cmplx", value, `kind=${fortran.kind(type)}`);
}

/** Stops where an integer would lose its leading digits. */
export function fitCheck(site: Site, value: string, type: FortranType | undefined): string[] {
  if (type?.category !== "integer" || type.identity === "integer(c_int64_t)") return [];
  const problem = `the value of '${site.f}' is out of range`;
  return [site.stopIf(`${converted(site, value, type)} /= ${value}`, problem)];
}

/** A result by value, or the value behind a pointer with `+deref(scalar)`. */
export function scalarResult(site: Site, item: PlainItem): ResultCrossing {
  const { conversion } = item;
  const kept = conversion ? site.local : site.c;
  const call = (expression: string): string =>
    `${typed(conversion ? item.cxx : item.c, kept)} = ${expression};`;
  return { call, kept, ...scalarOutput(site, item, conversion?.toC(kept) ?? kept) };
}

export function scalarOutput(
  site: Site,
  item: PlainItem,
  value: string,
): Omit<ResultCrossing, "call"> {
  const output = site.output(callerType(site, item));
  const type = site.spell(item.f);
  // Compilers disagree on how a function returns these.
  if (item.kind === "char" || item.kind === "struct") {
    if (!(site.forC && isLegacy(site.frame.settings))) {
      const name = site.temporary("value");
      return {
        ...output,
        wires: [{ name, c: `${item.c} *${name}`, f: variable(name, type, ["intent(out)"]) }],
        after: [`*${name} = ${value};`],
        actuals: [site.f],
      };
    }
  }
  return {
    dummies: output.dummies,
    result: output.result,
    returns: { c: item.c, f: type, value },
    receiver: site.f,
    isBare: item.kind !== "bool" && !item.callerType && !site.has("funcarg"),
    isUntouched: value === site.c,
    isBuffered: isEnum(site),
  };
}
