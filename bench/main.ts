import { resolve } from "node:path";
import { Command, Option } from "commander";
import { installPeers } from "./peers.ts";
import { formatRow, HEADER, type Suite } from "./row.ts";
import { calls } from "./suites/calls.ts";
import { compile } from "./suites/compile.ts";
import { descriptors } from "./suites/descriptors.ts";
import { edits } from "./suites/edits.ts";
import { handles } from "./suites/handles.ts";
import { reading } from "./suites/reading.ts";
import { rebuild } from "./suites/rebuild.ts";
import { scaling } from "./suites/scaling.ts";
import { yaml } from "./suites/yaml.ts";

const SUITES: Readonly<Record<string, Suite>> = {
  calls,
  handles,
  yaml,
  descriptors,
  reading,
  edits,
  rebuild,
  compile,
  scaling,
};

const {
  only,
  corpus = [],
  whole = false,
} = new Command("npm run bench --")
  .description("Times Forbind beside its peers, on the same inputs, and prints a Markdown table.")
  .addOption(new Option("--only <suite...>", "run only these").choices(Object.keys(SUITES)))
  .option(
    "--corpus <dir...>",
    "read the Fortran in these folders or globs, in place of a made library",
  )
  .option("--whole", "build the full IR of every file, which takes Loki a long time")
  .parse()
  .opts<{ only?: string[]; corpus?: string[]; whole?: boolean }>();

console.log(`${await installPeers()}\n\n${HEADER}`);
const options = {
  corpus: corpus.map((folder) => resolve(process.env.INIT_CWD ?? ".", folder)),
  whole,
};
for (const [name, suite] of Object.entries(SUITES)) {
  if (only && !only.includes(name)) continue;
  try {
    for (const row of await suite(options)) console.log(formatRow(row));
  } catch (error) {
    console.error(`${name}: ${error instanceof Error ? error.message.slice(-3000) : error}`);
    process.exitCode = 1;
  }
}
