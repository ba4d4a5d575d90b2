import { cString } from "../../emit/literals.ts";
import { declare, type NativeType } from "../../model/native-type.ts";
import type { Parameter } from "../../model/routine.ts";
import type { Element, ObjectValue, StringValue } from "../../model/value.ts";
import { pointerDepth } from "../native/call.ts";
import type { Body } from "./body.ts";
import { converterOf, readInto } from "./converters.ts";
import { unsupported } from "./dialect.ts";
import { cut } from "./load.ts";
import { fillOf } from "./store.ts";

/** One parameter of a wrapper, from its declaration to its result. Making one declares it. */
export interface Local {
  readonly name: string;
  /** Converts the script's argument. */
  read(value: string): void;
  /** Runs once every computed parameter has its value, and every check has passed. */
  prepare?(): void;
  /** What the native function is given. */
  readonly pass: string;
  /** Runs after the call, before anything is taken from its outputs. */
  check?(): void;
  /** Changes the script's own argument, after the call. */
  writeBack?(value: string): void;
  result(): string;
  /** For expressions: its extent or number of elements, and its length as a string. */
  size?(dimension: number | undefined): string;
  length?(trimmed: boolean): string;
}

/** What a wrapper knows of one parameter's part in the call. */
export interface Role {
  readonly parameter: Parameter;
  /** Whether the script passes it. */
  readonly isArgument: boolean;
  readonly inPlace: boolean;
  /** For one that the script may leave out: the C test that it did not. */
  readonly given?: string | undefined;
}

export function localName(body: Body, { name }: Parameter, suffix = ""): string {
  return body.names.claim(`arg_${name}${suffix}`);
}

/** A pointer that is null when an optional argument is left out. */
export function orNull({ parameter, given }: Role, pointer: string): string {
  if (!given || parameter.supply.kind !== "optional") return pointer;
  if (pointerDepth(parameter.native) === 0)
    unsupported(`'${parameter.name}' is optional, but no pointer`);
  return `${given} ? ${pointer} : NULL`;
}

/** The type that a pointer or reference leads to. */
export function pointee(native: NativeType): NativeType {
  return { ...native, indirection: native.indirection.slice(0, -1) };
}

/** A number, an enum, an address or a struct. */
export function plainLocal(body: Body, role: Role, value: Element): Local {
  const { parameter } = role;
  const { native } = parameter;
  const converter = converterOf(body.source, value, native);
  const name = localName(body, parameter);
  const isAddress = value.kind === "address";
  const depth = pointerDepth(native);
  const isReference = native.indirection.at(-1) === "&";
  const byValue = isAddress ? (parameter.cxx?.byValue ?? depth <= 1) && !isReference : depth === 0;
  if (!isAddress && depth > 1) unsupported(`'${parameter.name}' is a pointer to a pointer`);
  body.zeroed(converter.type, name);
  const cast = (text: string): string => (isAddress ? `(${castTo(native)})${text}` : text);
  const pointer = isReference ? `*(${declare(pointee(native))} *)&${name}` : cast(`&${name}`);
  return {
    name,
    read: (argument) => body.need(readInto(converter, argument, parameter.name, name)),
    pass: byValue ? cast(name) : orNull(role, pointer),
    writeBack(argument) {
      if (value.kind !== "struct") return;
      body.need(`fb_fill_${converter.name}(call, ${argument}, &${name})`, role.given);
    },
    result: () => `fb_make_${converter.name}(call, ${name})`,
  };
}

/** The type of a parameter as a cast spells it: `int a[4][5]` is an `int (*)[5]`. */
export function castTo(native: NativeType): string {
  const [first, ...rest] = native.bounds ?? [];
  if (first === undefined) return declare(native);
  return declare({ ...native, bounds: rest }, rest.length > 0 ? "(*)" : "*");
}

