import { existsSync } from "node:fs";
import { formatDiagnostics } from "@forbind/core/diagnostics/format";
import type { Diagnostic, InputError, Location } from "@forbind/core/diagnostics/report";

/** An error as Vite's overlay and terminal show it. */
export interface Located {
  readonly message: string;
  readonly stack: string;
  readonly plugin: string;
  readonly id: string;
  readonly loc?: Location;
  readonly frame?: string;
}

/** As GCC and Clang start a message. gfortran's `Error:` comes some lines later. */
const COMPILER_ERROR =
  /^(.+?):(\d+):(\d+)[-\d]*:(?: (fatal )?error| *\n((?!Warning:).*\n){0,6}?(Fatal )?Error:)/m;

export function locate(error: InputError, file: string): Located {
  const errors = error.diagnostics.filter(({ severity }) => severity === "error");
  const message = formatDiagnostics(errors)
    .replace(
      /with --source, or its library with -l and -L/,
      "to the plugin's `sources`, or its library to `libraries`",
    )
    .replace("with --skip", "with `skip` in a job of forbind.toml")
    .trimEnd();
  const loc = errors.map(locationOf).find(Boolean);
  const base = { message, stack: "", plugin: "forbind", id: loc?.file ?? file };
  return loc ? { ...base, loc, frame: frameOf(loc) } : base;
}

/** The overlay shows a frame only if it has this form. */
function frameOf(place: Location): string {
  const quoted = formatDiagnostics([{ severity: "error", place, message: "" }]);
  const [, source, caret] = quoted.split("\n");
  const number = String(place.line);
  return source ? `${number} |${source}\n${" ".repeat(number.length)} |${caret}` : "";
}

function locationOf({ place, message }: Diagnostic): Location | undefined {
  if (place && "line" in place) return place;
  const [, file, line, column] = COMPILER_ERROR.exec(message) ?? [];
  return file && existsSync(file)
    ? { file, line: Number(line), column: Number(column) }
    : undefined;
}
