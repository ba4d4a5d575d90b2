import type { Report } from "../../diagnostics/report.ts";
import { identifier, Names } from "../../emit/names.ts";
import type { SmartPointer } from "../../model/cxx.ts";
import type { Declaration } from "../../model/declaration.ts";
import type {
  Class,
  Enum,
  EnumMember,
  Library,
  Struct,
  Typedef,
  Variable,
} from "../../model/library.ts";
import { expandName, type Settings } from "../../model/settings.ts";
import type { TypeName } from "../../model/value.ts";
import { groupBy } from "../../text/groups.ts";
import { fileName, isClassWanted, type Scope } from "./layout.ts";
import { field, isLegacy, isWanted, settingsOf } from "./settings.ts";

/** A type of this library, with its names in both languages. */
export interface Entry<T> {
  readonly declaration: T;
  readonly scope: Scope;
  readonly c: string;
  /** Absent where Fortran is turned off. For an enum or a typedef of a number, it names a kind. */
  readonly f: string | undefined;
}

export interface ClassEntry extends Entry<Class> {
  /** What a handle points to: the class, or a smart pointer to it. */
  readonly cxx: string;
  readonly smartPointer?: SmartPointer["type"];
  readonly base: ClassEntry | undefined;
}

export interface EnumEntry extends Entry<Enum> {
  readonly members: readonly Entry<EnumMember>[];
}

/** Names every type of a library. Types choose first, so a function never displaces one. */
export class Catalog {
  readonly classes = new Map<TypeName, ClassEntry>();
  readonly structs = new Map<TypeName, Entry<Struct>>();
  readonly enums = new Map<TypeName, EnumEntry>();
  readonly typedefs = new Map<TypeName, Entry<Typedef>>();
  /** Integers whose values are known. They become named constants. */
  readonly constants: Entry<Variable>[] = [];
  readonly cNames = new Names("c");
  readonly library: Library;
  readonly #report: Report;
  #children: Map<ClassEntry | undefined, ClassEntry[]> | undefined;
  #enumerators: Map<string, EnumMember[]> | undefined;

  constructor(library: Library, scopes: readonly Scope[], report: Report) {
    this.library = library;
    this.#report = report;
    for (const scope of scopes) {
      if (scope.owner) this.#addClass(scope.owner, scope);
      // Fortran cannot give a type two names, so `typedef struct s_T T` names the type itself.
      const aliases = groupBy(scope.members.typedefs, ({ value, native }) =>
        value.kind === "struct" && !native.indirection.length ? value.type : undefined,
      );
      for (const type of scope.members.structs)
        this.#addStruct(type, scope, aliases.get(type.nativeName)?.[0]);
    }
    for (const scope of scopes) {
      for (const type of scope.members.enums) this.#addEnum(type, scope);
      for (const type of scope.members.typedefs) this.#addTypedef(type, scope);
      for (const one of scope.members.variables) if (one.integer) this.#addConstant(one, scope);
    }
  }

  descendants(entry: ClassEntry): ClassEntry[] {
    this.#children ??= groupBy(this.classes.values(), ({ base }) => base);
    return this.#children.get(entry)?.flatMap((child) => [child, ...this.descendants(child)]) ?? [];
  }

  /** The value of an enum member, by its name with any number of its qualifiers. */
  enumerator(name: string): number | undefined {
    const all = (): EnumMember[] =>
      [...this.enums.values()].flatMap(({ declaration }) => declaration.members);
    this.#enumerators ??= groupBy(all(), (member) => member.name);
    const candidates = this.#enumerators.get(name.replace(/.*::/, ""));
    const value = candidates?.find(({ symbol }) => `::${symbol}`.endsWith(`::${name}`))?.value;
    return Number.isNaN(value) ? undefined : value;
  }

  /** Takes a public name, and tells the user if it had to become another. */
  claim(names: Names, language: "C" | "Fortran", wanted: string, owner: Declaration): string {
    const name = names.claim(wanted);
    if (name !== wanted) {
      const valid = identifier(language === "C" ? "c" : "fortran", wanted) === wanted;
      const why = valid ? "is taken" : "is not a valid name";
      const message = `'${owner.name}' is '${name}' in ${language}, as '${wanted}' ${why}`;
      this.#report.warning(owner.location, message, "choose a name with '+name' or in 'format'");
    }
    return name;
  }

