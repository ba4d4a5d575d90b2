import { banner } from "../../emit/banner.ts";
import { cComment } from "../../emit/literals.ts";
import { Writer } from "../../emit/writer.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Struct } from "../../model/library.ts";
import type { Routine } from "../../model/routine.ts";
import type { TypeName } from "../../model/value.ts";
import { groupBy } from "../../text/groups.ts";
import type { Module } from "../host/source.ts";
import { fieldsOf } from "../host/structs.ts";
import {
  Aliases,
  type ClassItem,
  type Found,
  type Item,
  type VariableItem,
} from "../host/surface.ts";
import { PRELUDE, TypeSpeller } from "./types.ts";

/**
 * The text of the `.d.ts`. Everything is declared once under `$`, which no name of a library can
 * hide, and the module's exports are aliases into it.
 */
export function declarationFile(
  module: Module,
  items: readonly Item[],
  exported: ReadonlyMap<string, Found>,
): string {
  const out = new Writer("plain", 2);
  out.line(banner("//")).verbatim(PRELUDE).blank();
  const declarer = new Declarer(module, items, out);
  out.block("declare namespace $ {", "}", () => {
    // A namespace with no value in it would not be one itself.
    if (items.length === 0) out.line("export {};").line("const none: never;");
    declarer.items(items);
  });
  out.blank().line("export type $Addon = typeof $;");
  for (const [name, { path }] of exported) out.line(`export import ${name} = $.${path.join(".")};`);
  return out.line("export {};").toString();
}

type Member = ClassItem["members"][number];

