import type { Report } from "../../../diagnostics/report.ts";
import { identifier, Names } from "../../../emit/names.ts";
import type { Declaration } from "../../../model/declaration.ts";
import {
  type Class,
  type Enum,
  type Members,
  type Namespace,
  NO_MEMBERS,
  type Struct,
  type Variable,
} from "../../../model/library.ts";
import { overloads, wantedIn } from "../../../model/lookup.ts";
import type { Routine } from "../../../model/routine.ts";
import type { TypeName } from "../../../model/value.ts";
import { groupBy } from "../../../text/groups.ts";
import { pointerDepth } from "../../native/call.ts";
import { fieldName } from "../../native/declarations.ts";
import { adaptRoutine, firstOfStructs, planPythonCall, pointee, usesLists } from "./conventions.ts";
import type {
  Contents,
  Context,
  Form,
  Property,
  PyClass,
  PyEnum,
  PyFunction,
  PyType,
  Scope,
} from "./module.ts";
import { type OperatorMethod, operatorMethods } from "./operators.ts";
import { isOpenEnded, whyNotCall, whyNotValue } from "./support.ts";
import { moduleName, spelling, wantedNamespaces } from "./types.ts";

function planForm(context: Context, original: Routine): Form {
  const routine = adaptRoutine(firstOfStructs(context, original) ?? original);
  const call = planPythonCall(context.library, routine);
  const hasSelf = call.self || routine.callee.kind !== "function";
  const names = new Names("python", hasSelf ? ["self"] : []);
  const keywords = call.arguments.map(({ parameter }) =>
    names.claim(spelling(context.library, parameter.name)),
  );
  return { routine, call, keywords };
}

/** Gives everything its Python name, and reports what has to be left out. */
export class Planner {
  readonly #context: Context;
  readonly #report: Report;
  readonly #operators: ReadonlyMap<TypeName, readonly OperatorMethod[]>;

  constructor(context: Context, report: Report) {
    this.#context = context;
    this.#report = report;
    const operators: OperatorMethod[] = [];
    this.#findOperators(context.library, undefined, operators);
    this.#operators = groupBy(operators, ({ type }) => type);
  }

  scope(namespace: Namespace, path: readonly string[]): Scope {
    const { library } = this.#context;
    const inner = wantedNamespaces(namespace).map((one) => ({
      one,
      name: moduleName(library, one),
    }));
    const names = new Names(
      "python",
      inner.map(({ name }) => name),
    );
    const contents = this.#contents(namespace, names, undefined);
    const aliases = wantedIn("python", namespace.aliases).map((declaration) => ({
      name: names.claim(spelling(library, declaration.name)),
      path: declaration.path.map((name) => identifier("python", spelling(library, name))),
      declaration,
    }));
    const scopes = inner.map(({ one, name }) => this.scope(one, [...path, name]));
    return { ...contents, path, namespace, aliases, scopes };
  }