  #c(wanted: string, owner: Declaration): string {
    return this.claim(this.cNames, "C", wanted, owner);
  }

  #fortran(wanted: string, owner: Declaration, scope: Scope): string {
    return this.claim(scope.module.names, "Fortran", wanted, owner);
  }

  #addClass(type: Class, scope: Scope): void {
    const names = (settings: Settings): { c: string; f: string | undefined } => ({
      c: this.#c(field(settings, "C_prefix") + field(settings, "C_name_scope").slice(0, -1), type),
      f: isClassWanted(type, "fortran")
        ? this.#fortran(typeName(expandName(settings, "F_derived_name")), type, scope)
        : undefined,
    });
    const classes = this.classes;
    classes.set(type.nativeName, {
      declaration: type,
      scope,
      cxx: type.nativeName,
      ...names(scope.settings),
      // A base class may be declared in a scope that comes later.
      get base() {
        return classes.get(type.bases[0] ?? "");
      },
    });
    for (const { type: smartPointer, settings } of type.cxx?.smartPointers ?? []) {
      const splicers = scope.splicers.map((prefix) =>
        prefix.replace(/[^.]+\.$/, `${field(settings, "cxx_class")}.`),
      );
      const header = fileName(settings, "C_header_filename", "class");
      const source = fileName(settings, "C_impl_filename", "class");
      const unit = { ...scope.unit, header, source, splicers };
      const cxx = `${smartPointer}<${type.nativeName}>`;
      classes.set(cxx, {
        declaration: type,
        scope: { ...scope, settings, unit, splicers },
        cxx,
        smartPointer,
        base: undefined,
        ...names(settings),
      });
    }
  }

  #addStruct(type: Struct, scope: Scope, alias: Typedef | undefined): void {
    const settings = settingsOf(type);
    const wanted = alias
      ? expandName(settingsOf(alias), "F_name_typedef")
      : expandName(settings, "F_derived_name");
    const c = field(settings, "C_prefix") + (alias ?? type).name.toLowerCase();
    this.structs.set(type.nativeName, {
      declaration: type,
      scope,
      c: this.library.language === "c" ? type.nativeName : this.cNames.claim(c),
      f: isWanted(type, "fortran") ? this.#fortran(typeName(wanted), type, scope) : undefined,
    });
  }

  #addEnum(type: Enum, scope: Scope): void {
    const settings = settingsOf(type);
    const inFortran = isWanted(type, "fortran");
    const members = type.members.map((member) => ({
      declaration: member,
      scope,
      c: this.#c(expandName(settingsOf(member), "C_enum_member"), member),
      f: inFortran
        ? this.#fortran(expandName(settingsOf(member), "F_enum_member"), member, scope)
        : undefined,
    }));
    const hasKind = inFortran && !isLegacy(settings) && type.name !== "";
    const kind = settings.format.F_name_typedef ?? expandName(settings, "F_name_enum");
    this.enums.set(type.nativeName, {
      declaration: type,
      scope,
      members,
      c: this.#c(expandName(settings, "C_enum_type"), type),
      f: hasKind ? this.#fortran(kind, type, scope) : undefined,
    });
  }

  #addConstant(constant: Variable, scope: Scope): void {
    const name = (key: string): string => expandName(settingsOf(constant), key);
    this.constants.push({
      declaration: constant,
      scope,
      c: this.library.language === "c" ? constant.name : this.#c(name("C_enum_member"), constant),
      f: isWanted(constant, "fortran")
        ? this.#fortran(name("F_enum_member"), constant, scope)
        : undefined,
    });
  }

  #addTypedef(type: Typedef, scope: Scope): void {
    const settings = settingsOf(type);
    const isNumber = ["scalar", "enum", "mapped"].includes(type.value.kind);
    const named = type.value.kind === "callback" || (isNumber && !type.native.indirection.length);
    const wanted = expandName(settings, "F_name_typedef");
    this.typedefs.set(type.nativeName, {
      declaration: type,
      scope,
      c:
        this.library.language === "c"
          ? type.nativeName
          : this.#c(expandName(settings, "C_name_typedef"), type),
      f: named && isWanted(type, "fortran") ? this.#fortran(wanted, type, scope) : undefined,
    });
  }
}

/** A derived type cannot share its name with an intrinsic type. */
function typeName(wanted: string): string {
  const intrinsic = /^(integer|real|complex|logical|character|double(precision|complex))$/i;
  return intrinsic.test(wanted) ? `${wanted}_t` : wanted;
}

/** The class whose address a handle holds, so that it serves as a handle of each base class. */
export function rootOf(entry: ClassEntry): ClassEntry {
  // `class_baseclass` relates two structs that C++ knows to be unrelated.
  const inherits = !entry.scope.settings.options.class_baseclass;
  return entry.base && inherits ? rootOf(entry.base) : entry;
}
