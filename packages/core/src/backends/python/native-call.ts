/** The middle of a wrapper: the call itself, with all that surrounds it. */

import { cString } from "../../emit/literals.ts";
import type { CallbackMarshal } from "./marshal/callbacks.ts";
import type { Local } from "./marshal/local.ts";
import { must, type SourceFile } from "./source-file.ts";

const LITERAL = /^(?:[-+]?[\d.][\w.+-]*|true|false|NULL|nullptr|'[^']+')$/;

export interface Passed {
  readonly local: Local;
  readonly value: string;
}

export interface NativeCall {
  /** Statements that may still fail, and so come before anything that must be undone. */
  readonly before: readonly string[];
  readonly statements: readonly string[];
}

function defaultOf({ parameter, given }: Local): string | undefined {
  const supply = parameter?.supply;
  return given && supply?.kind === "default" ? supply.text : undefined;
}

/**
 * Calls with as many arguments as the caller gave, so that C++ supplies its own defaults. One that
 * is left out before one that is given needs a literal default, since others depend on their scope.
 */
export function callWithDefaults(
  file: SourceFile,
  passed: readonly Passed[],
  call: (values: string[]) => string,
): NativeCall {
  const defaults = passed.map(({ local }) => defaultOf(local));
  if (defaults.every((text) => text === undefined))
    return { before: [], statements: [call(passed.map(({ value }) => value))] };
  const fewest = file.isCxx ? defaults.lastIndexOf(undefined) + 1 : passed.length;
  const before: string[] = [];
  const values = passed.map(({ local, value }, index) => {
    const text = defaults[index];
    if (text === undefined || (index === passed.length - 1 && index >= fewest)) return value;
    const kind = local.slot.value.kind;
    const isText = kind === "string" && /^"[^"\\]*"$/.test(text);
    if (/^(?:NULL|nullptr|0)$/.test(text) && local.slot.native.indirection.includes("*"))
      return value;
    if (!file.isCxx || isText || (kind === "scalar" && LITERAL.test(text))) {
      const cast = kind === "scalar" ? `(${local.slot.native.base})` : "";
      return `(${local.given} ? ${value} : ${cast}${text})`;
    }
    const later = index < fewest ? [] : passed.slice(index + 1).map((one) => `!${one.local.given}`);
    const message = cString("%s must be given, since a later argument is");
    const allowed = [local.given, ...(later.length > 0 ? [`(${later.join(" && ")})`] : [])];
    before.push(
      must(`(${allowed.join(" || ")} || fbpy_error(PyExc_TypeError, ${message}, ${local.where}))`),
    );
    return value;
  });
  const statements: string[] = [];
  for (let count = passed.length; count >= fewest; count--) {
    const condition = count > fewest ? `if (${passed[count - 1]?.local.given}) ` : "";
    statements.push(
      `${count < passed.length ? "else " : ""}${condition}${call(values.slice(0, count))}`,
    );
  }
  return { before, statements };
}

/** Adds the callbacks' contexts, the release of the GIL and the guard against `stop`. */
export function surround(
  file: SourceFile,
  statements: readonly string[],
  options: {
    readonly callbacks: readonly CallbackMarshal[];
    readonly unlocks: boolean;
    readonly guards: boolean;
  },
): string[] {
  const { callbacks, unlocks, guards } = options;
  const enter = callbacks.map((callback) => callback.push(!unlocks));
  const leave = callbacks.map((callback) => callback.pop);
  if (unlocks) {
    enter.push("fbpy_unlocked state;", "fbpy_unlock(&state);");
    leave.unshift("fbpy_relock(&state);");
  }
  const indented = (lines: readonly string[]): string[] => lines.map((line) => `    ${line}`);
  let middle = statements;
  // The guard around the whole wrapper serves, unless there is something to undo here.
  if (guards && leave.length > 0) {
    middle = [
      "FORBIND_GUARD guard;",
      "if (FORBIND_GUARD_ENTER(guard)) {",
      ...indented([...statements, "FORBIND_GUARD_LEAVE(guard);"]),
      "} else {",
      ...indented([...leave, "return fbpy_stopped(FORBIND_GUARD_MESSAGE(guard));"]),
      "}",
    ];
  } else if (file.isCxx && leave.length > 0) {
    middle = [
      "try {",
      ...indented(statements),
      "} catch (...) {",
      ...indented([...leave, "throw;"]),
      "}",
    ];
  }
  return [...enter, ...middle, ...leave];
}
