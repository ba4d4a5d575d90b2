import { fail } from "../diagnostics/report.ts";
import { describeSystemError } from "../text/system-error.ts";

export interface ToolResult {
  readonly ok: boolean;
  /** Whether it was ended for taking longer than its `seconds`. */
  readonly late?: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

export interface ToolOptions {
  readonly cwd?: string;
  readonly input?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal | undefined;
  /** What to do if the program is missing, such as "install gfortran, or set FC". */
  readonly hint?: string;
  /** Ends it after this long, with the programs that it has started. */
  readonly seconds?: number;
}

/** Runs a program with no shell. A program that cannot start is an `InputError`. */
export async function runTool(
  command: readonly string[],
  options: ToolOptions = {},
): Promise<ToolResult> {
  const { execa } = await import("execa");
  const [program = "", ...args] = command;
  // A compiler's driver does not pass a signal on, so its whole process group must get it.
  const grouped = options.seconds !== undefined && process.platform !== "win32";
  const running = execa(program, args, {
    detached: grouped,
    cwd: options.cwd,
    env: options.env,
    cancelSignal: options.signal,
    ...(options.input === undefined ? { stdin: "ignore" } : { input: options.input }),
    reject: false,
    stripFinalNewline: false,
    maxBuffer: 400_000_000,
  });
  let late = false;
  const end = (): void => {
    late = true;
    try {
      if (running.pid) process.kill(grouped ? -running.pid : running.pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  };
  const timer = options.seconds === undefined ? undefined : setTimeout(end, options.seconds * 1000);
  const result = await running.finally(() => clearTimeout(timer));
  options.signal?.throwIfAborted();
  if (result.exitCode === undefined && !result.isTerminated) {
    fail(undefined, `cannot run '${program}': ${describeSystemError(result.cause)}`, options.hint);
  }
  return {
    ok: !result.failed,
    late: late && result.failed,
    stdout: result.stdout,
    stderr: result.stderr,
  };
}

/** Maps `items` through `task`, with one task at a time for each core. */
export async function inParallel<T, R>(
  items: readonly T[],
  task: (item: T) => Promise<R>,
): Promise<R[]> {
  const { availableParallelism } = await import("node:os");
  const results: R[] = [];
  const queue = items.entries();
  const work = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await task(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}
