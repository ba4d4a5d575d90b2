import { banner } from "../../emit/banner.ts";
import { cComment, cString } from "../../emit/literals.ts";
import { identifier, Names } from "../../emit/names.ts";
import type { Code } from "../../model/cxx.ts";
import type { Class, Library, Members, Namespace } from "../../model/library.ts";
import { overloads, wantedIn } from "../../model/lookup.ts";
import type { GeneratedFile } from "../../model/output.ts";
import type { Routine } from "../../model/routine.ts";
import { expandName, type Settings } from "../../model/settings.ts";
import { includeLines, type MainFile } from "../host/files.ts";
import { guarded, type Module } from "../host/source.ts";
import type { Item } from "../host/surface.ts";

export const LUA_INCLUDES = `#ifdef __cplusplus
extern "C" {
#endif
#include <lauxlib.h>
#include <lua.h>
#ifdef __cplusplus
}
#endif
`;

/** The last word of a routine's splicer point. */
function pointName(routine: Routine, owner: Class | undefined): string {
  if (routine === owner?.destructor) return "__gc";
  if (owner?.constructors.includes(routine)) return "ctor";
  const { settings, name } = routine;
  return settings ? expandName(settings, "LUA_name", { function_name: name }) : name;
}

function point(routine: Routine, owner: Class | undefined): string {
  return `${owner ? `class.${owner.name}.method` : "function"}.${pointName(routine, owner)}`;
}

/** The user's own body for a Lua function. One body serves all the overloads. */
export function splicedBody(library: Library, routine: Routine, owner?: Class): Code | undefined {
  const shared = library.cxx?.splicers?.lua;
  return (
    routine.settings?.splicer?.lua ?? (shared?.size ? shared.get(point(routine, owner)) : undefined)
  );
}

/** The files of a C or C++ library's module, with the names and splicer points that Shroud has. */
export function shroudLayout(
  module: Module,
  settings: Settings,
  items: readonly Item[],
): { header: GeneratedFile; main: MainFile; moduleName: string } {
  const { library } = module;
  const layout = new Layout(module, settings);
  const moduleName = expandName(settings, "LUA_module_name");
  const path = expandName(settings, "LUA_header_filename");
  const guard = identifier("c", path).toUpperCase();
  const opener = `int ${identifier("c", `luaopen_${moduleName}`)}(lua_State *L)`;
  const copyright = library.cxx?.copyright.length
    ? `${cComment(library.cxx.copyright.join("\n")).join("\n")}\n`
    : "";
  const text = [
    `${banner("/*")}\n${copyright}#ifndef ${guard}\n#define ${guard}\n`,
    includeLines(library),
    LUA_INCLUDES,
    ...layout.userdata,
    `#ifdef __cplusplus\nextern "C"\n#endif\n${opener};\n`,
    "#endif\n",
  ].join("\n");
  const registry = identifier("c", expandName(settings, "LUA_module_reg"));
  const steps = [
    "fb_open(L);\n",
    ...layout.steps,
    `luaL_setfuncs(L, ${registry}, 0);\n`,
    ...flattening(items, []),
    "return 1;\n",
  ];
  const end = [
    ...layout.functions,
    layout.splice("additional_functions"),
    layout.registry(registry, layout.topLevel, "register"),
    `FB_EXPORT ${opener}\n{\n${steps.join("").replace(/^(?=[^#\n])/gm, "    ")}}\n`,
  ].join("\n");
  const start = [
    `#include "${path}"\n`,
    layout.splice("include"),
    layout.splice("C_definition"),
  ].join("\n");
  return {
    header: { path, kind: "header", text },
    main: { path: expandName(settings, "LUA_module_filename"), start, includesLibrary: true, end },
    moduleName,
  };
}

function flattening(items: readonly Item[], path: readonly string[]): string[] {
  const own = items.filter(
    ({ kind }) => path.length > 0 && (kind === "function" || kind === "class"),
  );
  return [
    ...own.map(({ name }) => `fb_flatten(L, ${cString(path.join("."))}, ${cString(name)});\n`),
    ...items.flatMap((item) =>
      item.kind === "scope" ? flattening(item.items, [...path, item.name]) : [],
    ),
  ];
}

