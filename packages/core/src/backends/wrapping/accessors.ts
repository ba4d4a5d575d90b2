import type { Attributes } from "../../model/cxx.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Field, Struct, Variable } from "../../model/library.ts";
import type { NativeType } from "../../model/native-type.ts";
import type { Parameter, Slot } from "../../model/routine.ts";
import { expandName, type Settings } from "../../model/settings.ts";
import type { Catalog, ClassEntry } from "./catalog.ts";
import { splitList } from "./expressions.ts";
import { attributeOf } from "./items.ts";
import type { Scope } from "./layout.ts";
import { madeUp, membersOf } from "./members.ts";
import { field, settingsOf, withFields } from "./settings.ts";
import type { Variant } from "./variants.ts";

/** The getters and setters of the variables of a class or namespace. */
export function accessorsOf(scope: Scope, owner: ClassEntry | undefined): Variant[] {
  const members = membersOf(owner);
  return scope.members.variables.flatMap((member: Variable) => {
    if (member.access.kind !== "direct" || member.integer !== undefined) return [];
    const { symbol } = member.access;
    const role = !owner ? "function" : member.static ? "static" : "method";
    const qualified = owner && !symbol.includes("::") ? `${owner.cxx}::${symbol}` : symbol;
    const place = (self: string): string => (role === "method" ? `${self}->${symbol}` : qualified);
    const base = { scope, role, owner, members: role === "method" ? members : new Map() } as const;
    return pairOf(member, member.mutability === "writable", "class", base, place);
  });
}

/** Fortran sees a struct's pointers as addresses, so they get getters and setters too. */
export function fieldAccessorsOf(type: Struct, scope: Scope, catalog: Catalog): Variant[] {
  const self = field(scope.settings, "CXX_this");
  const members = new Map(type.fields.map(({ name }) => [name, `${self}->${name}`]));
  const isUseful = ({ native, value, settings }: Field): boolean =>
    Boolean(settings?.options.F_struct_getter_setter) &&
    native.indirection.length > 0 &&
    !native.bounds &&
    value.kind !== "callback" &&
    !["char", "void"].includes(native.base) &&
    !catalog.classes.has(native.base);
  return type.fields.filter(isUseful).flatMap((member) => {
    const writable = !member.cxx?.attributes.readonly;
    const name = field(settingsOf(member), "field_name") || member.name;
    const base = { scope, role: "function", members } as const;
    return pairOf(member, writable, "struct", base, () => `${self}->${name}`).map((variant) => ({
      ...variant,
      declaration: {
        ...member,
        doc: member.doc ?? type.doc,
        condition: member.condition ?? type.condition,
      },
      settings: withFields(variant.settings, outerScopes(scope.settings)),
      invoke: (operands: readonly string[]) => variant.invoke(operands.slice(1), self),
      parameters: [
        {
          name: self,
          intent: variant.result ? "in" : "inout",
          supply: { kind: "caller" },
          value: { kind: "struct", type: type.nativeName },
          native: { base: type.nativeName, constant: false, indirection: ["*"] },
        },
        ...variant.parameters,
      ],
    }));
  });
}

function outerScopes(settings: Settings): Record<string, string> {
  return {
    C_name_scope: field(settings, "C_name_scope"),
    F_name_scope: field(settings, "F_name_scope"),
  };
}

function pairOf(
  member: Declaration & Slot,
  writable: boolean,
  holder: "class" | "struct",
  base: Pick<Variant, "scope" | "role" | "owner" | "members">,
  place: (self: string) => string,
): Variant[] {
  const settings = settingsOf(member);
  const named = (verb: string): Settings =>
    madeUp(settings, expandName(settings, `SH_${holder}_${verb}`));
  const { result, value, first } = accessorSlots(member);
  const common = { ...base, declaration: member, isAccessor: true };
  const getter: Variant = {
    ...common,
    settings: named("getter"),
    parameters: [],
    result,
    invoke: (_, self) => first(place(self)),
  };
  if (!writable || !value) return [getter];
  const invoke: Variant["invoke"] = (operands, self) => `${place(self)} = ${operands[0]}`;
  return [getter, { ...common, settings: named("setter"), parameters: [value], invoke }];
}

interface AccessorSlots {
  /** What the getter returns. */
  readonly result: Slot;
  /** What the setter takes. An array cannot be assigned: it is changed through the getter. */
  readonly value: Parameter | undefined;
  /** The getter's expression, given the variable's. */
  readonly first: (place: string) => string;
}

/** Describes a variable as the result of a getter and the argument of a setter. */
function accessorSlots(member: Slot): AccessorSlots {
  const { native, value } = member;
  const attributes = member.cxx?.attributes ?? {};
  const slot = (type: NativeType, given: Attributes): Slot => ({
    value,
    native: type,
    cxx: { ...member.cxx, attributes: given },
  });
  const funcarg: Attributes = attributes.deref === "copy" ? { funcarg: "val" } : {};
  const { bounds, ...unbounded } = native;
  if (bounds) {
    const isText = native.base === "char" && bounds.length === 1 && !native.indirection.length;
    const shape: Attributes = isText
      ? { charlen: bounds.join() }
      : { dimension: bounds.toReversed().join() };
    const pointer = { ...unbounded, indirection: [...native.indirection, "*" as const] };
    return {
      result: slot(pointer, { ...attributes, ...funcarg, ...shape }),
      value: undefined,
      first: (place) => `&${place}${"[0]".repeat(bounds.length)}`,
    };
  }
  const isLarge =
    native.indirection.length === 0 && ["string", "object", "array"].includes(value.kind);
  const type: NativeType = isLarge ? { ...native, indirection: ["&"] } : native;
  const dimension = attributeOf(member, "dimension");
  const given: Attributes = {
    ...(dimension ? { rank: String(splitList(dimension).length) } : {}),
    // The library keeps the address, so it must be that of the caller's own characters.
    ...(native.base === "char" && native.indirection.length === 1 ? { api: "capi" } : {}),
    ...(value.kind === "callback" ? { funptr: true } : {}),
  };
  const taken = slot(isLarge ? { ...type, constant: true } : type, given);
  const { deref: _deref, ...cxx } = taken.cxx ?? { attributes: given };
  return {
    result: slot(type, { ...attributes, ...funcarg }),
    value: { ...taken, cxx, name: "val", intent: "in", supply: { kind: "caller" } },
    first: (place) => place,
  };
}
