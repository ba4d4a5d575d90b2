#!/usr/bin/env node
const { runScript } = require("./run-script.js");

const args = process.argv.slice(2);
runScript("mac", args, args.some((word) => /\.v$/i.test(word)) ? "generate" : undefined);
