import { nearest } from "../../diagnostics/nearest.ts";
import { fail, type Report } from "../../diagnostics/report.ts";
import type { Fields, OptionValue, Settings } from "../../model/settings.ts";
import { DEFAULT_OPTIONS } from "../../model/settings-defaults.ts";
import { KNOWN_FIELDS, RENAMED_FIELDS, readOption } from "../cxx/options.ts";
import { pairs, scalar } from "./nodes.ts";
import type { Node } from "./yaml-node.ts";

/** What reading a file needs beside its nodes. */
export interface Reading {
  readonly report: Report;
  /** Whether some template of the input uses a format field of this name. */
  usesField(name: string): boolean;
}

/** Fields of the first versions that replaced a wrapper's code. Ignoring one would change it. */
const CODE_FIELDS = /^(C_code|F_code|C_(finalize|return_code|post_call|pre_call)(_buf)?)$/;

export function readOptions(node: Node, what: string, { report }: Reading): Settings["options"] {
  const options = pairs(node, what).flatMap(({ key, value }) => {
    const read = (): [string, OptionValue][] =>
      readOption(key.text, scalar(value, `'${key.text}'`).text, key.locate(0), report);
    return report.attempt(read) ?? [];
  });
  return Object.fromEntries(options);
}

/** Users may make up fields, so only one that nothing uses and that looks misspelt is warned of. */
export function readFormat(node: Node, what: string, reading: Reading): Fields {
  const fields = pairs(node, what).map(({ key, value }) => {
    const name = key.text;
    if (CODE_FIELDS.test(name)) {
      const hint = "put the code in the declaration's 'splicer' or 'fstatements'";
      fail(key.locate(0), `the format field '${name}' is not supported`, hint);
    }
    if (!KNOWN_FIELDS.includes(name) && !reading.usesField(name)) {
      const isOption = Object.hasOwn(DEFAULT_OPTIONS, name);
      const meant = nearest(name, KNOWN_FIELDS);
      const hint = isOption
        ? "it is an option: put it under 'options'"
        : `did you mean '${meant}'?`;
      if (isOption || meant)
        reading.report.warning(key.locate(0), `unknown format field '${name}'`, hint);
    }
    const { text } = scalar(value, `'${name}'`);
    if (/[\r\n]/.test(text.trimEnd()) && KNOWN_FIELDS.includes(name)) {
      fail(value.locate(0), `'${name}' must be one line`);
    }
    return [RENAMED_FIELDS.get(name) ?? name, text.trimEnd()];
  });
  return Object.fromEntries(fields);
}
