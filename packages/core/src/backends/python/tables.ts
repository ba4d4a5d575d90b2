/**
 * Variables that are rows of a table, with no wrappers of their own. The rows and the start-up
 * text go in a file of plain data, so that a new variable recompiles none of the module's code.
 */
import { cString } from "../../emit/literals.ts";
import type { TableAccess } from "../../model/library.ts";
import { elementOf } from "../../model/lookup.ts";
import { scalarFacts } from "../../model/scalar.ts";
import type { Pin } from "../../model/value.ts";
import { describe, docLiteral } from "./describe.ts";
import { allScopes, type Context, type Property, type Scope } from "./plan/module.ts";
import CODE from "./runtime/tables.c?raw";
import TYPES from "./runtime/tables.h?raw";
import { symbolPrefix } from "./runtime.ts";

export interface Tables {
  /** The text of the file of data. */
  readonly data: string;
  /** What the module's main file gets. It defines the start-up function `start`. */
  readonly code: string;
  readonly start: string;
  /** The C name of the start-up text. */
  readonly source: string;
}

const KINDS = { integer: "i", real: "r", complex: "c", logical: "l", character: "b" };

export function writeTables(context: Context, root: Scope): Tables | undefined {
  const tables = new Map<string, { readonly scope: string; readonly rows: string[] }>();
  let pin: Pin | undefined;
  for (const { path, properties } of allScopes(root)) {
    for (const property of properties) {
      const { access, ownership } = property.variable;
      if (access.kind !== "table") continue;
      const { locator } = access;
      if (!tables.has(locator)) tables.set(locator, { scope: path.join("."), rows: [] });
      tables.get(locator)?.rows.push(row(context, property, access));
      pin ??= ownership?.pin;
    }
  }
  if (tables.size === 0) return undefined;

  const prefix = symbolPrefix(context.name);
  const [list, source, start] = [`${prefix}_tables`, `${prefix}_source`, `${prefix}_add_tables`];
  const data = [
    TYPES,
    ...[...tables].map(
      ([locator, { rows }]) =>
        `void ${locator}(int, fbpy_place *);\nstatic const fbpy_row rows_${locator}[] = {\n` +
        `${rows.join("")}    {NULL, 0, 0, 0, 0, NULL, NULL}\n};\n`,
    ),
    `const fbpy_table ${list}[] = {`,
    ...[...tables].map(([name, { scope }]) => `    {${cString(scope)}, ${name}, rows_${name}},`),
    "    {NULL, NULL, NULL}\n};\n",
    `const char *const ${source} = ${docLiteral(context.library.startup?.python)};`,
  ];
  const code = [
    TYPES,
    `extern const fbpy_table ${list}[];\nextern const char *const ${source};`,
    pin ? `void *${pin.take}(const void *), ${pin.drop}(void *);` : "",
    `#define FBPY_PIN(memory) ${pin ? `${pin.take}(memory)` : "NULL"}`,
    `#define FBPY_UNPIN(token) ${pin?.drop ?? "(void)"}(token)\n`,
    CODE,
    `FBPY_API int ${start}(PyObject *module);\n`,
    `int ${start}(PyObject *module)\n{\n    return fbpy_add_tables(module, ${list});\n}`,
  ];
  return { data: data.join("\n"), code: code.join("\n"), start, source };
}

function row(context: Context, { name, variable }: Property, access: TableAccess): string {
  const { value, doc } = variable;
  const element = elementOf(value);
  const scalar = element?.kind === "scalar" ? element.scalar : undefined;
  const kind = scalar ? KINDS[scalarFacts(scalar).category] : "s";
  const size = access.bytes ?? `sizeof(${scalar})`;
  const shape = value.kind === "array" && value.shape.kind === "ranked" ? value.shape.extents : [];
  const fixed = shape.map((extent) => (extent?.kind === "integer" ? extent.value : ""));
  const extents = shape[0] ? `(const intptr_t[]){${fixed.join(", ")}}` : "NULL";
  const type = describe(context, value);
  const text = cString(doc ? `${type}\n\n${doc.replaceAll("\0", " ")}` : type);
  const layout = `'${kind}', ${shape.length}, ${size}, ${extents}`;
  return `    {"${name}", ${access.position}, ${layout}, ${text}},\n`;
}
