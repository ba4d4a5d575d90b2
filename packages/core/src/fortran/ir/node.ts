import type { Diagnostic } from "../../diagnostics/report.ts";
import type { Encoding } from "../../text/read.ts";
import type { Executable } from "./executable.ts";
import type { TypeSpec } from "./expression.ts";
import type { SourceForm } from "./origin.ts";
import type { LanguageBinding, Specification } from "./specification.ts";
import type { Boundary, Documented, Interlude, StatementBase } from "./statement.ts";

interface UnitBase extends StatementBase, Documented {
  /** Empty for a main program or block data that has no name. */
  readonly name: string;
  readonly spec: readonly Node[];
  /**
   * In a file that was read without bodies, a flat list: `entry` statements, directives, and the
   * statements that may call or pass on a dummy procedure.
   */
  readonly body: readonly Node[];
  readonly containsStatement?: Boundary | undefined;
  readonly contains: readonly Node[];
  readonly end?: Boundary | undefined;
}

export interface Module extends UnitBase {
  readonly kind: "module";
  /** Set for a submodule. */
  readonly ancestor?: string | undefined;
  readonly parent?: string | undefined;
}

/** What a `subroutine`, `function` or `entry` statement says. */
export interface Heading {
  readonly name: string;
  /** `*` stands for an alternate return. */
  readonly args: readonly string[];
  /** The name in `result(...)`. */
  readonly result?: string | undefined;
  readonly bind?: LanguageBinding | undefined;
}

export interface Procedure extends UnitBase, Heading {
  readonly kind: "procedure";
  /** A `module procedure` takes its interface from elsewhere. */
  readonly keyword: "subroutine" | "function" | "module procedure";
  /** In lower case: `pure`, `elemental`, `recursive`, `module`. */
  readonly prefixes: readonly string[];
  /** The type before `function`. */
  readonly type?: TypeSpec | undefined;
}

export interface Entry extends StatementBase, Documented, Heading {
  readonly kind: "entry";
}

export interface MainUnit extends UnitBase {
  readonly kind: "program" | "blockData";
}

export type Unit = Module | Procedure | MainUnit;

/** The parts of a unit that the statements after its heading fill. */
export const EMPTY_UNIT = { spec: [], body: [], contains: [] } as const;

export interface SourceFile {
  readonly kind: "file";
  readonly path: string;
  readonly form: SourceForm;
  readonly encoding: Encoding;
  readonly byteOrderMark: boolean;
  /** Units, and what stands between them. */
  readonly body: readonly Node[];
  /** Whether executable statements and comments were lowered. Only then can it be printed. */
  readonly complete: boolean;
  /** The other files that were read for it, and the paths that were searched in vain. */
  readonly dependencies: readonly string[];
  readonly absent: readonly string[];
  /** Errors in declarations, and warnings for statements that are kept as text. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Any statement or block. */
export type Node = Unit | Entry | Specification | Executable | Interlude;

/** The node of one kind: `NodeOf<"call">`. */
export type NodeOf<K extends Node["kind"]> = Node & { readonly kind: K };

export function isUnit(node: Node | SourceFile): node is Unit {
  const { kind } = node;
  return kind === "module" || kind === "procedure" || kind === "program" || kind === "blockData";
}
