/** The functions by which a view keeps an array's memory after `gchange` or `gfree` lets go. */
import { banner } from "../../../emit/banner.ts";
import type { GeneratedFile } from "../../../model/output.ts";
import type { Pin } from "../../../model/value.ts";
import { pinOf } from "../fortran/storage.ts";
import type { Package } from "../package/package.ts";
import TEMPLATE from "./views.c?raw";

export interface Pinning {
  readonly pin: Pin;
  readonly files: readonly GeneratedFile[];
}

/** An array may point into the memory of any package of the library. */
export function planPinning(prefix: string, packages: readonly Package[]): Pinning {
  const pins = packages.map(pinOf);
  const [only, second] = pins;
  if (only && !second) return { pin: only, files: [] };
  const pin = { take: `${prefix}__pin_any`, drop: `${prefix}__unpin_any` };
  const words: Readonly<Record<string, string>> = {
    DECLARATIONS: pins
      .map((one) => `void *${one.take}(const void *), ${one.drop}(void *);`)
      .join("\n"),
    PACKAGES: pins.map((one) => `{${one.take}, ${one.drop}},`).join("\n    "),
    TAKE: pin.take,
    DROP: pin.drop,
  };
  const code = TEMPLATE.replace(/\b[A-Z]{4,}\b/g, (word) => words[word] ?? word);
  return {
    pin,
    files: [{ path: `${prefix}_views.c`, kind: "c", text: `${banner("/*")}\n${code}` }],
  };
}
