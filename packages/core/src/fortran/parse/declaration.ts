import { didYouMean } from "../../diagnostics/nearest.ts";
import type { Expression, TypeSpec } from "../ir/expression.ts";
import { normalOperator } from "../ir/precedence.ts";
import type { Attribute, Entity, Intent, LanguageBinding } from "../ir/specification.ts";
import { type Cursor, NAME } from "./cursor.ts";
import {
  child,
  type Later,
  lowerCobounds,
  lowerExpression,
  lowerList,
  reparse,
  scanGroup,
} from "./expression.ts";
import { markCounter } from "./fault.ts";
import type { Syntax } from "./grammar.ts";
import type { Phrase } from "./phrase.ts";
import { lowerType } from "./type.ts";

/** The standard's limit is 15, and the highest of any compiler is this. */
const HIGHEST_RANK = 31;

const FLAGS = [
  ..."abstract allocatable asynchronous automatic contiguous deferred external".split(" "),
  ..."intrinsic kind len non_overridable nopass optional parameter pointer private".split(" "),
  ..."protected public save static target value volatile".split(" "),
  // CUDA Fortran's.
  ..."constant device managed pinned shared texture".split(" "),
];
const WITH_ARGUMENTS = ["bind", "codimension", "dimension", "extends", "intent", "pass"];
const ATTRIBUTE = new RegExp([...FLAGS, ...WITH_ARGUMENTS].join("|"), "iy");
const GENERIC_SPEC =
  /(?:operator|assignment|read|write)\s*\(\s*(?:\.[a-z]+\.|[-+*/<>=]+|(?:un)?formatted)\s*\)/iy;

/** Takes a name, or a generic such as `operator(+)`, which it gives in its normal spelling. */
export function genericName(cursor: Cursor): string {
  const spec = cursor.match(GENERIC_SPEC);
  if (spec === undefined) return cursor.name();
  const bare = spec.replace(/\s+/g, "").toLowerCase();
  return bare.replace(/\.[a-z]+\./, normalOperator);
}

/** Adds one attribute. The grammar needs to know only those that hold expressions. */
export function takeAttribute(phrase: Phrase): void {
  const { cursor } = phrase;
  cursor.peek();
  const start = cursor.at;
  const word = cursor.keyword(ATTRIBUTE);
  if (word === undefined) {
    const name = cursor.name();
    const hint = didYouMean(name, [...FLAGS, ...WITH_ARGUMENTS]);
    cursor.fail(`'${name}' is not an attribute`, start, hint);
  } else if (word === "dimension" || word === "bind" || word === "codimension") {
    const bracket = word === "codimension" ? "[" : "(";
    phrase.pushFrom(word === "bind" ? "dimension" : word, start);
    if (!phrase.takeGroup(bracket)) cursor.unexpected(`'${bracket}'`);
  } else {
    const grouped = word === "pass" ? cursor.peek() === "(" : WITH_ARGUMENTS.includes(word);
    if (grouped) cursor.group();
    phrase.pushFrom("save", start);
  }
}

/** Adds `, attribute, ... ::`. */
export function takeAttributes(phrase: Phrase): void {
  const { cursor } = phrase;
  // Old code may write `CHARACTER*8, NAME`.
  if (!cursor.text.includes("::") && /^\*/.test(phrase.text(1))) cursor.eat(",");
  let any = false;
  for (; phrase.take(","); any = true) takeAttribute(phrase);
  if (!cursor.eat("::") && any) cursor.unexpected("',' or '::'");
  phrase.push("::");
}

