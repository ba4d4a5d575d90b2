import { fortranString } from "../../../emit/literals.ts";
import { variable } from "../fortran-scope.ts";
import { isPlain } from "../items.ts";
import { type Crossing, join } from "./crossing.ts";
import { converted } from "./scalars.ts";
import { Site } from "./site.ts";

/** `F_default_args: optional`: the Fortran wrapper supplies the default of an absent argument. */
export function optionalArgument(
  site: Site,
  text: string,
  cross: (site: Site) => Crossing,
): Crossing {
  const { frame } = site;
  const optional = <T extends { attributes: readonly string[] }>(one: T): T => ({
    ...one,
    attributes: [...one.attributes.filter((word) => word !== "value"), "optional"],
  });
  const isNull = /^(nullptr|NULL|0)$/.test(text) && site.shape.depth > 0;
  if (isNull && isPlain(site.shape.item)) {
    const crossing = cross(site);
    const [wire, ...others] = crossing.wires ?? [];
    const passesOn = crossing.isBare && !crossing.prepare?.length && !crossing.before?.length;
    if (wire && others.length === 0 && passesOn && !wire.f.attributes.includes("value")) {
      const dummies = (crossing.dummies ?? []).map(optional);
      return { ...crossing, wires: [{ ...wire, f: optional(wire.f) }], dummies, isBare: false };
    }
  }

  const local = new Site(frame, site.slot, site.c, frame.names.claim(`SH_${site.f}`));
  const { dummies = [], wires = [], ...rest } = cross(local);
  const [dummy] = dummies;
  const value =
    dummy && !dummy.shape && site.intent === "in" && defaultValue(site, text, dummy.type);
  if (!dummy || value === undefined || value === false) {
    const hint = "use 'F_default_args: generic'";
    return site.refuse(`has the default '${text}', which Fortran cannot supply`, hint);
  }
  const isText = dummy.type === "character(len=*)";
  const start = {
    dummies: [optional({ ...dummy, name: site.f })],
    wires: wires.map((one) =>
      one.f.name === local.f ? { ...one, f: { ...one.f, name: site.f } } : one,
    ),
    locals: [
      isText
        ? variable(local.f, "character(len=:)", ["allocatable"])
        : variable(local.f, dummy.type),
    ],
    prepare: [
      ...(value ? [`${local.f} = ${value}`] : []),
      `if (${frame.fortran.call("present", site.f)}) ${local.f} = ${site.f}`,
    ],
  };
  return join(start, rest, { isBare: false });
}

/** A C++ literal or enumerator as a Fortran expression. */
function defaultValue(site: Site, text: string, type: string): string | undefined {
  const { item } = site.shape;
  if (/^(nullptr|NULL|0)$/.test(text) && type === "type(c_ptr)") return "c_null_ptr";
  if (type === "logical") return /^(true|false)$/.test(text) ? `.${text}.` : undefined;
  if (type.startsWith("character")) {
    const literal = /^(["'])([^\\"]*)\1$/.exec(text)?.[2];
    return literal === undefined ? undefined : fortranString(literal);
  }
  if (!isPlain(item) || !item.f || item.kind !== "number") return undefined;
  const integer = /^([-+]?)(0x[\da-f]+|\d+)[ul]*$/i.exec(text);
  const member = [...site.frame.catalog.enums.values()]
    .flatMap(({ declaration }) => declaration.members)
    .find(
      ({ symbol = "" }) =>
        `::${symbol}`.endsWith(`::${text}`) && symbol.startsWith(ownerOf(item.cxx)),
    );
  if (integer || (member && !Number.isNaN(member.value))) {
    const digits = integer?.[2]?.replace(/^0(?=[0-7])/, "0o") ?? member?.value ?? 0;
    return converted(site, `${integer?.[1] ?? ""}${BigInt(digits)}_c_int64_t`, item.f);
  }
  const real = /^([-+]?[\d.]+(?:e[-+]?\d+)?)([fl]?)$/i.exec(text);
  if (!real) return undefined;
  const kind = { f: "c_float", l: "c_long_double" }[real[2]?.toLowerCase() ?? ""] ?? "c_double";
  return converted(site, `${real[1]}_${kind}`, item.f);
}

function ownerOf(type: string): string {
  return type.replace(/^enum /, "").replace(/\w+$/, "");
}
