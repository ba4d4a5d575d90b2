/** Writes the C function that takes Python's arguments, calls the library and gives its results. */

import { cString } from "../../emit/literals.ts";
import { expandTemplate } from "../../model/settings.ts";
import { callExpression, declareFunction } from "../native/call.ts";
import { extentStatements } from "./extents.ts";
import { type CallbackMarshal, marshalCallback } from "./marshal/callbacks.ts";
import { marshalOf } from "./marshal/index.ts";
import { isProvided, isReference, type Local, type Marshal } from "./marshal/local.ts";
import { type Identity, Locals, type Purpose } from "./marshal/locals.ts";
import { callWithDefaults, surround } from "./native-call.ts";
import type { Form, PyType } from "./plan/module.ts";
import { guarded, must, type SourceFile, when } from "./source-file.ts";

export interface WrapperOptions extends Purpose {
  /** The C name that it would like. */
  readonly name: string;
  readonly owner?: PyType | undefined;
  /** For a getter: whether it needs the guard against `stop`, which most do without. */
  readonly isGuarded?: boolean;
  /** Stands in for the native call, for a variable that is reached directly. */
  readonly access?: (values: readonly string[], locals: Locals) => string;
  /** Statements that run just before that. */
  readonly beforeAccess?: (locals: Locals) => string[];
}

/** The names in a wrapper that would hide a library's function of the same name. */
const LOCAL_NAMES = new Set(
  "self args nargs kwnames arranged frame result results guard state extent".split(" "),
);

/** The arguments' names as `fbpy_arrange` takes them, and how many must be passed by position. */
export function keywordList({ call, keywords }: Form): { text: string; required: number } {
  const text = call.arguments.map(
    ({ optional }, index) => `${keywords[index]}${optional ? "?" : " "}`,
  );
  return {
    text: cString(text.join("")),
    required: call.arguments.findLastIndex((one) => !one.optional) + 1,
  };
}

/** Gives the wrapper's name. */
export function writeWrapper(file: SourceFile, form: Form, options: WrapperOptions): string {
  const identity: Identity = {
    name: file.names.claim(options.name),
    hasSelf: !!options.owner && !form.routine.static && options.role !== "constructor",
    isShort: !options.role && isShort(form) && file.mayInline(),
  };
  if (file.isFortran && !options.access) file.declarations.routine(form.routine);
  const statements = new Wrapper(file, form, options, identity).statements();
  const heading = headingOf(file, form, options, identity, statements);
  file.define(heading, (out) => out.lines(statements), [form.routine]);
  return identity.name;
}

function headingOf(
  file: SourceFile,
  form: Form,
  options: WrapperOptions,
  { name, isShort }: Identity,
  statements: readonly string[],
): string {
  if (options.role === "setter" || options.role === "assigner") return `FBPY_SETTER(${name})`;
  if (mayStop(file, options)) {
    // The shared guard's cost shows only in a short call, so only that gets a guard of its own.
    // That inlines the body, which GCC refuses for a body that a jump can land in.
    const inlines = isShort && !statements.some((line) => line.includes("FORBIND_GUARD"));
    const macro = inlines ? "FBPY_SHORT_FUNCTION" : "FBPY_GUARDED_FUNCTION";
    return `${macro}(${name}, ${signature(form, options)})`;
  }
  const isNumber =
    options.role === "getter" && ["scalar", "enum"].includes(form.routine.result?.value.kind ?? "");
  const mayThrow = file.isCxx && !(options.access && isNumber);
  const isPlain =
    !mayThrow &&
    !options.isGuarded &&
    !statements.some((statement) => statement.includes("(frame"));
  const kind = options.role === "getter" ? "GETTER" : "FUNCTION";
  return `FBPY_${isPlain ? "PLAIN_" : ""}${kind}(${name})`;
}

/** At most two arguments, no callback, and only numbers as results. */
function isShort({ call }: Form): boolean {
  const needed = call.arguments.filter((argument) => !argument.optional);
  return (
    needed.length <= 2 &&
    call.arguments.every(({ parameter }) => parameter.value.kind !== "callback") &&
    call.results.every(({ slot }) => slot.value.kind === "scalar")
  );
}

