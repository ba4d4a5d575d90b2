import type { CST, ParsedNode } from "yaml";
import { fail, type Location } from "../../diagnostics/report.ts";
import {
  BRACE_HINT,
  DEEPEST_YAML,
  type Node,
  type Pair,
  scalarNode,
  type YamlSource,
} from "./yaml-node.ts";

const TOO_DEEP = `this is nested deeper than the limit of ${DEEPEST_YAML} levels`;
/** The values and characters that aliases may add to a file. */
const LARGEST_EXPANSION = 10_000_000;
const COST_OF_A_VALUE = 10;

/** About ten to a line. The package needs memory and time for each. */
const MOST_TOKENS = 2_000_000;

/** Most runs never need the package, and do not load it. */
function yaml(): typeof import("yaml") {
  return require("yaml");
}

/** The parser is fed one token at a time, so that it stops as soon as a limit is passed. */
function* parse({ text, at }: YamlSource): Generator<CST.Token> {
  const parser = new (yaml().Parser)();
  let count = 0;
  for (const token of new (yaml().Lexer)().lex(text)) {
    yield* parser.next(token);
    if (parser.stack.length > 2 * DEEPEST_YAML) fail(at(parser.offset), TOO_DEEP);
    if (++count > MOST_TOKENS)
      fail(at(parser.offset), "the file has more than the limit of 2,000,000 tokens");
  }
  yield* parser.end();
}

function compose(source: YamlSource): ParsedNode | null {
  const { text, at } = source;
  const composer = new (yaml().Composer)({ schema: "failsafe", uniqueKeys: false });
  const [document, second] = composer.compose(parse(source), true, text.length);
  const error = document?.errors[0];
  if (error) {
    const cause = error.message.replace(/^./, (letter) => letter.toLowerCase());
    fail(at(error.pos[0]), `this is not valid YAML: ${cause}`, syntaxHint(error.code));
  }
  if (second)
    fail(at(second.range[0]), "a second YAML document starts here", "put it in a file of its own");
  return document?.contents ?? null;
}

/** Reads all of YAML, and reports its mistakes. An empty file has no root. */
export function readAnyYaml(source: YamlSource): Node | undefined {
  const { isAlias, isMap, isScalar, isSeq } = yaml();
  const { at } = source;
  const root = compose(source);

  const anchors = new Map<string, { node: Node; size: number; height: number }>();
  let size = 0;
  let added = 0;
  let deepest = 0;
  const convert = (node: ParsedNode | null, near: number, depth: number): Node => {
    const start = node?.range[0] ?? near;
    const locate = (): Location => at(start);
    const anchored = isAlias(node) ? anchors.get(node.source) : undefined;
    const [before, outerDeepest] = [size, deepest];
    deepest = depth + (anchored?.height ?? 0);
    if (deepest > DEEPEST_YAML) fail(locate(), TOO_DEEP);
    size += anchored?.size ?? COST_OF_A_VALUE;
    let result: Node;
    if (isAlias(node)) {
      if (!anchored) fail(locate(), `the alias '*${node.source}' has no finished anchor before it`);
      added += anchored.size;
      if (added > LARGEST_EXPANSION) fail(locate(), "the aliases expand beyond the limit of 10 MB");
      result = anchored.node;
    } else if (isSeq(node)) {
      const items = node.items.map((item) => convert(item, start, depth + 1));
      result = { kind: "list", items, locate };
    } else if (isMap(node)) {
      const pairs = new Map<string, Pair>();
      for (const item of node.items) {
        const key = convert(item.key, start, depth + 1);
        const value = convert(item.value, item.key?.range[0] ?? start, depth + 1);
        if (key.kind !== "scalar") fail(key.locate(0), "a key must be text", BRACE_HINT);
        if (key.text === "<<") mergeInto(pairs, value);
        else pairs.set(key.text, { key, value });
      }
      result = { kind: "map", pairs, locate };
    } else {
      const value = isScalar(node) ? String(node.value ?? "") : "";
      const type = node?.type ?? "PLAIN";
      const style = type === "PLAIN" ? "plain" : type.startsWith("BLOCK") ? "block" : "quoted";
      size += value.length;
      result = scalarNode(source, value, start, style);
    }
    if (node?.anchor) {
      anchors.set(node.anchor, { node: result, size: size - before, height: deepest - depth });
    }
    deepest = Math.max(deepest, outerDeepest);
    return result;
  };
  return root ? convert(root, 0, 0) : undefined;
}

function syntaxHint(code: string): string | undefined {
  if (code === "TAB_AS_INDENT") return "indent with spaces";
  return /IMPLICIT_KEY|UNEXPECTED_TOKEN/.test(code) ? BRACE_HINT : undefined;
}

/** YAML's merge key, `<<: *anchor`. Keys that the mapping sets itself win. */
function mergeInto(pairs: Map<string, Pair>, value: Node): void {
  for (const source of value.kind === "list" ? value.items : [value]) {
    if (source.kind !== "map") fail(source.locate(0), "'<<' needs a mapping, or a list of them");
    for (const [name, pair] of source.pairs) if (!pairs.has(name)) pairs.set(name, pair);
  }
}
