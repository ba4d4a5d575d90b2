import { didYouMean } from "../../diagnostics/nearest.ts";
import { fail } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import { declare, type NativeType } from "../../model/native-type.ts";
import { isScalar, type Scalar } from "../../model/scalar.ts";
import type { Element, ObjectValue, TypeName } from "../../model/value.ts";
import { type Entity, type Scope, scopeOf } from "./scope.ts";
import type { Declarator, Segment, TypeSyntax } from "./syntax.ts";

/** What a type is made of, under its pointers and references. */
export type Core =
  | Exclude<Element, { readonly kind: "address" }>
  | { readonly kind: "void" }
  | { readonly kind: "vector"; readonly element: CxxType }
  /** A pointer to a function, or with `bare` the function type itself. */
  | {
      readonly kind: "function";
      readonly declarator: Declarator;
      readonly scope: Scope;
      readonly bare: boolean;
    };

export interface CxxType {
  readonly core: Core;
  readonly native: NativeType;
  readonly typedef?: TypeName | undefined;
  /** How many typedefs lead to it. */
  readonly aliases?: number | undefined;
}

export function plainType(core: Core, base: string): CxxType {
  return { core, native: { base, constant: false, indirection: [] } };
}

export const SMART_POINTERS = ["std::shared_ptr", "std::unique_ptr", "std::weak_ptr"] as const;

const LONGEST_SPELLING = 4096;

const COMMON_NAMES = "int long short float double char bool void size_t std::string std::vector";

/** The type of what a declarator declares. */
export function resolveType(declarator: Declarator, scope: Scope): CxxType {
  if (declarator.obstacle) {
    throw new Unbindable(
      `${declarator.name ? `'${declarator.name}'` : "an argument"} ${declarator.obstacle}`,
    );
  }
  if (!declarator.call) return resolveResult(declarator, scope);
  const indirection = Array.from({ length: declarator.stars - 1 }, () => "*" as const);
  const core: Core = { kind: "function", declarator, scope, bare: declarator.stars === 0 };
  return { core, native: { base: "", constant: false, indirection } };
}

/** The type of a declarator without its parameter list: for a function, that of its result. */
export function resolveResult(declarator: Declarator, scope: Scope): CxxType {
  const named = resolveName(declarator.type, scope);
  let { core, native } = named;
  let added = declarator.indirection;
  if (core.kind === "function" && core.bare && added.length > 0) {
    [core, added] = [{ ...core, bare: false }, added.slice(1)];
  }
  const indirection = [...native.indirection];
  let { constant } = native;
  // `const` on a name that stands for a pointer makes the pointer constant.
  if (declarator.type.constant && indirection.length === 0) constant = true;
  else if (declarator.type.constant && indirection.at(-1) === "*")
    indirection.splice(-1, 1, "* const");
  if (native.bounds && added.length > 0) {
    const what = declarator.call
      ? "its result"
      : `'${declarator.name ?? declarator.type.place.text}'`;
    throw new Unbindable(`${what} is a pointer or a reference to an array`);
  }
  if (indirection.at(-1) !== "&") indirection.push(...added);
  const bounds = [...declarator.bounds, ...(native.bounds ?? [])];
  native = { base: native.base, constant, indirection, ...(bounds.length > 0 && { bounds }) };
  return { core, native, typedef: named.typedef, aliases: named.aliases };
}

/** Template arguments, with each pack expanded. */
export function resolveArguments(
  list: readonly (Declarator | string)[],
  scope: Scope,
): (CxxType | string)[] {
  return list.flatMap((argument) => {
    if (typeof argument === "string") return [argument];
    const name = argument.type.path.map((segment) => segment.name).join("::");
    const entity = scope.findType(name);
    const value = entity ? undefined : scope.findValue(name);
    if (value) return [value.symbol];
    const bound = entity?.kind === "arguments" ? entity.list : undefined;
    if (bound && (argument.pack || typeof bound[0] === "string")) return bound;
    return [resolveType(argument, scope)];
  });
}

export function spellArguments(list: readonly (CxxType | string)[]): string[] {
  return list.map((argument) => {
    const text = typeof argument === "string" ? argument : declare(argument.native);
    if (text.length > LONGEST_SPELLING) {
      throw new Unbindable(`a type is longer than the limit of ${LONGEST_SPELLING} characters`);
    }
    return text;
  });
}

/** Identifies an instance of a template, however typedefs spell its arguments. */
export function instanceKey(list: readonly (CxxType | string)[]): string {
  const plain = list.map((argument) => {
    if (typeof argument === "string" || argument.core.kind !== "scalar") return argument;
    return { ...argument, native: { ...argument.native, base: argument.core.scalar } };
  });
  return spellArguments(plain).join(", ");
}

