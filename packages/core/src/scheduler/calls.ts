import type { Expression } from "../fortran/ir/expression.ts";
import type { Scope } from "../fortran/semantics/scope.ts";
import type { TypeSymbol } from "../fortran/semantics/symbol.ts";
import type { Element } from "../fortran/walk/children.ts";
import { walk } from "../fortran/walk/visit.ts";
import { bindingOf, componentType, typeSymbol } from "./members.ts";
import type { Needs } from "./needs.ts";
import { isUndeclaredFunction, isUndeclaredSubroutine } from "./undeclared.ts";

/** Adds what a unit's own statements call, refer to as a function, or hand on as a procedure. */
export function collectCalls(scope: Scope, needs: Needs): void {
  let collector = new Collector(scope, needs);
  walk([...scope.unit.spec, ...scope.unit.body], (part, ancestors) => {
    if (part.kind === "interface" || part.kind === "typeDefinition") return false;
    if ("origin" in part && part.origin) needs.location = part.origin;
    const inner = scope.within(ancestors);
    if (inner !== collector.scope) collector = new Collector(inner, needs);
    // The unit's own imports have been added, and those of a `block` have not.
    if (part.kind === "use" && inner !== scope) needs.use(part, inner);
    else collector.visit(part);
    return true;
  });
}

class Collector {
  readonly scope: Scope;
  readonly #needs: Needs;

  constructor(scope: Scope, needs: Needs) {
    this.scope = scope;
    this.#needs = needs;
  }

  visit(part: Element): void {
    switch (part.kind) {
      case "call":
        this.#call(part.callee);
        break;
      case "apply":
        this.#reference(part.base, part.args);
        break;
      case "name": {
        const symbol = this.scope.lookup(part.name);
        if (symbol?.kind === "procedure" || symbol?.kind === "generic") this.#needs.call(symbol);
        break;
      }
      case "unary":
        this.#operator(`operator(${part.operator})`, [part.operand]);
        break;
      case "binary":
        this.#operator(`operator(${part.operator})`, [part.left, part.right]);
        break;
      case "assignment":
        if (!part.pointer) this.#operator("assignment(=)", [part.target, part.value]);
        break;
    }
  }

  #call(callee: Expression): void {
    if (callee.kind === "member") this.#member(callee, true);
    if (callee.kind !== "name") return;
    const symbol = this.scope.lookup(callee.name);
    if (symbol) this.#needs.call(symbol);
    else if (isUndeclaredSubroutine(this.scope, callee.name)) this.#needs.external(callee.name);
  }

  #reference(base: Expression, args: readonly Expression[]): void {
    if (base.kind === "member") this.#member(base, false);
    if (base.kind !== "name") return;
    const symbol = this.scope.lookup(base.name);
    if (symbol?.kind === "type") this.#needs.call(symbol);
    else if (args[0]?.kind !== "range" && isUndeclaredFunction(this.scope, base.name)) {
      this.#needs.external(base.name);
    }
  }

  /** `a(i)%b%name` is the item `type of a%b%name`. */
  #member(member: Expression & { kind: "member" }, isCall: boolean): void {
    const owner = this.#typeOf(member.base);
    if (!isCall && !(owner && bindingOf(owner, member.name))) return;
    const path: string[] = [];
    let root: Expression = member;
    for (; root.kind === "member" || root.kind === "apply"; root = root.base) {
      if (root.kind === "member") path.unshift(root.name);
    }
    const type = this.#typeOf(root);
    if (type && this.#needs.definitions.nameOf(type)) this.#needs.member(type, path);
    else if (owner) this.#needs.member(owner, [member.name]);
  }

  #operator(name: string, operands: readonly Expression[]): void {
    const types = operands.flatMap((operand) => this.#typeOf(operand) ?? []);
    const isDefined = /^operator\(\.(?!(?:and|or|not|n?eqv)\.)/.test(name);
    if (isDefined || types.length > 0) this.#needs.call(this.scope.lookup(name));
    for (const type of types) if (bindingOf(type, name)) this.#needs.member(type, [name]);
  }

  #typeOf(expression: Expression): TypeSymbol | undefined {
    switch (expression.kind) {
      case "name": {
        const symbol = this.scope.lookup(expression.name);
        if (symbol?.kind === "type") return symbol;
        if (symbol?.kind === "procedure") return typeSymbol(symbol.signature?.result?.type);
        return symbol?.kind === "variable" ? typeSymbol(symbol.type) : undefined;
      }
      case "member": {
        const owner = this.#typeOf(expression.base);
        return owner && componentType(owner, expression.name);
      }
      case "apply":
      case "coindex":
        return this.#typeOf(expression.base);
      case "parentheses":
        return this.#typeOf(expression.inner);
      default:
        return undefined;
    }
  }
}
