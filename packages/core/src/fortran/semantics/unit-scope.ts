import type { Expression, TypeSpec } from "../ir/expression.ts";
import type { SourceFile, Unit } from "../ir/node.ts";
import type { Access } from "../ir/specification.ts";
import type { Directive } from "../ir/statement.ts";
import type { Element } from "../walk/children.ts";
import { isArray, type Value } from "./arithmetic.ts";
import { aliasSymbol, type Construct, constructsIn } from "./constructs.ts";
import { Declarations, type Declared } from "./declared.ts";
import { typeSymbol } from "./derived.ts";
import { directivesOf } from "./directives.ts";
import { findDummyUses, possibleProcedures } from "./dummies.ts";
import { evaluate } from "./evaluate.ts";
import type { LinkedProgram, Placement } from "./program.ts";
import type { DummyUse, Scope } from "./scope.ts";
import type * as symbols from "./symbol.ts";
import {
  declaresProcedure,
  genericSymbol,
  labelOf,
  procedureSymbol,
  variableSymbol,
} from "./symbols.ts";
import { resolveType } from "./types.ts";
import { type Typed, typed } from "./typing.ts";
import { combine, UseAssociation } from "./use.ts";

type Symbols = readonly symbols.FortranSymbol[];
type Exports = ReturnType<Scope["exports"]>;

const NONE: readonly never[] = [];

/** The scope of one unit. Symbols are made when they are first asked for. */
export class UnitScope implements Scope {
  readonly unit: Unit;
  readonly file: SourceFile;
  readonly program: LinkedProgram;
  readonly declarations: Declarations;
  readonly typings = new WeakMap<Expression, Typed>();
  readonly #placement: Placement;
  /** For the scope of a construct: the one around it. */
  #around: UnitScope | undefined;
  readonly #inner = new Map<Construct, UnitScope>();
  /** By lower-case name: what it declares itself, and that together with what it uses. */
  readonly #own = new Map<string, Symbols>();
  readonly #local = new Map<string, Symbols>();
  readonly #combined = new Map<string, symbols.FortranSymbol | undefined>();
  #uses: UseAssociation | undefined;
  #dummyUses: Map<string, DummyUse[]> | undefined;
  #symbols: Map<string, symbols.FortranSymbol> | undefined;
  #exports: Exports | undefined;
  #directives: readonly Directive[] | undefined;
  #open: readonly string[] | undefined;

  constructor(unit: Unit, placement: Placement, program: LinkedProgram) {
    this.unit = unit;
    this.file = placement.file;
    this.program = program;
    this.declarations = Declarations.of(unit);
    this.#placement = placement;
  }

  get host(): UnitScope | undefined {
    return this.#around ?? this.program.hostOf(this.unit);
  }

  within(ancestors: readonly Element[]): UnitScope {
    const start = ancestors.findLastIndex((element) => "contains" in element);
    const unit = ancestors[start];
    const outermost = unit && "contains" in unit ? this.program.scopeOf(unit) : this;
    const constructs = constructsIn(ancestors.slice(start + 1));
    return constructs.reduce((scope, construct) => scope.#enter(construct), outermost);
  }

  #enter(construct: Construct): UnitScope {
    const known = this.#inner.get(construct);
    if (known) return known;
    const placement = { ...this.#placement, siblings: NONE, index: 0 };
    const scope = new UnitScope(construct.unit, placement, this.program);
    scope.#around = this;
    for (const alias of construct.aliases)
      scope.#own.set(alias.name.toLowerCase(), [aliasSymbol(alias, scope, this)]);
    this.#inner.set(construct, scope);
    return scope;
  }

  get #used(): UseAssociation {
    this.#uses ??= new UseAssociation(this.declarations.uses, this.program);
    return this.#uses;
  }

