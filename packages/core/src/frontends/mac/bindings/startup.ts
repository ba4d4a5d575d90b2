/** The Python side of the run-time database: its code, and the facts that it serves. */
import { identifier } from "../../../emit/names.ts";
import type { Scalar } from "../../../model/scalar.ts";
import type { Data } from "../../fortran/api/types.ts";
import { describeRoutine, describeType } from "../command/doc-file.ts";
import { arrayFitter, concealedSizes, limitReader, sizeReader } from "../fortran/database.ts";
import { typeFitter } from "../fortran/sizing.ts";
import { type Described, isDeferred, type Variable } from "../package/package.ts";
import { type Dimension, printDimensions } from "../syntax/expression.ts";
import { type ExposedScope, type Exposure, keyOf } from "./exposure.ts";
import BOUNDS from "./python/bounds.py?raw";
import CONNECT from "./python/connect.py?raw";
import QUERIES from "./python/queries.py?raw";
import SCOPE from "./python/scope.py?raw";
import VALUES from "./python/values.py?raw";
import { privateName } from "./reshape.ts";

type Facts = Readonly<Record<string, unknown>>;

const bounds = (dimensions: readonly Dimension[] | undefined): string | undefined =>
  dimensions?.length ? `(${printDimensions(dimensions)})` : undefined;

/** What only arrays and objects have. */
function shapeFacts(variable: Variable, bound: Data | undefined): Facts | undefined {
  const dynamic = variable.storage === "dynamic" || undefined;
  if (!dynamic && variable.type.kind === "derived") return { embedded: true };
  if (!dynamic && variable.dimensions.length === 0) return undefined;
  return {
    dimensions: bounds(variable.dimensions),
    seen: bounds(variable.seenAs),
    limit: bounds(variable.limited),
    dynamic,
    deferred: isDeferred(variable) || undefined,
    dtype: borrowableType(variable, bound),
  };
}

const NUMPY_TYPES: Partial<Record<Scalar, string>> = {
  int8_t: "i1",
  int16_t: "i2",
  int32_t: "i4",
  int64_t: "i8",
  int: "intc",
  float: "f4",
  double: "f8",
  "float _Complex": "c8",
  "double _Complex": "c16",
};

/** The NumPy type of the arrays that an array with open dimensions points at, and does not copy. */
function borrowableType(variable: Variable, bound: Data | undefined): string | undefined {
  if (!isDeferred(variable) || variable.actions.set) return undefined;
  return bound?.type.kind === "number" ? NUMPY_TYPES[bound.type.scalar] : undefined;
}

function packageFacts(
  { pack, groups, types, unnamed }: Exposure,
  data: ReadonlyMap<Variable, Data>,
  comments: boolean,
): Facts {
  /** The arguments of `Entry` in scope.py. */
  const entry = (described: Described, type: string, shape?: Facts): readonly unknown[] => {
    const { name: declared, doc, units, attributes } = described;
    const name = identifier("python", declared);
    const more = name === declared ? shape : { ...shape, declared };
    const facts: unknown[] = [name, type, comments ? doc : "", units, attributes];
    if (more) facts.push(more);
    return facts;
  };
  const members = ({ group, variables, routines, commands }: ExposedScope): unknown => [
    group.name,
    variables.map((one) => entry(one, describeType(one.type), shapeFacts(one, data.get(one)))),
    [
      ...commands.map((command) => entry(command, "command")),
      ...routines
        .filter((routine) => !unnamed.has(routine))
        .map((routine) => entry(routine, describeRoutine(routine))),
    ],
  ];
  const scope = (name: string, fit: string, scopes: readonly ExposedScope[]): Facts => ({
    name,
    attribute: identifier("python", name),
    fit: privateName(fit),
    groups: scopes.map(members),
  });
  const macros = pack.definitions.flatMap((one) =>
    one.kind === "macro" && one.final.kind === "integer"
      ? [[one.name, Number(one.final.value)]]
      : [],
  );
  return {
    ...scope(pack.name, arrayFitter(pack), groups),
    types: types.map((type) => scope(type.group.name, typeFitter(type.group.name), [type])),
    macros: Object.fromEntries(macros),
    sizes: concealedSizes(pack).map(keyOf),
    size: privateName(sizeReader(pack)),
    limit: privateName(limitReader(pack)),
  };
}

const STUBS: Readonly<Record<string, string>> = {
  gallot: "(group: str = ..., verbose: int = ...) -> int",
  gchange: "(group: str = ..., verbose: int = ...) -> int",
  gfree: "(group: str = ..., verbose: int = ...) -> int",
  setlimit: "(name: str, limit: str) -> None",
  varlist: "(attribute: str = ...) -> list[str]",
  getfunctions: "() -> list[str]",
  listvar: "(name: str) -> str",
  getvardoc: "(name: str) -> str",
  getvarunit: "(name: str) -> str",
  getgroup: "(name: str) -> str",
  getvartype: "(name: str) -> str",
  getvarattr: "(name: str) -> str",
  setvarattr: "(name: str, attributes: str) -> None",
  addvarattr: "(name: str, attribute: str) -> None",
  delvarattr: "(name: str, attribute: str) -> None",
  isdynamic: "(name: str) -> bool",
  allocated: "(name: str) -> bool",
  getpyobject: "(name: str) -> object",
  forceassign: "(name: str, value: object) -> None",
};

/** A raw Python string, whose text holds no three single quotes in a row. */
const literal = (text: string): string => `r'''${text}'''`;

export function writeStartup(
  exposures: readonly Exposure[],
  data: ReadonlyMap<Variable, Data>,
  comments: boolean,
): { readonly python: string; readonly pythonStub: string } {
  const facts = JSON.stringify(exposures.map((exposure) => packageFacts(exposure, data, comments)));
  // A quote inside a string has a backslash before it, so this breaks only between entries.
  const lines = facts.replace(/\],\["(?=\w)/g, '],\n["');
  const [only, second] = exposures;
  const stubs = new Map(only && !second ? Object.entries(STUBS) : []);
  for (const { variables, routines, commands } of only?.groups ?? []) {
    for (const list of [variables, routines, commands])
      for (const one of list) stubs.delete(one.name);
  }
  return {
    // It runs among names of its own, since the package's routines may hide Python's built-ins.
    python: [
      '__import__("builtins").exec(',
      literal([BOUNDS, VALUES, SCOPE, QUERIES, CONNECT].join("\n")),
      ', {"__name__": __name__, "root": __import__("sys").modules[__name__], "description":',
      literal(lines.replaceAll("'", "\\u0027")),
      "})\n",
    ].join("\n"),
    pythonStub: [...stubs].map(([name, signature]) => `def ${name}${signature}: ...\n`).join(""),
  };
}
