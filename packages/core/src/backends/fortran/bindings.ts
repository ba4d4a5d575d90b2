import type { Report } from "../../diagnostics/report.ts";
import { Names } from "../../emit/names.ts";
import { groupBy } from "../../text/groups.ts";
import type { ClassEntry } from "../wrapping/catalog.ts";
import type { Procedure } from "../wrapping/fortran-procedure.ts";
import { declareVariable } from "../wrapping/fortran-scope.ts";
import type { Plan } from "../wrapping/plan.ts";
import { field } from "../wrapping/settings.ts";
import { assignmentsOf } from "./assignments.ts";
import type { Generic } from "./generics.ts";

export interface Binding {
  readonly name: string;
  readonly procedure: Procedure;
}

/** The type-bound procedures of one type. */
export interface Bindings {
  readonly specifics: readonly Binding[];
  readonly generics: ReadonlyMap<string, readonly Binding[]>;
  /** Every name in the type, inherited ones too. */
  readonly names: Names;
}

interface Inherited {
  /** By lower-case name: what a procedure that overrides it must look like. */
  readonly signatures: Map<string, string>;
  /** By generic name: the signatures that it holds, and their bindings. */
  readonly overloads: Map<string, Map<string, string>>;
  /** The methods that are assignments, inherited ones too. */
  readonly assignments: readonly Binding[];
}

/** An overriding procedure must match in all but the type of the object. */
function signatureOf({ dummies, binding, result, isPure }: Procedure): string {
  const declarations = dummies.map((dummy) =>
    declareVariable(dummy.name === binding?.pass ? { ...dummy, type: "class" } : dummy),
  );
  return [isPure, result?.signature, ...declarations].join(";").toLowerCase();
}

/** Names the bindings of each class, in agreement with those that it inherits. */
export class Binder {
  readonly #procedures: Map<ClassEntry | undefined, Procedure[]>;
  readonly #inGeneric: ReadonlySet<Procedure>;
  readonly #report: Report;
  readonly #known = new Map<ClassEntry, Bindings & Inherited>();

  constructor(plan: Plan, generics: readonly Generic[], report: Report) {
    const bound = plan.procedures.filter((procedure) => procedure.binding);
    this.#procedures = groupBy(bound, (procedure) => procedure.variant.owner);
    this.#inGeneric = new Set(generics.flatMap((generic) => generic.specifics));
    this.#report = report;
  }

  of(entry: ClassEntry): Bindings & Inherited {
    const known = this.#known.get(entry) ?? this.#bind(entry);
    this.#known.set(entry, known);
    return known;
  }

  #bind(entry: ClassEntry): Bindings & Inherited {
    const base = entry.base?.f ? this.of(entry.base) : undefined;
    const member = field(entry.scope.settings, "F_derived_member");
    const names = base?.names.inner([entry.base?.f ?? ""]) ?? new Names("fortran", [member]);
    const signatures = new Map(base?.signatures);
    const inherited = new Map(
      [...(base?.overloads ?? [])].map(([key, all]) => [key, new Map(all)]),
    );
    const overridable = new Map(signatures);
    const conditional = new Map<string, string>();
    const specifics: Binding[] = [];
    const generics = new Map<string, Binding[]>();
    const procedures = this.#procedures.get(entry) ?? [];
    const genericOf = (procedure: Procedure): string | undefined =>
      this.#inGeneric.has(procedure) ? procedure.generic?.binding.toLowerCase() : undefined;
    // A generic's name is what callers use, so a specific of that name gives way.
    const generic = new Set(procedures.flatMap((procedure) => genericOf(procedure) ?? []));
    const free = new Set([...generic].filter((name) => inherited.has(name) || !names.has(name)));
    for (const name of free) names.reserve(name);

    for (const procedure of procedures) {
      const wanted = procedure.binding?.name ?? "";
      const key = wanted.toLowerCase();
      const signature = signatureOf(procedure);
      const group = genericOf(procedure) ?? (inherited.has(key) ? key : undefined);
      const held = group === undefined ? undefined : inherited.get(group)?.get(signature);
      const { condition, location, name: declared } = procedure.variant.declaration;
      const isAlternative = condition && (conditional.get(key) ?? condition) !== condition;
      const overrides = overridable.get(key) === signature;
      const name = held ?? (overrides || isAlternative ? wanted : names.claim(wanted));
      overridable.delete(name.toLowerCase());
      if (condition) conditional.set(key, condition);
      if (name !== wanted && group === undefined) {
        const message = `'${declared}' is bound as '${name}' in Fortran, as '${wanted}' is taken`;
        this.#report.warning(
          location,
          message,
          "an overriding method must take the same arguments",
        );
      }
      signatures.set(name.toLowerCase(), signature);
      specifics.push({ name, procedure });
      if (group === undefined || held) continue;
      if (!free.has(group) && !inherited.has(group)) {
        const message = `'${declared}' is bound as '${name}' alone, as '${group}' is taken`;
        this.#report.warning(location, message, "choose a name with 'F_name_generic'");
        continue;
      }
      const spelled = procedure.generic?.binding ?? wanted;
      generics.set(spelled, [...(generics.get(spelled) ?? []), { name, procedure }]);
    }
    for (const [name, bindings] of generics) {
      const all = inherited.get(name.toLowerCase()) ?? new Map<string, string>();
      for (const binding of bindings) all.set(signatureOf(binding.procedure), binding.name);
      inherited.set(name.toLowerCase(), all);
    }
    const added = assignmentsOf(specifics, base?.assignments ?? [], this.#report);
    if (added.length > 0) generics.set("assignment(=)", added);
    const assignments = [...(base?.assignments ?? []), ...added];
    return { specifics, generics, names, signatures, overloads: inherited, assignments };
  }
}
