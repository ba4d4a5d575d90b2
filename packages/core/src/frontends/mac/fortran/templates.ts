/** Fills in the Fortran modules that have one routine for each type and rank of array. */
import { identifier } from "../../../emit/names.ts";
import { zeroOf } from "../package/initial.ts";
import type { Package, Variable } from "../package/package.ts";
import { print } from "../syntax/expression.ts";
import { spellType, spellValue } from "./spelling.ts";

export type ArrayKind = Pick<Variable, "type" | "dimensions">;

/** The routine that does `verb` for arrays of one type and rank. */
export function routineFor(verb: string, { type, dimensions }: ArrayKind): string {
  const element =
    "bytes" in type
      ? type.kind + (type.bytes ?? "")
      : spellType(type).replace(/\(\w+=(.*)\)/, "$1");
  return identifier("fortran", `forbind_${verb}_${element}_${dimensions.length}d`);
}

/** The part between `! @each` and `! @end` is repeated, and `! @public` lists its routines. */
export function expandTemplate(
  template: string,
  pack: Package,
  verb: string,
  arrays: readonly ArrayKind[],
): string {
  const byName = new Map<string, ArrayKind>();
  for (const array of arrays) byName.set(routineFor(verb, array), array);
  const kinds = [...byName].sort(([a], [b]) => (a < b ? -1 : 1));
  const [head = "", each = "", tail = ""] = template
    .replaceAll("PACKAGE_", `${pack.name.toLowerCase()}_`)
    .split(/^ {2}! @(?:each|end)\n/m);
  const names = kinds.map(([name]) => `  public :: ${name}\n`).join("");
  const bodies = kinds.map(([name, array]) => specialize(each, name, array));
  return head.replace("  ! @public\n", names) + bodies.join("\n") + tail;
}

function specialize(template: string, name: string, { type, dimensions }: ArrayKind): string {
  const zero = zeroOf(type);
  const unknown = type.kind === "opaque" && type.character ? '" "' : "transfer(0, memory(1))";
  const words: Readonly<Record<string, string>> = {
    ROUTINE: name,
    ELEMENT: spellType(type),
    RANK: String(dimensions.length),
    ZERO: zero ? (type.kind === "real" ? spellValue(zero, type) : print(zero)) : unknown,
  };
  return template
    .replace(/EACH\{(.*?)\}/g, (_, part: string) =>
      dimensions.map((_bounds, index) => part.replaceAll("#", String(index + 1))).join(", "),
    )
    .replace(/\b[A-Z]{4,}\b/g, (word) => words[word] ?? word);
}
