/**
 * How a C library's headers name the structs that its YAML writes out. C cannot ask whether a name
 * exists, so the wrappers need these names to have the compiler compare the layouts.
 */

import { resolve } from "node:path";
import { InputError, type Report } from "../../diagnostics/report.ts";
import type { Context } from "../../job/front-end.ts";
import type { HeaderStruct } from "../../model/cxx.ts";
import type { Library } from "../../model/library.ts";
import { wantedIn } from "../../model/lookup.ts";

import { canonical } from "../cxx/headers/canonical.ts";
import { membersOf } from "../cxx/headers/classes.ts";
import type { HeaderRequest } from "../cxx/headers/preprocess.ts";
import { type Headers, readHeaders } from "../cxx/headers/read.ts";

export interface HeaderStructs {
  /** By the name in the YAML. */
  readonly found: ReadonlyMap<string, HeaderStruct>;
  /** Why the others were not found. */
  readonly obstacle: string;
  readonly files: readonly string[];
  readonly absent: readonly string[];
}

export async function readHeaderStructs(
  names: readonly string[],
  request: HeaderRequest,
  context: Context,
): Promise<HeaderStructs> {
  try {
    const headers = await readHeaders(request, context);
    const { files, utf16 } = headers.preprocessed;
    if (utf16.length > 0) {
      return { found: new Map(), obstacle: "a header is UTF-16", files, absent: [] };
    }
    const found = new Map(names.flatMap((name) => structNamed(name, headers)));
    return { found, obstacle: "the headers do not define it", files, absent: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const folders = [...request.folders, ...context.job.includeDirectories];
    const places = request.headers.flatMap((name) =>
      folders.map((folder) => resolve(folder, name.replace(/^<|>$/g, ""))),
    );
    const files = places.filter((path) => context.session.hash(path));
    const absent = places.filter((path) => !files.includes(path));
    return { found: new Map(), obstacle: error.message, files, absent };
  }
}

function structNamed(name: string, headers: Headers): [string, HeaderStruct][] {
  const type = headers.findType(name, []);
  const alias = type && headers.syntax(type);
  const record =
    alias?.kind === "typedef" ? canonical(alias.declarator, { headers, path: [] }).declared : type;
  if (record?.item.kind !== "record" || record.item.traits.has("incomplete")) return [];
  const fields = membersOf(record).map((member) => {
    const syntax = headers.syntax(member);
    const [declarator] = syntax?.kind === "variable" ? syntax.declarators : [];
    const rank = declarator && canonical(declarator, { headers, path: [] }).bounds.length;
    return { name: member.item.name, rank };
  });
  return [[name, { spelling: record.item.spelling ?? name, fields }]];
}

/** Says which of the structs `names` no compiler will check. */
export function reportUnchecked(
  library: Library,
  names: readonly string[],
  { found, obstacle }: HeaderStructs,
  report: Report,
): void {
  for (const { name, location, fields } of wantedIn("fortran", library.structs)) {
    if (found.has(name) || fields.length === 0 || !names.includes(name)) continue;
    const hint = "put its header beside the YAML file, or name the folder with -I or --path";
    report.warning(location, `the layout of '${name}' is not checked: ${obstacle}`, hint);
  }
}
