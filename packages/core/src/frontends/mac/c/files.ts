/** The C and C++ half of the glue: a header and a source for each interface. */
import { banner } from "../../../emit/banner.ts";
import { Helpers } from "../../../emit/helpers.ts";
import { cComment } from "../../../emit/literals.ts";
import { identifier, Names } from "../../../emit/names.ts";
import { Writer } from "../../../emit/writer.ts";
import type { GeneratedFile } from "../../../model/output.ts";
import {
  type Described,
  docWithUnits,
  isArray,
  isDynamicArray,
  type Package,
  type Routine,
  type Type,
  type Variable,
} from "../package/package.ts";
import {
  addressSymbol,
  callSymbol,
  type Interface,
  quadType,
  refreshSymbol,
  type Sharing,
  variableSymbol,
} from "./sharing.ts";
import {
  elementType,
  isOpenString,
  isVector,
  join,
  macroDefinitions,
  parametersOf,
  prototype,
} from "./spelling.ts";
import STRINGS from "./strings.c?raw";

const SUFFIXES: Readonly<Record<Interface, readonly [header: string, source: string]>> = {
  c: ["_.h", "_.c"],
  "c++": ["_.H", "CBase.C"],
  class: [".h", "Base.cc"],
};

export function writeInterface(pack: Package, sharing: Sharing): GeneratedFile[] {
  const [header = "", source = ""] = SUFFIXES[sharing.kind].map((suffix) => pack.name + suffix);
  const files = new InterfaceFiles(pack, sharing);
  return [
    { path: header, kind: "header", text: files.header() },
    { path: source, kind: sharing.kind === "c" ? "c" : "c++", text: files.source(header) },
  ];
}

class InterfaceFiles {
  readonly #pack: Package;
  readonly #sharing: Sharing;
  readonly #variables: readonly Variable[];
  readonly #names = new Map<Described, string>();
  /** The class, or the namespace that keeps C++ variables out of the way of other symbols. */
  readonly #scope: string;
  readonly #prefix: string;

