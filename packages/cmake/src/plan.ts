import { SOURCE_FORM_FLAGS } from "@forbind/core/build/compile-steps";
import { nodeHeaders } from "@forbind/core/build/toolchain";
import { fail } from "@forbind/core/diagnostics/report";
import { banner } from "@forbind/core/emit/banner";
import { isCompiled, type Plan, type PlannedFile } from "@forbind/core/job/plan";

const LANGUAGES = { c: "C", "c++": "CXX", fortran: "Fortran" } as const;

/** One element of a CMake list, as a quoted argument. */
export function cmakeArgument(text: string): string {
  const unbalanced = text.split("[").length !== text.split("]").length;
  if (text.includes(";") || text.includes("$<") || unbalanced) {
    fail(undefined, `CMake cannot list '${text}': it holds ';', '$<' or an unmatched bracket`);
  }
  return `"${text.replace(/["\\$]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/**
 * Spells a plan as `FORBIND_PLAN_*` variables. Outputs are named from the output folder.
 * `fixed` says that no edit to an input can change the files to compile.
 */
export function planForCMake(plan: Plan, fixed: boolean): string {
  const lines = [banner("#")];
  const set = (name: string, values: readonly string[]): void => {
    const list = values.map((value) => `\n  ${cmakeArgument(value)}`).join("");
    lines.push(`set(FORBIND_PLAN_${name}${list || ' ""'})`);
  };
  const paths = (test: (file: PlannedFile) => boolean): string[] =>
    plan.outputs.filter(test).map((file) => file.path);

  set("NAME", [plan.name]);
  set("LANGUAGE", [LANGUAGES[plan.language]]);
  set("OUTPUT_DIRECTORY", [plan.outputDirectory]);
  set("STAMP", [plan.stamp]);
  set("INPUTS", plan.inputs);
  set("DEPENDENCIES", plan.dependencies);
  set("CONFIGURE_DEPENDS", fixed ? [] : [...plan.inputs, ...plan.dependencies]);
  set(
    "OUTPUTS",
    paths((file) => !fixed || file.kind !== "other"),
  );
  set(
    "HEADERS",
    paths((file) => file.kind === "header" && file.part === "c"),
  );
  set(
    "EXPORTS",
    paths((file) => file.kind === "exports"),
  );
  set("SOURCE_FORM_FLAGS", [SOURCE_FORM_FLAGS]);
  set("LINKER_OPTIONS", plan.linkerOptions);
  set("GLUE_IS_PART_OF_LIBRARY", [plan.glueIsPartOfLibrary ? "TRUE" : "FALSE"]);
  set(
    "TARGETS",
    plan.bindings.map((binding) => binding.target),
  );
  for (const part of ["glue", ...plan.bindings.map((binding) => binding.target)]) {
    const compiled = plan.outputs.filter(isCompiled).filter((file) => file.part === part);
    set(
      `${part}_SOURCES`,
      compiled.map((file) => file.path),
    );
    set(`${part}_LANGUAGES`, [...new Set(compiled.map((file) => LANGUAGES[file.kind]))]);
  }
  for (const { target, moduleName, requires } of plan.bindings) {
    set(`${target}_MODULE`, [moduleName]);
    set(`${target}_REQUIRES`, requires);
    if (requires.includes("node")) set("NODE_HEADERS", [nodeHeaders()]);
  }
  return `${lines.join("\n")}\n`;
}
