import { EMPTY_UNIT, type Heading, type Procedure } from "../ir/node.ts";
import { type Cursor, NAME } from "./cursor.ts";
import { lowerBind } from "./declaration.ts";
import { child, type Later, lowerList } from "./expression.ts";
import { SyntaxFault } from "./fault.ts";
import { Phrase } from "./phrase.ts";
import type { Scanned, Setting } from "./scanned.ts";
import { lowerType, takeType } from "./type.ts";

const PREFIX =
  /pure|impure|elemental|recursive|non_recursive|simple|module|attributes\s*\([\w\s,]*\)/iy;
const FUNCTION = /function(?=\s*[a-z_$][\w$]*\s*\()|subroutine/iy;

/** Scans a statement that starts a program unit or procedure, if this is one. */
export function scanUnit(cursor: Cursor, setting: Setting): Scanned | undefined {
  const start = cursor.at;
  const top = setting === "file" ? scanTopUnit(cursor) : undefined;
  if (top) return top;
  cursor.at = start;
  if (setting === "contains" && cursor.keyword(/module\s*procedure/iy)) {
    const name = cursor.name();
    cursor.end();
    const keyword = "module procedure";
    const lower = (): Procedure => ({
      kind: "procedure",
      keyword,
      name,
      prefixes: [],
      args: [],
      ...EMPTY_UNIT,
    });
    return { role: "unit", block: "procedure", name, documentable: true, lower };
  }
  const procedure = scanProcedure(cursor);
  if (!procedure) cursor.at = start;
  return procedure;
}

function scanTopUnit(cursor: Cursor): Scanned | undefined {
  const block = cursor.keyword(/module|submodule(?=\s*\()|program|block\s*data/iy);
  if (block === "program" || block === "blockdata") {
    const kind = block === "program" ? block : "blockData";
    const name = cursor.match(NAME) ?? "";
    return unit(cursor, block, name, () => ({ kind, name, ...EMPTY_UNIT }));
  }
  if (block !== "module" && block !== "submodule") return undefined;
  const [ancestor, parent] = block === "submodule" ? cursor.group().split(/\s*:\s*/) : [];
  const name = cursor.match(NAME) ?? "";
  return unit(cursor, block, name, () => {
    if (name === "") cursor.unexpected("a name");
    return { kind: "module", name, ancestor, parent, ...EMPTY_UNIT };
  });
}

function unit(
  cursor: Cursor,
  block: Scanned["block"],
  name: string,
  make: Scanned["lower"],
): Scanned {
  const lower: Scanned["lower"] = () => {
    cursor.end();
    return make();
  };
  return { role: "unit", block, name, documentable: true, lower };
}

function scanProcedure(cursor: Cursor): Scanned | undefined {
  const phrase = new Phrase(cursor);
  const prefixes: string[] = [];
  let typed = false;
  let word = cursor.keyword(FUNCTION);
  while (word === undefined) {
    const prefix = cursor.keyword(PREFIX);
    if (prefix !== undefined) prefixes.push(prefix);
    else if (typed || !takeType(phrase)) return undefined;
    else typed = true;
    word = cursor.keyword(FUNCTION);
  }
  const keyword = word === "function" ? word : "subroutine";
  if (typed && keyword === "subroutine") return undefined;
  const name = cursor.match(NAME) ?? "";
  let heading: Later<Heading>;
  try {
    heading = scanHeading(phrase, keyword, name);
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    // The block still opens, so that one mistake gives one message.
    heading = () => {
      throw fault;
    };
  }
  const lower = (): Procedure => ({
    kind: "procedure",
    keyword,
    prefixes,
    ...heading(),
    type: typed ? lowerType(phrase, child(phrase, phrase.tree, 0)) : undefined,
    ...EMPTY_UNIT,
  });
  return { role: "unit", block: keyword, name, documentable: true, lower };
}

/** Scans what follows the name in a `subroutine`, `function` or `entry` statement. */
export function scanHeading(
  phrase: Phrase,
  keyword: "subroutine" | "function",
  name: string,
): Later<Heading> {
  const { cursor } = phrase;
  if (name === "") cursor.unexpected("a name");
  phrase.push(keyword);
  phrase.push("z", name);
  if (phrase.take("(")) {
    if (cursor.peek() !== ")") {
      do phrase.push("z", cursor.match(/[*&]/y) ? "*" : cursor.name());
      while (phrase.take(","));
    }
    if (!phrase.take(")")) cursor.unexpected("',' or ')'");
  }
  while (!cursor.done) {
    const suffix = cursor.keyword(keyword === "function" ? /bind|result/iy : /bind/iy);
    phrase.push(suffix ?? cursor.unexpected("the end of the statement"), suffix);
    if (!phrase.takeGroup()) cursor.unexpected("'('");
  }
  phrase.seal(keyword);
  return () => {
    const find = (type: string) => phrase.tree.children.find((node) => node.type === type);
    const result = find("function_result");
    const bind = find("language_binding");
    return {
      name,
      args: find("parameters")?.children.map((node) => phrase.text(node.from)) ?? [],
      result: result && phrase.name(child(phrase, result, 0)),
      bind: bind && lowerBind(phrase, bind, lowerList(phrase, bind)),
    };
  };
}
