/** Lists what the syntax tree of a header declares. */

import type { SyntaxNode } from "@forbind/syntax/tree";
import { fail } from "../../../diagnostics/report.ts";
import { DEEPEST_SYNTAX, type Text } from "../tokens.ts";
import { commentOf } from "./comments.ts";
import { type Item, isType, type Trait } from "./item.ts";
import type { Source } from "./source.ts";

interface Walk {
  readonly source: Source;
  readonly language: "c" | "c++";
  readonly visible: boolean;
  readonly depth: number;
  /** The `template <...>` in front of the node. */
  readonly template?: { readonly start: number; readonly end: number } | undefined;
}

const SPECIFIER = /^(class|struct|union|enum)_specifier$/;
const NAME = /^(|field_|type_|qualified_)identifier$|^(destructor|operator)_name$|^primitive_type$/;

export function listItems(root: SyntaxNode, source: Source, language: "c" | "c++"): Item[] {
  return listChildren(root, { source, language, visible: true, depth: 0 });
}

function listChildren(body: SyntaxNode | undefined, outer: Walk): Item[] {
  let walk: Walk = { ...outer, template: undefined, depth: outer.depth + 1 };
  if (body && walk.depth > DEEPEST_SYNTAX) {
    const message = `this is nested deeper than the limit of ${DEEPEST_SYNTAX} levels`;
    fail(walk.source.locate(body.start), message);
  }
  return (body?.namedChildren ?? []).flatMap((node) => {
    if (node.type !== "access_specifier") return listNode(node, walk);
    walk = { ...walk, visible: node.text.startsWith("public") };
    return [];
  });
}

function makeItem(
  kind: Item["kind"],
  named: SyntaxNode,
  whole: SyntaxNode,
  decl: Text,
  { source, visible, template }: Walk,
  traits: readonly (Trait | false)[] = [],
): Item {
  const first = source.lineAt(template?.start ?? whole.start);
  const last = kind === "record" ? 0 : source.lineAt(whole.end - 1).line;
  const own = [...traits, template ? "template" : false] as const;
  return {
    kind,
    name: named.text.replace(/\s+/g, ""),
    decl,
    file: source.lineAt(named.start).file,
    location: () => source.locate(named.start),
    comment: () => commentOf(source.linesOf(first.file), first.line, last),
    visible,
    traits: new Set(own.filter((trait) => trait !== false)),
  };
}

