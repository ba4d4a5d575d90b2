import type { NativeType } from "../../model/native-type.ts";
import { isScalar } from "../../model/scalar.ts";
import type { Attribute, Declarator, ParameterList, Segment, TypeSyntax } from "./syntax.ts";
import type { Tokens } from "./tokens.ts";

const words = (text: string): ReadonlySet<string> => new Set(text.split(" "));

const FUNDAMENTAL = words(
  "void bool _Bool char short int long float double signed unsigned complex _Complex",
);
const STORAGE = words("static extern inline virtual explicit constexpr mutable register");
const QUALIFIERS = words("const volatile restrict __restrict __restrict__");
const ELABORATED = words("struct class enum union typename");

/** Takes a type. Storage words such as `static` that stand among its words go to `storage`. */
export function parseType(tokens: Tokens, storage = new Set<string>()): TypeSyntax {
  const fundamental: string[] = [];
  let first = tokens.peek();
  let path: Segment[] | undefined;
  let keyword: string | undefined;
  let global = false;
  const qualifiers = new Set<string>();
  for (;;) {
    const token = tokens.peek();
    const { text } = token;
    const untyped = !path && fundamental.length === 0;
    if (QUALIFIERS.has(text)) qualifiers.add(tokens.next().text);
    else if (STORAGE.has(text)) storage.add(tokens.next().text);
    else if (!path && FUNDAMENTAL.has(text) && !tokens.at("<", 1)) {
      if (untyped) first = token;
      fundamental.push(tokens.next().text);
    } else if (untyped && ELABORATED.has(text)) keyword = tokens.next().text;
    else if (untyped && (token.kind === "word" || text === "::")) {
      first = token;
      global = tokens.accept("::");
      path = parsePath(tokens);
    } else break;
  }
  if (!path && fundamental.length === 0) tokens.unexpected("a type");
  if (!path) {
    const name = fundamentalName(fundamental);
    if (!name) tokens.fail(first, `'${fundamental.join(" ")}' is not a type`);
    path = [{ name }];
  }
  const constant = qualifiers.has("const") || (storage.has("constexpr") && !tokens.at("(", 1));
  const volatile = qualifiers.has("volatile");
  return { path, global, keyword, constant, volatile, place: tokens.textOf(first) };
}

function fundamentalName(written: readonly string[]): string | undefined {
  const has = (word: string): boolean => written.includes(word);
  const others = written.filter((word) => !/^(signed|unsigned|int|complex|_Complex)$/.test(word));
  let name = others
    .sort((a, b) => Number(b === "long") - Number(a === "long"))
    .join(" ")
    .replace("_Bool", "bool");
  if (has("int") && !/^(|short|long|long long)$/.test(name)) return undefined;
  if (has("complex") || has("_Complex")) name = `${name || "double"} _Complex`;
  name ||= "int";
  if (has("unsigned")) name = `unsigned ${name}`;
  else if (has("signed") && name === "char") name = "signed char";
  return name === "void" || isScalar(name) ? name : undefined;
}

function parsePath(tokens: Tokens): Segment[] {
  const path: Segment[] = [];
  do {
    const name = tokens.word().text;
    path.push({ name, arguments: tokens.at("<") ? parseTemplateArguments(tokens) : undefined });
    tokens.limit(path, "qualifiers");
  } while (tokens.peek(1).kind === "word" && tokens.accept("::"));
  return path;
}

