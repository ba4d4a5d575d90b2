import { fail, type Location, type Report } from "../../../diagnostics/report.ts";
import { type Expression, print } from "../syntax/expression.ts";
import type { DescriptorFile, GroupNode } from "../syntax/tree.ts";
import { orderTypes } from "./derived-types.ts";
import { Macros } from "./macros.ts";
import type { Command, Group, Macro, Package, Routine, Verbatim } from "./package.ts";
import { checkCommand, checkRoutine } from "./routines.ts";
import { checkName, documentation, type Scope } from "./scope.ts";
import type { Settings } from "./settings.ts";
import { applyAliases, type Checked, checkVariable } from "./variables.ts";

/** The Fortran routines of the run-time database, which no routine of a package can replace. */
export const ENTRY_POINTS = ["gallot", "gchange", "gfree", "setlimit"] as const;

/** A package before the names in its bounds are looked up, which may need other packages. */
export type Unlinked = Omit<Package, "sizes">;

export function checkPackage(
  file: DescriptorFile,
  imported: ReadonlyMap<string, Expression>,
  settings: Settings,
  report: Report,
): Unlinked {
  const { name, location } = file;
  report.attempt(() => checkName(name, location));
  const macros = new Macros(imported);
  const { definitions, wantsIncludes } = defineMacros(file, macros, report);
  const variableNames = (groups: readonly GroupNode[]): Set<string> => {
    const names = new Set<string>();
    for (const { entries } of groups) {
      for (const entry of entries) if (!entry.routine) names.add(entry.name.toLowerCase());
    }
    return names;
  };
  const globals = variableNames(file.groups.filter((node) => !node.derived));
  const foreign = new Map<string, Location>();
  const check = (derived: boolean): Group[] =>
    file.groups
      .filter((node) => node.derived === derived)
      .map((node) => {
        const own = derived ? variableNames([node]) : globals;
        const isVariable = (word: string): boolean =>
          own.has(word.toLowerCase()) || globals.has(word.toLowerCase());
        return checkGroup(node, { settings, report, macros, isVariable, foreign });
      });
  const [groups, types] = [check(false), check(true)];
  checkDuplicates(groups, types, report);
  const ordered = orderTypes(types, report);
  return { name, location, definitions, groups, types: ordered, foreign, wantsIncludes };
}

/** The final value of each macro of a file, for other files to use. */
export function exportedMacros(
  file: DescriptorFile,
  imported: ReadonlyMap<string, Expression>,
  report: Report,
): Macro[] {
  const { definitions } = defineMacros(file, new Macros(imported), report);
  return definitions.filter((definition) => definition.kind === "macro");
}

function defineMacros(
  file: DescriptorFile,
  macros: Macros,
  report: Report,
): Pick<Package, "definitions" | "wantsIncludes"> {
  let wantsIncludes = false;
  const early: (Omit<Macro, "final"> | Verbatim)[] = [];
  for (const definition of file.definitions) {
    if (macros.budget.isSpent) break;
    if (definition.kind === "verbatim") {
      early.push({ kind: "verbatim", text: definition.text });
      continue;
    }
    const { name, location } = definition;
    if (name === "includes" && /^(yes|no)$/.test(print(definition.value))) {
      wantsIncludes = print(definition.value) === "yes";
      continue;
    }
    const value = report.attempt(() => macros.define(name, definition.value, location));
    if (value) early.push({ kind: "macro", name, value });
  }
  const definitions = early.map((definition) => {
    if (definition.kind === "verbatim") return definition;
    const final = macros.budget.isSpent
      ? undefined
      : report.attempt(() => macros.final(definition.name));
    return { ...definition, final: final ?? definition.value };
  });
  return { definitions, wantsIncludes };
}

function checkGroup(node: GroupNode, scope: Scope): Group {
  const { name, location, attributes, common } = node;
  const { report, settings } = scope;
  const local = attributes.includes("local");
  const language = settings.ignoreLanguage ? "fortran" : (node.language ?? "fortran");
  const includeFile = node.file ?? `${name.toLowerCase()}.inc`;
  report.attempt(() => {
    checkName(name, location);
    if (common) checkName(common, location);
    if (!/^\w[\w.-]{0,200}$/.test(includeFile)) {
      fail(location, "the name of an include file cannot hold a folder", "use --includesdir");
    }
    if (node.derived && (common || local || language !== "fortran")) {
      fail(location, `the type '${name}' cannot be local, in a common block or in C`);
    }
    if (local && common) fail(location, `the local group '${name}' cannot be in a common block`);
  });
  const checked: Checked[] = [];
  const routines: Routine[] = [];
  const commands: Command[] = [];
  const { budget } = scope.macros;
  const inherited = (node.units?.length ?? 0) + attributes.join(" ").length;
  for (const entry of node.entries) {
    if (budget.isSpent) break;
    report.attempt(() => {
      budget.spend(inherited, entry.location);
      if (!entry.routine) checked.push({ entry, variable: checkVariable(entry, node, scope) });
      else if (node.derived) fail(entry.location, `the type '${name}' cannot hold a routine`);
      else if (entry.routine === "builtin" || entry.routine === "command") {
        commands.push(checkCommand(entry, node, scope));
      } else routines.push(checkRoutine(entry, node, language, scope));
    });
  }
  const variables = applyAliases(checked, node, scope);
  const object = variables.find((variable) => variable.type.kind === "derived");
  if (object && common) {
    report.error(
      object.location,
      `'${object.name}' has a derived type: it cannot be in /${common}/`,
    );
  }
  return {
    name,
    location,
    doc: documentation(node.comments),
    units: node.units ?? "",
    attributes,
    hidden: local || (attributes.includes("hidden") && !settings.showHidden),
    local,
    language,
    common,
    includeFile,
    variables,
    routines,
    commands,
  };
}

interface Named {
  readonly name: string;
  readonly location: Location;
}

function checkDuplicates(groups: readonly Group[], types: readonly Group[], report: Report): void {
  const distinct = (items: readonly Named[], what: string): void => {
    if (new Set(items.map(({ name }) => name.toLowerCase())).size === items.length) return;
    const seen = new Map<string, Named>();
    for (const item of items.toSorted((a, b) => a.location.line - b.location.line)) {
      const first = seen.get(item.name.toLowerCase());
      if (!first) seen.set(item.name.toLowerCase(), item);
      else {
        const hint = `'${first.name}' is first declared on line ${first.location.line}`;
        report.error(item.location, `${what}'${item.name}' is declared twice`, hint);
      }
    }
  };
  const named = (name: (group: Group) => string | undefined) => (group: Group) => {
    const wanted = name(group);
    return wanted === undefined ? [] : [{ name: wanted, location: group.location }];
  };
  distinct([...groups, ...types.flatMap(named((type) => `${type.name}module`))], "the group ");
  distinct(groups.flatMap(named((group) => group.common)), "the common block ");
  const shared = groups.flatMap((group) => [
    ...(group.local ? [] : group.variables),
    ...group.routines,
    ...group.commands.filter(({ kind, name, target }) => kind === "builtin" || name !== target),
  ]);
  distinct([...shared, ...types], "");
  for (const type of types) distinct(type.variables, "");
  for (const group of groups) {
    if (group.local) distinct(group.variables, "");
    for (const { name, location } of group.routines) {
      if (ENTRY_POINTS.some((entry) => entry === name.toLowerCase())) {
        report.error(location, `'${name}' is a routine of the run-time database`, "rename it");
      }
    }
  }
}
