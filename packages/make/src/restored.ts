import { rmSync, statSync } from "node:fs";
import { headersRead } from "@forbind/core/build/compile";
import type { CompileStep } from "@forbind/core/build/step";

const NO_THROW = { throwIfNoEntry: false } as const;

/** Removes each object that make would keep, though a file was since restored with an older time. */
export function removeOvertakenObjects(steps: readonly CompileStep[]): void {
  // Most objects read the same system headers.
  const seen = new Map<
    string,
    { readonly mtimeMs: number; readonly ctimeMs: number } | undefined
  >();
  for (const step of steps) {
    const object = statSync(step.output, NO_THROW);
    if (!object) continue;
    const isOvertaken = [step.source, ...step.includes, ...headersRead(step)].some((path) => {
      if (!seen.has(path)) seen.set(path, statSync(path, NO_THROW));
      const file = seen.get(path);
      return file && file.ctimeMs > object.ctimeMs && file.mtimeMs <= object.mtimeMs;
    });
    if (isOvertaken) rmSync(step.output);
  }
}
