import { banner } from "../../emit/banner.ts";
import { Names } from "../../emit/names.ts";
import { Writer } from "../../emit/writer.ts";
import type { Library, Locator, Variable } from "../../model/library.ts";
import { Types } from "../../model/lookup.ts";
import { declare, type NativeType } from "../../model/native-type.ts";
import type { GeneratedFile } from "../../model/output.ts";
import type { Parameter, Routine, Slot } from "../../model/routine.ts";
import type { Release } from "../../model/value.ts";
import { unsupported } from "../host/dialect.ts";
import { includeLines } from "../host/files.ts";
import { guarded } from "../host/source.ts";
import { checkRequested } from "../host/variables.ts";
import { callExpression, declareSlot, pointerDepth, releaseStatements } from "../native/call.ts";
import { flatten, flattenResult } from "./flatten.ts";

/** A routine as a C function of the shared library, whose last argument receives any error. */
export interface Exported {
  readonly symbol: string;
  readonly routine: Routine;
  /** For a getter: what finds its variable's memory. */
  readonly locator?: Locator | undefined;
}

/** How Python reaches a library. */
export interface Bridge {
  routine(routine: Routine): Exported;
  getter(variable: Variable): Exported;
  setter(variable: Variable): Exported | undefined;
  /** The symbol of a `void (void *)`. */
  release(release: Release, type: string): string;
  /** The symbol of a function from and to `int64_t`, for something that an extent mentions. */
  native(name: string, count: number | undefined): string;
  /** Runs `step`, and drops what it exported if it throws. */
  within<T>(conditions: readonly (string | undefined)[], step: () => T): T;
  files(): GeneratedFile[];
}

/** The shim of a Fortran library has a guarded twin of each function already. */
export function shimBridge(library: Library): Bridge {
  const routine = (one: Routine): Exported => {
    const suffix = library.stopGuard?.guardedSuffix;
    if (one.callee.kind !== "function" || !suffix) unsupported("it has no C function");
    return { symbol: one.callee.symbol + suffix, routine: one };
  };
  return {
    routine,
    getter: ({ access }) =>
      access.kind === "functions"
        ? { ...routine(access.get), locator: access.locator }
        : unsupported("it has no C function"),
    setter: ({ access }) =>
      access.kind === "functions" && access.set ? routine(access.set) : undefined,
    release: (release) =>
      release.kind === "function" ? release.symbol : unsupported("its memory cannot be freed"),
    native: (name) => name,
    within: (_, step) => step(),
    files: () => [],
  };
}

const GAP = "an argument is needed when a later one is given";

const START = `#if defined(_WIN32)
#define FB_VISIBLE __declspec(dllexport)
#else
#define FB_VISIBLE __attribute__((visibility("default")))
#endif
`;

const CXX_START = `#define FB_EXPORT extern "C" FB_VISIBLE

/* Gives the text of the exception that is being handled. */
static inline const char *fb_message()
{
    static thread_local std::string message;
    try {
        throw;
    } catch (const std::exception &error) {
        message = error.what();
    } catch (...) {
        message = "a C++ exception was thrown";
    }
    return message.c_str();
}
`;

/** A C or C++ library gets plain C functions: its own may be inline, macros or mangled. */
export class ThunkBridge implements Bridge {
  readonly #library: Library;
  readonly #types: Types;
  readonly #names = new Names("c");
  readonly #thunks: string[] = [];
  #conditions: readonly (string | undefined)[] = [];

  constructor(library: Library) {
    this.#library = library;
    this.#types = new Types(library);
  }

  within<T>(conditions: readonly (string | undefined)[], step: () => T): T {
    const count = this.#thunks.length;
    this.#conditions = conditions;
    try {
      return step();
    } catch (error) {
      this.#thunks.length = count;
      throw error;
    }
  }

  routine(routine: Routine): Exported {
    return this.#thunk(routine, (values) => callExpression(routine, values));
  }

