import { dummyShape, inFortran, isKnownToFortran } from "../expressions.ts";
import { deferredShape, variable } from "../fortran-scope.ts";
import { declareInC, type PlainItem, pointerTo } from "../items.ts";
import type { Crossing } from "./crossing.ts";
import { describedArray, usesDescriptor } from "./descriptors.ts";
import { callerType, isEnum } from "./scalars.ts";
import type { Site } from "./site.ts";

/** An array in the caller's memory. Fortran makes it contiguous for the call, if it must. */
export function arrayArgument(site: Site, item: PlainItem): Crossing {
  const { native, isReference } = site.shape;
  const intent = site.fortranIntent;
  const type = site.spell(item.f);
  const wire = {
    name: site.c,
    c: declareInC(site.shape, site.c),
    f: variable(site.f, type, [intent], "*"),
  };
  const pointer = item.conversion ? reinterpreted(site, item) : { before: [], operand: site.c };
  const operand = isReference && !native.bounds ? `*${pointer.operand}` : pointer.operand;
  const bare = { before: pointer.before, operand, wires: [wire], isBuffered: isEnum(site) };
  if (site.forC) return bare;

  const shape = site.isAnyRank ? ".." : dummyShape(site.extents, site.rank);
  const dummy = variable(site.f, callerType(site, item), [intent], shape);
  const deref = site.text("deref");
  if (deref === "allocatable" || deref === "pointer") {
    const allocates = deref === "allocatable" && site.intent === "out";
    if (allocates && site.extents.length === 0) site.refuse("is allocatable but has no dimension");
    const extents = allocates ? site.extents.map((one) => inFortran(one, site.frame)) : [];
    return {
      ...bare,
      dummies: [variable(site.f, type, [intent, deref], deferredShape(site.rank))],
      prepare: allocates ? [`allocate(${site.f}(${extents.join(", ")}))`] : [],
      actuals: [site.f],
    };
  }
  const checks = shape.includes(":") ? sizeCheck(site) : [];
  if (item.kind === "bool" && !site.isAnyRank) {
    return { ...bare, ...logicals(site, checks), dummies: [dummy] };
  }
  if (usesDescriptor(site) && !native.bounds && !item.conversion) {
    return { ...bare, ...describedArray(site, item, shape), prepare: checks };
  }
  if (site.isAnyRank) site.refuse("has any rank, which its type does not allow");
  return { dummies: [dummy], prepare: checks, actuals: [site.f], isBare: true, ...bare };
}

/** Elements that need a conversion are passed as they are, if their sizes allow that. */
export function reinterpreted(site: Site, item: PlainItem): { before: string[]; operand: string } {
  return {
    before: sameSize(site, item),
    operand: site.cast(pointerTo(site.shape), site.c, "reinterpret"),
  };
}

export function sameSize(site: Site, item: PlainItem): string[] {
  if (!item.conversion) return [];
  const test = `sizeof(${item.c}) == sizeof(${item.cxx})`;
  return site.frame.isCxx
    ? [`static_assert(${test}, "the elements of an array differ in size");`]
    : [`(void) sizeof(char[${test} ? 1 : -1]);`];
}

/** The library would read or write past the end of an array smaller than its `+dimension`. */
function sizeCheck(site: Site): string[] {
  const { extents, frame } = site;
  if (extents.length === 0 || extents.some((one) => /^$|[%:]|^\*$/.test(one))) return [];
  if (!extents.every((extent) => isKnownToFortran(extent, frame))) return [];
  const wide = (extent: string): string => frame.fortran.call("int", extent, "c_size_t");
  const wanted = extents.map((extent) => wide(inFortran(extent, frame))).join(" * ");
  const size = frame.fortran.call("size", site.f, "kind=c_size_t");
  return [
    site.stopIf(`${size} < ${wanted}`, `'${site.f}' is smaller than (${extents.join(", ")})`),
  ];
}

/** Default logicals are wider than `bool`, so they are copied. */
export function logicals(site: Site, checks: readonly string[] = []): Crossing {
  const { fortran } = site.frame;
  const copy = site.temporary("cxx");
  const rank = Math.max(site.rank, 1);
  const extents = Array.from({ length: rank }, (_, axis) =>
    fortran.call("size", site.f, String(axis + 1), "kind=c_size_t"),
  );
  const all = `${copy}(${deferredShape(rank)})`;
  return {
    locals: [variable(copy, "logical(c_bool)", ["allocatable"], deferredShape(rank))],
    prepare: [
      ...checks,
      `allocate(${copy}(${extents.join(", ")}))`,
      `${all} = ${site.intent === "out" ? ".false." : site.f}`,
    ],
    actuals: [copy],
    finish: site.intent === "in" ? [] : [`${site.f} = ${copy}`],
  };
}
