import { statSync } from "node:fs";
import { resolve } from "node:path";
import { type Diagnostic, fail, InputError, type Location } from "../../../diagnostics/report.ts";
import type { Context } from "../../../job/front-end.ts";
import { runTool } from "../../../job/process.ts";
import { decode, detectEncoding } from "../../../text/read.ts";
import { Mirror } from "./mirror.ts";

/** What to read: headers as an `#include` line names them, and folders to search first. */
export interface HeaderRequest {
  readonly headers: readonly string[];
  readonly folders: readonly string[];
  readonly language: "c" | "c++";
  /** The place to blame when a header cannot be found. */
  readonly wantedAt: Location;
}

export interface Line {
  readonly file: string;
  readonly line: number;
}

export interface Macro extends Line {
  /** Absent for one that takes arguments. */
  readonly body?: string | undefined;
  /** The parameters and the body of one that does. */
  readonly template?: string;
}

/** Headers as the compiler sees them, without the C++ library's own. */
export interface Preprocessed {
  readonly text: string;
  /** Where each line of `text` came from. */
  readonly lines: readonly Line[];
  readonly macros: ReadonlyMap<string, Macro>;
  /** The lines of `text` where `#pragma pack` is in force. */
  readonly packed: ReadonlySet<number>;
  readonly files: readonly string[];
  /** Those of `files` that the compiler was given a decoded copy of. */
  readonly utf16: readonly string[];
}

const MARKER = /^# (\d+) "((?:[^"\\]|\\.)*)"/;
/** In seconds. The largest real headers take one or two. */
const LONGEST_RUN = 30;
const STANDARD_LIBRARY = /\/c\+\+\//;

export async function preprocess(request: HeaderRequest, context: Context): Promise<Preprocessed> {
  const { session } = context;
  const { headers, wantedAt } = request;
  const unnameable = headers.find((header) => /\n|".*>|>.*"/.test(header));
  if (unnameable) fail(wantedAt, `an #include line cannot name '${unnameable}'`);
  for (let attempt = 1; ; attempt++) {
    const started = Date.now();
    const result = await preprocessDecoded(request, context);
    // The stamp must record the bytes that the compiler read, and not those of a later save.
    const edited = result.files.filter((file) => statSync(file).ctimeMs > started);
    if (edited.length === 0 || attempt === 3) return result;
    session.forget(edited);
  }
}

/** GCC and Clang cannot read UTF-16. Each run shows more such files, which the next gets decoded. */
async function preprocessDecoded(request: HeaderRequest, context: Context): Promise<Preprocessed> {
  const decoded = new Map<string, string>();
  for (;;) {
    const known = decoded.size;
    const mirror = known > 0 ? new Mirror() : undefined;
    try {
      mirror?.fill(decoded);
      const { ok, late, stdout, stderr } = await runCompiler(request, context, mirror);
      if (late) {
        const message = `the preprocessor took longer than the limit of ${LONGEST_RUN} seconds`;
        fail(request.wantedAt, message, "look for macros or includes that multiply each other");
      }
      const result = split(mirror?.restore(stdout) ?? stdout);
      for (const file of result.files) {
        const { bytes } = context.session.read(file);
        if (detectEncoding(bytes.subarray(0, 4)).startsWith("utf16"))
          decoded.set(file, decode(bytes));
      }
      if (decoded.size > known) continue;
      if (!ok)
        throw new InputError(compilerErrors(mirror?.restore(stderr) ?? stderr, request.wantedAt));
      // One that the compiler finds by its own search path is outside the mirror.
      const unread = [...decoded.keys()].find((file) => stdout.includes(` "${file}"`));
      if (unread)
        fail(
          { file: unread },
          "the compiler cannot read UTF-16",
          "name its folder with -I, or save it as UTF-8",
        );
      return { ...result, utf16: [...decoded.keys()] };
    } finally {
      mirror?.remove();
    }
  }
}

