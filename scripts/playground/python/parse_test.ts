import assert from "node:assert/strict";
import { parse } from "./parse.ts";

/** Returns each diagnostic as the text that it marks, and its message. */
function marksIn(source: string): [text: string, message: string][] {
  return parse(source).diagnostics.map((
    { from, to, message },
  ) => [source.slice(from, to), message]);
}

Deno.test("what is not supported is marked in place, with the reason", () => {
  const refused: [source: string, marked: string, reason: RegExp][] = [
    ["if a:\n    pass", "if a:", /no branches/],
    ["while True: pass", "while True: pass", /no branches/],
    ["for x in items:\n    pass", "for x in items:", /range/],
    ["a = [x for x in y]", "[x for x in y]", /comprehensions/],
    ["a = b[1:]", "1:", /slices/],
    ["a = 1 / 2", "/", /operator \//],
    ["a = 1 < 2 < 3", "1 < 2 < 3", /chained/],
    ["a: int = 1", ": int", /annotations/],
    ["a, b = pair", "a, b", /unpacking/],
    ["print(*a)", "*", /unpacking/],
    ["print(1, end='')", "end", /keyword/],
    ["print 'a'", "print 'a'", /print\(\.\.\.\)/],
    ["print(id(a))", "id", /built-in id/],
    ["print(a.__dict__)", "__dict__", /start with __/],
    ["print(f'{a:3}')", ":3", /f-string/],
    ["import os", "import os", /import gc/],
    ["from gc import collect", "from gc import collect", /import gc/],
    ["weakref.proxy(a)", "weakref.proxy", /weakref\.ref/],
    ["weakref.ref(a, lambda r: 1)", "lambda r: 1", /with def/],
    ["gc.garbage = []", "gc.garbage", /attribute of gc/],
    ["class A: pass\ndel A", "A", /not on the heap/],
    ["class A: pass\nclass A: pass", "A", /second definition/],
    ["class A(list): pass", "(list)", /base classes/],
    ["class A:\n    def run(self): pass", "def run(self): pass", /__init__, __del__/],
    ["def f():\n    local = []", "local", /local variables/],
    ["def f():\n    return 1", "return 1", /return/],
  ];
  for (const [source, marked, reason] of refused) {
    const marks = marksIn(source);
    assert.deepEqual(marks.map(([text]) => text), [marked], source);
    assert.match(marks[0]![1], /^Not supported: /);
    assert.match(marks[0]![1], reason);
  }
});

Deno.test("every unsupported line is marked, and the statements before the first one run", () => {
  const source = "a = []\nfor i in range(2):\n    break\n    continue\nb = []\nassert b\n";
  assert.deepEqual(marksIn(source).map(([text]) => text), ["break", "continue", "assert b"]);
  assert.deepEqual(parse(source).statements.map(({ kind }) => kind), ["assign"]);
});

Deno.test("a syntax error is marked on its line, and the statements before it run", () => {
  for (
    const line of [
      "b = = 1",
      "b = (1,",
      "b = 'open",
      "  b = 1",
      "1 = b",
      "b = 01",
      "b = 0x_",
      "class B:",
    ]
  ) {
    const { statements, diagnostics } = parse(`a = 1\n${line}`);
    assert.deepEqual([statements.length, diagnostics.length], [1, 1], line);
    assert.match(diagnostics[0]!.message, /^(Syntax|Indentation)Error/);
    assert.ok(diagnostics[0]!.from >= "a = 1\n".length, line);
  }
});

Deno.test("a program with no statement has no diagnostic", () => {
  for (const source of ["", "\n\n", "  ", "# a comment", "# a comment\n"]) {
    assert.deepEqual(parse(source), { statements: [], diagnostics: [] }, JSON.stringify(source));
  }
});

Deno.test("a program that is too long or too deep is refused", () => {
  assert.match(marksIn("a = 1\n".repeat(2000))[0]![1], /10,000 characters/);
  assert.match(marksIn(`a = ${"[".repeat(200)}${"]".repeat(200)}`)[0]![1], /levels of nesting/);
  const { statements, diagnostics } = parse("1\n".repeat(1001));
  assert.equal(statements.length, 1000);
  assert.match(diagnostics[0]!.message, /1,000 steps/);
});
