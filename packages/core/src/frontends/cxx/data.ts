/** Declarations that hold no others: variables, enums and typedefs. */

import { fail } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { EnumMember } from "../../model/library.ts";
import { type Scalar, scalarFacts } from "../../model/scalar.ts";
import type { Settings } from "../../model/settings.ts";
import type { Value } from "../../model/value.ts";
import { AttributeSet } from "./attributes.ts";
import { variableAttributes } from "./certainty.ts";
import { evaluate } from "./constants.ts";
import type { Entry } from "./entry.ts";
import { parseDeclaration } from "./parse.ts";
import { enumMemberSettings, leafSettings } from "./places.ts";
import { type Entity, Scope } from "./scope.ts";
import { attempt, declaration, noteTypemap, type Site } from "./site.ts";
import { isVoid, makeOutput, type SlotScope } from "./slots.ts";
import type { Attribute, Declarator, EnumSyntax, TypedefSyntax, VariableSyntax } from "./syntax.ts";
import { DEEPEST_SYNTAX, textAt } from "./tokens.ts";
import { aliasType, type CxxType, plainType, resolveName, resolveType } from "./types.ts";

function slotScope({ scope, assembly }: Site, settings: Settings, onObject: boolean): SlotScope {
  return { scope, parameters: new Set(), description: assembly.description, settings, onObject };
}

/** Gives a name to a type. A typemap of that name only described it before it was declared. */
export function nameType(site: Site, entry: Entry, name: string, entity: Entity): void {
  const known = site.scope.types.get(name);
  const described = known?.kind === "type" && site.assembly.typemaps.get(known.type.native.base);
  if (known && known.kind !== "unbound" && (!described || described.declared)) {
    fail(entry.location, `'${name}' is declared twice`);
  }
  site.scope.types.set(name, entity);
  if (entry.tag) site.scope.types.set(entry.tag, entity);
}

export function declareVariables(site: Site, entry: Entry, syntax: VariableSyntax): void {
  const { assembly, scope, record, draft } = site;
  const member = record !== undefined && !syntax.static;
  for (const declarator of syntax.declarators) {
    const name = declarator.name ?? "";
    const symbol = entry.spelling ?? (member ? name : scope.prefix + name);
    const { initial, place, type } = declarator;
    const fixed = initial !== undefined && type.constant && !member;
    const value = fixed
      ? evaluate({ ...place, text: initial }, (n) => scope.findValue(n)?.value)
      : undefined;
    scope.values.set(name, { symbol, member, value });
    const field = member && record.plain;
    if (!field && !assembly.selected([...site.inherited.path, name])) continue;
    assembly.later.push(() => {
      const added = attempt(site, entry, name, () => addVariable(site, entry, declarator, member));
      if (field && !added) draft.incomplete = true;
    });
  }
}

function addVariable(site: Site, entry: Entry, declarator: Declarator, member: boolean): void {
  const field_name = declarator.name ?? "";
  const written = [...declarator.attributes, ...(entry.attributes?.get("+result") ?? [])];
  const type = sized(resolveType(declarator, site.scope), member, written);
  const cautious = entry.origin && written.length === 0 ? variableAttributes(type, declarator) : [];
  const attributes = new AttributeSet([...cautious, ...written], "variable");
  const name = attributes.word("name") ?? field_name;
  if (!/^[A-Za-z_]\w*$/.test(name)) fail(entry.location, `'${name}' is not a valid name`);
  const wrapped_name = site.inherited.options.compat === "0.12" ? name.toLowerCase() : name;
  const format = { field_name, wrapped_name, ...entry.format };
  const own = { options: entry.options, format };
  const settings = leafSettings(site.inherited, "variable", name, own, entry.location);
  const slot = makeOutput(
    type,
    "variable",
    attributes,
    declarator,
    slotScope(site, settings, member),
  );
  if (member && site.record?.plain) {
    const inPlace = !type.native.indirection.some((level) => level !== "&");
    const { kind } = type.core;
    if (inPlace && (kind === "object" || kind === "string" || kind === "vector")) {
      throw new Unbindable(`'${type.native.base}' is not plain data`);
    }
    site.draft.fields.push({ ...declaration(site, entry, field_name, settings), ...slot });
    return;
  }
  const { constant, indirection } = type.native;
  const fixed = indirection.length === 0 ? constant : indirection.at(-1) !== "*";
  const readonly = fixed || attributes.has("readonly");
  const global = !member && indirection.length === 0;
  const known = site.scope.values.get(field_name);
  site.draft.variables.push({
    ...declaration(site, entry, name, settings),
    ...slot,
    access: { kind: "direct", symbol: known?.symbol ?? field_name },
    mutability: fixed && global ? "constant" : readonly ? "readonly" : "writable",
    ...(known?.value !== undefined && isInteger(slot.value) && { integer: String(known.value) }),
    ...(site.record && !member && { static: true }),
  });
}

