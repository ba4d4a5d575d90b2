/** Walks a program, and gathers what it exports. */
import type { Program, Scope } from "../../../fortran/semantics/scope.ts";
import type { Context } from "../../../job/front-end.ts";
import type { Enum } from "../../../model/library.ts";
import { bindType, obstacle } from "./data.ts";
import { bindMembers } from "./derived-types.ts";
import { aliasesOf, findHomes, isOffered } from "./homes.ts";
import { isTransfer, operatorOf, Procedures } from "./procedures.ts";
import { withRivals } from "./rivals.ts";
import { moduleName, Survey, type SurveyOptions } from "./survey.ts";
import type { Api, BoundType, Datum, DerivedType, Group, Member } from "./types.ts";
import { bindCommon, bindEnum, bindParts, bindVariable } from "./variables.ts";

/** What has been bound in one module so far. */
interface Contents {
  readonly members: Member[];
  readonly data: Datum[];
  readonly types: DerivedType[];
  readonly enums: Enum[];
  readonly groups: Group[];
}

type Modules = ReadonlyMap<Scope, Contents>;

export function describeApi(program: Program, context: Context, options: SurveyOptions): Api {
  const survey = new Survey(program, context, options);
  const procedures = new Procedures(survey);
  findHomes(survey);
  const modules: Modules = new Map(
    program.modules.map((scope) => [
      scope,
      { members: [], data: [], types: [], enums: [], groups: [] },
    ]),
  );
  // Procedures come first, so that it is they that get their C names if two names meet.
  const externals = program.externals.flatMap((symbol) => {
    const procedure = survey.selected([symbol.name]) && procedures.external(symbol);
    return procedure ? { name: symbol.name, procedure } : [];
  });
  for (const [symbol, home] of [...survey.homes]) {
    const procedure =
      symbol.kind === "procedure" && isOffered(survey, symbol) && procedures.ofModule(symbol, home);
    if (procedure) modules.get(home.scope)?.members.push({ name: home.name, procedure });
  }
  const operators = bindGenerics(survey, procedures, modules);
  bindData(survey, modules);
  const commons = bindCommons(survey);
  bindTypes(survey, procedures, modules, operators);
  survey.hints.finish();
  return {
    externals,
    groups: [...groupsOf(survey, modules), ...commons],
    procedures: survey.procedures,
    measures: survey.measures,
    labels: [...survey.labels],
    modules: [...program.modules.map(moduleName), ...commons.map(({ name }) => name)],
    kindChecks: kindChecks(program),
  };
}

/** Gives the operators that become methods of a type. */
function bindGenerics(survey: Survey, procedures: Procedures, modules: Modules): Member[] {
  const methods: Member[] = [];
  for (const [symbol, home] of [...survey.homes]) {
    if (symbol.kind !== "generic" || isTransfer(home.name)) continue;
    for (const member of procedures.generic(symbol, home)) {
      const method = operatorOf(home.name) && operandOf(member);
      (method ? methods : modules.get(home.scope)?.members)?.push(member);
    }
  }
  return methods;
}

function bindData(survey: Survey, modules: Modules): void {
  const listed = new Set<string>();
  for (const [scope, { enums }] of modules) {
    enums.push(...scope.enums.flatMap((one) => bindEnum(survey, one, scope) ?? []));
    for (const { name } of enums.flatMap((one) => one.members))
      listed.add(`${moduleName(scope)} ${name}`);
  }
  for (const [symbol, home] of [...survey.homes]) {
    const module = moduleName(home.scope);
    if (symbol.kind !== "variable" || listed.has(`${module} ${home.name}`)) continue;
    const into = modules.get(home.scope);
    const parts = bindParts(survey, symbol, home);
    if (parts) {
      into?.groups.push(parts);
      continue;
    }
    const datum = bindVariable(survey, symbol, survey.named(home.name, home.scope, symbol), {
      home: { kind: "module", module },
      owner: module,
      symbol: () => survey.symbol(module, home.name),
    });
    if (datum) into?.data.push(datum);
  }
}