/** Gathers what splicers see and what they add. */
class Layout {
  readonly userdata: string[] = [];
  readonly functions: string[] = [];
  /** Statements for `luaopen`, and lines for the module's `luaL_Reg`. */
  readonly steps: string[] = [];
  readonly topLevel: string[] = [];
  readonly #module: Module;
  readonly #settings: Settings;
  readonly #names = new Names("c");

  constructor(module: Module, settings: Settings) {
    this.#module = module;
    this.#settings = settings;
    this.#visit(module.library, []);
  }

  splice(name: string, margin = ""): string {
    const code = this.#module.library.cxx?.splicers?.lua.get(name) ?? [];
    return marked(name, code, margin);
  }

  registry(name: string, lines: readonly string[], splicer: string): string {
    const rows = `${lines.join("")}${this.splice(splicer, "    ")}    {NULL, NULL},\n`;
    return `static const luaL_Reg ${name}[] = {\n${rows}};\n`;
  }

  #visit(scope: Members | Namespace, conditions: readonly (string | undefined)[]): void {
    if ("namespaces" in scope) {
      this.topLevel.push(...this.#replaced(scope.functions, undefined, conditions));
      for (const inner of wantedIn("lua", scope.namespaces))
        this.#visit(inner, [...conditions, inner.condition]);
    }
    for (const type of wantedIn("lua", scope.classes)) {
      this.#class(type, [...conditions, type.condition]);
      this.#visit(type, [...conditions, type.condition]);
    }
  }

  #class(type: Class, conditions: readonly (string | undefined)[]): void {
    const settings = type.settings ?? this.#settings;
    const name = (field: string): string => expandName(settings, field, { cxx_class: type.name });
    const [userdata, registry] = [
      this.#names.claim(name("LUA_userdata_type")),
      this.#names.claim(name("LUA_class_reg")),
    ];
    const scope = `class.${type.name}`;
    const struct = [
      `${this.splice(`${scope}.C_declaration`)}`,
      "typedef struct {",
      `    ${type.nativeName} *${name("LUA_userdata_member")};`,
      "    void *reserved[8];",
      `${this.splice(`${scope}.C_object`, "    ")}} ${userdata};\n`,
    ];
    this.userdata.push(guarded(conditions, struct.join("\n")));
    this.topLevel.push(
      ...this.#replaced(type.constructors, type, conditions, name("LUA_ctor_name")),
    );
    const methods = this.#replaced(
      [...type.functions, ...(type.destructor ? [type.destructor] : [])],
      type,
      conditions,
    );
    const table = this.registry(registry, methods, `${scope}.register`);
    this.functions.push(
      guarded(conditions, `${this.splice(`${scope}.additional_functions`)}\n${table}`),
    );
    const described = this.#module.symbol("class", type.nativeName);
    const rest = `${cString(name("LUA_metadata"))}, sizeof(${userdata}), ${registry}`;
    const step = `fb_extend(L, &${described}, ${rest});\n`;
    this.steps.push(guarded(conditions, step));
  }

  /** Defines the functions whose bodies users wrote, and gives their `luaL_Reg` lines. */
  #replaced(
    routines: readonly Routine[],
    owner: Class | undefined,
    outer: readonly (string | undefined)[],
    publicName?: string,
  ): string[] {
    const { library } = this.#module;
    const groups = overloads(wantedIn("lua", routines), (routine) => pointName(routine, owner));
    return [...groups].flatMap(([name, group]) => {
      const routine = group.find((one) => splicedBody(library, one, owner));
      const code = routine && splicedBody(library, routine, owner);
      if (!routine || !code) return [];
      const conditions = [...outer, routine.condition];
      const state = (routine.settings ?? this.#settings).format.LUA_state_var ?? "L";
      const symbol = this.#names.claim(`l_spliced_${owner ? `${owner.name}_` : ""}${name}`);
      const body = `    (void)${state};\n${marked(point(routine, owner), code, "    ")}`;
      this.functions.push(
        guarded(conditions, `static int ${symbol}(lua_State *${state})\n{\n${body}}\n`),
      );
      return guarded(conditions, `    {${cString(publicName ?? name)}, ${symbol}},\n`);
    });
  }
}

function marked(name: string, code: Code, margin: string): string {
  const point = name.replace(/[^\w.:]/g, "_");
  const lines = [`// splicer begin ${point}`, ...code, `// splicer end ${point}`];
  return lines
    .map((line) => `${line === "" || line.startsWith("#") ? "" : margin}${line}\n`)
    .join("");
}