  constructor(pack: Package, sharing: Sharing) {
    this.#pack = pack;
    this.#sharing = sharing;
    this.#variables = sharing.variables.map(([, variable]) => variable);
    this.#scope = identifier("c", sharing.kind === "class" ? pack.name : `${pack.name}_variables`);
    this.#prefix = `FORBIND_${pack.name.toUpperCase()}`;
    const names = new Names("c", [this.#scope]);
    for (const routine of [...sharing.imported, ...sharing.exported]) {
      const member = sharing.kind === "class";
      this.#names.set(routine, member ? names.claim(routine.name) : routine.symbol);
    }
    for (const variable of this.#variables) this.#names.set(variable, names.claim(variable.name));
  }

  header(): string {
    const { kind, imported, exported } = this.#sharing;
    const guard = `${this.#prefix}_${kind === "c++" ? "CXX" : kind.toUpperCase()}_H`;
    const out = new Writer("c").lines([banner("/*"), `#ifndef ${guard}`, `#define ${guard}`]);
    out.blank().line("#include <stdint.h>").blank();
    const declare = <T extends Described>(
      items: readonly T[],
      spell: (item: T) => string,
    ): void => {
      for (const item of items) {
        const about = docWithUnits(item.doc, item.units);
        out.lines(about ? cComment(about) : []).line(`${spell(item)};`);
      }
    };
    const routine = (one: Routine): string => prototype(this.#pack, one, kind, this.#nameOf(one));
    const refresh = `void ${refreshSymbol(this.#pack, kind)}(void);`;
    const refreshing =
      "/* Points the dynamic arrays at the memory that Fortran has for them now. */";
    if (this.#usesQuad()) this.#defineQuad(out);
    if (kind === "c") {
      out.lines(["#ifdef __cplusplus", 'extern "C" {', "#endif"]).blank();
      out.lines(SYMBOL_MACRO).blank();
      declare(this.#variables, (one) => {
        const symbol = `FORBIND_SYMBOL(${variableSymbol(this.#pack, one)})`;
        return `extern ${this.#declarator(one)} ${symbol}`;
      });
      declare(imported, routine);
      out.blank().lines([refreshing, refresh, "", "#ifdef __cplusplus", "}", "#endif"]);
    } else if (kind === "c++") {
      out.block(`inline namespace ${this.#scope} {`, "}", () =>
        declare(this.#variables, (one) => `extern ${this.#declarator(one)}`),
      );
      out.blank();
      declare(imported, (one) => `extern "C" ${routine(one)}`);
    } else {
      out.line(`class ${this.#scope} {`).block("public:", "};", () => {
        declare(this.#variables, (one) => `static ${this.#declarator(one)}`);
        if (exported.length > 0) out.blank().line("/* Written in Fortran. */");
        declare(exported, (one) => `static ${routine(one)}`);
        if (imported.length > 0) out.blank().line("/* Define these in C++. Fortran calls them. */");
        declare(imported, (one) => `static ${routine(one)}`);
      });
    }
    if (kind !== "c") out.blank().lines([refreshing, `extern "C" ${refresh}`]);
    const macros = macroDefinitions(this.#pack);
    if (macros.length > 0)
      out.blank().lines([`#ifndef ${this.#prefix}_NO_MACROS`, ...macros, "#endif"]);
    return out.blank().line("#endif").toString();
  }

  source(header: string): string {
    const { kind, imported, exported } = this.#sharing;
    const linkage = kind === "c" ? "" : 'extern "C" ';
    const address = (variable: Variable): string => {
      const pointer = join(elementType(this.#pack, variable.type), "*");
      return `(${pointer}) ${addressSymbol(this.#pack, variable)}()`;
    };
    const out = new Writer("c");
    out.lines(
      this.#variables.map((one) => `${linkage}void *${addressSymbol(this.#pack, one)}(void);`),
    );
    out.blank();
    const scope = kind === "c" ? "" : `${this.#scope}::`;
    for (const one of this.#variables) {
      const value = kind === "c" ? "" : ` = ${this.#isReference(one) ? "*" : ""}${address(one)}`;
      out.line(`${this.#declarator(one, scope)}${value};`);
    }
    const assign = (one: Variable): string => `${scope}${this.#nameOf(one)} = ${address(one)};`;
    const refresh = refreshSymbol(this.#pack, kind);
    out.blank().line(`${linkage}void ${refresh}(void)`);
    out.block("{", "}", () => out.lines(this.#variables.filter(isDynamicArray).map(assign)));
    if (kind === "c") {
      out.blank().line("__attribute__((constructor)) static void forbind_connect(void)");
      const fixed = this.#variables.filter((one) => !isDynamicArray(one));
      out.block("{", "}", () => out.lines(fixed.map(assign)).line(`${refresh}();`));
    }
    for (const routine of imported) this.#writeCallee(out.blank(), routine, linkage);
    for (const routine of exported) this.#writeCaller(out.blank(), routine);
    const body = out.toString();
    const includes = ["#include <stdlib.h>", "#include <string.h>", ""];
    const head = [
      banner("/*"),
      ...includes,
      `#define ${this.#prefix}_NO_MACROS`,
      `#include "${header}"`,
    ];
    return [`${head.join("\n")}\n`, new Helpers(STRINGS).usedBy(body), body]
      .filter(Boolean)
      .join("\n");
  }

  #nameOf(item: Described): string {
    return this.#names.get(item) ?? item.name;
  }

  #isReference(variable: Variable): boolean {
    return this.#sharing.kind !== "c" && !isArray(variable) && !isVector(variable.type);
  }

  #declarator(variable: Variable, scope = ""): string {
    const mark = this.#isReference(variable) ? "&" : "*";
    return join(elementType(this.#pack, variable.type), mark + scope + this.#nameOf(variable));
  }

  #usesQuad(): boolean {
    const { imported, exported } = this.#sharing;
    const types: (Type | undefined)[] = [
      ...this.#variables.map(({ type }) => type),
      ...[...imported, ...exported].flatMap((one) => [
        one.result,
        ...one.arguments.map((a) => a.type),
      ]),
    ];
    return types.some((type) => type && "bytes" in type && type.bytes === 16);
  }

  #defineQuad(out: Writer): void {
    const name = quadType(this.#pack);
    out.lines(["#if __LDBL_MANT_DIG__ == 113", `typedef long double ${name};`, "#else"]);
    out.lines([`typedef __float128 ${name};`, "#endif"]).blank();
  }

  /** What Fortran calls: it converts the arguments as Fcc would, and calls the user's function. */
  #writeCallee(out: Writer, routine: Routine, linkage: string): void {
    const { kind } = this.#sharing;
    const parameters = parametersOf(this.#pack, routine, kind);
    const formal = parameters.flatMap(({ argument, name, element, length }) => [
      join(element, `*${name}`),
      ...(argument.type.kind === "character" ? [`size_t ${length}`] : []),
    ]);
    if (routine.result)
      formal.push(join(elementType(this.#pack, routine.result), "*forbind_result"));
    const texts = parameters.filter(({ passing }) => passing === "text");
    const actual = parameters.map(({ name, passing }) => {
      if (passing === "text") return `forbind_${name}`;
      return passing === "pointer" ? name : `*${name}`;
    });
    out.line(`${linkage}void ${callSymbol(this.#pack, routine)}(${formal.join(", ") || "void"})`);
    out.block("{", "}", () => {
      for (const { argument, name, length, passing } of parameters) {
        if (passing === "text")
          out.line(`char *forbind_${name} = forbind_to_c(${name}, ${length});`);
        else if (argument.type.kind === "character") out.line(`(void) ${length};`);
      }
      const callee = (kind === "class" ? `${this.#scope}::` : "") + this.#nameOf(routine);
      // C takes any nonzero value as true, and Fortran does not.
      const truth = routine.result?.kind === "logical" ? " != 0" : "";
      out.line(
        `${routine.result ? "*forbind_result = " : ""}${callee}(${actual.join(", ")})${truth};`,
      );
      for (const { argument, name, length } of texts) {
        if (argument.byReference)
          out.line(`forbind_to_fortran(${name}, ${length}, forbind_${name});`);
        out.line(`free(forbind_${name});`);
      }
    });
  }

  /** A member of the class that calls a Fortran routine. */
  #writeCaller(out: Writer, routine: Routine): void {
    const symbol = `${callSymbol(this.#pack, routine)}_fortran`;
    const given = parametersOf(this.#pack, routine, "class").flatMap(
      ({ argument, name, passing }) => [
        ["const void *", passing === "reference" ? `&${name}` : name],
        ...(isOpenString(argument) ? [["size_t", `::strlen(${name})`]] : []),
      ],
    );
    if (routine.result) given.push(["void *", "&forbind_result"]);
    out.line(`extern "C" void ${symbol}(${given.map(([type]) => type).join(", ")});`).blank();
    out.line(prototype(this.#pack, routine, "class", `${this.#scope}::${this.#nameOf(routine)}`));
    out.block("{", "}", () => {
      if (routine.result)
        out.line(`${join(elementType(this.#pack, routine.result), "forbind_result")};`);
      out.line(`${symbol}(${given.map(([, value]) => value).join(", ")});`);
      if (this.#variables.some(isDynamicArray))
        out.line(`${refreshSymbol(this.#pack, "class")}();`);
      if (routine.result) out.line("return forbind_result;");
    });
  }
}

/** A variable called `time` or `y0` must not take the place of the C library's function. */
const SYMBOL_MACRO = [
  "/* The linker knows each variable by a longer name, so that it replaces no library's symbol. */",
  "#ifndef FORBIND_SYMBOL",
  "#define FORBIND_QUOTE(text) #text",
  "#define FORBIND_LABEL(prefix, name) __asm__(FORBIND_QUOTE(prefix) #name)",
  "#define FORBIND_SYMBOL(name) FORBIND_LABEL(__USER_LABEL_PREFIX__, name)",
  "#endif",
];
