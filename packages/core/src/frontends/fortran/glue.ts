/** Puts together a translation: the model, the shims, the run-time support and the export lists. */
import { banner } from "../../emit/banner.ts";
import { identifier } from "../../emit/names.ts";
import type { Translation } from "../../job/front-end.ts";
import type { Job } from "../../job/job.ts";
import { type Library, NO_MEMBERS } from "../../model/library.ts";
import type { GeneratedFile } from "../../model/output.ts";
import type { Routine } from "../../model/routine.ts";
import type { Api } from "./api/types.ts";
import { Assembly, C_ONLY } from "./assemble.ts";
import {
  guardedName,
  guardedSource,
  LINKER_OPTIONS,
  runtimeSource,
  STOP_GUARD,
} from "./runtime/index.ts";
import { type ShimContext, ShimFile } from "./shim/file.ts";
import { writeRelease } from "./shim/objects.ts";

export const NO_API: Api = {
  externals: [],
  groups: [],
  procedures: [],
  measures: new Map(),
  labels: [],
  modules: [],
  kindChecks: [],
};

/** What the library's C names and generated files start with. */
export function prefixOf(job: Job): string {
  return identifier("c", `${job.name}_`).slice(0, -1).toLowerCase();
}

export function buildTranslation(job: Job, units: readonly string[], api: Api): Translation {
  const prefix = prefixOf(job);
  const context: ShimContext = {
    release: `${prefix}__free`,
    types: api.groups.flatMap((group) => group.types.map(({ type }) => type)),
    measures: api.measures,
    kindChecks: api.kindChecks,
    modules: api.modules,
  };
  const externals = new Map(units.map((unit): [string, string[]] => [unit, []]));
  for (const { route, unit } of api.procedures)
    if (route.kind === "external") externals.get(unit)?.push(route.name);
  const shims = new Map(
    units.map((unit) => [
      unit,
      new ShimFile(`${prefix}_${unit}_shim`, context, externals.get(unit)),
    ]),
  );
  const runtime = new ShimFile(`${prefix}__runtime`, { ...context, kindChecks: [], modules: [] });
  const location = { file: job.inputs[0] ?? job.name, line: 1, column: 1 };
  const release: Routine = {
    ...writeRelease(runtime),
    name: context.release,
    location,
    doc: "Releases a handle, or the owner of an array or string. A null pointer is ignored.",
    callee: { kind: "function", symbol: context.release },
    excludedFrom: C_ONLY,
  };
  const assembly = new Assembly(api, (unit) => shims.get(unit) ?? runtime, job.targets);
  const { functions, namespaces } = assembly.top();
  const library: Library = {
    ...NO_MEMBERS,
    name: job.name,
    location,
    language: "fortran",
    nameCase: "lower",
    units,
    functions: [release, ...functions],
    namespaces,
    aliases: [],
    headers: [],
    stopGuard: { ...STOP_GUARD, entry: guardedName(prefix), release: context.release },
  };
  const all = new Map([[context.release, release], ...assembly.functions]);
  const guarded = job.targets.includes("ctypes");
  const symbols = new Set([
    ...all.keys(),
    guardedName(prefix),
    ...api.labels,
    ...(guarded ? [...all.keys()].map(guardedName) : []),
  ]);
  const fortran = (path: string, file: ShimFile): GeneratedFile => ({
    path,
    kind: "fortran",
    text: file.toString(),
  });
  return {
    library,
    glue: [
      ...[...shims].map(([unit, file]) => fortran(`${prefix}_${unit}_shim.f90`, file)),
      fortran(`${prefix}_handles.f90`, runtime),
      runtimeSource(prefix),
      ...(guarded ? [guardedSource(prefix, all, assembly.structs)] : []),
      ...exportLists(job.name, [...symbols].sort()),
    ],
    linkerOptions: LINKER_OPTIONS,
    defaultTargets: ["c", "python"],
  };
}

function exportLists(name: string, symbols: readonly string[]): GeneratedFile[] {
  const list = (margin: string, end: string): string[] =>
    symbols.map((symbol) => margin + symbol + end);
  const map = [banner("/*"), "{", "  global:", ...list("    ", ";"), "  local: *;", "};", ""];
  const def = [banner(";"), "EXPORTS", ...list("    ", ""), ""];
  return [
    { path: `${name}.map`, kind: "exports", text: map.join("\n") },
    { path: `${name}.def`, kind: "exports", text: def.join("\n") },
  ];
}