export function stringLocal(body: Body, role: Role, value: StringValue): Local {
  const { parameter, given } = role;
  const name = localName(body, parameter);
  const label = cString(parameter.name);
  const depth = pointerDepth(parameter.native);
  const isStd = value.storage === "std";
  const buffer = isStd ? localName(body, parameter, "_std") : name;
  if (depth > 1) unsupported(`'${parameter.name}' is a pointer to a pointer`);
  if (!isStd && !role.isArgument && !value.length) {
    unsupported(`the length of '${parameter.name}' is not known`);
  }
  if (role.isArgument || !isStd) body.line(`fb_string ${name} = {NULL, 0};`);
  if (isStd) body.line(`std::string &${buffer} = fb_local<std::string>(call);`);
  const isFixed = value.length && !(value.storage === "terminated" && parameter.intent === "in");
  const text = parameter.native.base === "char" ? "" : `(${castTo(parameter.native)})`;
  return {
    name,
    read(argument) {
      body.need(`fb_read_string(call, ${argument}, ${label}, &${name})`);
      if (isStd) body.line(`${buffer}.assign(${name}.text, ${name}.size);`);
      else if (value.storage === "terminated" && parameter.intent === "in") {
        body.need(`fb_without_nul(call, ${label}, ${name})`);
      }
    },
    prepare() {
      if (isStd || !isFixed || !value.length) return;
      const length = body.spell(value.length);
      body.need(`fb_resize(call, ${label}, &${name}, ${length}, ${fillOf(value)})`, given);
    },
    pass: !isStd ? `${text}${name}.text` : depth === 0 ? buffer : orNull(role, `&${buffer}`),
    result() {
      const own = `${cut(value)}(${name}.text, (int64_t)${name}.size)`;
      return `fb_make_string(call, ${isStd ? `fb_std_string(${buffer})` : own})`;
    },
    length(trimmed) {
      if (!role.isArgument) return value.length ? body.spell(value.length) : "0";
      if (trimmed) return `fb_padded(${name}.text, (int64_t)${name}.size).size`;
      return `${name}.size`;
    },
  };
}

export function objectLocal(body: Body, role: Role, value: ObjectValue): Local {
  const { parameter } = role;
  const { native } = parameter;
  const name = localName(body, parameter);
  const [label, type] = [cString(parameter.name), body.source.class(value.type)];
  const depth = pointerDepth(native);
  const result = (): string => unsupported(`'${parameter.name}' is an object that nothing makes`);
  if (!role.isArgument) result();
  if (depth > 1) unsupported(`'${parameter.name}' is a pointer to a pointer`);
  if (value.smartPointer) {
    if (value.smartPointer !== "std::shared_ptr") unsupported(`it takes a ${value.smartPointer}`);
    const holder = `std::shared_ptr<${value.type}>`;
    body.line(`${holder} &${name} = fb_local<${holder}>(call);`);
    return {
      name,
      read: (argument) =>
        body.need(`fb_read_shared(call, ${argument}, ${label}, ${type}, ${name})`),
      pass: depth === 0 ? name : orNull(role, `&${name}`),
      result,
    };
  }
  const changes =
    body.source.module.library.language === "fortran"
      ? parameter.intent !== "in"
      : !native.constant && native.indirection.length > 0;
  body.line(`${value.type} *${name} = NULL;`);
  return {
    name,
    read(argument) {
      const address = `fb_read_object(call, ${argument}, ${label}, ${type}, ${Number(changes)})`;
      body.need(`${name} = (${value.type} *)${address}`);
    },
    pass: depth === 0 ? `*${name}` : name,
    result,
  };
}

/** An output whose memory the callee provides, such as a `double **`. */
export function receivedLocal(
  body: Body,
  { parameter }: Role,
  loaded: (name: string) => string,
): Local {
  const name = localName(body, parameter);
  const held = pointee(parameter.native);
  if (pointerDepth(held) === 0) unsupported(`'${parameter.name}' cannot receive a pointer`);
  body.line(`${declare(held, name)} = NULL;`);
  return {
    name,
    read: () => unsupported(`the library may replace the memory of '${parameter.name}'`),
    pass: parameter.native.indirection.at(-1) === "&" ? name : `&${name}`,
    result: () => loaded(name),
  };
}
