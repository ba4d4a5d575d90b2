import fc from "fast-check";
import { expect, test } from "vitest";
import { readBlocks } from "./yaml-blocks.ts";
import { readAnyYaml } from "./yaml-complete.ts";
import type { Node } from "./yaml-node.ts";

const sourceOf = (text: string) => ({
  text,
  at: (column: number) => ({ file: "", line: 1, column }),
});

/** A node with its places spelled out. */
function shown(node: Node | undefined): unknown {
  const place = node?.locate(0).column;
  if (node?.kind === "list") return { place, items: node.items.map(shown) };
  if (node?.kind !== "map") return [place, node?.locate(3).column, node?.text, node?.blank];
  return { place, pairs: [...node.pairs.values()].map((p) => [shown(p.key), shown(p.value)]) };
}

const USUAL = `# A library.
library: zoo
options:
  wrap_python: true   # for the tests
  C_name_template: "{C_prefix}{function_name}"
copyright:
  -
  - Größe, 'quoted'
declarations:
- decl: void feed(const std::string &food,
                  int *left +intent(out))
  splicer:
    c: |
      #ifdef A

        a: b;
      #endif
    f: |-
      continue

- decl: ~Animal()
  doxygen:
    brief:
      Ends the animal,
      for good.
  options:
  format :
    function_suffix: ''
`;

test("the usual file needs no complete parser", () => {
  expect(shown(readBlocks(sourceOf(USUAL)))).toEqual(shown(readAnyYaml(sourceOf(USUAL))));
});

test("whatever it reads, the complete parser reads alike", () => {
  const pieces = [
    ..." \n-:#|>'\"&*[{,?~\t\\é",
    "  ",
    "\n  ",
    "- ",
    ": ",
    " #",
    "a: ",
    "null",
    "---",
    "",
  ];
  const edit = fc.tuple(fc.nat(USUAL.length), fc.nat(8), fc.constantFrom(...pieces));
  let read = 0;
  const agrees = fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
    const text = edits.reduce((all, [at, cut, put]) => {
      return all.slice(0, at) + put + all.slice(at + cut);
    }, USUAL);
    const quick = readBlocks(sourceOf(text));
    if (!quick) return;
    read++;
    expect(shown(quick), text).toEqual(shown(readAnyYaml(sourceOf(text))));
  });
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
  expect(read).toBeGreaterThan(300);
});
