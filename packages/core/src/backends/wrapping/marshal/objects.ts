import { type ClassEntry, rootOf } from "../catalog.ts";
import { cast } from "../describe.ts";
import { ADDRESS, derivedType, variable } from "../fortran-scope.ts";
import type { ObjectItem } from "../items.ts";
import { releaseCode } from "../releases.ts";
import { isLegacy } from "../settings.ts";
import type { Crossing, ResultCrossing } from "./crossing.ts";
import { receivedPointer } from "./received.ts";
import { BY_VALUE, type Frame, type Shared, type Site } from "./site.ts";

/** The object at a handle's address, which is that of its root class. */
export function objectAt(
  { isCxx }: Shared,
  item: Pick<ObjectItem, "cxx" | "root">,
  address: string,
  constant = false,
): string {
  const { root } = item;
  const type = `${constant ? "const " : ""}${item.cxx}`;
  if (!root || root === item.cxx) return cast(isCxx, `${type} *`, address);
  return `ShroudDowncast<${type}>(static_cast<${root} *>(${address}), 0)`;
}

/** The `idtor` that ends an object as its class says. */
export function destructorIndex(shared: Shared, entry: ClassEntry): number {
  const { scope, cxx, declaration, smartPointer } = entry;
  const release = smartPointer ? ({ kind: "delete" } as const) : declaration.release;
  return shared.releases.add({
    code: releaseCode(release, objectAt(shared, { cxx, root: rootOf(entry).cxx }, "ptr")),
    includes: scope.includes,
    conditions: scope.conditions,
  });
}

function capsuleType(site: Site, item: ObjectItem): string {
  return site.spell(derivedType(item.capsule));
}

/** A call changes the object and never the handle, unless a splicer does. */
export function handleIntent(frame: Frame, declared: string): string {
  return frame.isSpliced && declared !== "in" ? "intent(inout)" : "intent(in)";
}

/** As in C++, a derived object will do, unless that could make a generic ambiguous. */
function takesDerived({ catalog, variant, settings }: Frame, { entry }: ObjectItem): boolean {
  const derived = entry ? catalog.descendants(entry) : [];
  if (derived.length === 0 || settings.format.F_name_generic || variant.cxx?.generics) return false;
  if (variant.role === "constructor" && !variant.overloadedOn) {
    return variant.owner?.declaration.constructors.length === 1;
  }
  return !derived.some(({ cxx }) => variant.overloadedOn?.has(cxx));
}

export function objectArgument(site: Site, item: ObjectItem): Crossing {
  const { depth, isReference, native } = site.shape;
  const { frame, local } = site;
  if (!site.isScalar) site.refuse("is an array of objects");
  if (depth > 1) return objectOutput(site, item);
  const capsule = capsuleType(site, item);
  const wire =
    depth === 0
      ? site.wire(item.c, capsule, BY_VALUE)
      : site.wire(`${native.constant ? "const " : ""}${item.c} *`, capsule, ["intent(in)"]);
  const address = depth === 0 ? `${site.c}.addr` : `${site.c}->addr`;
  const isPointer = depth === 1 && !isReference;
  const held = isPointer && site.frame.isCxx ? `${site.c} ? ${address} : nullptr` : address;
  const moves = depth === 0 && item.entry?.smartPointer === "std::unique_ptr";
  const isPassed = "name" in site.slot && site.slot.name === frame.variant.passed;
  const type = site
    .spell(item.f)
    .replace(/^type/, isPassed || takesDerived(frame, item) ? "class" : "type");
  return {
    wires: [wire],
    before: [
      `${item.cxx} *${local} = ${objectAt(frame, item, held)};`,
      ...(isPointer ? [] : [`if (!${local}) ShroudFail(__func__, "'${site.c}' holds no object");`]),
    ],
    operand: isPointer ? local : moves ? `std::move(*${local})` : `*${local}`,
    dummies: [variable(site.f, type, [handleIntent(frame, site.intent)])],
    actuals: [`${site.f}%${item.member}`],
  };
}

/** `T **`, in which the library leaves an object. */
function objectOutput(site: Site, item: ObjectItem): Crossing {
  if (site.intent !== "out" || site.shape.depth > 2) {
    site.refuse("is a pointer to a pointer to an object", "add '+intent(out)' if it is an output");
  }
  const handle = site.temporary("handle");
  const type = site.spell(item.f);
  return {
    ...receivedPointer(site),
    wires: [site.wire(`${item.c} *`, capsuleType(site, item), ["intent(out)"])],
    after: fill(site, item, site.slot.ownership?.release !== undefined),
    dummies: [variable(site.f, type, ["intent(inout)"])],
    locals: [variable(handle, type)],
    actuals: [`${handle}%${item.member}`],
    finish: [`${site.f} = ${handle}`],
  };
}

/** Makes the handle `site.c` refer to the object `site.local`. */
function fill(site: Site, item: ObjectItem, isOwned: boolean): string[] {
  const { frame, local, c } = site;
  const { entry, root } = item;
  const address = root && root !== item.cxx ? `static_cast<const ${root} *>(${local})` : local;
  if (entry && isOwned) {
    const release = site.slot.ownership?.release;
    const index =
      release?.kind === "code" || release?.kind === "function"
        ? site.releaseIndex(release, objectAt(frame, item, "ptr"))
        : destructorIndex(frame, entry);
    return [`${frame.runtime.C_adopt}(${c}, ${address}, ${index});`];
  }
  // The class's own library has the way to release it: its destructor method.
  const flags = isOwned ? "SWIG_MEM_RVALUE | SWIG_MEM_OWN" : "SWIG_MEM_RVALUE";
  const hasFlags = entry !== undefined || (isOwned && !isLegacy(frame.settings));
  return [
    `${c}->addr = ShroudAddress(${address});`,
    `${c}->idtor = 0;`,
    ...(hasFlags ? [`${c}->cmemflags = ${flags};`] : []),
  ];
}

export function objectResult(site: Site, item: ObjectItem): ResultCrossing {
  const { depth } = site.shape;
  const { frame, local, c } = site;
  if (depth > 1 || site.rank > 0) site.refuse("is an array of objects");
  const isOwned = depth === 0 || site.slot.ownership?.release !== undefined;
  const copy = (expression: string): string =>
    frame.isCxx
      ? `${item.cxx} *${local} = new ${item.cxx}(${expression});`
      : `${item.cxx} *${local} = ShroudAllocate(sizeof *${local});\n*${local} = ${expression};`;
  const isChained = Boolean(frame.settings.options.C_shadow_result);
  const returnsHandle = isChained && (site.forC || isLegacy(frame.settings));
  const ignored = returnsHandle ? site.temporary("ptr") : undefined;
  const address = site.spell(ADDRESS);
  const { dummies, result } = site.output(site.spell(item.f));
  return {
    dummies,
    result,
    call: depth === 0 ? copy : receivedPointer(site).call,
    kept: local,
    wires: [site.wire(`${item.c} *`, capsuleType(site, item), ["intent(out)"])],
    after: fill(site, item, isOwned),
    actuals: [`${site.f}%${item.member}`],
    returns: ignored ? { c: `${item.c} *`, f: address, value: c } : undefined,
    locals: ignored ? [variable(ignored, address)] : [],
    receiver: ignored,
  };
}
