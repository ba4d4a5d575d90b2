import { Unbindable } from "../../diagnostics/unbindable.ts";
import { deferredShape } from "./fortran-scope.ts";
import type { Frame } from "./marshal/site.ts";
import { field } from "./settings.ts";

/** Splits at the commas that no parenthesis encloses. */
export function splitList(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    if (character === "(") depth++;
    if (character === ")") depth--;
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

const NAME = /(?<![\w.%]|::|->)[A-Za-z_]\w*/g;
const INQUIRY = /\b(size|len|len_trim|type|rank)\s*\(\s*(\w+)\s*(?:,\s*(\d+)\s*)?\)/gi;
const INQUIRY_OR_NAME = new RegExp(`${INQUIRY.source}|${NAME.source}`, "gi");

/** Whether an expression asks for something that only Fortran knows, such as an array's size. */
export function asksFortran(text: string, frame: Frame): boolean {
  return [...text.matchAll(INQUIRY)].some((match) => frame.sites.has(match[2] ?? ""));
}

/** Whether an expression uses nothing but the arguments that the Fortran caller gives. */
export function isKnownToFortran(text: string, frame: Frame): boolean {
  return [...text.matchAll(INQUIRY_OR_NAME)].every(([word, inquiry, subject]) => {
    const site = frame.sites.get(subject ?? word);
    return site?.supply === "caller" && (inquiry !== undefined || site.intent !== "out");
  });
}

/** An extent as the C function computes it, after the call. */
export function inC(text: string, frame: Frame): string {
  return text.replaceAll("%", "% ").replace(NAME, (word) => {
    const site = frame.sites.get(word);
    if (site) return site.shape.depth > 0 && site.supply !== "hidden" ? `(*${site.c})` : site.c;
    const member = frame.variant.members?.get(word);
    if (!member) frame.usesNamespaces = true;
    return member ?? word;
  });
}

/** An extent or implied value as the Fortran wrapper computes it. Sizes do not overflow. */
export function inFortran(text: string, frame: Frame): string {
  const { fortran, sites } = frame;
  const self = field(frame.settings, "F_this");
  if (text.replaceAll(`${self}%`, "").includes("%")) {
    throw new Unbindable(`the operator '%' in '${text}' has no spelling`, "use 'mod(a, b)'");
  }
  return text.replace(INQUIRY_OR_NAME, (word, inquiry?: string, subject = "", axis?: string) => {
    const site = sites.get(inquiry ? subject : word);
    if (!inquiry) {
      if (word === "true" || word === "false") return `.${word}.`;
      return site?.f ?? (word === self ? word : fortran.use({ name: word }));
    }
    if (!site) return word;
    const name = inquiry.toLowerCase();
    const { item } = site.shape;
    if (name === "type") return "typeCode" in item ? item.typeCode : "SH_TYPE_OTHER";
    if (name === "rank") return fortran.call("rank", site.f);
    if (name === "size" && site.isScalar) return "1";
    return fortran.call(name, site.f, ...(axis ? [axis] : []), "kind=c_size_t");
  });
}

/** The declared shape of an array argument: fixed where the extents are numbers. */
export function dummyShape(extents: readonly string[], rank: number): string {
  const isFixed = extents.length > 0 && extents.every((extent) => /^\d+$/.test(extent));
  return isFixed ? extents.join(", ") : deferredShape(rank);
}
