import { resolve } from "node:path";
import type { Diagnostic } from "@forbind/core/diagnostics/report";
import { makeJob } from "@forbind/core/job/request";
import { Session } from "@forbind/core/job/session";
import { writeDepfile } from "@forbind/core/stamp/depfile";
import { type Command, Option } from "commander";
import { printDiagnostics, UsageError } from "../exit.ts";
import { type JobFlags, withJobFlags } from "../job-flags.ts";
import { requestsOf, settingsFiles } from "../requests.ts";
import { generateAloud } from "../run-job.ts";

interface Flags extends JobFlags {
  readonly depfile?: string;
  readonly depfileOutputs?: boolean;
}

export function register(program: Command): void {
  withJobFlags(program.command("generate").description("write the bindings' source files"))
    .option("--depfile <file>", "list the files that were read, as the stamp's dependencies")
    // For build tools that cannot otherwise notice a deleted output.
    .addOption(new Option("--depfile-outputs").hideHelp())
    .action(run);
}

async function run(inputs: readonly string[], flags: Flags): Promise<void> {
  const session = new Session();
  const requests = await requestsOf(inputs, flags, session);
  if (flags.depfile && requests.length > 1) throw new UsageError("--depfile needs a single job");
  for (const request of requests) {
    const { plan } = await generateAloud(await makeJob(request, session), session);
    if (!flags.depfile) continue;
    if (flags.tool) printDiagnostics(plan.dependencies.flatMap(untrackable));
    const outputs = flags.depfileOutputs ? plan.outputs : [];
    writeDepfile(resolve(flags.depfile), plan.stamp, [
      ...plan.inputs,
      ...plan.sources.map((source) => source.path),
      ...plan.dependencies,
      ...settingsFiles(flags),
      ...outputs.map((file) => resolve(plan.outputDirectory, file.path)),
    ]);
  }
}

/** CMake refuses such paths of inputs when it configures, and learns of included files only now. */
function untrackable(file: string): Diagnostic[] {
  const character = /[$#;]/.exec(file)?.[0];
  if (!character) return [];
  const message = `CMake cannot follow edits to this file, as its path holds '${character}'`;
  return [{ severity: "warning", place: { file }, message, hint: "rename it" }];
}
