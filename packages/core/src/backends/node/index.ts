import { KEYWORDS } from "../../emit/keywords.ts";
import { cString } from "../../emit/literals.ts";
import { Names } from "../../emit/names.ts";
import type { BackEnd } from "../../model/output.ts";
import { bind } from "../host/bind.ts";
import type { Dialect } from "../host/dialect.ts";
import { type Runtime, sourceFiles } from "../host/files.ts";
import { Module } from "../host/source.ts";
import { loaderFiles } from "./loader.ts";
import arrays from "./runtime/arrays.h?raw";
import callbacks from "./runtime/callbacks.h?raw";
import instance from "./runtime/instance.h?raw";
import making from "./runtime/making.h?raw";
import moduleCode from "./runtime/module.h?raw";
import objects from "./runtime/objects.h?raw";
import section from "./runtime/section.js?raw";
import state from "./runtime/state.h?raw";
import values from "./runtime/values.h?raw";
import views from "./runtime/views.h?raw";
import watches from "./runtime/watches.h?raw";

/** The function in section.js, as the text of an expression in a C macro. */
function sectionMacro(): string {
  const lines = `(${section.replace(/^export |^.*@ts-nocheck.*\n/gm, "").trimEnd()})`.split("\n");
  const text = lines.map((line) => `    ${cString(`${line}\n`)}`).join(" \\\n");
  return `// @helper FB_SECTION_SOURCE\n#define FB_SECTION_SOURCE \\\n${text}\n`;
}

const RUNTIME: Runtime = {
  includes: "#ifndef NAPI_VERSION\n#define NAPI_VERSION 8\n#endif\n#include <node_api.h>\n",
  state,
  values: [values, making, instance, watches, objects, arrays, sectionMacro(), views, callbacks],
  module: [moduleCode],
};

/** Names that mean something to JavaScript itself. With a `then`, `await` would call it. */
const RESERVED = {
  namespace: ["then", "__proto__", "undefined", "globalThis"],
  members: ["then", "__proto__", "constructor"],
  statics: ["then", "__proto__", "constructor", "prototype", "caller"],
} as const;

const DIALECT: Dialect = {
  target: "node",
  prefix: "js_",
  scopeNames(kind) {
    const names = new Names("javascript");
    return (wanted) => {
      const isReserved = RESERVED[kind].some((word) => word === wanted);
      const name = names.claim(isReserved ? `${wanted}_` : wanted);
      // A method may be called `delete`.
      return kind === "members" && name === `${wanted}_` && KEYWORDS.javascript.has(wanted)
        ? wanted
        : name;
    };
  },
  nameOf: (declaration) => declaration.name,
  overloadsInOrder: false,
};

export const backEnd: BackEnd = (library, report) => {
  const module = new Module(library, DIALECT);
  const bound = bind(module, report);
  const main = {
    path: `${library.name}_node.${library.language === "c++" ? "cpp" : "c"}`,
    end: "NAPI_MODULE_INIT()\n{\n    return fb_open(env, exports);\n}\n",
  };
  return {
    files: [...sourceFiles(module, bound, RUNTIME, main), ...loaderFiles(module, bound.items)],
    requires: ["node"],
    moduleName: library.name,
  };
};
