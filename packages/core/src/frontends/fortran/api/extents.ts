/** Turns the bounds and lengths of arguments into expressions that a binding can work out. */
import type { Expression as Syntax } from "../../../fortran/ir/expression.ts";
import { allComponents } from "../../../fortran/semantics/inheritance.ts";
import type { Scope } from "../../../fortran/semantics/scope.ts";
import type { Dimension, VariableSymbol } from "../../../fortran/semantics/symbol.ts";
import type { Expression } from "../../../model/expression.ts";
import type { Intent } from "../../../model/routine.ts";
import { bindType, obstacle } from "./data.ts";
import { importable, type Survey } from "./survey.ts";
import { constantOf, integer, type Measure } from "./types.ts";

/** A variable that crosses as an argument. */
export interface Passed {
  readonly name: string;
  readonly intent: Intent;
}

/** Arrays that are each sized by the one before, twice, would double the expression every time. */
const MOST_BORROWED = 200;

function defined(all: readonly (Expression | undefined)[]): all is Expression[] {
  return all.every((one) => one !== undefined);
}

export function product(factors: readonly (Expression | undefined)[]): Expression | undefined {
  if (factors.length === 0 || !defined(factors)) return undefined;
  return factors.reduce((left, right) => ({ kind: "binary", operator: "*", left, right }));
}

function plus(left: Expression, amount: number): Expression {
  if (amount === 0) return left;
  if (left.kind === "integer") return integer(left.value + amount);
  return {
    kind: "binary",
    operator: amount > 0 ? "+" : "-",
    left,
    right: integer(Math.abs(amount)),
  };
}

/** Whatever it cannot translate comes out as `undefined`. */
export class ExtentReader {
  readonly #survey: Survey;
  readonly #scope: Scope;
  readonly #passed: ReadonlyMap<unknown, Passed>;
  /** The arrays whose declared extents are being put in for `size`, and how much has been. */
  readonly #open = new Set<VariableSymbol>();
  #borrowed = 0;

  /** `passed` holds the symbols of `scope` that expressions may mention. */
  constructor(survey: Survey, scope: Scope, passed: ReadonlyMap<unknown, Passed>) {
    this.#survey = survey;
    this.#scope = scope;
    this.#passed = passed;
  }

  extent({ lower, upper }: Dimension): Expression | undefined {
    const [first, last] = [lower ? this.read(lower) : integer(1), upper && this.read(upper)];
    if (!first || !last) return undefined;
    const start = constantOf(first);
    if (start !== undefined) return plus(last, 1 - start);
    return plus({ kind: "binary", operator: "-", left: last, right: first }, 1);
  }

  read(syntax: Syntax): Expression | undefined {
    if (this.#open.size === 0) this.#borrowed = 0;
    else if (++this.#borrowed > MOST_BORROWED) return undefined;
    const value = this.#scope.integer(syntax);
    if (value !== undefined) return integer(value);
    switch (syntax.kind) {
      case "parentheses":
        return this.read(syntax.inner);
      case "unary": {
        const operand = this.read(syntax.operand);
        if (syntax.operator === "+") return operand;
        return operand && syntax.operator === "-" ? { kind: "negate", operand } : undefined;
      }
      case "binary": {
        const operator = (["+", "-", "*", "/", "**"] as const).find(
          (one) => one === syntax.operator,
        );
        const [left, right] = [this.read(syntax.left), this.read(syntax.right)];
        return operator && left && right && { kind: "binary", operator, left, right };
      }
      case "name":
      case "member":
        return this.#integerVariable(syntax);
      case "apply":
        return syntax.base.kind === "name"
          ? this.#call(syntax.base.name.toLowerCase(), syntax.args)
          : undefined;
      default:
        return undefined;
    }
  }

  #integerVariable(syntax: Syntax): Expression | undefined {
    const path = this.#designator(syntax);
    const last = path?.at(-1);
    if (!path || last?.type.kind !== "intrinsic" || last.type.category !== "integer")
      return undefined;
    if (last.shape || last.attributes.has("pointer") || last.attributes.has("allocatable"))
      return undefined;
    const passed = path.length === 1 && this.#passed.get(last);
    if (!passed) return this.#measure(path, "extent", (designator) => designator);
    const known = passed.intent !== "out" && !last.attributes.has("optional");
    return known ? { kind: "parameter", name: passed.name } : undefined;
  }

  /** The variable and the public components that `a%b%c` names. */
  #designator(syntax: Syntax): VariableSymbol[] | undefined {
    if (syntax.kind === "name") {
      const symbol = this.#scope.lookup(syntax.name);
      return symbol?.kind === "variable" ? [symbol] : undefined;
    }
    if (syntax.kind !== "member") return undefined;
    const path = this.#designator(syntax.base);
    const owner = path?.at(-1);
    if (!path || owner?.type.kind !== "derived" || owner.type.symbol?.kind !== "type")
      return undefined;
    // A part that may be unallocated cannot be read before the procedure has been entered.
    if (owner.shape || owner.attributes.has("pointer") || owner.attributes.has("allocatable"))
      return undefined;
    const name = syntax.name.toLowerCase();
    const part = allComponents(owner.type.symbol).find((one) => one.name.toLowerCase() === name);
    return part?.kind === "variable" && part.access === "public" ? [...path, part] : undefined;
  }

