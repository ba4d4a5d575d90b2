/** Follows a dummy procedure through the procedures that it is passed on to. */
import type { Expression as Syntax } from "../../../fortran/ir/expression.ts";
import type { DummyUse, Program, Scope } from "../../../fortran/semantics/scope.ts";
import type { ProcedureSymbol, Signature } from "../../../fortran/semantics/symbol.ts";

export interface Call {
  readonly kind: "call";
  readonly scope: Scope;
  readonly dummy: ProcedureSymbol;
  readonly isFunction: boolean;
  readonly args: readonly Syntax[];
  readonly unscoped: string | undefined;
}

export type Sighting =
  | Call
  /** A procedure that it is passed to declares its interface. */
  | { readonly kind: "declared"; readonly signature: Signature }
  /** It goes to a pointer, or to code that cannot be seen. */
  | { readonly kind: "lost" };

const LOST: Sighting = { kind: "lost" };

/** The procedures that a caller gave for dummy procedures, which the callee may call in turn. */
type Given = ReadonlyMap<unknown, Signature>;

interface Stop {
  readonly holder: Signature;
  readonly dummy: ProcedureSymbol;
  readonly given: Given;
}

/** Further down a chain of calls, a procedure counts as lost. */
const LONGEST_TRAIL = 200;

/** All that becomes of a dummy procedure of `outer`, in the order of the statements. */
export function trailOf(program: Program, outer: Signature, first: ProcedureSymbol): Sighting[] {
  const sightings: Sighting[] = [];
  const seen = new Set<ProcedureSymbol>();
  const follow = ({ holder, dummy, given }: Stop, depth: number): void => {
    seen.add(dummy);
    if (dummy.signature) sightings.push({ kind: "declared", signature: dummy.signature });
    // An interface body shows no calls, which is not to say that the procedure makes none.
    if (!isDefined(program, holder)) sightings.push(LOST);
    for (const use of holder.scope.usesOf(dummy.name)) {
      // An internal procedure may make the call, with names of its own.
      const scope = program.scopeOf(use.unit);
      if ("args" in use) {
        const { args, unscoped } = use;
        const isFunction = use.kind === "function";
        sightings.push({ kind: "call", scope, dummy, isFunction, args, unscoped });
      } else if (!asksPresence(scope, use)) {
        const next = use.kind === "passed" && !use.unscoped && nextStop(scope, use, given);
        if (!next || depth === LONGEST_TRAIL) sightings.push(LOST);
        else if (!seen.has(next.dummy)) follow(next, depth + 1);
      }
    }
  };
  follow({ holder: outer, dummy: first, given: new Map() }, 0);
  return sightings;
}

function asksPresence(scope: Scope, use: DummyUse): boolean {
  return (
    use.kind === "passed" && use.callee.toLowerCase() === "present" && !scope.lookup("present")
  );
}

function nextStop(
  scope: Scope,
  { callee: name, position, names }: DummyUse & { kind: "passed" },
  given: Given,
): Stop | undefined {
  const callee = signatureOf(scope, name, given);
  const dummy = callee?.args.find(
    (one, at) => at === position || one.name.toLowerCase() === `${position}`.toLowerCase(),
  );
  if (!callee || callee.alternateReturns || dummy?.kind !== "procedure") return undefined;
  const handed = callee.args.flatMap((one, at) => {
    const actual = one.kind === "procedure" ? names[at] : undefined;
    const signature = actual && signatureOf(scope, actual, given);
    return signature ? [[one, signature] as const] : [];
  });
  return { holder: callee, dummy, given: new Map(handed) };
}

function signatureOf(scope: Scope, name: string, given: Given): Signature | undefined {
  const local = scope.lookup(name);
  if (local && local.kind !== "procedure") return undefined;
  if (local?.attributes.has("dummy")) return given.get(local) ?? local.signature;
  // `procedure(p), pointer :: q` has the interface of `p`, and need not be `p`.
  if (local?.attributes.has("pointer")) return undefined;
  const own = local?.form === "defined" ? local.signature : undefined;
  return own ?? scope.program.external(local?.name ?? name)?.signature ?? local?.signature;
}

/** Whether it is the heading of a body, and not of an interface block. */
export function isDefined(program: Program, { scope, node }: Signature): boolean {
  const symbol = scope.host?.symbols.get(node.name.toLowerCase()) ?? program.external(node.name);
  return (
    symbol?.kind === "procedure" && symbol.form === "defined" && symbol.signature?.scope === scope
  );
}
