import { didYouMean } from "../../../diagnostics/nearest.ts";
import { fail, type Location, type Report } from "../../../diagnostics/report.ts";
import { selectLines } from "./lines.ts";
import { parsePackageName } from "./package-name.ts";
import { type Parsing, parseEntry, parseProperty } from "./parse-entry.ts";
import { GROUP_MARK, parseDimensions, parseExpression } from "./parse-expression.ts";
import { TypeTable } from "./parse-type.ts";
import { Scanner } from "./scanner.ts";
import type { Definition, DescriptorFile, GroupNode, Language, TypeNode } from "./tree.ts";

const MOST_ERRORS = 100;
const MOST_ATTRIBUTES = 1000;

const TYPE_MARK = /%+/y;
const TYPE_NAMES = /^[ \t]{0,40}%+[ \t]*([A-Za-z]\w*)/gm;
const ASSIGNMENT = /([A-Za-z_]\w*)\s*=/y;
const GROUP_WORD = /Group\s+(?=[A-Za-z])/y;
/** A word that starts none of the other statements. */
const ENTRY = /(?!Group\s+[A-Za-z]|(?:usertype|define)\b|\w+\s*=)[A-Za-z_]/y;
const LANGUAGES = new Map<string, Language>([
  ["fortran", "fortran"],
  ["c", "c"],
  ["c++", "c++"],
]);

export interface ParseOptions {
  readonly system: string;
  /** The derived types that other files describe. */
  readonly types?: readonly string[];
}

/** The names of the derived types in a file, which may be used before they are described. */
export function derivedTypeNames(text: string): string[] {
  return [...text.matchAll(TYPE_NAMES)]
    .filter((match) => match[0].includes("%%") || /^[\w \t]*:/.test(following(text, match)))
    .map((match) => match[1] ?? "");
}

const following = (text: string, match: RegExpExecArray): string =>
  text.slice(match.index + match[0].length, match.index + match[0].length + 200);

/** Parses a whole file. It reports every syntax error, and goes on at the next line. */
export function parseDescriptor(
  source: string,
  file: string,
  options: ParseOptions,
  report: Report,
): DescriptorFile {
  const { text, verbatim } = selectLines(source, file, options.system, report);
  const scanner = new Scanner(text, file);
  const types = new TypeTable();
  for (const name of [...(options.types ?? []), ...derivedTypeNames(text)]) {
    types.define(name, { kind: "derived", name });
  }
  const location = scanner.place();
  const name = parsePackageName(scanner);
  const parser = new FileParser({ scanner, types, report });
  parser.run();
  const definitions = [...verbatim, ...parser.definitions];
  definitions.sort((a, b) => a.location.line - b.location.line);
  return { name, location, definitions, groups: parser.groups };
}

class FileParser {
  readonly definitions: Definition[] = [];
  readonly groups: GroupNode[] = [];
  readonly #parsing: Parsing;
  /** The `{` of the macro block that is open. */
  #block: Location | undefined;

  constructor(parsing: Parsing) {
    this.#parsing = parsing;
  }

