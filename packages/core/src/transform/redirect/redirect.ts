import { fail } from "../../diagnostics/report.ts";
import { isUnit, type Node, type SourceFile, type Unit } from "../../fortran/ir/node.ts";
import type { Interface, TypeDefinition, Use } from "../../fortran/ir/specification.ts";
import { printStatement } from "../../fortran/print/statement.ts";
import type { Scope } from "../../fortran/semantics/scope.ts";
import type { Element, Tree } from "../../fortran/walk/children.ts";
import { transform } from "../../fortran/walk/transform.ts";
import type { Definitions } from "../../scheduler/definitions.ts";
import {
  interfaceOf,
  isFromInterfaceFile,
  refuseHiddenInterface,
  refuseIncluded,
  withoutInterfaceIncludes,
} from "./interfaces.ts";
import { type Moves, type Reference, References } from "./moves.ts";
import { redirectUse, useOnly, withUses } from "./uses.ts";

/** Makes a file's calls, imports and declarations follow procedures that were renamed or moved. */
export function redirect(file: SourceFile, definitions: Definitions, moves: Moves): SourceFile {
  const visit = (node: Node): Node => {
    if (!isUnit(node)) return node;
    if (moves.within?.(node) === false) {
      return updated(node, { contains: mapNodes(node.contains, visit) });
    }
    return new Redirection(
      definitions.program.scopeOf(node),
      definitions,
      moves,
      moves.home?.(node),
    ).run();
  };
  const body = mapNodes(file.body, visit);
  return body === file.body ? file : { ...file, body };
}

/** Like `flatMap`, but gives the same list back if nothing changed. */
function mapNodes(nodes: readonly Node[], change: (node: Node) => Tree | null): readonly Node[] {
  const result = nodes.flatMap((node) => (change(node) ?? []) as Node | Node[]);
  const same = result.length === nodes.length && result.every((node, at) => node === nodes[at]);
  return same ? nodes : result;
}

/** A copy with `fields`, or the very object if they change nothing. */
function updated<T extends object>(object: T, fields: Partial<T>): T {
  const equal = (a: unknown, b: unknown): boolean =>
    a === b ||
    (Array.isArray(a) &&
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((x, i) => x === b[i]));
  const same = Object.entries(fields).every(([key, value]) => equal(object[key as keyof T], value));
  return same ? object : { ...object, ...fields };
}

const NAMING_PRAGMA = /^(?:routine|declare\s+(?:target|simd))\b/i;

/** The changes to one scope. Units, interface bodies and constructs inside it get their own. */
class Redirection {
  readonly #scope: Scope;
  readonly #definitions: Definitions;
  readonly #moves: Moves;
  readonly #home: string | undefined;
  readonly #references: References;
  /** The moved procedures that the unit mentions, by local name. */
  readonly #mentioned = new Map<string, Reference & { readonly spelled: string }>();
  /** The new names of the procedures whose declarations must go. */
  #provided: ReadonlySet<string> | undefined;
  readonly #constructs = new Map<Scope, Redirection>();

  constructor(scope: Scope, definitions: Definitions, moves: Moves, home: string | undefined) {
    this.#scope = scope;
    this.#definitions = definitions;
    this.#moves = moves;
    this.#home = home?.toLowerCase();
    this.#references = new References(this.#scope, definitions, moves);
  }