function mayStop({ context }: SourceFile, { access, role }: WrapperOptions): boolean {
  return !!context.library.stopGuard && !access && role !== "getter" && role !== "assigner";
}

/** What the macros that check a call's arguments take. */
function signature(form: Form, { label }: WrapperOptions): string {
  const { text, required } = keywordList(form);
  return `${cString(label)}, ${text}, ${required}, ${form.keywords.length}`;
}

class Wrapper {
  readonly #file: SourceFile;
  readonly #form: Form;
  readonly #options: WrapperOptions;
  readonly #locals: Locals;
  readonly #marshals = new Map<Local, Marshal>();
  readonly #callbacks = new Map<string, CallbackMarshal>();

  constructor(file: SourceFile, form: Form, options: WrapperOptions, identity: Identity) {
    this.#file = file;
    this.#form = form;
    this.#options = options;
    this.#locals = new Locals(file, form, options, identity);
    for (const parameter of form.routine.parameters) {
      const local = this.#locals.of(parameter.name);
      if (parameter.value.kind === "callback") {
        const callback = marshalCallback(
          local,
          parameter.value.signature,
          `${identity.name}_${parameter.name}`,
          form.routine,
        );
        this.#callbacks.set(parameter.name, callback);
        this.#marshals.set(local, callback);
      } else if (parameter.supply.kind !== "context") {
        this.#marshals.set(local, marshalOf(local));
      }
    }
    const { result } = this.#locals;
    if (result) this.#marshals.set(result, marshalOf(result));
  }

