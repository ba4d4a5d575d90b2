import { Worker } from "node:worker_threads";
import { collect, raises, same, shaped, test } from "./expect.mjs";
import zoo, { Animal, add, Cage, Dog } from "./out/zoo.mjs";

await test("scalars", () => {
  same([add(1, 2.5), zoo.tiny(-128), zoo.flip(true), zoo.next("a")], [3.5, -128, false, "b"]);
  same([zoo.wide(5n), zoo.wide(2 ** 53), zoo.wide(-(2n ** 63n))], [5, 2n ** 53n, -(2n ** 63n)]);
  same([zoo.split(2.25), zoo.bump(1)], [[2, 0.25], 2]);
  same([zoo.isToken(zoo.token()), zoo.isToken(null)], [true, false]);
});

await test("wrong arguments", () => {
  raises(TypeError, "add: 'b' must be a number, not a string", () => add(1, "2"));
  raises(TypeError, "it takes 2 arguments, not 1", () => add(1));
  raises(TypeError, "not 12", () => add(...Array(12).fill(1)));
  raises(RangeError, "'x' must be from -128 to 127", () => zoo.tiny(128));
  raises(TypeError, "must be an integer, not 1.5", () => zoo.tiny(1.5));
  raises(RangeError, "must be from", () => zoo.wide(2n ** 63n));
  raises(RangeError, "must be from", () => zoo.wide(2n ** 64n + 1n));
  raises(TypeError, "must be a boolean", () => zoo.flip(0));
});

await test("overloads and defaults", () => {
  const chosen = [1, 1.5, "1", new Dog("rex"), 2 ** 40].map((value) => zoo.which(value));
  same(chosen, ["int", "double", "string", "animal", "double"]);
  raises(TypeError, "which(string x)", () => zoo.which(true));
  same([zoo.scaled(5), zoo.scaled(5, 3, 1), zoo.scaled(5, undefined)], [10, 16, 10]);
  raises(TypeError, "'factor' is needed", () => zoo.scaled(5, undefined, 1));
});

await test("enums and namespaces", () => {
  same([zoo.SMALL, zoo.Size.LARGE, zoo.other(zoo.Diet.Plants), zoo.inner.depth()], [1, 5, 1, 2]);
});

await test("strings", () => {
  same([zoo.length("né"), zoo.motto(false), zoo.repeat("ñ", 2)], [3, null, "ññ"]);
  same([zoo.shout("a\0b"), zoo.initials(), zoo.countBytes(["a", "bcd"])], ["a\0b!", "Z.O.O.", 4]);
  same([zoo.words("big cat"), zoo.words("")], [["big", "cat"], []]);
  raises(RangeError, "NUL", () => zoo.length("a\0b"));
});

await test("arrays", () => {
  const inputs = [[1, 2], Float64Array.of(1, 2), Int8Array.of(1, 2), BigInt64Array.of(1n, 2n)];
  same(
    [...inputs, new Float64Array()].map((values) => zoo.total(values)),
    [3, 3, 3, 3, 0],
  );
  const [typed, plain] = [Int32Array.of(1, 2, 3), [1, 2]];
  zoo.twice(typed.subarray(1));
  zoo.twice(plain);
  zoo.extend(plain, 1);
  same([typed, plain], [Int32Array.of(1, 4, 6), [2, 4, 9]]);
  same([zoo.ramp(2), zoo.squares(3)], [Float64Array.of(0, 1), Int32Array.of(0, 1, 4)]);
  same(zoo.corner(shaped(Float64Array.of(1, 2, 3, 4, 5, 6), 2, 3)), 3);
  same(zoo.corner([Float64Array.of(1, 2, 3), [4, 5, 6]]), 3);
  raises(TypeError, "must be Int32Array, not Int8Array", () => zoo.twice(Int8Array.of(1)));
  raises(TypeError, "frozen", () => zoo.twice(Object.freeze([1])));
  raises(RangeError, "changed its size", () => zoo.extend(typed, 1));
  raises(RangeError, "'shape' property", () => zoo.corner(new Float64Array(6)));
  raises(RangeError, "does not match", () => zoo.corner(shaped(new Float64Array(5), 2, 3)));
  raises(RangeError, "in dimension 1", () => zoo.corner(shaped(new Float64Array(6), 3, 2)));
});

await test("a result that points into an argument stays valid", async () => {
  const results = [zoo.rest([1, 2]), zoo.rest(Array(999).fill(2)), zoo.rest(Float64Array.of(1, 2))];
  await collect();
  zoo.total(Array(999).fill(7));
  zoo.total([7, 7]);
  same(
    results.map((rest) => rest[0]),
    [2, 2, 2],
  );
});

await test("structs", () => {
  same(zoo.middle({ x: 2 }, zoo.Point({ x: 4, y: 2 })), { x: 3, y: 1 });
  const p = { x: 1, y: 2 };
  zoo.move(p, 2);
  same(p, { x: 3, y: 2 });
  const pen = zoo.Pen({ label: "east", keeper: "Ann" });
  pen.counts[0][1] = 2;
  same(zoo.widen(pen), { ...pen, corner: { x: 1, y: 0 }, counts: [pen.counts[0], [0, 0, 2]] });
  raises(TypeError, "has no 'z'", () => zoo.Point({ z: 1 }));
});

