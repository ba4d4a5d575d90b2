#!/usr/bin/env node
const { tuneFor } = require("./large-input.js");
const { runScript } = require("./run-script.js");

/** What builds run often. The other commands load ES modules, which a cached script cannot. */
const FREQUENT = ["generate", "build", "plan", "check"];

/** The words that choose a front end or a back end, and so the code that is worth keeping. */
const CHOICES = /\.(v|ya?ml|h|hpp)$|\b(python|lua|node|ctypes)\b/g;

const args = process.argv.slice(2);
const [command = ""] = args;
if (FREQUENT.includes(command)) {
  const choices = new Set(args.flatMap((word) => word.match(CHOICES) ?? []).sort());
  runScript("cli", args, args.includes("--help") ? undefined : [command, ...choices].join());
} else {
  import("../dist/cli.js").then(async ({ main }) => {
    tuneFor(args);
    process.exitCode = await main(args);
  });
}
