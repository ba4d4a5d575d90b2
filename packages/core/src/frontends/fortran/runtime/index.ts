import { banner } from "../../../emit/banner.ts";
import { Writer } from "../../../emit/writer.ts";
import type { StopGuard, Struct } from "../../../model/library.ts";
import { declare } from "../../../model/native-type.ts";
import type { GeneratedFile } from "../../../model/output.ts";
import type { Routine, Slot } from "../../../model/routine.ts";
import guard from "./guard.h?raw";
import keepers from "./keepers.c?raw";
import kept from "./kept.c?raw";
import objects from "./objects.c?raw";
import stops from "./stops.c?raw";
import threads from "./threads.c?raw";

const GUARDED_SUFFIX = "__try";

export const STOP_GUARD: StopGuard = {
  declarations: `#ifndef FORBIND_GUARD\n${guard}#endif\n`,
  guardedSuffix: GUARDED_SUFFIX,
};

export const LINKER_OPTIONS: readonly string[] = [...stops.matchAll(/__wrap_(\w+)/g)].map(
  ([, symbol]) => `--wrap=${symbol}`,
);

const includes = (...names: readonly string[]): string =>
  names.map((name) => `#include <${name}.h>\n`).join("");

/** The C half of the shim: guards, the callbacks of each thread, and `<prefix>__try`. */
export function runtimeSource(prefix: string): GeneratedFile {
  const attempt = new Writer("c");
  attempt.line(`const char *${prefix}${GUARDED_SUFFIX}(void (*body)(void *), void *context)`);
  attempt.block("{", "}", () => {
    attempt.lines(["FORBIND_GUARD guard;", "forbind1_thread();"]);
    writeGuarded(attempt, "body(context);", "return NULL;");
    attempt.line("return FORBIND_GUARD_MESSAGE(guard);");
  });
  const headers = includes("stdarg", "stdatomic", "stdbool", "stdint", "stdio", "stdlib", "string");
  const parts = [
    banner("/*"),
    headers,
    guard,
    threads,
    kept,
    objects,
    keepers,
    stops,
    attempt.toString(),
  ];
  return { path: `${prefix}_runtime.c`, kind: "c", text: parts.join("\n") };
}

export function guardedName(symbol: string): string {
  return symbol + GUARDED_SUFFIX;
}

/** A guarded twin of each function, for callers such as ctypes that cannot set a guard. */
export function guardedSource(
  prefix: string,
  routines: ReadonlyMap<string, Routine>,
  structs: readonly Struct[],
): GeneratedFile {
  const out = new Writer("c");
  out.line(banner("/*")).verbatim(includes("stdbool", "stddef", "stdint"));
  out.blank().verbatim(guard);
  const pending = new Map(structs.map((struct) => [struct.nativeName, struct]));
  const define = (name: string): void => {
    const fields = pending.get(name)?.fields;
    if (!fields) return;
    pending.delete(name);
    for (const field of fields) define(field.native.base);
    out.blank().block("typedef struct {", `} ${name};`, () => {
      out.lines(fields.map((field, index) => `${declare(field.native, `f${index + 1}`)};`));
    });
  };
  for (const name of pending.keys()) define(name);
  for (const [symbol, { parameters, result }] of routines) {
    const names = parameters.map((_, index) => `a${index + 1}`);
    const list = parameters.map((parameter, index) => spell(parameter, names[index]));
    const head = (name: string, all: readonly string[]): string =>
      result ? spell(result, `${name}(${all.join(", ")})`) : `void ${name}(${all.join(", ")})`;
    out.blank().line(`${head(symbol, list.length > 0 ? list : ["void"])};`);
    out.line(head(guardedName(symbol), [...list, "const char **error"]));
    out.block("{", "}", () => {
      const call = `${symbol}(${names.join(", ")});`;
      out.line("FORBIND_GUARD guard;");
      writeGuarded(
        out,
        result ? `${spell(result, "result")} = ${call}` : call,
        `*error = NULL;\nreturn${result ? " result" : ""};`,
      );
      out.line("*error = FORBIND_GUARD_MESSAGE(guard);");
      if (result) out.line(`return (${spell(result)}){0};`);
    });
  }
  return { path: `${prefix}_guarded.c`, kind: "c", text: out.toString() };
}

function writeGuarded(out: Writer, call: string, success: string): void {
  out.block("if (FORBIND_GUARD_ENTER(guard)) {", "}", () => {
    out.lines([call, "FORBIND_GUARD_LEAVE(guard);", success]);
  });
}

/** A twin only passes pointers on, so it need not know what they point to. */
function spell({ value, native }: Slot, name = ""): string {
  if (value.kind === "callback") return `void (*${name})(void)`;
  return native.indirection.length > 0 ? `void *${name}` : declare(native, name);
}