function unknown(node: SyntaxNode, obstacle: string, walk: Walk): Item {
  const item = makeItem("unknown", node, node, walk.source.join(node), walk);
  const head = node.text.slice(0, 200);
  return {
    ...item,
    name: /(\w+)\s*[(;{=]/.exec(head)?.[1] ?? /\w+/.exec(head)?.[0] ?? "",
    obstacle,
  };
}

function listNode(node: SyntaxNode, walk: Walk): Item[] {
  const { source } = walk;
  if (SPECIFIER.test(node.type)) return listType(node, node, undefined, walk);
  switch (node.type) {
    case "namespace_definition": {
      const name = node.field("name");
      if (!name) return [];
      const words = name.text.split("::");
      const children = listChildren(node.field("body"), {
        ...walk,
        depth: walk.depth + words.length - 1,
      });
      if (node.text.startsWith("inline")) return children;
      return words.reduceRight((inner, word): Item[] => {
        const item = makeItem("namespace", name, node, source.join(name), walk);
        const decl = { ...item.decl, text: `namespace ${word.trim()}` };
        return [{ ...item, name: word.trim(), decl, children: inner }];
      }, children);
    }
    case "linkage_specification": {
      const body = node.field("body");
      if (body?.type === "declaration_list") return listChildren(body, walk);
      return body ? listNode(body, walk) : [];
    }
    case "template_declaration": {
      const inner = node.namedChildren.at(-1);
      const parameters = node.field("parameters");
      // A specialization is reached through its template.
      if (!inner || !parameters?.namedChildren.length || walk.template) return [];
      return listNode(inner, { ...walk, template: { start: node.start, end: parameters.end } });
    }
    case "alias_declaration": {
      const name = node.field("name");
      return name && !walk.template
        ? [makeItem("typedef", name, node, source.join(node), walk)]
        : [];
    }
    case "using_declaration": {
      const target = node.namedChildren.find((child) => child.type === "qualified_identifier");
      if (!target || /^using\s+(namespace|enum)\b|\bstd::/.test(node.text)) return [];
      const name = /\w*$/.exec(target.text)?.[0] ?? "";
      const decl = source.join(`using ${name} = `, target);
      return [{ ...makeItem("typedef", target, node, decl, walk, ["alias"]), name }];
    }
    case "declaration":
    case "field_declaration":
    case "function_definition":
    case "type_definition":
      return listDeclarators(node, walk);
    case "ERROR":
      return [unknown(node, "it is not C or C++ that Forbind can read", walk)];
    case "expression_statement":
      return node.text === ";" ? [] : [unknown(node, "it is not a declaration", walk)];
    default:
      return [];
  }
}

/** A struct, class, union or enum. An unnamed one goes by `typedefName`. */
function listType(
  node: SyntaxNode,
  whole: SyntaxNode,
  typedefName: SyntaxNode | undefined,
  walk: Walk,
): Item[] {
  const { source, template } = walk;
  const tag = node.field("name");
  const body = node.field("body");
  const name = tag ?? typedefName;
  const keyword = node.type.replace("_specifier", "");
  if (name && name.type !== "type_identifier") return [];
  const spelling =
    walk.language === "c" && name ? `${tag ? `${keyword} ` : ""}${name.text}` : undefined;
  const irregular = source.changesLayout(whole.start, whole.end);
  if (keyword === "enum") {
    if (!body) return [];
    const decl = tag || !name ? source.join(node) : source.join("enum ", name, " ", body);
    const item = makeItem("enum", name ?? body, whole, decl, walk);
    const obstacle = irregular ? { obstacle: "an attribute changes its size" } : {};
    return [{ ...item, name: name?.text ?? "", spelling, ...obstacle }];
  }
  if (!name) return [unknown(node, `it is a ${keyword} with no name`, walk)];
  const bases = node.children.find((child) => child.type === "base_class_clause");
  const decl = source.join(
    ...(template ? [template, " "] : []),
    keyword === "class" ? "class " : "struct ",
    name,
    bases ? ` : ${baseList(bases, keyword)}` : "",
  );
  const children = listChildren(body, { ...walk, visible: keyword !== "class" });
  const unusual = irregular || keyword === "union" || /:\s*\d+\s*[;,]/.test(body?.text ?? "");
  const traits = [!body && "incomplete", unusual && "irregular"] as const;
  const record = { ...makeItem("record", name, whole, decl, walk, traits), children, spelling };
  if (walk.language !== "c") return [record];
  // C has one scope for all tags.
  return [...children.filter(isType), { ...record, children: children.filter((c) => !isType(c)) }];
}

/** The bases, each with its access, since a `decl` takes an unmarked one as public. */
function baseList(clause: SyntaxNode, keyword: string): string {
  const bases: string[] = [];
  let access: string | undefined;
  for (const child of clause.namedChildren) {
    if (child.type === "access_specifier") access = child.text;
    else if (child.text !== "virtual") {
      bases.push(`${access ?? (keyword === "class" ? "private" : "public")} ${child.text}`);
      access = undefined;
    }
  }
  return bases.join(", ");
}

/** The name inside a declarator, and whether it is that of a function. */
function innermost(declarator: SyntaxNode): { name: SyntaxNode; isFunction: boolean } {
  let [node, isFunction] = [declarator, false];
  while (!NAME.test(node.type)) {
    const inner = node.field("declarator") ?? node.namedChildren.at(-1);
    if (!inner) break;
    if (node.type !== "parenthesized_declarator") isFunction = node.type === "function_declarator";
    node = inner;
  }
  return { name: node, isFunction };
}

function listDeclarators(node: SyntaxNode, walk: Walk): Item[] {
  const { source, template } = walk;
  const type = node.field("type");
  const declarators = node.fields("declarator");
  const [first] = declarators;
  const body = node.field("body");
  const error = node.firstError;
  const defines = type && SPECIFIER.test(type.type) ? type : undefined;
  const inner = body ?? defines?.field("body");
  if (error && !(inner && error.start >= inner.start && error.end <= inner.end)) {
    return [unknown(node, "it is not C or C++ that Forbind can read", walk)];
  }
  const isTypedef = node.type === "type_definition";
  const plainName = isTypedef ? declarators.find((d) => d.type === "type_identifier") : undefined;
  const unnamed = defines && !defines.field("name");
  // `struct point *next;` declares the struct too, but not as a member.
  const mentioned =
    defines && (defines.field("body") || node.type !== "field_declaration" || !first);
  // What is declared of a struct with no name is reported below, once.
  const nameless = unnamed && first && !plainName && defines.type !== "enum_specifier";
  const items =
    mentioned && !nameless
      ? listType(defines, node, plainName, { ...walk, template: undefined })
      : [];
  if (!first) return items;

  const head = { start: node.start, end: defines?.start ?? first.start };
  const typeName = defines?.field("name");
  const keyword = defines?.type.replace("_specifier", " ") ?? "";
  const spelled = typeName ? [keyword, typeName] : plainName && unnamed ? [plainName] : [];
  const tail = defines ? [...spelled, " ", { start: defines.end, end: first.start }] : [];
  const extensions = source.extensionsAround(node.start, body?.start ?? node.end);
  const words = source.text.slice(head.start, head.end);
  for (const declarator of declarators) {
    if (unnamed && declarator.start === plainName?.start) continue;
    const { name, isFunction } = innermost(declarator);
    if (declarator.type === "operator_cast" || (unnamed && !plainName)) {
      const item = unknown(node, unnamed ? "its type has no name" : "it is a conversion", walk);
      const decl = source.join(name);
      items.push(unnamed ? { ...item, name: name.text, decl } : item);
      continue;
    }
    // The definition of something that is declared elsewhere.
    if (name.type === "qualified_identifier") continue;
    const bare =
      declarator.type === "init_declarator"
        ? (declarator.field("declarator") ?? declarator)
        : declarator;
    const after = source.text.slice(bare.end, body?.start ?? node.end);
    const initial = /^\s*=([^;,]*);?$/.exec(after)?.[1];
    const constant = !isFunction && initial && /\bconst/.test(words) && !/[{("]/.test(initial);
    const trailing =
      isFunction && /\bauto\s*$/.test(words)
        ? /^(.*)->([^()]*?)(\boverride|\bfinal|$)/s.exec(bare.text)
        : null;
    const parts = trailing
      ? [
          words.replace(/auto\s*$/, `${trailing[2]} `),
          { start: bare.start, end: bare.start + (trailing[1]?.length ?? 0) },
        ]
      : [head, ...tail, bare, constant ? ` =${initial}` : ""];
    const decl = source.join(...(template ? [template, " "] : []), ...parts);
    const kind = isTypedef ? "typedef" : isFunction ? "function" : "variable";
    const item = makeItem(kind, name, node, decl, walk, [
      isFunction && /^\s*=\s*0/.test(after) && "pure",
      /^\s*=\s*delete\b/.test(after) && "deleted",
      /^\s*[={]/.test(after) && "initialized",
      (/\b(static|inline)\b/.test(words) || /__asm|__inline/.test(extensions)) && "unlinked",
    ]);
    const resized = isTypedef && !defines && source.changesLayout(node.start, node.end);
    const bitField = !isFunction && /^\s*:/.test(after) ? "it is a bit field" : undefined;
    const obstacle = resized ? "an attribute changes its size or alignment" : bitField;
    items.push(obstacle ? { ...item, obstacle } : item);
  }
  return items;
}
