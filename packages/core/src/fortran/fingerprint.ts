import { digest } from "../text/hash.ts";
import type { Expression } from "./ir/expression.ts";
import type { Module, Node, Procedure, SourceFile, Unit } from "./ir/node.ts";
import { printExpression, printList, printTypeSpec } from "./print/expression.ts";
import { printAttribute, printStatement } from "./print/statement.ts";
import { Declarations, type Declared, entriesOf } from "./semantics/declared.ts";
import { directivesOf } from "./semantics/directives.ts";
import { findDummyUses, possibleProcedures } from "./semantics/dummies.ts";
import { moduleKey } from "./semantics/program.ts";
import type { DummyUse } from "./semantics/scope.ts";
import { declaresProcedure } from "./semantics/symbols.ts";
import type { Tree } from "./walk/children.ts";
import { walk } from "./walk/visit.ts";

/**
 * A hash for each declaration of a file, by the name that a user knows it by. It covers what
 * bindings and their docs depend on, and no bodies, unrelated locals, plain comments or layout.
 */
export function fingerprints(file: SourceFile): Record<string, string> {
  const parts = new Map<string, string[]>();
  const add = (name: string, lines: readonly string[]): void => {
    if (!parts.has(name)) parts.set(name, []);
    for (const line of lines) parts.get(name)?.push(line);
  };
  const order: string[] = [];
  file.body.forEach((node, index) => {
    if (node.kind === "module") module(node, file.body, index, add);
    else if (node.kind === "procedure" || node.kind === "blockData") {
      add(node.name.toLowerCase() || "block data", describeUnit(node, file.body, index));
    } else return;
    order.push(node.name.toLowerCase());
  });
  if (order.length > 1) add("the order of declarations", order);
  return Object.fromEntries([...parts].map(([name, lines]) => [name, digest(lines.join("\n"))]));
}

type Add = (name: string, lines: readonly string[]) => void;

function module(unit: Module, siblings: readonly Node[], index: number, add: Add): void {
  const key = moduleKey(unit);
  // A submodule only gives bodies to what its ancestor declares.
  add(key, unit.ancestor ? [] : heading(unit, siblings, index));
  if (unit.ancestor) return;
  const member = (name: string, lines: readonly string[]): void => {
    add(`${key}.${name.toLowerCase()}`, lines);
    add(key, [name]);
  };
  for (const node of unit.spec) {
    const lines = describeStatement(node);
    const [first] = node.kind === "declaration" ? node.entities : [];
    const body =
      node.kind === "interface" ? node.body.find((item) => item.kind === "procedure") : undefined;
    const named = node.kind === "typeDefinition" || node.kind === "interface";
    const name = first?.name ?? (named ? (node.name ?? body?.name) : undefined);
    if (name) member(name, lines);
    else add(key, lines);
  }
  unit.contains.forEach((node, at) => {
    if (node.kind === "procedure") member(node.name, describeUnit(node, unit.contains, at));
  });
}

const documentation = (doc: string | undefined): string[] => (doc ? [`${doc.length} ${doc}`] : []);

function heading(unit: Unit, siblings: readonly Node[], index: number): string[] {
  const directives = directivesOf(unit, siblings, index).map((node) => printStatement(node));
  return [printStatement(unit), ...directives, ...documentation(unit.doc)];
}

function describeStatement(node: Node): string[] {
  if (/^(?:comment|pragma|preprocessor|include)$/.test(node.kind)) return [];
  if (node.kind === "opaque" && (node.keyword === "data" || node.keyword === "format")) return [];
  const lines = [printStatement(node), ...documentation("doc" in node ? node.doc : undefined)];
  if ("entities" in node)
    lines.push(...node.entities.flatMap(({ name, doc }) => documentation(doc && name + doc)));
  const inner =
    node.kind === "typeDefinition"
      ? [...node.components, ...node.bindings]
      : "body" in node
        ? node.body
        : [];
  return lines.concat(
    inner.flatMap((item, at) =>
      item.kind === "procedure" ? describeUnit(item, inner, at) : describeStatement(item),
    ),
  );
}