  #call(name: string, args: readonly Syntax[]): Expression | undefined {
    const own = this.#scope.lookup(name);
    if (own && !(own.kind === "procedure" && own.form === "intrinsic")) return undefined;
    const [first, second] = args
      .filter((one) => one.kind !== "keyword" || one.name.toLowerCase() !== "kind")
      .map((one) => (one.kind === "keyword" ? one.value : one));
    if (!first) return undefined;
    if (name === "int") return this.read(first);
    if (name === "size" || name === "ubound") {
      const dimension = second && this.#scope.integer(second);
      if (dimension === undefined && (second || name === "ubound")) return undefined;
      return this.#size(first, dimension, name);
    }
    if (name === "len" || name === "len_trim") return this.#length(first, name);
    const operands = args.map((one) => this.read(one));
    if (!defined(operands)) return undefined;
    const [left, right] = operands;
    if (name === "mod") return left && right && { kind: "binary", operator: "%", left, right };
    const intrinsic = (["max", "min", "abs"] as const).find(
      (one) => name === one || name === `${one}0`,
    );
    return intrinsic && { kind: "intrinsic", name: intrinsic, operands };
  }

  #size(syntax: Syntax, dimension: number | undefined, name: string): Expression | undefined {
    const path = this.#designator(syntax);
    const array = path?.at(-1);
    if (!path || !array?.shape || this.#open.has(array)) return undefined;
    const passed = path.length === 1 && this.#passed.get(array);
    if (!passed) {
      const suffix = dimension === undefined ? "" : `, ${dimension}`;
      return this.#measure(path, `${name}${dimension ?? ""}`, (of) => `${name}(${of}${suffix})`);
    }
    const { kind, dimensions } = array.shape;
    const chosen =
      dimension === undefined ? dimensions : dimensions.slice(dimension - 1, dimension);
    if (name === "ubound" && (chosen[0]?.lower || kind === "deferred")) return undefined;
    if (kind !== "explicit" && kind !== "assumedSize") {
      return {
        kind: "size",
        of: passed.name,
        ...(dimension !== undefined && { dimension: dimension - 1 }),
      };
    }
    this.#open.add(array);
    const extents = chosen.map((one) => this.extent(one));
    this.#open.delete(array);
    return product(extents);
  }

  #length(syntax: Syntax, name: string): Expression | undefined {
    const path = this.#designator(syntax);
    const string = path?.at(-1);
    if (!path || string?.type.kind !== "intrinsic" || string.type.category !== "character")
      return undefined;
    const passed = path.length === 1 && this.#passed.get(string);
    if (!passed) return this.#measure(path, name, (of) => `${name}(${of})`);
    if (passed.intent === "out" || string.type.length?.kind !== "assumed") return undefined;
    return { kind: "length", of: passed.name, ...(name === "len_trim" && { trimmed: true }) };
  }

  /** A value that a function of the shim reads, from a module's variable or from an argument. */
  #measure(
    path: readonly VariableSymbol[],
    what: string,
    around: (of: string) => string,
  ): Expression | undefined {
    const survey = this.#survey;
    const [variable, ...parts] = path;
    if (!variable) return undefined;
    const passed = this.#passed.get(variable);
    const type = variable.type.kind === "derived" ? variable.type.symbol : undefined;
    const object =
      passed && passed.intent !== "out" && type?.kind === "type" && !type.bindC ? type : undefined;
    const owner = object ?? variable;
    if (object && obstacle(survey, object)) return undefined;
    const reached = importable(owner);
    if (!reached) return undefined;
    const names = parts.map((part) => part.name.toLowerCase());
    const symbol = survey.symbol(reached.module, [owner.name, ...names, what].join("__"));
    const measure: Measure = {
      ...survey.named(symbol, owner.scope, { location: owner.location, doc: undefined }),
      doc: `An extent that other functions depend on: ${around([owner.name, ...names].join("%"))}.`,
      symbol,
      root: object ? { object: bindType(survey, object) } : reached,
      spell: (root) => around([root, ...names].join("%")),
    };
    survey.measures.set(symbol, measure);
    const operands: Expression[] =
      object && passed ? [{ kind: "parameter", name: passed.name }] : [];
    return { kind: "native", name: symbol, member: false, operands };
  }
}
