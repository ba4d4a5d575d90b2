/** A syntax error in one statement. */
export class SyntaxFault {
  readonly message: string;
  /** How many characters that are not blank come before it in the statement. */
  readonly marks: number;
  readonly hint: string | undefined;

  constructor(message: string, marks: number, hint?: string) {
    this.message = message;
    this.marks = marks;
    this.hint = hint;
  }
}

/** Blanks are not counted, since fixed form is parsed without them. */
export function countMarks(text: string, end: number): number {
  return text.slice(0, end).replace(/\s+/g, "").length;
}

/** `countMarks` for ends that never decrease, which reads the text only once. */
export function markCounter(text: string): (end: number) => number {
  let [read, marks] = [0, 0];
  return (end) => {
    if (end > read) marks += countMarks(text.slice(read, end), end - read);
    read = Math.max(read, end);
    return marks;
  };
}

/** The offset in `text` of the character that has `marks` others before it, blanks apart. */
export function offsetOfMark(text: string, marks: number): number {
  let left = marks;
  for (const { index, 0: word } of text.matchAll(/\S+/g)) {
    if (left < word.length) return index + left;
    left -= word.length;
  }
  return text.trimEnd().length;
}
