import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const FORBIND = join(ROOT, "bin", "forbind.js");
export const PYTHON = process.env.PYTHON ?? join(ROOT, ".venv", "bin", "python");
export const FC = process.env.FC ?? "gfortran";
export const CC = process.env.CC ?? "gcc";
export const CXX = process.env.CXX ?? "g++";

// Each run of the tests has one folder, which is removed when the run ends.
const scratch = process.env.FORBIND_TEST_DIRECTORY ?? tmpdir();

/** A user's project in a scratch folder. Commands run inside it, with `forbind` on the path. */
export class Project {
  directory: string;

  constructor(files: Record<string, string | Uint8Array> = {}, prefix = "project-") {
    this.directory = mkdtempSync(join(scratch, prefix));
    this.write(files);
  }

  /** Starts from a copy of a folder of this repository, such as `examples/power`. */
  static from(folder: string, prefix?: string) {
    const project = new Project({}, prefix);
    cpSync(join(ROOT, folder), project.directory, { recursive: true });
    return project;
  }

  path(...parts: string[]) {
    return join(this.directory, ...parts);
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string) {
    return readFileSync(this.path(name), "utf8");
  }

  /** The files in and under a folder, by their paths from it, in order. */
  files(folder: string) {
    return readdirSync(this.path(folder), { recursive: true, encoding: "utf8" })
      .filter((name) => statSync(this.path(folder, name)).isFile())
      .sort();
  }

  /** Replaces text that must be there. */
  edit(name: string, from: string, to: string) {
    const text = this.read(name);
    if (!text.includes(from)) throw new Error(`${name} does not hold '${from}'`);
    this.write({ [name]: text.replace(from, () => to) });
  }

  remove(name: string) {
    rmSync(this.path(name), { recursive: true });
  }

  /** Runs a command that may fail. The result has `exitCode`, `stdout`, `stderr` and `all`. */
  attempt(command: string[], env: Record<string, string> = {}) {
    const [program, ...args] = command;
    const PATH = [join(scratch, "bin"), process.env.PATH].join(delimiter);
    return execa(program, args, {
      cwd: this.directory,
      env: { PATH, PYTHON, FC, CC, CXX, ...env },
      stdin: "ignore",
      all: true,
      reject: false,
    });
  }

  /** Runs a command that must succeed, and gives its standard output. */
  async run(command: string[], env: Record<string, string> = {}) {
    const result = await this.attempt(command, env);
    if (result.failed) throw new Error(`${result.shortMessage}\n${result.all}`);
    return result.stdout;
  }

  /** Runs `forbind`, with flags under which any warning in generated code fails a build. */
  forbind(...args: string[]) {
    return this.run([FORBIND, ...args], STRICT_FLAGS);
  }

  /** Runs Python source that can import from `folder`. */
  python(source: string, folder = "out") {
    return this.run([PYTHON, "-c", source], { PYTHONPATH: this.path(folder) });
  }
}

/** Optimisation stays on, as users have it: some faults of generated code show only then. */
export const STRICT_FLAGS = {
  CFLAGS: "-Wall -Wextra -Werror",
  CXXFLAGS: "-Wall -Wextra -Werror",
};