class Declarer {
  readonly #module: Module;
  readonly #out: Writer;
  readonly #aliases: Aliases;
  readonly #types = new Map<TypeName, Found>();
  readonly #spell = new TypeSpeller((type) => {
    const path = this.#types.get(type)?.path;
    return path ? `$.${path.join(".")}` : "object";
  });

  constructor(module: Module, root: readonly Item[], out: Writer) {
    this.#module = module;
    this.#out = out;
    this.#aliases = new Aliases(root);
    const visit = (items: readonly Item[], outer: readonly string[]): void => {
      for (const item of items) {
        const path = [...outer, item.name];
        if (item.kind === "class" || item.kind === "struct")
          this.#types.set(item.declaration.nativeName, { item, path });
        if ("items" in item) visit(item.items, path);
      }
    };
    visit(root, []);
  }

  items(items: readonly Item[]): void {
    for (const item of items) this.#item(item);
  }

  #doc({ doc }: Declaration): void {
    if (doc?.trim()) this.#out.lines(cComment(doc, "doc"));
  }

  #item(item: Item): void {
    const [out, { name }] = [this.#out, item];
    if (item.kind !== "function") this.#doc(item.declaration);
    switch (item.kind) {
      case "function":
        this.#signatures(`export function ${name}`, item.routines);
        return;
      case "variable":
        out.line(
          `export ${item.writable ? "let" : "const"} ${name}: ${this.#variableTypes(item).read};`,
        );
        return;
      case "number": {
        const { value } = item.declaration;
        out.line(`export const ${name}: ${Number.isNaN(value) ? "number" : value};`);
        return;
      }
      case "struct":
        this.#struct(name, item.declaration);
        return;
      case "class":
        this.#class(item);
        return;
      case "scope":
        if (item.items.length === 0) out.line(`export const ${name}: object;`);
        else out.block(`export namespace ${name} {`, "}", () => this.items(item.items));
        return;
      case "alias": {
        const path = this.#aliases.resolve(item.declaration)?.path;
        if (path) out.line(`export import ${name} = $.${path.join(".")};`);
      }
    }
  }

  #signatures(head: string, routines: readonly Routine[]): void {
    const seen = new Set<string>();
    for (const routine of routines) {
      const line = `${head}(${this.#spell.parameters(routine)}): ${this.#spell.results(routine)};`;
      if (seen.has(line)) continue;
      seen.add(line);
      this.#doc(routine);
      this.#out.line(line);
    }
  }

  #variableTypes({ declaration }: VariableItem): { read: string; written: string } {
    const { access } = declaration;
    const read =
      access.kind === "functions"
        ? this.#spell.results(access.get)
        : this.#spell.slot(declaration, "out");
    const written = this.#spell.slot(declaration, "in");
    // Only memory that can be missing is ever null, and a variable does not say whether it can.
    const isPointer =
      declaration.value.kind === "address" ||
      (declaration.value.kind === "array" &&
        declaration.value.shape.kind === "ranked" &&
        declaration.value.shape.extents.some((extent) => extent?.kind !== "integer"));
    const plain = read.replace(/ \| null$/, "");
    return isPointer
      ? { read: `${plain} | null`, written: `${written} | null` }
      : { read: plain, written };
  }

  #struct(name: string, struct: Struct): void {
    this.#out.block(`export interface ${name} {`, "}", () => {
      for (const { name: key, field } of fieldsOf(this.#module, struct)) {
        this.#doc(field);
        this.#out.line(`${property(key)}: ${this.#spell.slot(field, "field")};`);
      }
    });
    this.#out.line(`export function ${name}(fields?: globalThis.Partial<${name}>): ${name};`);
  }

  /** A class with all of its ancestors, itself first. */
  #lineage(item: ClassItem): ClassItem[] {
    const ancestors = this.#module.types.ancestors(item.declaration.nativeName);
    const found = ancestors.map((type) => this.#types.get(type.nativeName)?.item);
    return [item, ...found.filter((one) => one?.kind === "class")];
  }

  /**
   * An instance is an interface that repeats what it inherits, since TypeScript has neither several
   * bases nor members that hide others. A brand for each ancestor makes it one of those too.
   */
  #class(item: ClassItem): void {
    const [out, { name }] = [this.#out, item];
    const lineage = this.#lineage(item);
    const inherited = lineage.flatMap((type) => type.members);
    const members = groupBy(inherited, (member) => member.name);
    const settable = [...members.values()].flatMap(([member]) =>
      member?.kind === "variable" && member.writable
        ? `${property(member.name)}?: ${this.#variableTypes(member).written}`
        : [],
    );
    out.block(`export class ${name} {`, "}", () => {
      if (item.constructors.length === 0) out.line("protected constructor();");
      for (const routine of item.constructors) {
        this.#doc(routine);
        out.line(`constructor(${this.#spell.parameters(routine)});`);
        if (!item.declaration.builtWithKeywords || settable.length === 0) continue;
        out.line(`constructor(${this.#spell.parameters(routine, `{ ${settable.join("; ")} }`)});`);
      }
      for (const type of lineage) {
        const path = this.#types.get(type.declaration.nativeName)?.path ?? [];
        out.line(`readonly $${path.join("$")}: unknown;`);
      }
      for (const [first, ...hidden] of members.values()) if (first) this.#member(first, hidden);
    });
    out.line(`export interface ${name} extends $Disposable {}`);
    if (item.items.length > 0)
      out.block(`export namespace ${name} {`, "}", () => this.items(item.items));
  }

  #member(member: Member, hidden: readonly Member[]): void {
    const name = property(member.name);
    if (member.kind === "function") {
      // The signatures that it overrides keep the class assignable to its bases.
      const inherited = hidden.flatMap((one) => (one.kind === "function" ? one.routines : []));
      this.#signatures(name, [...member.routines, ...inherited]);
      return;
    }
    const { read, written } = this.#variableTypes(member);
    this.#doc(member.declaration);
    if (!member.writable) this.#out.line(`readonly ${name}: ${read};`);
    else if (read === written) this.#out.line(`${name}: ${read};`);
    else this.#out.line(`get ${name}(): ${read};`).line(`set ${name}(value: ${written});`);
  }
}

function property(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) && name !== "new" ? name : JSON.stringify(name);
}
