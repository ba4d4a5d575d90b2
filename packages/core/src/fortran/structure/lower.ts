import type { Diagnostic } from "../../diagnostics/report.ts";
import { EMPTY_UNIT, type Node, type Procedure, type Unit } from "../ir/node.ts";
import type { Boundary } from "../ir/statement.ts";
import { classify } from "../parse/classify.ts";
import { squeeze } from "../parse/cursor.ts";
import { offsetOfMark, SyntaxFault } from "../parse/fault.ts";
import { MISPLACED } from "../reader/forms.ts";
import { type Logical, locateOffset } from "../reader/lines.ts";
import { originOf } from "../reader/passages.ts";
import { readComment } from "../reader/pragmas.ts";
import { docText, documentEntities, documentsEachEntity } from "./docs.ts";
import { findEvidence } from "./evidence.ts";
import type { Item } from "./item.ts";
import { Outline } from "./outline.ts";

export interface LowerOptions {
  readonly fixed: boolean;
  readonly bodies: boolean;
  /** Whether macros may stand unexpanded in the text, so that no error is certain. */
  readonly lenient: boolean;
}

/** A file that is not Fortran at all would otherwise give an error for each line. */
const MOST_DIAGNOSTICS = 20;

/** A `use` in a `block` construct still decides the order of compilation. */
const USE_IN_BLOCK = /^\s*use[\s,:]/i;