/** A procedure's heading, then the declarations that its interface leads to, and no others. */
export function describeUnit(unit: Unit, siblings: readonly Node[], index: number): string[] {
  const declarations = Declarations.of(unit);
  const lines = heading(unit, siblings, index);
  const needed = new Set<string>();
  const need = (name: string | undefined): void => {
    if (name) needed.add(name.toLowerCase());
  };
  const needIn = (tree: Tree | undefined): void => mentions(tree, need);

  // Directives and Doxygen's `dimension (...)` may name local constants.
  const directives = directivesOf(unit, siblings, index).map(({ text }) => text);
  const extents = unit.doc?.match(/dimension\s*\(.*/gi) ?? [];
  for (const word of [...directives, ...extents]
    .join(" ")
    .toLowerCase()
    .match(/[\w$]+/g) ?? []) {
    if (declarations.names.get(word)?.flags.has("parameter")) need(word);
  }
  if (unit.kind === "procedure") {
    for (const node of [unit, ...entriesOf(unit)]) {
      if (node !== unit) lines.push(...describeStatement(node));
      for (const name of [...node.args, node.result ?? node.name]) need(name);
      needIn(node.bind);
    }
    lines.push(...describeCallbacks(unit, declarations, needIn));
  }
  for (const [key, { name, members, doc }] of declarations.commons) {
    const bind = declarations.commonBindings.get(key);
    lines.push(
      `common /${name}/ ${members} ${bind ? printAttribute(bind) : ""}`,
      ...documentation(doc),
    );
    members.forEach(need);
    needIn(bind);
  }
  for (const node of unit.spec) {
    if (node.kind !== "implicit") continue;
    lines.push(printStatement(node));
    needIn(node);
  }
  for (const key of needed) {
    const declared = declarations.names.get(key);
    if (declared) lines.push(...describeName(declared, needIn));
  }
  const foreign = [...needed].some(
    (key) => !declarations.names.has(key) && key !== unit.name.toLowerCase(),
  );
  for (const use of declarations.uses) {
    const items = use.items.filter(
      ({ local, remote }) => needed.has(local.toLowerCase()) || needed.has(remote.toLowerCase()),
    );
    if (items.length > 0 || (foreign && !use.only)) lines.push(printStatement({ ...use, items }));
  }
  return lines.concat(declarations.imports.map((node) => printStatement(node)));
}

/** The statements that show the interface of a dummy procedure, and whether it is kept. */
function describeCallbacks(
  unit: Procedure,
  declarations: Declarations,
  needIn: (tree: Tree) => void,
): string[] {
  const lines: string[] = [];
  const isCall = ({ kind }: DummyUse): boolean => kind === "call" || kind === "function";
  for (const [key, all] of findDummyUses(unit, possibleProcedures(declarations))) {
    const dummy = declarations.names.get(key) as Declared;
    if (!declaresProcedure(dummy) && !all.some(isCall)) continue;
    const explicit =
      dummy.procedure || (dummy.type?.kind === "procedureType" && dummy.type.interface);
    for (const use of explicit ? all.filter((one) => !isCall(one)) : all) {
      lines.push(`${key} ${use.kind} ${use.unscoped ?? ""}`);
      if (use.kind === "passed") {
        // Another procedure in the same call may be the one that calls this one.
        const procedures = use.names.map((actual = "") => {
          const declared = declarations.names.get(actual.toLowerCase());
          return !declared || declaresProcedure(declared) ? actual : "";
        });
        lines.push(`${use.callee} ${use.position} ${procedures}`);
        needIn([use.callee, ...procedures].filter(Boolean).map((name) => ({ kind: "name", name })));
      } else if ("args" in use) {
        lines.push(printList(use.args));
        needIn(use.args);
      }
      if (use.unit === unit) continue;
      lines.push(printStatement(use.unit), ...use.unit.spec.flatMap(describeStatement));
      needIn(use.unit.spec);
    }
  }
  return lines;
}

function describeName(declared: Declared, needIn: (tree: Tree | undefined) => void): string[] {
  const { name, type, length, bounds, flags, intent, bind, procedure, definition } = declared;
  const value = flags.has("parameter") ? declared.value : undefined;
  const spelt = (expression: Expression | undefined): string =>
    expression ? printExpression(expression) : "";
  const parts = [
    name,
    type && printTypeSpec(type),
    spelt(length),
    bounds && printList(bounds),
    intent,
    spelt(value),
  ];
  const lines = [[...parts, ...[...flags].sort()].join("|"), ...documentation(declared.doc)];
  for (const tree of [type, length, bounds, value, bind, definition]) needIn(tree);
  if (definition) lines.push(...describeStatement(definition));
  if (procedure) {
    lines.push(...describeUnit(procedure.unit, [], 0));
    // What an interface body declares may be imported from this scope.
    needIn([...procedure.unit.spec, ...(procedure.unit.type ? [procedure.unit.type] : [])]);
  }
  return lines;
}

function mentions(tree: Tree | undefined, note: (name: string | undefined) => void): void {
  if (!tree) return;
  walk(tree, (element) => {
    if (element.kind === "name" || element.kind === "derivedType") note(element.name);
    else if (element.kind === "procedureType") note(element.interface);
    else if (element.kind === "extends") note(element.parent);
  });
}
