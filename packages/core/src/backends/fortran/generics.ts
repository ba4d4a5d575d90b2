import type { Report } from "../../diagnostics/report.ts";
import type { Writer } from "../../emit/writer.ts";
import { groupBy } from "../../text/groups.ts";
import type { Procedure } from "../wrapping/fortran-procedure.ts";
import type { Module } from "../wrapping/layout.ts";
import type { Plan } from "../wrapping/plan.ts";
import { guarded } from "../wrapping/splicers.ts";

export interface Generic {
  readonly name: string;
  readonly specifics: readonly Procedure[];
}

interface Dummy {
  readonly name: string;
  readonly type: string;
  /** Absent for any rank. */
  readonly rank: number | undefined;
  readonly isOptional: boolean;
}

function dummiesOf({ dummies, scope }: Procedure): Dummy[] {
  return dummies.map(({ name, type, shape, attributes }) => ({
    name: name.toLowerCase(),
    type: /^(procedure|external)/.test(type) ? "procedure" : scope.identity(type),
    rank: shape === ".." ? undefined : shape === "" ? 0 : shape.split(",").length,
    isOptional: attributes.includes("optional"),
  }));
}

function accepts(a: Dummy, b: Dummy): boolean {
  const sameType = a.type === b.type || a.type === "type(*)" || b.type === "type(*)";
  return sameType && (a.rank === undefined || b.rank === undefined || a.rank === b.rank);
}

/** Fortran's rule: `a` has more of some type than `b` can take, or differs by place and name. */
function standsOut(a: readonly Dummy[], b: readonly Dummy[]): boolean {
  const required = a.filter((dummy) => !dummy.isOptional);
  const count = (list: readonly Dummy[], like: Dummy): number =>
    list.filter((dummy) => accepts(dummy, like)).length;
  const data = required.filter((dummy) => dummy.type !== "procedure");
  if (data.some((dummy) => count(required, dummy) > count(b, dummy))) return true;
  const differs = (own: Dummy, other: Dummy | undefined): boolean =>
    !own.isOptional && (!other || !accepts(own, other));
  const first = a.findIndex((own, index) => differs(own, b[index]));
  const named = (own: Dummy): Dummy | undefined => b.find(({ name }) => name === own.name);
  return first >= 0 && a.slice(first).some((own) => differs(own, named(own)));
}

/** Why two procedures cannot share a generic name, if they cannot. */
function conflict(a: Procedure, b: Procedure): string | undefined {
  const areAlternatives =
    a.conditions.some((one) => !b.conditions.includes(one)) &&
    b.conditions.some((one) => !a.conditions.includes(one));
  if (areAlternatives) return undefined;
  if (Boolean(a.result) !== Boolean(b.result))
    return "a generic cannot mix functions and subroutines";
  const [first, second] = [dummiesOf(a), dummiesOf(b)];
  if (standsOut(first, second) || standsOut(second, first)) return undefined;
  return `Fortran cannot tell its arguments from those of '${b.name}'`;
}

/** Instantiations whose arguments do not depend on the template have their own names alone. */
function hasTwin(procedure: Procedure, group: readonly Procedure[]): boolean {
  const { template, text } = procedure.variant.cxx ?? {};
  const spell = ({ dummies }: Procedure): string => JSON.stringify(dummies);
  return group.some((other) => {
    const { cxx } = other.variant;
    const isSibling = template && cxx?.text === text && cxx?.template?.index !== template.index;
    return isSibling && spell(other) === spell(procedure);
  });
}

/** The generic interfaces of a module. A procedure that would make one ambiguous stays out. */
export function genericsOf(
  plan: Plan,
  module: Module,
  procedures: readonly Procedure[],
  report: Report,
): Generic[] {
  const members = procedures.filter((procedure) => procedure.generic);
  const groups = groupBy(members, (procedure) => procedure.generic?.name.toLowerCase());
  return [...groups.values()].flatMap((group) => {
    const specifics: Procedure[] = [];
    const wanted = group[0]?.generic?.name ?? "";
    for (const procedure of group.filter((one) => !hasTwin(one, group))) {
      const reason = specifics.map((other) => conflict(procedure, other)).find(Boolean);
      if (!reason) specifics.push(procedure);
      else {
        const message = `'${procedure.name}' is not part of the generic '${wanted}': ${reason}`;
        const { location } = procedure.variant.declaration;
        report.warning(location, message, `call it as '${procedure.name}'`);
      }
    }
    const [first] = specifics;
    if (!first) return [];
    // A generic may share its name with one of its specifics, or with the type that it builds.
    const isShared = specifics.some(({ name, variant }) =>
      [name, variant.role === "constructor" ? variant.owner?.f : ""].some(
        (other) => other?.toLowerCase() === wanted.toLowerCase(),
      ),
    );
    const { declaration } = first.variant;
    const name = isShared
      ? wanted
      : plan.catalog.claim(module.names, "Fortran", wanted, declaration);
    return { name, specifics };
  });
}

export function writeGeneric(writer: Writer, { name, specifics }: Generic): void {
  const common = (specifics[0]?.conditions ?? []).filter((condition) =>
    specifics.every((other) => other.conditions.includes(condition)),
  );
  guarded(writer.blank(), common, () => {
    writer.block(`interface ${name}`, `end interface ${name}`, () => {
      for (const { name: specific, conditions } of specifics) {
        const own = conditions.filter((condition) => !common.includes(condition));
        guarded(writer, own, () => writer.line(`module procedure ${specific}`));
      }
    });
  });
}
