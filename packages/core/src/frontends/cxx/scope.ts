import type { TypeName } from "../../model/value.ts";
import type { CxxType } from "./types.ts";

/** What a name means where a type is expected. */
export type Entity =
  | { readonly kind: "namespace"; readonly scope: Scope }
  | {
      readonly kind: "type";
      readonly type: CxxType;
      readonly scope?: Scope | undefined;
      /** What instantiations over this type add to their names, where the user chose it. */
      readonly suffix?: string | undefined;
    }
  /** Its instances are keyed by their arguments' spelling. */
  | { readonly kind: "template"; readonly name: TypeName; readonly instances: Map<string, Entity> }
  /** A template parameter. A pack has any number of arguments. */
  | { readonly kind: "arguments"; readonly list: readonly (CxxType | string)[] }
  /** A declaration that was refused. What uses it is skipped. */
  | { readonly kind: "unbound" };

/** A function, variable or enum member that an expression may name. */
export interface NamedValue {
  readonly symbol: string;
  /** Whether it is reached through an object. */
  readonly member: boolean;
  readonly value?: bigint | undefined;
}

/** A namespace, a class, or the parameters of a template. */
export class Scope {
  readonly outer: Scope | undefined;
  readonly root: Scope;
  /** What qualifies the names declared here, such as `a::b::`. */
  readonly prefix: string;
  readonly types = new Map<string, Entity>();
  readonly values = new Map<string, NamedValue>();
  readonly bases: Scope[] = [];
  /** Of a class: the length of its longest line of base classes. */
  generation = 0;
  /** Types that are declared further on, each with the step that declares it now. */
  readonly pending = new Map<string, () => void>();
  /** Of the root: declares a type that a scope lacks, if some header has it. */
  importer: ((scope: Scope, name: string) => void) | undefined;

  constructor(outer?: Scope, prefix = outer?.prefix ?? "") {
    this.outer = outer;
    this.root = outer?.root ?? this;
    this.prefix = prefix;
  }

  /** A scope for template parameters. What is declared in it is qualified as it is here. */
  inner(): Scope {
    return new Scope(this);
  }

  /** The namespace of that name in this scope, which is made on first use. */
  namespace(name: string): Scope {
    const known = this.types.get(name);
    if ((known?.kind === "namespace" || known?.kind === "type") && known.scope) return known.scope;
    const scope = new Scope(this, `${this.prefix}${name}::`);
    this.types.set(name, { kind: "namespace", scope });
    return scope;
  }

  /** Looks here and in base classes. */
  member<T>(find: (scope: Scope) => T | undefined): T | undefined {
    const scopes = new Set<Scope>([this]);
    for (const scope of scopes) {
      const found = find(scope);
      if (found !== undefined) return found;
      for (const base of scope.bases) scopes.add(base);
    }
    return undefined;
  }

  /** A type of this very scope. */
  ownType(name: string): Entity | undefined {
    const isNamed = this.prefix !== this.outer?.prefix;
    const declare = this.pending.get(name);
    if (declare) declare();
    else if (isNamed && !this.types.has(name)) this.root.importer?.(this, name);
    return this.types.get(name);
  }

  findType(name: string): Entity | undefined {
    return this.member((scope) => scope.ownType(name)) ?? this.outer?.findType(name);
  }

  /** Finds a name that may be qualified. */
  findValue(name: string): NamedValue | undefined {
    const [first = "", ...rest] = name.split("::");
    const last = rest.pop();
    if (last === undefined) {
      return this.member((scope) => scope.values.get(first)) ?? this.outer?.findValue(first);
    }
    let scope = first === "" ? this.root : scopeOf(this.findType(first));
    for (const step of rest) scope = scopeOf(scope?.ownType(step));
    return scope?.member((inner) => inner.values.get(last));
  }

  /** Every type name that can be used here, for hints. */
  typeNames(): string[] {
    return [...this.types.keys(), ...(this.outer?.typeNames() ?? [])];
  }
}

export function scopeOf(entity: Entity | undefined): Scope | undefined {
  return entity?.kind === "namespace" || entity?.kind === "type" ? entity.scope : undefined;
}
