import { expandTemplate } from "../../../model/settings.ts";
import { inFortran } from "../expressions.ts";
import { ADDRESS, variable } from "../fortran-scope.ts";
import { declareInC } from "../items.ts";
import { addressArgument, addressResult } from "./addresses.ts";
import { type Crossing, join, type Output, type ResultCrossing } from "./crossing.ts";
import { descriptorWire, usesDescriptor } from "./descriptors.ts";
import {
  callersCapsule,
  capsuleWire,
  descriptor,
  type Held,
  heldBy,
  receivedPointer,
  releaseNow,
  untilCopied,
} from "./received.ts";
import { BY_VALUE, type Site } from "./site.ts";

export const CHARACTERS = "character(kind=c_char)";
export const ANY_LENGTH = "character(len=*)";

/** A Fortran string: its characters in `site.c`, and the C expression for how many there are. */
function buffer(site: Site): Crossing & { length: string } {
  if (usesDescriptor(site)) {
    const { wire, name, address } = descriptorWire(site, "char *", ANY_LENGTH, "");
    const length = `${name}->elem_len`;
    return { wires: [wire], before: [address], actuals: [site.f], isBuffered: true, length };
  }
  const length = site.extraWire("len", "int", "integer(c_int)", BY_VALUE);
  return {
    wires: [site.wire("char *", CHARACTERS, [site.fortranIntent], "*"), length],
    actuals: [site.f, site.frame.fortran.call("len", site.f, "kind=c_int")],
    isBuffered: true,
    length: length.name,
  };
}

function dummy(site: Site): Crossing {
  return { dummies: [variable(site.f, ANY_LENGTH, [site.fortranIntent])] };
}

function terminated(site: Site): string {
  return `${site.frame.fortran.call("trim", site.f)} // c_null_char`;
}

/** `char *`. Fortran's trailing blanks are no part of the value. */
export function charactersArgument(site: Site): Crossing {
  const { settings } = site.frame;
  const wire = {
    name: site.c,
    c: declareInC(site.shape, site.c),
    f: variable(site.f, CHARACTERS, [site.fortranIntent], "*"),
  };
  const bare = { ...dummy(site), wires: [wire], operand: site.c };
  if (site.forC || site.text("api") === "capi") return { ...bare, actuals: [site.f], isBare: true };
  const isInput = site.intent === "in";
  const blankIsNull = isInput && (site.has("blanknull") || settings.options.F_blanknull);
  const inFortranAlone = settings.options.F_trim_char_in && !site.has("api") && !blankIsNull;
  if (isInput && inFortranAlone && !usesDescriptor(site)) {
    return { ...bare, actuals: [terminated(site)] };
  }

  const { length, ...text } = buffer(site);
  const used = site.intent === "out" ? "0" : `ShroudLenTrim(${site.c}, ${length})`;
  // The library may fill as much as it says it will, whatever the caller's string holds.
  const promised = /^\d+$/.exec(site.text("charlen") ?? site.shape.native.bounds?.[0] ?? "")?.[0];
  const room = promised ? `${length} > ${promised} ? ${length} : ${promised}` : length;
  return join(text, dummy(site), {
    before: [`char *${site.local} = ShroudTerminated(${site.c}, ${used}, ${room});`],
    operand: blankIsNull ? `*${site.local} ? ${site.local} : NULL` : site.local,
    after: isInput
      ? []
      : [`ShroudPad(${site.c}, ${length}, ${site.local}, strlen(${site.local}));`],
    cleanUp: [`free(${site.local});`],
  });
}

/** `std::string`, by value, reference or pointer. */
export function stringArgument(site: Site): Crossing {
  const { depth, isReference, native } = site.shape;
  const { local } = site;
  const operand = depth === 0 || isReference ? local : `&${local}`;
  const declare = (value: string): string[] => [
    `std::string ${local}${site.intent === "out" ? "" : `(${value})`};`,
  ];
  const isTerminated = site.intent === "in" && !site.frame.settings.options.F_string_len_trim;
  if (site.forC || isTerminated || site.text("api") === "capi") {
    const terminate = !site.forC && site.text("api") !== "capi";
    const type = native.constant ? "const char *" : "char *";
    return {
      dummies: dummy(site).dummies,
      wires: [site.wire(type, CHARACTERS, [site.fortranIntent], "*")],
      before: declare(`${site.c} ? ${site.c} : ""`),
      operand,
      after: site.intent === "in" ? [] : [`strcpy(${site.c}, ${local}.c_str());`],
      actuals: [terminate ? terminated(site) : site.f],
    };
  }
  if (site.intent === "out" && site.text("deref") === "allocatable") {
    const output = receivedText(site, { ...stringValue(site), keep: () => moved(site) });
    return join({ before: declare(""), operand }, output);
  }
  const { length, ...text } = buffer(site);
  const back = `ShroudPad(${site.c}, ${length}, ${local}.data(), ${local}.size());`;
  return join(text, dummy(site), {
    before: declare(`${site.c}, ShroudLenTrim(${site.c}, ${length})`),
    operand,
    after: site.intent === "in" ? [] : [back],
  });
}

/** Characters that the library gives. */
interface Text {
  readonly data: string;
  readonly size: string;
  /** Makes them outlive the C function, where they might not. */
  readonly keep?: (() => Kept) | undefined;
}

interface Kept extends Held {
  readonly statement: string;
  readonly data: string;
  readonly size: string;
}

function stringValue(site: Site): Text {
  return { data: `${site.local}.data()`, size: `${site.local}.size()` };
}

