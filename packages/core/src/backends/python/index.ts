import type { Members, Namespace } from "../../model/library.ts";
import { Types } from "../../model/lookup.ts";
import type { BackEnd } from "../../model/output.ts";
import { cxxFiles } from "./cxx-files.ts";
import { fortranFiles } from "./fortran-files.ts";
import type { Context } from "./plan/module.ts";
import { Planner } from "./plan/planner.ts";
import { bindTypes, moduleName } from "./plan/types.ts";
import { symbolPrefix } from "./runtime.ts";
import { stubFiles } from "./stub.ts";

/** Writes a CPython extension module and its `.pyi`. */
export const backEnd: BackEnd = (library, report) => {
  const name = moduleName(library, library);
  const isFortran = library.language === "fortran";
  const bound = bindTypes(library, symbolPrefix(name));
  const context: Context = {
    library,
    name,
    types: new Types(library),
    bound,
    hasDestructors: [...bound.values()].some(
      ({ declaration }) => "constructors" in declaration && declaration.destructor,
    ),
    keepsCallbacks: !isFortran && takesCallbacks(library),
  };
  const root = new Planner(context, report).scope(library, []);
  const output = isFortran ? fortranFiles(context, root) : cxxFiles(context, root);
  return { ...output, files: [...output.files, ...stubFiles(context, root)], moduleName: name };
};

function takesCallbacks(members: Members | Namespace): boolean {
  const routines = [...members.functions, ...members.classes.flatMap((one) => one.constructors)];
  const inner = [...members.classes, ...("namespaces" in members ? members.namespaces : [])];
  return (
    routines.some(({ parameters }) => parameters.some(({ value }) => value.kind === "callback")) ||
    inner.some(takesCallbacks)
  );
}
