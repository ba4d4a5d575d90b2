import { classify } from "../parse/classify.ts";
import { squeeze } from "../parse/cursor.ts";
import type { BlockWord, Scanned, Setting } from "../parse/scanned.ts";
import type { Logical } from "../reader/lines.ts";
import { isDirective } from "../reader/pragmas.ts";
import { DocCollector } from "./docs.ts";
import type { Item } from "./item.ts";
import { classifyShared } from "./repeats.ts";

export interface OutlineOptions {
  readonly fixed: boolean;
  readonly bodies: boolean;
  /** Statements outside units are then not a main program, but stand for themselves. */
  readonly fragment: boolean;
}

interface Frame {
  readonly item: Item;
  readonly children: Item[];
  readonly block: BlockWord | undefined;
  readonly unit: boolean;
  setting: Setting;
  /** Whether its executable statements have begun. */
  running: boolean;
}

const DEEPEST_BLOCKS = 200;

const SETTINGS: Partial<Record<BlockWord, Setting>> = {
  interface: "interface",
  type: "type",
  where: "where",
  select: "select",
};

const spaced = (word: string): string => [...word].join("\\s*");

/** A quick test for the few statements in a body that matter when it is passed over. */
const MAY_MATTER = new RegExp(
  `^\\s*(?:${["end", "entry", "contains", "subroutine", "function"].map(spaced).join("|")})|k\\s*$`,
  "i",
);
const ENDS_BODY = /^(?:end(?:(?:subroutine|function|program|procedure)[\w$]*)?|contains)$/i;
const STARTS_PROCEDURE = /^(?:entry|subroutine|function)[\w$]+(?:\([^=]*\)(?:bind\(.*\))?)?$/i;
const MAY_BE_STATEMENT_FUNCTION = /^[\w$]+\((?:[a-z][\w$,]*)?\)=/i;

/** Nests the statements of a file into blocks. Statements that do not fit are marked. */
export class Outline {
  readonly #options: OutlineOptions;
  readonly #top: Item[] = [];
  readonly #stack: Frame[] = [];
  readonly #docs = new DocCollector();
  /** For each open `#if`: the block that was open there, and whether this branch is set aside. */
  readonly #conditions: { frame: Frame | undefined; aside: boolean }[] = [];
  /** How many `block` constructs are open in a body that is being passed over. */
  #skippedBlocks = 0;
  /** Whether a block was not opened. Ends that then go astray would only hide that cause. */
  #tooDeep = false;

  constructor(options: OutlineOptions) {
    this.#options = options;
  }

  static of(lines: readonly Logical[], options: OutlineOptions): Item[] {
    const outline = new Outline(options);
    for (const line of lines) outline.#add(line);
    while (outline.#stack.length > 0) outline.#abandon();
    return outline.#top;
  }

  #push(item: Item): void {
    (this.#stack.at(-1)?.children ?? this.#top).push(item);
  }

  #add(line: Logical): void {
    const { bodies, fixed } = this.#options;
    if (line.sort !== "code") {
      if (line.sort === "hash") this.#condition(line.text);
      else if (line.sort === "comment") this.#docs.comment(line.text);
      if (bodies || isDirective(line.text)) this.#push({ line, scanned: undefined, vital: false });
      return;
    }
    const frame = this.#stack.at(-1);
    if (this.#conditions.some(({ aside }) => aside)) {
      const misfit = "another branch of the '#if' already opens or ends this block";
      this.#push({ line, scanned: undefined, vital: false, misfit });
    } else if (!bodies && frame?.running && !this.#matters(line.text)) this.#skip(frame, line);
    else {
      const scan = bodies ? classify : classifyShared;
      this.#place(line, scan(line.text, fixed, frame?.setting ?? "file"));
    }
    if (bodies) return;
    for (const { text } of line.remarks) {
      if (!isDirective(text)) continue;
      this.#push({ line: { ...line, sort: "comment", text }, scanned: undefined, vital: false });
    }
  }

  #skip(frame: Frame, line: Logical): void {
    this.#docs.statement(undefined);
    frame.item.skipped ??= [];
    frame.item.skipped.push(line);
  }

