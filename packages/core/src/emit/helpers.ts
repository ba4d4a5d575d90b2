const MARKER = /^(?:\/\/|!|#) @helper (.+)\n/m;

interface Helper {
  readonly text: string;
  readonly order: number;
  needs?: readonly Helper[];
}

const isWord = (name: string): boolean => /^\w+$/.test(name);

/**
 * Matches each of `names`, and other words that start as one does. A pattern of the whole names
 * takes longer to compile than a small job takes to run it.
 */
export function wordsLike(names: readonly string[], flags: "g" | "gi"): RegExp {
  const starts = new Set(names.map((name) => name.slice(0, 4)));
  return new RegExp(`\\b(?:${[...starts].join("|")})\\w*`, flags);
}

/**
 * Helper code kept in real source files. A line `// @helper NAME...` (or with `!` or `#`) starts
 * a section that defines those names. Generated code pulls a section in by mentioning one of them,
 * so nothing keeps a list of what was used. A section comes after the ones that it needs.
 */
export class Helpers {
  readonly #byName = new Map<string, Helper>();
  #pattern: RegExp | undefined;

  constructor(...sources: readonly string[]) {
    let order = 0;
    for (const source of sources) {
      const [, ...pieces] = source.split(MARKER);
      for (let index = 0; index < pieces.length; index += 2) {
        const helper = { text: `${pieces[index + 1]?.trim()}\n`, order: order++ };
        for (const name of pieces[index]?.trim().split(/\s+/) ?? []) this.#byName.set(name, helper);
      }
    }
  }

  /** Every name that a helper defines, to be kept from users' declarations. */
  get names(): string[] {
    return [...this.#byName.keys()];
  }

  /** The text of the helpers that `code` mentions, and of those that they mention. */
  usedBy(code: string): string {
    const used = new Set(this.#mentionedIn(code));
    // The loop also visits what it adds.
    for (const helper of used) {
      helper.needs ??= this.#mentionedIn(helper.text);
      for (const need of helper.needs) used.add(need);
    }
    return [...used]
      .sort((a, b) => a.order - b.order)
      .map((helper) => helper.text)
      .join("\n");
  }

  #mentionedIn(text: string): Helper[] {
    this.#pattern ??= wordsLike(this.names.filter(isWord), "g");
    return [...new Set(text.match(this.#pattern))].flatMap((name) => this.#byName.get(name) ?? []);
  }
}
