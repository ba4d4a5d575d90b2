import { banner } from "../../emit/banner.ts";
import { cComment } from "../../emit/literals.ts";
import { Writer } from "../../emit/writer.ts";
import type { Plan } from "../wrapping/plan.ts";

const WIDTH = 99;

/** A new file, with the banner and the library's copyright. */
export function startFile(plan: Plan): Writer {
  const writer = new Writer("c").line(banner("//"));
  const copyright = plan.library.cxx?.copyright.join("\n").trim();
  if (copyright) writer.lines(cComment(copyright));
  return writer.blank();
}

export function include(header: string): string {
  return /^[<"]/.test(header) ? `#include ${header}` : `#include "${header}"`;
}

/** The macro that guards a header. Two libraries may have headers of the same name. */
export function guardOf(plan: Plan, file: string): string {
  const name = `${plan.runtime.C_adopt.replace(/_SHROUD_.*/, "")}_${file}`;
  return name.replace(/\W/g, "_").toUpperCase();
}

export function includedMark(plan: Plan, header: string): string {
  return `${guardOf(plan, header)}_INCLUDED`;
}

export function withCLinkage(writer: Writer, body: () => void): void {
  writer.blank().lines(["#ifdef __cplusplus", 'extern "C" {', "#endif"]).blank();
  body();
  writer.blank().lines(["#ifdef __cplusplus", "}", "#endif"]).blank();
}

/** A function's head, with its parameters on as few lines as fit. */
export function head(start: string, parameters: readonly string[], end: string): string[] {
  const lines = [`${start}(`];
  const words = parameters.length > 0 ? parameters : ["void"];
  for (const [index, parameter] of words.entries()) {
    const word = parameter + (index === words.length - 1 ? `)${end}` : ",");
    const last = lines.pop() ?? "";
    if (last.length + word.length >= WIDTH) lines.push(last, `    ${word}`);
    else lines.push(last + (index > 0 ? " " : "") + word);
  }
  return lines;
}

const STANDARD_HEADERS: readonly (readonly [RegExp, string])[] = [
  [/\bf?printf\b/, "<stdio.h>"],
  [/\b(free|malloc|calloc|exit)\(/, "<stdlib.h>"],
  [/\b(str(len|cpy)|mem(cpy|move|set))\(/, "<string.h>"],
];
const CXX_HEADERS: readonly (readonly [RegExp, string])[] = [
  [/std::(str|mem)[a-z]+\(/, "<cstring>"],
  [/std::complex/, "<complex>"],
  [/std::exception/, "<exception>"],
  [/std::(shared|weak|unique)_ptr/, "<memory>"],
  [/std::string/, "<string>"],
  [/std::move/, "<utility>"],
  [/std::vector/, "<vector>"],
];

/** The standard headers that some code needs. */
export function standardHeaders(plan: Plan, code: string): string[] {
  return [...STANDARD_HEADERS, ...(plan.isCxx ? CXX_HEADERS : [])]
    .filter(([pattern]) => pattern.test(code))
    .map(([, header]) => header);
}

/** Headers, each under the conditions of its users unless one of them has none. */
export class Includes {
  readonly #wanted = new Map<string, Map<string, readonly string[]>>();

  /** The lines that stand under no condition. */
  get always(): string[] {
    return [...this.#wanted].flatMap(([line, users]) => (users.has("") ? line : []));
  }

  add(headers: readonly string[], conditions: readonly string[] = []): this {
    for (const header of headers) {
      const line = include(header);
      const known = this.#wanted.get(line) ?? new Map<string, readonly string[]>();
      this.#wanted.set(line, known.set(conditions.join("\n"), conditions));
    }
    return this;
  }

  /** `given` holds wherever the lines go, and `present` are included there already. */
  lines(given: readonly string[] = [], present: readonly string[] = []): string[] {
    return [...this.#wanted].flatMap(([line, users]) => {
      if (present.some((header) => line === include(header))) return [];
      const guards = [...users.values()].map((all) => all.filter((one) => !given.includes(one)));
      if (guards.some((guard) => guard.length === 0)) return line;
      return guards.flatMap((guard) => [
        ...guard.map((condition) => `#${condition}`),
        line,
        ...guard.map(() => "#endif"),
      ]);
    });
  }
}

/** The includes that `file_code` adds to a file. */
export function fileCodeLines(plan: Plan, file: string): string[] {
  const { cHeaders = [], cxxHeaders = [] } = plan.library.cxx?.fileCode?.get(file) ?? {};
  if (cHeaders.length + cxxHeaders.length === 0) return [];
  const [cxx, c] = [cxxHeaders.map(include), cHeaders.map(include)];
  return ["#ifdef __cplusplus", ...cxx, "#else", ...c, "#endif"];
}
