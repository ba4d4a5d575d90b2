/** Variables that Python reaches by their place in memory, with no code of their own. */
import { type CompilerFacts, kindFacts } from "../../../fortran/kinds/facts.ts";
import type { Variable as Bound } from "../../../model/library.ts";
import type { GeneratedFile } from "../../../model/output.ts";
import type { Pin, Value } from "../../../model/value.ts";
import { constantOf, type Data } from "../../fortran/api/types.ts";
import { arrayOf, elementValue, nativeOf } from "../../fortran/shim/spelling.ts";
import { layOut } from "../fortran/layout.ts";
import { locatorOf, writeFinders, writeLocator, writePlaces } from "../fortran/locators.ts";
import { isDeferred, type Variable } from "../package/package.ts";
import { docOf, type Exposure, NOT_PYTHON } from "./exposure.ts";

export interface Tables {
  readonly variables: ReadonlyMap<Variable, Bound>;
  /** The Fortran that tells where they are: one file for each group. */
  readonly files: readonly GeneratedFile[];
}

interface Setting {
  readonly facts: CompilerFacts;
  readonly pin: Pin;
  readonly comments: boolean;
}

/** Objects need handles, actions need calls, and constants have no address. */
export function fitsTable({ type, storage, actions }: Variable): boolean {
  return type.kind !== "derived" && storage !== "constant" && !actions.get && !actions.set;
}

export function tabulate(
  exposures: readonly Exposure[],
  data: ReadonlyMap<Variable, Data>,
  setting: Setting,
): Tables {
  const variables = new Map<Variable, Bound>();
  const files: GeneratedFile[] = [];
  for (const { pack, groups } of exposures) {
    const add = (name: string, text: string): void => {
      const path = `${pack.name}_${name}.f90`.toLowerCase();
      if (text) files.push({ path, kind: "fortran", text: layOut([text]) });
    };
    const all: Variable[][] = [];
    for (const scope of groups) {
      const locator = locatorOf(pack, scope.group);
      const members: Variable[] = [];
      for (const variable of scope.variables) {
        const described = fitsTable(variable) && data.get(variable);
        if (!described) continue;
        variables.set(variable, row(variable, described, locator, members.length, setting));
        members.push(variable);
      }
      if (members.length === 0) continue;
      add(`locate_${scope.group.name}`, writeLocator(pack, scope.group, members));
      all.push(members);
    }
    if (all.length === 0) continue;
    add("places", writePlaces(pack));
    add("finders", writeFinders(pack, all.flat()));
  }
  return { variables, files };
}

function row(
  variable: Variable,
  data: Data,
  locator: string,
  position: number,
  { facts, pin, comments }: Setting,
): Bound {
  const { type, form } = data;
  const element = elementValue(data);
  const value: Value =
    form.kind === "explicit"
      ? arrayOf(element, { kind: "ranked", extents: form.extents })
      : element;
  const logical = type.kind === "logical" && kindFacts(facts, "logical", type.fortranKind);
  const bytes =
    type.kind === "string" ? constantOf(type.length) : logical ? logical.bytes : undefined;
  const moves = variable.storage === "dynamic";
  return {
    name: variable.name,
    location: variable.location,
    doc: docOf(variable, comments),
    excludedFrom: NOT_PYTHON,
    value,
    native: nativeOf(type, 0),
    ownership: moves ? { pin } : {},
    mutability: "writable",
    access: { kind: "table", locator, position, bytes, takesNone: isDeferred(variable) },
  };
}
