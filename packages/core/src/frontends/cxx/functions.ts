import { didYouMean } from "../../diagnostics/nearest.ts";
import { fail, type Report } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import type { CxxFunction } from "../../model/cxx.ts";
import type { Callee, Parameter, Routine, Slot } from "../../model/routine.ts";
import type { Settings } from "../../model/settings.ts";
import { AttributeSet, impliedAttribute } from "./attributes.ts";
import { checkCertain, documentedAttributes } from "./certainty.ts";
import type { Entry } from "./entry.ts";
import { errorPatterns, genericVariants, withBound, withScriptLimits } from "./function-keys.ts";
import { leafSettings } from "./places.ts";
import { attempt, type Draft, declaration, type Site } from "./site.ts";
import { isVoid, makeOutput, makeParameter, resolveList, type SlotScope } from "./slots.ts";
import type { Attribute, FunctionSyntax } from "./syntax.ts";
import { type Instance, instances } from "./templates.ts";
import { type CxxType, resolveResult } from "./types.ts";

export function declareFunction(site: Site, entry: Entry, syntax: FunctionSyntax): void {
  const { assembly, scope, record } = site;
  const { name, role, template } = syntax;
  const member = record !== undefined && !syntax.static;
  if (role === "plain")
    scope.values.set(name, { symbol: member ? name : scope.prefix + name, member });
  // A class is of no use without its constructors, so `--only` leaves them in.
  const test = role === "plain" ? assembly.selected : assembly.kept;
  if (!test([...site.inherited.path, name])) return;
  assembly.later.push(() => {
    attempt(site, entry, name, () => {
      if (!template && entry.instantiations) {
        fail(entry.location, `'${name}' has a cxx_template, but is not a template`);
      }
      for (const instance of template ? instances(entry, template, scope) : [undefined]) {
        assembly.count(entry);
        attempt(site, entry, name, () => addRoutine(site, entry, syntax, instance));
      }
    });
  });
}

function addRoutine(site: Site, entry: Entry, syntax: FunctionSyntax, instance?: Instance): void {
  const { description } = site.assembly;
  const { declarator, role } = syntax;
  if (declarator.obstacle) throw new Unbindable(`its result ${declarator.obstacle}`);
  const scope = instance?.scope ?? site.scope;
  const written = [...declarator.attributes, ...(entry.attributes?.get("+result") ?? [])];
  const name = routineName(syntax, new AttributeSet(written, "result"));
  const settings = routineSettings(site, entry, syntax, name, instance);
  const type = resolveResult(declarator, scope);
  const attributes = new AttributeSet(
    [...resultAsArgument(type, syntax, settings), ...written],
    "result",
  );

  const list = resolveList(declarator.call ?? { parameters: [], variadic: false }, scope, settings);
  const names = new Set(list.map((argument) => argument.name));
  for (const [key, given] of entry.attributes ?? []) {
    if (key === "+result" || names.has(key)) continue;
    const place = given[0]?.name.locate(0) ?? entry.location;
    fail(place, `'${syntax.name}' has no argument '${key}'`, didYouMean(key, names));
  }
  const given = list.map((argument) => {
    const more = [
      ...documentedAttributes(argument, list, entry),
      ...(entry.attributes?.get(argument.name) ?? []),
    ];
    return more.length > 0
      ? { ...argument, attributes: [...argument.attributes, ...more] }
      : argument;
  });
  const onObject = site.record !== undefined && role === "plain" && !syntax.static;
  const where: SlotScope = { scope, parameters: names, description, settings, onObject };
  const parameters = given.map((argument) => {
    const parameter = withBound(makeParameter(argument, where), argument.name, entry);
    const doc = entry.parameterDocs?.get(argument.name)?.text;
    return doc ? { ...parameter, doc } : parameter;
  });

  const creates = optionClass(site, entry, settings, "class_ctor");
  const makeResult = (more: readonly Attribute[]): Slot | undefined => {
    if (role === "constructor") return newObject(site, attributes);
    if (isVoid(type)) return undefined;
    const owner = creates ? [impliedAttribute(declarator.place, "owner", "caller")] : [];
    const plain = owner.length + more.length === 0;
    const own = plain ? attributes : new AttributeSet([...owner, ...written, ...more], "result");
    const slot = withBound(makeOutput(type, "result", own, declarator, where), "+result", entry);
    return entry.doxygen?.return ? { ...slot, doc: entry.doxygen.return } : slot;
  };
  const result = makeResult([]);
  reportIgnored(attributes, parameters, entry, site.assembly.report);
  if (entry.returnsThis) checkReturnsThis(site, entry, result);
  if (entry.origin) checkCertain(syntax, { parameters, result }, entry, description.language);

  const patterns = errorPatterns(entry, description);
  const generics = genericVariants(entry, given, parameters, makeResult, where);
  const onResult = syntax.template?.some((p) => p.name === declarator.type.path[0]?.name) ?? false;
  const cxx: CxxFunction = {
    text: entry.decl?.text.replace(/\s+/g, " ").trim() ?? "",
    attributes: attributes.toRecord(),
    template: instance && { arguments: instance.arguments, index: instance.index, onResult },
    defaultArgSuffixes: entry.defaultArgSuffixes,
    generics,
    returnsThis: entry.returnsThis,
    errorPatterns: patterns,
    statements: entry.statements,
  };
  const routine: Routine = {
    parameters,
    result,
    callee: calleeOf(site, syntax, instance),
    static: (site.record && syntax.static) || undefined,
    cxx,
    ...declaration(site, entry, name, settings),
  };
  file(site, entry, withScriptLimits(routine, site.assembly.report), creates);
}

