export type Unit = "ns" | "s" | "kB" | "MB";

/** One comparison. Lower is better on both sides. */
export interface Row {
  readonly measure: string;
  readonly unit: Unit;
  readonly ours: number;
  readonly against: string;
  readonly theirs: number;
  /** The most that ours divided by theirs should be. */
  readonly target?: number;
}

export interface Options {
  /** Folders or globs of real Fortran, which are only read. */
  readonly corpus: readonly string[];
  /** Whether the full IR is built of every file, and not of a sample. */
  readonly whole: boolean;
}

export type Suite = (options: Options) => Promise<readonly Row[]>;

export const HEADER = [
  "| Measure | Forbind | Against | Its figure | Ratio | Target | Met |",
  "|---|--:|---|--:|--:|--:|---|",
].join("\n");

const digits = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 4 });

function amount(value: number, unit: Unit): string {
  return unit === "s" && value < 1 ? `${digits(value * 1000)} ms` : `${digits(value)} ${unit}`;
}

export function formatRow({ measure, unit, ours, against, theirs, target }: Row): string {
  const ratio = ours / theirs;
  const goal =
    target === undefined ? ["", ""] : [digits(target), ratio <= target ? "yes" : "**no**"];
  const cells = [
    measure,
    amount(ours, unit),
    against,
    amount(theirs, unit),
    digits(ratio),
    ...goal,
  ];
  return `| ${cells.join(" | ")} |`;
}
