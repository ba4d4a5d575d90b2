import type { Pin } from "../../../model/value.ts";
import { isDynamicArray, type Package, scopesOf } from "../package/package.ts";
import RECORDS from "./records.f90?raw";
import { globalName } from "./spelling.ts";
import TEMPLATE from "./storage.f90?raw";
import { type ArrayKind, expandTemplate, routineFor } from "./templates.ts";

/** Always there, so that compilers find a use for each helper. */
const VECTOR: ArrayKind = { type: { kind: "real", bytes: 8 }, dimensions: [{}] };

export const storageModule = (pack: Pick<Package, "name">): string => globalName(pack, "storage");

/** The C functions that keep a package's memory alive while another language has a view of it. */
export function pinOf(pack: Package): Pin {
  return { take: globalName(pack, "_pin"), drop: globalName(pack, "_unpin") };
}

/** The routine that sizes arrays of one type and rank. */
export const resizerOf = (array: ArrayKind): string => routineFor("size", array);

/** The modules that own the memory of a package's dynamic arrays. */
export function writeStorage(pack: Package): string {
  const arrays = scopesOf(pack).flatMap((scope) =>
    scope.local ? [] : scope.variables.filter(isDynamicArray),
  );
  return expandTemplate(`${RECORDS}\n${TEMPLATE}`, pack, "size", [VECTOR, ...arrays]);
}
