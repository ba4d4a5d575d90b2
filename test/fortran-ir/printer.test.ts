import { readFileSync } from "node:fs";
import {
  attachPragmaRegions,
  clone,
  detachPragmaRegions,
  encodeFile,
  findAll,
  parseExpression,
  parseSource,
  parseStatements,
  printFile,
  readFiles,
  substitute,
  transform,
} from "@forbind/core/fortran/index";
import { describe, expect, test } from "vitest";
import { FC, Project } from "../support/project.ts";

const sample = (name: string) => readFileSync(new URL(name, import.meta.url), "utf8");

async function outputOf(name: string, text: string) {
  const project = new Project({ [name]: text });
  const lenient = ["-std=legacy", "-w", "-ffree-line-length-none"];
  await project.run(["gfortran", ...lenient, name, "-o", "program"]);
  return project.run(["./program"]);
}

describe.each(["modern.f90", "old.f"])("%s", (name) => {
  const text = sample(name);
  const file = parseSource(text, { path: name });

  test("is wholly parsed, and comes back unchanged, even as a copy", () => {
    expect(file.diagnostics).toEqual([]);
    expect(printFile(file)).toBe(text);
    expect(printFile(clone(file))).toBe(text);
  });

  test("does the same when it is printed anew, in either form", async () => {
    const expected = await outputOf(name, text);
    const free = printFile(file, { reprint: true, form: "free" });
    const fixed = printFile(file, { reprint: true, form: "fixed" });
    expect(free).not.toBe(text);
    expect(await outputOf("free.f90", free)).toBe(expected);
    expect(await outputOf("fixed.f", fixed)).toBe(expected);
  });
});

test.each([
  ["CRLF and no last newline", Buffer.from("subroutine a\r\n  x = 1 ! \r\n\r\nend")],
  ["Latin-1", Buffer.from("! caf\xe9\nsubroutine a\nend\n", "latin1")],
  ["a byte-order mark", Buffer.from("\ufeffsubroutine a ! é\nend\n")],
  ["UTF-16", Buffer.from("\ufeffsubroutine a\r\nend\r\n", "utf16le")],
  ["big-endian UTF-16", Buffer.from("\ufeffsubroutine a\nend\n", "utf16le").swap16()],
])("a file with %s keeps its bytes", async (_, bytes) => {
  const [file] = await readFiles([new Project({ "a.f90": bytes }).path("a.f90")]);
  expect(findAll(file, "procedure")).toHaveLength(1);
  expect(encodeFile(file).equals(bytes)).toBe(true);
});

test("only the changed statement is printed anew, with its indentation and comment", () => {
  const file = parseSource("SUBROUTINE  A(X)\r\n    X=1;Y=2\r\n    CALL  B( X ) ! why\r\nEND\r\n");
  const edited = transform(file, (node) =>
    node.kind === "call" ? [{ ...node, args: [] }, ...parseStatements("x = 3")] : undefined,
  );
  expect(printFile(edited)).toBe(
    "SUBROUTINE  A(X)\r\n    X=1;Y=2\r\n    call B() ! why\r\n    x = 3\r\nEND\r\n",
  );
});

test("renaming a unit renames its end", () => {
  const file = parseSource("subroutine a\nend subroutine a\n");
  const renamed = transform(file, (node) =>
    node.kind === "procedure" ? { ...node, name: "b" } : node,
  );
  expect(printFile(renamed)).toBe("subroutine b\nend subroutine b\n");
});

test("removing statements keeps labels and loops whole", () => {
  const file = parseSource(
    "do 10 i = 1, 2\n  if (i > 1) call a\n  x = 1; call a\n10 call a\n20 if (x > 1) call a\nend\n",
  );
  const pruned = transform(file, (node) => (node.kind === "call" ? null : undefined));
  expect(printFile(pruned).replace(/^ +/gm, "")).toBe(
    "do 10 i = 1, 2\nx = 1\n10 continue\n20 continue\nend\n",
  );
});

test("a one-line if becomes a block, and a labelled loop gets an end, when they grow", async () => {
  const text =
    "k = 0\ndo 10 i = 1, 2\ndo 10 j = 1, 3\nif (j > 1) k = k + 1\n10 k = k + 10\nprint *, k\nend";
  const doubled = transform(parseSource(text), (node) =>
    node.kind === "assignment" ? [node, { ...node, label: undefined }] : undefined,
  );
  expect((await outputOf("a.f90", printFile(doubled))).trim()).toBe("128");
});

