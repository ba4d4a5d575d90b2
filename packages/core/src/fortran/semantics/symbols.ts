import type { Expression } from "../ir/expression.ts";
import type { Entry, Procedure } from "../ir/node.ts";
import type { Access, LanguageBinding } from "../ir/specification.ts";
import type { Declared } from "./declared.ts";
import type {
  FortranSymbol,
  GenericSymbol,
  ProcedureSymbol,
  Shape,
  Signature,
  Type,
  VariableSymbol,
} from "./symbol.ts";
import { withLength } from "./types.ts";
import type { UnitScope } from "./unit-scope.ts";

/** Symbols refer to each other in circles, so what needs a look-up is found on first use. */
export function once<T>(compute: () => T, whileComputing: T): () => T {
  let done = false;
  let value = whileComputing;
  return () => {
    if (!done) {
      done = true;
      value = compute();
    }
    return value;
  };
}

const CIRCULAR: Type = { kind: "unknown", reason: "its type depends on itself" };

/** The C name that a `bind(C)` gives. */
export function labelOf(
  bind: LanguageBinding | undefined,
  name: string,
  scope: UnitScope,
): string | undefined {
  if (!bind) return undefined;
  if (!bind.name) return name.toLowerCase();
  const label = scope.evaluate(bind.name);
  // A label that cannot be told is as good as none: the symbol is reached through Fortran.
  return typeof label === "string" ? label.trim() : "";
}

function shapeOf({ bounds, flags }: Declared): Shape | undefined {
  if (!bounds) return undefined;
  if (bounds[0]?.kind === "assumedRank") return { kind: "assumedRank", dimensions: [] };
  const upperOf = (bound: Expression): Expression | undefined =>
    bound.kind === "range" ? bound.upper : bound;
  const dimensions = bounds.map((bound) => ({
    lower: bound.kind === "range" ? bound.lower : undefined,
    upper: upperOf(bound)?.kind === "star" ? undefined : upperOf(bound),
  }));
  if (bounds.some((bound) => upperOf(bound)?.kind === "star"))
    return { kind: "assumedSize", dimensions };
  if (dimensions.every(({ upper }) => upper)) return { kind: "explicit", dimensions };
  const deferred = flags.has("allocatable") || flags.has("pointer");
  return { kind: deferred ? "deferred" : "assumedShape", dimensions };
}

export function variableSymbol(
  declared: Declared,
  scope: UnitScope,
  access: Access,
): VariableSymbol {
  const { name, flags } = declared;
  const type = once((): Type => {
    if (flags.has("enumerator")) {
      return scope.program.intrinsicType("integer", scope.program.facts?.constants.c_int);
    }
    const base = declared.type ? scope.resolveType(declared.type) : scope.implicitType(name);
    return withLength(base, declared.length, scope);
  }, CIRCULAR);
  return {
    kind: "variable",
    name,
    scope,
    location: declared.location,
    doc: declared.doc,
    access,
    get type() {
      return type();
    },
    shape: shapeOf(declared),
    attributes: flags,
    intent: declared.intent,
    initializer: declared.value,
    get label() {
      return labelOf(declared.bind, name, scope);
    },
    common: declared.common,
    implicit: !declared.type && !flags.has("enumerator"),
  };
}

export function declaresProcedure({ procedure, type, flags }: Declared): boolean {
  return (
    Boolean(procedure) ||
    type?.kind === "procedureType" ||
    flags.has("external") ||
    flags.has("intrinsic")
  );
}

export function procedureSymbol(
  declared: Declared,
  scope: UnitScope,
  access: Access,
): ProcedureSymbol {
  const { name, procedure, flags, type: spec } = declared;
  const named = spec?.kind === "procedureType" ? spec : undefined;
  const signature = once((): Signature | undefined => {
    if (!procedure)
      return named?.interface ? scope.specific(named.interface)?.signature : undefined;
    if (procedure.unit.keyword === "module procedure") return scope.host?.specific(name)?.signature;
    return signatureOf(procedure.entry ?? procedure.unit, scope.program.scopeOf(procedure.unit));
  }, undefined);
  const type = once((): Type | undefined => {
    const result = named ? named.result : spec;
    if (result) return withLength(scope.resolveType(result), declared.length, scope);
    const called = !procedure && scope.usesOf(name).some(({ kind }) => kind === "function");
    return called && !named?.interface ? scope.implicitType(name) : undefined;
  }, undefined);
  return {
    kind: "procedure",
    name,
    scope,
    location: declared.location,
    doc: declared.doc,
    access,
    form: procedure?.form ?? (flags.has("intrinsic") ? "intrinsic" : "declared"),
    get signature() {
      return signature();
    },
    interfaceName: named?.interface,
    get type() {
      return type();
    },
    attributes: flags,
    intent: declared.intent,
  };
}

/** `others` gives what else the name stands for. It extends the generics among those. */
export function genericSymbol(
  declared: Declared,
  scope: UnitScope,
  access: Access,
  others: () => readonly FortranSymbol[],
): GenericSymbol {
  const specifics = once(() => {
    const own = declared.specifics?.flatMap((name) => scope.specificOrDeferred(name) ?? []) ?? [];
    const extended = others().flatMap((other) => {
      const generic = other.kind === "type" ? other.constructors : other;
      return generic?.kind === "generic" ? generic.specifics : [];
    });
    return [...new Set([...own, ...extended])];
  }, []);
  return {
    kind: "generic",
    name: declared.name,
    scope,
    location: declared.location,
    doc: scope.declarations.genericDocs.get(declared.name.toLowerCase()),
    access,
    get specifics() {
      return specifics();
    },
  };
}

function signatureOf(node: Procedure | Entry, scope: UnitScope): Signature {
  const entity = (name: string): (VariableSymbol | ProcedureSymbol)[] => {
    const symbol = scope.own(name.toLowerCase());
    return symbol?.kind === "variable" || symbol?.kind === "procedure" ? [symbol] : [];
  };
  const unit = scope.unit as Procedure;
  return {
    node,
    scope,
    args: node.args.flatMap(entity),
    alternateReturns: node.args.includes("*"),
    result: unit.keyword === "function" ? entity(node.result ?? node.name)[0] : undefined,
    prefixes: unit.prefixes,
    label: labelOf(node.bind, node.name, scope),
  };
}
