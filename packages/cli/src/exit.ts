import { formatDiagnostics } from "@forbind/core/diagnostics/format";
import { type Diagnostic, InputError } from "@forbind/core/diagnostics/report";
import { describeSystemError, isSystemError } from "@forbind/core/text/system-error";

/** A command line that makes no sense. The exit status is 2. */
export class UsageError extends Error {}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) process.stderr.write(formatDiagnostics(diagnostics));
}

/** What a user should read of any error. Only a fault of Forbind's own has a trace to show. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  if (isSystemError(error)) {
    const place = error.path ? { file: error.path } : undefined;
    return [{ severity: "error", place, message: describeSystemError(error) }];
  }
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof UsageError) return [{ severity: "error", place: undefined, message }];
  const trace = process.env.FORBIND_TRACE && error instanceof Error ? error.stack : undefined;
  const hint = trace ?? "this is a fault in Forbind; set FORBIND_TRACE=1 for details to report";
  return [{ severity: "error", place: undefined, message: `internal error: ${message}`, hint }];
}

/** A reader such as `head` may leave early, which is no fault. */
export function standardOutput(): NodeJS.WriteStream {
  return process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") printDiagnostics(diagnosticsOf(error));
    process.exit(error.code === "EPIPE" ? 0 : 1);
  });
}

/** Runs a command, prints its errors, and gives the exit status: 0, 1 or 2. */
export function exitStatus(command: () => Promise<unknown>): Promise<number> {
  standardOutput();
  return statusOf(command);
}

/** The same, for a command that does not use `process.stdout`. */
export async function statusOf(command: () => Promise<unknown>): Promise<number> {
  try {
    const status = await command();
    return typeof status === "number" ? status : Number(process.exitCode ?? 0);
  } catch (error) {
    printDiagnostics(diagnosticsOf(error));
    return error instanceof UsageError ? 2 : 1;
  }
}
