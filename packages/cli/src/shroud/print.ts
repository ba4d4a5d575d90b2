import { writeSync } from "node:fs";
import { isSystemError } from "@forbind/core/text/system-error";
import { standardOutput } from "../exit.ts";

/** Prints without `process.stdout`, which loads Node's networking when it is a pipe. */
export function print(text: string): void {
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(1, rest));
  } catch (error) {
    if (!isSystemError(error)) throw error;
    // The stream waits for a full pipe, and reports what else is wrong.
    standardOutput().write(rest);
  }
}
