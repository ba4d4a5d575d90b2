import { nearest } from "../../../diagnostics/nearest.ts";
import { fail, type Report } from "../../../diagnostics/report.ts";
import type { Expression } from "./expression.ts";
import { parseDimensions, parseExpression } from "./parse-expression.ts";
import type { TypeTable } from "./parse-type.ts";
import type { Scanner } from "./scanner.ts";
import {
  type ArgumentNode,
  type EntryNode,
  type GroupNode,
  type Initializer,
  type Properties,
  ROUTINE_WORDS,
} from "./tree.ts";

export interface Parsing {
  readonly scanner: Scanner;
  readonly types: TypeTable;
  readonly report: Report;
}

const ROUTINES = new Map(ROUTINE_WORDS.map((word) => [String(word), word]));
const NAME_THEN_WORD = /\w+\b[ \t]*(?:\([^\n#$]{0,200}\)[ \t]*)?([A-Za-z_]\w*)/y;
const SHAPE_WORD = /(compileas|limited)(?=\s*\()/iy;

/** Parses the properties that groups and variables share. Gives whether there was one. */
export function parseProperty({ scanner, types, report }: Parsing, target: Properties): boolean {
  if (scanner.peek() === "[") {
    if (target.units !== undefined) fail(scanner.place(), "this declaration already has units");
    target.units = scanner.bracketed().trim();
    return true;
  }
  const word = scanner.peekWord();
  if (word === undefined) return false;
  if (scanner.look(SHAPE_WORD)) {
    const key = word.toLowerCase() === "limited" ? "limited" : "compileAs";
    if (target[key]) fail(scanner.place(), `this declaration already has '${word}'`);
    scanner.accept(word);
    target[key] = parseDimensions(scanner);
    return true;
  }
  if (!types.has(word)) return false;
  const use = types.parse(scanner);
  const earlier = target.type;
  if (earlier && (earlier.type !== use.type || earlier.pointer !== use.pointer)) {
    const hint = "a declaration starts with its name: write 'n integer', not 'integer n'";
    fail(use.location, "this declaration already has a type", hint);
  }
  if (earlier) {
    report.warning(use.location, `'${word}' repeats the type of the declaration before it`);
  }
  target.type = use;
  return true;
}

/** Parses a variable or a routine: a name, then its parts in any order. */
export function parseEntry(parsing: Parsing, group: GroupNode): EntryNode {
  const { scanner } = parsing;
  const location = scanner.place();
  const name = scanner.word("the name of a variable or routine");
  const entry: EntryNode = { name, location, comments: [], attributes: [], flags: [] };
  scanner.comments = entry.comments;
  // Only a later word tells dimensions from arguments, so the parentheses are read twice.
  const open = scanner.peek() === "(" ? scanner.offset : undefined;
  if (open !== undefined) entry.signature = scanner.parenthesized();
  while (parsePart(parsing, entry));
  if (!entry.type && !entry.routine && !group.type) checkNextWord(parsing, entry);
  if (open === undefined || entry.routine === "builtin" || entry.routine === "command")
    return entry;
  const end = scanner.offset;
  scanner.offset = open;
  if (entry.routine) entry.arguments = parseArguments(parsing);
  else entry.dimensions = parseDimensions(scanner);
  scanner.offset = end;
  return entry;
}

function parsePart(parsing: Parsing, entry: EntryNode): boolean {
  const { scanner } = parsing;
  const next = scanner.peek();
  const word = scanner.peekWord();
  if (word !== undefined && startsDeclaration(parsing, entry)) return false;
  const routine = word && ROUTINES.get(word.toLowerCase());
  if (next === "+" || next === "-") {
    scanner.offset++;
    entry.attributes.push({ name: scanner.word("an attribute's name"), added: next === "+" });
  } else if (next === "/") {
    if (entry.initializer) fail(scanner.place(), `'${entry.name}' already has an initial value`);
    entry.initializer = parseInitializer(scanner);
  } else if (next === '"' || next === "'") {
    if (entry.alias) fail(scanner.place(), `'${entry.name}' already has an alias`);
    entry.alias = { location: scanner.place(), text: scanner.string().trim() };
  } else if (routine) {
    if (entry.routine) fail(scanner.place(), `'${entry.name}' is already a ${entry.routine}`);
    scanner.word(routine);
    entry.routine = routine;
  } else if (word === "SET" || word === "GET" || word === "parameter") {
    scanner.accept(word);
    if (!entry.flags.includes(word)) entry.flags.push(word);
  } else return parseProperty(parsing, entry);
  return true;
}

/** A line such as `command character*8` declares a variable, though its name is a keyword. */
function startsDeclaration({ scanner, types }: Parsing, entry: EntryNode): boolean {
  if (!(entry.type || entry.routine) || !scanner.atLineStart()) return false;
  return types.has(scanner.look(NAME_THEN_WORD)?.[1] ?? "");
}

/** Line breaks mean nothing, so a misspelt type would read as the name of one more variable. */
function checkNextWord({ scanner, types, report }: Parsing, entry: EntryNode): void {
  const word = scanner.peekWord();
  if (word === undefined || word.length < 4 || scanner.atLineStart()) return;
  if (types.has(scanner.look(NAME_THEN_WORD)?.[1] ?? "")) return;
  const known = [...types.names, ...ROUTINE_WORDS];
  const meant = nearest(
    word,
    known.filter((one) => one[0]?.toLowerCase() === word[0]?.toLowerCase()),
  );
  if (!meant && (entry.initializer || entry.attributes.length > 0)) return;
  const comma = `if '${word}' is another variable, put a comma or a line break before it`;
  const hint = meant ? `did you mean '${meant}'?` : `declare it first: usertype ${word} real`;
  if (meant || word.length > entry.name.length + 2) {
    fail(scanner.place(), `unknown type '${word}'`, `${hint}\n${comma}`);
  }
  report.warning(scanner.place(), `'${word}' is read as a variable, not as a type`, comma);
}

function parseInitializer(scanner: Scanner): Initializer {
  const location = scanner.place();
  const items: Expression[] = [];
  scanner.accept("/");
  do items.push(parseExpression(scanner, "data"));
  while (scanner.accept(","));
  if (scanner.atLineStart() && scanner.peek() !== "/") {
    fail(location, "this initial value is not closed", "add '/' after it");
  }
  scanner.expect("/", "after the initial value");
  return { location, items };
}

function parseArguments({ scanner, types }: Parsing): ArgumentNode[] {
  const list: ArgumentNode[] = [];
  scanner.accept("(");
  // A semicolon marks where the arguments start that Basis lets a caller leave out.
  scanner.accept(";");
  if (scanner.accept(")")) return list;
  do {
    const marked = scanner.accept("&");
    const location = scanner.place();
    const name = scanner.word("an argument's name");
    const dimensions = scanner.peek() === "(" ? parseDimensions(scanner) : undefined;
    const typed = scanner.accept(":");
    const byReference = (typed && scanner.accept("&")) || marked;
    const type = typed ? types.parse(scanner) : undefined;
    list.push({ name, location, type, dimensions, byReference });
  } while (scanner.accept(",") || scanner.accept(";"));
  scanner.expect(")", "or ',' after an argument", "write arguments as name:type");
  return list;
}
