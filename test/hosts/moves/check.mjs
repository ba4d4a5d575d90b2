import { once } from "node:events";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { Worker } from "node:worker_threads";
import { collect, raises, same, test } from "./expect.mjs";
import { cell, m, mesh, overrun, timer } from "./out/moves.mjs";

const listed = (...arrays) => arrays.map((array) => [...array]);
const lengths = (arrays) => arrays.map((array) => array.length);
const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

await test("writes to a strided pointer reach its target", () => {
  m.aim();
  const { odd, store } = m;
  odd[1] = 3;
  store[0] = 7;
  same(listed(odd, store), [
    [7, 3],
    [7, 0, 3, 0],
  ]);
  same([odd instanceof Float64Array, odd.length, odd[2]], [true, 2, undefined]);
  odd.sort().subarray(1).fill(8);
  m.twice(odd);
  same([[...store], m.total(odd), inspect(odd)], [[6, 0, 16, 0], 22, inspect(odd.slice())]);
  odd[0] = 1;
  m.odd = odd;
  same([...store], [1, 0, 16, 0]);
  raises(TypeError, "no buffer", () => odd.buffer);
});

await test("sections may run backwards, or through components", () => {
  m.aim();
  m.corners.set([1, 2, 3, 4]);
  m.backwards.set([1, 2, 3, 4]);
  m.charges[1] = 5;
  same(m.corners.shape, [2, 2]);
  same([...m.sheet], [3, 0, 4, 0, 0, 0, 0, 0, 0, 1, 0, 2]);
  same([...m.waves], [0, 0, 3, 4, 0, 0, 1, 2]);
  same([m.bodies[1].charge, m.bodies[1].mass, m.bodies[0].charge], [5, 0, 0]);
});

await test("a strided result refuses writes", () => {
  m.store = [1, 2, 3, 4];
  const evens = m.evens();
  same([[...evens], m.total(evens)], [[2, 4], 6]);
  for (const write of [() => (evens[0] = 1), () => evens.fill(1), () => m.twice(evens)])
    raises(TypeError, "strided section", write);
});

await test("a reallocation detaches views, however the call ends", () => {
  const lengthAfter = (change) => {
    m.resample(2);
    const views = [m.samples, m.samples.subarray(1)];
    try {
      change(views[0]);
    } catch {}
    return views[0].length + views[1].length;
  };
  same(
    [
      lengthAfter(() => m.total([1])),
      lengthAfter(() => (m.samples = [5, 6])),
      lengthAfter(() => m.resample(1000)),
      lengthAfter(() => (m.samples = null)),
      lengthAfter(() => m.resample(13)),
      lengthAfter(() => m.resample(3, () => JSON.parse("{"))),
    ],
    [3, 3, 0, 0, 0, 0],
  );
  const old = m.samples;
  m.resample(50, () => same(old.length, 0));
  raises(TypeError, "'x' is detached", () => m.total(old));
});

await test("views of components are detached too", () => {
  const own = new cell({ values: [1] });
  const [values, fixed] = [own.values, own.fixed];
  own.grow();
  same([values.length, fixed.length, own.values.length], [0, 2, 2]);

  m.held.values = [1];
  const found = m.the_held().values;
  m.grow_held();
  const linked = new mesh({ link: own });
  const kept = own.values;
  linked.link.grow();
  same([found.length, kept.length], [0, 0]);
});

await test("parts end with the memory that holds them", () => {
  for (const whole of [new mesh(), m.world]) {
    m.remesh(whole, 1);
    const [[first], { spare }] = [whole.cells, whole];
    const views = [first.values, first.fixed, spare.fixed];
    same([first.values[0], m.count_cells([first])], [1, 1]);
    m.remesh(whole, 40);
    same(lengths(views), [0, 0, 0]);
    raises(Error, "reallocated or freed", () => first.values);
    raises(Error, "reallocated or freed", () => spare.grow());
    same(whole.cells[39].values[0], 40);
  }
  let lent;
  m.lend((one) => {
    lent = [one.values, one.fixed];
    same(lent[0][0], 5);
  });
  same(lengths(lent), [0, 0]);
});

await test("the latest thousand views of one owner are watched", async () => {
  const whole = new mesh();
  m.remesh(whole, 1200);
  const views = whole.cells.map((one) => one.values);
  await collect();
  m.remesh(whole, 1);
  same(views.slice(-1000).filter((view) => view.length > 0).length, 0);
});

await test("a buffer that goes during a call is an error", () => {
  const resizable = () => new Float64Array(new ArrayBuffer(1 << 20, { maxByteLength: 1 << 21 }));
  for (const take of [transfer, (array) => array.buffer.resize(0)]) {
    const [x, y] = [resizable(), resizable()];
    raises(Error, "detached or shrunk", () => m.fill(x, () => take(x)));
    const list = Object.defineProperty([0], 0, { get: () => Number(!take(y)) });
    raises(Error, "detached or shrunk", () => m.total(y, list));
  }
  const [grown, shared] = [resizable(), new Float64Array(new SharedArrayBuffer(16))];
  m.fill(grown, () => grown.buffer.resize(1 << 21));
  m.fill(shared, () => {});
  same([grown[0], grown.at(-1), [...shared]], [1, 0, [1, 1]]);
});

await test("stored callbacks stay apart", () => {
  const rung = [];
  const timers = [1, 2].map((number) => {
    const made = new timer();
    made.set(() => rung.push(number));
    return made;
  });
  for (const one of [...timers, timers[0]]) one.ring();
  same(rung, [1, 2, 1]);
});

await test("an overrun of a documented size is an error", () => {
  same([...overrun(2, 2)], [0, 1]);
  raises(Error, "past the end of 'work'", () => overrun(2, 3));
});

await test("a script can time out in a callback", () => {
  m.resample(2);
  const old = m.samples;
  const script = "m.lend((one) => { kept.push(one.values); m.resample(99); for (;;); })";
  const kept = [];
  raises(Object, "timed out", () => {
    try {
      runInNewContext(script, { m, kept }, { timeout: 500 });
    } catch ({ message }) {
      throw { message };
    }
  });
  same([m.total([1]), old.length], [1, 0]);
});

await test("a worker can be ended in a callback, with views and objects alive", async () => {
  const source = `const { parentPort, workerData } = require("node:worker_threads");
    const { m } = require(workerData);
    const whole = new m.mesh();
    m.remesh(whole, 3);
    globalThis.kept = [whole.cells[0].values, m.samples, m.odd];
    m.lend((one) => { kept.push(one.values); parentPort.postMessage(kept[0]); for (;;); });`;
  const workerData = new URL("./out/moves.node", import.meta.url).pathname;
  const worker = new Worker(source, { eval: true, workerData });
  const [sent] = await once(worker, "message");
  await worker.terminate();
  m.resample(2);
  same(listed(sent, m.samples), [[1], [2, 2]]);
});
