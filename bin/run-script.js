// Runs one of dist/*.cjs with V8's code cache. Compiling takes half of a small job's time, and Node
// keeps no such cache of its own before version 22. The launchers are CommonJS, which starts sooner.
const { isAscii } = require("node:buffer");
const { hash } = require("node:crypto");
const { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require("node:fs");

const { dirname, join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { Script } = require("node:vm");
const { tuneFor } = require("./large-input.js");

const DIST = join(__dirname, "..", "dist");

/** In bytes. V8 copies data that does not start at a multiple of eight. */
const SEAL = 128;

/**
 * Runs a command, and sets the exit status. Runs with one `purpose` share a cache, which holds
 * what the first of them compiled. Whatever goes wrong with it, the script is compiled as usual.
 * @param {string} name
 * @param {readonly string[]} args
 * @param {string | undefined} purpose Absent for a run too slight to need a cache.
 */
async function runScript(name, args, purpose) {
  const filename = join(DIST, `${name}.cjs`);
  const cache = purpose && cachePath(`${filename}-${purpose}`);
  const cachedData = cache ? quietly(() => readCache(cache)) : undefined;
  const bytes = readFileSync(filename);
  const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const script = new Script(source, { filename, cachedData });
  const { main } = script.runInThisContext()({}, require, pathToFileURL(filename).href);

  const restore = tuneFor(args);
  process.exitCode = await main(args);
  if (process.exitCode !== 0 || !cache || (cachedData && !script.cachedDataRejected)) return;
  restore();
  quietly(() => writeCache(cache, script.createCachedData()));
}

/** @param {string} key */
function cachePath(key) {
  const home = process.env.XDG_CACHE_HOME || (process.env.HOME && join(process.env.HOME, ".cache"));
  const name = `${key}-${process.version}`.replace(/\W+/g, "-").slice(-200);
  return home && join(home, "forbind", "code", name);
}

/**
 * V8 compares only the source's length, and would run damaged data. So a cache starts with the
 * bundle's identity and a checksum.
 * @param {Buffer} data
 */
function sealOf(data) {
  return Buffer.from(
    `${readFileSync(join(DIST, "identity"), "utf8")}${hash("sha256", data)}`.padEnd(SEAL),
  );
}

/** @param {string} path */
function readCache(path) {
  const kept = readFileSync(path);
  const data = kept.subarray(SEAL);
  return kept.subarray(0, SEAL).equals(sealOf(data)) ? data : undefined;
}

/**
 * @param {string} path
 * @param {Buffer} data
 */
function writeCache(path, data) {
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, Buffer.concat([sealOf(data), data]));
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/**
 * @template T
 * @param {() => T} step
 */
function quietly(step) {
  try {
    return step();
  } catch {
    return undefined;
  }
}

module.exports = { runScript };
