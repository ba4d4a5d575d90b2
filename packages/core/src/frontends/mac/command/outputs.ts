/** Everything that one run of `forbind mac` writes. */
import { extname, join } from "node:path";
import type { Report } from "../../../diagnostics/report.ts";
import { banner } from "../../../emit/banner.ts";
import type { ProducedFile } from "../../../stamp/task.ts";
import { writeFccInput } from "../c/fcc.ts";
import { writeInterface } from "../c/files.ts";
import { writeFortranGlue } from "../c/fortran-glue.ts";
import { groupsToRefresh, planSharing, type Sharing, type SharingOptions } from "../c/sharing.ts";
import { checkModuleNames, refuseForeignNames } from "../fortran/checks.ts";
import { writeDatabase, writeEntryPoints } from "../fortran/database.ts";
import { commentOn, functionDeclarations, sharedDeclarations } from "../fortran/declarations.ts";
import { type Form, FREE_FORM, layOut } from "../fortran/layout.ts";
import { dataUnit, groupModule, macroModule, typeModules } from "../fortran/modules.ts";
import { isInCommon, needsModule, type Placement } from "../fortran/placement.ts";
import { isSized, writeGroupSizer, writeTypeSizers } from "../fortran/sizing.ts";
import { writeStorage } from "../fortran/storage.ts";
import type { Package } from "../package/package.ts";
import { writeDocFile } from "./doc-file.ts";
import { writeMacroFile } from "./macro-file.ts";

/** Every path is absolute. */
export interface OutputOptions extends SharingOptions {
  readonly macroFile: string;
  readonly connectionFile: string;
  readonly docFile: string | undefined;
  readonly moduleFile: string | undefined;
  readonly fccFile: string | undefined;
  readonly dumpFile: string | undefined;
  /** The outputs whose names the user chose. */
  readonly named: readonly string[];
  /** Unset, the package decides. */
  readonly includes: boolean | undefined;
  readonly includesFolder: string;
  /** Where the C and C++ files go. */
  readonly folder: string;
  readonly blockData: boolean;
  readonly width: number;
  /** The packages of the whole program. The first one's connection file defines `gallot`. */
  readonly packages: readonly string[];
}

const TOO_LONG_FOR_MPPL = /^.{198}/m;
const FREE_SUFFIX = /^\.f(?:90|95|03|08|18)$/i;
const FIXED_SUFFIX = /^\.(?:f|for|ftn|f77)$/i;

export function writeOutputs(
  pack: Package,
  options: OutputOptions,
  report: Report,
): ProducedFile[] {
  const { moduleFile, connectionFile, docFile, dumpFile, folder } = options;
  const includes = options.includes ?? pack.wantsIncludes;
  const modules = moduleFile !== undefined;
  const placement: Placement = { modules, commons: includes || !modules };
  const both: Form = { kind: "both", width: options.width };
  const mppl: Form = { kind: "mppl", foreign: new Set(pack.foreign.keys()) };
  const formOf = (path: string, otherwise: Form): Form => {
    const suffix = extname(path);
    if (suffix === ".m") return mppl;
    return FREE_SUFFIX.test(suffix) ? FREE_FORM : FIXED_SUFFIX.test(suffix) ? both : otherwise;
  };
  const moduleForm = moduleFile ? formOf(moduleFile, FREE_FORM) : mppl;
  const connectionForm = formOf(connectionFile, mppl);
  if (moduleForm !== mppl) refuseForeignNames(pack, "a module", report);
  else if (includes) refuseForeignNames(pack, "an include file", report);
  else if (connectionForm !== mppl) refuseForeignNames(pack, "a Fortran file", report);
  if (modules) checkModuleNames(pack, report);
  const sharings = planSharing(pack, options, (what, reason) =>
    report.skip(what.location, what.name, reason),
  );
  report.checkpoint();

  const inCommon = pack.groups.filter((group) => isInCommon(group, placement));
  const dataKind = options.blockData ? "block data" : "subroutine";
  const declarations = [
    ...pack.types.map(typeModules),
    ...pack.groups
      .filter((group) => modules || needsModule(group) || !group.local)
      .map((group) => groupModule(pack, group, placement)),
    modules ? macroModule(pack) : "",
    inCommon.length > 0 || !modules ? dataUnit(pack, inCommon, dataKind, `${pack.name}data`) : "",
  ];
  const connection = [
    ...(modules ? [] : declarations),
    ...connectionUnits(pack, placement, sharings, options.packages),
  ];

  const files = new Map<string, string>();
  const add = (path: string, text: string): void => {
    if (files.has(path)) report.error({ file: path }, "two outputs have this name");
    files.set(path, text);
  };
  add(options.macroFile, writeMacroFile(pack, placement));
  add(connectionFile, layOut(connection, connectionForm));
  if (moduleFile) add(moduleFile, layOut(declarations, moduleForm));
  if (docFile) add(docFile, writeDocFile(pack));
  if (dumpFile) add(dumpFile, dump(pack));
  for (const group of includes ? pack.groups.filter((one) => !needsModule(one)) : []) {
    const lines = [
      ...commentOn(group),
      ...sharedDeclarations(pack, group, "kind", true),
      ...functionDeclarations(group, "kind"),
    ];
    add(join(options.includesFolder, group.includeFile), layOut([lines.join("\n")], both));
  }
  for (const { path, text } of sharings.flatMap((sharing) => writeInterface(pack, sharing))) {
    add(join(folder, path), text);
  }
  if (options.fccFile || sharings.some(({ kind }) => kind !== "class")) {
    add(options.fccFile ?? join(folder, `${pack.name}Wrap.fcc`), writeFccInput(sharings));
  }
  for (const path of [options.macroFile, ...(connectionForm === mppl ? [connectionFile] : [])]) {
    if (TOO_LONG_FOR_MPPL.test(files.get(path) ?? "")) {
      const hint = "shorten the long string, or give -y a name that ends with .f90";
      report.warning({ file: path }, "this file has a line that is too long for mppl", hint);
    }
  }
  report.checkpoint();
  return [...files].map(([path, text]) => ({ path, text, named: options.named.includes(path) }));
}

function connectionUnits(
  pack: Package,
  placement: Placement,
  sharings: readonly Sharing[],
  names: readonly string[],
): string[] {
  const refreshed = groupsToRefresh(sharings);
  const program = names.length > 0 ? names.map((name) => ({ name })) : [pack];
  const first = program[0]?.name.toLowerCase() === pack.name.toLowerCase();
  return [
    writeStorage(pack),
    ...pack.types.flat().map((type) => writeTypeSizers(pack, type, placement)),
    ...pack.groups
      .filter(isSized)
      .map((group) => writeGroupSizer(pack, group, placement, refreshed.has(group))),
    writeDatabase(pack),
    first ? writeEntryPoints(pack, program) : "",
    writeFortranGlue(pack, sharings, placement),
  ];
}

/** The checked package as JSON, for other tools to read. */
function dump({ name, definitions, groups, types }: Package): string {
  const plain = (key: string, value: unknown): unknown => {
    if (key === "location") return undefined;
    return typeof value === "bigint" ? String(value) : value;
  };
  const whole = { banner: banner("#").slice(2), name, definitions, groups, types: types.flat() };
  return `${JSON.stringify(whole, plain, 1)}\n`;
}
