/** What old code does not declare: it comes from forbind.toml, directives and doc comments. */
import { didYouMean } from "../../../diagnostics/nearest.ts";
import type { Location, Report } from "../../../diagnostics/report.ts";
import type { Signature } from "../../../fortran/semantics/symbol.ts";
import type { Job } from "../../../job/job.ts";
import { matchNames, type NameTest } from "../../../job/selection.ts";
import type { Intent } from "../../../model/routine.ts";
import { readDirective } from "./directives.ts";
import { type Commentary, type CommentedExtents, readComment } from "./doxygen.ts";

export interface ArgumentHint {
  readonly intent?: Intent | undefined;
  /** Bounds as Fortran spells them. The user stated them, so they are taken at their word. */
  readonly dimension?: string | undefined;
  /** Extents from a doc comment, which count for less. */
  readonly commented?: CommentedExtents | undefined;
  readonly doc?: string | undefined;
}

export interface Hints {
  /** The name by which forbind.toml knows the procedure. */
  readonly procedure: string;
  readonly doc: string | undefined;
  readonly releasesLock: boolean;
  /** By lower-case name. `f.x` is the argument `x` of the callback `f`. */
  readonly arguments: ReadonlyMap<string, ArgumentHint>;
}

export const NO_HINTS: Hints = {
  procedure: "",
  doc: undefined,
  releasesLock: false,
  arguments: new Map(),
};

export interface Hinted {
  readonly path: readonly string[];
  readonly signature: Signature;
  readonly doc: string | undefined;
  readonly location: Location;
}

export class HintReader {
  readonly #report: Report;
  readonly #settings: readonly { matches: NameTest; settings: Job["procedures"][number] }[];
  readonly #unmatched = new Set<string>();

  constructor(job: Job, report: Report) {
    this.#report = report;
    this.#settings = job.procedures.map((settings) => {
      this.#unmatched.add(settings.pattern);
      return { settings, matches: matchNames([settings.pattern], true) };
    });
  }

  /** Later sources win: the doc comment, then directives, then forbind.toml. */
  read({ path, signature, doc, location }: Hinted): Hints {
    const comment: Commentary = readComment(doc);
    const hints = new Map<string, ArgumentHint>(comment.arguments);
    let releasesLock = false;
    const known = signature.args.map((argument) => argument.name.toLowerCase());
    const set = (name: string, hint: ArgumentHint, place: Location | undefined): void => {
      const key = name.toLowerCase();
      const [argument = ""] = key.split(".");
      if (known.includes(argument)) hints.set(key, { ...hints.get(key), ...hint });
      else if (place) {
        const message = `'${path.at(-1)}' has no argument '${name}'`;
        this.#report.error(place, message, didYouMean(argument, known));
      }
    };
    // Entries share the directives of their procedure, and each has only some of the arguments.
    const shared = signature.scope.unit.body.some((node) => node.kind === "entry");
    for (const directive of signature.scope.directives) {
      const place = directive.origin ?? location;
      const own = directive.tool === "forbind";
      const read = readDirective(directive.text);
      if (own && read.problem) this.#report.error(place, read.problem, DIRECTIVES);
      releasesLock ||= read.releasesLock;
      for (const [name, hint] of read.arguments)
        set(name, hint, own && !shared ? place : undefined);
    }
    for (const { matches, settings } of this.#settings) {
      if (!matches(path)) continue;
      this.#unmatched.delete(settings.pattern);
      // A pattern may cover procedures that lack some of the arguments.
      const exact = settings.pattern.toLowerCase().split(".").at(-1) === path.at(-1)?.toLowerCase();
      const place = exact ? location : undefined;
      for (const [name, intent] of Object.entries(settings.intents)) set(name, { intent }, place);
      for (const [name, dimension] of Object.entries(settings.dimensions))
        set(name, { dimension }, place);
      releasesLock = settings.releaseGil ?? releasesLock;
    }
    const procedure = path.at(-1)?.toLowerCase() ?? "";
    return { procedure, doc: comment.doc, releasesLock, arguments: hints };
  }

  /** Warns of settings that applied to nothing, which are most likely misspelt. */
  finish(): void {
    for (const pattern of this.#unmatched) {
      this.#report.warning(undefined, `the settings for '${pattern}' match no bound procedure`);
    }
  }
}

const DIRECTIVES =
  "a directive is 'intent(in|out|inout) NAMES', 'dimension(BOUNDS) NAMES' or 'release_gil'";

/** The hints for the arguments of the callback `name`. */
export function hintsWithin(hints: Hints, name: string): Hints {
  const prefix = `${name.toLowerCase()}.`;
  const inner = [...hints.arguments]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, hint]) => [key.slice(prefix.length), hint] as const);
  return { ...NO_HINTS, arguments: new Map(inner) };
}
