import type { Entity } from "../ir/specification.ts";
import { markCounter } from "../parse/fault.ts";
import type { Item } from "./item.ts";

/** The marker of a doc comment. A row of marks is a rule, and so a plain comment. */
function marker(text: string): ">" | "<" | "!" | undefined {
  const mark = text[0];
  if (mark !== ">" && mark !== "<" && mark !== "!") return undefined;
  return text[1] === mark || (mark === "!" && text[1] === "$") ? undefined : mark;
}

function content(text: string): string {
  return text.slice(text[1] === " " ? 2 : 1).trimEnd();
}

export function docText(lines: readonly string[] | undefined): string | undefined {
  return lines?.join("\n").replace(/^\n+/, "").trimEnd() || undefined;
}

/**
 * Gives doc comments to statements. `!>` speaks of what follows and `!<` of what came before.
 * `!!` goes on with a `!>`, and otherwise acts as `!<`. Plain comments change nothing.
 */
export class DocCollector {
  #ahead: string[] = [];
  #previous: Item | undefined;

  comment(text: string): void {
    const mark = marker(text);
    if (!mark) return;
    const behind = this.#previous?.scanned?.documentable ? this.#previous : undefined;
    if (mark === ">" || (mark === "!" && (this.#ahead.length > 0 || !behind))) {
      this.#ahead.push(content(text));
    } else if (behind && documentsEachEntity(behind)) {
      behind.afterwards ??= [];
      behind.afterwards.push(text);
    } else if (behind) {
      behind.doc ??= [];
      behind.doc.push(content(text));
    }
  }

  /** Takes note of a statement, or of one that was passed over. */
  statement(item: Item | undefined): void {
    if (this.#ahead.length > 0) {
      const previous = this.#previous;
      // Text between a heading and its `use` or `implicit` lines can only be about the unit.
      const heading = previous?.scanned?.role === "unit" ? previous : undefined;
      const owner = item?.scanned?.documentable ? item : heading;
      if (owner) owner.doc = [...(owner.doc ?? []), ...this.#ahead];
      this.#ahead = [];
    }
    this.#previous = item;
    if (!item?.scanned?.documentable || documentsEachEntity(item)) return;
    for (const { text } of item.line.remarks) {
      if (!marker(text)) continue;
      item.doc ??= [];
      item.doc.push(content(text));
    }
  }
}

/** Whether doc comments stand between the lines of a list of entities. */
export function documentsEachEntity({ scanned, line }: Item): boolean {
  if (!scanned?.entityMarks || line.remarks.length === 0) return false;
  const end = line.text.trimEnd().length;
  return line.remarks.some(({ offset, text }) => offset < end && marker(text));
}

export function documentEntities(item: Item, entities: readonly Entity[]): Entity[] {
  const starts = item.scanned?.entityMarks?.() ?? [];
  const docs = entities.map((): string[] => []);
  const count = markCounter(item.line.text);
  let owner = 0;
  /** The last entity that starts before the comment. */
  let before = -1;
  let lastMarks = -1;
  const afterwards =
    item.afterwards?.map((text) => ({ offset: item.line.text.length, text })) ?? [];
  for (const { offset, text } of [...item.line.remarks, ...afterwards]) {
    const mark = marker(text);
    if (!mark) continue;
    const marks = count(offset);
    while ((starts[before + 1] ?? marks) < marks) before++;
    if (mark !== "!" || marks !== lastMarks) owner = mark === ">" ? before + 1 : before;
    lastMarks = marks;
    docs[Math.min(Math.max(owner, 0), docs.length - 1)]?.push(content(text));
  }
  return entities.map((entity, index) => ({ ...entity, doc: docText(docs[index]) }));
}
