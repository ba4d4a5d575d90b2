import { fail, type Report } from "../../diagnostics/report.ts";
import type { Code, ModuleUses, SplicerLanguage, Statements } from "../../model/cxx.ts";
import { allEntries, type Entry } from "../cxx/entry.ts";
import { modernTemplate } from "../cxx/options.ts";
import { code, list, moduleUses, pairs, words } from "./nodes.ts";
import type { Node } from "./yaml-node.ts";

function renames(table: string): ReadonlyMap<string, string> {
  return new Map(
    Array.from(table.matchAll(/(\w+)=(\w+)/g), ([, old = "", now = ""]) => [old, now]),
  );
}

/** The names that fields had before Shroud 0.14, when C and Fortran had a group each. */
const OLD_C_FIELDS = renames(`c_arg_decl=c_prototype c_helper=helper arg_call=c_arg_call
  pre_call=c_pre_call call=c_call post_call=c_post_call final=c_final ret=c_return temps=c_temps
  local=c_local return_type=c_return_type f_arg_decl=i_dummy_decl f_result_decl=i_result_decl
  f_result_var=i_result_var f_module=i_module f_import=i_import`);

const OLD_F_FIELDS = renames(`need_wrapper=f_need_wrapper arg_name=f_dummy_arg
  arg_decl=f_dummy_decl f_arg_decl=f_dummy_decl arg_c_call=f_arg_call declare=f_local_decl
  pre_call=f_pre_call call=f_call post_call=f_post_call result=f_result_var f_result=f_result_var
  temps=f_temps local=f_local f_helper=helper c_helper=helper`);

/** `c_buf` was the C function that Fortran calls, and is now a part of `f`. */
const GROUPS = new Map<string, [SplicerLanguage, ReadonlyMap<string, string>]>([
  ["c", ["c", OLD_C_FIELDS]],
  ["c_buf", ["f", OLD_C_FIELDS]],
  ["c_cfi", ["f", OLD_C_FIELDS]],
  ["f", ["f", OLD_F_FIELDS]],
  ["py", ["py", new Map()]],
  ["lua", ["lua", new Map()]],
]);

/** `fstatements`, under today's field names. Each back end refuses the fields that it lacks. */
export function readStatements(
  node: Node,
  what: string,
): Partial<Record<SplicerLanguage, Statements>> {
  const groups: Partial<Record<SplicerLanguage, Statements>> = {};
  for (const group of pairs(node, what)) {
    const location = group.key.locate(0);
    const [language, renamed] =
      GROUPS.get(group.key.text) ??
      fail(location, `'${group.key.text}' is not a language of ${what}`, "use c, f, py or lua");
    const fields = new Map<string, Code>(Object.entries(groups[language]?.fields ?? {}));
    const modules: Record<string, ModuleUses> = { ...groups[language]?.modules };
    for (const { key, value } of pairs(group.value, `'${group.key.text}'`)) {
      const name = renamed.get(key.text) ?? key.text;
      const label = `'${key.text}'`;
      if (name === "f_module" || name === "i_module") modules[name] = moduleUses(value, label);
      else if (name !== "helper") fields.set(name, code(value, label).map(modernTemplate));
      else {
        const helpers = words(value, label).map((h) =>
          h.replace("ShroudTypeDefines", "type_defines"),
        );
        fields.set(name, [...(fields.get(name) ?? []), ...helpers]);
      }
    }
    groups[language] = { location, fields: Object.fromEntries(fields), modules };
  }
  return groups;
}

const BUILT_IN_GROUPS = /^(native|bool|char|string|vector|struct|shadow|void|enum|procedure)$/;

/**
 * The top-level `statements` extends Shroud's own generator. A group for a `typemap_sgroup` of the
 * file concerns only types that are then skipped. Any other could change any wrapper.
 */
export function checkStatementGroups(
  node: Node,
  what: string,
  entries: readonly Entry[],
  report: Report,
): void {
  const own = new Set(allEntries(entries).map(({ options }) => options?.typemap_sgroup));
  const parts = pairs(node, what).flatMap(({ key, value }) => pairs(value, `'${key.text}'`));
  for (const group of parts.flatMap(({ key, value }) => list(value, `'${key.text}'`))) {
    const name = group.kind === "map" ? group.pairs.get("name")?.value : undefined;
    const subject =
      name?.kind === "scalar" ? /^[a-z]+_[a-z]+_(\w+)/.exec(name.text)?.[1] : undefined;
    const hint = "give the functions that need it an 'fstatements' or a 'splicer'";
    const message = `${what} is not supported: it extends Shroud's own generator`;
    const isOwn = subject !== undefined && own.has(subject) && !BUILT_IN_GROUPS.test(subject);
    const severity = isOwn ? "warning" : "error";
    report.add({ severity, place: group.locate(0), message, hint });
  }
}