  statements(): string[] {
    const { routine } = this.#form;
    if (routine.callee.kind === "delete")
      return [...this.#arguments(), "return fbpy_destroy(self);"];
    const body: string[] = [];
    const stage = (of: (marshal: Marshal, local: Local) => readonly string[] | undefined): void => {
      for (const [local, marshal] of this.#marshals) body.push(...(of(marshal, local) ?? []));
    };
    stage(({ declarations }) => declarations);
    stage(({ convert = [] }, { origin, given }) =>
      origin === "given" ? when(given, convert) : [],
    );
    body.push(...extentStatements(this.#form, this.#locals));
    stage(({ prepare }) => prepare);
    stage((_, local) => this.#retain(local));
    body.push(...this.#call());
    stage(({ finish }) => finish);
    body.push(...this.#errorPattern(), ...this.#results());
    return [...this.#arguments(), ...this.#this(body), ...body];
  }

  #arguments(): string[] {
    const { role } = this.#locals;
    if (role !== "function" && role !== "constructor") return [];
    if (mayStop(this.#file, this.#options)) return [];
    return [`FBPY_ARGUMENTS(${signature(this.#form, this.#options)})`];
  }

  #this(body: readonly string[]): string[] {
    const { owner } = this.#options;
    if (!owner || !body.some((statement) => statement.includes("SH_this->"))) return [];
    const { nativeName } = owner.declaration;
    const found = `(${nativeName} *)fbpy_self(self, ${this.#file.typeOf(nativeName)})`;
    return [`${nativeName} *SH_this = ${found};`, must("SH_this")];
  }

  /** Keeps an argument alive for as long as the library points at it. */
  #retain({ parameter, variable, source }: Local): string[] {
    if (!parameter?.retained || parameter.value.kind === "callback") return [];
    const { owner, label, kept } = this.#options;
    const { callee } = this.#form.routine;
    const name = cString(`${callee.kind === "function" ? callee.symbol : label} ${parameter.name}`);
    const object = parameter.value.kind === "array" ? `${variable}.object` : source;
    const key = kept ?? `${owner ? "self" : "NULL"}, ${name}`;
    return [must(`fbpy_keep(frame, ${key}, ${object}, NULL, 0)`)];
  }

  #call(): string[] {
    const file = this.#file;
    const { routine } = this.#form;
    const { access, beforeAccess, owner } = this.#options;
    const { result } = this.#locals;
    const passed = routine.parameters.map(({ name, supply }) => {
      const local = this.#locals.of(name);
      const context =
        supply.kind === "context" &&
        `(void *)${this.#callbacks.get(supply.callback)?.context ?? "NULL"}`;
      return { local, value: context || (this.#marshals.get(local)?.pass ?? "") };
    });
    const type = owner?.declaration.nativeName;
    const isNew = routine.callee.kind === "new";
    const capture = isNew
      ? (text: string) => `instance = ${text};`
      : result && this.#marshals.get(result)?.capture;
    const callee = access ? routine : this.#unhidden();
    const { before, statements } = callWithDefaults(file, passed, (values) => {
      const text =
        access?.(values, this.#locals) ??
        callExpression(callee, values, { object: "SH_this", type });
      return capture ? capture(text) : `${text};`;
    });
    const callbacks = [...this.#callbacks.values()];
    const guards = mayStop(file, this.#options);
    const unlocks = routine.releasesLock ?? false;
    const mayRaise = callbacks.length > 0 || unlocks || (!access && file.context.keepsCallbacks);
    return [
      ...before,
      ...(beforeAccess?.(this.#locals) ?? []),
      ...(isNew ? [`${type} *instance;`] : []),
      ...surround(file, statements, { callbacks, guards, unlocks }),
      ...(mayRaise ? ["fbpy_defer_error(frame);"] : []),
    ];
  }

  /** The routine, reached through a pointer if one of the wrapper's own names hides its symbol. */
  #unhidden(): Form["routine"] {
    const { routine } = this.#form;
    const { callee } = routine;
    if (callee.kind !== "function" || !LOCAL_NAMES.has(callee.symbol)) return routine;
    if (this.#file.isCxx)
      return { ...routine, callee: { ...callee, symbol: `::${callee.symbol}` } };
    const symbol = this.#file.names.claim(`PY_call_${callee.symbol}`);
    const { body } = this.#file;
    guarded(body, [routine], () =>
      body.line(`static ${declareFunction(routine, `(*const ${symbol})`)} = ${callee.symbol};`),
    );
    return { ...routine, callee: { ...callee, symbol } };
  }

  #errorPattern(): string[] {
    const { cxx, settings } = this.#form.routine;
    const pattern = cxx?.errorPatterns?.py;
    if (!pattern || !settings) return [];
    const { result } = this.#locals;
    const isPointer =
      result &&
      isProvided(result) &&
      isReference(result.slot.native) &&
      !["scalar", "enum"].includes(result.slot.value.kind);
    const variable = isPointer ? "(*SHCXX_rv)" : "SHCXX_rv";
    return pattern.map((line) =>
      expandTemplate(settings, line, { cxx_var: variable, c_var: variable }),
    );
  }

  #results(): string[] {
    const { routine, call } = this.#form;
    const declaration = this.#options.owner?.declaration;
    if (routine.callee.kind === "new" && declaration && "release" in declaration) {
      const release = this.#file.release(declaration.release, declaration.nativeName);
      const type = this.#file.typeOf(declaration.nativeName);
      return [`return fbpy_adopt(self, ${type}, instance, ${release}, instance, NULL);`];
    }
    const results = call.results.flatMap(({ parameter }) => {
      const local = parameter ? this.#locals.of(parameter.name) : this.#locals.result;
      if (!parameter && routine.cxx?.returnsThis) {
        return [(target: string) => ["(void)SHCXX_rv;", `${target} = Py_NewRef(self);`]];
      }
      const result = local && this.#marshals.get(local)?.result;
      if (!result || !routine.copiesSelf) return result ?? [];
      return (target: string) => [
        ...result("PyObject *copy"),
        `${target} = fbpy_copied(copy, self);`,
      ];
    });
    const [only] = results;
    if (!only) return ["Py_RETURN_NONE;"];
    if (results.length > 1) {
      const statements = results.flatMap((result, index) => result(`results[${index}]`));
      return [
        `PyObject *results[${results.length}];`,
        ...statements,
        `return fbpy_results(results, ${results.length});`,
      ];
    }
    const statements = only("PyObject *result");
    const last = statements.at(-1) ?? "";
    if (!last.startsWith("PyObject *result = ")) return [...statements, "return result;"];
    return [...statements.slice(0, -1), last.replace("PyObject *result = ", "return ")];
  }
}
