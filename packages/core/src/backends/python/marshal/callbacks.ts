import type { Writer } from "../../../emit/writer.ts";
import type { Declaration } from "../../../model/declaration.ts";
import type { NativeType } from "../../../model/native-type.ts";
import { KEPT_CALLBACKS, type Parameter, type Signature } from "../../../model/routine.ts";
import { declareFunction, pointerDepth } from "../../native/call.ts";
import { guarded, must, type SourceFile } from "../source-file.ts";
import { castType, type Local, type Marshal } from "./local.ts";
import { Relay } from "./relay.ts";

export interface CallbackMarshal extends Marshal {
  readonly push: (locked: boolean) => string;
  readonly pop: string;
  /** What the library hands back, by which the Python function is found. */
  readonly context: string;
}

const KEY: Parameter = {
  name: "key",
  intent: "in",
  supply: { kind: "context", callback: "" },
  value: { kind: "scalar", scalar: "uintptr_t" },
  native: { base: "uintptr_t", constant: false, indirection: [] },
};

const valueName = (_: string, index: number): string => `value${index}`;

/** Writes the C function that the library calls, and the relay from it to Python. */
export function marshalCallback(
  local: Local,
  signature: Signature,
  prefix: string,
  owner: Declaration,
): CallbackMarshal {
  const { file, variable, source, where, given } = local;
  const claim = (suffix: string): string => file.names.claim(prefix + suffix);
  const [name, site, relay] = [claim(""), claim("_site"), claim("_relay")];
  const hasContext = signature.parameters.some(({ supply }) => supply.kind === "context");
  const capacity = hasContext ? local.parameter?.retained && KEPT_CALLBACKS : "FBPY_KEY_COUNT";
  const stored = capacity ? claim("_stored") : "NULL";
  guarded(file.body, [owner], () => {
    if (capacity) file.body.line(`static PyObject *${stored}[${capacity}];`);
    const fields = `${where}, ${stored}, ${capacity || 0}, 0, NULL, 0, 0`;
    file.body.line(`static fbpy_site ${site} = {${fields}};`);
  });
  file.define(
    `static PyObject *${relay}(fbpy_frame *frame, PyObject *function, void **values FBPY_UNUSED)`,
    (out) => new Relay(file, signature, local).write(out),
    [owner],
  );
  const keyed = hasContext
    ? signature
    : { ...signature, parameters: [...signature.parameters, KEY] };
  file.define(
    `static FBPY_APART ${declareFunction(keyed, name, valueName)}`,
    (out) => writeCallBack(out, file, keyed, site, relay),
    [owner],
  );
  const entries = hasContext ? undefined : claim("_entries");
  if (entries) guarded(file.body, [owner], () => writeEntries(file.body, signature, name, entries));
  const pointer = entries ? `${entries}[${variable}.key - 1]` : name;
  const callable = given ? `${given} ? ${source} : NULL` : source;
  return {
    declarations: [`fbpy_callback ${variable};`],
    convert: [must(`fbpy_to_callable(${source}, ${where})`)],
    pass: given ? `${given} ? ${pointer} : NULL` : pointer,
    result: () => [],
    push: (locked) => `fbpy_push_callback(&${variable}, &${site}, ${callable}, ${locked ? 1 : 0});`,
    pop: `fbpy_pop_callback(&${variable});`,
    context: `${variable}.key`,
  };
}

function writeCallBack(
  out: Writer,
  file: SourceFile,
  { result, parameters }: Signature,
  site: string,
  relay: string,
): void {
  if (result) {
    out.line(`${castType(variableType(result.native))} result;`);
    out.line("memset((void *)&result, 0, sizeof result);");
  }
  const values = [
    result ? "&result" : "NULL",
    ...parameters.map((_, index) => `(void *)&value${index}`),
  ];
  out.line(`void *values[] = {${values.join(", ")}};`);
  const key = parameters.findIndex(({ supply }) => supply.kind === "context");
  const call = `fbpy_call_back(&${site}, (uintptr_t)value${key}, ${relay}, values)`;
  out.line(
    file.context.library.stopGuard ? `if (!${call}) { FORBIND_GUARD_ABANDON(); }` : `${call};`,
  );
  if (result) out.line("return result;");
}

/** Writes a function for each key, which passes that on to `name`, and the table of them all. */
function writeEntries(out: Writer, signature: Signature, name: string, table: string): void {
  const entry = `fbpy_entry_##key##_${name}`;
  const values = [...signature.parameters.map(({ name }, index) => valueName(name, index)), "key"];
  const call = `${signature.result ? "return " : ""}${name}(${values.join(", ")});`;
  out.lines([
    `#define FBPY_ENTRY(key) static ${declareFunction(signature, entry, valueName)} { ${call} }`,
    "FBPY_KEYS(FBPY_ENTRY)",
    "#undef FBPY_ENTRY",
    `#define FBPY_ENTRY(key) ${entry},`,
    `static ${declareFunction(signature, `(*const ${table}[])`)} = {FBPY_KEYS(FBPY_ENTRY)};`,
    "#undef FBPY_ENTRY",
  ]);
}

/** A result's type as that of a variable which is assigned after it is declared. */
function variableType(type: NativeType): NativeType {
  return { ...type, constant: type.constant && pointerDepth(type) > 0 };
}