function bindTypes(
  survey: Survey,
  procedures: Procedures,
  modules: Modules,
  operators: readonly Member[],
): void {
  for (const symbol of [...survey.homes.keys()]) {
    if (symbol.kind !== "type") continue;
    const problem = obstacle(survey, symbol);
    const { location } = survey.named(symbol.name, symbol.scope, symbol);
    if (problem) survey.context.report.skip(location, symbol.name, `it ${problem}`);
    else bindType(survey, symbol);
  }
  // Binding a type's members may bring in more types, which this loop then reaches too.
  for (const [symbol, type] of survey.types) {
    const home = survey.homes.get(symbol) ?? symbol;
    const members = bindMembers(survey, symbol, type, home);
    const constructors = symbol.constructors ? procedures.generic(symbol.constructors, symbol) : [];
    const own = operators.flatMap((member) => asMethod(member, type) ?? []);
    const methods = withRivals(survey, [...members.methods, ...own], members.components);
    modules.get(home.scope)?.types.push({ ...members, methods, constructors });
  }
}

function groupsOf(survey: Survey, modules: Modules): Group[] {
  const bound = new Map([...modules].map(([scope, contents]) => [scope, namesIn(contents)]));
  return [...modules].flatMap(([scope, contents]) => {
    const { origin: location, doc } = scope.unit;
    const named = survey.named(moduleName(scope), scope, { location, doc });
    const aliases = aliasesOf(survey, scope, bound);
    const wanted = survey.selected([named.name]) || bound.get(scope)?.size || aliases.length > 0;
    const others = [...contents.data, ...contents.types, ...contents.groups, ...aliases];
    const members = withRivals(survey, contents.members, others);
    return wanted ? { ...named, ...contents, members, aliases } : [];
  });
}

/** The common blocks of procedures, each as the first one declares it. */
function bindCommons(survey: Survey): Group[] {
  const { program } = survey;
  const inModules = program.modules.flatMap((scope) => [...scope.symbols.values()]);
  const seen = new Set(
    program.modules.flatMap((scope) => scope.commons.map(({ name }) => name.toLowerCase())),
  );
  return [...program.externals, ...inModules].flatMap((symbol) => {
    if (symbol.kind !== "procedure" || symbol.form !== "defined" || !symbol.signature) return [];
    const { scope } = symbol.signature;
    return scope.commons.flatMap((common) => {
      if (seen.has(common.name.toLowerCase())) return [];
      seen.add(common.name.toLowerCase());
      return bindCommon(survey, common, scope) ?? [];
    });
  });
}

/** The first operand of an operator that is one object, which the operator is then a method of. */
function operandOf({ procedure }: Member): { name: string; type: BoundType } | undefined {
  for (const one of procedure.arguments) {
    if (one.kind !== "data" || one.form.kind !== "scalar" || one.storage !== "plain") continue;
    if (one.type.kind !== "object" && one.type.kind !== "struct") continue;
    // An assignment whose left side is `intent(out)` makes a new object.
    if (one.intent === "out" && !(one.type.kind === "object" && one.type.polymorphic))
      return undefined;
    return { name: one.name, type: one.type.type };
  }
  return undefined;
}

function asMethod(member: Member, type: BoundType): Member | undefined {
  const operand = operandOf(member);
  return operand?.type === type ? { ...member, self: operand.name } : undefined;
}

function namesIn({ members, data, types, enums, groups }: Contents): Set<string> {
  const all = [members, data, types, groups, enums.flatMap((one) => one.members)].flat();
  return new Set(all.map(({ name }) => name));
}

function kindChecks(program: Program): string[] {
  const samples = [
    ["integer", "0"],
    ["real", "0.0"],
    ["logical", ".true."],
  ] as const;
  const checks = samples.map(
    ([category, sample]) => `kind(${sample}) == ${program.intrinsicType(category).typeKind}`,
  );
  const scope = program.modules[0] ?? program.externals[0]?.signature?.scope;
  const double = scope?.resolveType({ kind: "intrinsicType", name: "double precision" });
  return double?.kind === "intrinsic" ? [...checks, `kind(0d0) == ${double.typeKind}`] : checks;
}
