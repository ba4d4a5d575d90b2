import type { Parameter } from "../../../model/routine.ts";
import { type Interface, isCharacter } from "../api/types.ts";
import { inferredSupply } from "./inferred.ts";
import { declaredValue, elementValue, native, nativeOf } from "./spelling.ts";
import type { Interoperable } from "./wrapper.ts";

/** The C signature of a procedure that is `bind(C)` and needs no shim. */
export function describeDirect(procedure: Interface): Interoperable {
  const parameters = procedure.arguments.flatMap((argument): Parameter[] => {
    if (argument.kind === "callback") {
      const value = { kind: "callback", signature: describeDirect(argument.signature) } as const;
      const supply = { kind: argument.optional ? "optional" : "caller" } as const;
      return [{ name: argument.name, intent: "in", supply, value, native: native("") }];
    }
    const { name, type, form, optional, doc, overrunError } = argument;
    const byValue = argument.attributes.includes("value");
    const intent = type.kind === "untyped" ? "in" : argument.intent;
    const characters = type.kind === "string" && !isCharacter(argument);
    const element = characters
      ? ({ kind: "scalar", scalar: "char" } as const)
      : elementValue(argument);
    const open = form.kind === "explicit" && form.extents.includes(undefined);
    const terminated = characters && open && intent === "in" && form.extents.length === 1;
    return [
      {
        name,
        intent,
        supply: inferredSupply(procedure, argument) ?? {
          kind: optional && (intent !== "out" || open) ? "optional" : "caller",
        },
        value: terminated
          ? { kind: "string", storage: "terminated" }
          : declaredValue(argument, element),
        native: nativeOf(
          type,
          byValue ? 0 : 1,
          argument.intent === "in" && !byValue && argument.attributes.includes("intent(in)"),
        ),
        ...(intent === "out" && open && { callerAllocates: true }),
        ...(intent === "out" && !open && overrunError && { overrunError }),
        ...(doc && { doc }),
      },
    ];
  });
  const { result } = procedure;
  return {
    parameters,
    ...(result && { result: { value: elementValue(result), native: nativeOf(result.type, 0) } }),
  };
}
