import { didYouMean } from "../diagnostics/nearest.ts";
import type { Report } from "../diagnostics/report.ts";
import type { Context } from "../job/front-end.ts";
import { inParallel } from "../job/process.ts";
import type { SourceFile } from "./ir/node.ts";
import { findCompiledModule } from "./kinds/compiled-modules.ts";
import type { CompilerFacts } from "./kinds/facts.ts";
import { comesWithCompiler } from "./kinds/intrinsic-modules.ts";
import { probeCompiler, probeModule } from "./kinds/probe.ts";
import { readFiles } from "./read.ts";
import type { CompilerOptions } from "./reader/options.ts";
import { bindingOptions, fortranSources } from "./scan.ts";
import { checkFiles, checkNames } from "./semantics/check.ts";
import { usesIn } from "./semantics/module-chains.ts";
import { LinkedProgram } from "./semantics/program.ts";
import type { Program } from "./semantics/scope.ts";
import type { FortranSymbol } from "./semantics/symbol.ts";

/**
 * Reads the interfaces of a job's Fortran, and resolves their names and kinds. Modules of the job's
 * other sources resolve too. Throws an `InputError` with every error of the first phase to fail.
 */
export async function loadProgram(
  { job, report, session }: Context,
  paths: readonly string[] = job.inputs,
): Promise<Program> {
  const options = bindingOptions(job);
  const probing = probeCompiler(options);
  // Its failure is thrown below, after any errors in the files.
  probing.catch(() => undefined);
  const files = await readFiles(paths, options, session);
  const others = fortranSources(job).filter((path) => !paths.includes(path));
  const background = await readFiles(others, options, session);
  const all = [...files, ...background];
  for (const { diagnostics } of all) for (const diagnostic of diagnostics) report.add(diagnostic);
  report.checkpoint();
  checkFiles(all, report);
  report.checkpoint();
  const program = await linkAndAsk(files, background, await probing, options, report);
  checkNames(program, report);
  report.checkpoint();
  return program;
}

/** `link`, with the compiler's kinds, and the constants of `.mod` files on the include path. */
export async function linkWithKinds(
  files: readonly SourceFile[],
  options: CompilerOptions = {},
): Promise<Program> {
  return linkAndAsk(files, [], await probeCompiler(options), options, undefined);
}

async function linkAndAsk(
  files: readonly SourceFile[],
  background: readonly SourceFile[],
  facts: CompilerFacts,
  options: CompilerOptions,
  report: Report | undefined,
): Promise<LinkedProgram> {
  const wanted = new Map<string, Set<string>>();
  const note = (module: string, name: string): undefined => {
    wanted.set(module, (wanted.get(module) ?? new Set()).add(name));
  };
  const trial = new LinkedProgram(files, facts, { background, outside: note });
  const uses = [...files, ...background]
    .flatMap(usesIn)
    .filter(({ module }) => !trial.module(module));
  if (uses.length === 0) return trial;
  const unresolved = resolveInterfaces(trial);
  if (wanted.size === 0) return trial;

  const compiled = [...wanted].filter(
    ([module]) => comesWithCompiler(module) || findCompiledModule(module, options).path,
  );
  const answers = await inParallel(compiled, ([module, names]) =>
    probeModule(module, [...names], options),
  );
  const constants = new Map(compiled.map(([module], at) => [module, answers[at]]));
  for (const { module, origin } of unresolved ? uses : []) {
    const key = module.toLowerCase();
    if (!wanted.has(key) || constants.has(key)) continue;
    const near = didYouMean(
      module,
      trial.modules.map(({ unit }) => unit.name),
    );
    const hint =
      near ?? "add its source to the inputs, or name the folder of its .mod file with -I";
    report?.warning(origin, `cannot find module '${module}', so its constants are unknown`, hint);
  }
  const outside = (module: string, name: string) => constants.get(module)?.get(name);
  return new LinkedProgram(files, facts, { background, outside });
}

/** Evaluates all that interfaces depend on, and says whether some kind stayed unknown. */
function resolveInterfaces(program: LinkedProgram): boolean {
  let unknown = false;
  const resolve = (symbol: FortranSymbol | undefined): void => {
    if (symbol?.kind === "type") symbol.components.forEach(resolve);
    if (symbol?.kind !== "variable" && symbol?.kind !== "procedure") return;
    if (symbol.type?.kind === "intrinsic" && symbol.type.typeKind === undefined) unknown = true;
    if (symbol.kind === "procedure") return;
    const bounds = symbol.shape?.dimensions.flatMap(({ lower, upper }) => [lower, upper]) ?? [];
    const integral = symbol.type.kind === "intrinsic" && symbol.type.category === "integer";
    for (const expression of [...bounds, integral ? symbol.initializer : undefined]) {
      if (expression) symbol.scope.evaluate(expression);
    }
  };
  for (const unit of program.units) {
    const scope = program.scopeOf(unit);
    const result = unit.kind === "procedure" ? (unit.result ?? unit.name).toLowerCase() : "";
    for (const [key, { flags, common }] of scope.declarations.names) {
      const seen =
        unit.kind === "module" || flags.has("dummy") || key === result || common !== undefined;
      if (seen) resolve(scope.own(key));
    }
  }
  return unknown;
}