test("substitution swaps names, ignores case, and adds the parentheses that it needs", () => {
  const file = parseSource("y = A*b - a%b**X(1)\nend\n");
  const changed = substitute(file, [
    ["a", "b"],
    ["b", "a + 1"],
    ["x(1)", "-n"],
  ]);
  expect(printFile(changed)).toBe("y = b*(a + 1) - b%b**(-n)\nend\n");
});

test("pragma regions nest, and pragmas join their continuations", () => {
  const text = `!$omp parallel &
!$omp& private(i)
!$omp do
do i = 1, 2
  !$loki remove
  call a
  !$loki end remove
end do
!$omp end do nowait
!$omp end parallel
end
`;
  const file = attachPragmaRegions(parseSource(text));
  const opened = findAll(file, "pragmaRegion").map(({ open }) => open.content);
  expect(opened).toEqual(["parallel private(i)", "do", "remove"]);
  expect(printFile(file)).toBe(text);
  expect(findAll(detachPragmaRegions(file), "pragmaRegion")).toEqual([]);
  expect(findAll(attachPragmaRegions(parseSource(text), "loki"), "pragmaRegion")).toHaveLength(1);
});

test("a statement that cannot be parsed is kept and reported, and its block is still read", () => {
  const text = "subroutine a\n  x = 1\n  if (x +) then\n    call b\n  end if\nend\n";
  const file = parseSource(text);
  expect(file.diagnostics).toMatchObject([{ severity: "warning", place: { line: 3 } }]);
  expect(findAll(file, "unparsed").map((node) => node.text)).toEqual(["if (x +) then", "end if"]);
  expect(findAll(file, "call")).toHaveLength(1);
  expect(printFile(file, { reprint: true })).toContain("if (x +) then");
});

describe("a file with preprocessor lines", () => {
  const text = `#ifdef WIDE
subroutine a(x, y)
#else
subroutine a(x)
#endif
#include "b.h"
#ifdef WIDE
  call wide(x)
#else
  call narrow(x)
#endif
  call last(x &
#ifdef WIDE
    , y &
#endif
  )
end
`;
  const project = new Project({ "a.F90": text, "b.h": "real :: x\ncall early(x)\n" });
  const callees = (file: Parameters<typeof printFile>[0]) =>
    findAll(file, "call").map(({ callee }) => callee.kind === "name" && callee.name);

  test("shows both branches when it is not preprocessed", async () => {
    const [file] = await readFiles([project.path("a.F90")]);
    expect(callees(file)).toEqual(["wide", "narrow", "last"]);
    expect(printFile(substitute(file, [["wide", "w"]]))).toBe(text.replace("call wide", "call w"));
    expect(() => printFile(substitute(file, [["last", "l"]]))).toThrow(/preprocessor line/);
  });

  test("shows one when it is, and still prints as it was written", async () => {
    const [file] = await readFiles([project.path("a.F90")], { preprocess: true, compiler: [FC] });
    expect(callees(file)).toEqual(["early", "narrow", "last"]);
    expect(printFile(substitute(file, [["narrow", "n"]]))).toBe(
      text.replace("call narrow", "call n"),
    );
    expect(() => printFile(substitute(file, [["early", "e"]]))).toThrow(/included file/);
    const pruned = transform(file, (node) => (node.kind === "declaration" ? null : undefined));
    expect(() => printFile(pruned)).toThrow(/included file/);
  });
});

test("substitution leaves the names of a construct alone, and is not captured by them", () => {
  const text = "associate (a => a + 1)\ny = a*b\nend associate\nend\n";
  const file = parseSource(text);
  expect(printFile(substitute(file, [["a", "c"]]))).toBe(text.replace("=> a", "=> c"));
  expect(() => substitute(file, [["b", "2*a"]])).toThrow(/has its own 'a'/);
});

test("image selectors bind tighter than operators, and take keywords", () => {
  const parsed = parseExpression("a == b[1, stat=s]%c");
  expect(parsed).toMatchObject({ kind: "binary", right: { base: { kind: "coindex" } } });
});

test("blocks past the limit of nesting are kept as text, with few messages", () => {
  const text = `${"if (x) then\n".repeat(300)}${"end if\n".repeat(300)}end\n`;
  const file = parseSource(text);
  expect(file.diagnostics[0].message).toContain("deeper than the limit of 200");
  expect(file.diagnostics).toHaveLength(21);
  expect(printFile(file)).toBe(text);
});