  run(): Unit {
    const { unit } = this.#scope;
    const [spec = [], body, contains] = [unit.spec, unit.body, unit.contains].map((nodes) =>
      mapNodes(nodes, (node) => this.#statement(node)),
    );
    const all = [this, ...this.#constructs.values()];
    for (const one of all) {
      for (const { module, owner, own } of one.#mentioned.values()) {
        if (!module && !owner) refuseHiddenInterface(one.#scope, own);
      }
    }
    const missing = all.flatMap((one) => one.#missingUses());
    const uses = [...new Map(missing.map((use) => [printStatement(use), use])).values()];
    const result = updated(unit, { spec: withUses(spec, uses), body, contains });
    return this.#moves.finish?.(result, this.#scope) ?? result;
  }

  #inner(unit: Unit): Unit {
    return this.#for(this.#definitions.program.scopeOf(unit)).run();
  }

  #for(scope: Scope): Redirection {
    return new Redirection(scope, this.#definitions, this.#moves, this.#home);
  }

  #at(ancestors: readonly Element[]): Redirection {
    const scope = this.#scope.within(ancestors);
    if (scope === this.#scope) return this;
    const inner = this.#constructs.get(scope) ?? this.#for(scope);
    this.#constructs.set(scope, inner);
    return inner;
  }

  #name = (name: string): string => {
    const reference = this.#references.ofName(name);
    if (reference) this.#mentioned.set(name.toLowerCase(), { ...reference, spelled: name });
    return this.#references.renamed(name);
  };

  /** For a place that names a specific procedure, never a generic. */
  #specific = (name: string): string =>
    this.#references.ofHidden(name)?.rename(name) ?? this.#name(name);

  /** Whether a module now provides what this unit declared for itself. */
  #isProvided(name: string): boolean {
    const reference = this.#references.ofName(name);
    if (!reference?.module || reference.owner) return false;
    if (this.#scope.unit.kind !== "module") return true;
    // Others may import the declaration, so a module keeps it or passes on its replacement.
    return reference.rename(name) === name && this.#name(name) === name;
  }

  #external = (name: string): Reference | undefined => {
    const reference = this.#references.ofName(name);
    const item = this.#definitions.externalName(name);
    const move = reference ?? this.#moves.procedure(item, name);
    return move && !reference?.owner ? { ...move, item, own: name, owner: undefined } : undefined;
  };

  #statement(node: Node): Tree | null {
    if (isUnit(node)) return this.#inner(node);
    if (isFromInterfaceFile(node, (name) => this.#external(name) !== undefined)) return null;
    if (node.kind === "interface") return this.#interface(node);
    if (node.kind === "typeDefinition") return this.#typeDefinition(node);
    if (node.kind === "preprocessor" || node.kind === "include") return this.#include(node);
    const result = transform<Node[]>([node], (part, ancestors) => {
      // A `block` may hold these, which are changed as a whole.
      if (ancestors.some(isDefinition)) return undefined;
      const here = this.#at(ancestors);
      return isDefinition(part) ? here.#statement(part) : here.#part(part);
    });
    if (result[0] !== node) refuseIncluded(node);
    return result;
  }

  #include(node: Node): Node[] {
    const blocks: Node[] = [];
    const rest = withoutInterfaceIncludes(node, (name) => {
      const reference = this.#external(name);
      const unit = reference && !reference.module && this.#definitions.units(reference.item)[0];
      const changed = unit && this.#inner(unit);
      if (changed && changed.kind === "procedure") blocks.push(interfaceOf(changed));
      return reference !== undefined;
    });
    return [...(rest ? [rest] : []), ...blocks];
  }

  #interface(block: Interface): Node | null {
    const body = mapNodes(block.body, (node) => {
      if (node.kind !== "procedure") return this.#statement(node);
      if (block.abstract || !this.#isProvided(node.name)) return this.#inner(node);
      refuseIncluded(node);
      if (block.name === undefined) return null;
      return { kind: "procedureList", keyword: "procedure", names: [this.#name(node.name)] };
    });
    const isEmpty = body !== block.body && body.every(({ kind }) => kind === "comment");
    return isEmpty ? null : updated(block, { body });
  }

  /** Components and bindings keep their names. */
  #typeDefinition(type: TypeDefinition): Node {
    const components = transform(type.components, (part) =>
      part.kind === "name" || part.kind === "procedureType" ? this.#part(part) : undefined,
    );
    const bindings = mapNodes(type.bindings, (node) => {
      if (node.kind === "procedureList") return this.#statement(node);
      if (node.kind !== "bindings") return node;
      if (node.interface) return updated(node, { interface: this.#name(node.interface) });
      const items = node.items.map((item) => {
        const target = item.target ?? item.name;
        const renamed = this.#specific(target);
        return renamed === target ? item : { ...item, target: renamed };
      });
      return updated(node, { items });
    });
    return updated(type, { components, bindings });
  }

  #part(part: Element): Tree | null | undefined {
    switch (part.kind) {
      case "name":
        return updated(part, { name: this.#name(part.name) });
      case "entity":
        return updated(part, { name: this.#references.renamed(part.name) });
      case "declaration":
      case "attributes":
        return this.#declaration(part);
      case "use":
        return redirectUse(part, this.#references, this.#moves);
      case "import":
        return updated(part, { names: part.names.map(this.#name) });
      case "procedureList":
        return updated(part, { names: part.names.map(this.#specific) });
      case "generic":
        return updated(part, { specifics: part.specifics.map(this.#specific) });
      case "procedureType":
        return part.interface ? updated(part, { interface: this.#name(part.interface) }) : part;
      case "pragma":
        if (!NAMING_PRAGMA.test(part.content)) return part;
        return updated(part, { content: this.#words(part.content, false) });
      case "comment":
        // A build with OpenMP reads such a line as code.
        if (!part.text || !/^\$[\s&]/.test(part.text)) return part;
        return updated(part, { text: this.#words(part.text, true) });
      case "unparsed":
        if (this.#words(part.text, true) === part.text) return part;
        return fail(part.origin, "this statement names a renamed procedure, but cannot be parsed");
      default:
        return undefined;
    }
  }

  #declaration(part: Node & { kind: "declaration" | "attributes" }): Node | null {
    const isAccess = part.kind === "attributes" && /^p(?:ublic|rivate)$/.test(flagOf(part));
    if (isAccess || part.entities.length === 0) return part;
    this.#provided ??= new Set(
      [...this.#scope.symbols.keys()]
        .filter((name) => this.#isProvided(name))
        .map((name) => this.#references.renamed(name).toLowerCase()),
    );
    const entities = part.entities.filter(({ name }) => !this.#provided?.has(name.toLowerCase()));
    return entities.length === 0 ? null : updated(part, { entities });
  }

  /** In code that is kept as text, a name after `call` counts even if no scope knows it. */
  #words(text: string, isCode: boolean): string {
    const word = /'[^']*'|"[^"]*"|(\bcall\s+)?(?<![%\w])([a-z]\w*)/gi;
    return text.replace(word, (found, call: string | undefined, name: string | undefined) => {
      if (!name) return found;
      const unknown =
        (call || !isCode) && !this.#scope.lookup(name) && this.#external(name.toLowerCase());
      if (!unknown) return `${call ?? ""}${this.#name(name)}`;
      this.#mentioned.set(name.toLowerCase(), { ...unknown, spelled: name });
      return `${call ?? ""}${unknown.rename(name)}`;
    });
  }

  /** Imports for the moved procedures that no redirected `use` statement brings. */
  #missingUses(): Use[] {
    const uses: Use[] = [];
    for (let scope: Scope | undefined = this.#scope; scope; scope = scope.host) {
      if (scope.unit.kind === "module" && this.#moves.within) break;
      uses.push(...scope.unit.spec.filter((node) => node.kind === "use"));
    }
    return [...this.#mentioned].flatMap(([local, { module, owner, own, rename, spelled }]) => {
      if (module === undefined || module.toLowerCase() === this.#home) return [];
      const brings = (use: Use): boolean =>
        use.items.some((item) => item.local.toLowerCase() === local) ||
        (!use.only && use.module.toLowerCase() === owner && !!this.#moves.module?.(owner));
      if (uses.some(brings)) return [];
      const remote = rename(own === local ? spelled : own);
      return useOnly(module, [{ local: own === local ? remote : spelled, remote }]);
    });
  }
}

function isDefinition(part: Element): part is Interface | TypeDefinition {
  return part.kind === "interface" || part.kind === "typeDefinition";
}

function flagOf({ attribute }: Node & { kind: "attributes" }): string {
  return attribute.kind === "flag" ? attribute.name : "";
}