await test("variables", () => {
  zoo.visitors++;
  zoo.prices[1] = 7;
  zoo.table()[2] = 8;
  same([zoo.visitors, zoo.prices], [4, Float64Array.of(1.5, 7, 8)]);
  raises(RangeError, "must have 3 elements", () => Object.assign(zoo, { prices: [1] }));
  raises(TypeError, "read only", () => Object.assign(zoo.gate, { x: 5 }));
  zoo.gate = { ...zoo.gate, x: 5 };
  same(zoo.gate, { x: 5, y: 2 });
});

await test("classes", () => {
  class Puppy extends Dog {}
  const [cat, dog] = [new Animal(), new Puppy("rex")];
  cat.rename("tom");
  cat.weights[0] = 4;
  same([cat.speak(), cat.legs, cat.weights], ["tom is quiet", 4, Float64Array.of(4, 2)]);
  same([dog.speak(), dog.getTag(), zoo.hear(dog)], ["rex barks", 7, "rex barks"]);
  same([dog instanceof Puppy, dog instanceof zoo.Tagged, Animal.kingdoms()], [true, true, 1]);
  raises(TypeError, "read-only", () => Object.assign(cat, { legs: 3 }));
  raises(TypeError, "must be Animal, not Cage", () => zoo.hear(new Cage()));
  raises(TypeError, "must be Animal, not an object", () => cat.speak.call({}));
  raises(TypeError, "with 'new'", () => Animal());
  raises(TypeError, "no constructor", () => new zoo.Tagged());
  raises(Error, "too few legs", () => new Animal("snake", -1));
});

await test("ownership", async () => {
  same(zoo.alive(), 0);
  const held = [zoo.copy(new Animal()), zoo.adopt(true), zoo.share(), new Cage().resident()];
  held.push(new Animal().weights);
  await collect();
  same([zoo.alive(), held[3].name, zoo.owners(held[2]), held[4][1]], [5, "caged", 2, 2]);
  held[0].delete();
  held[0].delete();
  held[1][Symbol.dispose]();
  same(zoo.alive(), 3);
  raises(Error, "has been freed", () => zoo.hear(held[0]));
  raises(TypeError, "is constant", () => new Cage().look().rename("x"));
  held.length = 0;
  await collect();
  same(zoo.alive(), 0);
});

await test("exceptions", () => {
  raises(Error, "fail: 100%s", () => zoo.fail("100%s", [1]));
  raises(Error, "a C++ exception", () => zoo.fail("odd", []));
  const trap = Object.defineProperty([1], 0, { get: () => JSON.parse("{") });
  raises(SyntaxError, "JSON", () => zoo.total(trap));
});

await test("callbacks", () => {
  same(
    zoo.fold((sum, i) => sum + zoo.fold(add, i, ""), 3, ""),
    10,
  );
  let calls = 0;
  raises(SyntaxError, "JSON", () => zoo.fold(() => JSON.parse(`{${calls++}`), 3, ""));
  same(calls, 1);
  raises(TypeError, "'the result of f' must be a number", () => zoo.fold(async () => 1, 1, ""));
  zoo.remember((x) => x + 1);
  globalThis.gc();
  same(zoo.recall(1), 2);
  raises(Error, "another thread", () => zoo.elsewhere(Math.abs));
});

await test("workers", async () => {
  const url = JSON.stringify(new URL("./out/zoo.mjs", import.meta.url));
  const code = `import(${url}).then(({ Dog, fold }) => require("node:worker_threads").parentPort
    .postMessage(new Dog("far").speak() + fold((sum, i) => sum + i, 100, "")))`;
  const ask = () =>
    new Promise((resolve, reject) => {
      new Worker(code, { eval: true }).on("message", resolve).on("error", reject);
    });
  same(await Promise.all([ask(), ask()]), ["far barks5050", "far barks5050"]);
});

await test("big bigints, and objects that are no records", () => {
  same(zoo.add(2n ** 70n, -(2n ** 69n)), 2 ** 69);
  raises(RangeError, "too large", () => zoo.add(10n ** 400n, 0));
  raises(TypeError, "must be a Point", () => zoo.middle(Promise.resolve({ x: 2 }), {}));
  same(zoo.middle(Object.create({ x: 2 }), Object.create(null)), { x: 1, y: 0 });
});

await test("a pointer into an argument shares its buffer", () => {
  const values = Float64Array.of(1, 2, 3);
  const rest = zoo.rest(values.subarray(1));
  same([rest.buffer === values.buffer, [...rest]], [true, [3]]);
  structuredClone(values, { transfer: [values.buffer] });
  same(rest.length, 0);
  raises(TypeError, "detached", () => zoo.total(values));
});
