import { renameSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fail, Report } from "../diagnostics/report.ts";
import type { Job } from "../job/job.ts";
import { runTool } from "../job/process.ts";
import type { Target } from "../model/target.ts";
import { makeFolder } from "../stamp/atomic.ts";
import type { Listener } from "./compile.ts";
import type { Ledger } from "./ledger.ts";
import { listingUndefinedSymbols } from "./link-steps.ts";
import type { LinkStep, Recipe } from "./step.ts";

/** As GNU ld, gold and lld word it. */
const UNDEFINED = /undefined (?:reference to [`'](.+)'|symbol: (.+))$/;
const CONTEXT = /in function [`']|more undefined references|^>>> |^\s*$/;
/** What the program that loads a module provides. */
const HOST_SYMBOLS: Readonly<Partial<Record<Target, RegExp>>> = {
  python: /^_?Py/,
  lua: /^luaL?_/,
  node: /^(napi|node_api)_/,
};
const MOST_SYMBOLS = 20;

/** Links one library or module if it is out of date, and tells whether it was. */
export async function link(
  step: LinkStep,
  setting: { readonly job: Job; readonly recipe: Recipe; readonly ledger: Ledger } & Listener,
): Promise<boolean> {
  const { job, recipe, ledger } = setting;
  // A running program keeps the old file, and a failed link leaves it in place.
  const draft = join(recipe.workDirectory, basename(step.output));
  const check = listingUndefinedSymbols(job);
  const command = [...step.command, ...check, "-o", draft, ...step.objects, ...step.libraries];
  const read = [...step.objects, ...step.reads];
  if (ledger.isCurrent(step.output, command, read)) return false;

  setting.onStep?.(step.output, recipe.compiles.length, recipe.compiles.length);
  const { ok, stderr } = await runTool(command, { env: { LC_ALL: "C" }, signal: setting.signal });
  const lines = stderr.split("\n");
  const said = lines.filter((line) => !UNDEFINED.test(line) && !CONTEXT.test(line)).join("\n");
  reportUndefinedSymbols(stderr, step.target, step.output);
  if (!ok) fail({ file: step.output }, `linking failed\n${said || stderr.trimEnd()}`);
  if (said) setting.onOutput?.(`${said}\n`);
  makeFolder(dirname(step.output));
  renameSync(draft, step.output);
  ledger.record(command, { read, written: [step.output] }, Date.now());
  return true;
}

/** Throws for each symbol that a linker listed as undefined and that the host does not provide. */
export function reportUndefinedSymbols(linkerOutput: string, target: Target, file: string): void {
  const listed = linkerOutput
    .split("\n")
    .flatMap((line) => UNDEFINED.exec(line)?.slice(1).find(Boolean) ?? []);
  const symbols = [...new Set(listed)].filter((symbol) => !HOST_SYMBOLS[target]?.test(symbol));
  const report = new Report();
  const shown = symbols.slice(0, MOST_SYMBOLS);
  const messages = shown.map((symbol) => `undefined symbol ${describeSymbol(symbol)}`);
  if (symbols.length > shown.length) {
    messages.push(`${symbols.length - shown.length} more symbols are undefined`);
  }
  const hint =
    "add the file that defines it with --source, or its library with -l and -L; " +
    "or leave out what needs it with --skip";
  for (const message of messages) {
    report.error({ file }, message, message === messages.at(-1) ? hint : undefined);
  }
  report.checkpoint();
}

/** The linker demangles C++ names, and leaves Fortran's as they are. */
function describeSymbol(symbol: string): string {
  const [, module, name] = /^__(\w+?)_MOD_(\w+)$/.exec(symbol) ?? [];
  if (module) return `'${name}' of the Fortran module '${module}'`;
  return /^[a-z]\w*_$/.test(symbol)
    ? `'${symbol}' (Fortran's '${symbol.slice(0, -1)}')`
    : `'${symbol}'`;
}
