import { Helpers } from "../../emit/helpers.ts";
import type { BackEnd } from "../../model/output.ts";
import { groupBy } from "../../text/groups.ts";
import { planOf } from "../wrapping/plan.ts";
import { instantiate } from "../wrapping/runtime.ts";
import { isLegacy, settingsOf } from "../wrapping/settings.ts";
import helperSource from "./helpers.h?raw";
import { needsSupport, support, supportFile } from "./support.ts";
import { typesHeader } from "./types-header.ts";
import { typesYaml } from "./types-yaml.ts";
import { header, source } from "./units.ts";

/** The C interface of a C++ library, and the C functions that its Fortran module calls. */
export const backEnd: BackEnd = (library, report) => {
  const plan = planOf(library, report);
  const helpers = new Helpers(instantiate(helperSource, plan.runtime));
  const functions = groupBy(plan.functions, (one) => one.definition?.unit);
  const scopes = [...plan.scopes, ...[...plan.catalog.classes.values()].map(({ scope }) => scope)];
  const units = [...new Set(scopes.map(({ unit }) => unit))];
  const addition = support(plan);
  // Before 0.14 the support was part of the library's own source file.
  const isJoined = isLegacy(settingsOf(library));
  const files = units.flatMap((unit, index) => {
    const own = functions.get(unit) ?? [];
    const joined = isJoined && index === 0 ? addition : undefined;
    return [header(plan, unit, own), source(plan, unit, own, helpers, joined)];
  });
  return {
    files: [
      typesHeader(plan, needsSupport(plan)),
      ...files,
      supportFile(plan, helpers, isJoined ? undefined : addition),
      typesYaml(plan),
    ],
  };
};