  #matters(text: string): boolean {
    if (!MAY_MATTER.test(text)) return false;
    const bare = squeeze(text);
    if (/^(?:[\w$]+:)?block$/i.test(bare)) this.#skippedBlocks++;
    else if (/^endblock[\w$]*$/i.test(bare))
      this.#skippedBlocks = Math.max(0, this.#skippedBlocks - 1);
    return this.#skippedBlocks === 0 && (ENDS_BODY.test(bare) || STARTS_PROCEDURE.test(bare));
  }

  /** When the first branch of an `#if` opens or ends a block, the others cannot do so too. */
  #condition(text: string): void {
    const word = /^\s*#\s*(if|el|endif)/.exec(text)?.[1];
    const frame = this.#stack.at(-1);
    const condition = this.#conditions.at(-1);
    if (word === "if") this.#conditions.push({ frame, aside: false });
    else if (word === "endif") this.#conditions.pop();
    else if (word && condition) condition.aside = condition.frame !== frame;
  }

  #place(line: Logical, scanned: Scanned): void {
    const { role, block } = scanned;
    const starts = role === "specification" || role === "executable" || role === "contains";
    const bare = role === "end" && (block ?? "program") === "program";
    if (this.#stack.length === 0 && !this.#options.fragment && (starts || bare)) {
      // Pragmas just before its first statement are the program's own.
      const leading = this.#top.splice(
        this.#top.findLastIndex((item) => item.line.sort === "code") + 1,
      );
      this.#open({ line, scanned: undefined, vital: true, headless: true }, "program", true);
      for (const item of leading) this.#push(item);
    }
    const frame = this.#stack.at(-1);
    if (role === "executable" && frame?.unit && frame.setting === "other") {
      frame.running ||= !MAY_BE_STATEMENT_FUNCTION.test(squeeze(line.text));
      if (
        !this.#options.bodies &&
        /^(?:subroutine|function|procedure|program)$/.test(frame.block ?? "")
      ) {
        this.#matters(line.text);
        this.#skip(frame, line);
        return;
      }
    }
    const inBody = frame?.running && this.#options.bodies;
    const vital = role === "unit" || (!inBody && role !== "executable" && role !== "branch");
    const item: Item = { line, scanned, vital };
    this.#docs.statement(item);
    if (role === "end") this.#close(item, scanned);
    else if (role === "contains") this.#contains(item);
    else if (role === "branch") {
      if (frame?.block !== block) item.misfit = `there is no open '${block}' for this statement`;
      this.#push(item);
    } else if (role !== "unknown" && role !== "anywhere" && !this.#fits(frame, scanned)) {
      this.#push({ ...item, vital: true, misfit: "this statement cannot stand here" });
    } else if (block) this.#open(item, block, role === "unit");
    else this.#push(item);
    if (role !== "end" && !block) this.#endLoopsAt(line.label);
  }

  #fits(frame: Frame | undefined, { role }: Scanned): boolean {
    if (frame?.setting === "contains") return role === "unit";
    const declares = /^(?:module|submodule|blockdata|interface|type|enum)$/.test(
      frame?.block ?? "",
    );
    return !declares || role !== "executable";
  }

  #open(item: Item, block: BlockWord, unit: boolean): void {
    this.#push(item);
    if (this.#stack.length >= DEEPEST_BLOCKS) {
      item.misfit = `blocks nest deeper than the limit of ${DEEPEST_BLOCKS}`;
      this.#tooDeep = true;
      return;
    }
    item.children = [];
    const running = item.scanned?.role === "executable";
    const setting = SETTINGS[block] ?? "other";
    this.#stack.push({ item, children: item.children, block, unit, setting, running });
  }

  #contains(item: Item): void {
    while (this.#stack.at(-1)?.item.scanned?.role === "executable") this.#abandon();
    const frame = this.#stack.at(-1);
    if (frame?.unit) {
      frame.setting = "contains";
      frame.running = false;
    } else if (frame?.block === "type") frame.setting = "bindings";
    else item.misfit = "'contains' cannot stand here";
    this.#push(item);
  }

  #close(item: Item, { block, name }: Scanned): void {
    const stack = this.#stack;
    let depth = stack.length - 1;
    const closes = (frame: Frame): boolean => {
      const label = frame.item.scanned?.endLabel ?? item.line.label;
      return block ? frame.block === block && label === item.line.label : frame.unit;
    };
    while (depth >= 0 && !closes(stack[depth] as Frame) && !stack[depth]?.unit) depth--;
    const frame = stack[depth];
    if (!frame || !closes(frame)) {
      const open = stack.at(-1)?.block;
      const instead = open ? `; '${open}' is open` : "";
      item.misfit = `there is no open '${block ?? "program"}' to end${instead}`;
      this.#push(item);
      return;
    }
    while (stack.length > depth + 1) this.#abandon();
    stack.pop();
    frame.item.end = item;
    const opened = frame.item.scanned?.name;
    if (name && opened && name.toLowerCase() !== opened.toLowerCase()) {
      item.misfit = `this ends '${opened}', but names '${name}'`;
    }
    this.#endLoopsAt(item.line.label);
  }

  #endLoopsAt(label: number | undefined): void {
    if (label === undefined) return;
    while (this.#stack.at(-1)?.item.scanned?.endLabel === label) this.#stack.pop();
  }

  /** Gives up the innermost block, whose end is missing. */
  #abandon(): void {
    const frame = this.#stack.pop();
    if (frame && !this.#tooDeep) frame.item.misfit = `this '${frame.block}' has no end`;
  }
}
