/** Functions that say where a variable's memory is now, without reading or copying it. */
import type { Locator } from "../../../model/library.ts";
import { type Datum, rankOf } from "../api/types.ts";
import { type ShimFile, when } from "./file.ts";
import { typeCoder } from "./objects.ts";
import { dimensions, native } from "./spelling.ts";
import { locate } from "./variables.ts";
import { type Interoperable, Wrapper } from "./wrapper.ts";

/** What a variable's locator gives, if scripts can hold on to memory that the variable names. */
export function layoutOf({ type, form, storage }: Datum): Omit<Locator, "routine"> | undefined {
  const rank = rankOf(form);
  const isView = type.kind === "number" && rank > 0;
  if (storage === "pointer") return isView ? { gives: "steps", words: 2 * rank } : undefined;
  if (storage === "plain" || !(isView || type.kind === "object")) return undefined;
  return { gives: "allocation", words: rank + Number(type.kind === "object" && type.polymorphic) };
}

export function writeLocator(file: ShimFile, symbol: string, datum: Datum): Interoperable {
  const { type, storage } = datum;
  const w = new Wrapper(file, ["self", "layout"]);
  const of = locate(w, datum, false);
  const layout = w.add(
    {
      name: "layout",
      intent: "out",
      supply: { kind: "hidden" },
      value: { kind: "scalar", scalar: "int64_t" },
      native: native("int64_t", 1),
    },
    "integer(c_int64_t), intent(out)",
    "(*)",
  );
  const address = w.returns(
    { value: { kind: "address" }, native: native("void", 1) },
    "type(c_ptr)",
  );
  const axes = Array.from({ length: rankOf(datum.form) }, (_, axis) => axis + 1);
  /** The first element, or the one after it along an axis. */
  const element = (along?: number): string =>
    of +
    dimensions(
      axes.map((axis) => `lbound(${of}, ${axis}, c_size_t)${axis === along ? " + 1" : ""}`),
    );
  const addressOf = (along?: number): string =>
    `forbind_${type.kind === "object" ? "object_" : ""}address(${element(along)})`;
  const extent = (axis: number): string => `size(${of}, ${axis}, c_int64_t)`;
  const found = [`${address} = ${addressOf()}`];
  for (const axis of axes) {
    const step = `transfer(${addressOf(axis)}, 0_c_intptr_t) - transfer(${address}, 0_c_intptr_t)`;
    found.push(`${layout}(${axis}) = ${extent(axis)}`);
    if (storage !== "pointer") continue;
    found.push(...when(`${extent(axis)} > 1`, [`${layout}(${axes.length + axis}) = ${step}`]));
  }
  if (type.kind === "object" && type.polymorphic) {
    const handle = `forbind_lend(${w.variable("box", "type(forbind_box), target")}, ${element()})`;
    found.push(`${layout}(${axes.length + 1}) = ${typeCoder(file, type.type)}(${handle})`);
  }
  return w.finish(symbol, [
    `${address} = c_null_ptr`,
    `${layout}(:${layoutOf(datum)?.words || 1}) = 0`,
    `if (.not. ${storage === "pointer" ? "associated" : "allocated"}(${of})) return`,
    ...(axes.length > 0 ? [`if (size(${of}, kind=c_size_t) == 0) return`] : []),
    ...found,
  ]);
}
