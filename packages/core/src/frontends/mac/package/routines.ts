import { fail } from "../../../diagnostics/report.ts";
import type { EntryNode, GroupNode, Language } from "../syntax/tree.ts";
import type { Argument, Command, Routine, Type } from "./package.ts";
import {
  checkName,
  describe,
  implicitType,
  liveDimensions,
  resolveType,
  type Scope,
} from "./scope.ts";

const C_NAME = /^[A-Za-z_]\w*$/;

function refuseVariableParts(entry: EntryNode): void {
  const part = [
    entry.initializer && "an initial value",
    (entry.limited || entry.compileAs) && "dimensions",
    entry.flags.join(" or "),
    entry.type && !entry.routine?.endsWith("function") && "a type",
  ].find(Boolean);
  if (part) fail(entry.location, `the ${entry.routine} '${entry.name}' cannot have ${part}`);
}

export function checkRoutine(
  entry: EntryNode,
  group: GroupNode,
  groupLanguage: Language,
  scope: Scope,
): Routine {
  const { name, location, alias } = entry;
  refuseVariableParts(entry);
  const member = entry.routine === "cfunction" || entry.routine === "csubroutine";
  const language = member ? "class" : groupLanguage;
  const crossesToC = (type: Type, what: string): void => {
    const alien = type.kind === "derived" || type.kind === "opaque" || type.kind === "external";
    if (language !== "fortran" && alien) fail(location, `C has no type for ${what}`);
  };
  if (alias && (member || (group.language ?? "fortran") === "fortran")) {
    fail(alias.location, `only a routine in C or C++ can have an alias`, "declare a command");
  }
  if (alias && !C_NAME.test(alias.text))
    fail(alias.location, "this is not the name of a C function");

  const nodes = entry.arguments ?? [];
  const names = new Set([name.toLowerCase()]);
  for (const node of nodes) {
    checkName(node.name, node.location);
    if (names.has(node.name.toLowerCase())) {
      fail(node.location, `the name '${node.name}' appears twice in the declaration of '${name}'`);
    }
    names.add(node.name.toLowerCase());
  }
  const isVariable = (word: string): boolean =>
    names.has(word.toLowerCase()) || scope.isVariable(word);
  const list = nodes.map((node): Argument => {
    const type = resolveType(node.type?.type ?? implicitType(node.name), node.location, scope);
    crossesToC(type, `the argument '${node.name}'`);
    const dimensions = liveDimensions(node.dimensions ?? [], node.location, scope, isVariable);
    const byReference = node.byReference || (node.type?.pointer ?? false);
    return { name: node.name, type, dimensions, byReference };
  });

  const isFunction = entry.routine === "function" || entry.routine === "cfunction";
  const result = isFunction
    ? resolveType(entry.type?.type ?? implicitType(name), location, scope)
    : undefined;
  if (result) crossesToC(result, `the result of '${name}'`);
  if (result?.kind === "character" && (language !== "fortran" || !result.length)) {
    fail(location, `'${name}' cannot return this string`, "return it through an argument");
  }
  if (result?.kind === "external" || entry.type?.pointer) {
    fail(location, `'${name}' cannot return a pointer or a procedure`);
  }
  const symbol = member ? name : (alias?.text ?? name.charAt(0).toUpperCase() + name.slice(1));
  const signature = entry.signature ?? "";
  return { ...describe(entry, group, scope), language, arguments: list, result, symbol, signature };
}

export function checkCommand(entry: EntryNode, group: GroupNode, scope: Scope): Command {
  const { name, location, alias, signature = "" } = entry;
  refuseVariableParts(entry);
  const described = describe(entry, group, scope);
  if (entry.routine === "command") {
    if (!/^n?[es() ]*$/.test(signature)) {
      const hint = "use e for an expression and s for a string, as in (s(es))";
      fail(location, `'${signature}' does not describe the arguments of a command`, hint);
    }
    if (alias) checkName(alias.text, alias.location);
    return { ...described, kind: "command", signature, target: alias?.text ?? name };
  }
  const [, least, most] = /^(\d+)(?:\s*-\s*(\d+|ARBITRARY))?$/.exec(entry.units ?? "") ?? [];
  if (least === undefined || Number(most) < Number(least)) {
    const hint = "write it as [3], [2-4] or [1-ARBITRARY]";
    fail(location, `the builtin '${name}' needs its number of arguments`, hint);
  }
  return { ...described, kind: "builtin", signature, target: name };
}
