/** A declaration that is valid, but that no binding can pass. It is skipped with a warning. */
export class Unbindable extends Error {
  readonly hint: string | undefined;

  constructor(reason: string, hint?: string) {
    super(reason);
    this.name = "Unbindable";
    this.hint = hint;
  }
}
