import { banner } from "../../../emit/banner.ts";
import { Helpers } from "../../../emit/helpers.ts";
import { identifier, Names } from "../../../emit/names.ts";
import { Writer } from "../../../emit/writer.ts";
import type { BoundType, Importable, Measure } from "../api/types.ts";
import declarations from "./declarations.f90?raw";
import procedures from "./procedures.f90?raw";

const DECLARATIONS = new Helpers(declarations);
const PROCEDURES = new Helpers(procedures);

/** What shims take from the language. A user's name that hid one of these would break them. */
const RESERVED = new Names("fortran", [
  ...`abs all allocated any associated huge int is_contiguous kind lbound len len_trim max merge min mod
  move_alloc null present product same_type_as shape size storage_size transfer ubound
  iso_c_binding c_alert c_associated c_backspace c_bool c_carriage_return c_char c_double
  c_double_complex c_f_pointer c_f_procpointer c_f_strpointer c_float c_float_complex c_float128
  c_float128_complex c_form_feed c_funloc c_funptr c_horizontal_tab c_int c_int8_t c_int16_t
  c_int32_t c_int64_t c_int128_t c_intmax_t c_intptr_t c_loc c_long c_long_double
  c_long_double_complex c_long_long c_new_line c_null_char c_null_funptr c_null_ptr c_ptr
  c_ptrdiff_t c_short c_signed_char c_size_t c_sizeof c_vertical_tab f_c_string
  forbind_kinds_agree`.split(/\s+/),
  ...DECLARATIONS.names,
  ...PROCEDURES.names,
]);

/** What all the shim files of a library have in common. */
export interface ShimContext {
  /** The C function that releases handles and memory. */
  readonly release: string;
  readonly types: readonly BoundType[];
  readonly measures: ReadonlyMap<string, Measure>;
  readonly kindChecks: readonly string[];
  /** The user's modules and common blocks. A name in a shim must not equal one that it uses. */
  readonly modules: readonly string[];
}

const sharedNames = new WeakMap<ShimContext, Names>();

/** One generated Fortran module. It uses no other shim, so shims compile in any order. */
export class ShimFile {
  readonly context: ShimContext;
  readonly #module: string;
  readonly #names: Names;
  readonly #locals = new Set<string>();
  readonly #imports = new Map<string, Map<string, string>>();
  readonly #made = new Map<string, string>();
  readonly #declarations = new Writer("fortran");
  readonly #procedures = new Writer("fortran");

  /** `externals` are the procedures that it calls by names that cannot be changed. */
  constructor(module: string, context: ShimContext, externals: readonly string[] = []) {
    this.context = context;
    this.#module = identifier("fortran", module);
    const shared = sharedNames.get(context) ?? RESERVED.inner(context.modules);
    sharedNames.set(context, shared);
    this.#names = shared.inner([this.#module, ...externals]);
  }

  /** A name for the whole file, which no procedure's own name hides. */
  claim(wanted: string): string {
    let name = this.#names.claim(wanted);
    while (this.#locals.has(name.toLowerCase())) name = this.#names.claim(wanted);
    return name;
  }

  /** Hands out the names of one procedure. */
  scope(): (wanted: string) => string {
    const names = this.#names.inner();
    return (wanted) => {
      const name = names.claim(wanted);
      this.#locals.add(name.toLowerCase());
      return name;
    };
  }

  /** The name by which this file knows something of the user's. */
  import({ module, name }: Importable): string {
    const used = this.#imports.get(module.toLowerCase()) ?? new Map<string, string>();
    this.#imports.set(module.toLowerCase(), used);
    const local = used.get(name.toLowerCase()) ?? this.claim(name.toLowerCase());
    used.set(name.toLowerCase(), local);
    return local;
  }

  /** Makes a type or procedure the first time that `key` is asked for, and gives its name. */
  once(key: string, wanted: string, make: (name: string) => void): string {
    let name = this.#made.get(key);
    if (name === undefined) {
      name = this.claim(wanted);
      this.#made.set(key, name);
      make(name);
    }
    return name;
  }

  addDeclaration(lines: readonly string[]): void {
    this.#declarations.blank().indent(() => this.#declarations.lines(lines));
  }

  addProcedure(lines: readonly string[]): void {
    this.#procedures.blank().indent(() => this.#procedures.lines(lines));
  }

  toString(): string {
    const own = this.#procedures.toString();
    const types = this.#declarations.toString();
    // Few files use any helper, and most of a large one need not be searched for them.
    const mentions = own.match(/forbind_\w+/g)?.join(" ") ?? "";
    const helpers = PROCEDURES.usedBy(mentions);
    const out = new Writer("fortran").line(banner("!"));
    out.line(`module ${this.#module}`).indent(() => {
      if (own === "") return;
      out.line("use, intrinsic :: iso_c_binding");
      for (const [module, used] of this.#imports) {
        const list = [...used].map(([name, local]) =>
          name === local ? name : `${local} => ${name}`,
        );
        // A statement may have only so many continuation lines.
        for (let start = 0; start < list.length; start += 100) {
          out.line(`use ${module}, only: ${list.slice(start, start + 100).join(", ")}`);
        }
      }
      out.lines(["implicit none", "private"]).blank();
      const same = this.context.kindChecks.join(" .and. ");
      if (same) {
        out.line(
          "! An error here means that the compiler's flags differ from those given to Forbind.",
        );
        out.line(
          `integer(merge(c_int, -1, ${same})), parameter, public :: forbind_kinds_agree = 1`,
        );
      }
      out.blank().line(DECLARATIONS.usedBy(mentions + helpers));
      out.blank().verbatim(types);
    });
    if (own !== "") {
      out.blank().line("contains").blank().verbatim(own);
      out.blank().indent(() => out.line(helpers));
    }
    return out.line(`end module ${this.#module}`).toString();
  }
}

/** Indents the lines of a body between its first and last lines. */
export function block(open: string, body: readonly string[], close: string): string[] {
  return [open, ...indented(body), close];
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

/** Statements that run only if `condition` holds, or always where there is none. */
export function when(condition: string | undefined, body: readonly string[]): string[] {
  if (condition === undefined || body.length === 0) return [...body];
  const simple = body.length === 1 && !body[0]?.startsWith("if ");
  return simple
    ? [`if (${condition}) ${body[0]}`]
    : block(`if (${condition}) then`, body, "end if");
}

export function either(condition: string, yes: readonly string[], no: readonly string[]): string[] {
  return [`if (${condition}) then`, ...indented(yes), "else", ...indented(no), "end if"];
}