function runCompiler(
  { language, headers, folders }: HeaderRequest,
  { job }: Context,
  mirror: Mirror | undefined,
): ReturnType<typeof runTool> {
  const seen = (path: string): string => mirror?.inside(path) ?? path;
  const command = [
    ...(language === "c" ? job.compilers.c : job.compilers.cxx),
    ...[...folders, ...job.includeDirectories].map((folder) => `-I${seen(folder)}`),
    ...job.defines.map((define) => `-D${define}`),
    ...job.cFlags,
    ...(job.languageFlags?.[language] ?? []),
    ...["-E", "-dD", "-w", "-fmax-errors=20", "-x", language, "-"],
  ];
  // In quotes, a name would first be looked for in whatever folder Forbind runs in.
  const spell = (name: string): string =>
    name.startsWith("<") ? name : name.includes(">") ? `"${name}"` : `<${name}>`;
  const input = headers.map((name) => `#include ${spell(seen(name))}\n`).join("");
  const variable = language === "c" ? "CC" : "CXX";
  const hint = `headers are read with the compiler: install one, or set ${variable}`;
  return runTool(command, { input, hint, env: { LC_ALL: "C" }, seconds: LONGEST_RUN });
}

function compilerErrors(stderr: string, wantedAt: Location): Diagnostic[] {
  const pattern = /^(.+?):(\d+):(?:(\d+):)? (?:fatal )?error: (.*)$/gm;
  const errors = Array.from(
    stderr.matchAll(pattern),
    ([, file = "", line, column, message = ""]) => {
      const place = { file, line: Number(line), column: Number(column ?? 1) };
      const hint = /No such file|not found/.test(message) ? "name its folder with -I" : undefined;
      return {
        severity: "error",
        place: file.startsWith("<") ? wantedAt : place,
        message,
        hint,
      } as const;
    },
  );
  const message = `the preprocessor failed: ${stderr.trim().split("\n")[0]}`;
  return errors.length > 0
    ? errors.slice(0, 20)
    : [{ severity: "error", place: wantedAt, message }];
}

function unescaped(name: string): string {
  const bytes = Buffer.from(name)
    .toString("latin1")
    .replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : code,
    );
  return Buffer.from(bytes, "latin1").toString();
}

function split(output: string): Omit<Preprocessed, "utf16"> {
  const text: string[] = [];
  const lines: Line[] = [];
  const macros = new Map<string, Macro>();
  const packed = new Set<number>();
  const packing = [false];
  const names = new Map<string, string>();
  let file = "";
  let line = 0;
  for (const content of output.split("\n")) {
    const marker = content.startsWith("# ") ? MARKER.exec(content) : null;
    if (marker) {
      const [, number, name = ""] = marker;
      if (!names.has(name)) names.set(name, name.startsWith("<") ? "" : resolve(unescaped(name)));
      [file, line] = [names.get(name) ?? "", Number(number)];
      continue;
    }
    const here = { file, line: line++ };
    if (content.startsWith("#")) {
      const [, verb, name = "", rest = ""] =
        /^#(define|undef|pragma) (\w+)(.*)/.exec(content) ?? [];
      if (verb === "define")
        macros.set(name, { ...here, [rest[0] === "(" ? "template" : "body"]: rest.trim() });
      else if (verb === "undef") macros.delete(name);
      else if (name === "pack") trackPacking(rest, packing);
    } else if (content !== "" && !STANDARD_LIBRARY.test(file)) {
      if (packing.at(-1)) packed.add(text.length);
      text.push(content);
      lines.push(here);
    }
  }
  // `#line` may name a file that is not there, and `-g` makes the compiler name its folder.
  const files = [...new Set(names.values())].filter(
    (path) =>
      !STANDARD_LIBRARY.test(path) && statSync(path || "/", { throwIfNoEntry: false })?.isFile(),
  );
  return { text: text.join("\n"), lines, macros, packed, files };
}

function trackPacking(operands: string, stack: boolean[]): void {
  if (operands.includes("pop")) stack.pop();
  else if (operands.includes("push")) stack.push(/\d/.test(operands) || stack.at(-1) === true);
  else stack.splice(-1, 1, /\d/.test(operands));
}
