import { cString } from "../../emit/literals.ts";
import type { Struct } from "../../model/library.ts";
import type { NativeType } from "../../model/native-type.ts";
import type { Slot } from "../../model/routine.ts";
import { type Scalar, scalarFacts } from "../../model/scalar.ts";
import type { Element, ObjectValue } from "../../model/value.ts";
import { unsupported } from "./dialect.ts";
import { guarded, type Source } from "./source.ts";
import { defineStruct } from "./structs.ts";

/** A C type, and the NAME of its `fb_read_NAME` and `fb_make_NAME`. */
export interface Converter {
  readonly name: string;
  readonly type: string;
}

/** How a slot's element crosses, for all but objects. A string's C type is `fb_string`. */
export function converterOf(source: Source, element: Element, native: NativeType): Converter {
  const { types } = source.module;
  switch (element.kind) {
    case "scalar":
      return scalarConverter(source, element.scalar, native);
    case "enum": {
      const enumeration = types.enum(element.type);
      const spelled = source.module.library.language !== "fortran" && enumeration;
      const scalar = enumeration?.scalar ?? "int";
      if (!spelled) return scalarConverter(source, scalar, native);
      const { minimum, maximum } = scalarFacts(scalar);
      return define(source, element.type, (name) =>
        guarded(
          [enumeration.condition],
          `FB_INTEGER(${name}, ${element.type}, ${minimum}, ${maximum})\n`,
        ),
      );
    }
    case "struct": {
      const struct = types.struct(element.type);
      if (!struct) return unsupported(`the fields of '${element.type}' are not known`);
      return structConverter(source, struct);
    }
    case "string":
      return { name: "string", type: "fb_string" };
    case "address":
      return { name: "address", type: "void *" };
    case "object":
      return unsupported(`a '${element.type}' cannot be converted here`);
    case "mapped":
      return mappedConverter(source, element.type);
  }
}

export function structConverter(source: Source, struct: Struct): Converter {
  source.declarations.type(struct.nativeName);
  return define(source, struct.nativeName, (name) =>
    guarded([struct.condition], defineStruct(source, struct, name)),
  );
}

/** A typemap can say that a type is a number. The compiler knows which. */
function mappedConverter(source: Source, type: string): Converter {
  const { base, cpp_if } = source.module.library.cxx?.typemaps?.get(type)?.fields ?? {};
  if (base !== "integer" && base !== "real") unsupported(`the type '${type}' is not known`);
  return define(source, type, (name) =>
    guarded([cpp_if], `${base === "real" ? "FB_REAL" : "FB_ANY_INTEGER"}(${name}, ${type})\n`),
  );
}

function scalarConverter(source: Source, scalar: Scalar, native: NativeType): Converter {
  const { category, minimum, maximum } = scalarFacts(scalar);
  switch (category) {
    case "logical":
    case "character":
      return { name: scalar, type: scalar };
    case "integer":
      return define(
        source,
        scalar,
        (name) => `FB_INTEGER(${name}, ${scalar}, ${minimum}, ${maximum})\n`,
      );
    case "real":
      return define(source, scalar, (name) => `FB_REAL(${name}, ${scalar})\n`);
    case "complex": {
      const part = scalar.replace(" _Complex", "");
      const type = native.base.includes("std::complex") ? `std::complex<${part}>` : scalar;
      return define(source, type, (name) => `FB_COMPLEX(${name}, ${type}, ${part})\n`);
    }
  }
}

function define(source: Source, type: string, text: (name: string) => string): Converter {
  // The run-time code has functions such as fb_read_array, and users have types of any name.
  const wanted = /^(u?int\d+_t|size_t)$/.test(type) ? type : `${type.replace(" _C", "_c")}_t`;
  return { name: source.once(`converter ${type}`, wanted, text), type };
}

/** The `fb_type *` by which an array converts its elements, and their C type. */
export function elementType(
  source: Source,
  element: Element,
  slot: Slot,
  changes = false,
): { readonly pointer: string; readonly type: string } {
  if (slot.cxx?.elementType?.includes("*")) unsupported("it is a vector of pointers");
  const { name, type } =
    element.kind === "object"
      ? handleConverter(source, element, slot, changes)
      : converterOf(source, element, slot.native);
  const { types } = source.module;
  const declared = "type" in element && (types.struct(element.type) ?? types.enum(element.type));
  source.once(`element ${name}`, `fb_type_${name}`, () =>
    guarded(
      [declared ? declared.condition : undefined],
      `FB_ELEMENT(${name}, ${type}, ${packingOf(element)})\n`,
    ),
  );
  return { pointer: `&fb_type_${name}`, type };
}

function packingOf(element: Element): string {
  if (element.kind !== "scalar" || element.scalar.startsWith("long double")) return "FB_UNPACKED";
  const { category, unsigned } = scalarFacts(element.scalar);
  if (category === "integer") return unsigned ? "FB_UNSIGNEDS" : "FB_SIGNEDS";
  return category === "real" ? "FB_REALS" : category === "complex" ? "FB_COMPLEXES" : "FB_UNPACKED";
}

/** An array of Fortran objects holds their handles. Those that the library gives are ours. */
function handleConverter(
  source: Source,
  object: ObjectValue,
  { ownership }: Slot,
  changes: boolean,
): Converter {
  const type = source.class(object.type);
  const release = source.module.boundClass(object.type)?.release;
  if (source.module.library.language !== "fortran" || !release) {
    unsupported("it is an array of C++ objects");
  }
  const flags = ownership?.libraryObject ? "FB_REACHABLE" : "0";
  const made = ownership
    ? `fb_part_of(call, fb_make_object(call, ${type}, in, owned, ${flags}), call->owner)`
    : `fb_for_now(call, fb_make_object(call, ${type}, in, NULL, 0))`;
  const free = source.release(release, object.type);
  const owned = `    fb_cleanup *owned = fb_defer(call, ${free}, in);`;
  const name = source.once(`handle ${made} ${changes}`, `${object.type}_handle`, (name) =>
    [
      `FB_API int fb_read_${name}(fb_call *call, fb_value value, const char *name, void **out)`,
      "{",
      `    *out = fb_read_object(call, value, name, ${type}, ${Number(changes)});`,
      "    return *out && fb_hold(call, value);",
      "}\n",
      `FB_API fb_value fb_make_${name}(fb_call *call, void *in)`,
      "{",
      ...(ownership ? [owned] : []),
      `    return ${made};`,
      "}\n",
    ].join("\n"),
  );
  return { name, type: "void *" };
}

/** The call that converts a script's value into the lvalue `place`. */
export function readInto(converter: Converter, value: string, name: string, place: string): string {
  return `fb_read_${converter.name}(call, ${value}, ${cString(name)}, &${place})`;
}
