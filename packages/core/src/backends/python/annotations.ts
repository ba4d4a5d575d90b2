import type { Slot } from "../../model/routine.ts";
import type { ArrayValue, CallbackValue, Element, Value } from "../../model/value.ts";
import { dtypeName, pythonType } from "./describe.ts";
import { isNumpyArray } from "./marshal/arrays.ts";
import { callbackCall } from "./plan/conventions.ts";
import type { Context, PyType } from "./plan/module.ts";

/**
 * `taken` values may be converted, `changed` ones must already fit, and `given` ones are exact. So
 * are `shown` ones, which have tuples for lists.
 */
export type Direction = "taken" | "changed" | "given" | "shown";

/** The name of the class that stands for a submodule in the stub. */
export function scopeClass(path: readonly string[]): string {
  return `_module_${path.join("__")}`;
}

export function typeReference(type: PyType): string {
  if (type.outer) return `${typeReference(type.outer)}.${type.name}`;
  return type.modules.length > 0 ? `${scopeClass(type.modules)}.${type.name}` : type.name;
}

/** Spells values as Python's type annotations. */
export class Annotations {
  readonly #context: Context;
  readonly #declared: ReadonlySet<string>;

  /** `declared` holds every name in the stub, since any of them may hide a built-in one. */
  constructor(context: Context, declared: ReadonlySet<string>) {
    this.#context = context;
    this.#declared = declared;
  }

  builtin(name: string): string {
    return this.#declared.has(name) ? `_builtins.${name}` : name;
  }

  of(value: Value, direction: Direction, lists: boolean): string {
    if (value.kind === "callback") return this.#callback(value, lists);
    return value.kind === "array"
      ? this.#array(value, direction, lists)
      : this.#element(value, direction);
  }

  results(slots: readonly Slot[], direction: Direction, lists: boolean): string {
    const types = slots.map((slot) => this.of(slot.value, direction, lists));
    return types.length > 1
      ? `${this.builtin("tuple")}[${types.join(", ")}]`
      : (types[0] ?? "None");
  }

  #callback({ signature }: CallbackValue, lists: boolean): string {
    const call = callbackCall(signature);
    const taken = call.arguments.map(({ parameter }) => this.of(parameter.value, "given", lists));
    const isLoose =
      call.results.length === 0 ||
      call.results.some((result) => result.parameter?.intent === "inout");
    const result = isLoose
      ? "_t.Any"
      : this.results(
          call.results.map((one) => one.slot),
          "taken",
          lists,
        );
    return `_t.Callable[[${taken.join(", ")}], ${result}]`;
  }

  #array(value: ArrayValue, direction: Direction, lists: boolean): string {
    const { element, shape } = value;
    const isNumpy = isNumpyArray(this.#context, value, lists);
    const isLoose =
      direction === "taken" ||
      (direction === "changed" && this.#context.library.language !== "fortran");
    if (isNumpy && isLoose && element.kind !== "struct") return "_npt.ArrayLike";
    if (shape.kind !== "ranked" && direction !== "changed") return "_t.Any";
    if (isNumpy && element.kind === "scalar")
      return `_npt.NDArray[_np.${dtypeName(element.scalar)}]`;
    if (isNumpy)
      return direction === "given" || direction === "shown" ? "_npt.NDArray[_t.Any]" : "_t.Any";
    const rank = shape.kind === "ranked" ? shape.extents.length : 1;
    const isTuple = direction === "shown";
    const container = isLoose ? "_t.Sequence" : this.builtin(isTuple ? "tuple" : "list");
    const end = isTuple ? ", ...]" : "]";
    return `${`${container}[`.repeat(rank)}${this.#element(element, "given")}${end.repeat(rank)}`;
  }

  #element(element: Element, direction: Direction): string {
    switch (element.kind) {
      case "scalar":
        return this.builtin(pythonType(element.scalar));
      case "enum":
        return this.builtin("int");
      case "string":
        return direction === "given" || direction === "shown"
          ? this.builtin("str")
          : `${this.builtin("str")} | ${this.builtin("bytes")}`;
      case "object":
      case "struct": {
        const type = this.#context.bound.get(element.type);
        return type?.style.endsWith("class") ? typeReference(type) : "_t.Any";
      }
      default:
        return "_t.Any";
    }
  }
}
