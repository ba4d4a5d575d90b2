import type { Fields, Settings } from "./settings.ts";

type Options = Settings["options"];

/** The versions of Shroud whose default names can be chosen. */
export const COMPAT_VERSIONS = ["0.12", "0.13", "0.14"] as const;

export const API_CASES = ["preserve", "lower", "upper", "underscore"] as const;

const CASE_OPTIONS = { C: "C_API_case", F: "F_API_case", LUA: "LUA_API_case" } as const;

/** `TypeID` as `type_id`. Shroud 0.12 never split after the first letter, and doubled a `_`. */
export function underscored(name: string, options: Options): string {
  if (!/[A-Z]/.test(name)) return name.toLowerCase();
  const boundary =
    options.compat === "0.12"
      ? /(?<=.[a-z])(?=[A-Z])|(?<=..)(?=[A-Z][a-z])/g
      : /(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g;
  return name.replace(boundary, "_").toLowerCase();
}

/** A name in the case that the option `C_API_case`, `F_API_case` or `LUA_API_case` asks for. */
export function apiName(options: Options, language: "C" | "F" | "LUA", name: string): string {
  switch (options[CASE_OPTIONS[language]]) {
    case "lower":
      return name.toLowerCase();
    case "upper":
      return name.toUpperCase();
    case "underscore":
      return underscored(name, options);
    default:
      return name;
  }
}

/** The format fields that follow from a function's name, such as that of a generated getter. */
export function functionFields(options: Options, name: string): Fields {
  const underscore_name = underscored(name, options);
  return {
    function_name: name,
    underscore_name,
    lower_name: name.toLowerCase(),
    upper_name: name.toUpperCase(),
    C_name_api: options.compat === "0.12" ? underscore_name : apiName(options, "C", name),
    F_name_api: apiName(options, "F", name),
    LUA_name_api: options.compat === "0.12" ? underscore_name : apiName(options, "LUA", name),
  };
}
