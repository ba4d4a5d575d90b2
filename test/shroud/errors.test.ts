import { InputError } from "@forbind/core/diagnostics/report";
import { parseDeclaration } from "@forbind/core/frontends/cxx/parse";
import { textAt } from "@forbind/core/frontends/cxx/tokens";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { declaring, translate } from "./translate.ts";

test("an error points inside the decl, however the YAML folds it", async () => {
  const { messages } = await translate(`declarations:
- decl: void plain(int a,
                   dubble b)
- decl: |
    void literal(int a,
        int *b +intnet(in))
- decl: "void quoted(int *a +dimension(size(c)))"
- decl: void unclosed(int a
`);
  expect(messages.toSorted()).toEqual([
    "lib.yaml:3:20: error: unknown type 'dubble'",
    "lib.yaml:6:17: error: unknown attribute '+intnet'",
    "lib.yaml:7:45: error: there is no argument 'c'",
    "lib.yaml:8:28: error: expected ',' or ')', but found the end of the text",
  ]);
});

test("unknown keys, options and fields are warned of, with the nearest", async () => {
  const { library, diagnostics } = await translate(`libary: x
options: {wrap_pyton: true, C_prefix: X_}
format: {C_prefx: X_, my_own_field: y}
declarations:
- decl: void f()
  cxx-template: []
`);
  expect(library).toBeDefined();
  expect(diagnostics.map(({ hint }) => hint).toSorted()).toEqual([
    "did you mean 'C_prefix'?",
    "did you mean 'cxx_template'?",
    "did you mean 'library'?",
    "did you mean 'wrap_python'?",
    "it is a format field: put it under 'format'",
  ]);
});

test.each([
  ["a: [", "this is not valid YAML"],
  ["- a list", "the file must be a mapping, not a list"],
  ["library: ../up", "'../up' cannot name a library"],
  ["language: rust", "the language must be 'c' or 'c++'"],
  ["options: {wrap_c: maybe}", "the option 'wrap_c' must be true or false"],
  ["options: {F_name_impl_template: {library}}", "must be text, not a mapping"],
  ['cxx_header: a.h"b', "is not the name of a header"],
  ["splicer: {c: [gone.c]}", "cannot find the splicer file 'gone.c'"],
  ["statements: {fc: {extend: [{name: f_in_native}]}}", "'statements' is not supported"],
  [declaring("int x +name(a b)"), "'a b' is not a valid name"],
  [declaring("f()"), "'f' needs a result type"],
  [declaring("void f(int a, int a)"), "two arguments are named 'a'"],
  [declaring("void f(int a +intent(out))"), "passed by value cannot be 'out'"],
  [declaring("void f(int *a +rank(1)+dimension(2))"), "cannot be used together"],
  [declaring("int *f() +destructor_name(gone)"), "there is no destructor 'gone'"],
  [declaring("enum E {A}", "enum E {B}"), "'E' is declared twice"],
  [declaring("void f()\n  attrs: {x: {rank: 1}}"), "'f' has no argument 'x'"],
  [declaring("void f()\n  cpp_if: USE_X"), "must start with 'if', 'ifdef' or 'ifndef'"],
  [declaring("void f()\n  C_error_pattern: gone"), "there is no pattern 'gone'"],
  [declaring("void f(int a)\n  fortran_generic: [{decl: (long b)}]"), "no argument 'b'"],
  [declaring("template<T> void f()\n  cxx_template:\n  - instantiation: <int, int>"), "takes 1"],
  [declaring("struct S { int a; union U b; }"), "unknown type 'U'"],
])("%j is an error", async (yaml, cause) => {
  const { library, messages } = await translate(yaml);
  expect(library).toBeUndefined();
  expect(messages[0]).toMatch(/^lib\.yaml:\d+:\d+: error: /);
  expect(messages[0]).toContain(cause);
});

test("what cannot be bound is skipped by name, and fails under --strict", async () => {
  const yaml = declaring("int print(const char *format, ...)", "void move(int &&x)", "void f()");
  const { library, messages } = await translate(yaml);
  expect(library?.functions.map(({ name }) => name)).toEqual(["f"]);
  expect(messages).toEqual([
    "lib.yaml:2:9: warning: 'print' is not bound: it takes a variable number of arguments",
    "lib.yaml:3:9: warning: 'move' is not bound: 'x' is an rvalue reference",
  ]);
  expect((await translate(yaml, { strict: true })).library).toBeUndefined();
});

test("a statement group for one type costs only what uses that type", async () => {
  const { library, messages } = await translate(`
statements: {fc: {extend: [{name: f_in_odd}]}}
${declaring("struct Odd\n  options: {typemap_sgroup: odd}", "void use(Odd x)", "void other()")}`);
  expect(library?.functions.map(({ name }) => name)).toEqual(["other"]);
  expect(messages.at(-1)).toContain("'use' is not bound: its type 'Odd' is not bound");
});

