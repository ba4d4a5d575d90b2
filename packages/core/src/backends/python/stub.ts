/** The `.pyi`. It is one file, so each submodule is the only instance of a class of its own. */

import { banner } from "../../emit/banner.ts";
import { Writer } from "../../emit/writer.ts";
import type { Variable } from "../../model/library.ts";
import type { GeneratedFile } from "../../model/output.ts";
import { Annotations, scopeClass, typeReference } from "./annotations.ts";
import { hasDefault } from "./describe.ts";
import { isPointer } from "./direct-access.ts";
import { usesLists } from "./plan/conventions.ts";
import {
  allClasses,
  allScopes,
  type Contents,
  type Context,
  type Form,
  type Member,
  membersOf,
  type Property,
  type PyAlias,
  type PyClass,
  type PyEnum,
  type PyFunction,
  type Scope,
} from "./plan/module.ts";
import { classSplicers, splicedNames } from "./splicers.ts";
import { type MemberKind, stubPackage } from "./stub-package.ts";

const IMPORTS = {
  _builtins: "builtins",
  _enum: "enum",
  _types: "types",
  _t: "typing",
  _np: "numpy",
  _npt: "numpy.typing",
};

type Place = "top" | "submodule" | "class";

export function stubFiles(context: Context, root: Scope): GeneratedFile[] {
  const { name, library } = context;
  const stub = new Stub(context, root);
  const body = stub.text() + (library.startup?.pythonStub ?? "");
  const imports = Object.entries(IMPORTS).flatMap(([alias, module]) =>
    new RegExp(`\\b${alias}\\.`).test(body) ? [`import ${module} as ${alias}`] : [],
  );
  const text = `${[banner("#"), ...imports, "", body].join("\n").trimEnd()}\n`;
  // Start-up code arranges the module in ways of its own.
  const hasPackage = root.scopes.length > 0 && !library.startup?.python;
  const files = hasPackage ? stubPackage(name, text, root, stub.aliased) : [];
  return [{ path: `${name}.pyi`, kind: "other", text }, ...files];
}

class Stub {
  /** What each alias turned out to name. One of something that is not bound is missing. */
  readonly aliased = new Map<PyAlias, MemberKind>();
  #out = new Writer("plain");
  readonly #context: Context;
  readonly #scopes: ReadonlyMap<string, Scope>;
  readonly #members = new Map<Scope, ReadonlyMap<string, Member>>();
  readonly #annotations: Annotations;
  readonly #classes: ReadonlyMap<PyClass["type"], PyClass>;

  constructor(context: Context, root: Scope) {
    this.#context = context;
    const scopes = allScopes(root);
    const classes = scopes.flatMap(allClasses);
    this.#scopes = new Map(scopes.map((scope) => [scope.path.join("."), scope]));
    this.#classes = new Map(classes.map((one) => [one.type, one]));
    const declared = [...scopes, ...classes].flatMap((one) => [
      ...membersOf(one).map(({ name }) => name),
      ...("path" in one ? [...one.path, ...one.aliases.map(({ name }) => name)] : []),
    ]);
    this.#annotations = new Annotations(context, new Set(declared));
  }