/** The end of a construct that may have names of its own, or a loop that declares its index. */
const SCOPING = /^(?:end(?:block|associate|select)[\w$]*$|.*(?:concurrent|forall)\(integer.*::)/i;

/** Nodes are filled in here, before anyone else sees them. */
type Draft = { -readonly [K in keyof Boundary]: Boundary[K] } & { doc?: string };

/** Turns an outline into nodes. What cannot be parsed is kept as text, and reported. */
export class Lowering {
  readonly diagnostics: Diagnostic[] = [];
  readonly #options: LowerOptions;
  readonly #counts = { error: 0, warning: 0 };
  /** The procedures whose dummy arguments can be seen from here. */
  #hosts: readonly Procedure[] = [];

  constructor(options: LowerOptions) {
    this.#options = options;
  }

  list(items: readonly Item[], into: Node[] = []): Node[] {
    for (const item of items) {
      const node = this.#statement(item);
      if (node && item.children) into.push(this.#block(node, item, item.children));
      else if (node) into.push(node);
      else this.#keepAsText(item, into);
    }
    return into;
  }

  #keepAsText(item: Item, into: Node[]): void {
    if (!item.headless) into.push(this.#text(item.line));
    this.list(item.children ?? [], into);
    if (item.end) into.push(this.#text(item.end.line));
  }

  #text(line: Logical): Node {
    return placed({ kind: "unparsed", text: line.text.replace(MISPLACED, "").trim() }, line);
  }

  /** A statement without what its block holds. Those that divide a block are not met here. */
  #statement(item: Item, dividing = false): Node | undefined {
    const { line, scanned, misfit } = item;
    if (misfit) return this.#report(item, misfit, line.text.search(/\S/));
    if (item.headless) return { kind: "program", name: "", ...EMPTY_UNIT };
    if (!scanned) {
      if (line.sort === "hash") return placed({ kind: "preprocessor", text: line.text }, line);
      return placed(line.sort === "blank" ? { kind: "comment" } : readComment(line.text), line);
    }
    if (!dividing && (scanned.role === "branch" || scanned.role === "contains")) return undefined;
    try {
      let node = scanned.lower();
      if ("entities" in node && documentsEachEntity(item)) {
        node = { ...node, entities: documentEntities(item, node.entities) };
      }
      if (item.doc) (node as Draft).doc = docText(item.doc);
      return placed(node, line);
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      return this.#report(item, fault.message, offsetOfMark(line.text, fault.marks), fault.hint);
    }
  }

  #report(item: Item, message: string, offset: number, hint?: string): undefined {
    const error = item.vital && !this.#options.lenient;
    if (!error && !this.#options.bodies) return undefined;
    const severity = error ? "error" : "warning";
    const count = ++this.#counts[severity];
    if (count === MOST_DIAGNOSTICS + 1) {
      const place = locateOffset(item.line, offset);
      const more = `this and later statements of the file have ${severity}s that are not listed`;
      this.diagnostics.push({ severity: "note", place, message: more });
    }
    if (count > MOST_DIAGNOSTICS) return undefined;
    this.diagnostics.push({
      severity,
      place: locateOffset(item.line, offset),
      message: error ? `syntax error: ${message}` : `this statement is kept as text: ${message}`,
      hint,
    });
    return undefined;
  }

  #block(node: Node, item: Item, children: readonly Item[]): Node {
    if (item.end?.misfit) this.#report(item.end, item.end.misfit, item.end.line.text.search(/\S/));
    const end = item.end && placed({}, item.end.line);
    switch (node.kind) {
      case "module":
      case "procedure":
      case "program":
      case "blockData":
        return this.#unit(Object.assign(node, { end }), item, children);
      case "typeDefinition": {
        const [components, containsStatement, bindings] = splitAtContains(children);
        const parts = { components: this.list(components), bindings: this.list(bindings) };
        return Object.assign(node, parts, { containsStatement, end });
      }
      case "if":
      case "where":
      case "select": {
        const body: Node[] = [];
        const parts: Node[] = [];
        let into = body;
        for (const child of children) {
          const divides = child.scanned?.role === "branch";
          const part = divides ? this.#statement(child, true) : undefined;
          if (part) {
            into = [];
            parts.push(Object.assign(part, { body: into }));
          } else if (divides) into.push(this.#text(child.line));
          else this.list([child], into);
        }
        const divisions = node.kind === "select" ? { cases: parts } : { branches: parts };
        return Object.assign(node, { body, end }, divisions);
      }
      default:
        return Object.assign(node, { body: this.list(children), end });
    }
  }

  #unit(node: Unit, item: Item, children: readonly Item[]): Node {
    const [own, containsStatement, contained] = splitAtContains(children);
    const split = startOfBody(own, node);
    const spec = this.list(own.slice(0, split));
    const body = this.list(own.slice(split));
    const unit = Object.assign(node, { spec, body, containsStatement });
    const outer = this.#hosts;
    if (unit.kind === "procedure") this.#hosts = [...outer, unit];
    if (item.skipped) {
      const uses = item.skipped.filter(({ text }) => USE_IN_BLOCK.test(text));
      const evidence = findEvidence(this.#hosts, item.skipped);
      const nested =
        evidence.length > 0 && item.skipped.some(({ text }) => SCOPING.test(squeeze(text)));
      for (const line of nested ? uses : [...uses, ...evidence]) {
        const scanned = classify(line.text, this.#options.fixed, "other");
        body.push(this.#statement({ line, scanned, vital: false }, true) ?? this.#text(line));
      }
      if (nested) {
        // What a call's names mean depends on the constructs around it, so the body is read whole.
        const whole = { ...this.#options, bodies: true, fragment: true };
        new Lowering(whole).list(Outline.of(item.skipped, whole), body);
      }
    }
    const contains = this.list(contained);
    this.#hosts = outer;
    return Object.assign(unit, { contains });
  }
}

function placed<T extends object>(node: T, line: Logical): T {
  const draft = node as Draft;
  draft.origin = originOf(line);
  if (line.label !== undefined && line.sort === "code") draft.label = line.label;
  return draft.origin.claim(node);
}

function splitAtContains(items: readonly Item[]): [readonly Item[], Boundary | undefined, Item[]] {
  const at = items.findIndex(({ scanned }) => scanned?.role === "contains");
  const contains = items[at];
  if (!contains) return [items, undefined, []];
  return [items.slice(0, at), placed({}, contains.line), items.slice(at + 1)];
}

/** Comments and pragmas after the last declaration go with the body; includes do not. */
function startOfBody(items: readonly Item[], unit: Unit): number {
  if (unit.kind === "module" || unit.kind === "blockData") return items.length;
  const last = items.findLastIndex(({ scanned }) => scanned?.role === "specification");
  let start = last + 1;
  for (let at = start; at < items.length; at++) {
    const { scanned, line } = items[at] as Item;
    if (scanned && (scanned.role !== "anywhere" || scanned.documentable)) break;
    if (scanned || /^\s*#\s*(?:include|endif)/.test(line.text)) start = at + 1;
  }
  return start;
}
