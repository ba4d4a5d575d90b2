const { statSync } = require("node:fs");

/** Below this many bytes, loading Node's `v8` module costs more than the flags save. */
const LARGE = 16 * 1024;

/** Each flag as a large job wants it, and as V8 has it by default. */
const FLAGS = /** @type {const} */ ([
  ["--interrupt-budget=300000", "--interrupt-budget=67584"],
  ["--no-lazy-feedback-allocation", "--lazy-feedback-allocation"],
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--semi-space-growth-factor=16", "--semi-space-growth-factor=2"],
]);

/**
 * A large job runs much code a few thousand times, and ends before optimizing that code pays. So
 * V8 is told to cache lookups from the first call, to optimize later, and to collect garbage less
 * often. The result undoes this, since a code cache serves only the flags that it was made under.
 * @param {readonly string[]} inputs Words of the command line, which need not all be paths.
 */
function tuneFor(inputs) {
  // Other versions of V8 than Node 20's have other flags, and complain of those that they lack.
  if (!process.versions.v8.startsWith("11.") || !inputs.some(isLarge)) return () => {};
  const { setFlagsFromString } = require("node:v8");
  for (const [tuned] of FLAGS) setFlagsFromString(tuned);
  return () => {
    for (const [, usual] of FLAGS) setFlagsFromString(usual);
  };
}

/**
 * A folder's size grows with its entries, so one with hundreds of files counts too.
 * @param {string} path
 */
function isLarge(path) {
  try {
    return (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LARGE;
  } catch {
    return false;
  }
}

module.exports = { tuneFor };
