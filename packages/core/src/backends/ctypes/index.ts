import type { Report } from "../../diagnostics/report.ts";
import { banner } from "../../emit/banner.ts";
import { Helpers } from "../../emit/helpers.ts";
import { Names } from "../../emit/names.ts";
import { Writer } from "../../emit/writer.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Library } from "../../model/library.ts";
import type { BackEnd } from "../../model/output.ts";
import { Unsupported, unsupported } from "../host/dialect.ts";
import {
  Aliases,
  type FunctionItem,
  type Item,
  surfaceOf,
  type VariableItem,
} from "../host/surface.ts";
import { type Bridge, type Exported, shimBridge, ThunkBridge } from "./bridge.ts";
import { type PythonFunction, writeFunction } from "./function.ts";
import arrays from "./runtime/arrays.py?raw";
import calls from "./runtime/calls.py?raw";
import scalars from "./runtime/scalars.py?raw";
import scopes from "./runtime/scopes.py?raw";
import views from "./runtime/views.py?raw";
import { Symbols } from "./symbols.ts";
import { pyString } from "./types.ts";

const HELPERS = new Helpers(calls, scalars, arrays, views, scopes);
const IMPORTS = {
  ctypes: "_c",
  functools: "_functools",
  math: "_math",
  numbers: "_numbers",
  os: "_os",
  sys: "_sys",
  types: "_types",
  weakref: "_weakref",
};
const RESERVED = [...HELPERS.names, ...Object.values(IMPORTS), "_library", "_Library", "_n"];

export const backEnd: BackEnd = (library, report) => {
  const bridge = library.language === "fortran" ? shimBridge(library) : new ThunkBridge(library);
  const writer = new ModuleWriter(library, bridge, report);
  const body = writer.write();
  const load = [
    '_suffix = {"win32": ".dll", "darwin": ".dylib"}.get(_sys.platform, ".so")',
    "_folder = _os.path.dirname(_os.path.abspath(__file__))",
    `_library = _c.CDLL(_os.path.join(_folder, ${pyString(`lib${library.name}`)} + _suffix))`,
  ];
  const parts = [
    [banner("#"), pyString(`The library ${library.name}, through ctypes.`)].join("\n"),
    Object.entries(IMPORTS)
      .map(([module, name]) => `import ${module} as ${name}`)
      .join("\n"),
    load.join("\n"),
    HELPERS.usedBy(body)
      .replace(/\n\n(?=def |class )/g, "\n\n\n")
      .replace(/\n{4,}/g, "\n\n\n"),
    body,
  ];
  const moduleName = `${library.name}_ctypes`;
  return {
    files: [
      { path: `${moduleName}.py`, kind: "other", text: parts.join("\n\n") },
      ...bridge.files(),
    ],
    moduleName,
  };
};

/** Each namespace is a class, and the module takes the outermost as its own. */
class ModuleWriter {
  readonly #library: Library;
  readonly #bridge: Bridge;
  readonly #report: Report;
  readonly #symbols: Symbols;
  readonly #items: readonly Item[];
  readonly #aliases: Aliases;
  readonly #out = new Writer("plain");

