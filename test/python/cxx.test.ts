import { expect, it } from "vitest";
import { fuzz, pythonSuite, stubtest } from "./suite.ts";

const project = pythonSuite("cxx", ["shop.yaml", "-I", ".", "--strict"]);

it("survives odd arguments", () => fuzz(project, "shop", ["count", "last", "runKept", "unshelve"]));

it("has a stub that stubtest accepts", async () => {
  expect(await stubtest(project, "shop")).toContain("Success");
});

it("lets the interpreter end while a thread is in a callback", async () => {
  const script = `import shop, threading, time
def spin(_):
    started.set()
    while True: time.sleep(0)
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.1)
started, time.slow = threading.Event(), Slow()
threading.Thread(target=shop.twice, args=(spin, 1), daemon=True).start()
print(started.wait())`;
  expect(await project.python(script)).toBe("True");
});

it("lists its sources in setup.py under Shroud's names", () => {
  const script = project.read("out/setup.py");
  for (const name of ["shopmodule", "Itemtype", "shop_stockmodule", "shoputil"]) {
    expect(script).toContain(`"py${name}.cpp"`);
  }
  expect(script).toContain('description="Say \\"hello\\""');
});
