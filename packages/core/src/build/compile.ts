import { readdirSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fail, Report } from "../diagnostics/report.ts";
import { runTool } from "../job/process.ts";
import { readIfPresent } from "../stamp/atomic.ts";
import { parseDepfile } from "../stamp/depfile.ts";
import type { Ledger } from "./ledger.ts";
import { moduleFiles } from "./module-order.ts";
import type { CompileStep, Recipe } from "./step.ts";

export interface Listener {
  readonly signal?: AbortSignal | undefined;
  /** Called as a step starts. `done` counts the finished ones, those with nothing to do included. */
  readonly onStep?: ((file: string, done: number, total: number) => void) | undefined;
  /** Called with the warnings of a compiler that succeeded. */
  readonly onOutput?: ((text: string) => void) | undefined;
}

const HINTS = {
  fortran: "install gfortran, or set FC to a Fortran compiler",
  c: "install gcc, or set CC to a C compiler",
  "c++": "install g++, or set CXX to a C++ compiler",
} as const;

/** Compiles what is out of date, one file for each core at a time. Gives the files compiled. */
export async function compileAll(
  recipe: Recipe,
  ledger: Ledger,
  listener: Listener,
): Promise<string[]> {
  removeStaleModules(recipe);
  const report = new Report();
  const compiled: string[] = [];
  const waiting = new Set(recipe.compiles);
  const done = new Set<CompileStep>();
  const running = new Set<Promise<void>>();
  const errors: unknown[] = [];
  const cores = availableParallelism();
  while (running.size > 0 || (waiting.size > 0 && errors.length === 0)) {
    for (const step of waiting) {
      if (running.size >= cores || errors.length > 0) break;
      if (!step.after.every((earlier) => done.has(earlier))) continue;
      waiting.delete(step);
      const command = [...step.command, step.source, "-o", step.output];
      const reads = filesReadBy(step, recipe);
      if (ledger.isCurrent(step.output, command, reads)) {
        done.add(step);
        continue;
      }
      listener.onStep?.(step.source, done.size, recipe.compiles.length);
      compiled.push(step.source);
      const task: Promise<void> = compile(step, command, reads)
        .then(
          () => void done.add(step),
          (error: unknown) => void errors.push(error),
        )
        .finally(() => running.delete(task));
      running.add(task);
    }
    if (running.size > 0) await Promise.race(running);
  }
  for (const error of errors) {
    report.attempt(() => {
      throw error;
    });
  }
  report.checkpoint();
  return compiled;

  async function compile(step: CompileStep, command: string[], reads: string[]): Promise<void> {
    const startedAt = Date.now();
    const { ok, stdout, stderr } = await runTool(command, {
      ...(step.language === "fortran" ? { cwd: recipe.moduleDirectory } : {}),
      signal: listener.signal,
      hint: HINTS[step.language],
    });
    const said = (stdout + stderr).trimEnd();
    if (!ok) fail({ file: step.source }, `this file does not compile\n${said}`);
    if (said) listener.onOutput?.(`${said}\n`);
    const read = [...reads, ...headersRead(step)];
    ledger.record(command, { read, written: [step.output, ...modulesOf(step, recipe)] }, startedAt);
  }
}

/** What the C or C++ compiler read when it last ran a step. */
export function headersRead(step: CompileStep): string[] {
  const text = step.depfile && readIfPresent(step.depfile)?.toString();
  return text ? parseDepfile(text).map((path) => resolve(path)) : [];
}

/** Modules from outside the build are looked for wherever the compiler would find them. */
function filesReadBy(step: CompileStep, recipe: Recipe): string[] {
  const own = new Set(step.after.flatMap((earlier) => modulesOf(earlier, recipe)));
  const modules = step.moduleFiles.flatMap((name) => {
    const path = join(recipe.moduleDirectory, name);
    return own.has(path) ? path : step.modulePath.map((at) => join(at, name));
  });
  return [step.source, ...step.includes, ...modules];
}

function modulesOf(step: CompileStep, recipe: Recipe): string[] {
  const names = step.provides.flatMap((name) => moduleFiles(name, true));
  return names.map((name) => join(recipe.moduleDirectory, name));
}

/** A module that no source defines any more must not be found by one that still uses it. */
export function removeStaleModules(recipe: Recipe): void {
  // A folder that the user named may hold the modules of other code.
  if (dirname(recipe.moduleDirectory) !== recipe.workDirectory) return;
  const current = new Set(recipe.compiles.flatMap((step) => modulesOf(step, recipe)));
  for (const name of readdirSync(recipe.moduleDirectory)) {
    const path = join(recipe.moduleDirectory, name);
    if (/\.s?mod$/.test(name) && !current.has(path)) rmSync(path, { force: true });
  }
}
