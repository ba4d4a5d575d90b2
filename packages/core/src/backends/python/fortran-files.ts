/**
 * The files of a Fortran library's module. The header and the module file depend on no signature,
 * and each unit declares what it calls, so an edit recompiles one unit.
 */

import { identifier, Names } from "../../emit/names.ts";
import type { Declaration } from "../../model/declaration.ts";
import type { Output } from "../../model/output.ts";
import { groupBy } from "../../text/groups.ts";
import { digest } from "../../text/hash.ts";
import { writeClass } from "./classes.ts";
import { allClasses, allScopes, type Context, type Scope } from "./plan/module.ts";
import {
  cFile,
  fileCode,
  initialization,
  NUMPY_INCLUDE,
  runtimeHeader,
  runtimeSource,
  symbolPrefix,
} from "./runtime.ts";
import { enterScope, writeScope } from "./scopes.ts";
import { SourceFile } from "./source-file.ts";
import { writeTables } from "./tables.ts";

type Unit = string | undefined;

// setjmp leaves locals unspecified after a jump, but a wrapper reads none that the call changed.
const CLOBBERED =
  "#if defined(__GNUC__) && !defined(__clang__)\n" +
  '#pragma GCC diagnostic ignored "-Wclobbered"\n#endif\n';

const LIGHT_OPTIMIZATION = `/* Wrappers run as fast at -O1, and compile sooner. */
#if defined(__GNUC__) && !defined(__clang__) && !defined(__INTEL_COMPILER) && __GNUC__ >= 12
#if defined(__OPTIMIZE__) && !defined(__OPTIMIZE_SIZE__)
#pragma GCC optimize("O1", "optimize-sibling-calls", "align-functions=16")
#endif
#endif`;

export function fortranFiles(context: Context, root: Scope): Output {
  const { library, name } = context;
  const reserved = new Names(
    "c",
    [...context.bound.values()].map((type) => type.symbol),
  );
  const sources = new Map<Unit, SourceFile>(
    [undefined, ...library.units].map((unit) => [unit, new SourceFile(context, reserved)]),
  );
  for (const scope of allScopes(root)) distribute(scope, sources);

  const header = `${name}_python.h`;
  const guard = library.stopGuard ? `${CLOBBERED}\n${library.stopGuard.declarations}` : "";
  const startupOf = (unit: Unit): string =>
    `${symbolPrefix(name)}_start${unit === undefined ? "" : `_${unitName(unit)}`}`;
  const tables = writeTables(context, root);
  const files = [...sources].map(([unit, source]) => {
    const types = [...source.usedTypes].map((symbol) => `FBPY_API fbpy_type ${symbol};`).join("\n");
    const code = [source.declarations.toString(), types, fileCode(source, startupOf(unit))];
    const include = `#include "${header}"`;
    if (unit !== undefined)
      return cFile(`${name}_python_${unitName(unit)}.c`, "c", LIGHT_OPTIMIZATION, include, ...code);
    const startups = [...[...sources.keys()].map(startupOf), ...(tables ? [tables.start] : [])];
    const start = initialization(context, startups, false, tables?.source);
    return cFile(
      `${name}_python.c`,
      "c",
      include,
      NUMPY_INCLUDE,
      runtimeSource(context, true),
      tables?.code ?? "",
      ...code,
      start,
    );
  });
  if (tables) files.push(cFile(`${name}_tables_python.c`, "c", tables.data));
  return {
    files: [cFile(header, "header", "#pragma once", runtimeHeader(context), guard), ...files],
    requires: ["python", "numpy"],
  };
}

/** A unit's name as part of a file's or function's name, and distinct from that of any other. */
function unitName(unit: string): string {
  return /^\w+$/.test(unit) ? unit : `${identifier("c", unit)}_${digest(unit).slice(0, 6)}`;
}

/** Writes each of a scope's declarations to the file of its unit. */
function distribute(scope: Scope, sources: ReadonlyMap<Unit, SourceFile>): void {
  const { namespace, path } = scope;
  const byUnit = <T>(items: readonly T[], declarationOf: (item: T) => Declaration | undefined) =>
    groupBy(items, (item): Unit => {
      const unit = declarationOf(item)?.unit ?? namespace.unit;
      return sources.has(unit) ? unit : undefined;
    });
  const own = byUnit(path.length > 0 ? [namespace] : [], (one) => one);
  const functions = byUnit(scope.functions, (one) => one.forms[0]?.routine);
  const wrapped = scope.properties.filter(({ variable }) => variable.access.kind !== "table");
  const properties = byUnit(wrapped, (one) => one.variable);
  const enums = byUnit(scope.enums, (one) => one.declaration);
  const aliases = byUnit(scope.aliases, (one) => one.declaration);
  const classes = byUnit(allClasses(scope), (one) => one.type.declaration);
  const units = new Set(
    [own, functions, properties, enums, aliases, classes].flatMap((groups) => [...groups.keys()]),
  );
  for (const unit of units) {
    const file = sources.get(unit);
    if (!file) continue;
    enterScope(file, path, own.has(unit) ? namespace.doc : undefined);
    for (const one of classes.get(unit) ?? []) writeClass(file, one, "");
    const part = {
      functions: functions.get(unit) ?? [],
      properties: properties.get(unit) ?? [],
      enums: enums.get(unit) ?? [],
      aliases: aliases.get(unit) ?? [],
    };
    writeScope(file, { ...scope, ...part }, "");
  }
}