  run(): void {
    const { scanner, report } = this.#parsing;
    for (let errors = 0; scanner.peek() !== ""; ) {
      const start = scanner.offset;
      if (report.attempt(() => this.#statement()) !== undefined) continue;
      if (++errors === MOST_ERRORS) {
        report.error(scanner.placeOf(start), `stopped after ${MOST_ERRORS} errors`);
        return;
      }
      this.#recover(start);
    }
    this.#closeBlock();
  }

  /** Goes to the first later line that does not continue a list. */
  #recover(start: number): void {
    const { scanner } = this.#parsing;
    scanner.offset = start;
    for (let continued = true; continued && scanner.peek() !== ""; ) {
      const from = scanner.offset;
      scanner.skipLine();
      const code = scanner.text.slice(from, scanner.offset).replace(/[#$].*/, "");
      continued = /[,\\]$/.test(code.trimEnd()) || /[+[/-]/.test(scanner.peek());
    }
  }

  #statement(): true {
    const { scanner } = this.#parsing;
    const group = this.groups.at(-1);
    if (group && !this.#block && scanner.look(ENTRY)) {
      group.entries.push(parseEntry(this.#parsing, group));
      return true;
    }
    const location = scanner.place();
    const word = scanner.peekWord();
    if (scanner.accept(",")) return true;
    if (!this.#block && scanner.accept("{")) this.#block = location;
    else if (this.#block && scanner.accept("}")) this.#block = undefined;
    else if (scanner.take(GROUP_MARK) || scanner.look(GROUP_WORD)) this.#group(false);
    else if (scanner.take(TYPE_MARK)) this.#group(true);
    else if (word === "usertype" || scanner.take(/<(?=usertype>)/y)) this.#usertype();
    else if (word === "define" || scanner.look(ASSIGNMENT)) this.#macro();
    else if (group && !this.#block) scanner.unexpected("the name of a variable or routine");
    else {
      const hint = "write a macro as 'NAME = 3', and start a group with '***** Name:'";
      scanner.unexpected(this.#block ? "a macro or '}'" : "a macro, usertype or group", hint);
    }
    return true;
  }

  #closeBlock(): void {
    if (this.#block) this.#parsing.report.error(this.#block, "this '{' is never closed", "add '}'");
    this.#block = undefined;
  }

  #macro(): void {
    const { scanner } = this.#parsing;
    const assigned = scanner.look(ASSIGNMENT) !== null;
    if (!assigned) scanner.accept("define");
    const location = scanner.place();
    const name = scanner.word("the macro's name");
    scanner.comments = [];
    scanner.accept("=");
    if (scanner.atLineStart() && (scanner.look(ASSIGNMENT) || /[*}%]/.test(scanner.peek()))) {
      fail(location, `the macro '${name}' has no value`);
    }
    const value = parseExpression(scanner, "macro");
    this.definitions.push({ kind: "macro", location, name, value });
  }

  #usertype(): void {
    const { scanner, types } = this.#parsing;
    scanner.take(/usertype>?/y);
    const name = scanner.word("the usertype's name");
    const opaque = (of: string, character = false): TypeNode => ({
      kind: "opaque",
      name: of,
      character,
    });
    if (scanner.accept("-")) {
      scanner.expect("character", "after '-'");
      types.define(name, opaque(name, true));
      return;
    }
    const word = scanner.peekWord();
    const another = word === "usertype" || word === "define" || word === "Group";
    if (word === undefined || another || scanner.look(ASSIGNMENT)) types.define(name, opaque(name));
    else if (types.has(word)) types.define(name, types.parse(scanner).type);
    else types.define(name, opaque(scanner.word("a type")));
  }

  #group(derived: boolean): void {
    const { scanner } = this.#parsing;
    this.#closeBlock();
    scanner.take(GROUP_WORD);
    const location = scanner.place();
    const name = scanner.peekWord() ?? "";
    const group: GroupNode = { name, location, derived, comments: [], attributes: [], entries: [] };
    this.groups.push(group);
    scanner.word(derived ? "the type's name" : "the group's name");
    scanner.comments = group.comments;
    const start = scanner.offset;
    if (!this.#hasColon()) {
      fail(location, `the header of '${name}' does not end with ':'`, `write '${name}:'`);
    }
    scanner.offset = start;
    while (!scanner.accept(":")) this.#groupProperty(group);
  }

  /** Looks ahead, so that a forgotten colon does not turn variables into attributes. */
  #hasColon(): boolean {
    const { scanner } = this.#parsing;
    for (let next = scanner.peek(); next !== ":"; next = scanner.peek()) {
      if (next === "" || next === "%" || scanner.look(GROUP_MARK)) return false;
      if (next === "(") scanner.parenthesized();
      else if (next === "[") scanner.bracketed();
      else scanner.offset++;
    }
    return true;
  }

  #groupProperty(group: GroupNode): void {
    const { scanner } = this.#parsing;
    const place = scanner.place();
    if (scanner.accept(",") || parseProperty(this.#parsing, group)) return;
    if (scanner.peek() === "(") group.dimensions = parseDimensions(scanner);
    else if (scanner.accept("/")) {
      group.common = scanner.word("the name of a common block");
      scanner.expect("/", "after the name of the common block");
    } else if (scanner.take(/language(?!\w)/y)) {
      const name = scanner.string();
      const hint = didYouMean(name, ["FORTRAN", "C++"]) ?? 'use "FORTRAN", "C" or "C++"';
      group.language =
        LANGUAGES.get(name.toLowerCase()) ?? fail(place, `unknown language '${name}'`, hint);
    } else if (scanner.take(/file\s*=/y)) {
      group.file = scanner.take(/[\w.-]+/y)?.[0] ?? scanner.string();
    } else {
      scanner.accept("+");
      const word = scanner.word("a property of the group, or ':'");
      if (!group.attributes.includes(word)) group.attributes.push(word);
      if (group.attributes.length > MOST_ATTRIBUTES) {
        fail(place, `a group has at most ${MOST_ATTRIBUTES} attributes`);
      }
    }
  }
}
