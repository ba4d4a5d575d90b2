import { dirname } from "node:path";
import { cmakeArgument } from "@forbind/cmake/plan";
import { banner } from "@forbind/core/emit/banner";
import { inputKind } from "@forbind/core/job/input-kind";
import type { PlanEntry } from "@forbind/core/transform/outputs";
import type { TransformPlan } from "@forbind/core/transform/run";
import { continued, makeWord, objectOf, remakeRule } from "@forbind/make/spelling";

export interface Spelling {
  source(path: string): string;
  output(path: string): string;
}

function lists(entries: readonly PlanEntry[], { source, output }: Spelling) {
  const sources = (some: readonly PlanEntry[]) =>
    some.flatMap((it) => (it.source ? source(it.source) : []));
  return {
    transform: sources(entries),
    append: entries.map((entry) => output(entry.output)),
    remove: sources(entries.filter((entry) => !entry.replicate)),
  };
}

function libraries({ entries }: TransformPlan): [string, PlanEntry[]][] {
  const names = new Set(entries.flatMap(({ lib }) => lib ?? []));
  return [...names].map((name) => [name, entries.filter(({ lib }) => lib === name)]);
}

/** Loki's plan: three lists, and three more for each `lib`. */
export function planForCMake(plan: TransformPlan, spelling: Spelling): string {
  const word = (path: string): string => (/^[\w./+-]+$/.test(path) ? path : cmakeArgument(path));
  const set = (ending: string, entries: readonly PlanEntry[]): string[] =>
    Object.entries(lists(entries, spelling)).flatMap(([name, paths]) => [
      `set( LOKI_SOURCES_TO_${name.toUpperCase()}${ending}`,
      ...paths.map((path) => `    ${word(path)}`),
      "   )",
    ]);
  const byLibrary = libraries(plan).flatMap(([name, entries]) => set(`_${name}`, entries));
  return `${[banner("#"), ...set("", plan.entries), ...byLibrary].join("\n")}\n`;
}

export function readListForCMake(paths: readonly string[]): string {
  return `${banner("#")}\nset(FORBIND_TRANSFORM_READ\n  ${paths.map(cmakeArgument).join("\n  ")})\n`;
}

export function planForJson(plan: TransformPlan, spelling: Spelling): string {
  const libs = libraries(plan).map(([name, entries]) => [name, lists(entries, spelling)]);
  const data = {
    mode: plan.mode,
    ...lists(plan.entries, spelling),
    libs: Object.fromEntries(libs),
  };
  return `${JSON.stringify(data, undefined, 2)}\n`;
}

const isFortran = (path: string): boolean => inputKind(path) === "fortran";

/** The same lists as variables that start with `name`, and what else compile rules need. */
export function planForMake({ entries, moduleOrder }: TransformPlan, name = "LOKI"): string {
  const { transform, append, remove } = lists(entries, { source: String, output: String });
  const set = (ending: string, paths: Iterable<string>): string =>
    continued(`${name}_${ending} :=`, [...paths].map(makeWord));
  const lines = [
    banner("#"),
    set("SOURCES_TO_TRANSFORM", transform),
    set("SOURCES_TO_APPEND", append.filter(isFortran)),
    set("SOURCES_TO_REMOVE", remove),
    set(
      "OTHER_OUTPUTS",
      append.filter((path) => !isFortran(path)),
    ),
    set("INCLUDE_DIRECTORIES", new Set([...append, ...transform].map(dirname))),
    `define ${name}_MODULE_RULES`,
    ...Object.entries(moduleOrder).map(
      ([file, needs]) => `${objectOf(file)}: ${needs.map(objectOf).join(" ")}`,
    ),
    "endef",
  ];
  return `${lines.join("\n")}\n`;
}

export function remakeRules(
  plan: TransformPlan,
  read: readonly string[],
  fragment: string,
  name: string,
  record: string,
): string {
  const files = [...read, plan.stamp, ...plan.entries.map(({ output }) => output)];
  const lines = [
    `define forbind_transform_${name}_recorded`,
    record,
    "endef",
    ...remakeRule(fragment, files),
  ];
  return `${lines.join("\n")}\n`;
}