  /** An interface body sees its host only through `import`, or by being a module procedure's. */
  get #sealed(): boolean {
    const { unit } = this;
    return (
      this.#placement.inInterface && unit.kind === "procedure" && !unit.prefixes.includes("module")
    );
  }

  /** The scope in which a name is sought next. */
  #outer(key?: string): UnitScope | undefined {
    const { unit, host, declarations } = this;
    if (unit.kind === "procedure" && unit.keyword === "module procedure" && key) {
      const described = host?.specific(unit.name)?.signature?.scope as UnitScope | undefined;
      if (described?.declarations.names.has(key)) return described;
    }
    if (!this.#sealed) return host;
    const imported = declarations.imports.some(({ mode, names }) =>
      names.length === 0
        ? mode !== "none"
        : !key || names.some((name) => name.toLowerCase() === key),
    );
    return imported ? host : undefined;
  }

  #access(key: string): Access {
    return this.declarations.access.get(key) ?? this.declarations.defaultAccess;
  }

  #make(key: string, declared: Declared): Symbols {
    const access = this.#access(key);
    const extended = (): Symbols => [
      ...this.#used.find(key),
      ...(this.#outer(key)?.visible(key) ?? NONE),
    ];
    const generic = declared.specifics && genericSymbol(declared, this, access, extended);
    if (declared.definition) return [typeSymbol(declared.definition, this, access, generic)];
    const called = this.usesOf(key).some(({ kind }) => kind === "call" || kind === "function");
    if (declaresProcedure(declared) || called) {
      const procedure = procedureSymbol(declared, this, access);
      return generic ? [generic, procedure] : [procedure];
    }
    if (generic) return [generic];
    if (!declared.flags.has("namelist")) return [variableSymbol(declared, this, access)];
    const { name, location, doc } = declared;
    return [{ kind: "namelist", name, scope: this, location, doc, access }];
  }

  #declared(key: string): Symbols {
    let own = this.#own.get(key);
    const declared = own ? undefined : this.declarations.names.get(key);
    if (declared) {
      own = this.#make(key, declared);
      this.#own.set(key, own);
    }
    return own ?? NONE;
  }

  /** What it declares under a lower-case name. */
  own(key: string): symbols.FortranSymbol | undefined {
    return this.#declared(key)[0];
  }

  #declaredOrUsed(key: string): Symbols {
    const own = this.#declared(key);
    if (this.declarations.uses.length === 0 || (own[0] && own[0].kind !== "generic")) return own;
    let local = this.#local.get(key);
    if (!local) {
      // Modules that use each other find this, and so the search ends.
      this.#local.set(key, own);
      // A generic already holds the specifics of those that it extends.
      const used = this.#used.find(key).filter(({ kind }) => !own[0] || kind !== "generic");
      local = [...own, ...used];
      this.#local.set(key, local);
    }
    return local;
  }

  /** Every symbol that a lower-case name stands for here. */
  visible(key: string): Symbols {
    const local = this.#declaredOrUsed(key);
    return local.length > 0 ? local : (this.#outer(key)?.visible(key) ?? NONE);
  }

  /** What a lower-case name stands for in the scopes that use this module. */
  exported(key: string): Symbols {
    return this.#access(key) === "public" ? this.#declaredOrUsed(key) : NONE;
  }

  lookup(name: string): symbols.FortranSymbol | undefined {
    const key = name.toLowerCase();
    if (!this.#combined.has(key)) this.#combined.set(key, combine(this.visible(key)));
    return this.#combined.get(key);
  }

  /** The procedure of a name, even where a generic has that name too. */
  specific(name: string): symbols.ProcedureSymbol | undefined {
    const key = name.toLowerCase();
    const found = this.visible(key);
    const direct = found.find((symbol) => symbol.kind === "procedure");
    return direct ?? (found.length > 0 ? this.#outer(key)?.specific(name) : undefined);
  }

  specificOrDeferred(name: string): symbols.ProcedureSymbol | symbols.DeferredSymbol | undefined {
    return this.specific(name) ?? this.#deferred(name);
  }

  typeNamed(name: string): symbols.TypeSymbol | symbols.DeferredSymbol | undefined {
    const key = name.toLowerCase();
    const found = this.#declaredOrUsed(key).find(
      ({ kind }) => kind === "type" || kind === "deferred",
    );
    if (found?.kind === "type" || found?.kind === "deferred") return found;
    return this.#outer(key)?.typeNamed(name) ?? this.#deferred(name);
  }

  #deferred(name: string): symbols.DeferredSymbol | undefined {
    const found = this.lookup(name);
    if (found) return found.kind === "deferred" ? found : undefined;
    const [module] = this.openModules();
    return module === undefined ? undefined : { kind: "deferred", name, module };
  }

  /** A named constant of the files, or the value of one from a module outside them. */
  constantNamed(name: string): symbols.VariableSymbol | Value | undefined {
    const key = name.toLowerCase();
    const [found] = this.#declaredOrUsed(key);
    if (found?.kind === "deferred") return this.program.outside(found.module, found.name);
    if (found) return found.kind === "variable" ? found : undefined;
    for (const module of this.#used.open()) {
      const value = this.program.outside(module, key);
      if (value !== undefined) return value;
    }
    return this.#outer(key)?.constantNamed(name);
  }

  /** The modules outside the files from which an undeclared name may come. */
  openModules(): readonly string[] {
    if (!this.#open) {
      this.#open = NONE;
      this.#open = [...this.#used.open(), ...(this.#outer()?.openModules() ?? [])];
    }
    return this.#open;
  }

  implicitType(name: string): symbols.Type {
    const letter = name.charAt(0).toLowerCase();
    const { implicitRules, implicitNone } = this.declarations;
    const covers = (range: string): boolean =>
      range.charAt(0) <= letter && letter <= range.slice(-1);
    const rule = implicitRules.find(({ letters }) => letters.some(covers));
    if (rule) return this.resolveType(rule.type);
    if (implicitNone)
      return { kind: "unknown", reason: `'${name}' has no type, under implicit none` };
    const inherits = !this.#placement.inInterface && this.unit.kind !== "module";
    if (inherits && this.host) return this.host.implicitType(name);
    return this.program.intrinsicType(covers("i-n") ? "integer" : "real");
  }

  get symbols(): ReadonlyMap<string, symbols.FortranSymbol> {
    const keys = this.declarations.names.keys();
    this.#symbols ??= new Map(
      [...keys].map((key) => [key, this.own(key) as symbols.FortranSymbol]),
    );
    return this.#symbols;
  }

  exports(): Exports {
    if (this.#exports) return this.#exports;
    const exports = new Map<string, { name: string; symbol: symbols.FortranSymbol }>();
    this.#exports = exports;
    const own = [...this.declarations.names].map(([key, { name }]) => [key, name] as const);
    for (const [key, name] of [...own, ...this.#used.names()]) {
      const symbol = this.#access(key) === "public" && !exports.has(key) && this.lookup(key);
      if (symbol) exports.set(key, { name, symbol });
    }
    return exports;
  }

  #variables(keys: readonly string[]): symbols.VariableSymbol[] {
    return keys.map((key) => this.own(key)).filter((symbol) => symbol?.kind === "variable");
  }

  get commons(): readonly symbols.CommonBlock[] {
    const { commons, commonBindings } = this.declarations;
    return [...commons].map(([key, block]) => ({
      ...block,
      members: this.#variables(block.members),
      label: labelOf(commonBindings.get(key), block.name, this),
    }));
  }

  get enums(): readonly symbols.Enumeration[] {
    return this.declarations.enums.map(({ node, members }) => ({
      name: node.name,
      members: this.#variables(members),
      location: node.origin,
      doc: node.doc,
    }));
  }

  get directives(): readonly Directive[] {
    this.#directives ??= directivesOf(this.unit, this.#placement.siblings, this.#placement.index);
    return this.#directives;
  }

  resolveType(spec: TypeSpec): symbols.Type {
    return resolveType(spec, this);
  }

  typeOf(expression: Expression): symbols.Type {
    return typed(expression, this).type;
  }

  rankOf(expression: Expression): number | undefined {
    return typed(expression, this).rank;
  }

  evaluate(expression: Expression): symbols.Constant | undefined {
    const value = evaluate(expression, this);
    return isArray(value) ? undefined : value;
  }

  integer(expression: Expression): number | undefined {
    const value = this.evaluate(expression);
    return typeof value === "bigint" && Number.isSafeInteger(Number(value))
      ? Number(value)
      : undefined;
  }

  usesOf(dummy: string): readonly DummyUse[] {
    this.#dummyUses ??= findDummyUses(this.unit, possibleProcedures(this.declarations));
    const key = dummy.toLowerCase();
    // An internal procedure may get a name of its own from a `use` that does not list it.
    const means = ({ unit }: DummyUse): boolean =>
      unit === this.unit || this.program.scopeOf(unit).#used.find(key).length === 0;
    return this.#dummyUses.get(key)?.filter(means) ?? NONE;
  }
}
