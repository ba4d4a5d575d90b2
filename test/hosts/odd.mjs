// Calls all that an addon has with odd arguments. Each row of picks.txt chooses one call.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { shaped } from "./expect.mjs";

const [path, ...unsafe] = process.argv.slice(2);
const fail = () => {
  throw new SyntaxError("from the script");
};
const move = (array) => structuredClone(array, { transfer: [array.buffer] });
const after = (value, step) => {
  step(value);
  return value;
};
const getter = (object, key, get) => Object.defineProperty(object, key, { get, enumerable: true });
const doubles = (length) => new Float64Array(length);

/** Values that the library gave, so that objects of every class turn up, live and ended. */
const made = [];
const ODD = [
  ...[undefined, null, true, 0, -0, 1, 2, 3, -1, 0.5, NaN, -Infinity, 2 ** 31, 2 ** 64, 1e308],
  ...[2n, -(2n ** 63n), 2n ** 64n, 10n ** 400n, Symbol(), "", "a", "1", "a\0b", "\ud800é"],
  ...["x".repeat(5000), fail, () => 1, () => [], () => ({}), class {}, Promise.resolve()],
].map((value) => () => value);
ODD.push(
  () => [],
  () => [[]],
  () => [1, 2],
  () => [true, false],
  () => ["a", "bc"],
  () => [[1, 2], [3]],
  () => [1, [2], "3", null],
  () => Array(2).fill([1, 2, 3]),
  () => Array(1e6),
  () => Object.freeze([1, 2]),
  () => after([], (list) => list.push(list)),
  () => getter([1, 2], 1, fail),
  () => after([1, 2, 3], (list) => getter(list, 0, () => (list.length = 1))),
  () => ({}),
  () => Object.create(null),
  () => ({ x: 1, re: 1 }),
  () => ({ re: 1, im: 2 }),
  () => Object.freeze({ x: 1 }),
  () => ({ values: [1], side: "2" }),
  () => ({ $copy: doubles(2), set: 1 }),
  () => getter({}, "x", fail),
  () => new Map(),
  () => new Proxy({}, { get: fail, ownKeys: fail }),
  () => after(Proxy.revocable([], {}), ({ revoke }) => revoke()).proxy,
  () => doubles(0),
  () => doubles(2),
  () => new Int32Array(3),
  () => new BigUint64Array(2).fill(-1n),
  () => Buffer.from("abc").subarray(1),
  () => new DataView(new ArrayBuffer(8)),
  () => new Float64Array(new SharedArrayBuffer(16)),
  () => after(doubles(4), move),
  () => after(doubles(6), (x) => getter(x, "shape", () => (x.length && move(x) ? [2, 3] : null))),
  () => shaped(doubles(6), 2, 3),
  () => shaped(new Int32Array(6), 3, 3),
  () => shaped(doubles(0), 2 ** 60, 0),
  () => shaped(doubles(1), -1, -1),
  () => shaped(doubles(1), ...Array(40).fill(1)),
  () => Object.assign(doubles(1), { shape: "ab" }),
  (pick) => [made.at(pick % made.length), made.at(-1)],
  (pick) => Object.create(Object(made.at(pick % made.length))),
  ...Array(12).fill((pick) => made.at(pick % made.length)),
);

const calls = [];
const seen = new Set();
function gather(holder, Class) {
  if (seen.has(holder)) return;
  seen.add(holder);
  // A member mostly gets an object of its class.
  const on = (member) => (given, pick) => {
    const own = made.filter((value) => Class && value instanceof Class);
    return member.apply(pick % 4 ? own[pick % own.length] : ODD[pick % ODD.length](pick), given);
  };
  for (const key of Reflect.ownKeys(holder)) {
    if (["constructor", "prototype", ...unsafe].includes(key)) continue;
    const { value, get, set } = Object.getOwnPropertyDescriptor(holder, key);
    if (get) calls.push(on(get), on(set));
    if (typeof value === "function") calls.push(on(value));
    if (Object(value) === value) gather(value);
    if (!value?.prototype || Reflect.ownKeys(value.prototype).length < 2) continue;
    calls.push((given) => new value(...given));
    gather(value.prototype, value);
  }
}
gather(createRequire(import.meta.url)(path));

let [returned, refused] = [0, 0];
for (const row of readFileSync("picks.txt", "utf8").split("\n")) {
  const [call, receiver, ...picks] = row.split(" ").map(Number);
  const given = picks.map((pick) => ODD[pick % ODD.length](pick));
  try {
    const result = calls[call % calls.length](given, receiver);
    if (Object(result) === result) made[made.length < 100 ? made.length : call % 100] = result;
    returned++;
  } catch (error) {
    if (!(error instanceof Error) || error.message.includes("Node-API")) throw error;
    refused++;
  }
  if (call % 2000 === 0) globalThis.gc();
}
console.log(returned, refused);
