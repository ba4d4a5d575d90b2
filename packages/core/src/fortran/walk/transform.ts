import { fail } from "../../diagnostics/report.ts";
import type { Expression } from "../ir/expression.ts";
import type { Node } from "../ir/node.ts";
import { parseExpression } from "../parse/text.ts";
import { printExpression } from "../print/expression.ts";
import { constructsIn, declares } from "../semantics/constructs.ts";
import { type Element, fieldOf, fieldsOf, isList, type Tree } from "./children.ts";
import { findNames } from "./visit.ts";

/** Gives the element's replacement: one, several, `null` for none, or `undefined` to keep it. */
export type Rewrite = (element: Element, ancestors: readonly Element[]) => Tree | null | undefined;

/** A list stays a list, and an element is taken to keep its sort. */
export type Transformed<T extends Tree> = T extends readonly (infer E)[] ? readonly E[] : T;

/**
 * Rebuilds a tree from the leaves up: `rewrite` gets each element with its parts already rewritten.
 * Parts in which nothing changed are shared with the original. Labels are never lost, and a
 * one-line `if` goes when its statement does.
 */
export function transform<T extends Tree>(tree: T, rewrite: Rewrite): Transformed<T> {
  const ancestors: Element[] = [];

  const element = (original: Element): Tree | null => {
    let current = original;
    ancestors.push(original);
    for (const field of fieldsOf(original)) {
      const before = fieldOf(original, field);
      if (!before) continue;
      const after = isList(before) ? list(before) : single(before, field);
      if (after !== before) current = { ...current, [field]: after };
    }
    ancestors.pop();
    if ("inline" in current && current.inline && current.body.length === 0) return null;
    const replacement = rewrite(current, ancestors);
    return replacement === undefined ? current : replacement;
  };

  const single = (original: Element, field: string): Element | undefined => {
    const result = element(original);
    if (result === null || !isList(result)) return result ?? undefined;
    if (result.length > 1) throw new TypeError(`'${field}' holds one element, not several`);
    return result[0];
  };

  const list = (originals: readonly Element[]): readonly Element[] => {
    let output: Element[] | undefined;
    originals.forEach((original, index) => {
      const result = element(original);
      if (result === original) output?.push(original);
      else {
        output ??= originals.slice(0, index);
        const parts = result === null ? [] : isList(result) ? result : [result];
        for (const part of keepingLabel(original, parts)) output.push(part);
      }
    });
    return output ?? originals;
  };

  const result = isList(tree) ? list(tree) : single(tree, "the root");
  if (!result) throw new TypeError("a transformation cannot remove the root; pass a list instead");
  return result as Transformed<T>;
}

const TAKES_LABEL = /^(?:assignment|call|action|leave|goto|loop|while|if|select|associate|block)$/;

/** Jumps and loops may refer to a statement's label, so it outlives the statement. */
function keepingLabel(original: Element, parts: readonly Element[]): readonly Element[] {
  if (original.kind === "alternateReturn" || !("label" in original)) return parts;
  const { label } = original;
  if (label === undefined || original.kind === "opaque") return parts;
  if (parts.some((part) => "label" in part && part.label === label)) return parts;
  const [first, ...rest] = parts;
  if (first && TAKES_LABEL.test(first.kind) && (first as Node).label === undefined) {
    return [{ ...(first as Node), label }, ...rest];
  }
  return [{ kind: "action", keyword: "continue", items: [], label }, ...parts];
}

const DESIGNATES = /^(?:name|literal|apply|member|unary|binary|parentheses|coindex)$/;

/** A text that is equal for expressions that differ only in the case of their names. */
export function expressionKey(expression: Expression): string {
  return printExpression(expression).replace(/('[^']*'|"[^"]*")|[^'"]+/g, (part, quoted) =>
    quoted ? part : part.toLowerCase(),
  );
}

/**
 * Replaces expressions, which may be given as text. Names match without regard to case. The
 * largest match wins, and replacements are not searched again, so two names can be swapped.
 * What a construct inside the tree declares for itself is another thing, and stays.
 */
export function substitute<T extends Tree>(
  tree: T,
  pairs: Iterable<readonly [Expression | string, Expression | string]>,
): Transformed<T> {
  const parsed = (side: Expression | string): Expression =>
    typeof side === "string" ? parseExpression(side) : side;
  const sides = [...pairs].map(([from, to]) => [parsed(from), parsed(to)] as const);
  const replacements = new Map(sides.map((pair) => [expressionKey(pair[0]), pair]));
  const kinds = new Set<string>(sides.map(([from]) => from.kind));
  const ancestors: Element[] = [];

  /** The first name in an expression to which a construct around this place gives a new meaning. */
  const hiddenIn = (expression: Expression): string | undefined => {
    const constructs = constructsIn(ancestors[0] === tree ? ancestors.slice(1) : ancestors);
    return [...findNames(expression)].find((name) => constructs.some((one) => declares(one, name)));
  };

  const rebuild = (part: Tree): Tree => {
    if (isList(part)) {
      const items = part.map((item) => rebuild(item) as Element);
      return items.some((item, index) => item !== part[index]) ? items : part;
    }
    const designates = kinds.has(part.kind) && DESIGNATES.test(part.kind);
    const pair = designates && replacements.get(expressionKey(part as Expression));
    if (pair && !hiddenIn(pair[0])) {
      const captured = hiddenIn(pair[1]);
      if (!captured) return pair[1];
      const place = ancestors.findLast((element): element is Node => "origin" in element)?.origin;
      const message = `cannot substitute '${printExpression(pair[1])}' here`;
      fail(place, `${message}: a construct has its own '${captured}'`, "rename one of the two");
    }
    let current = part;
    ancestors.push(part);
    for (const field of fieldsOf(part)) {
      const before = fieldOf(part, field);
      const after = before && rebuild(before);
      if (after !== before) current = { ...current, [field]: after };
    }
    ancestors.pop();
    return current;
  };
  return rebuild(tree) as Transformed<T>;
}

/** A copy that shares no element with the original, and so gets scopes of its own. */
export function clone<T extends Tree>(tree: T): Transformed<T> {
  return transform(tree, (element) => ({ ...element }));
}
