import { cString } from "../../../emit/literals.ts";
import { scalarFacts } from "../../../model/scalar.ts";
import type { ArrayValue } from "../../../model/value.ts";
import { pointerDepth } from "../../native/call.ts";
import { boundType } from "../plan/module.ts";
import { must, type SourceFile } from "../source-file.ts";
import { dynamicType } from "./dynamic-type.ts";
import {
  castType,
  isProvided,
  type Local,
  type Marshal,
  ownershipArguments,
  passValue,
  providedPointer,
  releaseNow,
  releaseOf,
} from "./local.ts";

/** Whether an array crosses as a NumPy array, and not as lists. */
export function isNumpyArray(
  context: SourceFile["context"],
  { element }: ArrayValue,
  lists: boolean,
): boolean {
  if (element.kind === "struct") {
    const { style } = boundType(context, element.type);
    return (
      style === "struct-dtype" ||
      (style === "struct-class" && context.library.language === "fortran")
    );
  }
  if (element.kind === "scalar")
    return !lists && scalarFacts(element.scalar).category !== "character";
  return !lists && element.kind === "enum";
}

export function rankOf({ shape }: ArrayValue): string {
  return shape.kind === "ranked" ? String(shape.extents.length) : "FBPY_ANY_RANK";
}

/** The flags that an array always has, with those of `extra` that are not false. */
export function arrayFlags(
  file: SourceFile,
  value: ArrayValue,
  lists: boolean,
  ...extra: (string | false)[]
): string {
  const isNumpy = isNumpyArray(file.context, value, lists);
  file.usesNumpy ||= isNumpy;
  const flags = [
    value.order === "c" && rankOf(value) !== "1" && "FBPY_C_ORDER",
    !isNumpy && "FBPY_LIST",
    ...extra,
  ];
  return flags.filter(Boolean).join(" | ") || "0";
}

/** Statements that describe an array whose shape the wrapper knows. */
export function describeArray(
  local: Pick<Local, "file" | "where">,
  wrapper: Pick<Local["wrapper"], "spell" | "variableOf">,
  value: ArrayValue,
  array: string,
  flags: string,
): string[] {
  const { shape, element } = value;
  const other = shape.kind === "like" ? wrapper.variableOf(shape.parameter) : undefined;
  const rank = other ? `${other}.rank` : rankOf(value);
  const type =
    element.kind === "object"
      ? dynamicType(local.file, element, (name) => wrapper.variableOf(name))
      : local.file.elementType(element);
  const lines = [`fbpy_describe(&${array}, ${type}, ${rank}, ${flags}, ${local.where});`];
  if (other) lines.push(`memcpy(${array}.shape, ${other}.shape, sizeof ${array}.shape);`);
  for (const [index, extent] of shape.kind === "ranked" ? shape.extents.entries() : []) {
    if (extent) lines.push(`${array}.shape[${index}] = ${wrapper.spell(extent)};`);
  }
  if (element.kind === "string" && element.length && element.storage !== "terminated") {
    lines.push(`${array}.itemsize = ${wrapper.spell(element.length)};`);
  }
  return lines;
}

export function marshalArray(local: Local, value: ArrayValue): Marshal {
  if (value.storage === "vector") return marshalVector(local, value);
  if (isProvided(local)) return marshalView(local, value);
  const { file, slot, variable, source, where, wrapper, lists } = local;
  const { element, shape } = value;
  const type = castType(slot.native);
  const marshal = {
    declarations: [`fbpy_array ${variable};`],
    pass:
      pointerDepth(slot.native) > 0 ? `(${type})${variable}.data` : `*(${type} *)${variable}.data`,
    result: (target: string) => [`${target} = fbpy_from_array(&${variable});`],
  };
  if (local.origin !== "given") {
    const flags = arrayFlags(file, value, lists, shape.kind === "like" && "FBPY_UNBOXED");
    const prepare = describeArray(local, wrapper, value, variable, flags);
    prepare.push(must(`fbpy_allocate(frame, &${variable})`));
    const message = local.parameter?.overrunError;
    if (message === undefined) return { ...marshal, prepare };
    const home = `${variable}_home`;
    const check = `fbpy_check_fence(&${variable}, ${home}, ${cString(message)})`;
    return {
      ...marshal,
      declarations: [...marshal.declarations, `void *${home};`],
      prepare: [...prepare, must(`fbpy_fence(frame, &${variable}, &${home})`)],
      finish: [`if (!${check}) fbpy_defer_error(frame);`],
    };
  }
  const isAssumedSize =
    !!value.mayBeLonger &&
    shape.kind === "ranked" &&
    (shape.extents.length > 1 || !shape.extents[0]);
  const flags = arrayFlags(
    file,
    value,
    lists,
    local.inPlace && (file.isFortran ? "FBPY_IN_PLACE" : "FBPY_RETURNED"),
    !!local.parameter?.acceptsValues && "FBPY_TAKES_VALUES",
    isAssumedSize && file.isFortran && "FBPY_ASSUMED_SIZE",
    // The new value may be a view of the very array that the library frees to make room for it.
    wrapper.role === "setter" && file.isFortran && "FBPY_COPY",
  );
  const isVector = rankOf(value) === "1";
  const rank = isVector ? "" : `${rankOf(value)}, `;
  const read = isVector ? "fbpy_to_vector" : "fbpy_to_array";
  const isQuick = isVector && flags === "0" && element.kind === "scalar" && wrapper.isShort;
  const description = `${file.elementType(element)}, ${isQuick ? "" : `${rank}${flags}, `}${where}`;
  const length = element.kind === "string" && element.storage !== "terminated" && element.length;
  const isPacked =
    element.kind === "string" ||
    element.kind === "struct" ||
    element.kind === "address" ||
    (element.kind === "scalar" && element.scalar === "char");
  return {
    ...marshal,
    declarations: [
      ...marshal.declarations,
      ...(local.given ? [`memset(&${variable}, 0, sizeof ${variable});`] : []),
    ],
    convert: [
      must(`${isQuick ? "fbpy_to_input" : read}(frame, ${source}, &${variable}, ${description})`),
    ],
    prepare: length ? [must(`fbpy_pad_array(frame, &${variable}, ${wrapper.spell(length)})`)] : [],
    finish:
      local.inPlace && (isPacked || local.parameter?.acceptsValues) && file.isFortran
        ? [`if (!fbpy_write_back(&${variable})) fbpy_defer_error(frame);`]
        : [],
  };
}

