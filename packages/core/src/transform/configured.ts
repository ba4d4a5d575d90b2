import { resolve } from "node:path";
import * as v from "valibot";
import { didYouMean, nearest } from "../diagnostics/nearest.ts";
import { fail, InputError, type Place, type Report } from "../diagnostics/report.ts";
import type { Session } from "../job/session.ts";
import { type Config, resolveDimensions } from "../scheduler/config.ts";
import type { WriteOptions } from "./outputs.ts";
import { FILE_WRITE, type OptionTable, SHIPPED } from "./shipped/registry.ts";
import { type Pipeline, stepsOf, type Transformation } from "./transformation.ts";
import { findUserCode, loadUserCode, type UserCode } from "./user-code.ts";

const OWN_NAMES = [...SHIPPED.keys()].filter((name) => !name.endsWith("Transformation"));
const HOOKS = ["start", "file", "module", "procedure", "program", "finish"] as const;

/** Makes the transformations of one mode: `[pipelines.MODE]`, or else `[transformations.MODE]`. */
export async function pipelineOf(
  config: Config,
  mode: string,
  session: Session,
  report: Report,
): Promise<Transformation[]> {
  const modes = Object.keys(config.pipelines);
  if (!modes.includes(mode) && !Object.hasOwn(config.transformations, mode)) {
    if (mode === "idem") return [];
    fail(
      config.locate("pipelines"),
      `there is no table [pipelines.${mode}]`,
      didYouMean(mode, modes) ?? `the modes are ${[...new Set(["idem", ...modes])].join(", ")}`,
    );
  }
  const steps: Transformation[] = [];
  const code = new Map<string, Promise<UserCode>>();
  const load = (file: string): Promise<UserCode> => {
    const loading = code.get(file) ?? loadUserCode(file, session);
    code.set(file, loading);
    return loading;
  };
  for (const { name, place } of flatten(config, mode)) {
    try {
      steps.push(...(await make(config, name, place, load, report)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const diagnostic of error.diagnostics) report.add(diagnostic);
    }
  }
  report.checkpoint();
  return steps;
}

interface Listed {
  readonly name: string;
  /** Finding it costs a search of the config. */
  readonly place: () => Place;
}

/** Inner pipelines count as steps, which bounds the work even where they are empty. */
const MOST_STEPS = 1000;

/** A pipeline may list other pipelines. */
function flatten(config: Config, mode: string): Listed[] {
  let count = 0;
  const expand = (name: string, outer: readonly string[], place: () => Place): Listed[] => {
    if (count++ > MOST_STEPS) fail(place(), `a pipeline may have ${MOST_STEPS} steps`);
    const isStep = outer.length > 0 && Object.hasOwn(config.transformations, name);
    if (isStep || !Object.hasOwn(config.pipelines, name)) return [{ name, place }];
    const path = [...outer, name];
    if (outer.includes(name)) fail(place(), `a pipeline holds itself: ${path.join(" > ")}`);
    const listedAt = (): Place => config.locate("pipelines", name, "transformations");
    const listed = config.pipelines[name]?.transformations ?? [];
    return listed.flatMap((inner) => expand(inner, path, listedAt));
  };
  return expand(mode, [], () => undefined);
}

async function make(
  config: Config,
  name: string,
  listedAt: () => Place,
  load: (file: string) => Promise<UserCode>,
  report: Report,
): Promise<Transformation[]> {
  if (name === FILE_WRITE.name) return [];
  const table = Object.hasOwn(config.transformations, name) && config.transformations[name];
  const locate = (...keys: string[]): Place => config.locate("transformations", name, ...keys);
  if (!table) {
    const known = [...Object.keys(config.transformations), ...SHIPPED.keys()];
    const shipped = SHIPPED.get(name);
    if (shipped) return [shipped.make(checkOptions(shipped, {}, listedAt, report))];
    return fail(listedAt(), `there is no table [transformations.${name}]`, didYouMean(name, known));
  }
  const { module = "forbind", classname = name, path = "." } = table;
  const options = resolveDimensions(table.options, config) as Record<string, unknown>;
  if (/^(forbind|loki(\.\w+)*)$/.test(module) && !/\.[cm]?[jt]s$/.test(module)) {
    const shipped = SHIPPED.get(classname);
    const keyAt = (key: string): Place => locate("options", key);
    if (shipped) return [shipped.make(checkOptions(shipped, options, keyAt, report))];
    return fail(
      locate("classname"),
      `Forbind has no transformation '${classname}'`,
      nearestShipped(classname) ??
        `it has ${OWN_NAMES.join(", ")}\nfor one of your own, set 'module' to its file`,
    );
  }
  const file =
    findUserCode(resolve(config.folder, path), module) ??
    fail(
      locate("module"),
      `cannot find the JavaScript or TypeScript file '${module}'`,
      "paths start from the config's folder; transformations in Python cannot be loaded",
    );
  const code = await load(file);
  const exported = code.exports[classname] ?? (table.classname ? undefined : code.exports.default);
  if (exported === undefined) {
    const hint = didYouMean(classname, Object.keys(code.exports));
    fail(locate("classname"), `'${module}' does not export '${classname}'`, hint);
  }
  const steps = stepsOf(await instantiate(exported, options, code, name));
  if (!steps.every((step) => HOOKS.some((hook) => typeof step?.[hook] === "function"))) {
    const hint = `a transformation has one of the methods ${HOOKS.join(", ")}`;
    fail({ file }, `'${classname}' is no transformation`, hint);
  }
  return steps.map((step) => guarded(step, code, name));
}

/** The long ending that Loki's names share would make any two of them look alike. */
function nearestShipped(name: string): string | undefined {
  const stem = (word: string): string => word.replace(/Transformation$/, "");
  const meant = nearest(stem(name), [...SHIPPED.keys()].map(stem));
  return meant && `did you mean '${[...SHIPPED.keys()].find((key) => stem(key) === meant)}'?`;
}

/** How the config wants files written. */
export function writeOptionsOf(config: Config, report: Report): WriteOptions {
  const { name } = FILE_WRITE;
  const locate = (key: string): Place => config.locate("transformations", name, "options", key);
  const given = checkOptions(
    FILE_WRITE,
    config.transformations[name]?.options ?? {},
    locate,
    report,
  );
  return { suffix: given.suffix, includeModules: given.include_module_var_imports };
}

function checkOptions<Options>(
  shipped: OptionTable<Options>,
  options: Record<string, unknown>,
  locate: (key: string) => Place,
  report: Report,
): Options {
  const known = Object.keys(shipped.options.entries);
  const given = Object.fromEntries(
    Object.entries(options).filter(([key, value]) => {
      if (!shipped.unsupported?.includes(key)) return true;
      if (value !== false) report.warning(locate(key), `the option '${key}' has no effect here`);
      return false;
    }),
  );
  const result = v.safeParse(shipped.options, given);
  if (result.success) return result.output;
  throw new InputError(
    result.issues.map(({ path, message, kind, expected, received, input }) => {
      const key = String(path?.[0].key);
      const error = { severity: "error", place: locate(key) } as const;
      if (!known.includes(key)) {
        const hint = didYouMean(key, known) ?? `the options are: ${known.join(", ") || "none"}`;
        return { ...error, message: `unknown option '${key}'`, hint };
      }
      if (input === undefined) return { ...error, message: `the option '${key}' is missing` };
      const cause = kind === "validation" ? message : `must be ${expected}, not ${received}`;
      return { ...error, message: `'${key}' ${cause}` };
    }),
  );
}

/** An export is a transformation, a list of them, or a function or class that makes either. */
async function instantiate(
  exported: unknown,
  options: Record<string, unknown>,
  code: UserCode,
  name: string,
): Promise<Pipeline> {
  if (typeof exported !== "function") return exported as Pipeline;
  try {
    const isClass = /^class\b/.test(Function.prototype.toString.call(exported));
    return isClass ? Reflect.construct(exported, [options]) : await exported(options);
  } catch (error) {
    throw code.blame(error, `cannot set up '${name}'`);
  }
}

/** The same transformation, whose exceptions point into the user's file. */
function guarded(step: Transformation, code: UserCode, name: string): Transformation {
  return new Proxy(
    {},
    {
      get(_, key) {
        const value: unknown = Reflect.get(step, key);
        if (typeof value !== "function") return key === "name" ? (value ?? name) : value;
        return async (...args: readonly { readonly name?: string; readonly path?: string }[]) => {
          try {
            return await value.apply(step, args);
          } catch (error) {
            const subject = args[0]?.name ?? args[0]?.path;
            throw code.blame(error, `'${name}' failed${subject ? ` on '${subject}'` : ""}`);
          }
        };
      },
    },
  );
}