/** `extern const char version[]` is a string. Any other array needs a size. */
function sized(type: CxxType, member: boolean, written: readonly Attribute[]): CxxType {
  const { core, native } = type;
  if (native.bounds?.[0] !== "" || written.some(({ name }) => name.text === "dimension"))
    return type;
  const isText =
    core.kind === "scalar" && core.scalar === "char" && native.indirection.length === 0;
  if (member || !isText || native.bounds.length > 1) {
    throw new Unbindable("it is an array of unknown size", "give it '+dimension(...)'");
  }
  return { core, native: { base: native.base, constant: true, indirection: ["* const"] } };
}

function isInteger(value: Value): boolean {
  return value.kind === "scalar" && scalarFacts(value.scalar).category === "integer";
}

export function declareEnum(site: Site, entry: Entry, syntax: EnumSyntax): void {
  const { scope, assembly } = site;
  const { name, scoped } = syntax;
  const settings = leafSettings(site.inherited, "enum", name, entry, entry.location);
  const underlying = syntax.underlying && resolveName(syntax.underlying, scope).core;
  if (underlying && underlying.kind !== "scalar") {
    fail(syntax.underlying?.place.locate(0), "the type of an enum must be an integer type");
  }
  const own = declaration(site, entry, name, settings);
  const inside = new Scope(scope, scoped ? `${scope.prefix}${name}::` : scope.prefix);
  let next: bigint | undefined = 0n;
  const members = syntax.members.map((member): EnumMember => {
    const word = member.name.text;
    const location = member.name.locate(0);
    if (inside.values.has(word)) fail(location, `'${word}' is declared twice`);
    const value = member.value ? evaluate(member.value, (n) => inside.findValue(n)?.value) : next;
    next = value === undefined ? undefined : value + 1n;
    const symbol = inside.prefix + word;
    for (const holder of scoped ? [inside] : [inside, scope]) {
      holder.values.set(word, { symbol, member: false, value });
    }
    const isExact = Number.isSafeInteger(Number(value));
    // A value too large for the model's numbers goes on as text.
    const text = isExact ? member.value?.text : (value?.toString() ?? member.value?.text);
    return {
      name: word,
      location,
      symbol,
      value: isExact ? Number(value) : Number.NaN,
      settings: enumMemberSettings(settings, scoped, word, text, location),
    };
  });
  if (name === "") {
    for (const member of members) declareConstant(site, entry, member);
    return;
  }
  const nativeName = entry.spelling ?? scope.prefix + assembly.spell("enum", name);
  const type = plainType({ kind: "enum", type: nativeName }, nativeName);
  nameType(site, entry, name, { kind: "type", type, scope: inside });
  noteTypemap(site, entry, nativeName);
  site.draft.enums.push({
    ...own,
    nativeName,
    members,
    scoped,
    scalar: underlying?.scalar ?? wideEnough(members),
  });
}

/** The integer type that compilers give an enum that names none. */
function wideEnough(members: readonly EnumMember[]): Scalar {
  const isLong = ({ value, settings }: EnumMember): boolean =>
    Number.isNaN(value) && /\d{11}|0x[\da-f]{9}|\du?l/i.test(settings?.format.cxx_value ?? "");
  if (members.some(isLong)) return "long long";
  const values = members.flatMap(({ value }) => (Number.isNaN(value) ? [] : value));
  if (values.every((value) => value === (value | 0))) return "int";
  return values.every((value) => value === value >>> 0) ? "unsigned int" : "long long";
}

/** A member of an enum that has no name is just a constant. */
function declareConstant(site: Site, entry: Entry, { name, location, value }: EnumMember): void {
  const type = Number.isNaN(value) || value === (value | 0) ? "int" : "long long";
  const initial = Number.isNaN(value) ? "" : ` = ${value}LL`;
  const syntax = parseDeclaration(textAt(`static const ${type} ${name}${initial}`, location));
  if (syntax.kind === "variable") declareVariables(site, { ...entry, location }, syntax);
}

export function declareTypedef(site: Site, entry: Entry, syntax: TypedefSyntax): void {
  const { scope, assembly } = site;
  const { name, declarator } = syntax;
  const target = resolveType(declarator, scope);
  const known = scope.types.get(name);
  // C's `typedef struct point point` adds nothing to the struct, and a typedef may be repeated.
  if (known?.kind === "type" && (known.type.core === target.core || known.type.typedef)) return;
  if ((target.aliases ?? 0) >= DEEPEST_SYNTAX) {
    fail(entry.location, `this goes through more than the limit of ${DEEPEST_SYNTAX} typedefs`);
  }
  const nativeName = scope.prefix + name;
  // Nobody asked for a typedef of another header, so it gives way to the type that it stands for.
  const type = site.imported ? target : aliasType(target, nativeName);
  nameType(site, entry, name, { kind: "type", type });
  noteTypemap(site, entry, nativeName);
  if (isVoid(target) || type.typedef !== nativeName) return;
  assembly.later.push(() => {
    attempt(site, entry, name, () => {
      const settings = leafSettings(site.inherited, "typedef", name, entry, entry.location);
      const attributes = new AttributeSet(declarator.attributes, "variable");
      const slot = makeOutput(
        target,
        "variable",
        attributes,
        declarator,
        slotScope(site, settings, false),
      );
      site.draft.typedefs.push({
        ...declaration(site, entry, name, settings),
        ...slot,
        nativeName,
      });
    });
  });
}
