import type { Location } from "../../../diagnostics/report.ts";
import type { Dimension, Expression } from "./expression.ts";

/** A descriptor file as it was written: nothing is inherited, evaluated or checked yet. */
export interface DescriptorFile {
  readonly name: string;
  readonly location: Location;
  readonly definitions: readonly Definition[];
  readonly groups: readonly GroupNode[];
}

export type Definition =
  | { readonly kind: "macro"; readonly location: Location; name: string; value: Expression }
  /** A `%` line, without the percent sign. */
  | { readonly kind: "verbatim"; readonly location: Location; readonly text: string };

export type Category = "integer" | "real" | "complex" | "logical";

/** A type, with usertypes already replaced by what they stand for. */
export type TypeNode =
  /** Without `bytes` it has the default size. A complex number's size is that of one part. */
  | { readonly kind: Category; readonly bytes?: number }
  /** Without `length` it is `string`: as long as the caller's. */
  | { readonly kind: "character"; readonly length?: Expression }
  | { readonly kind: "address" }
  | { readonly kind: "external" }
  | { readonly kind: "derived"; readonly name: string }
  /** A usertype that only mppl can resolve. */
  | { readonly kind: "opaque"; readonly name: string; readonly character: boolean };

export interface TypeUse {
  readonly type: TypeNode;
  /** Whether it was written with a leading underscore. */
  readonly pointer: boolean;
  readonly location: Location;
}

/** What a group can give to its variables, and a variable can overrule. */
export interface Properties {
  type?: TypeUse;
  dimensions?: readonly Dimension[];
  compileAs?: readonly Dimension[];
  limited?: readonly Dimension[];
  units?: string;
}

export type Language = "fortran" | "c" | "c++";

interface Documented {
  readonly name: string;
  readonly location: Location;
  readonly comments: string[];
}

export interface GroupNode extends Documented, Properties {
  /** A `%%%` group describes a derived type. */
  readonly derived: boolean;
  readonly attributes: string[];
  readonly entries: EntryNode[];
  language?: Language;
  common?: string;
  /** The name of its include file. */
  file?: string;
}

export const ROUTINE_WORDS = [
  "subroutine",
  "function",
  "csubroutine",
  "cfunction",
  "builtin",
  "command",
] as const;

export type RoutineWord = (typeof ROUTINE_WORDS)[number];

export interface ArgumentNode {
  readonly name: string;
  readonly location: Location;
  readonly type: TypeUse | undefined;
  readonly dimensions: readonly Dimension[] | undefined;
  /** Marked with `&`: a C function takes its address. */
  readonly byReference: boolean;
}

export interface Initializer {
  readonly location: Location;
  readonly items: readonly Expression[];
}

/** A variable or a routine. */
export interface EntryNode extends Documented, Properties {
  routine?: RoutineWord;
  arguments?: readonly ArgumentNode[];
  /** The text between a routine's parentheses. */
  signature?: string;
  readonly attributes: { readonly name: string; readonly added: boolean }[];
  readonly flags: ("SET" | "GET" | "parameter")[];
  alias?: { readonly text: string; readonly location: Location };
  initializer?: Initializer;
}
