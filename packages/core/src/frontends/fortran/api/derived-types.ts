/** Binds the components, type-bound procedures and constructors of a derived type. */

import { Names } from "../../../emit/names.ts";
import { allBindings } from "../../../fortran/semantics/inheritance.ts";
import type { Binding, SpecificBinding, TypeSymbol } from "../../../fortran/semantics/symbol.ts";
import { ancestry, isStruct } from "./data.ts";
import { bindProcedure, isTransfer, memberOf, operatorOf } from "./procedures.ts";
import { type Address, moduleName, type Survey } from "./survey.ts";
import type {
  BoundType,
  DataArgument,
  Datum,
  DerivedType,
  Interface,
  Member,
  Procedure,
  Route,
} from "./types.ts";
import { refuse } from "./unbindable.ts";
import { bindVariable } from "./variables.ts";

/** The C functions that every type has. A binding of such a name gets a trailing underscore. */
const OWN_NAMES = ["new", "copy", "type", "init"];

interface Subject {
  readonly survey: Survey;
  readonly symbol: TypeSymbol;
  readonly type: BoundType;
  readonly home: Address;
  readonly bound: Map<string, Member | undefined>;
}

export function bindMembers(
  survey: Survey,
  symbol: TypeSymbol,
  type: BoundType,
  home: Address,
): Omit<DerivedType, "constructors"> {
  const subject: Subject = { survey, symbol, type, home, bound: new Map() };
  // Members of ancestors that are not bound count as its own.
  const chain = ancestry(symbol);
  const end = chain.findIndex((one) => type.base && survey.types.get(one) === type.base);
  const own = end < 0 ? chain : chain.slice(0, end);
  const struct = isStruct(symbol);
  warnOfBrokenCopies(survey, own, home.name);
  const wanted = (member: { readonly name: string; readonly access: string }): boolean =>
    member.access === "public" && !survey.skipped([moduleName(home.scope), home.name, member.name]);
  const names = new Set(own.flatMap((one) => one.bindings.map(({ name }) => name.toLowerCase())));
  const bindings = allBindings(symbol).filter(
    (one) => names.has(one.name.toLowerCase()) && wanted(one),
  );
  return {
    ...survey.named(home.name, home.scope, symbol),
    type,
    struct,
    hasOwnCopy: chain.some((one) =>
      [...one.components, ...one.bindings].some(({ name }) => name.toLowerCase() === "copy"),
    ),
    components: own
      .toReversed()
      .flatMap((one) => one.components)
      .filter((one) => struct || wanted(one))
      .flatMap((one) => bindComponent(subject, one) ?? []),
    methods: bindings.flatMap((binding) => bindMethod(subject, binding)),
  };
}

/** The fault is the compiler's, but it would be silent, and private components have it too. */
function warnOfBrokenCopies(survey: Survey, types: readonly TypeSymbol[], name: string): void {
  for (const component of types.flatMap((one) => one.components)) {
    if (component.kind !== "variable" || !component.shape) continue;
    const { type, attributes, location } = component;
    const isDeferred = type.kind === "intrinsic" && type.length?.kind === "deferred";
    if (!isDeferred || !attributes.has("allocatable")) continue;
    survey.context.report.warning(
      location,
      `with gfortran 12, a copy of a '${name}' keeps only the first string of '${component.name}'`,
      "give the strings a fixed length, or do not copy or assign such objects",
    );
  }
}

function memberSymbol({ survey, home }: Subject, name: string): string {
  const suffix = OWN_NAMES.includes(name.toLowerCase()) ? "_" : "";
  return survey.symbol(moduleName(home.scope), `${home.name}__${name}${suffix}`);
}

function bindComponent(
  subject: Subject,
  component: TypeSymbol["components"][number],
): Datum | undefined {
  const { survey, home, type } = subject;
  const named = survey.named(component.name, home.scope, component);
  if (component.kind === "procedure") {
    survey.context.report.skip(
      named.location,
      `${home.name}%${named.name}`,
      "it is a procedure pointer",
    );
    return undefined;
  }
  const symbol = (): string => memberSymbol(subject, component.name);
  return bindVariable(survey, component, named, {
    home: { kind: "component", type },
    owner: home.name,
    symbol,
  });
}

function bindMethod(subject: Subject, binding: Binding): Member[] {
  if (binding.kind === "specific")
    return [bindSpecific(subject, binding, binding.name) ?? []].flat();
  if (isTransfer(binding.name)) return [];
  const { symbol, survey, home } = subject;
  const key = binding.name.toLowerCase();
  const specifics = ancestry(symbol)
    .flatMap((one) => one.bindings)
    .flatMap((one) =>
      one.kind === "generic" && one.name.toLowerCase() === key ? one.specifics : [],
    )
    .map((name) => name.toLowerCase());
  const { doc } = survey.named(binding.name, home.scope, binding);
  return allBindings(symbol).flatMap((one) => {
    if (one.kind !== "specific" || !specifics.includes(one.name.toLowerCase())) return [];
    const member = bindSpecific(subject, one, one.access === "public" ? one.name : binding.name);
    return member ? { ...memberOf(binding.name, member.procedure), self: member.self, doc } : [];
  });
}

/** Binds a specific binding, which the shim calls by the name `through`. */
function bindSpecific(
  subject: Subject,
  binding: SpecificBinding,
  through: string,
): Member | undefined {
  const { survey, home, type, bound } = subject;
  const { name, procedure: target, pass } = binding;
  if (bound.has(name)) return bound.get(name);
  const named = survey.named(name, home.scope, binding);
  const member = survey.attempt(`${home.name}%${name}`, named.location, (): Member => {
    if (target?.kind !== "procedure" || !target.signature)
      refuse("its interface is not among the inputs");
    const { signature } = target;
    const taken = signature.args.map((one) => one.name);
    const self =
      (pass === undefined ? undefined : taken[pass]) ?? new Names("fortran", taken).claim("self");
    const spelling = operatorOf(through);
    const route: Route = spelling
      ? { kind: "operator", spelling }
      : { kind: "binding", name: through, self, generic: through !== name };
    const procedure: Procedure = bindProcedure(survey, {
      named,
      path: [moduleName(home.scope), home.name, name],
      symbol: () => memberSymbol(subject, name),
      route,
      signature,
      comment: target.doc ?? binding.doc,
      passed: pass === undefined ? undefined : { position: pass, type },
      adjust: (described) => withSelf(described, self, type),
    });
    return { name, procedure, self };
  });
  bound.set(name, member);
  return member;
}

/** With `nopass` there is still an object, as its type chooses the procedure. */
function withSelf(described: Interface, name: string, type: BoundType): Interface {
  if (described.arguments.some((one) => one.name === name)) return described;
  const self: DataArgument = {
    kind: "data",
    name,
    type: { kind: "object", type, polymorphic: true },
    form: { kind: "scalar" },
    storage: "plain",
    intent: "in",
    optional: false,
    attributes: [],
  };
  const { arguments: others, firstOmitted } = described;
  return {
    ...described,
    arguments: [self, ...others],
    firstOmitted: firstOmitted === undefined ? undefined : firstOmitted + 1,
  };
}