/** `+custom` selects statements of Shroud's own generator, and an argument is no operator. */
function reportIgnored(
  own: AttributeSet,
  parameters: readonly Parameter[],
  entry: Entry,
  report: Report,
): void {
  for (const name of ["custom", "operator"]) {
    const onArgument = parameters.some(({ cxx }) => cxx?.attributes[name]);
    if (!onArgument && !(name === "custom" && own.has(name))) continue;
    const message = `the attribute '+${name}' has no effect on the wrappers`;
    report.warning(entry.location, message, "add the code with a splicer");
  }
}

/** Puts a routine in its scope, or in the class that its options name. */
function file(site: Site, entry: Entry, routine: Routine, creates: Draft | undefined): void {
  const { kind } = routine.callee;
  const owner = routine.settings && optionClass(site, entry, routine.settings, "class_method");
  if (kind === "new") site.draft.constructors.push(routine);
  else if (kind === "delete") site.draft.destructors.push(routine);
  else if (creates) creates.constructors.push(routine);
  else if (owner) {
    const { parameters } = routine;
    const self = parameters.find((parameter) => parameter.cxx?.attributes.pass) ?? parameters[0];
    if (self?.value.kind !== "object") {
      fail(
        entry.location,
        "a class_method needs its object as an argument",
        "mark it with '+pass'",
      );
    }
    owner.functions.push({ ...routine, self: self.name });
  } else site.draft.functions.push(routine);
}

function optionClass(site: Site, entry: Entry, at: Settings, option: string): Draft | undefined {
  const name = String(at.options[option] ?? "");
  if (name === "") return undefined;
  const entity = site.scope.findType(name);
  const core = entity?.kind === "type" ? entity.type.core : undefined;
  const draft = core?.kind === "object" ? site.assembly.classes.get(core.type) : undefined;
  const hint = "it must be a class, or a struct with the option 'wrap_struct_as: class'";
  return draft ?? fail(entry.location, `the ${option} '${name}' is not a class`, hint);
}

function routineName(syntax: FunctionSyntax, attributes: AttributeSet): string {
  const chosen = attributes.word("name");
  if (chosen !== undefined && !/^[A-Za-z_]\w*$/.test(chosen)) {
    attributes.refuse("name", `'${chosen}' is not a valid name`);
  }
  if (chosen === undefined && /^operator\W/.test(syntax.name)) {
    throw new Unbindable("it is an operator", "give it a name with '+name(...)'");
  }
  return chosen ?? { plain: syntax.name, constructor: "ctor", destructor: "dtor" }[syntax.role];
}

function routineSettings(
  site: Site,
  entry: Entry,
  syntax: FunctionSyntax,
  name: string,
  instance: Instance | undefined,
): Settings {
  let { options, format } = instance?.overrides ?? entry;
  if (syntax.externC) options = { C_extern_C: true, ...options };
  if (instance) format = { ...format, template_suffix: instance.suffix };
  return leafSettings(site.inherited, "function", name, { options, format }, entry.location);
}

/** `F_string_result_as_arg`, which `+funcarg` replaced in Shroud 0.14. */
function resultAsArgument(type: CxxType, syntax: FunctionSyntax, at: Settings): Attribute[] {
  const name = at.format.F_string_result_as_arg;
  const { core, native } = type;
  const characters = core.kind === "scalar" && core.scalar === "char" && native.indirection.length;
  if (!name || !(characters || core.kind === "string")) return [];
  const { place } = syntax.declarator;
  return [impliedAttribute(place, "funcarg", name), impliedAttribute(place, "deref", "copy")];
}

function newObject({ record }: Site, attributes: AttributeSet): Slot {
  const type = record?.nativeName ?? "";
  if (record?.plain) {
    const hint = "set the option 'wrap_struct_as: class'";
    throw new Unbindable("a struct that is plain data has no constructors", hint);
  }
  return {
    value: { kind: "object", type },
    native: { base: type, constant: false, indirection: ["*"] },
    ownership: { release: { kind: "delete" } },
    cxx: { attributes: attributes.toRecord() },
  };
}

function calleeOf(site: Site, syntax: FunctionSyntax, instance: Instance | undefined): Callee {
  if (syntax.role !== "plain") return { kind: syntax.role === "constructor" ? "new" : "delete" };
  const name = instance ? `${syntax.name}<${instance.arguments.join(", ")}>` : syntax.name;
  if (!site.record || syntax.static) return { kind: "function", symbol: site.scope.prefix + name };
  return { kind: "method", name, constant: syntax.declarator.constant };
}

function checkReturnsThis({ record }: Site, entry: Entry, result: Slot | undefined): void {
  // Files for older versions declare the result as `void *`.
  if (record && result?.native.indirection.length === 1) return;
  fail(entry.location, "'return_this' needs a method that returns a pointer to its own object");
}