  getter(variable: Variable): Exported {
    const { access, value, native } = variable;
    if (access.kind === "functions") return this.routine(access.get);
    if (access.kind === "table") unsupported("it has no C function");
    checkRequested(variable);
    const decayed: NativeType = native.bounds?.length
      ? { base: native.base, constant: native.constant, indirection: [...native.indirection, "*"] }
      : native;
    const constant =
      decayed.constant || (value.kind === "array" && variable.mutability !== "writable");
    const result: Slot = {
      value,
      native: { ...decayed, constant },
      ...(decayed.indirection.length > 0 && { ownership: {} }),
    };
    const cast = native.bounds?.length ? `(${declare(decayed)})` : "";
    return this.#thunk(
      accessor(variable, "get", { parameters: [], result }),
      () => cast + access.symbol,
    );
  }

  setter(variable: Variable): Exported | undefined {
    const { access, value, native } = variable;
    if (access.kind === "functions") return access.set && this.routine(access.set);
    if (access.kind === "table") unsupported("it has no C function");
    if (pointerDepth(native) > 0 && value.kind !== "address") return undefined;
    const parameter: Parameter = {
      name: "value",
      value,
      native,
      intent: "in",
      supply: { kind: "caller" },
    };
    return this.#thunk(
      accessor(variable, "set", { parameters: [parameter] }),
      ([given]) => `${access.symbol} = ${given}`,
    );
  }

  release(release: Release, type: string): string {
    const symbol = this.#claim("release");
    this.#add(`void ${symbol}(void *ptr)`, (out) => out.line(releaseStatements(release, type)));
    return symbol;
  }

  native(name: string, count: number | undefined): string {
    const symbol = this.#claim(name);
    const names = Array.from({ length: count ?? 0 }, (_, index) => `arg_${index + 1}`);
    const list = names.map((one) => `int64_t ${one}`).join(", ") || "void";
    this.#add(`int64_t ${symbol}(${list})`, (out) =>
      out.line(`return (int64_t)${name}${count ? `(${names.join(", ")})` : ""};`),
    );
    return symbol;
  }

  files(): GeneratedFile[] {
    const { language, name } = this.#library;
    const isCxx = language === "c++";
    const headers = [
      "stdbool.h",
      "stddef.h",
      "stdint.h",
      "stdlib.h",
      ...(isCxx ? ["exception", "string"] : []),
    ];
    const parts = [
      `${banner("/*")}\n${includeLines(this.#library)}`,
      headers.map((header) => `#include <${header}>\n`).join(""),
      START + (isCxx ? CXX_START : "#define FB_EXPORT FB_VISIBLE\n"),
      ...this.#thunks,
    ];
    return [
      {
        path: `${name}_ctypes_calls.${isCxx ? "cpp" : "c"}`,
        kind: isCxx ? "c++" : "c",
        text: parts.join("\n"),
      },
    ];
  }

  #claim(name: string): string {
    return this.#names.claim(`${this.#library.name}_ctypes_${name.replace(/\W+/g, "_")}`);
  }

  #add(head: string, write: (out: Writer) => void): void {
    const out = new Writer("c");
    out.line(`FB_EXPORT ${head}`).block("{", "}", () => write(out));
    this.#thunks.push(guarded(this.#conditions, out.toString()));
  }

  #thunk(routine: Routine, call: (values: readonly string[]) => string): Exported {
    const symbol = this.#claim(routine.name);
    const flat = routine.parameters.map((parameter, index) =>
      flatten(parameter, `arg_${index + 1}`, this.#types),
    );
    const result = routine.result && flattenResult(routine.result, this.#types);
    const extra = result?.length ? [{ parameter: result.length, name: "fb_size" }] : [];
    const all = [...flat.flatMap((one) => one.parameters), ...extra];
    const list = all.map(({ parameter, name }) => declareSlot(parameter, name));
    const declarator = `${symbol}(${[...list, "const char **fb_error"].join(", ")})`;
    const fixed = flat.findLastIndex((one) => one.given === undefined) + 1;
    const values = flat.map((one, index) =>
      index < fixed && one.fallback ? `${one.given} ? ${one.pass} : (${one.fallback})` : one.pass,
    );
    const body = (out: Writer): void => {
      out.lines(flat.flatMap((one) => one.before));
      const gaps = flat
        .slice(fixed, -1)
        .map((one, at) => `(!${one.given} && ${flat[fixed + at + 1]?.given})`);
      if (gaps.length > 0) {
        out.line(`if (${gaps.join(" || ")})`).indent(() => out.line(`*fb_error = "${GAP}";`));
      }
      for (let count = fixed; count <= flat.length; count++) {
        const made = call(values.slice(0, count));
        const test = count < flat.length ? `if (!${flat[count]?.given}) ` : "";
        const otherwise = count > fixed || gaps.length > 0 ? "else " : "";
        out.line(`${otherwise}${test}${result ? result.assign(made) : `${made};`}`);
      }
      out.lines([...flat, ...(result ? [result] : [])].flatMap((one) => one.after ?? []));
    };
    this.#add(result ? declareSlot(result.slot, declarator) : `void ${declarator}`, (out) => {
      out.lines(result?.before ?? []).line("*fb_error = NULL;");
      if (this.#library.language !== "c++") body(out);
      else {
        out.block("try {", "} catch (...) {", () => body(out));
        out.indent(() => out.line("*fb_error = fb_message();")).line("}");
      }
      if (result) out.line("return fb_result;");
    });
    const parameters = all.map(({ parameter }) => parameter);
    return { symbol, routine: { ...routine, parameters, result: result?.slot } };
  }
}

function accessor(
  variable: Variable,
  verb: string,
  signature: Pick<Routine, "parameters" | "result">,
): Routine {
  const { name, location } = variable;
  return {
    name: `${verb}_${name}`,
    location,
    callee: { kind: "function", symbol: name },
    ...signature,
  };
}
