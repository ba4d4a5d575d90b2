import { cString } from "../../emit/literals.ts";
import type { ArrayValue } from "../../model/value.ts";
import { pointerDepth } from "../native/call.ts";
import type { Body } from "./body.ts";
import { elementType } from "./converters.ts";
import { unsupported } from "./dialect.ts";
import { arePointers, copyElements, cut, load } from "./load.ts";
import { castTo, type Local, localName, orNull, pointee, type Role } from "./locals.ts";
import { fillOf, fillVector } from "./store.ts";

/** How an array's elements reach the library, where it cannot take the `fb_array`'s own memory. */
interface Carrier {
  readonly pass: string;
  /** Where it is a block of memory: that, and its size in bytes. */
  readonly block?: { readonly data: string; readonly bytes: string };
  fill(): void;
  /** Brings the `fb_array` up to date after the call. */
  drain(): void;
}

export function arrayLocal(body: Body, role: Role, value: ArrayValue): Local {
  const { parameter, given } = role;
  const { element, shape } = value;
  const { pointer, type } = elementType(body.source, element, parameter, role.inPlace);
  if (value.storage === "vector" && !role.isArgument) return vectorOutput(body, role);
  if (element.kind === "object" && !role.isArgument) {
    unsupported(`'${parameter.name}' is an array of objects that nothing makes`);
  }
  const name = body.array(`arg_${parameter.name}`, pointer, value);
  if (parameter.acceptsValues) body.line(`${name}.loose = FB_OR_VALUE;`);
  else if (
    value.mayBeLonger &&
    role.isArgument &&
    shape.kind === "ranked" &&
    shape.extents.length > 1
  ) {
    body.line(`${name}.loose = FB_OR_FEWER;`);
  }
  const carrier = carrierOf(body, role, value, name, type);
  const likes = shape.kind === "like" ? [shape.parameter, ...(shape.others ?? [])] : [];
  const { overrunError } = parameter;
  const own = { data: `${name}.data`, bytes: `${name}.size * sizeof(${type})` };
  const fenced = overrunError === undefined ? undefined : carrier ? carrier.block : own;
  return {
    name,
    read(argument) {
      const inPlace = Number(role.inPlace);
      body.need(
        `fb_read_array(call, ${argument}, ${cString(parameter.name)}, ${inPlace}, &${name})`,
      );
    },
    prepare() {
      if (!role.isArgument) {
        if (likes.length === 0) body.setExtents(name, shape);
        for (const other of likes)
          body.line(`fb_set_shape(&${name}, &${body.scope.parameter(other)});`);
        body.need(`fb_${fenced ? "reserve" : "provide"}(call, &${name})`);
      }
      if (carrier) body.when(given, carrier.fill);
      if (fenced) body.need(`${fenced.data} = fb_fenced(call, ${fenced.data}, ${fenced.bytes})`);
    },
    check() {
      if (!fenced) return;
      const text = cString(overrunError ?? "");
      body.need(`fb_check_fence(call, ${fenced.data}, ${fenced.bytes}, ${text})`);
    },
    pass: carrier?.pass ?? `(${castTo(parameter.native)})${name}.data`,
    writeBack() {
      if (element.kind === "object") return;
      if (carrier) body.when(given, carrier.drain);
      body.need(
        `fb_write_${value.storage === "vector" ? "vector" : "back"}(call, &${name})`,
        given,
      );
    },
    result() {
      carrier?.drain();
      return `fb_make_array(call, &${name})`;
    },
    size(dimension) {
      if (role.isArgument)
        return dimension === undefined ? `${name}.size` : `${name}.shape[${dimension}]`;
      // An output has no shape yet when the parameters that describe it are computed.
      if (likes[0] !== undefined && likes.length === 1) return body.scope.size(likes[0], dimension);
      return body.sizeOf(shape, dimension);
    },
    length() {
      if (role.isArgument) return `fb_widest(&${name})`;
      return element.kind === "string" && element.length ? body.spell(element.length) : "0";
    },
  };
}

function carrierOf(
  body: Body,
  role: Role,
  { element, storage }: ArrayValue,
  array: string,
  type: string,
): Carrier | undefined {
  const { parameter } = role;
  const { native } = parameter;
  const label = cString(parameter.name);
  if (storage === "vector" || (element.kind === "string" && element.storage === "std")) {
    const vector = declareVector(
      body,
      role,
      storage === "vector" ? native.base : "std::vector<std::string>",
    );
    const item = element.kind === "string" ? `fb_std_string(${vector}[index])` : `${vector}[index]`;
    const whole = pointerDepth(native) === 0 ? vector : `&${vector}`;
    return {
      pass: orNull(role, storage === "vector" ? whole : `${vector}.data()`),
      fill() {
        if (role.isArgument) fillVector(body, vector, array, type);
        else body.line(`${vector}.resize(${array}.size);`);
      },
      drain() {
        if (storage === "vector") {
          body.line(`${array}.shape[0] = ${vector}.size();`);
          body.line(`${array}.shared = 0;`);
        }
        copyElements(body, array, type, item);
      },
    };
  }
  if (native.indirection.includes("&"))
    unsupported(`'${parameter.name}' is a reference to a pointer`);
  if (element.kind !== "string") return undefined;
  const text = localName(body, parameter, "_text");
  const pass = `(${castTo(native)})${text}`;
  if (arePointers(parameter, element)) {
    if (parameter.intent !== "in")
      unsupported(`the library may replace the strings of '${parameter.name}'`);
    body.line(`char **${text} = NULL;`);
    return {
      pass,
      fill: () => body.need(`${text} = fb_string_pointers(call, ${label}, &${array})`),
      drain() {},
    };
  }
  const width = localName(body, parameter, "_width");
  body.line(`char *${text} = NULL;`);
  body.line(`int64_t ${width} = 0;`);
  return {
    pass,
    block: { data: text, bytes: `${array}.size * (size_t)forbind_max(${width}, 0)` },
    fill() {
      const length = element.length ? body.spell(element.length) : `fb_widest(&${array})`;
      body.line(`${width} = (int64_t)${length};`);
      body.need(
        `${text} = fb_join_strings(call, ${label}, &${array}, ${width}, ${fillOf(element)})`,
      );
    },
    drain: () => body.line(`fb_split_strings(&${array}, ${text}, ${width}, ${cut(element)});`),
  };
}

function declareVector(body: Body, { parameter }: Role, type: string): string {
  if (pointerDepth(pointee(parameter.native)) > 0)
    unsupported(`'${parameter.name}' is a pointer to a pointer`);
  const vector = localName(body, parameter, "_vector");
  body.line(`${type} &${vector} = fb_local<${type}>(call);`);
  return vector;
}

/** The library gives an output vector its size. */
function vectorOutput(body: Body, role: Role): Local {
  const { parameter } = role;
  const name = declareVector(body, role, parameter.native.base);
  return {
    name,
    read() {},
    pass: pointerDepth(parameter.native) === 0 ? name : `&${name}`,
    result: () => load(body, parameter, { expression: name, depth: 0 }, { arrays: "copy" }),
    size: () => `${name}.size()`,
  };
}