test("a statement group is no warning where it could change a wrapper", async () => {
  const grouped = (name: string) => `statements: {fc: {extend: [{name: f_in_${name}}]}}
declarations:
- block: true
  options: {typemap_sgroup: ${name}}
  declarations: [{decl: struct Odd}]
`;
  expect((await translate(grouped("odd"))).library?.structs).toEqual([]);
  expect((await translate(grouped("native"))).printed).toContain("error: 'statements' is not");
});

test.each(["void f() +custom(x)", "void f(int a +custom(x))", "void f(int a +operator(x))"])(
  "an attribute with no effect is warned of, whatever the target: %s",
  async (decl) => {
    const { printed } = await translate(declaring(decl), { targets: ["python"] });
    expect(printed).toMatch(/^lib.yaml:2:9: warning: the attribute '\+\w+' has no effect/);
  },
);

describe("limits", () => {
  const levels = Array.from(
    { length: 12 },
    (_, i) => `k${i + 1}: &a${i + 1} [${`*a${i}, `.repeat(9)}]`,
  );
  const templates = `- decl: template<T> class C
  cxx_template: [${Array.from({ length: 30 }, (_, i) => `{instantiation: <${i}>}`)}]
  declarations:`;
  const nestedTemplates = [0, 1, 2, 3, 4].map((i) =>
    templates.replace("class C", `class C${i}`).replace(/^/gm, "  ".repeat(i)),
  );
  test.each([
    ["an alias bomb", `k0: &a0 [x]\n${levels.join("\n")}`, "the aliases expand beyond"],
    ["an alias of itself", "declarations: &a [*a]", "has no finished anchor"],
    ["deep lists", `a: ${"[".repeat(20_000)}${"]".repeat(20_000)}`, "nested deeper"],
    ["deep types", declaring(`${"vector<".repeat(5000)}int f()`), "nested deeper"],
    ["deep structs", declaring(`${"struct S {".repeat(500)}${"};".repeat(500)}`), "nested deeper"],
    [
      "a deep expression",
      declaring(`int *f() +dimension(${"(".repeat(900)}1${")".repeat(900)})`),
      "nested deeper",
    ],
    ["a long expression", declaring(`int *f() +dimension(${"1+".repeat(50_000)}1)`), "longer than"],
    ["templates in templates", `declarations:\n${nestedTemplates.join("\n")}`, "more than"],
    ["a huge file", `# ${"x".repeat(9_000_000)}`, "larger than the limit"],
  ])("%s", async (_, yaml, cause) => {
    const { library, messages } = await translate(yaml);
    expect(library).toBeUndefined();
    expect(messages.join("\n")).toContain(cause);
  });
});

describe("random declarations", () => {
  const word = fc.constantFrom(
    ..."const unsigned long int char void double string vector A T E x y f static typedef".split(
      " ",
    ),
    ..."struct class enum template namespace operator using extern constructor __proto__".split(
      " ",
    ),
    ..."( ) < > [ ] { } * & && , ; : :: ~ = + ... 1 0x ' \" /* - /".split(" "),
    ..."+rank(1) +dimension(x) +intent(out) +implied(size(x)) +hidden +deref(raw) +len=3".split(
      " ",
    ),
  );
  const valid = [
    "const vector < int > & f ( A * x , int y = 1 ) const",
    "void f ( int ( * x ) ( char * * y , E ) , double * y [ 1 ] )",
    "struct T { int x , * y ; char f [ 1 ] ; }",
    "enum class T : long { x = 1 , y = x + 1 }",
    "typedef A * ( * T ) ( string & x )",
  ].map((text) => text.split(" "));
  const edits = fc.array(fc.tuple(fc.nat(30), fc.nat(1), word), { maxLength: 3 });
  const mutated = fc
    .tuple(fc.constantFrom(...valid), edits)
    .map(([words, changes]) =>
      changes.reduce((all, [at, cut, added]) => all.toSpliced(at, cut, added), words).join(" "),
    );
  const settings = { seed: Number(process.env.FUZZ_SEED ?? 1) };
  const scale = Number(process.env.FUZZ_SCALE ?? 1);

  test("parse, or fail with a place", () => {
    const soup = fc.array(word, { maxLength: 20 }).map((words) => words.join(" "));
    const property = fc.property(fc.oneof(mutated, soup, fc.string()), (text) => {
      try {
        expect(
          parseDeclaration(textAt(text, { file: "f", line: 1, column: 1 }), "A").kind,
        ).toBeTruthy();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.diagnostics[0].place).toMatchObject({ line: 1 });
      }
    });
    fc.assert(property, { ...settings, numRuns: 5000 * scale });
  });

  test("translate, or fail at a line of the file", async () => {
    const property = fc.asyncProperty(
      fc.array(mutated, { minLength: 20, maxLength: 20 }),
      async (texts) => {
        const decls = texts.map(
          (text, i) => `namespace n${i}\n  declarations: [{decl: ${JSON.stringify(text)}}]`,
        );
        const { messages } = await translate(declaring("class A", "enum E {Z}", ...decls));
        for (const message of messages) expect(message).toMatch(/^lib\.yaml:\d+:\d+: /);
      },
    );
    await fc.assert(property, { ...settings, numRuns: 60 * scale });
  });
});
