import { didYouMean } from "../../../diagnostics/nearest.ts";
import type { Report } from "../../../diagnostics/report.ts";
import type { Definition } from "./tree.ts";

/** The architectures that `SYSTEM` lines and `-CPU` options can name. */
export const SYSTEMS: readonly string[] = (
  "GENERIC LINUX LINUXA CS2 SOL SUN4 HP700 RS6000 SGI XMP YMP C90 J90 CRAY2 ULTRIX VAX MAC " +
  "IRIX64 AXP MIPS"
).split(" ");

/** Today's machines are all GENERIC, which LINUX names too, so outputs do not vary by host. */
export const DEFAULT_SYSTEM = "GENERIC";

const canonical = (system: string): string => (system === "LINUX" ? DEFAULT_SYSTEM : system);

const SYSTEM_LINE = /^[ \t]*SYSTEM(?=\s|$)/;
const TYPE_HEADER = /^[ \t]*(?:%%|%[ \t]*\w+[\w \t]*:[ \t]*(?:[#$].*)?$)/;

export interface SelectedText {
  /** The text to parse. Lines that were taken out are empty, so that places stay right. */
  readonly text: string;
  readonly verbatim: readonly Definition[];
}

/** Handles what works on whole lines: `SYSTEM` selection and `%` lines. */
export function selectLines(
  source: string,
  file: string,
  system: string,
  report: Report,
): SelectedText {
  const verbatim: Definition[] = [];
  if (!/^(?:%|[ \t]*SYSTEM)/m.test(source)) return { text: source, verbatim };
  const target = canonical(system);
  let selected = true;

  const select = (text: string, line: number, start: number): void => {
    const words = [...text.replace(/[#$].*/, "").matchAll(/([+-]?)[ \t]?([^\s,+-]+)/g)];
    const listed = words.filter((word) => word.index >= start);
    if (listed.length === 0) {
      report.error({ file, line, column: 1 }, "SYSTEM names no architecture", "write SYSTEM ALL");
    }
    for (const [position, { 0: whole, 1: sign, 2: name = "", index }] of listed.entries()) {
      if (name !== "ALL" && !SYSTEMS.includes(name)) {
        const place = { file, line, column: index + whole.length - name.length + 1 };
        const hint = didYouMean(name, SYSTEMS) ?? `use ALL, ${SYSTEMS.join(", ")}`;
        report.error(place, `unknown architecture '${name}'`, hint);
      }
      if (position === 0 && sign === "") selected = false;
      if (name === "ALL" || canonical(name) === target) selected = sign !== "-";
    }
  };

  const lines = source.split("\n").map((text, index) => {
    const keyword = SYSTEM_LINE.exec(text);
    if (keyword) select(text, index + 1, keyword[0].length);
    if (keyword || !selected) return "";
    if (!text.startsWith("%") || TYPE_HEADER.test(text.slice(0, 500))) return text;
    const location = { file, line: index + 1, column: 1 };
    verbatim.push({ kind: "verbatim", location, text: text.slice(1) });
    return "";
  });
  return { text: lines.join("\n"), verbatim };
}