  text(): string {
    const out = this.#out;
    for (const scope of this.#scopes.values()) {
      if (scope.path.length === 0) this.#scope(scope, "top");
      else {
        out.blank().line("@_t.type_check_only");
        this.#block(
          `class ${scopeClass(scope.path)}(_types.ModuleType):`,
          scope.namespace.doc,
          () => this.#scope(scope, "submodule"),
        );
      }
    }
    return out.blank().toString();
  }

  #block(heading: string, doc: string | undefined, fill: () => void): void {
    const outer = this.#out;
    this.#out = new Writer("plain");
    if (doc) this.#out.line(docstring(doc));
    fill();
    const body = this.#out.toString().trimEnd();
    this.#out = outer;
    outer
      .line(heading)
      .indent(() => outer.line(body || "..."))
      .blank();
  }

  #scope(scope: Scope, place: Place): void {
    for (const inner of scope.scopes)
      this.#out.line(`${inner.path.at(-1)}: ${scopeClass(inner.path)}`);
    this.#contents(scope, place);
    if (place === "top") this.#spliced(splicedNames(this.#context, ""), "");
    for (const alias of scope.aliases) this.#alias(alias, place);
  }

  #contents(contents: Contents, place: Place): void {
    for (const one of contents.enums) this.#enum(one);
    for (const one of contents.classes) this.#class(one);
    for (const one of contents.properties) this.#property(one, place);
    for (const one of contents.functions) this.#function(one, place);
  }

  /** Nothing is known of the functions that users' own code adds, but their names. */
  #spliced(names: readonly string[], self: string): void {
    this.#out.lines(
      names.map((name) => `def ${name}(${self}*args: _t.Any, **kwargs: _t.Any) -> _t.Any: ...`),
    );
  }

  #alias(alias: PyAlias, place: Place): void {
    const { name, path } = alias;
    const source = this.#scopes.get(path.slice(0, -1).join("."));
    const found = source && this.#membersOf(source).get(path.at(-1) ?? "");
    if (!found) return;
    this.aliased.set(alias, "variable" in found ? "value" : "definition");
    if ("forms" in found) this.#function({ ...found, name }, place);
    else if ("variable" in found) this.#property({ ...found, name }, place);
    else if ("style" in found) this.#out.line(`${name}: _t.TypeAlias = ${typeReference(found)}`);
    else this.#out.line(`${name}: ${this.#annotations.builtin("int")}`);
  }

  #membersOf(scope: Scope): ReadonlyMap<string, Member> {
    const members =
      this.#members.get(scope) ?? new Map(membersOf(scope).map((one) => [one.name, one]));
    this.#members.set(scope, members);
    return members;
  }

  #enum({ name, members, declaration }: PyEnum): void {
    if (!name)
      this.#out.lines(
        members.map((one) => `${one.name}: _t.Final[${this.#annotations.builtin("int")}]`),
      );
    else
      this.#block(`class ${name}(_enum.IntEnum):`, declaration.doc, () =>
        this.#out.lines(members.map((one) => `${one.name} = ${one.member.value}`)),
      );
  }

  #class(one: PyClass): void {
    const { name, style, declaration } = one.type;
    if (style === "struct-dtype") this.#out.line(`${name}: _np.dtype[_np.void]`);
    if (!style.endsWith("class")) return;
    const bases = one.bases.length > 0 ? `(${one.bases.map(typeReference).join(", ")})` : "";
    this.#out.blank();
    this.#block(`class ${name}${bases}:`, declaration.doc, () => {
      this.#constructors(one);
      this.#contents(one, "class");
      this.#spliced(splicedNames(this.#context, classSplicers(this.#context, one.type)), "self, ");
      if (one.functions.some((method) => method.name === "__eq__")) {
        this.#out.line("__hash__: _t.ClassVar[None]  # type: ignore");
      }
    });
  }

  #constructors(one: PyClass): void {
    const { declaration } = one.type;
    const isStruct = "fields" in declaration;
    const keywords = (taken: readonly string[]): string[] => {
      const settable = isStruct || declaration.builtWithKeywords ? this.#writable(one) : [];
      const all = settable
        .filter(({ name }) => !taken.includes(name) && name !== "self")
        .map((property) => `${property.name}: ${this.#propertyType(property, "taken")} = ...`);
      return all.length > 0 && !isStruct ? ["*", ...all] : all;
    };
    const lists = isStruct
      ? [keywords([])]
      : one.constructors.map((form) => [...this.#parameters(form), ...keywords(form.keywords)]);
    for (const parameters of lists) {
      this.#define(
        lists.length > 1 ? ["_t.overload"] : [],
        `__init__(${["self", ...parameters].join(", ")}) -> None`,
        undefined,
        lists.length > 1,
      );
    }
  }

  #writable(one: PyClass): Property[] {
    const inherited = one.bases
      .flatMap((base) => this.#classes.get(base) ?? [])
      .flatMap((base) => this.#writable(base));
    const all = [...inherited, ...one.properties.filter((property) => property.writable)];
    return [...new Map(all.map((property) => [property.name, property])).values()];
  }

  #propertyType({ variable }: Property, direction: "taken" | "given"): string {
    const isTuple = direction === "given" && this.#context.library.language === "fortran";
    const type = this.#annotations.of(
      variable.value,
      isTuple ? "shown" : direction,
      usesLists(variable),
    );
    if (!takesNone(variable)) return type;
    // As in typeshed, `Any` lets users leave out the test for None where they know better.
    return `${type} | ${direction === "taken" ? "None" : "_t.Any"}`;
  }

  #property(property: Property, place: Place): void {
    const { name, variable, writable } = property;
    const [given, taken] = [
      this.#propertyType(property, "given"),
      this.#propertyType(property, "taken"),
    ];
    const isValue = variable.static && variable.mutability === "constant";
    if (place === "top" || isValue || (place === "submodule" && writable && given === taken)) {
      this.#out.line(`${name}: ${writable ? given : `_t.Final[${given}]`}`);
      if (variable.doc) this.#out.line(docstring(variable.doc));
      return;
    }
    this.#define(
      [this.#annotations.builtin("property")],
      `${name}(self) -> ${given}`,
      variable.doc,
      false,
    );
    if (writable)
      this.#define([`${name}.setter`], `${name}(self, value: ${taken}) -> None`, undefined, false);
  }

  #parameters(form: Form): string[] {
    return form.call.arguments.map(({ parameter, optional, inPlace }, index) => {
      const type = this.#annotations.of(
        parameter.value,
        inPlace && !parameter.acceptsValues ? "changed" : "taken",
        usesLists(form.routine),
      );
      const fallback = hasDefault(form, index) ? " = None" : "";
      return `${form.keywords[index]}: ${type}${optional ? " | None" : ""}${fallback}`;
    });
  }

  #function({ name, forms, role }: PyFunction, place: Place): void {
    const hasSelf = role === "method" || role === "operator";
    const decorators = [
      ...(forms.length > 1 ? ["_t.overload"] : []),
      ...(place !== "top" && !hasSelf ? [this.#annotations.builtin("staticmethod")] : []),
    ];
    for (const form of forms) {
      const parameters = [
        ...(hasSelf ? ["self"] : []),
        ...this.#parameters(form),
        ...(role === "operator" ? ["/"] : []),
      ];
      const result = this.#annotations.results(
        form.call.results.map((one) => one.slot),
        "given",
        usesLists(form.routine),
      );
      const owner = place === "class";
      this.#define(
        decorators,
        `${name}(${parameters.join(", ")}) -> ${result}`,
        form.routine.doc,
        forms.length > 1 || owner,
      );
    }
  }

  /** Overloads and overriding methods may differ in ways that Python's types cannot show. */
  #define(
    decorators: readonly string[],
    signature: string,
    doc: string | undefined,
    isLoose: boolean,
  ): void {
    const note = isLoose ? "  # type: ignore" : "";
    this.#out.lines(
      decorators.map((decorator) => `@${decorator}${decorator === "_t.overload" ? note : ""}`),
    );
    this.#out.line(`def ${signature}:${doc ? "" : " ..."}${note}`);
    if (doc) this.#out.indent(() => this.#out.line(docstring(doc)));
  }
}

function takesNone(variable: Variable): boolean {
  const { access } = variable;
  if (access.kind === "direct") return isPointer(variable);
  if (access.kind === "table") return !!access.takesNone;
  return !!access.set?.parameters.some(({ supply }) => supply.kind === "optional");
}

function docstring(text: string): string {
  return `"""${text
    .trim()
    .replace(/["\\]/g, "\\$&")
    .replace(/[^\P{Cc}\n]/gu, " ")}"""`;
}
