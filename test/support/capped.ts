import { FORBIND, type Project } from "./project.ts";

/**
 * Runs `forbind` with 20 seconds of processor time and 2 GB of data, on input that is past a limit.
 * Throws unless it is refused in good order, and gives the message.
 */
export async function refusal(project: Project, ...args: string[]) {
  const result = await runCapped(project, ...args);
  if (result.exitCode !== 1 || /internal error|^\s+at .*:\d+/m.test(result.stderr)) {
    throw new Error(
      `not refused in good order: ${result.shortMessage}\n${result.all.slice(0, 2000)}`,
    );
  }
  return result.stderr;
}

/** Runs `forbind` under those caps. The result is that of `Project.attempt`. */
export function runCapped(project: Project, ...args: string[]) {
  return project.attempt(["prlimit", "--cpu=20", "--data=2000000000", FORBIND, ...args]);
}
