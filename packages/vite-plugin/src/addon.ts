import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { build } from "@forbind/core/build/build";
import { formatDiagnostics } from "@forbind/core/diagnostics/format";
import { generate } from "@forbind/core/job/generate";
import { makeJob } from "@forbind/core/job/request";
import { Session } from "@forbind/core/job/session";
import { readIfPresent, replaceFiles } from "@forbind/core/stamp/atomic";
import { withLock } from "@forbind/core/stamp/lock";
import { digest } from "@forbind/core/text/hash";
import { editable } from "@forbind/watch/interest";
import { configFile, type Project, realPath, requestFor } from "./request.ts";

/** A built import. */
export interface Addon {
  /** Named after its content: Node loads each path only once. */
  readonly path: string;
  /** The text of its ES module and of its types. */
  readonly loader: string;
  readonly types: string;
  readonly warnings: string;
}

/** Another process may be about to load a copy that is no longer the newest. */
const KEEP_MS = 10 * 60 * 1000;

/** Builds one imported file, as often as it is asked to, and only what has changed. */
export class Builder {
  /** Every file that a build has depended on. After a failure, the cure may lie in any of them. */
  readonly watched: Set<string>;
  /** Whether the last build failed, perhaps for want of a module that any file may now gain. */
  failed = false;
  readonly #file: string;
  readonly #project: Project;
  readonly #session = new Session();
  #last: Promise<unknown> = Promise.resolve();

  constructor(file: string, project: Project) {
    this.#file = file;
    this.#project = project;
    this.watched = new Set([file, configFile(project)]);
  }

  build(): Promise<Addon> {
    const next = this.#last.then(() => this.#build());
    this.#last = Promise.allSettled([next]).then(([{ status }]) => {
      this.failed = status === "rejected";
    });
    return next;
  }

  async #build(): Promise<Addon> {
    const session = this.#session;
    session.forget();
    try {
      const request = await requestFor(this.#file, this.#project, session);
      const job = await makeJob(request, session);
      for (const path of [...job.inputs, ...job.sources]) this.watched.add(path);
      return await withLock(join(job.outputDirectory, ".vite.lock"), async () => {
        const { plan, diagnostics } = await generate(job, session);
        let warnings = formatDiagnostics(diagnostics);
        for (const path of plan.dependencies) this.watched.add(path);
        const onOutput = (text: string): void => {
          warnings += text;
        };
        const { products, read } = await build(job, plan, { ...request, onOutput });
        for (const path of editable(read, new Set()))
          if (!path.startsWith(job.outputDirectory + sep)) this.watched.add(path);
        const stem = (products[0] ?? "").replace(/\.node$/, "");
        const [loader, types] = [
          readFileSync(`${stem}.mjs`, "utf8"),
          readFileSync(`${stem}.d.ts`, "utf8"),
        ];
        return { path: publish(stem), loader, types, warnings };
      });
    } finally {
      for (const path of session.paths) this.watched.add(path);
      // Vite hears of a change to a link's target by that one's name.
      for (const path of [...this.watched]) this.watched.add(realPath(path));
    }
  }
}

function publish(stem: string): string {
  const content = readFileSync(`${stem}.node`);
  const path = `${stem}-${digest(content).slice(0, 12)}.node`;
  if (readIfPresent(path)?.equals(content)) utimesSync(path, new Date(), new Date());
  else replaceFiles([{ path, content }]);
  for (const name of readdirSync(dirname(stem))) {
    const other = join(dirname(stem), name);
    if (/-[\da-f]{12}\.node$/.test(name) && Date.now() - statSync(other).mtimeMs > KEEP_MS)
      rmSync(other);
  }
  return path;
}
