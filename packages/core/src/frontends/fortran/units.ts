import { basename, extname } from "node:path";
import { Names } from "../../emit/names.ts";
import { digest } from "../../text/hash.ts";

/** Above this many inputs, starting a compiler for each would cost more than it saves. */
const MOST_SEPARATE = 64;
const FILES_IN_A_BUCKET = 48;

export interface Units {
  readonly names: readonly string[];
  readonly byPath: ReadonlyMap<string, string>;
}

/** Splits the bindings into parts, by the names of the inputs alone. */
export function planUnits(paths: readonly string[]): Units {
  const stem = (path: string): string => basename(path, extname(path)).toLowerCase();
  if (paths.length <= MOST_SEPARATE) {
    const names = new Names("fortran");
    const byPath = new Map(paths.map((path) => [path, names.claim(stem(path))]));
    return { names: [...byPath.values()], byPath };
  }
  // The count changes only when the library doubles, so a new file disturbs one bucket.
  const count = 2 ** Math.ceil(Math.log2(paths.length / FILES_IN_A_BUCKET));
  const name = (bucket: number): string => `part${bucket + 1}`;
  const bucket = (path: string): number =>
    Number.parseInt(digest(stem(path)).slice(0, 8), 16) % count;
  return {
    names: Array.from({ length: count }, (_, index) => name(index)),
    byPath: new Map(paths.map((path) => [path, name(bucket(path))])),
  };
}
