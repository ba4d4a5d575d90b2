import { dirname } from "node:path";
import type { Job } from "../../job/job.ts";
import { allEntries, type Description, type Entry } from "../cxx/entry.ts";
import type { HeaderRequest } from "../cxx/headers/preprocess.ts";

/** Whether a `decl` is `*` or a name, perhaps with attributes, that a header must explain. */
export function isNameAlone({ decl }: Entry): boolean {
  return decl !== undefined && /^\s*(~?\w+\s*(\+|;?\s*$)|\*$)/.test(decl.text);
}

/** The name of the namespace or class that an entry opens. */
export function scopeName({ decl }: Entry): string | undefined {
  return /(?:^|>)\s*(?:namespace|class|struct)\s+(\w+)\s*(?:$|[:{;]|final\b)/.exec(
    decl?.text ?? "",
  )?.[1];
}

/** Every `cxx_header` of a description, searched for beside its YAML files first. */
export function headerRequest(description: Description, job: Job): HeaderRequest {
  const own = allEntries(description.entries).flatMap((entry) =>
    entry.condition === undefined ? (entry.headers ?? []) : [],
  );
  return {
    headers: [...new Set([...description.headers, ...own])],
    folders: [...new Set(job.inputs.map((path) => dirname(path)))],
    language: description.language,
    wantedAt: description.headersLocation ?? description.location,
  };
}

/** The structs that a C library's YAML writes out, and that its headers could contradict. */
export function writtenStructs({ language, entries }: Description): string[] {
  if (language !== "c") return [];
  return allEntries(entries).flatMap((entry) => {
    const hasFields = entry.children?.length || entry.decl?.text.includes("{");
    return (!entry.origin && hasFields && scopeName(entry)) || [];
  });
}
