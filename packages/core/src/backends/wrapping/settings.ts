import type { Declaration } from "../../model/declaration.ts";
import {
  expandTemplate,
  type Fields,
  fieldOf,
  mergeFields,
  type Settings,
} from "../../model/settings.ts";

export function settingsOf(declaration: Declaration): Settings {
  if (!declaration.settings) throw new Error(`'${declaration.name}' has no settings`);
  return declaration.settings;
}

export function field(settings: Settings, name: string): string {
  return fieldOf(settings, name) ?? "";
}

export function withFields(settings: Settings, fields: Fields): Settings {
  return { ...settings, format: mergeFields(settings.format, fields) };
}

/** Whether `--compat` asks for the conventions of Shroud 0.12 or 0.13. */
export function isLegacy(settings: Settings): boolean {
  return String(settings.options.compat) < "0.14";
}

export function isWanted(declaration: Declaration, target: "c" | "fortran"): boolean {
  return !declaration.excludedFrom?.includes(target);
}

const DEEPEST_INDENT = 16;

/** Expands lines of a user's template. Shroud's layout marks become indentation, or nothing. */
export function expandCode(settings: Settings, code: readonly string[], fields: Fields): string[] {
  let depth = 0;
  return code.map((template) => {
    let line = expandTemplate(settings, template, fields).replace(/[\t\f]/g, "");
    if (/^[@^]/.test(line)) return line.slice(1);
    const closed = Math.min(depth, /^-*/.exec(line)?.[0].length ?? 0);
    depth -= closed;
    line = "    ".repeat(Math.min(depth, DEEPEST_INDENT)) + line.slice(closed);
    if (!/(?<!\+)\+$/.test(line)) return line;
    depth++;
    return line.slice(0, -1);
  });
}
