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
/** After the seal, the marks of the command lines whose code a cache holds. There is room for 16. */
const MARKS = 128;

/**
 * Runs a command, and sets the exit status. Runs with one `purpose` share a cache, to which each
 * new command line adds what it compiled. Whatever goes wrong with it, the script still runs.
 * @param {string} name
 * @param {readonly string[]} args
 * @param {string | undefined} purpose Absent for a run too slight to need a cache.
 */
async function runScript(name, args, purpose) {
  const filename = join(DIST, `${name}.cjs`);
  const cache = purpose && cachePath(`${filename}-${purpose}`);
  const kept = cache ? quietly(() => readCache(cache)) : undefined;
  const bytes = readFileSync(filename);
  const source = bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
  const script = new Script(source, { filename, cachedData: kept?.data });
  const { main } = script.runInThisContext()({}, require, pathToFileURL(filename).href);

  const restore = tuneFor(args);
  process.exitCode = await main(args);
  if (process.exitCode !== 0 || !cache) return;
  const marks = kept && !script.cachedDataRejected ? kept.marks : "";
  const mark = `${hash("sha256", `${quietly(process.cwd)} ${args}`).slice(0, 7)},`;
  if (marks.includes(mark) || marks.length >= MARKS) return;
  restore();
  quietly(() => writeCache(cache, marks + mark, script.createCachedData()));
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
  const body = kept.subarray(SEAL);
  if (!kept.subarray(0, SEAL).equals(sealOf(body))) return undefined;
  return { marks: body.toString("latin1", 0, MARKS).trimEnd(), data: body.subarray(MARKS) };
}

/**
 * @param {string} path
 * @param {string} marks
 * @param {Buffer} data
 */
function writeCache(path, marks, data) {
  const body = Buffer.concat([Buffer.from(marks.padEnd(MARKS)), data]);
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, Buffer.concat([sealOf(body), body]));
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
