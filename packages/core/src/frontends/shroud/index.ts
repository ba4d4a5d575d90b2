import { InputError } from "../../diagnostics/report.ts";
import type { Context, FrontEnd } from "../../job/front-end.ts";
import type { Library } from "../../model/library.ts";
import { digest } from "../../text/hash.ts";
import { allEntries } from "../cxx/entry.ts";
import { translateDescription } from "../cxx/library.ts";
import { type Described, describe, documentOf } from "./description.ts";
import { fingerprint } from "./fingerprint.ts";
import { headerRequest, isNameAlone, writtenStructs } from "./header-request.ts";

/** A job's description, with the declarations that it takes from headers. */
async function withNamed(context: Context): Promise<Whole> {
  const { job, report } = context;
  const described = describe(context);
  report.checkpoint();
  const request = headerRequest(described.description, job);
  const named = allEntries(described.description.entries).some(isNameAlone);
  if (!named || request.headers.length === 0) return described;
  const { readHeaders, reportUtf16 } = await import("../cxx/headers/read.ts");
  const { headersFingerprint, withNamedDeclarations } = await import("./named.ts");
  const headers = await readHeaders(request, context);
  reportUtf16(headers, report);
  const description = withNamedDeclarations(
    described.description,
    headers,
    request.headers,
    report,
  );
  report.checkpoint();
  return {
    ...described,
    description,
    headers: { files: headers.preprocessed.files, hash: () => headersFingerprint(headers) },
  };
}

async function describeWhole(context: Context): Promise<Whole> {
  const whole = await withNamed(context);
  const { description } = whole;
  const names = writtenStructs(description);
  const request = names.length > 0 ? headerRequest(description, context.job) : undefined;
  if (!request?.headers.length) return whole;
  const { readHeaderStructs, reportUnchecked } = await import("./header-structs.ts");
  const structs = await readHeaderStructs(names, request, context);
  return {
    ...whole,
    description: { ...description, cxx: { ...description.cxx, headerStructs: structs.found } },
    absent: [...whole.absent, ...structs.absent],
    headers: {
      files: structs.files,
      hash: () =>
        digest(JSON.stringify([whole.headers?.hash(), structs.obstacle, ...structs.found])),
    },
    review: (library) => reportUnchecked(library, names, structs, context.report),
  };
}

interface Whole extends Described {
  review?(library: Library): void;
  readonly headers?: { readonly files: readonly string[]; hash(): string };
}

export const frontEnd: FrontEnd = {
  libraryName(inputs, session) {
    const names = inputs.flatMap((path) => {
      try {
        const root = documentOf(path, session);
        const name = root?.kind === "map" ? root.pairs.get("library")?.value : undefined;
        return name?.kind === "scalar" && name.text ? [name.text] : [];
      } catch (error) {
        // The translation reports it, with the other errors of its phase.
        if (error instanceof InputError) return [];
        throw error;
      }
    });
    return names.at(-1) ?? "library";
  },

  async scan(paths, context) {
    const { session } = context;
    const { dependencies: splicers, absent, headers } = await describeWhole(context);
    const shared = {
      ...Object.fromEntries(splicers.map((path) => [path, session.read(path).hash])),
      ...(headers && { "its headers": headers.hash() }),
    };
    const dependencies = [...splicers, ...(headers?.files ?? [])];
    return paths.map((path) => {
      const declarations = { ...fingerprint(documentOf(path, session)), ...shared };
      return { path, dependencies, absent, declarations };
    });
  },

  async translate(context) {
    const { description, review } = await describeWhole(context);
    const translation = translateDescription(description, context);
    review?.(translation.library);
    return translation;
  },

  async check(context) {
    const { job, report } = context;
    const { description } = describe(context);
    const request = headerRequest(description, job);
    if (request.headers.length === 0) return;
    const { readHeaders } = await import("../cxx/headers/read.ts");
    const { reportDrift } = await import("./drift.ts");
    try {
      reportDrift(description, await readHeaders(request, context), report);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The bindings can be made without the headers, so their absence is no error.
      const [{ place, message, hint } = { place: undefined, message: "" }] = error.diagnostics;
      const severity = report.strict ? "error" : "warning";
      report.add({ severity, place, message: `the headers are not compared: ${message}`, hint });
    }
  },
};
