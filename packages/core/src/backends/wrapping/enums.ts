import type { Report } from "../../diagnostics/report.ts";
import type { Catalog, EnumEntry } from "./catalog.ts";
import { field, settingsOf } from "./settings.ts";

/** What a language cannot read in a C++ expression. */
const FOREIGN = {
  c: /::|_cast\b/,
  f: /[^\w\s+\-*/()]|\b\d+[A-Za-z]|\b0\d|\b(sizeof|alignof|int|unsigned|long)\b/,
};

/**
 * The value of each member of an enum, as one language spells it. A value that rests on a macro
 * stays as it was written, since only the compiler knows it. One with no spelling is reported.
 */
export function enumValues(
  entry: EnumEntry,
  language: "c" | "f",
  catalog: Catalog,
  report: Report,
): (string | undefined)[] {
  /** By declared name. One that is left out has no spelling. */
  const siblings = new Map<string, string | undefined>();
  let previous: string | undefined;
  const spell = (written: string): string | undefined => {
    if (written === "") return previous && `${previous} + 1`;
    let isWhole = true;
    const text = written.replace(/(?<![\w.'])[A-Za-z_][\w:]*/g, (word) => {
      if (!siblings.has(word)) return catalog.enumerator(word)?.toString() ?? word;
      isWhole &&= siblings.get(word) !== undefined;
      return siblings.get(word) ?? word;
    });
    return isWhole && !FOREIGN[language].test(text) ? text : undefined;
  };
  return entry.members.map(({ declaration, [language]: own }) => {
    const { name, value, location } = declaration;
    const written = field(settingsOf(declaration), "cxx_value");
    const text = Number.isNaN(value) ? spell(written) : String(value);
    if (text === undefined) {
      const reason = `for ${language === "c" ? "C" : "Fortran"}, only a C++ compiler knows its value`;
      report.skip(location, name, reason, "write the value as a number");
    }
    previous = text && own;
    siblings.set(name, previous);
    return text;
  });
}
