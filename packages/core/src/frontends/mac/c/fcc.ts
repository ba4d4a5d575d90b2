import { banner } from "../../../emit/banner.ts";
import type { Type } from "../package/package.ts";
import type { Sharing } from "./sharing.ts";
import { passingOf } from "./spelling.ts";

/** The prototypes that Fcc reads. The glue makes Fcc itself unnecessary. */
export function writeFccInput(sharings: readonly Sharing[]): string {
  const designator = (type: Type): string => {
    if (type.kind === "address") return "Address";
    return "bytes" in type && type.bytes ? `${type.kind}(Size${type.bytes})` : type.kind;
  };
  const routines = sharings.flatMap(({ kind, imported }) => (kind === "class" ? [] : imported));
  const lines = routines.map(({ name, symbol, result, arguments: list }) => {
    const types = list.map((argument) => {
      const passing = passingOf(argument, "c");
      const mark = argument.byReference || passing === "pointer" ? "&" : "";
      return mark + (passing === "text" ? "string" : designator(argument.type));
    });
    const capital = name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
    const alias = symbol === capital ? "" : ` alias ${symbol}`;
    return `${result ? designator(result) : "subroutine"} ${capital}(${types.join(", ")})${alias}`;
  });
  return `${[banner("#"), ...lines].join("\n")}\n`;
}
