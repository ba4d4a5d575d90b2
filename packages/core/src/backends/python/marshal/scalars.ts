import type { Slot } from "../../../model/routine.ts";
import { scalarFacts } from "../../../model/scalar.ts";
import type { EnumValue, ScalarValue } from "../../../model/value.ts";
import { pointerDepth } from "../../native/call.ts";
import { must, type SourceFile } from "../source-file.ts";
import {
  castType,
  isProvided,
  isReference,
  type Local,
  type Marshal,
  passValue,
  pointedTo,
  providedPointer,
  releaseNow,
  unlessOmitted,
} from "./local.ts";

type Plain = ScalarValue | EnumValue;

/** A new reference to the number in `variable`, which has the type that the library spells. */
export function scalarToPython(file: SourceFile, value: Plain, variable: string): string {
  if (value.kind === "enum") return `PyLong_FromLongLong((long long)${variable})`;
  const { category, unsigned } = scalarFacts(value.scalar);
  if (category === "logical") return `PyBool_FromLong(${variable})`;
  if (category === "real") return `fbpy_from_double((double)${variable})`;
  if (category === "integer")
    return `PyLong_From${unsigned ? "Unsigned" : ""}LongLong(${variable})`;
  return `fbpy_load(&${variable}, ${file.elementType(value)})`;
}

/** A condition that stores `source` in `variable`. */
export function scalarFromPython(
  file: SourceFile,
  value: Plain,
  source: string,
  variable: string,
  where: string,
): string {
  if (value.kind === "scalar" && value.scalar === "double") {
    return `fbpy_to_double(${source}, &${variable}, ${where})`;
  }
  const isInteger = value.kind === "enum" || scalarFacts(value.scalar).category === "integer";
  const convert = isInteger ? "fbpy_to_integer" : "fbpy_store";
  return `${convert}(${source}, &${variable}, ${file.elementType(value)}, ${where})`;
}

/** The type of a variable whose bytes the conversions know. An enum's size is the compiler's. */
export function storageType(file: SourceFile, slot: Slot, value: Plain): string {
  if (value.kind === "enum") return file.context.types.enum(value.type)?.scalar ?? "int";
  return scalarFacts(value.scalar).category === "complex" ? slot.native.base : value.scalar;
}

export function marshalScalar(local: Local, value: Plain): Marshal {
  const { file, slot, variable, source, where } = local;
  if (isProvided(local) && pointerDepth(slot.native) > 0) {
    const loaded = scalarToPython(file, value, `*${variable}`);
    return {
      ...providedPointer(local),
      result: (target) => [
        `${target} = ${variable} ? ${loaded} : Py_NewRef(Py_None);`,
        ...releaseNow(local),
      ],
    };
  }
  const result = (target: string): string[] => {
    const loaded = scalarToPython(file, value, variable);
    return [
      `${target} = ${pointerDepth(slot.native) > 0 ? unlessOmitted(local, loaded) : loaded};`,
    ];
  };
  const stored = storageType(file, slot, value);
  // A typedef may stand for another type than the input says, so such a value is copied over.
  const type = slot.native.base === "" ? stored : slot.native.base;
  const isSet =
    local.origin === "returned" ||
    local.origin === "computed" ||
    (local.origin === "given" && !local.given);
  const zero = isSet ? "" : file.isCxx ? "{}" : " = 0";
  const declarations = [`${type} ${variable}${zero};`];
  const capture = (call: string): string => `${variable} = ${call};`;
  const marshal = { declarations, pass: passValue(local), capture, result };
  if (local.origin !== "given") return marshal;
  const target = type === stored ? variable : `${variable}_value`;
  // Shroud's logical members take the truth of anything.
  const takesTruth = stored === "bool" && local.wrapper.role === "setter" && !file.isFortran;
  const read = takesTruth
    ? `fbpy_to_truth(${source}, &${target})`
    : scalarFromPython(file, value, source, target, where);
  if (target === variable) return { ...marshal, convert: [must(read)] };
  return {
    ...marshal,
    convert: [`${stored} ${target};`, must(read), `${variable} = (${type})${target};`],
  };
}

export function marshalAddress(local: Local): Marshal {
  const { file, slot, variable, source, where, origin } = local;
  const { native } = slot;
  const isIndirect = pointerDepth(native) > 1 && (file.isFortran || slot.cxx?.byValue === false);
  const isOutput = origin !== "returned" && (local.intent !== "in" || origin === "allocated");
  const byAddress =
    origin !== "returned" &&
    !isReference(native) &&
    pointerDepth(native) > 1 &&
    (isOutput || isIndirect);
  const type = castType(byAddress ? pointedTo(native) : native);
  const address = `${variable}_address`;
  const refused = `fbpy_error(PyExc_ValueError, "%s must be an address, not None", ${where})`;
  return {
    declarations: [`${type}${type.endsWith("*") ? "" : " "}${variable} = NULL;`],
    convert: [
      `void *${address};`,
      // C libraries seldom expect a null pointer, and Fortran has `c_associated` to ask.
      ...(file.isFortran || local.given || isOutput
        ? []
        : [must(`(${source} != Py_None || ${refused})`)]),
      must(`fbpy_store(${source}, &${address}, FBPY_TYPE(address), ${where})`),
      `${variable} = (${type})${address};`,
    ],
    pass: byAddress ? passValue(local) : variable,
    capture: (call) => `${variable} = ${call};`,
    result: (target) => [`${target} = fbpy_load(&${variable}, FBPY_TYPE(address));`],
  };
}