/** An array in the library's own memory. */
function marshalView(local: Local, value: ArrayValue): Marshal {
  const { file, slot, variable, wrapper, lists } = local;
  const array = `${variable}_view`;
  const isView = !slot.ownership?.release;
  const pin = slot.ownership?.pin;
  const isConstant = slot.native.constant && value.element.kind !== "string";
  const isAssigned = wrapper.role === "assigner";
  const isStd = value.element.kind === "string" && value.element.storage === "std";
  const flags = arrayFlags(
    file,
    value,
    lists,
    (wrapper.readOnly || ((isView || file.isFortran) && isConstant)) && "FBPY_READ_ONLY",
    // A change to the copy of a strided section would be lost.
    !!slot.ownership?.viewWithoutToken && `(${releaseOf(local)?.token} ? FBPY_READ_ONLY : 0)`,
    // A change to a list would be lost without a word, since it is a copy.
    wrapper.role === "getter" &&
      file.isFortran &&
      !isNumpyArray(file.context, value, lists) &&
      "FBPY_TUPLE",
    value.shape.kind === "like" && "FBPY_UNBOXED",
    // Strings that are kept go together, so they are all replaced together.
    isAssigned && !file.isFortran && !wrapper.kept && "FBPY_ASSUMED_SIZE",
  );
  const made = (): string => {
    if (isAssigned) {
      const keep = wrapper.kept ? ` && fbpy_keep(frame, ${wrapper.kept}, NULL, NULL, 0)` : "";
      return `fbpy_none(fbpy_assign(frame, args[0], &${array}, (void *)${variable})${keep})`;
    }
    if (isStd) return `fbpy_from_strings(frame, ${variable}, ${array}.shape[0])`;
    const { member } = wrapper;
    if (member) {
      const rest = `${variable}, ${member.holding}, ${wrapper.ownerOf(slot)}`;
      return `fbpy_member_view(${member.key}, &${array}, ${rest})`;
    }
    const view = `fbpy_view(&${array}, ${variable}, ${ownershipArguments(local)})`;
    if (!pin) return view;
    const held = `${pin.drop}, ${pin.take}(${variable}), ${wrapper.ownerOf(slot)}`;
    return `${releaseOf(local)?.token} ? ${view} : fbpy_view(&${array}, ${variable}, ${held})`;
  };
  return {
    ...providedPointer(local),
    result: (target) => [
      `fbpy_array ${array};`,
      ...(pin ? [`void *${pin.take}(const void *), ${pin.drop}(void *);`] : []),
      ...describeArray(local, wrapper, value, array, flags),
      ...elementRelease(file, value).map((release) => `${array}.release = ${release};`),
      `${target} = ${made()};`,
      ...(isAssigned || isStd ? releaseNow(local) : []),
    ],
  };
}

/** Each of the handles that a Fortran library gives is the caller's to release. */
function elementRelease(file: SourceFile, { element }: ArrayValue): string[] {
  const type = element.kind === "object" ? file.context.types.class(element.type) : undefined;
  return type ? [file.release(type.release, type.nativeName)] : [];
}

function marshalVector(local: Local, value: ArrayValue): Marshal {
  const { file, slot, variable, source, where } = local;
  const type = file.elementType(value.element);
  const flags = arrayFlags(file, value, local.lists);
  const holdsObjects = value.element.kind === "object";
  const loaded = (pointer: string): string =>
    holdsObjects
      ? `fbpy_from_objects(${pointer}, ${type})`
      : `fbpy_from_vector(frame, ${pointer}, ${type}, ${flags})`;
  if (isProvided(local) && slot.native.indirection.length > 0) {
    return {
      ...providedPointer(local),
      result: (target) => [`${target} = ${loaded(variable)};`, ...releaseNow(local)],
    };
  }
  const array = `${variable}_elements`;
  return {
    declarations: [`${slot.native.base} ${variable};`],
    convert: [
      `fbpy_array ${array};`,
      must(`fbpy_to_array(frame, ${source}, &${array}, ${type}, 1, ${flags}, ${where})`),
      `${holdsObjects ? "fbpy_fill_objects" : "fbpy_fill"}(${variable}, ${array});`,
    ],
    pass: passValue(local),
    capture: (call) => `${variable} = ${call};`,
    result: (target) => [`${target} = ${loaded(`&${variable}`)};`],
  };
}
