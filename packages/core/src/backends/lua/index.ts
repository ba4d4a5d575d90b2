import { identifier } from "../../emit/names.ts";
import type { BackEnd } from "../../model/output.ts";
import { bind } from "../host/bind.ts";
import { type Runtime, sourceFiles } from "../host/files.ts";
import { Module } from "../host/source.ts";
import { luaDialect } from "./dialect.ts";
import calls from "./runtime/calls.h?raw";
import moduleCode from "./runtime/module.h?raw";
import objects from "./runtime/objects.h?raw";
import state from "./runtime/state.h?raw";
import values from "./runtime/values.h?raw";
import views from "./runtime/views.h?raw";
import { LUA_INCLUDES, shroudLayout } from "./shroud.ts";

const RUNTIME: Runtime = {
  includes: LUA_INCLUDES,
  state,
  values: [values, objects],
  module: [calls, views, moduleCode],
};

export const backEnd: BackEnd = (library, report) => {
  const module = new Module(library, luaDialect(library));
  const bound = bind(module, report);
  if (library.settings && library.language !== "fortran") {
    const { header, main, moduleName } = shroudLayout(module, library.settings, bound.items);
    const files = [...sourceFiles(module, bound, RUNTIME, main), header];
    return { files, requires: ["lua"], moduleName };
  }
  const opener = `int ${identifier("c", `luaopen_${library.name}`)}(lua_State *L)`;
  const end = `FB_EXPORT ${opener}\n{\n    fb_open(L);\n    return 1;\n}\n`;
  const path = `${library.name}_lua.${library.language === "c++" ? "cpp" : "c"}`;
  const files = sourceFiles(module, bound, RUNTIME, { path, end });
  return { files, requires: ["lua"], moduleName: library.name };
};
