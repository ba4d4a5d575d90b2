#!/usr/bin/env node
const { runScript } = require("./run-script.js");

const args = process.argv.slice(2);
runScript("shroud", args, args.some((word) => /\.ya?ml$/i.test(word)) ? "generate" : undefined);
