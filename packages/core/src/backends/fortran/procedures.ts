import { fortranComment, fortranString } from "../../emit/literals.ts";
import type { Writer } from "../../emit/writer.ts";
import type { Interface } from "../wrapping/c-function.ts";
import type { Procedure } from "../wrapping/fortran-procedure.ts";
import {
  declareVariable,
  type FortranScope,
  type FortranVariable,
  variable,
} from "../wrapping/fortran-scope.ts";
import type { AbstractInterface } from "../wrapping/marshal/callbacks.ts";
import type { Plan } from "../wrapping/plan.ts";
import { settingsOf } from "../wrapping/settings.ts";
import { guarded } from "../wrapping/splicers.ts";

export function writeDoc(plan: Plan, writer: Writer, doc: string | undefined): void {
  if (!doc || !settingsOf(plan.library).options.doxygen) return;
  const lines = fortranComment(doc, "!!");
  writer.lines(lines.map((line, index) => (index === 0 ? `!>${line.slice(2)}` : line)));
}

/** The `use` statements for what `code` takes from other modules. */
export function useLines(scope: FortranScope, lines: readonly string[]): string[] {
  if (scope.imports.size === 0) return [];
  const code = lines.join("\n");
  return [...scope.imports]
    .filter(([local]) => new RegExp(`\\b${local}\\b`, "i").test(code))
    .map(([local, { name, module }]) => {
      return `use ${module}, only: ${local === name ? name : `${local} => ${name}`}`;
    });
}

export interface Heading {
  readonly name: string;
  readonly dummies: readonly { readonly name: string }[];
  readonly result?: string | undefined;
  readonly isPure?: boolean;
  readonly suffix?: string;
}

export function subprogram(writer: Writer, heading: Heading, body: () => void): void {
  const { name, dummies, result, isPure, suffix = "" } = heading;
  const kind = result ? "function" : "subroutine";
  const list = dummies.map((dummy) => dummy.name).join(", ");
  const start = `${isPure ? "pure " : ""}${kind} ${name}(${list})`;
  writer.block(
    `${start}${result ? ` result(${result})` : ""}${suffix}`,
    `end ${kind} ${name}`,
    body,
  );
}

function interfaceBody(
  writer: Writer,
  heading: Omit<Heading, "result" | "dummies">,
  scope: FortranScope,
  dummies: readonly FortranVariable[],
  result: FortranVariable | undefined,
): void {
  const declarations = [...dummies, ...(result ? [result] : [])].map(declareVariable);
  const { name, isPure, suffix } = heading;
  subprogram(writer, { name, dummies, result: result?.name, isPure, suffix }, () => {
    writer.lines(useLines(scope, declarations));
    writer.line("import").line("implicit none").lines(declarations);
  });
}

export function writeInterface(plan: Plan, writer: Writer, one: Interface): void {
  const { name, target, scope, isPure, isPublic } = one;
  const dummies = target.wires.map((wire) => wire.f);
  const taken = dummies.some((dummy) => dummy.name.toLowerCase() === "sht_rv");
  const result = target.returns && variable(taken ? "SHT_rv_ptr" : "SHT_rv", target.returns.f);
  const suffix = ` bind(C, name=${fortranString(target.name)})`;
  guarded(writer.blank(), target.conditions, () => {
    if (isPublic) writeDoc(plan, writer, target.doc);
    interfaceBody(writer, { name, isPure, suffix }, scope, dummies, result);
  });
}

export function writeAbstractInterface(writer: Writer, one: AbstractInterface): void {
  const { name, scope, dummies, result, conditions } = one;
  guarded(writer.blank(), conditions, () => {
    interfaceBody(writer, { name, suffix: " bind(C)" }, scope, dummies, result);
  });
}

export function writeProcedure(plan: Plan, writer: Writer, procedure: Procedure): void {
  const { scope, splice, declarations, locals, statements } = procedure;
  const hidden = scope.hiddenIntrinsics;
  const code = [...declarations, ...(splice.code ?? [...locals, ...statements])];
  guarded(writer.blank(), procedure.conditions, () => {
    writeDoc(plan, writer, procedure.variant.declaration.doc);
    const { name, dummies, result, isPure } = procedure;
    subprogram(writer, { name, dummies, result: result?.name, isPure }, () => {
      writer.lines(useLines(scope, code)).lines(declarations);
      plan.splicers.f.write(writer, 2, splice, () => {
        writer.lines(locals);
        if (hidden.length === 0) writer.lines(statements);
        else {
          writer.block("block", "end block", () => {
            writer.line(`intrinsic :: ${hidden.join(", ")}`).lines(statements);
          });
        }
      });
    });
  });
}
