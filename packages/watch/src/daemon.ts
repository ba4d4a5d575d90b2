import { join } from "node:path";
import type { Built } from "@forbind/core/build/build";
import type { Diagnostic } from "@forbind/core/diagnostics/report";
import { generate } from "@forbind/core/job/generate";
import { sourceLanguage } from "@forbind/core/job/input-kind";
import type { Job } from "@forbind/core/job/job";
import type { Plan } from "@forbind/core/job/plan";
import { makeJob, type Request } from "@forbind/core/job/request";
import { Session } from "@forbind/core/job/session";
import { isSystemError } from "@forbind/core/text/system-error";
import { runCommand } from "./exec.ts";
import { describeInterest, type Follower, follow, type Interest, unannounced } from "./files.ts";
import { type Batch, Inbox } from "./inbox.ts";
import { editable, type Patterns, patternsOf } from "./interest.ts";
import { summarize } from "./summary.ts";

export interface WatchOptions {
  /** States the jobs. It is asked again when the config or the set of files changes. */
  requests(session: Session): Promise<readonly Request[]>;
  /** The config file, whether or not it exists yet. */
  readonly config?: string | undefined;
  readonly build?: ((job: Job, plan: Plan, request: Request) => Promise<Built>) | undefined;
  /** A shell command to run after each round in which nothing failed. */
  readonly exec?: string | undefined;
  readonly signal: AbortSignal;
  onLine(line: string): void;
  onDiagnostics(diagnostics: readonly Diagnostic[]): void;
  diagnose(error: unknown): readonly Diagnostic[];
}

interface Watched {
  readonly request: Request;
  readonly job: Job;
  /** What its last good run read. Nothing after a failure, so that any event tries it again. */
  reads?: ReadonlySet<string> | undefined;
}

/** Keeps jobs up to date until `signal` ends it. Errors are reported, and it goes on. */
export function watch(options: WatchOptions): Promise<void> {
  return new Daemon(options).run();
}

class Daemon {
  readonly #options: WatchOptions;
  readonly #session = new Session({ watched: true });
  readonly #inbox: Inbox;
  #jobs: readonly Watched[] = [];
  #patterns: Patterns = { named: [], roots: [], includeDirectories: [] };
  /** The hash of each followed file as the last round saw it. */
  #seen = new Map<string, string | undefined>();
  #watcher:
    | { readonly key: string; readonly polls: boolean; readonly handle: Follower }
    | undefined;
  /** The last round's errors, which a round that no saved file started does not repeat. */
  #errors = "";
  /** Whether the system has refused to watch more, so that files are polled. */
  #polls = false;

  constructor(options: WatchOptions) {
    this.#options = options;
    this.#inbox = new Inbox(options.signal);
  }

  async run(): Promise<void> {
    try {
      for (let batch: Batch = { files: [], others: true }; !this.#options.signal.aborted; ) {
        await this.#round(batch);
        batch = await this.#inbox.take();
      }
    } finally {
      await this.#watcher?.handle.close();
    }
  }