function moved(site: Site): Kept {
  const pointer = site.temporary("kept");
  return {
    pointer,
    statement: `std::string *${pointer} = new std::string(std::move(${site.local}));`,
    index: site.frame.releases.add({
      code: ["delete static_cast<std::string *>(ptr);"],
      includes: [],
      conditions: [],
    }),
    data: `${pointer}->c_str()`,
    size: `${pointer}->size()`,
  };
}

/** A result may point into a string argument, whose copy ends with the call. */
function copied(site: Site, text: Text): Kept {
  const pointer = site.temporary("kept");
  return {
    pointer,
    statement: `char *${pointer} = ShroudTerminated(${text.data}, ${text.size}, 0);`,
    index: site.releaseIndex({ kind: "free" }, "ptr"),
    data: pointer,
    size: text.size,
  };
}

function isKeptByReference({ shape, supply, slot }: Site): boolean {
  return shape.isReference && supply === "result" && !slot.ownership?.release;
}

function pointedText(site: Site): Text {
  const { local, frame } = site;
  const limit = site.frame.variant.isAccessor ? site.text("charlen") : undefined;
  const text =
    site.shape.item.kind === "char"
      ? { data: local, size: `ShroudLength(${local}, ${limit ?? "SIZE_MAX"})` }
      : isKeptByReference(site)
        ? { data: `${local}.c_str()`, size: `${local}.size()` }
        : { data: `${local} ? ${local}->c_str() : NULL`, size: `${local} ? ${local}->size() : 0` };
  const mayDangle =
    !site.slot.ownership?.release &&
    site.deref("character") === "allocatable" &&
    [...frame.sites.values()].some(
      (other) => other.intent !== "out" && ["char", "string"].includes(other.shape.item.kind),
    );
  return { ...text, keep: mayDangle ? () => copied(site, text) : undefined };
}

function receivedText(site: Site, text: Text): Output {
  const { runtime, variant } = site.frame;
  const deref = site.deref("character");
  if (deref === "copy" || deref === "scalar") {
    const { length, ...target } = buffer(site);
    const stated = site.text("len");
    const given = stated && expandTemplate(site.frame.settings, stated);
    const isResult = site.supply === "result" && !site.has("funcarg");
    if (isResult && !given) site.refuse("has no length", "add '+len(...)' or '+funcarg'");
    const type = isResult && given ? `character(len=${inFortran(given, site.frame)})` : ANY_LENGTH;
    const after = [`ShroudPad(${site.c}, ${length}, ${text.data}, ${text.size});`];
    return join(target, site.output(type), { after }, { after: releaseNow(site) });
  }

  const kept = text.keep?.();
  const held = kept ?? heldBy(site);
  const { data, size } = kept ?? text;
  const part = descriptor(site);
  const after = [
    ...(kept ? [kept.statement] : []),
    `ShroudDescribe(${part.name}, ${data}, SH_TYPE_CHAR, ${size}, 0);`,
  ];
  if (deref === "allocatable") {
    const finish = [
      `allocate(character(len=${part.name}%elem_len) :: ${site.f})`,
      `call ${runtime.F_copy_text}(${part.name}, ${site.f}, ${part.name}%elem_len)`,
    ];
    const output = site.output("character(len=:)", ["allocatable"]);
    // A splicer may hand over a string of its own.
    const isOpen = site.shape.item.kind === "string" && !variant.isAccessor;
    return join(part, output, { after, finish }, held || isOpen ? untilCopied(site, held) : {});
  }
  const view =
    deref === "raw"
      ? { ...site.output(site.spell(ADDRESS)), finish: [`${site.f} = ${part.name}%base_addr`] }
      : {
          ...site.output("character(len=:)", ["pointer"]),
          finish: [`call ${runtime.F_point_to_text}(${part.name}, ${site.f})`],
        };
  return join(part, view, { after }, held ? callersCapsule(site, held) : {});
}

/** `char **` or `std::string **`, in which the library leaves the address of one string. */
export function textOutput(site: Site): Crossing {
  const isRaw = site.forC || site.deref("character") === "raw";
  if (isRaw) return addressArgument(site);
  return join(receivedPointer(site), receivedText(site, pointedText(site)));
}

/** `char *`, or `std::string` in any form. */
export function textResult(site: Site): ResultCrossing {
  const { item, depth } = site.shape;
  const isBorrowed = !site.slot.ownership?.release;
  if (item.kind === "char" && (site.forC || (site.deref("character") === "raw" && isBorrowed))) {
    return addressResult(site);
  }
  const { local } = site;
  const type = depth === 0 ? "std::string " : "const std::string &";
  const source =
    depth === 0 || isKeptByReference(site)
      ? { call: (expression: string) => `${type}${local} = ${expression};`, kept: local }
      : receivedPointer(site);
  const text = depth === 0 ? { ...stringValue(site), keep: () => moved(site) } : pointedText(site);
  if (!site.forC) return { call: source.call, kept: source.kept, ...receivedText(site, text) };

  const returns = { c: "const char *", f: site.spell(ADDRESS), value: text.data };
  if (depth > 0) {
    // A function may return its own argument, whose C++ copy ends with the call.
    const address = isKeptByReference(site) ? `&${local}` : local;
    const echoes = [...site.frame.sites.values()]
      .filter(
        ({ shape, isScalar }) => shape.item.kind === "string" && shape.depth === 1 && isScalar,
      )
      .map((other) => `${address} == &${other.local} ? ${other.c} : `);
    return { returns: { ...returns, value: echoes.join("") + text.data }, ...source };
  }
  const kept = moved(site);
  const wire = capsuleWire(site);
  const adopt = `${site.frame.runtime.C_adopt}(${wire.name}, ${kept.pointer}, ${kept.index});`;
  const after = [kept.statement, adopt];
  return { ...source, wires: [wire], after, returns: { ...returns, value: kept.data } };
}
