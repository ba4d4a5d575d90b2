import { resolve } from "node:path";
import { banner } from "@forbind/core/emit/banner";
import { packagePath, VERSION } from "@forbind/core/installation";
import { writeIfChanged } from "@forbind/core/stamp/atomic";
import { statusOf, UsageError } from "../exit.ts";
import { HELP, parseCommandLine } from "./flags.ts";
import { print } from "./print.ts";
import { run } from "./run.ts";

/** Runs Shroud's command line, and gives the exit status. */
export function main(args: readonly string[]): Promise<number> {
  return statusOf(async () => {
    const line = parseCommandLine(args);
    const { flags } = line;
    if (flags.help) print(HELP);
    else if (flags.version) print(`forbind-shroud ${VERSION} (reads Shroud 0.14.0)\n`);
    else if (flags.sitedir) print(`${packagePath()}\n`);
    else if (flags.cmake !== undefined) writeIfChanged(resolve(flags.cmake), cmakeFile());
    else if (line.files.length === 0) throw new UsageError("name a YAML file; see --help");
    else await run(line);
  });
}

function cmakeFile(): string {
  const quoted = packagePath("cmake", "SetupShroud.cmake").replace(/[\\"$]/g, "\\$&");
  return `${banner("#")}\ninclude("${quoted}")\n`;
}
