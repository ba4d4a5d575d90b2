import { identifier } from "../../../emit/names.ts";
import type { Package, Run, Type } from "../package/package.ts";
import { type Expression, print, realDigits } from "../syntax/expression.ts";

/** mppl rewrites `real(...)`, so its input gives sizes after a star. */
export type TypeStyle = "kind" | "star";

export function spellType(type: Type, style: TypeStyle = "kind"): string {
  switch (type.kind) {
    case "character": {
      const length = type.length ? print(type.length) : "*";
      return style === "star" ? `character*(${length})` : `character(len=${length})`;
    }
    case "address":
      return spellType({ kind: "integer", bytes: 8 }, style);
    case "external":
      return "external";
    case "derived":
      return `type(${type.name})`;
    case "opaque":
      return type.name;
    default:
      if (type.bytes === undefined) return type.kind;
      if (style === "kind") return `${type.kind}(kind=${type.bytes})`;
      return `${type.kind}*${type.bytes * (type.kind === "complex" ? 2 : 1)}`;
  }
}

/** A constant that keeps all its digits when it is given to a variable of `type`. */
export function spellValue(value: Expression, type: Type): string {
  const bytes = (type.kind === "real" || type.kind === "complex") && type.bytes;
  return print(value, (part) => {
    if (part.kind === "real") return `${realDigits(part)}_${bytes || 8}`;
    const large = part.kind === "integer" && Math.abs(Number(part.value)) >= 2 ** 31;
    return large ? `${part.value}_8` : undefined;
  });
}

export function spellRuns(runs: readonly Run[], type: Type): string {
  const one = ({ count, value }: Run): string =>
    (print(count) === "1" ? "" : `${print(count)}*`) + spellValue(value, type);
  return runs.map(one).join(", ");
}

export const openShape = (rank: number): string =>
  rank === 0 ? "" : `(${Array(rank).fill(":").join(",")})`;

/** The name of a module or routine that is generated for a package. */
export const globalName = (pack: Pick<Package, "name">, ...parts: readonly string[]): string =>
  identifier("fortran", [pack.name, ...parts].join("_")).toLowerCase();

export const typeModule = (type: string): string => `${type}module`;

/** Splits a list over statements that each stay far below the limit on continuation lines. */
export function listStatements(start: string, items: readonly string[]): string[] {
  const statements: string[] = [];
  for (let index = 0; index < items.length; index += 40) {
    statements.push(`${start} ${items.slice(index, index + 40).join(", ")}`);
  }
  return statements;
}
