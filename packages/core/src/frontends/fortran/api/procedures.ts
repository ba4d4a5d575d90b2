/** Binds procedures and generic interfaces. */
import type {
  GenericSymbol,
  ProcedureSymbol,
  Signature,
} from "../../../fortran/semantics/symbol.ts";
import { describeInterface, type PassedObject } from "./signatures.ts";
import { type Address, importable, moduleName, type Survey } from "./survey.ts";
import {
  constantOf,
  type Interface,
  type Member,
  type Named,
  type Procedure,
  type Route,
} from "./types.ts";
import { refuse } from "./unbindable.ts";

const OPERATORS: Readonly<Record<string, readonly [name: string, inC?: string]>> = {
  "+": ["add", "+"],
  "-": ["subtract", "-"],
  "*": ["multiply", "*"],
  "/": ["divide", "/"],
  "**": ["power", "**"],
  "//": ["concatenate"],
  "==": ["equal", "=="],
  "/=": ["not_equal", "!="],
  "<": ["less", "<"],
  "<=": ["less_equal", "<="],
  ">": ["greater", ">"],
  ">=": ["greater_equal", ">="],
  "=": ["assign"],
};

/** The `+` of `operator(+)`, or the `=` of `assignment(=)`. */
export function operatorOf(generic: string): string | undefined {
  return /^(?:operator|assignment)\((.*)\)$/.exec(generic)?.[1];
}

/** Whether it is defined input or output, which only Fortran's own statements call. */
export function isTransfer(generic: string): boolean {
  return /^(?:read|write)\(/.test(generic);
}

/** The name under which a procedure is bound for a generic name, and the operator that it is. */
export function memberOf(generic: string, procedure: Procedure): Member {
  const spelling = operatorOf(generic);
  if (spelling === undefined) return { name: generic, procedure };
  const [name = spelling.replaceAll(".", ""), operator] = OPERATORS[spelling] ?? [];
  const unary = procedure.arguments.length === 1 && { "-": "negate", "+": "plus" }[spelling];
  return { name: `operator_${unary || name}`, procedure, operator };
}

export interface Plan {
  readonly named: Named;
  /** The names that lead to it, for selection and settings. */
  readonly path: readonly string[];
  readonly symbol: () => string;
  readonly route: Route;
  readonly signature: Signature;
  /** Its comment as written. */
  readonly comment: string | undefined;
  readonly passed?: PassedObject | undefined;
  readonly adjust?: (described: Interface) => Interface;
}

export function bindProcedure(survey: Survey, plan: Plan): Procedure {
  const { named, path, signature, route } = plan;
  const hints = survey.hints.read({ path, signature, doc: plan.comment, location: named.location });
  const label = route.kind === "binding" ? undefined : signature.label;
  if (label) survey.labels.add(label);
  const repeated = route.kind === "external" || route.kind === "direct";
  const found = describeInterface(survey, signature, hints, {
    repeated,
    overridable: route.kind === "binding",
    passed: plan.passed,
    omit:
      repeated || label
        ? undefined
        : ({ name, location }, step) =>
            survey.attempt(`${named.name}(${name}=)`, location ?? named.location, step),
  });
  const described = plan.adjust?.(found) ?? found;
  const callable = label && callableFromC(described);
  const direct = callable && described.arguments.every((one) => one.kind === "data");
  const procedure: Procedure = {
    ...named,
    ...described,
    doc: hints.doc,
    symbol: direct ? label : plan.symbol(),
    route: direct
      ? { kind: "direct" }
      : route.kind === "direct"
        ? { kind: "external", name: named.name }
        : route,
    releasesLock: hints.releasesLock,
    labelForC: callable && !direct ? label : undefined,
  };
  survey.procedures.push(procedure);
  return procedure;
}

/** Whether a `bind(C)` procedure needs no descriptor of the Fortran compiler's. */
function callableFromC({ arguments: all, result }: Interface): boolean {
  return [...all, ...(result ? [result] : [])].every((one) => {
    if (!("type" in one)) return callableFromC(one.signature);
    if (one.storage !== "plain") return false;
    if (one.form.kind === "shaped" || one.form.kind === "anyRank") return false;
    if (one.type.kind === "string") return constantOf(one.type.length) === 1;
    return one.type.kind !== "logical" && one.type.kind !== "object";
  });
}

/** Binds the procedures of modules and those outside them, each once. */
export class Procedures {
  readonly #survey: Survey;
  readonly #bound = new Map<ProcedureSymbol, Procedure | undefined>();

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  external(symbol: ProcedureSymbol): Procedure | undefined {
    const { name } = symbol;
    return this.#bind(symbol, symbol.signature?.scope ?? symbol.scope, [name], {
      kind: "external",
      name,
    });
  }

  /** A procedure of a module. A private one is reached by its label. */
  ofModule(symbol: ProcedureSymbol, home: Address): Procedure | undefined {
    const reached = importable(symbol);
    const route: Route = reached
      ? { kind: "module", generic: false, ...reached }
      : { kind: "direct" };
    return this.#bind(symbol, home.scope, [moduleName(home.scope), home.name], route);
  }

  /** The overloads of a generic name. A private specific is reached through that name. */
  generic(symbol: GenericSymbol, { scope, name }: Address): Member[] {
    const survey = this.#survey;
    const module = moduleName(scope).toLowerCase();
    const spelling = operatorOf(name);
    const route: Route = spelling
      ? { kind: "operator", spelling, module }
      : { kind: "module", generic: true, module, name };
    const { location, doc } = survey.named(name, scope, symbol);
    return symbol.specifics.flatMap((specific) => {
      if (specific.kind === "deferred") {
        survey.context.report.skip(
          location,
          specific.name,
          `its module '${specific.module}' is not an input`,
        );
        return [];
      }
      const path = [moduleName(specific.scope), specific.name];
      if (survey.skipped(path)) return [];
      const procedure = importable(specific)
        ? this.ofModule(specific, survey.homes.get(specific) ?? specific)
        : this.#bind(specific, scope, path, route);
      return procedure ? { ...memberOf(name, procedure), doc } : [];
    });
  }

  #bind(
    symbol: ProcedureSymbol,
    scope: Address["scope"],
    path: readonly string[],
    route: Route,
  ): Procedure | undefined {
    if (this.#bound.has(symbol)) return this.#bound.get(symbol);
    const survey = this.#survey;
    const named = survey.named(path.at(-1) ?? symbol.name, scope, {
      location: symbol.location,
      doc: undefined,
    });
    const procedure = survey.attempt(symbol.name, named.location, () => {
      if (symbol.attributes.has("pointer")) refuse("it is a procedure pointer");
      const signature = symbol.signature ?? refuse("it has no explicit interface");
      const claim = (): string => survey.symbol(...path);
      return bindProcedure(survey, {
        named,
        path,
        route,
        signature,
        symbol: claim,
        comment: symbol.doc,
      });
    });
    this.#bound.set(symbol, procedure);
    return procedure;
  }
}
