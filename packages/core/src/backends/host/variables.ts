import type { Class, Variable } from "../../model/library.ts";
import { elementOf } from "../../model/lookup.ts";
import { callExpression, pointerDepth } from "../native/call.ts";
import { Body, NO_PARAMETERS } from "./body.ts";
import { unsupported } from "./dialect.ts";
import { load, type Place } from "./load.ts";
import type { Source } from "./source.ts";
import { store } from "./store.ts";
import { borrowsMemory, isPointer } from "./structs.ts";
import { isPlain, readSelf, type Wrapper, wrapRoutine } from "./wrapper.ts";

export function wrapGetter(
  source: Source,
  variable: Variable,
  name: string,
  owner?: Class,
): Wrapper {
  const { access, value } = variable;
  const locator = locatorOf(source, variable, name);
  if (access.kind === "functions") {
    return wrapRoutine(source, access.get, { name, owner, isGetter: true, locator });
  }
  if (access.kind === "table") unsupported("it has no C function");
  if (!owner) checkRequested(variable);
  const { body, place, hasSelf } = reach(source, variable, access.symbol, owner, false);
  const constant = variable.native.constant || variable.mutability !== "writable";
  const slot =
    value.kind === "array" ? { ...variable, native: { ...variable.native, constant } } : variable;
  body.line("call->sealing = 1;");
  if (locator && hasSelf) body.line(`call->locator = ${locator};`);
  const made = load(body, slot, place, { arrays: "view", owners: hasSelf ? ["call->self"] : [] });
  const result = body.names.claim("result");
  body.line(`const fb_value ${result} = ${made};`);
  body.line(`return fb_return(call, &${result}, 1);`);
  return finish(body, name, variable, 0);
}

/** The `fb_locator *` by which a view or a part that a variable gives is checked later. */
function locatorOf(source: Source, variable: Variable, getter: string): string | undefined {
  const { access, value } = variable;
  if (value.kind !== "array" && value.kind !== "object") return undefined;
  if (access.kind !== "functions") {
    const isInside = value.kind === "array" || !value.smartPointer;
    return isInside && !isPointer(variable) ? "&fb_inside" : undefined;
  }
  if (!access.locator) {
    return access.isPointer || variable.mutability === "constant" ? undefined : "&fb_inside";
  }
  const { routine, gives, words } = access.locator;
  source.declarations.routine(routine);
  const self = routine.parameters.find(({ name }) => name === routine.self);
  const call = callExpression(routine, [
    ...(self ? [`(${self.native.base} *)self`] : []),
    "layout",
  ]);
  // A pin would hold old memory until Node's event loop turns, so such a view is detached instead.
  const isFreed = gives === "allocation" || access.get.result?.ownership?.pin;
  const kind = [isFreed && "FB_ALLOCATED", gives === "steps" && "FB_POINTED"].filter(Boolean);
  const locate = source.names.claim(`${getter}_locate`);
  const locator = source.once(locate, `${getter}_locator`, (name) =>
    [
      `static void *${locate}(void *self, int64_t *layout)`,
      "{",
      ...(self ? [] : ["    (void)self;"]),
      `    return ${call};`,
      "}\n",
      `static FB_UNUSED const fb_locator ${name} = {${kind.join(" | ")}, ${words}, ${locate}};\n`,
    ].join("\n"),
  );
  return `&${locator}`;
}

export function wrapSetter(
  source: Source,
  variable: Variable,
  name: string,
  owner?: Class,
): Wrapper {
  const { access, value } = variable;
  if (access.kind === "functions") {
    return wrapRoutine(source, access.set ?? unsupported("it has no setter"), { name, owner });
  }
  if (access.kind === "table") unsupported("it has no C function");
  const element = elementOf(value);
  if (element?.kind === "struct" && borrowsMemory(source.module, element.type)) {
    unsupported("it would point into a copy");
  }
  if (isPointer(variable) && value.kind !== "array" && value.kind !== "address") {
    unsupported("it would point into a copy");
  }
  const { body, place } = reach(source, variable, access.symbol, owner, true);
  store(body, variable, place, "fb_argument(call, 0)", variable.name);
  body.line("return 1;");
  return finish(body, name, variable, 1);
}

function reach(
  source: Source,
  variable: Variable,
  symbol: string,
  owner: Class | undefined,
  changes: boolean,
): { body: Body; place: Place; hasSelf: boolean } {
  const body = new Body(source);
  const hasSelf = owner !== undefined && !variable.static;
  if (hasSelf) {
    readSelf(body, owner, changes);
    body.scope = { ...NO_PARAMETERS, object: "self", parameter: (name) => `self->${name}` };
  }
  if (!hasSelf) body.mention(symbol);
  const qualified = owner && !symbol.includes("::") ? `${owner.nativeName}::${symbol}` : symbol;
  const expression = hasSelf ? `self->${symbol}` : qualified;
  return { body, hasSelf, place: { expression, depth: pointerDepth(variable.native) } };
}

function finish(body: Body, name: string, variable: Variable, count: number): Wrapper {
  const text = body.define(`static int ${name}(fb_call *call)`);
  return { name, text, least: count, most: count, isPlain: isPlain(variable.value) };
}

/** Shroud leaves global variables out, so its inputs may declare some that do not exist. */
export function checkRequested({ settings, integer }: Variable): void {
  if (!settings || settings.options.wrap_variables || integer !== undefined) return;
  unsupported("a global variable needs the option 'wrap_variables: true'");
}
