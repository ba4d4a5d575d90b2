import { fail } from "../../diagnostics/report.ts";
import type { InlineSplicers, Typemap } from "../../model/cxx.ts";
import type { AttributeTable, Entry, Overrides, Variant } from "../cxx/entry.ts";
import { truth } from "../cxx/options.ts";
import { parseBoundAttributes } from "../cxx/parse.ts";
import type { Attribute } from "../cxx/syntax.ts";
import { code, headers, Keys, list, pairs, scalar, words } from "./nodes.ts";
import { type Reading, readFormat, readOptions } from "./options.ts";
import { readStatements } from "./statements.ts";
import { addTypemaps, readTypemap } from "./typemaps.ts";
import type { Node } from "./yaml-node.ts";

export interface EntryReading extends Reading {
  /** Old files list types among their declarations. They go here. */
  readonly typemaps: Map<string, Typemap>;
}

const KEYS = [
  ...["decl", "block", "options", "format", "declarations", "attrs", "fattrs", "bind", "cpp_if"],
  ...["cxx_header", "cxx_template", "default_arg_suffix", "doxygen", "fields", "fortran_generic"],
  ...["fstatements", "python", "return_this", "smart_pointer", "splicer", "function_suffix"],
  ...["C_error_pattern", "PY_error_pattern"],
] as const;

/** The keys of the first versions, where a class had a `name` and a list of `methods`. */
const OLD_KEYS = ["class", "name", "namespace", "methods", "functions"] as const;

export function readEntries(
  node: Node,
  what: string,
  reading: EntryReading,
  keyword = "",
): Entry[] {
  return list(node, what).flatMap((item) => {
    const read = (): Entry[] => {
      if (item.kind !== "map") {
        fail(item.locate(0), `an entry of ${what} must be a mapping`, "start it with 'decl:'");
      }
      if (!item.pairs.has("type") || item.pairs.has("decl"))
        return [readEntry(item, reading, keyword)];
      addTypemaps(item, reading.typemaps, reading.report);
      return [];
    };
    return reading.report.attempt(read) ?? [];
  });
}

export function readOverrides(keys: Keys<"options" | "format">, reading: Reading): Overrides {
  return {
    options: keys.read("options", (node, what) => readOptions(node, what, reading)),
    format: keys.read("format", (node, what) => readFormat(node, what, reading)),
  };
}

/** `function_suffix` may stand beside `format`, as well as in it. */
function withSuffix(
  keys: Keys<"options" | "format" | "function_suffix">,
  reading: Reading,
): Overrides {
  const { options, format } = readOverrides(keys, reading);
  if (!keys.has("function_suffix")) return { options, format };
  return { options, format: { function_suffix: keys.text("function_suffix") ?? "", ...format } };
}