  #findOperators(
    members: Members | Namespace,
    owner: TypeName | undefined,
    found: OperatorMethod[],
  ): void {
    for (const routine of wantedIn("python", members.functions)) {
      if (!routine.operator) continue;
      const methods = operatorMethods(routine, owner).filter(({ type }) => {
        const style = this.#context.bound.get(type)?.style;
        return style === "class" || style === "struct-class";
      });
      found.push(...methods);
      if (methods.length > 0 || hasPlainName(routine)) continue;
      this.#skip(routine, "Python has no such operator for these operands");
    }
    for (const one of wantedIn("python", members.classes))
      this.#findOperators(one, one.nativeName, found);
    for (const { methods = [], nativeName } of wantedIn("python", members.structs)) {
      this.#findOperators({ ...NO_MEMBERS, functions: methods }, nativeName, found);
    }
    if (!("namespaces" in members)) return;
    for (const one of members.namespaces) this.#findOperators(one, undefined, found);
  }

  #contents(members: Members, names: Names, owner: PyType | undefined): Contents {
    const { library, bound } = this.#context;
    const types = [...members.structs, ...members.classes].flatMap((declaration) => {
      const type = bound.get(declaration.nativeName);
      return type?.declaration === declaration ? [type] : [];
    });
    for (const type of types) names.reserve(type.name);
    const properties = wantedIn("python", members.variables)
      .filter((one) => owner || this.#isRequested(one))
      .flatMap((one) => this.#property(one, names));
    const enums = wantedIn("python", members.enums).map((one) => this.#enum(one, names));
    const named = wantedIn("python", members.functions).filter(
      (one) => !one.operator || hasPlainName(one),
    );
    const groups = overloads(named, (routine) => spelling(library, functionName(routine)));
    const functions = [...groups].flatMap(([name, routines]): PyFunction[] => {
      const forms = this.#forms(routines);
      if (forms.length === 0) return [];
      const isStatic = forms.every((form) => form.routine.static);
      return [
        {
          name: names.claim(name),
          forms,
          role: owner ? (isStatic ? "static" : "method") : "function",
        },
      ];
    });
    return { functions, properties, enums, classes: types.map((type) => this.#class(type)) };
  }

  #class(type: PyType): PyClass {
    const { declaration } = type;
    const isClass = "constructors" in declaration;
    const members = isClass ? classMembers(declaration) : this.#structMembers(declaration, type);
    const contents = this.#contents(members, new Names("python"), type);
    const constructors = this.#forms(
      isClass ? wantedIn("python", declaration.constructors) : [],
    ).filter(({ routine, call }) => {
      const extra = call.results.length - (routine.callee.kind === "new" ? 0 : 1);
      if (extra > 0) this.#skip(routine, "a constructor cannot return other outputs");
      return extra <= 0;
    });
    const functions = [...contents.functions, ...this.#operatorsOf(declaration.nativeName)];
    return {
      ...contents,
      functions,
      type,
      constructors,
      bases: isClass ? this.#bases(declaration) : [],
    };
  }

  /** A class's operator hides that of its base, so it takes over the base's forms. */
  #operatorsOf(type: TypeName): PyFunction[] {
    const own = this.#operators.get(type) ?? [];
    if (own.length === 0) return [];
    const inherited = this.#context.types
      .ancestors(type)
      .flatMap((base) => this.#operators.get(base.nativeName) ?? []);
    return [...new Set(own.map((method) => method.name))].flatMap((name): PyFunction[] => {
      const methods = [
        ...own,
        ...inherited.filter((one) => one.routine.callee.kind === "function"),
      ].filter((method) => method.name === name);
      const forms = this.#forms(methods.map((method) => method.routine));
      const role = methods.some((method) => method.isBinary) ? "operator" : "method";
      return forms.length > 0 ? [{ name, forms, role }] : [];
    });
  }

  /** The nearest bases that are bound, less those that another of them already has. */
  #bases(declaration: Class): PyType[] {
    const { types, bound } = this.#context;
    const met = new Set(declaration.bases);
    for (const name of met) {
      if (!bound.has(name)) for (const base of types.class(name)?.bases ?? []) met.add(base);
    }
    const nearest = [...met].flatMap((name) => (types.class(name) && bound.get(name)) ?? []);
    if (nearest.length < 2) return nearest;
    const remote = new Set<Class | Struct>(
      nearest.flatMap((one) => types.ancestors(one.declaration.nativeName)),
    );
    return nearest.filter((one) => !remote.has(one.declaration));
  }

  #structMembers(struct: Struct, type: PyType): Members {
    if (type.style !== "struct-class") return NO_MEMBERS;
    const isFortran = this.#context.library.language === "fortran";
    const variables = struct.fields.map((field): Variable => {
      const isConstant = field.native.constant && field.native.indirection.length === 0;
      return {
        ...field,
        access: { kind: "direct", symbol: isFortran ? fieldName(field.name) : field.name },
        mutability: isConstant || field.cxx?.attributes.readonly ? "readonly" : "writable",
      };
    });
    return { ...NO_MEMBERS, variables, functions: struct.methods ?? [] };
  }

  #forms(routines: readonly Routine[]): Form[] {
    return routines.flatMap((routine) => {
      const form = planForm(this.#context, routine);
      const reason = whyNotCall(this.#context, form.routine, form.call);
      if (reason) this.#skip(routine, reason);
      else if (firstOfStructs(this.#context, routine)) {
        const message = `in Python, '${routine.name}' gives only the first struct of its array`;
        this.#report.warning(
          routine.location,
          message,
          "set 'PY_struct_arg: numpy' on the struct to get them all",
        );
      }
      return reason ? [] : [form];
    });
  }

  /** Shroud leaves global variables out, so its inputs may declare some that do not exist. */
  #isRequested({ settings, integer, location, name }: Variable): boolean {
    if (!settings || settings.options.wrap_variables || integer !== undefined) return true;
    const hint = "set the option 'wrap_variables: true' to make it an attribute of the module";
    this.#report.skip(location, name, "Python gets a global variable only on request", hint);
    return false;
  }

  #property(original: Variable, names: Names): Property[] {
    const { access } = original;
    const isPointer = access.kind === "direct" && pointerDepth(original.native) > 0;
    const variable = isPointer ? pointee(original, usesLists(original)) : original;
    let writable = variable.mutability === "writable";
    let [get, set]: (Form | undefined)[] = [];
    if (access.kind === "functions") {
      [get] = this.#forms([access.get]);
      if (!get) return [];
      [set] = this.#forms(access.set ? [access.set] : []);
      writable &&= access.set ? !!set : variable.value.kind === "array";
    } else if (access.kind === "direct") {
      const isUnsized = isOpenEnded(variable) && variable.value.kind !== "string";
      const reason = isUnsized
        ? "is an array of unknown size"
        : whyNotValue(this.#context, variable);
      writable &&= !isOpenEnded(variable);
      if (reason) this.#skip(variable, `it ${reason}`);
      if (reason) return [];
    }
    return [
      {
        name: names.claim(spelling(this.#context.library, variable.name)),
        variable,
        writable,
        get,
        set,
      },
    ];
  }

  #enum(declaration: Enum, names: Names): PyEnum {
    const claim = (scope: Names, name: string): string =>
      scope.claim(spelling(this.#context.library, name));
    const inner = declaration.scoped ? new Names("python", ["mro"]) : names;
    return {
      name: declaration.scoped ? claim(names, declaration.name) : undefined,
      declaration,
      members: wantedIn("python", declaration.members).map((member) => ({
        name: claim(inner, member.name),
        member,
      })),
    };
  }

  #skip(declaration: Declaration, reason: string): void {
    this.#report.skip(declaration.location, declaration.name, `in Python, ${reason}`);
  }
}

function hasPlainName(routine: Routine): boolean {
  return /^\w+$/.test(routine.name);
}

/** Instantiations that differ only in their result cannot be told apart by their arguments. */
function functionName({ name, settings, cxx }: Routine): string {
  if (!cxx?.template?.onResult && settings?.options.PY_create_generic !== false) return name;
  const { function_suffix = "", template_suffix = "" } = settings?.format ?? {};
  return name + function_suffix + template_suffix;
}

function classMembers(declaration: Class): Members {
  const { functions, destructor } = declaration;
  return destructor ? { ...declaration, functions: [...functions, destructor] } : declaration;
}