  async #round(batch: Batch): Promise<void> {
    const { exec, signal, onLine } = this.#options;
    this.#session.forget(batch.files);
    const saved = batch.files.filter((path) => this.#session.hash(path) !== this.#seen.get(path));
    if (saved.length === 0 && !batch.others) return;

    const errors: Diagnostic[] = [];
    const attempt = <T>(step: Promise<T>): Promise<T | undefined> =>
      step.catch((error: unknown) => {
        if (!signal.aborted) errors.push(...this.#options.diagnose(error));
        return undefined;
      });
    const lines: string[] = [];
    const earlier = this.#jobs;
    // Only a Fortran file that is still there cannot change a job's name, inputs or settings.
    const isSettled = (path: string): boolean =>
      sourceLanguage(path) === "fortran" &&
      Boolean(this.#seen.get(path) && this.#session.hash(path));
    if (batch.others || !saved.every(isSettled) || earlier.length === 0) {
      this.#jobs = (await attempt(this.#findJobs())) ?? [];
    }
    for (const watched of this.#jobs) {
      const own = saved.filter((path) => watched.reads?.has(path));
      if (watched.reads && own.length === 0) continue;
      const line = await attempt(this.#update(watched, own, attempt));
      if (line) lines.push(line);
    }
    await this.#follow(this.#jobs !== earlier, errors.length > 0);

    const text = JSON.stringify(errors);
    const isRepeat = errors.length > 0 && saved.length === 0 && text === this.#errors;
    this.#errors = text;
    if (isRepeat || signal.aborted) return;
    this.#options.onDiagnostics(errors);
    for (const line of lines) onLine(line);
    if (errors.length > 0 && lines.length < Math.max(1, this.#jobs.length)) {
      onLine("errors; the last good outputs are kept");
    }
    if (!exec || errors.length > 0 || lines.length === 0) return;
    const failure = await runCommand(exec, signal);
    if (failure) onLine(`the command ${failure}`);
  }

  /** A job that is as it was keeps its state, and so is not run again. */
  async #findJobs(): Promise<readonly Watched[]> {
    const requests = await this.#options.requests(this.#session);
    this.#patterns = patternsOf(requests);
    const jobs: Watched[] = [];
    for (const request of requests) {
      const found = { request, job: await makeJob(request, this.#session) };
      const text = JSON.stringify([found.request, found.job]);
      jobs.push(this.#jobs.find((old) => JSON.stringify([old.request, old.job]) === text) ?? found);
    }
    const isSame = jobs.length === this.#jobs.length && jobs.every((at, i) => at === this.#jobs[i]);
    return isSame && jobs.length > 0 ? this.#jobs : jobs;
  }

  async #update(
    watched: Watched,
    saved: readonly string[],
    attempt: <T>(step: Promise<T>) => Promise<T | undefined>,
  ): Promise<string> {
    const { job, request } = watched;
    const startedAt = performance.now();
    watched.reads = undefined;
    // Hashed before they are compiled, so that a save during the build counts as a change.
    for (const path of job.sources) this.#session.hash(path);
    const generation = await generate(job, this.#session);
    this.#options.onDiagnostics(generation.diagnostics);
    const { plan } = generation;
    const building = this.#options.build?.(job, plan, request);
    const built = building && ((await attempt(building)) ?? "failed");
    const generated = new Set(plan.outputs.map((file) => join(plan.outputDirectory, file.path)));
    const headers = typeof built === "object" ? editable(built.read, generated) : [];
    const reads = [...job.inputs, ...job.sources, ...plan.dependencies, ...plan.absent, ...headers];
    if (built !== "failed") watched.reads = new Set(reads);
    return summarize({ generation, saved, built, milliseconds: performance.now() - startedAt });
  }

  async #follow(jobsChanged: boolean, failed: boolean): Promise<void> {
    const { named, roots, includeDirectories } = this.#patterns;
    const { config } = this.#options;
    const files = new Set([...(config ? [config] : []), ...named]);
    for (const { job, reads } of this.#jobs) {
      for (const path of reads ?? [...job.inputs, ...job.sources]) files.add(path);
    }
    // What a failed run needed is not known, so nothing that was followed is let go.
    if (failed) for (const path of [...this.#seen.keys(), ...this.#session.paths]) files.add(path);
    const fresh = [...files].filter((path) => !this.#seen.has(path));
    const isSame = fresh.length === 0 && files.size === this.#seen.size;
    // A file that nobody follows could change unseen, so it must not stay in memory.
    if (!isSame) this.#session.forget(this.#session.paths.filter((path) => !files.has(path)));
    this.#seen = new Map([...files].map((path) => [path, this.#session.hash(path)]));
    const polls = this.#polls;
    if (isSame && !jobsChanged && !failed && this.#watcher?.polls === polls) return;

    const folders = failed ? includeDirectories : [];
    // A name that is missing may have been a folder's.
    const awaited = unannounced(files, [...roots, ...folders, ...named]);
    const interest: Interest = { files, roots, folders, awaited, polls };
    const key = describeInterest(interest);
    if (key === this.#watcher?.key) return;
    // Chokidar shares one system watcher for each path, so the old one goes first.
    await this.#watcher?.handle.close();
    const handle = await follow(interest, {
      onFile: (path, followed) => this.#inbox.add(path, followed),
      onError: (error) => this.#onWatcherError(error, polls),
    });
    this.#watcher = { key, polls, handle };
    // Whatever happened between reading the files and following them sent no event.
    this.#inbox.add("", false);
    const disk = new Session();
    for (const [path, hash] of this.#seen) {
      if (disk.identify(path, this.#session.identify(path))?.hash !== hash)
        this.#inbox.add(path, true);
    }
  }

  #onWatcherError(error: unknown, polls: boolean): void {
    const code = isSystemError(error) ? error.code : undefined;
    // A round reports a loop of links, if that matters to a job.
    if (code === "ELOOP") return;
    if (polls || (code !== "ENOSPC" && code !== "EMFILE")) {
      this.#options.onDiagnostics(this.#options.diagnose(error));
    } else if (!this.#polls) {
      this.#polls = true;
      const message = `the system can watch no more files (${code}), so they are polled`;
      const hint = "on Linux, raise fs.inotify.max_user_watches or max_user_instances";
      this.#options.onDiagnostics([{ severity: "warning", place: undefined, message, hint }]);
      this.#inbox.add("", false);
    }
  }
}
