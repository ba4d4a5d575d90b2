/**
 * `<name>-stubs`, in which type checkers find a submodule by its dotted name. Its files only name
 * what the classes of the main stub declare, so that a type is one type however it is imported.
 */

import { banner } from "../../emit/banner.ts";
import type { GeneratedFile } from "../../model/output.ts";
import { scopeClass } from "./annotations.ts";
import { allScopes, type PyAlias, type Scope } from "./plan/module.ts";

/** A `definition` is read from the class that stands for a module, a `value` from its object. */
export type MemberKind = "definition" | "value";

export function stubPackage(
  name: string,
  mainStub: string,
  root: Scope,
  aliased: ReadonlyMap<PyAlias, MemberKind>,
): GeneratedFile[] {
  return allScopes(root).map((scope) => {
    const parts = [
      `${name}-stubs`,
      ...scope.path,
      ...(scope.scopes.length > 0 ? ["__init__"] : []),
    ];
    const text = scope === root ? mainStub : submoduleStub(scope, parts.length - 1, aliased);
    return { path: `${parts.join("/")}.pyi`, kind: "other", text };
  });
}

function submoduleStub(
  { path, scopes, enums, classes, properties, functions, aliases }: Scope,
  depth: number,
  aliased: ReadonlyMap<PyAlias, MemberKind>,
): string {
  const line = (name: string, kind: MemberKind | undefined): string =>
    kind ? `${name} = ${kind === "value" ? "_instance" : "_Module"}.${name}\n` : "";
  const definitions = [
    ...enums.flatMap(({ name, members }) => name ?? members.map((one) => one.name)),
    ...classes.flatMap(({ type }) => (type.style === "struct-list" ? [] : type.name)),
    ...functions.map((one) => one.name),
  ];
  const values = [
    ...scopes.flatMap((one) => one.path.slice(-1)),
    ...properties.map((one) => one.name),
  ];
  return [
    `${banner("#")}\nfrom ${".".repeat(depth)} import ${scopeClass(path)} as _Module\n\n`,
    "_instance: _Module\n",
    ...definitions.map((name) => line(name, "definition")),
    ...values.map((name) => line(name, "value")),
    ...aliases.map((alias) => line(alias.name, aliased.get(alias))),
  ].join("");
}
