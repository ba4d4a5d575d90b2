import type { IntrinsicCategory } from "../ir/expression.ts";
import {
  isUnit,
  type Module,
  type Node,
  type Procedure,
  type SourceFile,
  type Unit,
} from "../ir/node.ts";
import { type CompilerFacts, typeOfKind } from "../kinds/facts.ts";
import { INTRINSIC_CONSTANTS } from "../kinds/intrinsic-modules.ts";
import type { Value } from "./arithmetic.ts";
import { Declarations } from "./declared.ts";
import type { Program } from "./scope.ts";
import type { IntrinsicType, ProcedureSymbol } from "./symbol.ts";
import { procedureSymbol } from "./symbols.ts";
import { UnitScope } from "./unit-scope.ts";

/** Where a unit stands. */
export interface Placement {
  readonly file: SourceFile;
  readonly parent: Unit | undefined;
  /** The constructs of its parent that hold it, as a `block` may hold an interface body. */
  readonly constructs: readonly Node[];
  readonly inInterface: boolean;
  readonly siblings: readonly Node[];
  readonly index: number;
}

export interface LinkOptions {
  /** Files whose names resolve, but which `files`, `modules` and `externals` do not list. */
  readonly background?: readonly SourceFile[];
  /** Gives an integer constant of a module outside the files. Both names are in lower case. */
  readonly outside?: (module: string, name: string) => bigint | undefined;
}

/** Resolves names across files. Without `facts`, only kinds that are plain numbers are known. */
export function link(
  files: readonly SourceFile[],
  facts?: CompilerFacts,
  options: LinkOptions = {},
): Program {
  return new LinkedProgram(files, facts, options);
}

/** A module's name in lower case, or for a submodule `ancestor@name`. */
export function moduleKey({ name, ancestor }: Module): string {
  return (ancestor ? `${ancestor}@${name}` : name).toLowerCase();
}

export function parentKey({ ancestor, parent }: Module): string | undefined {
  return (parent ? `${ancestor}@${parent}` : ancestor)?.toLowerCase();
}

const C_CHARACTERS: ReadonlyMap<string, string> = new Map([
  ["c_null_char", "\0"],
  ["c_new_line", "\n"],
  ["c_carriage_return", "\r"],
  ["c_horizontal_tab", "\t"],
]);

export class LinkedProgram implements Program {
  readonly files: readonly SourceFile[];
  readonly facts: CompilerFacts | undefined;
  readonly #options: LinkOptions;
  readonly #placements = new Map<Unit, Placement>();
  readonly #scopes = new Map<Unit, UnitScope>();
  readonly #modules = new Map<string, Module>();
  readonly #types = new Map<string, IntrinsicType>();
  #externals: Map<string, ProcedureSymbol> | undefined;

  constructor(
    files: readonly SourceFile[],
    facts: CompilerFacts | undefined,
    options: LinkOptions,
  ) {
    this.files = files;
    this.facts = facts;
    this.#options = options;
    for (const file of [...files, ...(options.background ?? [])])
      this.#place(file.body, file, undefined, false);
  }

  #place(
    siblings: readonly Node[],
    file: SourceFile,
    parent: Unit | undefined,
    inInterface: boolean,
    constructs: readonly Node[] = [],
  ): void {
    siblings.forEach((node, index) => {
      if (node.kind === "interface") this.#place(node.body, file, parent, true, constructs);
      else if (isUnit(node)) {
        this.#placements.set(node, { file, parent, constructs, inInterface, siblings, index });
        if (node.kind === "module" && !this.#modules.has(moduleKey(node)))
          this.#modules.set(moduleKey(node), node);
        for (const part of [node.spec, node.body, node.contains])
          this.#place(part, file, node, false);
      } else if ("body" in node) {
        const parts = "branches" in node ? node.branches : "cases" in node ? node.cases : [];
        const inside = [...constructs, node];
        for (const part of [node.body, parts]) this.#place(part, file, parent, false, inside);
      }
    });
  }

  /** Every unit of every file, each before those that it holds. */
  get units(): Iterable<Unit> {
    return this.#placements.keys();
  }

  get modules(): readonly UnitScope[] {
    const units = this.files.flatMap(({ body }) => body.filter((node) => node.kind === "module"));
    return units.filter(({ ancestor }) => !ancestor).map((unit) => this.scopeOf(unit));
  }

  get #allExternals(): Map<string, ProcedureSymbol> {
    if (this.#externals) return this.#externals;
    this.#externals = new Map();
    for (const [unit, { parent, inInterface }] of this.#placements) {
      if (unit.kind !== "procedure" || parent || inInterface) continue;
      for (const [key, declared] of Declarations.of(holderOf(unit)).names) {
        if (!this.#externals.has(key))
          this.#externals.set(key, procedureSymbol(declared, this.scopeOf(unit), "public"));
      }
    }
    return this.#externals;
  }

  get externals(): readonly ProcedureSymbol[] {
    const listed = new Set(this.files);
    return [...this.#allExternals.values()].filter(({ scope }) => listed.has(scope.file));
  }

  external(name: string): ProcedureSymbol | undefined {
    return this.#allExternals.get(name.toLowerCase());
  }

  module(name: string): UnitScope | undefined {
    const unit = this.#modules.get(name.toLowerCase());
    return unit && this.scopeOf(unit);
  }

  scopeOf(unit: Unit): UnitScope {
    let scope = this.#scopes.get(unit);
    if (!scope) {
      const placement = this.#placements.get(unit);
      if (!placement)
        throw new TypeError(`'${unit.name}' is not in this program; link its file again`);
      scope = new UnitScope(unit, placement, this);
      this.#scopes.set(unit, scope);
    }
    return scope;
  }

  hostOf(unit: Unit): UnitScope | undefined {
    if (unit.kind !== "module") {
      const { parent, constructs = [] } = this.#placements.get(unit) ?? {};
      const host = parent && this.scopeOf(parent);
      return constructs.length > 0 ? host?.within(constructs) : host;
    }
    // A submodule that descends from itself has no host.
    const line = new Set<Module>();
    for (let at: Module | undefined = unit; at; at = this.#modules.get(parentKey(at) ?? "")) {
      if (line.has(at)) return undefined;
      line.add(at);
    }
    return this.module(parentKey(unit) ?? "");
  }

  intrinsicType(category: IntrinsicCategory, typeKind?: number): IntrinsicType {
    const key = `${category} ${typeKind}`;
    let type = this.#types.get(key);
    if (!type) {
      type = typeOfKind(this.facts, category, typeKind);
      this.#types.set(key, type);
    }
    return type;
  }

  /** The value of a constant from a module that is not among the files. */
  outside(module: string, written: string): Value | undefined {
    const name = written.toLowerCase();
    const { facts } = this;
    if (module === "iso_c_binding" && C_CHARACTERS.has(name)) return C_CHARACTERS.get(name);
    if (facts && Object.hasOwn(INTRINSIC_CONSTANTS, module)) {
      if (Object.hasOwn(facts.constants, name)) return BigInt(facts.constants[name] ?? 0);
      const kinds = Object.entries(facts.kinds).find(([category]) => name === `${category}_kinds`);
      if (kinds) return kinds[1].map(({ kind }) => BigInt(kind));
    }
    return this.#options.outside?.(module, name);
  }
}

/** An external procedure is declared as if a module held it. */
function holderOf(procedure: Procedure): Module {
  return { kind: "module", name: "", spec: [], body: [], contains: [procedure] };
}
