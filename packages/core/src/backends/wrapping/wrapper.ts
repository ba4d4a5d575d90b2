import { Unbindable } from "../../diagnostics/unbindable.ts";
import { expandName } from "../../model/settings.ts";
import type { CFunction, Interface } from "./c-function.ts";
import { Callees } from "./callees.ts";
import { claimName, type Wrappers } from "./collection.ts";
import { bodySplice } from "./customization.ts";
import type { Form } from "./form.ts";
import { mayBePure, procedureOf } from "./fortran-procedure.ts";
import type { Module } from "./layout.ts";
import { genericOf, suffixedName } from "./naming.ts";
import { isLegacy, isWanted } from "./settings.ts";
import { changesC, changesFortran, checkStatements } from "./statements.ts";
import { type Specific, specificsOf, type Variant } from "./variants.ts";

/** Decides which interfaces and procedures one variant needs, and reports what it cannot have. */
export class Wrapper {
  readonly #all: Wrappers;
  readonly #variant: Variant;
  readonly #module: Module;
  readonly #inFortran: boolean;
  readonly #callees: Callees;
  readonly #interfaces = new Map<CFunction, Interface>();
  /** By reason. One that holds for both languages is reported once. */
  readonly #refusals = new Map<string, { error: Unbindable; language: string | undefined }>();

  constructor(all: Wrappers, variant: Variant) {
    const { owner, declaration } = variant;
    this.#all = all;
    this.#variant = variant;
    this.#module = (owner ?? variant).scope.module;
    this.#inFortran = isWanted(declaration, "fortran") && (!owner || owner.f !== undefined);
    this.#callees = new Callees(all, variant, this.#inFortran);
  }

  wrap(): void {
    this.#wrap();
    const { location, name } = this.#variant.declaration;
    for (const [reason, { error, language }] of this.#refusals) {
      this.#all.report.skip(
        location,
        name,
        language ? `for ${language}, ${reason}` : reason,
        error.hint,
      );
    }
  }

  #wrap(): void {
    const { shared, report, interfaces } = this.#all;
    const variant = this.#variant;
    for (const key of ["c", "f"] as const) {
      const statements = variant.cxx?.statements?.[key];
      if (statements) checkStatements(statements, key, report);
    }
    const operator = variant.cxx?.attributes.operator;
    const isMethod = variant.owner && variant.role !== "constructor";
    if (operator && !(operator === "assignment" && isMethod)) {
      const message = "the attribute '+operator' has no effect on C and Fortran wrappers";
      report.warning(variant.declaration.location, message, "add the code with a splicer");
    }

    const inC = shared.isCxx && isWanted(variant.declaration, "c");
    // Before 0.14, C had no way to own a string that is returned by value.
    const { value, native } = variant.result ?? {};
    const isString = value?.kind === "string" && native?.indirection.length === 0;
    if (inC && !(isString && isLegacy(variant.settings)))
      this.#attempt("C", () => this.#callees.addForC());
    if (!this.#inFortran) return;
    const specifics = specificsOf(variant);
    for (const one of specifics) this.#attempt("Fortran", () => this.#wrapForFortran(one));

    // Fortran may call the C interface too.
    const own = this.#callees.forC;
    if (own && !this.#interfaces.has(own.target) && !variant.isAccessor) {
      const isComplete = own.form.parts.wires.every((wire) => wire.f.type !== "");
      if (isComplete && own.target.returns?.f !== "") {
        this.#interface(
          own.form,
          own.target,
          suffixedName("i_name_function", variant.settings, ""),
        );
      }
    }
    interfaces.push(...this.#interfaces.values());
  }

  #attempt(language: string, step: () => void): void {
    try {
      this.#all.report.attempt(step);
    } catch (error) {
      if (!(error instanceof Unbindable)) throw error;
      const known = this.#refusals.get(error.message);
      const isShared = known !== undefined && known.language !== language;
      this.#refusals.set(error.message, { error, language: isShared ? undefined : language });
    }
  }

  #interface(form: Form, target: CFunction, wanted: string, isPublic = false): Interface {
    const { cxx, isConstant } = this.#variant;
    const wires = target.wires.map((wire) => wire.f);
    const isQuery = isConstant && target.returns && !isPublic;
    const made = {
      name: claimName(this.#all, this.#variant, this.#module, wanted, !isPublic),
      target,
      module: this.#module,
      scope: form.frame.fortran,
      isPure: Boolean(cxx?.attributes.pure ?? isQuery) && mayBePure(wires, Boolean(target.returns)),
      isPublic,
    };
    this.#interfaces.set(target, made);
    return made;
  }

  #wrapForFortran(specific: Specific): void {
    const variant = this.#variant;
    const { cxx, owner, role, declaration } = variant;
    const { settings } = specific;
    const statements = cxx?.statements?.f;
    const binding = expandName(settings, "F_name_function");
    const splice = bodySplice(
      this.#all.splicers.f,
      variant,
      [binding],
      variant.settings.splicer?.f,
    );
    const form = this.#callees.form("fortran", specific, splice.code !== undefined);
    const lacking = form.frame.lacksFortran;
    if (lacking) throw new Unbindable(`the type '${lacking}' is not wrapped`);

    const needsNoC = splice.code && !settings.options.F_create_bufferify_function;
    const callee = needsNoC ? undefined : this.#callees.forFortran(form, specific);
    const generic = genericOf(variant, specific);
    const wanted = expandName(settings, "F_name_impl");
    const isBare =
      form.parts.isBare &&
      !(owner ?? generic ?? splice.code ?? cxx?.template) &&
      !(settings.options.F_force_wrapper || variant.overloadedOn || specific.isGeneric) &&
      !(changesFortran(statements) || changesC(statements));
    if (callee && isBare) {
      const older = isLegacy(settings) ? settings.format.i_name_function : undefined;
      this.#interface(form, callee.target, older ?? wanted, true);
      return;
    }

    const name = claimName(this.#all, this.#variant, this.#module, wanted);
    const called =
      callee &&
      (this.#interfaces.get(callee.target) ?? this.#interface(form, callee.target, callee.wanted));
    const isPure =
      Boolean(cxx?.attributes.pure) &&
      (called?.isPure ?? true) &&
      mayBePure(form.parts.dummies, form.result.result !== undefined) &&
      !form.parts.finish.some((line) => line.includes("call "));
    if (cxx?.attributes.pure && !isPure) {
      const message = `'${declaration.name}' is not pure in Fortran: its wrapper has side effects`;
      const hint = "a pure function takes inputs alone, and returns a value of a known size";
      this.#all.report.warning(declaration.location, message, hint);
    }
    const isBound = owner !== undefined && role !== "constructor";
    const module = this.#module;
    const naming = {
      name,
      module,
      splice,
      generic,
      isPure,
      binding: isBound ? binding : undefined,
    };
    this.#all.procedures.push(procedureOf(form, called, naming, statements));
  }
}
