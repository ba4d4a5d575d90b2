import type { Report } from "../../diagnostics/report.ts";
import { cString } from "../../emit/literals.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Class, Struct } from "../../model/library.ts";
import { overloads } from "../../model/lookup.ts";
import type { Routine } from "../../model/routine.ts";
import { Body } from "./body.ts";
import { readInto, structConverter } from "./converters.ts";
import { Unsupported, unsupported } from "./dialect.ts";
import { type Entry, spellEntry, spellTable } from "./entries.ts";
import { MOST_ANCESTORS } from "./nesting.ts";
import { guarded, type Module, Source } from "./source.ts";
import { Aliases, type ClassItem, type Item, surfaceOf, type VariableItem } from "./surface.ts";
import { wrapGetter, wrapSetter } from "./variables.ts";
import { usage, type Wrapper, wrapRoutine } from "./wrapper.ts";

/** A library's wrappers. */
export interface Bound {
  /** What scripts can name: the surface, less what had to be skipped. */
  readonly items: readonly Item[];
  /** What belongs to no unit. */
  readonly main: Source;
  readonly units: ReadonlyMap<string, Source>;
}

/** Where an item's C goes. */
interface Site {
  readonly source: Source;
  /** The table that gets its entries: the file's, or a class's. */
  readonly entries: string[];
  readonly path: readonly string[];
  readonly conditions: readonly (string | undefined)[];
  readonly owner?: Class | undefined;
}

const HOSTS = { lua: "Lua", node: "Node" } as const;

/** Writes a wrapper for everything that can have one, and reports the rest. */
export function bind(module: Module, report: Report): Bound {
  const surface = surfaceOf(module.library, module.dialect);
  const main = new Source(module);
  const split = module.library.language === "fortran" ? module.library.units : [];
  const units = new Map(split.map((unit) => [unit, new Source(module)]));
  const binder = new Binder(module, report, units, new Aliases(surface));
  const items = binder.items(surface, {
    source: main,
    entries: main.entries,
    path: [],
    conditions: [],
  });
  return { items, main, units };
}

class Binder {
  readonly #module: Module;
  readonly #report: Report;
  readonly #units: ReadonlyMap<string, Source>;
  readonly #aliases: Aliases;

  constructor(
    module: Module,
    report: Report,
    units: ReadonlyMap<string, Source>,
    aliases: Aliases,
  ) {
    this.#module = module;
    this.#report = report;
    this.#units = units;
    this.#aliases = aliases;
  }

  items(items: readonly Item[], outer: Site): Item[] {
    return items.flatMap((item) => {
      const { unit, condition } = item.declaration;
      // What a class holds must follow the class in one table.
      const source = (outer.owner ? undefined : this.#units.get(unit ?? "")) ?? outer.source;
      const own = item.kind === "function" ? [] : [condition];
      const conditions = [...outer.conditions, ...own];
      return this.#item(item, { ...outer, source, entries: source.entries, conditions }) ?? [];
    });
  }

  #item(item: Item, site: Site): Item | undefined {
    const { name } = item;
    switch (item.kind) {
      case "function": {
        const routines = this.#group("FB_FUNCTION", name, item.routines, site);
        return routines.length > 0 ? { ...item, routines } : undefined;
      }
      case "variable":
        return this.#variable(item, site);
      case "class":
        return this.#attempt(item.declaration, () => this.#class(item, site));
      case "struct":
        return this.#struct(item.declaration, name, site) ? item : undefined;
      case "scope":
        add(site, { kind: "FB_SCOPE", name });
        return { ...item, items: this.items(item.items, { ...site, path: [...site.path, name] }) };
      case "number": {
        const { symbol, value } = item.declaration;
        add(site, {
          kind: "FB_NUMBER",
          name,
          flags: item.isUnsigned ? ["FB_UNSIGNED"] : [],
          number: symbol ? `(long long)${symbol}` : String(value),
        });
        return item;
      }
      case "alias": {
        const path = this.#aliases.resolve(item.declaration)?.path;
        if (path) add(site, { kind: "FB_ALIAS", name, detail: cString(path.join(".")) });
        return path && item;
      }
    }
  }

