import { fail } from "../../diagnostics/report.ts";
import { Unbindable } from "../../diagnostics/unbindable.ts";
import { type Entry, mergeOverrides, type Overrides } from "./entry.ts";
import { parseInstantiation } from "./parse.ts";
import type { Scope } from "./scope.ts";
import type { TemplateParameter } from "./syntax.ts";
import {
  type CxxType,
  findEntity,
  instanceKey,
  resolveArguments,
  spellArguments,
} from "./types.ts";

/** One entry of `cxx_template`. */
export interface Instance {
  /** Where the template's parameters mean this instance's arguments. */
  readonly scope: Scope;
  readonly arguments: readonly string[];
  readonly key: string;
  readonly index: number;
  /** What it adds to generated names. */
  readonly suffix: string;
  readonly overrides: Overrides;
}

export function instances(
  entry: Entry,
  parameters: readonly TemplateParameter[],
  outer: Scope,
): Instance[] {
  if (!entry.instantiations?.length) {
    const hint = "list them under 'cxx_template', as in '- instantiation: <int>'";
    throw new Unbindable("it is a template with no instantiations", hint);
  }
  const keys = new Set<string>();
  return entry.instantiations.map((variant, index) => {
    const written = parseInstantiation(variant.text);
    const list = resolveArguments(written, outer);
    const variadic = parameters.at(-1)?.pack === true;
    const fixed = parameters.length - Number(variadic);
    if (list.length < fixed || (list.length > fixed && !variadic)) {
      const count = `${variadic ? "at least " : ""}${fixed} argument${fixed === 1 ? "" : "s"}`;
      fail(variant.text.locate(0), `the template takes ${count}, not ${list.length}`);
    }
    const spelled = spellArguments(list);
    if (keys.has(spelled.join()))
      fail(variant.text.locate(0), "this instantiation is listed twice");
    keys.add(spelled.join());
    const scope = outer.inner();
    for (const [position, { name, pack }] of parameters.entries()) {
      const bound = list.slice(position, pack ? undefined : position + 1);
      scope.types.set(name, { kind: "arguments", list: bound });
    }
    const [first] = written;
    const entity = typeof first === "object" ? findEntity(first.type, outer) : undefined;
    const chosen = entity?.kind === "type" ? entity.suffix : undefined;
    const usual = list.length === 1 ? (chosen ?? `_${flatName(list[0] ?? "")}`) : `_${index}`;
    const overrides = mergeOverrides(entry, variant);
    const suffix = overrides.format?.template_suffix ?? usual;
    return { scope, arguments: spelled, key: instanceKey(list), index, suffix, overrides };
  });
}

/** A type as part of an identifier: `std::vector<int>` is `std_vector_int`. */
function flatName(argument: CxxType | string): string {
  const complex = typeof argument === "object" && argument.core.kind === "scalar";
  const scalar = complex && argument.core.scalar.endsWith("_Complex") ? argument.core.scalar : "";
  return (scalar.replace("_Complex", "complex") || spellArguments([argument]).join())
    .replaceAll("*", " ptr")
    .replaceAll("-", "minus ")
    .replace(/\W+/g, "_")
    .replace(/^_|_$/g, "");
}