export function parseTemplateArguments(tokens: Tokens): (Declarator | string)[] {
  const list: (Declarator | string)[] = [];
  tokens.expect("<");
  if (tokens.accept(">")) return list;
  do {
    const { kind, text } = tokens.peek();
    const isValue = kind === "number" || kind === "string" || /^(true|false|-|\()$/.test(text);
    list.push(isValue ? tokens.until([",", ">"]).text : parseParameter(tokens));
  } while (tokens.accept(","));
  tokens.expect(">");
  return list;
}

export function parseParameter(tokens: Tokens): Declarator {
  return tokens.nested(() => parseDeclarator(tokens, parseType(tokens)));
}

/** Takes what follows a type: stars, a name, bounds or parameters, attributes and a default. */
export function parseDeclarator(tokens: Tokens, type: TypeSyntax): Declarator {
  const indirection: NativeType["indirection"][number][] = [];
  let obstacle: string | undefined;
  for (;;) {
    if (tokens.accept("*")) indirection.push(acceptQualifiers(tokens) ? "* const" : "*");
    else if (tokens.accept("&")) indirection.push("&");
    else if (tokens.accept("&&")) obstacle = "is an rvalue reference";
    else break;
    tokens.limit(indirection, "pointers");
  }
  const pack = tokens.accept("...");
  let stars = 0;
  const grouped = tokens.at("(") && (tokens.at("*", 1) || isGroupedName(tokens));
  if (grouped) {
    tokens.next();
    for (; tokens.accept("*"); stars++) acceptQualifiers(tokens);
  }
  const token = tokens.peek().kind === "word" ? tokens.next() : undefined;
  let name = token?.text;
  // In C, `operator` is a name like any other.
  if (name === "operator" && !tokens.at(")") && [0, 1, 2, 3].some((n) => tokens.at("(", n))) {
    const symbol = tokens.accept("(") && tokens.expect(")") ? "()" : tokens.until(["("]).text;
    name = `operator${/^\w/.test(symbol) ? " " : ""}${symbol}`;
  }
  // Old files put a function's attributes between its name and its parameters.
  const attributes = parseAttributes(tokens);
  if (grouped) tokens.expect(")");
  const bounds: string[] = [];
  while (tokens.at("[")) {
    bounds.push(tokens.bracketed("[").text);
    tokens.limit(bounds, "array bounds");
  }
  const call = tokens.at("(") ? parseParameters(tokens) : undefined;
  if (stars > 0 && !call) obstacle = "is a pointer to an array";
  // Only an argument's plain pointer converts to a volatile one by itself.
  if (type.volatile && indirection.length > (call ? 0 : 1)) obstacle = "involves volatile memory";
  const constant = call !== undefined && acceptFunctionQualifiers(tokens);
  if (tokens.at(":") && tokens.peek(1).kind === "number") {
    tokens.until([",", ";", "+"]);
    obstacle = "is a bit field";
  }
  attributes.push(...parseAttributes(tokens));
  let initial: string | undefined;
  if (tokens.accept("=")) {
    initial = tokens.until([",", ")", ";"], true).text;
    if (initial === "") tokens.unexpected("a value");
  }
  const place = token ? tokens.textOf(token) : type.place;
  return {
    type,
    indirection,
    name,
    place,
    bounds,
    call,
    stars,
    constant,
    pack,
    obstacle,
    attributes,
    initial,
  };
}

/** `int (name)(int)`, which keeps a macro of that name from expanding. */
function isGroupedName(tokens: Tokens): boolean {
  return tokens.peek(1).kind === "word" && tokens.at(")", 2) && tokens.at("(", 3);
}

/** Whether `const` was among them. */
function acceptQualifiers(tokens: Tokens): boolean {
  let constant = false;
  while (QUALIFIERS.has(tokens.peek().text)) constant = tokens.next().text === "const" || constant;
  return constant;
}

function acceptFunctionQualifiers(tokens: Tokens): boolean {
  const constant = acceptQualifiers(tokens);
  while (/^(noexcept|throw|override|final|&)$/.test(tokens.peek().text)) {
    tokens.next();
    if (tokens.at("(")) tokens.bracketed("(");
  }
  return constant;
}

export function parseParameters(tokens: Tokens): ParameterList {
  const parameters: Declarator[] = [];
  let variadic = false;
  tokens.expect("(");
  if (tokens.at("void") && tokens.at(")", 1)) tokens.next();
  if (!tokens.at(")")) {
    do {
      variadic = tokens.accept("...");
      if (!variadic) parameters.push(parseParameter(tokens));
    } while (!variadic && tokens.accept(","));
  }
  if (!tokens.accept(")")) tokens.unexpected("',' or ')'");
  return { parameters, variadic };
}

/** Takes `+flag`, `+name(value)` and `+name=value`. */
export function parseAttributes(tokens: Tokens): Attribute[] {
  const attributes: Attribute[] = [];
  while (tokens.accept("+")) {
    const token = tokens.word("the name of an attribute");
    const name = tokens.textOf(token);
    // With a blank before it, `=` starts a default argument.
    const assigned = tokens.at("=") && tokens.peek().start === token.start + token.text.length;
    if (tokens.at("(")) attributes.push({ name, value: tokens.bracketed("(") });
    else if (assigned && tokens.accept("=") && !tokens.done) {
      attributes.push({ name, value: tokens.textOf(tokens.next()) });
    } else attributes.push({ name });
  }
  return attributes;
}