  #attempt<T>(declaration: Declaration | undefined, step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
      const reason = `for ${HOSTS[this.#module.dialect.target]}, ${error.message}`;
      if (declaration) this.#report.skip(declaration.location, declaration.name, reason);
      return undefined;
    }
  }

  #cName({ source, path }: Site, ...words: readonly string[]): string {
    return source.names.claim(this.#module.dialect.prefix + [...path, ...words].join("_"));
  }

  /** Binds overloads under one name, and gives those that it could. */
  #group(
    kind: Entry["kind"],
    name: string,
    routines: readonly Routine[],
    site: Site,
    more: Partial<Entry> = {},
  ): Routine[] {
    const { source, owner } = site;
    const forms = routines.flatMap((routine) => {
      const wrapper =
        routine === owner?.destructor
          ? { name: "fb_close", text: "", least: 0, most: 0, isPlain: true }
          : this.#attempt(routine, () =>
              wrapRoutine(source, routine, {
                name: this.#cName(site, kind === "FB_CONSTRUCTOR" ? "new" : name),
                owner,
              }),
            );
      return wrapper ? [{ routine, wrapper: { ...wrapper, most: more.most ?? wrapper.most } }] : [];
    });
    const [first, second] = forms;
    if (!first) return [];
    const isPlain = kind !== "FB_CONSTRUCTOR" && forms.every((form) => form.wrapper.isPlain);
    const inOrder = second && this.#module.dialect.overloadsInOrder;
    const flags = [...(isPlain ? ["FB_PLAIN"] : []), ...(inOrder ? ["FB_IN_ORDER"] : [])];
    if (second) add(site, { kind, name, flags, detail: more.detail });
    for (const { routine, wrapper } of forms) {
      const own = { ...site, conditions: [...site.conditions, routine.condition] };
      const entry = second
        ? { kind: "FB_OVERLOAD" as const, name: usage(name, routine) }
        : { kind, name, flags, detail: more.detail };
      define(own, wrapper, entry);
    }
    return forms.map((form) => form.routine);
  }

  #variable(item: VariableItem, site: Site): VariableItem | undefined {
    const { declaration, name } = item;
    const { source, owner } = site;
    const getter = this.#attempt(declaration, () =>
      wrapGetter(source, declaration, this.#cName(site, "get", name), owner),
    );
    if (!getter) return undefined;
    // One that cannot be set is read-only, and says so when a script tries.
    const setter = item.writable
      ? this.#attempt(undefined, () =>
          wrapSetter(source, declaration, this.#cName(site, "set", name), owner),
        )
      : undefined;
    const acts = declaration.access.kind === "functions" && declaration.access.getMayStop;
    const flags = [...(getter.isPlain ? ["FB_PLAIN"] : []), ...(acts ? [] : ["FB_INERT"])];
    define(site, getter, { kind: "FB_VARIABLE", name, flags });
    if (setter)
      define(site, setter, { kind: "FB_SETTER", name, flags: setter.isPlain ? ["FB_PLAIN"] : [] });
    return { ...item, writable: setter !== undefined };
  }

  #class(item: ClassItem, outer: Site): ClassItem {
    const { declaration: type, name } = item;
    const { source } = outer;
    if (this.#module.nesting.ancestors(type.nativeName) > MOST_ANCESTORS)
      unsupported(`it has more ancestors than the limit of ${MOST_ANCESTORS}`);
    const inner = { ...outer, owner: type, path: [...outer.path, name] };
    const site = { ...inner, entries: [] };
    const detail = source.class(type.nativeName);
    const constructors = this.#group("FB_CONSTRUCTOR", name, item.constructors, site, { detail });
    const members = item.members.flatMap((member): ClassItem["members"] => {
      if (member.kind === "variable") {
        const conditions = [...site.conditions, member.declaration.condition];
        return [this.#variable(member, { ...site, conditions }) ?? []].flat();
      }
      const routines = this.#group("FB_METHOD", member.name, member.routines, site);
      return routines.length > 0 ? [{ ...member, routines }] : [];
    });
    this.#operators(
      members.flatMap((member) => (member.kind === "function" ? member.routines : [])),
      site,
    );
    source.functions.push(guarded(outer.conditions, this.#describe(type, name, site)));
    add(outer, { kind: "FB_CLASS", name, detail });
    return { ...item, constructors, members, items: this.items(item.items, inner) };
  }

  /** The host passes both operands in order, whichever of them is the object. */
  #operators(routines: readonly Routine[], site: Site): void {
    const groups = overloads(
      routines,
      (routine) => this.#module.dialect.operatorName?.(routine) ?? "",
    );
    for (const [name, group] of groups) {
      if (name === "") continue;
      const isMethod = group.some((routine) => routine.callee.kind === "method");
      const plain = group.map((routine) => ({ ...routine, self: undefined }));
      // Lua gives a unary operator its operand twice.
      this.#group(isMethod ? "FB_METHOD" : "FB_FUNCTION", name, plain, site, {
        most: isMethod ? 1 : 2,
      });
    }
  }

  #describe(type: Class, name: string, site: Site): string {
    const { source } = site;
    const [members, bases] = [this.#cName(site, "members"), this.#cName(site, "bases")];
    const isCxx = this.#module.library.language === "c++";
    const links = type.bases
      .filter((base) => this.#module.boundClass(base))
      .map(
        (base) =>
          `{${source.class(base)}, ${isCxx ? `fb_upcast<${type.nativeName}, ${base}>` : "NULL"}}`,
      );
    const fields = [
      cString(name),
      members,
      links.length > 0 ? bases : "NULL",
      type.typeCode ?? 0,
      Number(type.builtWithKeywords ?? false),
    ];
    return [
      spellTable(`static const fb_entry ${members}[]`, site.entries),
      ...(links.length > 0
        ? [`static const fb_base ${bases}[] = {${links.join(", ")}, {NULL, NULL}};\n`]
        : []),
      `const fb_class ${source.class(type.nativeName).slice(1)} = {${fields.join(", ")}};\n`,
    ].join("\n");
  }

  /** A struct's name is a function that checks a record, and fills in the fields that it lacks. */
  #struct(struct: Struct, name: string, site: Site): boolean {
    const converter = this.#attempt(struct, () => structConverter(site.source, struct));
    if (!converter) return false;
    for (const method of struct.methods ?? []) {
      if (method.excludedFrom?.includes(this.#module.dialect.target)) continue;
      const host = HOSTS[this.#module.dialect.target];
      this.#report.skip(method.location, method.name, `for ${host}, a struct has no methods`);
    }
    const body = new Body(site.source);
    body.zeroed(converter.type, "made");
    body.line("fb_value value = fb_given(call, 0) ? fb_argument(call, 0) : fb_new_record(call);");
    body.need(readInto(converter, "value", "the argument", "made"));
    body.line(`value = fb_make_${converter.name}(call, made);`);
    body.line("return fb_return(call, &value, 1);");
    const wrapper = this.#cName(site, name);
    const text = body.define(`static int ${wrapper}(fb_call *call)`);
    define(
      site,
      { name: wrapper, text, least: 0, most: 1, isPlain: false },
      { kind: "FB_FUNCTION", name },
    );
    return true;
  }
}

function add(site: Site, entry: Entry): void {
  site.entries.push(guarded(site.conditions, spellEntry(site.path.join("."), entry)));
}

function define(site: Site, { name, text, least, most }: Wrapper, entry: Entry): void {
  if (text !== "") site.source.functions.push(guarded(site.conditions, text));
  add(site, { ...entry, body: name, least, most });
}