/** Adds a list of entities. In a `common` statement a slash ends it, and starts no data. */
export function takeEntities(phrase: Phrase, where: "declaration" | "names" | "group"): void {
  const { cursor } = phrase;
  do {
    if (where === "group" && cursor.peek() === "/") cursor.unexpected("a name");
    const block = where === "names" ? cursor.match(/\/\s*[\w$]+\s*\//y) : undefined;
    const name =
      block?.replace(/\s+/g, "") ?? (where === "names" ? genericName(cursor) : undefined);
    phrase.push("z", name ?? cursor.match(NAME) ?? cursor.unexpected("a name"));
    phrase.takeGroup();
    phrase.takeGroup("[");
    const start = cursor.at;
    if (cursor.eat("*")) {
      if (!cursor.match(/\d+/y)) cursor.group();
      phrase.pushFrom("*1", start);
    }
    if (phrase.take("=>") || phrase.take("=")) phrase.takeExpressions(",");
    else if (where === "declaration" && cursor.peek() === "/") {
      const data = cursor.match(/\/(?:[^/'"]|'[^']*'|"[^"]*")*\//y);
      phrase.push("/ z /", data ?? cursor.fail("this '/' is never closed"));
    }
    if (where === "group") cursor.match(/,(?=\s*\/)/y);
  } while (phrase.take(","));
}

/** What a phrase in the form of a declaration holds. */
export interface Declared {
  readonly type: () => TypeSpec;
  readonly attributes: Attribute[];
  readonly entities: Entity[];
  /** How many characters that are not blank come before each entity. */
  readonly entityMarks: Later<number[]>;
}

export function sealDeclaration(phrase: Phrase): Later<Declared> {
  phrase.seal("declaration");
  return () => {
    const { tree } = phrase;
    const attributes: Attribute[] = [];
    const entities: Entity[] = [];
    for (const node of tree.children.slice(1)) {
      if (node.type === "type_qualifier") attributes.push(lowerAttribute(phrase, node));
      else entities.push(lowerEntity(phrase, node));
    }
    const entityMarks = (): number[] => {
      const count = markCounter(phrase.cursor.text);
      const nodes = tree.children.slice(1 + attributes.length);
      return nodes.map(({ from }) => count(phrase.offsets[from] ?? 0));
    };
    const type = (): TypeSpec => lowerType(phrase, child(phrase, tree, 0));
    return { type, attributes, entities, entityMarks };
  };
}

export function lowerBind(phrase: Phrase, node: Syntax, args: Expression[]): LanguageBinding {
  const [language, name, ...more] = args;
  const named = name?.kind === "keyword" && name.name.toLowerCase() === "name";
  const isC = language?.kind === "name" && language.name.toLowerCase() === "c";
  if (!isC || (name && !named) || more.length > 0) {
    phrase.cursor.fail("expected 'bind(C)' or 'bind(C, name=...)'", phrase.offsets[node.from]);
  }
  return { kind: "bind", name: named ? name.value : undefined };
}

function lowerAttribute(phrase: Phrase, node: Syntax): Attribute {
  const [head = "", inside] = phrase.text(node.from).replace(/\s+/g, "").split(/[()]/);
  const word = head.toLowerCase();
  const wrong = (message: string): never => phrase.cursor.fail(message, phrase.offsets[node.from]);
  switch (word) {
    case "dimension":
      return { kind: word, bounds: lowerBounds(phrase, child(phrase, node, 0)) };
    case "codimension":
      return { kind: word, bounds: lowerCobounds(phrase, child(phrase, node, 0)) };
    case "bind":
      return lowerBind(phrase, node, lowerList(phrase, child(phrase, node, 0)));
    case "intent": {
      const intent = inside?.toLowerCase() ?? "";
      if (!/^(?:in|out|inout)$/.test(intent)) wrong("the intent must be 'in', 'out' or 'inout'");
      return { kind: word, intent: intent as Intent };
    }
    case "pass":
    case "extends":
      if (inside !== undefined && !/^[a-z][\w$]*$/i.test(inside)) wrong(`'${word}' takes a name`);
      return word === "pass"
        ? { kind: word, argument: inside }
        : { kind: word, parent: inside ?? "" };
    default:
      return { kind: "flag", name: word };
  }
}

function lowerBounds(phrase: Phrase, node: Syntax): Expression[] {
  if (node.children.length === 0) phrase.reject(node.to - 1);
  if (node.children.length > HIGHEST_RANK) {
    const message = `the rank is above the limit of ${HIGHEST_RANK}`;
    phrase.cursor.fail(message, phrase.offsets[node.from]);
  }
  return lowerList(phrase, node);
}

function lowerEntity(phrase: Phrase, node: Syntax): Entity {
  if (node.type === "identifier") return { kind: "entity", name: phrase.text(node.from) };
  let entity = lowerEntity(phrase, child(phrase, node, 0));
  for (const part of node.children.slice(1)) {
    const text = phrase.text(part.from).trim();
    if (node.type === "init_declarator") {
      entity = { ...entity, value: lowerExpression(phrase, part) };
    } else if (node.type === "pointer_init_declarator") {
      entity = { ...entity, target: lowerExpression(phrase, part) };
    } else if (part.type === "data_value") entity = { ...entity, data: text.slice(1, -1).trim() };
    else if (part.type === "size") entity = { ...entity, bounds: lowerBounds(phrase, part) };
    else if (part.type === "coarray_size") {
      entity = { ...entity, cobounds: lowerCobounds(phrase, part) };
    } else {
      const written = text.slice(1).trim();
      const group = written.startsWith("(") ? written : `(${written})`;
      const [length = phrase.reject(part.from)] = reparse(phrase, part.from, group, scanGroup);
      entity = { ...entity, length };
    }
  }
  return entity;
}
