import { isAbsolute, relative } from "node:path";
import { fail } from "@forbind/core/diagnostics/report";
import { quoteWord } from "@forbind/core/text/words";

/** Characters that make reads as syntax in a rule, and that no escape works for in every version. */
const INEXPRESSIBLE = /[$;:=%*?[\]|\\\p{Cc}]|\)$|^~/u;

/** A path from the current folder if it lies there, so that the folder's own name never matters. */
export function near(path: string): string {
  const inside = relative(process.cwd(), path) || ".";
  if (inside.startsWith("-")) return `./${inside}`;
  if (!inside.startsWith("..") || !isAbsolute(path)) return inside;
  return INEXPRESSIBLE.test(path) ? inside : path;
}

/** A path as a target, a prerequisite or a word of a variable. */
export function makeWord(path: string): string {
  const spelled = near(path);
  const bad = INEXPRESSIBLE.exec(spelled)?.[0];
  if (bad) {
    fail({ file: path }, `make cannot name a path that holds ${JSON.stringify(bad)}`, "rename it");
  }
  return spelled.replace(/[ #]/g, "\\$&");
}

/** Words of a command, as a recipe hands them unchanged to the shell. */
export function recipeWords(words: readonly string[]): string {
  const broken = words.find((word) => word.includes("\n"));
  if (broken) fail(undefined, `make cannot pass a line break, in ${JSON.stringify(broken)}`);
  return words.map(quoteWord).join(" ").replaceAll("$", "$$$$");
}

/** Joins words over continued lines. */
export function continued(start: string, words: readonly string[]): string {
  return words.length > 3 ? [start, ...words].join(" \\\n    ") : [start, ...words].join(" ");
}

/** The object file of a source, in a macro whose `$(1)` names the user's function for that. */
export function objectOf(path: string): string {
  const word = makeWord(path);
  // `call` would split a path at its commas. `strip` takes one argument, commas and all.
  return `$(call $(1),${word.includes(",") ? `$(strip ${word})` : word})`;
}

/**
 * A missing file that has an empty rule counts as changed, so what is deleted comes back.
 * The comments are for `forbind_restored`, in forbind.mk.
 */
export function remakeRule(fragment: string, files: readonly string[]): string[] {
  const words = [...new Set(files)].map(makeWord);
  return [
    "ifndef forbind_settled",
    continued(`${makeWord(fragment)}:`, words),
    "endif",
    `${continued("", words).trimStart()}:`,
    ...[...new Set(files)].map((path) => `# Depends on ${near(path)}`),
  ];
}
