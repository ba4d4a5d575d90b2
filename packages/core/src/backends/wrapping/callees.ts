import { Unbindable } from "../../diagnostics/unbindable.ts";
import { Names } from "../../emit/names.ts";
import { expandName, type Settings } from "../../model/settings.ts";
import {
  type CFunction,
  haveOnePrototype,
  libraryFunction,
  onlyForwards,
  wrapperFunction,
} from "./c-function.ts";
import { claimName, type Wrappers } from "./collection.ts";
import { type Customization, customizationOf, isCustomized } from "./customization.ts";
import { type Form, type FormRequest, formOf } from "./form.ts";
import { ISO_C_BINDING } from "./fortran-scope.ts";
import { suffixedName } from "./naming.ts";
import { field, isLegacy } from "./settings.ts";
import { changesC } from "./statements.ts";
import { declaredOf, type Specific, type Variant } from "./variants.ts";

const FORTRAN_RESERVED = new Names("fortran", ISO_C_BINDING);

/** Decides which C functions one variant needs, and which of them each caller gets. */
export class Callees {
  readonly #all: Wrappers;
  readonly #variant: Variant;
  readonly #inFortran: boolean;
  /** The function that C programs call, and the one that Fortran calls in its place. */
  #forC: { form: Form; target: CFunction } | undefined;
  #forFortran: CFunction | undefined;
  #last: { settings: Settings; names: Names } | undefined;

  constructor(all: Wrappers, variant: Variant, inFortran: boolean) {
    this.#all = all;
    this.#variant = variant;
    this.#inFortran = inFortran;
  }

  get forC(): { form: Form; target: CFunction } | undefined {
    return this.#forC;
  }

  form(caller: FormRequest["caller"], specific: Specific, isSpliced = false): Form {
    const { settings } = specific;
    const reserved = this.#reserved(settings);
    const variant = this.#variant;
    const inFortran = this.#inFortran;
    return formOf(this.#all.shared, { variant, specific, caller, inFortran, isSpliced, reserved });
  }

  /** The names that no argument may have. Most variants have one set of settings, and so of names. */
  #reserved(settings: Settings): Names {
    if (this.#last?.settings !== settings) {
      const own = this.#inFortran ? ["F_name_impl", "i_name_function"] : [];
      this.#last = {
        settings,
        names: FORTRAN_RESERVED.inner(own.map((key) => expandName(settings, key))),
      };
    }
    return this.#last.names;
  }

  addForC(): void {
    const { settings, isAccessor } = this.#variant;
    const form = this.form(isAccessor ? "fortran" : "c", declaredOf(this.#variant));
    const custom = customizationOf(this.#all.splicers.c, this.#variant, settings, "");
    this.#forC = { form, target: this.#function(form, settings, "", custom) };
  }

  #function(form: Form, settings: Settings, suffix: string, custom: Customization): CFunction {
    const { shared, functions } = this.#all;
    const { symbol } = this.#variant;
    const hasCLinkage = !shared.isCxx || settings.options.C_extern_C;
    const isForced = settings.options.C_force_wrapper || isCustomized(custom);
    if (symbol && hasCLinkage && !isForced && onlyForwards(form)) {
      return libraryFunction(form, symbol);
    }
    const wanted = suffixedName("C_name", settings, suffix);
    const target = wrapperFunction(
      form,
      claimName(this.#all, this.#variant, undefined, wanted),
      custom,
    );
    functions.push(target);
    return target;
  }

  /** The C function that Fortran calls, and the suffix that tells it from C's own. */
  forFortran(form: Form, specific: Specific): { target: CFunction; wanted: string } {
    const variant = this.#variant;
    const isOwn = form.isRetyped || (specific.isGeneric && changesC(variant.cxx?.statements?.f));
    const settings = isOwn ? specific.settings : variant.settings;
    const result = (target: CFunction, suffix: string): { target: CFunction; wanted: string } => ({
      target,
      wanted: suffixedName("i_name_function", settings, target.definition ? suffix : ""),
    });
    const plain = customizationOf(this.#all.splicers.c, this.#variant, settings, "");
    if (variant.isAccessor) {
      return result(this.#forC?.target ?? this.#function(form, settings, "", plain), "");
    }
    const suffix = field(settings, settings.options.F_CFI ? "C_cfi_suffix" : "C_bufferify_suffix");
    if (!isOwn && this.#forFortran) return result(this.#forFortran, suffix);

    const { isBuffered } = form.parts;
    if (isOwn && !isBuffered && isLegacy(settings)) {
      return result(this.#function(form, settings, "", plain), "");
    }
    const custom = customizationOf(this.#all.splicers.c, this.#variant, settings, suffix);
    const twin = this.#forC?.form ?? this.#quietForm();
    const isAlike = twin !== undefined && !isOwn && haveOnePrototype(twin, form);
    const isSame = isAlike && !isBuffered && !isCustomized({ ...custom, pattern: undefined });
    if (isSame && this.#forC && !changesC(plain.statements)) return result(this.#forC.target, "");
    if (isSame && !this.#forC && isLegacy(settings)) {
      this.#forC = { form, target: this.#function(form, settings, "", plain) };
      return result(this.#forC.target, "");
    }
    // The code that the user gave for C serves Fortran too, where the prototypes agree.
    const code = custom.splice.code ?? (isAlike ? plain.splice.code : undefined);
    const pattern = custom.pattern ?? (isSame ? plain.pattern : undefined);
    const merged = { statements: custom.statements, pattern, splice: { ...custom.splice, code } };
    const target = this.#function(form, settings, suffix, merged);
    if (!isOwn) this.#forFortran = target;
    return result(target, suffix);
  }

  #quietForm(): Form | undefined {
    try {
      return this.form("c", declaredOf(this.#variant));
    } catch (error) {
      if (error instanceof Unbindable) return undefined;
      throw error;
    }
  }
}