function readEntry(node: Node, reading: EntryReading, keyword: string): Entry {
  const { report } = reading;
  const old = node.kind === "map" && !node.pairs.has("decl") && !node.pairs.has("block");
  const keys = new Keys(node, "a declaration", old ? [...KEYS, ...OLD_KEYS] : KEYS, report);
  const oldClass = keys.read("class", scalar) ?? (keyword ? keys.read("name", scalar) : undefined);
  const oldScope = oldClass ?? keys.read("namespace", scalar);
  const decl = oldScope
    ? {
        text: `${oldClass ? "class" : "namespace"} ${oldScope.text}`,
        locate: () => oldScope.locate(0),
      }
    : keys.has("block")
      ? undefined
      : keys.required("decl");
  const children = (["declarations", "methods", "functions"] as const).flatMap(
    (key) => keys.read(key, (items, what) => readEntries(items, what, reading)) ?? [],
  );
  const variants = (key: "cxx_template" | "fortran_generic" | "smart_pointer", main: string) =>
    keys.read(key, (items, what) =>
      list(items, what).map((v) => readVariant(v, what, main, reading)),
    );
  const attributes = new Map(keys.read("attrs", readAttributeTable));
  const ofResult = keys.read("fattrs", readAttributes);
  if (ofResult) attributes.set("+result", ofResult);
  const { options, format } = withSuffix(keys, reading);
  return {
    location: decl?.locate(0) ?? node.locate(0),
    decl,
    options,
    format,
    children,
    attributes,
    bind: keys.read("bind", (value, what) => readBind(value, what, reading)),
    condition: keys.read("cpp_if", readCondition),
    headers: keys.read("cxx_header", headers),
    instantiations: variants("cxx_template", "instantiation"),
    generics: variants("fortran_generic", "decl"),
    smartPointers: variants("smart_pointer", "type"),
    defaultArgSuffixes: keys.read("default_arg_suffix", (items, what) =>
      list(items, what).map((item) => scalar(item, "a suffix").text),
    ),
    doxygen: keys.read("doxygen", (value, what) => {
      const parts = new Keys(value, what, ["brief", "description", "return"], report);
      return {
        brief: parts.text("brief"),
        description: parts.text("description"),
        return: parts.text("return"),
      };
    }),
    typemap: keys.read("fields", (value) => readTypemap(value, report)),
    statements: keys.read("fstatements", readStatements),
    pythonSlots: keys.read("python", (value, what) =>
      new Keys(value, what, ["type"], report).read("type", words),
    ),
    returnsThis: keys.read("return_this", (value, what) => {
      return (
        truth(scalar(value, what).text) ?? fail(value.locate(0), `${what} must be true or false`)
      );
    }),
    splicer: keys.read("splicer", (value, what) => readInlineSplicers(value, what, reading)),
    cErrorPattern: keys.read("C_error_pattern", scalar),
    pyErrorPattern: keys.read("PY_error_pattern", scalar),
  };
}

function readVariant(node: Node, what: string, main: string, reading: Reading): Variant {
  const known = [main, "options", "format", "function_suffix"];
  const keys = new Keys(node, `an entry of ${what}`, known, reading.report);
  return { text: keys.required(main), ...withSuffix(keys, reading) };
}

function readAttributes(node: Node, what: string): Attribute[] {
  return pairs(node, what).flatMap(({ key, value }) => {
    const given = scalar(value, `'${key.text}'`);
    const flag = key.text === "implied" || key.text === "default" ? undefined : truth(given.text);
    if (flag === false) return [];
    return [{ name: key, value: flag || given.blank ? undefined : given }];
  });
}

function readAttributeTable(node: Node, what: string): AttributeTable {
  const table = pairs(node, what).map(({ key, value }) => {
    return [key.text, readAttributes(value, `'${key.text}'`)] as const;
  });
  return new Map(table);
}

function readBind(node: Node, what: string, { report }: Reading): Entry["bind"] {
  const languages = ["c", "f", "py", "lua"] as const;
  const keys = new Keys(node, what, languages, report);
  const tables = languages.flatMap((language) => {
    const parts = keys.read(
      language,
      (value, name) => new Keys(value, name, ["decl", "attrs"], report),
    );
    if (!parts) return [];
    const decl = parts.read("decl", scalar);
    const table = new Map(decl && parseBoundAttributes(decl));
    for (const [name, more] of parts.read("attrs", readAttributeTable) ?? []) {
      table.set(name, [...(table.get(name) ?? []), ...more]);
    }
    return [[language, table] as const];
  });
  return Object.fromEntries(tables);
}

function readCondition(node: Node, what: string): string {
  const line = scalar(node, what).text.replace(/\s+/g, " ").trim().replace(/^# ?/, "");
  if (/^(if\b.*[^\\]|ifn?def \w+.*)$/.test(line) && !line.endsWith("\\")) return line;
  const hint = "write it without the '#', as in 'ifdef USE_MPI'";
  return fail(node.locate(0), `${what} must start with 'if', 'ifdef' or 'ifndef'`, hint);
}

function readInlineSplicers(node: Node, what: string, { report }: Reading): InlineSplicers {
  const languages = ["c", "c_buf", "c_cfi", "f", "py", "lua"] as const;
  const keys = new Keys(node, what, languages, report);
  const given = languages.filter((language) => keys.has(language));
  return Object.fromEntries(given.map((language) => [language, keys.read(language, code) ?? []]));
}
