import { probeCompiler } from "../../../fortran/kinds/probe.ts";
import type { Context, Translation } from "../../../job/front-end.ts";
import { selection } from "../../../job/selection.ts";
import { buildTranslation, prefixOf } from "../../fortran/glue.ts";
import { loadPackages, type Source } from "../package/load.ts";
import type { Variable } from "../package/package.ts";
import { describePackages } from "./api/describe.ts";
import { expose } from "./exposure.ts";
import { settingsOf } from "./options.ts";
import { reshape } from "./reshape.ts";
import { writeSources } from "./sources.ts";
import { writeStartup } from "./startup.ts";
import { fitsTable, tabulate } from "./tables.ts";
import { planPinning } from "./views.ts";

/** Packages become Fortran modules, with the shims and tables that reach them from outside. */
export async function translateDescriptors(context: Context): Promise<Translation> {
  const { job, session, report } = context;
  const settings = settingsOf(job);
  const read = (path: string): Source => ({ path, text: session.readText(path) });
  const inputs = job.inputs.map(read);
  const packages = loadPackages(inputs, settings.imports.map(read), settings, report);
  const sources = writeSources(packages, settings.classInterface, report);
  const isSelective = job.only.length + job.skip.length > 0;
  const exposures = expose(packages, isSelective ? selection(job, true) : undefined, report);
  report.checkpoint();

  const prefix = prefixOf(job);
  const facts = await probeCompiler({ compiler: job.compilers.fortran, flags: job.fortranFlags });
  const forPython = job.targets.length === 0 || job.targets.includes("python");
  const forOthers = job.targets.some((target) => target !== "python");
  const needsAccessors = (variable: Variable): boolean => forOthers || !fitsTable(variable);
  const choices = { prefix, facts, needsAccessors };
  const { api, units, data } = describePackages(exposures, choices, report);
  report.checkpoint();

  const { pin, files: pinning } = planPinning(prefix, packages);
  const exported = buildTranslation(job, units, { ...api, labels: [pin.take, pin.drop] });
  const { comments } = settings;
  const tables = tabulate(forPython ? exposures : [], data, { facts, pin, comments });
  const library = reshape(exported.library, exposures, { tabled: tables.variables, pin, comments });
  return {
    ...exported,
    library: forPython ? { ...library, startup: writeStartup(exposures, data, comments) } : library,
    glue: [...sources, ...exported.glue, ...tables.files, ...pinning],
    glueIsPartOfLibrary: true,
    defaultTargets: ["python"],
  };
}
