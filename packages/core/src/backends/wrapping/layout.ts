import type { Report } from "../../diagnostics/report.ts";
import { identifier, Names } from "../../emit/names.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Class, Library, Members, Namespace } from "../../model/library.ts";
import { expandName, type Settings } from "../../model/settings.ts";
import { ISO_C_BINDING } from "./fortran-scope.ts";
import type { Runtime } from "./runtime.ts";
import { field, isWanted, settingsOf } from "./settings.ts";

/** A C header and its source file. */
export interface Unit {
  readonly header: string;
  readonly source: string;
  /** What the names of its splicers start with, such as `class.Shape.`. */
  readonly splicers: readonly string[];
  /** The library's headers that its source needs. */
  readonly includes: readonly string[];
  readonly conditions: readonly string[];
}

/** A Fortran module, alone in its file. */
export interface Module {
  readonly name: string;
  readonly file: string;
  readonly splicers: readonly string[];
  readonly declaration: Namespace;
  readonly names: Names;
}

/** A namespace or class, and the files that its wrappers go to. */
export interface Scope {
  readonly members: Members;
  readonly owner: Class | undefined;
  readonly settings: Settings;
  readonly unit: Unit;
  readonly module: Module;
  readonly splicers: readonly string[];
  readonly conditions: readonly string[];
  readonly includes: readonly string[];
  /** The C++ namespaces around it, outermost first. */
  readonly namespaces: readonly string[];
}

export function conditionsOf(outer: readonly string[], inner: Declaration): readonly string[] {
  const { condition } = inner;
  return condition && !outer.includes(condition) ? [...outer, condition] : outer;
}

/** Every scope of a library, outer ones first. */
export function layOut(library: Library, runtime: Runtime, report: Report): Scope[] {
  const scopes: Scope[] = [];
  const files = new Files(report);
  const reserved = [...ISO_C_BINDING, ...Object.values(runtime)];

  const addClass = (type: Class, outer: Scope, space: string): void => {
    const settings = settingsOf(type);
    const names = [field(settings, "cxx_class") || type.name, type.cxx?.template?.name, type.name];
    const splicers = [...new Set(names)].flatMap((name) => (name ? `${space}class.${name}.` : []));
    const own = type.cxx?.headers ?? [];
    const includes = own.length > 0 ? own : outer.includes;
    const conditions = conditionsOf(outer.conditions, type);
    const unit = files.unit(type, settings, "class", { splicers, includes, conditions });
    const scope = { ...outer, members: type, owner: type, settings, unit };
    scopes.push({ ...scope, splicers, includes, conditions });
    for (const inner of type.classes) addClass(inner, { ...scope, includes, conditions }, space);
  };

  const addNamespace = (space: Namespace, outer: Scope | undefined, path: string[]): void => {
    const settings = settingsOf(space);
    const level = outer ? "namespace" : "library";
    const prefix = outer ? `namespace.${path.join("::")}.` : "";
    const splicers = [prefix];
    const includes = [...new Set([...(outer?.includes ?? []), ...space.headers])];
    const conditions = conditionsOf(outer?.conditions ?? [], space);
    const flat = settings.options.flatten_namespace ? outer : undefined;
    const name = moduleName(settings, level);
    const scope: Scope = {
      members: space,
      owner: undefined,
      settings,
      splicers,
      includes,
      conditions,
      namespaces: [...(library.cxx?.namespace ?? []), ...path],
      unit: flat?.unit ?? files.unit(space, settings, level, { splicers, includes, conditions }),
      module: flat?.module ?? {
        name,
        file: files.claim(space, fileName(settings, "F_impl_filename", level)),
        splicers,
        declaration: space,
        names: new Names("fortran", [...reserved, name]),
      },
    };
    scopes.push(scope);
    for (const type of space.classes) addClass(type, scope, prefix);
    for (const inner of space.namespaces) addNamespace(inner, scope, [...path, inner.name]);
  };

  addNamespace(library, undefined, []);
  return scopes;
}

/** A class is wrapped if it is turned on, or if one of its methods is. */
export function isClassWanted(type: Class, target: "c" | "fortran"): boolean {
  return [type, ...type.constructors, ...type.functions].some((one) => isWanted(one, target));
}

type Level = "library" | "namespace" | "class";

export function fileName(settings: Settings, name: string, level: Level): string {
  return expandName(settings, name, {}, `${name}_${level}_template`);
}

function moduleName(settings: Settings, level: Level): string {
  return identifier("fortran", fileName(settings, "F_module_name", level).toLowerCase());
}

/** Keeps two scopes out of one file. */
class Files {
  /** Each name, with the last number given to a later file that wanted it. */
  readonly #taken = new Map<string, number>();
  readonly #report: Report;

  constructor(report: Report) {
    this.#report = report;
  }

  claim(declaration: Declaration, wanted: string): string {
    let name = wanted;
    let count = this.#taken.get(wanted) ?? 1;
    while (this.#taken.has(name)) name = wanted.replace(/(\.[^./]*)?$/, `_${++count}$1`);
    if (name !== wanted) {
      const message = `'${declaration.name}' goes to '${name}', as '${wanted}' is taken`;
      this.#report.warning(declaration.location, message, "choose a file name in 'format'");
    }
    this.#taken.set(name, 1).set(wanted, count);
    return name;
  }

  unit(
    declaration: Declaration,
    settings: Settings,
    level: Level,
    rest: Omit<Unit, "header" | "source">,
  ): Unit {
    return {
      header: this.claim(declaration, fileName(settings, "C_header_filename", level)),
      source: this.claim(declaration, fileName(settings, "C_impl_filename", level)),
      ...rest,
    };
  }
}
