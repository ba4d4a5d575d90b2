import type { FortranVariable } from "../fortran-scope.ts";

/** A parameter of the C function, as C and as its Fortran interface declare it. */
export interface Wire {
  readonly name: string;
  readonly c: string;
  readonly f: FortranVariable;
}

/**
 * How one argument travels: Fortran caller, Fortran wrapper, C function, library, and back.
 * The back ends only put these parts in order.
 */
export interface Crossing {
  /** The Fortran wrapper. */
  readonly dummies?: readonly FortranVariable[];
  readonly locals?: readonly FortranVariable[];
  readonly prepare?: readonly string[];
  /** One for each wire. */
  readonly actuals?: readonly string[];
  readonly finish?: readonly string[];
  /** Whether Fortran callers could use the wires as they are, with no wrapper. */
  readonly isBare?: boolean;

  /** The C function. */
  readonly wires?: readonly Wire[];
  readonly before?: readonly string[];
  /** What the library is given. */
  readonly operand?: string;
  readonly after?: readonly string[];
  /** After every output has been read, since one may point into a temporary. */
  readonly cleanUp?: readonly string[];
  /** Whether Fortran calls a C function of its own, named with `_bufferify`. */
  readonly isBuffered?: boolean;
}

export interface ResultCrossing extends Crossing {
  /** The statement that calls the library and keeps its result in `kept`. */
  readonly call: (expression: string) => string;
  readonly kept?: string;
  /** What the C function returns: its type in both languages, and the value. */
  readonly returns?: { readonly c: string; readonly f: string; readonly value: string };
  /** Whether that is the library's own result, untouched. */
  readonly isUntouched?: boolean;
  /** The Fortran variable that takes what the C function returns. */
  readonly receiver?: string;
  /** The Fortran function's result. */
  readonly result?: FortranVariable;
}

/** An output, apart from the way it leaves the library. */
export type Output = Omit<ResultCrossing, "call">;

/** Joins the parts of one crossing, in order. Of single values, the last wins. */
export function join(...parts: readonly Output[]): Output {
  const all: Record<string, unknown> = {};
  for (const part of parts as readonly Record<string, unknown>[]) {
    for (const key in part) {
      const known = all[key];
      all[key] = Array.isArray(known) ? known.concat(part[key]) : part[key];
    }
  }
  return all;
}

/** The crossings of a whole call, part by part. */
export type Parts = Required<Omit<Crossing, "operand">>;

export function partsOf(crossings: readonly Crossing[]): Parts {
  const [first = {}] = crossings;
  let { dummies, locals, prepare, actuals, finish, wires, before, after, cleanUp } = first;
  for (const next of crossings.slice(1)) {
    dummies = both(dummies, next.dummies);
    locals = both(locals, next.locals);
    prepare = both(prepare, next.prepare);
    actuals = both(actuals, next.actuals);
    finish = both(finish, next.finish);
    wires = both(wires, next.wires);
    before = both(before, next.before);
    after = both(after, next.after);
    cleanUp = both(cleanUp, next.cleanUp);
  }
  return {
    dummies: dummies ?? NONE,
    locals: locals ?? NONE,
    prepare: prepare ?? NONE,
    actuals: actuals ?? NONE,
    finish: finish ?? NONE,
    wires: wires ?? NONE,
    before: before ?? NONE,
    after: after ?? NONE,
    cleanUp: cleanUp ?? NONE,

    isBare: crossings.every((one) => one.isBare && !one.prepare?.length),
    isBuffered: crossings.some((one) => one.isBuffered),
  };
}

const NONE: readonly never[] = [];

function both<T>(first?: readonly T[], second?: readonly T[]): readonly T[] | undefined {
  return first && second ? first.concat(second) : (first ?? second);
}

export const NO_RESULT: ResultCrossing = {
  call: (expression) => `${expression};`,
  isBare: true,
  isUntouched: true,
};

/** `type name`, with no blank after a star. */
export function typed(type: string, name: string): string {
  return /[*&]$/.test(type) ? type + name : `${type} ${name}`;
}