  constructor(library: Library, bridge: Bridge, report: Report) {
    this.#library = library;
    this.#bridge = bridge;
    this.#report = report;
    this.#symbols = new Symbols(bridge, RESERVED);
    this.#items = surfaceOf(library, {
      target: "ctypes",
      scopeNames: () => {
        const names = new Names("python", RESERVED);
        // A class would rename what starts with two underscores.
        return (wanted) => names.claim(wanted.replace(/^__+/, "_"));
      },
      nameOf: ({ name }) => (library.nameCase === "lower" ? name.toLowerCase() : name),
    });
    this.#aliases = new Aliases(this.#items);
  }

  write(): string {
    this.#scope("_Library", this.#library, this.#items, []);
    const end =
      "_self = _sys.modules[__name__]\n_self.__class__ = _Library\n__all__ = dir(_self)\n";
    return [`${this.#symbols.lines.join("\n")}\n`, this.#out.toString(), end].join("\n\n");
  }

  #scope(
    name: string,
    declaration: Declaration,
    items: readonly Item[],
    conditions: readonly (string | undefined)[],
  ): void {
    const out = this.#out;
    out.line(`class ${name}(_Scope):`).indent(() => {
      out.line(declaration.doc?.trim() ? pyString(declaration.doc.trim()) : "__slots__ = ()");
      for (const item of items) this.#item(item, [...conditions, declaration.condition]);
    });
  }

  #item(item: Item, conditions: readonly (string | undefined)[]): void {
    const out = this.#out;
    switch (item.kind) {
      case "scope":
        out.blank().line("@_scope");
        this.#scope(item.name, item.declaration, item.items, conditions);
        out.blank();
        return;
      case "function":
        this.#function(item, conditions);
        return;
      case "variable":
        this.#variable(item, conditions);
        return;
      case "number": {
        const { value, symbol } = item.declaration;
        const known = !Number.isNaN(value) || !symbol;
        const ask = (): string =>
          `${this.#symbols.native(symbol ?? "", 0)}()${item.isUnsigned ? " % 2**64" : ""}`;
        out.line(`${item.name} = ${known ? value : this.#symbols.within(conditions, ask)}`);
        return;
      }
      case "alias": {
        const found = this.#aliases.resolve(item.declaration);
        if (!found || found.item.kind === "class" || found.item.kind === "struct") return;
        out.line(`${item.name} = _alias(${found.path.map(pyString).join(", ")})`);
        return;
      }
      case "class":
      case "struct":
        this.#attempt(item.declaration, [], () => unsupported("it is a type"));
    }
  }

  #attempt<T>(
    declaration: Declaration | undefined,
    conditions: readonly (string | undefined)[],
    step: () => T,
  ): T | undefined {
    try {
      return this.#symbols.within([...conditions, declaration?.condition], step);
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const hint = "ctypes modules take scalars, strings and arrays; --to python binds the rest";
      if (declaration)
        this.#report.skip(
          declaration.location,
          declaration.name,
          `for ctypes, ${error.message}`,
          hint,
        );
      return undefined;
    }
  }

  #write(exported: Exported): PythonFunction {
    return writeFunction(exported, this.#symbols, this.#library.nameCase === "lower");
  }

  #define(
    decorator: string | undefined,
    head: string,
    doc: string | undefined,
    body: readonly string[],
  ): void {
    const out = this.#out.blank();
    if (decorator) out.line(`@${decorator}`);
    out
      .line(`def ${head}:`)
      .indent(() => out.lines([...(doc?.trim() ? [pyString(doc.trim())] : []), ...body]));
    out.blank();
  }

  #function({ name, routines }: FunctionItem, conditions: readonly (string | undefined)[]): void {
    const forms = routines.flatMap((routine) => {
      const written = this.#attempt(routine, conditions, () =>
        this.#write(this.#bridge.routine(routine)),
      );
      return written ? [{ ...written, doc: routine.doc }] : [];
    });
    const [first, second] = forms;
    if (first && !second)
      this.#define("_static", `${name}(${first.parameters})`, first.doc, first.body);
    if (!second) return;
    const pairs = forms.map(({ parameters, doc, body, types }) => {
      const own = this.#symbols.names.claim(`_form_${name}`);
      this.#define(undefined, `${own}(${parameters})`, doc, body);
      return `    (${own}, ${types}),`;
    });
    this.#out.lines([`${name} = _overloads(`, `    ${pyString(name)},`, ...pairs, ")"]);
  }

  #variable(
    { name, declaration, writable }: VariableItem,
    outer: readonly (string | undefined)[],
  ): void {
    const conditions = [...outer, declaration.condition];
    const getter = this.#attempt(declaration, conditions, () =>
      this.#write(this.#bridge.getter(declaration)),
    );
    if (!getter) return;
    this.#define("_property", `${name}(_)`, declaration.doc, getter.body);
    const setter = this.#attempt(undefined, conditions, () => {
      const exported = writable ? this.#bridge.setter(declaration) : undefined;
      return exported && this.#write(exported);
    });
    if (setter)
      this.#define(`${name}.setter`, `${name}(_, ${setter.parameters})`, undefined, setter.body);
  }
}
