/** Works out the interface of a dummy procedure that is only `external`, from how it is called. */
import { Names } from "../../../emit/names.ts";
import { MOST_ARGUMENTS } from "../../../fortran/semantics/dummies.ts";
import type {
  ProcedureSymbol,
  Signature,
  VariableSymbol,
} from "../../../fortran/semantics/symbol.ts";
import type { Hints } from "../hints/hints.ts";
import { dataType } from "./data.ts";
import { type Call, isDefined, trailOf } from "./dummy-trail.ts";
import { ExtentReader, type Passed } from "./extents.ts";
import { statedExtents } from "./forms.ts";
import type { Survey } from "./survey.ts";
import type { DataArgument, Form, Interface } from "./types.ts";
import { about, refuse } from "./unbindable.ts";

const HINT = "declare it with an interface block";

export function inferSignature(
  survey: Survey,
  outer: Signature,
  dummy: ProcedureSymbol,
  hints: Hints,
): Signature | Interface<DataArgument> {
  if (!isDefined(survey.program, outer))
    refuse("is a procedure whose calls are not among the declarations", HINT);
  const found = trailOf(survey.program, outer, dummy);
  const declared = found.find((one) => one.kind === "declared");
  if (declared) return declared.signature;
  const calls = found.filter((one) => one.kind === "call");
  if (calls.length === 0 && found.length > 0) {
    refuse("is a procedure that is only passed on, so its arguments are unknown", HINT);
  }
  const unscoped = calls.find((one) => one.unscoped)?.unscoped;
  if (unscoped) {
    refuse(
      `is a procedure that is called where a construct such as 'block' may give its own type to '${unscoped}'`,
      HINT,
    );
  }
  if (calls.some(({ args }) => args.length > MOST_ARGUMENTS))
    refuse(`is a procedure that is called with more than ${MOST_ARGUMENTS} arguments`);
  const typesOf = ({ scope, args }: Call): string =>
    args
      .map((one) => scope.typeOf(one))
      .map((type) => (type.kind === "intrinsic" ? `${type.category}${type.typeKind}` : type.kind))
      .join();
  if (new Set(calls.map(typesOf)).size > 1)
    refuse("is a procedure that is called with different types of arguments", HINT);
  // `a(k)` may be one element or the start of an array. A call that passes a whole array shows which.
  const arrays = ({ scope, args }: Call): number => args.filter((one) => scope.rankOf(one)).length;
  const call = calls.toSorted((a, b) => arrays(b) - arrays(a))[0];
  const type = call?.dummy.type ?? dummy.type;
  if (call?.isFunction && !type) refuse("is a function of unknown type", HINT);
  const result =
    type && (call?.isFunction ?? true)
      ? about("is a function whose result", () => dataType(survey, type))
      : undefined;
  if (result?.kind === "string" && typeof result.length === "string")
    refuse("is a function of unknown length", HINT);
  return {
    arguments: call ? describeActuals(survey, call, hints) : [],
    result: result && { type: result, form: { kind: "scalar" }, storage: "plain" },
    pure: false,
    elemental: false,
    label: undefined,
  };
}

function describeActuals(
  survey: Survey,
  { scope, args, isFunction }: Call,
  hints: Hints,
): DataArgument[] {
  const names = new Names("fortran");
  const passed = new Map<unknown, Passed>();
  const actuals = args.map((syntax, at) => {
    const base = syntax.kind === "apply" ? syntax.base : syntax;
    const found = base.kind === "name" ? scope.lookup(base.name) : undefined;
    const symbol = found?.kind === "variable" ? found : undefined;
    const whole = syntax.kind === "name" ? symbol : undefined;
    // A local variable that implicit typing declares has no symbol.
    const implicit = syntax.kind === "name" && !found ? syntax.name : undefined;
    const name = names.claim(symbol?.name ?? implicit ?? `arg${at + 1}`);
    if (whole && !whole.shape && !passed.has(whole)) passed.set(whole, { name, intent: "in" });
    if (syntax.kind === "name" && found?.kind === "procedure")
      refuse("is a procedure that takes a procedure");
    return { syntax, symbol, whole, name };
  });
  const reader = new ExtentReader(survey, scope, passed);
  return actuals.map(({ syntax, symbol, whole, name }) =>
    about(`is a procedure, and its argument '${name}'`, (): DataArgument => {
      const hint = hints.arguments.get(name.toLowerCase()) ?? {};
      const given = dataType(survey, scope.typeOf(syntax));
      const type =
        given.kind === "string"
          ? ({ kind: "string", length: "assumed" } as const)
          : given.kind === "object"
            ? { ...given, polymorphic: false }
            : given;
      const changeable = symbol && symbol.intent !== "in" && !symbol.attributes.has("parameter");
      // A subroutine that is given `w(k)` may fill the array from there on, so it gets the address.
      const start =
        !isFunction &&
        !hint.intent &&
        changeable &&
        symbol.shape &&
        !whole &&
        type.kind === "number";
      const rank = scope.rankOf(syntax) || (start ? 1 : 0);
      const extents =
        statedExtents(reader, hint) ??
        Array.from({ length: rank }, (_, at) => extentOf(reader, whole, at));
      const known = extents.includes(undefined) ? [undefined] : extents;
      const form: Form =
        extents.length === 0
          ? { kind: "scalar" }
          : { kind: "explicit", extents: known, declared: known };
      const changes =
        changeable && (form.kind !== "scalar" || type.kind === "object" || type.kind === "struct");
      const intent = hint.intent ?? (changes ? "inout" : "in");
      return {
        kind: "data",
        name,
        type,
        form,
        storage: "plain",
        intent,
        optional: false,
        attributes: [],
      };
    }),
  );
}

function extentOf(
  reader: ExtentReader,
  array: VariableSymbol | undefined,
  at: number,
): ReturnType<ExtentReader["extent"]> {
  const dimension = array?.shape?.dimensions[at];
  return dimension && reader.extent(dimension);
}
