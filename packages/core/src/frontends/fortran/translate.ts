import { loadProgram } from "../../fortran/load.ts";
import type { Context, Translation } from "../../job/front-end.ts";
import { describeApi } from "./api/modules.ts";
import { buildTranslation, prefixOf } from "./glue.ts";
import { planUnits } from "./units.ts";

/** Translates Fortran sources into a shim and its model. */
export async function translateFortran(
  paths: readonly string[],
  context: Context,
): Promise<Translation> {
  const { job, report } = context;
  const program = await loadProgram(context, paths);
  const units = planUnits(paths);
  const api = describeApi(program, context, {
    prefix: prefixOf(job),
    units: units.byPath,
  });
  report.checkpoint();
  return buildTranslation(job, units.names, api);
}
