import { didYouMean } from "../diagnostics/nearest.ts";
import { fail, type Place } from "../diagnostics/report.ts";
import type { Doxygen, InlineSplicers } from "./cxx.ts";
import { TEMPLATE_FIELDS } from "./settings-defaults.ts";

export type OptionValue = string | number | boolean;

export type Fields = Readonly<Record<string, string>>;

/** What Shroud's input says at one declaration, with the scopes around it applied. */
export interface Settings {
  /** Every option, defaults included. `compat` is `0.12`, `0.13` or `0.14`. */
  readonly options: Readonly<Record<string, OptionValue>>;
  /**
   * The fields that the user set, and those that describe the place:
   *
   * - everywhere: `library`, `library_lower`, `library_upper`, `C_prefix`, `file_scope`,
   *   `C_name_scope`, `F_name_scope`, `namespace_scope`, `class_scope`, `cxx_class`,
   *   `PY_module_name`, `PY_module_scope`, `PY_module_init`;
   * - of the declaration's own name: `C_name_api`, `F_name_api`, `LUA_name_api`, and one of
   *   `function_name`, `variable_name` (with `wrapped_name` and `field_name`), `enum_name`,
   *   `enum_member_name` (with `cxx_value`, if a value is written) and `typedef_name`;
   * - of a class or struct: `cxx_type`, `C_type_name`, `struct_name`. Its scopes include itself.
   *
   * A field that has a template (`C_name`, `F_module_name`, ...) and `function_suffix` are present
   * only where the user set them on this very declaration. An instantiation of a function template
   * has `template_suffix`.
   */
  readonly format: Fields;
  /** Shroud's fixed fields, such as `C_this`. They lie under `format`, and every place shares them. */
  readonly defaults: Fields;
  /** Where to report a faulty template. */
  readonly place?: Place;
  /** The declaration's own `splicer` key, which wins over the library's splicers. */
  readonly splicer?: InlineSplicers;
  readonly doxygen?: Doxygen;
}

/** Fields that only some declarations have. In the others' templates they are empty. */
const BLANK_FIELDS = new Set(["function_suffix", "template_suffix", "i_suffix", "f_c_suffix"]);

const NONE: Fields = {};
const LONGEST_EXPANSION = 100_000;

const REPLACEMENT = /\{\{|\}\}|\{([^{}]*)\}|[{}]/g;

/**
 * Fills each `{field}` from `extra`, else from the settings; `{{` and `}}` are braces. A field that
 * nobody set comes from its own `<field>_template` option. An unknown one is an `InputError`.
 */
export function expandTemplate(settings: Settings, template: string, extra: Fields = NONE): string {
  return expand(settings, template, extra, []);
}

/**
 * A generated name, such as `C_name`: the user's format field of that name, else the expansion of
 * its template option. Name the option where it is not `<field>_template`.
 */
export function expandName(
  settings: Settings,
  field: string,
  extra: Fields = NONE,
  option = templateOption(field),
): string {
  const given = fieldOf(settings, field);
  return (
    given ?? expand(settings, String(settings.options[option] ?? `{${field}}`), extra, [field])
  );
}

/** A format field, if the user, the place or the defaults give it. */
export function fieldOf({ format, defaults }: Settings, name: string): string | undefined {
  return own(format, name) ?? own(defaults, name);
}

/** `first` with the fields of `later` in place of its own. */
export function mergeFields(first: Fields, ...later: readonly (Fields | undefined)[]): Fields {
  // A spread would give each result a hidden class of its own, and slow down every later lookup.
  return Object.assign({}, first, ...later);
}

const templateOptions = new Map(TEMPLATE_FIELDS.map((field) => [field, `${field}_template`]));

function templateOption(field: string): string {
  return templateOptions.get(field) ?? `${field}_template`;
}

/** A template cut at its fields: text, a field's name, text, and so on. */
const pieces = new WeakMap<Settings["options"], Map<string, readonly string[]>>();

function piecesOf({ options, place }: Settings, text: string): readonly string[] {
  const known = pieces.get(options) ?? new Map<string, readonly string[]>();
  const earlier = known.get(text);
  if (earlier) return earlier;
  const cut: string[] = [];
  let [literal, done] = ["", 0];
  for (const { 0: match, 1: field, index } of text.matchAll(REPLACEMENT)) {
    literal += text.slice(done, index);
    done = index + match.length;
    if (field !== undefined) {
      cut.push(literal, field);
      literal = "";
    } else if (match.length === 2) literal += match.charAt(0);
    else fail(place, `unmatched '${match}' in '${text}'`, "double a brace to write one");
  }
  cut.push(literal + text.slice(done));
  pieces.set(options, known.set(text, cut));
  return cut;
}

/** `open` are the fields being expanded, and `done` those that their own templates have given. */
function expand(
  settings: Settings,
  text: string,
  extra: Fields,
  open: readonly string[],
  done?: Map<string, string>,
): string {
  const fieldValue = (field: string): string => {
    const value = (extra === NONE ? undefined : own(extra, field)) ?? fieldOf(settings, field);
    if (value !== undefined) return value;
    if (BLANK_FIELDS.has(field)) return "";
    const template = settings.options[templateOption(field)];
    if (template !== undefined && !open.includes(field)) {
      done ??= new Map();
      const made =
        done.get(field) ?? expand(settings, String(template), extra, [...open, field], done);
      done.set(field, made);
      return made;
    }
    const known = [extra, settings.defaults, settings.format].flatMap(Object.keys);
    const hint = didYouMean(field, known) ?? "write '{{' and '}}' for literal braces";
    return fail(settings.place, `unknown format field '${field}' in '${text}'`, hint);
  };
  const cut = piecesOf(settings, text);
  let result = cut[0] ?? "";
  for (let at = 1; at < cut.length; at += 2) {
    result += fieldValue(cut[at] ?? "") + cut[at + 1];
    // Templates that each repeat the next one would otherwise grow without bound.
    if (result.length > text.length + LONGEST_EXPANSION) {
      fail(settings.place, `'${text}' expands to more than ${LONGEST_EXPANSION} characters`);
    }
  }
  return result;
}

function own(fields: Fields, name: string): string | undefined {
  const value = fields[name];
  // Every object inherits a `constructor` and the like, but none of those is text.
  return typeof value === "string" ? value : undefined;
}
