import { type Customization, isCustomized } from "./customization.ts";
import type { Form } from "./form.ts";
import type { FortranScope } from "./fortran-scope.ts";
import type { Module, Unit } from "./layout.ts";
import type { Wire } from "./marshal/crossing.ts";
import { expandCode, field } from "./settings.ts";
import type { Splice } from "./splicers.ts";
import { reader, resultFields, returnType } from "./statements.ts";

/** A function with C linkage: a wrapper, or the library's own where that will do. */
export interface CFunction {
  readonly name: string;
  readonly wires: readonly Wire[];
  readonly returns: { readonly c: string; readonly f: string } | undefined;
  readonly conditions: readonly string[];
  readonly doc: string | undefined;
  /** Absent for the library's own function. */
  readonly definition: Definition | undefined;
}

export interface Definition {
  readonly unit: Unit;
  readonly prologue: readonly string[];
  readonly splice: Splice;
  readonly body: readonly string[];
  /** What its prototype and its body need. */
  readonly headers: readonly string[];
  readonly includes: readonly string[];
}

/** The `bind(C)` interface to a C function. */
export interface Interface {
  readonly name: string;
  readonly target: CFunction;
  readonly module: Module;
  readonly scope: FortranScope;
  readonly isPure: boolean;
  /** Whether it is what users call, with no wrapper in front. */
  readonly isPublic: boolean;
}

export function haveOnePrototype(a: Form, b: Form): boolean {
  const [ours, theirs] = [a.parts.wires, b.parts.wires];
  return (
    a.result.returns?.c === b.result.returns?.c &&
    ours.length === theirs.length &&
    ours.every((wire, index) => wire.c === theirs[index]?.c)
  );
}

/** Whether a wrapper would do nothing but pass its arguments on. */
export function onlyForwards(form: Form): boolean {
  const wires = form.parts.wires;
  return (
    Boolean(form.result.isUntouched) &&
    form.prologue.length === 0 &&
    form.parts.before.length + form.parts.after.length === 0 &&
    wires.length === form.operands.length &&
    wires.every((wire, index) => wire.name === form.operands[index])
  );
}

export function libraryFunction(form: Form, symbol: string): CFunction {
  return {
    name: symbol.replace(/.*::/, ""),
    wires: form.parts.wires,
    returns: form.result.returns,
    conditions: form.frame.conditions,
    doc: form.frame.variant.declaration.doc,
    definition: undefined,
  };
}

export function wrapperFunction(form: Form, name: string, custom: Customization): CFunction {
  const { frame, result, resultSite } = form;
  const { variant, settings } = frame;
  const wires = form.parts.wires;
  const read = reader(form, custom.statements, { C_name: name });
  const declared = read("c_return_type")?.join(" ");
  const returns = declared ? returnType(declared, custom.statements) : result.returns;
  const pattern = custom.pattern && expandCode(settings, custom.pattern, resultFields(form));
  const namespaces = frame.usesNamespaces ? variant.scope.namespaces : [];
  const returning = returns && result.returns ? [`return ${result.returns.value};`] : [];
  const body = namespaces
    .map((_, end) => `using namespace ${namespaces.slice(0, end + 1).join("::")};`)
    .concat(
      form.parts.before,
      read("c_pre_call") ?? [],
      read("c_call") ?? [result.call(form.invocation)],
      pattern ?? [],
      form.parts.after,
      read("c_post_call") ?? [],
      form.parts.cleanUp,
      read("c_final") ?? [],
      read("c_return") ?? returning,
    );

  let headers = read("iface_header") ?? [];
  let includes = variant.scope.includes.concat(templateIncludes(form));
  for (const site of [...frame.sites.values(), resultSite]) {
    const item = site?.shape.item;
    if (item?.headers.length) headers = headers.concat(item.headers);
    if (item?.includes) includes = includes.concat(item.includes);
  }
  includes = includes.concat(read("impl_header") ?? []);

  const prologue = prologueOf(form, custom, body);
  const definition = {
    unit: variant.scope.unit,
    prologue,
    splice: custom.splice,
    body,
    headers,
    includes,
  };
  const { conditions } = frame;
  return { name, wires, returns, conditions, doc: variant.declaration.doc, definition };
}

function prologueOf(form: Form, custom: Customization, body: readonly string[]): readonly string[] {
  const { frame, resultSite, prologue, parts } = form;
  const self = field(frame.settings, "CXX_this");
  const { code } = custom.splice;
  const own = code || body.some((line) => line.includes(self)) ? prologue : [];
  if (!isCustomized(custom)) return own;
  // The user's code may leave a handle half filled, or an argument unused.
  const text = (code ?? body).join("\n");
  const names = [...(own.length > 0 ? [self] : []), ...parts.wires.map(({ name }) => name)];
  const unused = names.filter(
    (name) => /#|\/[/*]/.test(text) || !new RegExp(`\\b${name}\\b`).test(text),
  );
  const isHandle = resultSite?.shape.item.kind === "object";
  return [
    ...own,
    ...(isHandle ? [`memset(${resultSite.c}, 0, sizeof *${resultSite.c});`] : []),
    ...unused.map((name) => `(void) ${name};`),
  ];
}

/** A class that is only a template argument must be declared too. */
function templateIncludes({ frame }: Form): string[] {
  const { cxx, owner } = frame.variant;
  if (!cxx?.template && !owner?.declaration.cxx?.template) return [];
  const types = [cxx?.template, owner?.declaration.cxx?.template].flatMap(
    (template) => template?.arguments ?? [],
  );
  return types.flatMap((type) => frame.catalog.classes.get(type)?.scope.includes ?? []);
}
