import { Names } from "../../emit/names.ts";
import { Writer } from "../../emit/writer.ts";
import type { Expression } from "../../model/expression.ts";
import { isScalar } from "../../model/scalar.ts";
import type { ArrayValue, Shape } from "../../model/value.ts";
import { type ExpressionScope, spellExpression } from "../native/expression.ts";
import { unsupported } from "./dialect.ts";
import type { Source } from "./source.ts";

const WIDTH = 92;
/** As FB_MAX_RANK. */
const MOST_DIMENSIONS = 15;

const noMention = (name: string): never => unsupported(`an extent depends on '${name}'`);

/** For code in which expressions can mention nothing but constants. */
export const NO_PARAMETERS: ExpressionScope = {
  parameter: noMention,
  size: noMention,
  length: noMention,
  rank: noMention,
  shape: noMention,
  typeCode: noMention,
};

/** The statements of one C function. It sees `call`, and gives zero as soon as a step fails. */
export class Body {
  readonly source: Source;
  readonly names = new Names("c", ["call", "self", "in", "out", "value", "name", "index", "frame"]);
  scope: ExpressionScope = NO_PARAMETERS;
  readonly #out = new Writer("c");

  constructor(source: Source) {
    this.source = source;
  }

  line(text: string): void {
    const [first = "", ...rest] = text.length > WIDTH ? broken(text) : [text];
    this.#out.line(first).indent(() => this.#out.lines(rest));
  }

  /** Keeps locals from hiding something of the library's. */
  mention(symbol: string): void {
    if (symbol === "call" || symbol === "self") unsupported(`wrappers use the name '${symbol}'`);
    this.names.reserve(symbol);
  }

  /** Runs a step, which has recorded an error if it gives zero. */
  need(step: string, when?: string): void {
    const failed = /^[\w.]+ = /.test(step) ? `!(${step})` : `!${step}`;
    const test = `if (${when ? `${when} && ` : ""}${failed})`;
    if (test.length < WIDTH - 10) this.line(`${test} return 0;`);
    else {
      this.line(test);
      this.#out.indent(() => this.line("return 0;"));
    }
  }

  /** Writes statements under `if (condition)`, or plainly if there is no condition. */
  when(condition: string | undefined, write: () => void): void {
    if (condition === undefined) write();
    else this.#out.block(`if (${condition}) {`, "}", write);
  }

  /** Declares a variable that starts as zero. */
  zeroed(type: string, name: string): void {
    if (type === "void *") this.line(`void *${name} = NULL;`);
    else if (isScalar(type)) this.line(`${type} ${name} = 0;`);
    else {
      this.line(`${type} ${name};`);
      this.line(`memset((void *)&${name}, 0, sizeof ${name});`);
    }
  }

  forEach(array: string, statement: string): void {
    this.line(`for (size_t index = 0; index < ${array}.size; index++)`);
    this.#out.indent(() => this.line(statement));
  }

  spell(expression: Expression): string {
    return spellExpression(expression, this.scope);
  }

  /** Declares an `fb_array` with no shape yet. `type` is the `fb_type` of its elements. */
  array(wanted: string, type: string, { shape, order }: ArrayValue): string {
    const name = this.names.claim(wanted);
    const rank = shape.kind === "ranked" ? shape.extents.length : "FB_ANY_RANK";
    if (Number(rank) > MOST_DIMENSIONS)
      unsupported(`an array has more dimensions than the limit of ${MOST_DIMENSIONS}`);
    const layout = order === "fortran" ? "FB_COLUMNS" : "FB_ROWS";
    this.line(`fb_array ${name} = fb_array_of(${type}, ${rank}, ${layout});`);
    return name;
  }

  setExtents(array: string, shape: Shape): void {
    if (!isKnown(shape)) unsupported("the size of an array is not known");
    for (const [axis, extent] of shape.extents.entries()) {
      this.line(`fb_set_extent(&${array}, ${axis}, ${this.spell(extent)});`);
    }
  }

  /** An array's extent or number of elements, from its declaration. */
  sizeOf(shape: Shape, dimension: number | undefined): string {
    if (!isKnown(shape)) unsupported("the size of an array is not known");
    const extents = shape.extents.map((extent) => `forbind_max(${this.spell(extent)}, 0)`);
    if (dimension !== undefined) return extents[dimension] ?? "1";
    return extents.reduce((left, right) => `forbind_times(${left}, ${right})`);
  }

  /** The whole function. */
  define(head: string): string {
    const text = this.#out.toString();
    const unused = /\bcall\b/.test(text) ? "" : "(void)call;\n";
    return `${head}\n{\n${(unused + text).replace(/^(?=[^\n#])/gm, "    ")}}\n`;
  }
}

export function isKnown(
  shape: Shape,
): shape is { readonly kind: "ranked"; readonly extents: readonly Expression[] } {
  return shape.kind === "ranked" && shape.extents.every((extent) => extent !== undefined);
}

/** Breaks a statement after commas outside its strings, into lines that are short enough. */
function broken(text: string): string[] {
  const masked = text.replace(/"(?:[^"\\]|\\.)*"/g, (literal) => "x".repeat(literal.length));
  const lines: string[] = [];
  let start = 0;
  while (text.length - start > WIDTH) {
    const comma = masked.lastIndexOf(", ", start + WIDTH - 1);
    if (comma <= start) break;
    lines.push(text.slice(start, comma + 1));
    start = comma + 2;
  }
  return [...lines, text.slice(start)];
}
