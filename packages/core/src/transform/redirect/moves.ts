import type { Unit } from "../../fortran/ir/node.ts";
import type { Scope } from "../../fortran/semantics/scope.ts";
import type { FortranSymbol } from "../../fortran/semantics/symbol.ts";
import { findAll } from "../../fortran/walk/visit.ts";
import { type Definitions, isExternalProcedure } from "../../scheduler/definitions.ts";
import { isUndeclaredFunction, isUndeclaredSubroutine } from "../../scheduler/undeclared.ts";

/** Where the references to one procedure are to lead. */
export interface Move {
  /** Gives the new name, in the spelling of each reference. */
  rename(name: string): string;
  /** The module to import it from, if that is not the one that references already use. */
  readonly module?: string | undefined;
}

export interface ModuleMove {
  readonly name: string;
  /** Whether the old module stays, so that only what moved is taken from the new one. */
  readonly copied: boolean;
}

/** What changes for the code in one file. */
export interface Moves {
  /** `item` is the procedure's item, and `name` its own name or that of one of its entries. */
  procedure(item: string, name: string): Move | undefined;
  module?(name: string): ModuleMove | undefined;
  /** Whether the file at `path` will declare a procedure outside modules by its new name. */
  declares?(item: string, path: string): boolean;
  /** The module that a top-level unit ends up in, whose names it needs no `use` for. */
  home?(unit: Unit): string | undefined;
  /** Picks the routines to change. Their modules' own statements then stay as they are. */
  within?(unit: Unit): boolean;
  /** Changes a unit or interface body whose references have been redirected. */
  finish?(unit: Unit, scope: Scope): Unit;
}

export interface Reference extends Move {
  readonly item: string;
  /** The procedure's own name, in lower case. A `use` may give it another. */
  readonly own: string;
  /** Unset for a procedure outside modules. */
  readonly owner: string | undefined;
}

/** Tells which of the names in one scope stand for a procedure that moves. */
export class References {
  readonly #scope: Scope;
  readonly #definitions: Definitions;
  readonly #moves: Moves;
  readonly #known = new Map<string, Reference | undefined>();
  readonly #invoked = new Map<string, "call" | "apply">();

  constructor(scope: Scope, definitions: Definitions, moves: Moves) {
    this.#scope = scope;
    this.#definitions = definitions;
    this.#moves = moves;
    const { unit } = scope;
    for (const part of findAll(unit, "call", "apply")) {
      const target = part.kind === "call" ? part.callee : part.base;
      if (target.kind !== "name" || part.args[0]?.kind === "range") continue;
      this.#invoked.set(target.name.toLowerCase(), part.kind);
    }
  }

  exported(module: string, name: string): FortranSymbol | undefined {
    const scope = this.#definitions.program.module(module);
    if (!scope) return { kind: "deferred", module: module.toLowerCase(), name };
    return scope.exports().get(name.toLowerCase())?.symbol;
  }

  ofName(name: string): Reference | undefined {
    const key = name.toLowerCase();
    if (!this.#known.has(key)) this.#known.set(key, this.#resolve(key));
    return this.#known.get(key);
  }

  /** What `name` becomes. A local name from `use m, local => own` stays. */
  renamed(name: string): string {
    const reference = this.ofName(name);
    return reference?.own === name.toLowerCase() ? reference.rename(name) : name;
  }

  /** The specific procedure that a generic of the same name hides, if that one moves. */
  ofHidden(name: string): Reference | undefined {
    const symbol = this.#scope.lookup(name);
    const specifics = symbol?.kind === "generic" ? symbol.specifics : [];
    return this.ofSymbol(specifics.find((one) => one.name.toLowerCase() === name.toLowerCase()));
  }

  ofSymbol(symbol: FortranSymbol | undefined): Reference | undefined {
    if (symbol?.kind !== "procedure" && symbol?.kind !== "deferred") return undefined;
    const own = symbol.name.toLowerCase();
    const isItem = symbol.kind === "deferred" || symbol.form === "defined";
    const item = isItem ? this.#definitions.nameOf(symbol) : undefined;
    if (item !== undefined) return this.#reference(item, own);
    const reference = isExternalProcedure(symbol) ? this.#external(own) : undefined;
    if (!reference || reference.module || symbol.kind === "deferred") return reference;
    // The new name would have no interface while the module that declares it keeps the old one.
    const follows = this.#moves.declares?.(reference.item, symbol.scope.file.path) ?? true;
    return follows ? reference : undefined;
  }

  #resolve(name: string): Reference | undefined {
    const symbol = this.#scope.lookup(name);
    if (symbol?.kind === "procedure" || symbol?.kind === "deferred") return this.ofSymbol(symbol);
    const use = this.#invoked.get(name);
    const isExternal =
      use === "call"
        ? isUndeclaredSubroutine(this.#scope, name)
        : use === "apply" && isUndeclaredFunction(this.#scope, name);
    return isExternal ? this.#external(name) : undefined;
  }

  #external(name: string): Reference | undefined {
    return this.#reference(this.#definitions.externalName(name), name);
  }

  #reference(item: string, own: string): Reference | undefined {
    const move = this.#moves.procedure(item, own);
    return move && { ...move, item, own, owner: item.split("#")[0] || undefined };
  }
}
