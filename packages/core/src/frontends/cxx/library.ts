import { fail, Report } from "../../diagnostics/report.ts";
import type { Context, Translation } from "../../job/front-end.ts";
import type { Job } from "../../job/job.ts";
import { selection } from "../../job/selection.ts";
import type { Typemap } from "../../model/cxx.ts";
import type { Library } from "../../model/library.ts";
import { isScalar } from "../../model/scalar.ts";
import { TARGETS, type Target } from "../../model/target.ts";
import { declareAll, finishNamespace, importer } from "./declarations.ts";
import { allEntries, type Description } from "./entry.ts";
import { librarySettings } from "./places.ts";
import { Scope } from "./scope.ts";
import { type Assembly, Draft, declaration, type Site } from "./site.ts";
import { type Core, plainType } from "./types.ts";

/** With each instantiation of a template counted. The largest real inputs have a few thousand. */
const MOST_DECLARATIONS = 100_000;

const MPI_COMM: Typemap = {
  declared: false,
  fields: {
    c_type: "MPI_Fint",
    cxx_type: "MPI_Comm",
    c_to_cxx: "MPI_Comm_f2c({c_var})",
    cxx_to_c: "MPI_Comm_c2f({cxx_var})",
    f_type: "integer",
    i_type: "integer(C_INT)",
  },
  headers: { c_header: ["mpi.h"], cxx_header: ["mpi.h"] },
  modules: { i_module: { iso_c_binding: ["C_INT"] } },
};

/** Looks up every name of a description, and decides how each value crosses. */
export function translateDescription(given: Description, { job, report }: Context): Translation {
  const description = withTargets(given, job.targets);
  const opaque = new Set<string>();
  // A header's struct is known to be plain only when all of its fields are. What uses one that is
  // not has been decided by then, so the work starts over.
  for (;;) {
    const known = opaque.size;
    const trial = new Report({ strict: report.strict });
    const library = assemble(description, job, trial, opaque);
    if (opaque.size > known) continue;
    for (const diagnostic of trial.diagnostics) report.add(diagnostic);
    report.checkpoint();
    const wanted = (target: Target): boolean => !library.excludedFrom?.includes(target);
    // Fortran calls C functions, whether or not they are offered as a C API.
    const defaultTargets = TARGETS.filter((t) => wanted(t) || (t === "c" && wanted("fortran")));
    return { library, glue: [], defaultTargets };
  }
}

function assemble(
  description: Description,
  job: Job,
  report: Report,
  opaque: Set<string>,
): Library {
  const unfiltered = (): boolean => true;
  let count = 0;
  const assembly: Assembly = {
    description,
    report,
    selected: job.only.length + job.skip.length === 0 ? unfiltered : selection(job, false),
    kept: job.skip.length === 0 ? unfiltered : selection({ only: [], skip: job.skip }, false),
    later: [],
    classes: new Map(),
    opaque,
    typemaps: withBuiltInTypemaps(description.cxx.typemaps),
    spell: spelling(description),
    count: ({ location }, weight = 1) => {
      count += weight;
      if (count <= MOST_DECLARATIONS) return;
      report.error(location, `there are more than ${MOST_DECLARATIONS} declarations`);
      throw new TooLarge();
    },
  };
  const root = new Scope();
  for (const [name, typemap] of assembly.typemaps) declareMapped(root, name, typemap);
  const scope = (description.cxx.namespace ?? []).reduce((outer, n) => outer.namespace(n), root);
  const { settings, inside } = librarySettings(description);
  const site: Site = { assembly, scope, inherited: inside, draft: new Draft() };
  if (description.imports) root.importer = importer(site, description.imports);
  try {
    declareAll(site, description.entries);
    for (const step of assembly.later) step();
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    report.checkpoint();
  }

  const { name, location, headers, language } = description;
  if (!/^[\w.+-]+$/.test(name)) {
    fail(location, `'${name}' cannot name a library`, "use letters, digits and underscores");
  }
  const top = { ...site, assembly: { ...assembly, kept: unfiltered } };
  const own = { ...declaration(top, { location }, name, settings), headers };
  return {
    ...finishNamespace(own, site.draft),
    language,
    nameCase: "declared",
    units: [],
    cxx: { ...description.cxx, typemaps: assembly.typemaps },
  };
}

class TooLarge extends Error {}

/** A target that the job names is on for the whole library, unless single declarations opt in. */
function withTargets(description: Description, targets: readonly Target[]): Description {
  const options = { ...description.options };
  const entries = targets.length > 0 ? allEntries(description.entries) : [];
  for (const target of targets) {
    const option = `wrap_${target}`;
    if (target === "c" && targets.includes("fortran") && option in options) continue;
    if (!entries.some((entry) => entry.options?.[option] === true)) options[option] = true;
  }
  const ownTargets = TARGETS.filter((target) => description.options?.[`wrap_${target}`] === true);
  return { ...description, options, cxx: { ...description.cxx, ownTargets } };
}

function withBuiltInTypemaps(
  given: ReadonlyMap<string, Typemap> = new Map(),
): Map<string, Typemap> {
  const own = given.get("MPI_Comm");
  return new Map(given).set("MPI_Comm", {
    declared: false,
    fields: { ...MPI_COMM.fields, ...own?.fields },
    headers: { ...MPI_COMM.headers, ...own?.headers },
    modules: { ...MPI_COMM.modules, ...own?.modules },
  });
}

function declareMapped(root: Scope, type: string, { fields }: Typemap): void {
  if (isScalar(type) || /^(std::)?string$/.test(type)) return;
  const path = type.split("::");
  const name = path.pop() ?? "";
  const scope = path.reduce((outer, step) => outer.namespace(step), root);
  const { base, typedef = "" } = fields;
  const kind = base === "shadow" ? "object" : base === "struct" ? "struct" : "mapped";
  const core: Core = isScalar(typedef) ? { kind: "scalar", scalar: typedef } : { kind, type };
  scope.types.set(name, { kind: "type", type: plainType(core, type) });
}

/**
 * In C, `struct point` and a typedef `point` are different names, and a header may have either.
 * The declarations show which: the bare name, unless every use has the keyword.
 */
function spelling({ language, entries }: Description): Assembly["spell"] {
  if (language !== "c") return (_, name) => name;
  const bare = new Set<string>();
  const tagged = new Map<string, number>();
  for (const { decl } of allEntries(entries)) {
    for (const [, tag, word = ""] of decl?.text.matchAll(/(\b(?:struct|enum)\s+)?(\w+)/g) ?? []) {
      if (tag) tagged.set(word, (tagged.get(word) ?? 0) + 1);
      else bare.add(word);
    }
  }
  return (keyword, name) => {
    const used = keyword === "enum" || (tagged.get(name) ?? 0) > 1;
    return used && !bare.has(name) ? `${keyword} ${name}` : name;
  };
}