/** What a qualified name means among the library's own declarations. */
export function findEntity(syntax: TypeSyntax, scope: Scope): Entity | undefined {
  let entity: Entity | undefined;
  for (const [index, { name, arguments: list }] of syntax.path.entries()) {
    if (index > 0) entity = scopeOf(entity)?.member((inner) => inner.ownType(name));
    else entity = (syntax.global ? scope.root : scope).findType(name);
    if (!list || entity?.kind === "unbound") continue;
    // Inside a class template its own name means the instance, and with arguments the template.
    if (entity?.kind === "type") entity = entity.scope?.outer?.findType(name);
    if (entity?.kind !== "template") return undefined;
    entity = entity.instances.get(instanceKey(resolveArguments(list, scope))) ?? entity;
  }
  return entity;
}

export function resolveName(syntax: TypeSyntax, scope: Scope): CxxType {
  const written = syntax.path.map((segment) => segment.name).join("::");
  const entity = findEntity(syntax, scope);
  if (entity?.kind === "type") return entity.type;
  if (entity?.kind === "unbound") throw new Unbindable(`its type '${written}' is not bound`);
  const bound = entity?.kind === "arguments" ? entity.list[0] : undefined;
  if (typeof bound === "object") return bound;
  const standard = standardType(written.replace(/^std::/, ""), syntax.path.at(-1), scope);
  if (standard) return standard;
  const place = syntax.place.locate(0);
  if (entity?.kind === "template") {
    const list = syntax.path.at(-1)?.arguments;
    if (!list) fail(place, `the template '${written}' needs arguments`);
    const spelled = `<${spellArguments(resolveArguments(list, scope)).join(", ")}>`;
    const hint = `add '- instantiation: ${spelled}' to the cxx_template of '${written}'`;
    throw new Unbindable(`'${written}${spelled}' is not instantiated`, hint);
  }
  // In a header, `struct node *` is all the declaration that a pointer needs.
  if (!entity && scope.root.importer && /^(struct|class|union)$/.test(syntax.keyword ?? "")) {
    return plainType({ kind: "void" }, `${syntax.keyword} ${written}`);
  }
  if (entity) fail(place, `'${written}' is not a type`);
  const known = [...COMMON_NAMES.split(" "), ...scope.typeNames()];
  const hint = "declare it with a 'class', 'struct', 'enum' or 'typedef' decl, or in 'typemap'";
  return fail(place, `unknown type '${written}'`, didYouMean(written, known) ?? hint);
}

function standardType(name: string, last: Segment | undefined, scope: Scope): CxxType | undefined {
  if (!last?.arguments) {
    if (name === "void") return plainType({ kind: "void" }, name);
    if (name === "string") return plainType({ kind: "string", storage: "std" }, "std::string");
    return isScalar(name) ? plainType({ kind: "scalar", scalar: name }, name) : undefined;
  }
  const smartPointer = SMART_POINTERS.find((known) => known === `std::${name}`);
  if (name !== "vector" && name !== "complex" && !smartPointer) return undefined;
  const [element, ...others] = resolveArguments(last.arguments, scope);
  if (typeof element !== "object" || others.length > 0) {
    throw new Unbindable(`'std::${name}' is bound only with one type as its argument`);
  }
  const base = `std::${name}<${spellArguments([element])}>`;
  if (name === "vector") return plainType({ kind: "vector", element }, base);
  const { core, native } = element;
  if (native.indirection.length === 0) {
    const complex = core.kind === "scalar" ? `${core.scalar} _Complex` : "";
    if (smartPointer && core.kind === "object") {
      return plainType({ ...core, smartPointer } satisfies ObjectValue, base);
    }
    if (!smartPointer && isScalar(complex)) {
      return plainType({ kind: "scalar", scalar: complex satisfies Scalar }, base);
    }
  }
  throw new Unbindable(`'${base}' cannot be passed`);
}

/** The type that a typedef's name means. */
export function aliasType(type: CxxType, nativeName: TypeName): CxxType {
  const { core, native } = type;
  const aliases = (type.aliases ?? 0) + 1;
  const simple = ["scalar", "enum", "struct", "mapped"].includes(core.kind);
  const keepsName = simple || (core.kind === "function" && !core.bare);
  // Back ends count a slot's stars, so a name may not hide any.
  if (!keepsName || native.indirection.length > 0 || native.bounds) return { ...type, aliases };
  return {
    core: core.kind === "scalar" ? { ...core, typedef: nativeName } : core,
    native: { ...native, base: nativeName },
    typedef: nativeName,
    aliases,
  };
}
