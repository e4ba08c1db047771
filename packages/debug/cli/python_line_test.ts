import assert from "node:assert/strict";
import { readPythonLine, shellLine } from "./python_line.ts";

Deno.test("the interpreter's options are told from the program", () => {
  for (
    const [line, options, program] of [
      ["-um mod -c x", "-u", "-m mod -c x"],
      ["-mmod a", "", "-m mod a"],
      ["-Bc code", "-B", "-c code"],
      ["-OOcmax", "-OO", "-c max"],
      ["-W ignore app -W", "-W ignore", "app -W"],
      ["-Wx.py app.py", "-W x.py", "app.py"],
      ["-uX -m app.py", "-u -X -m", "app.py"],
      ["--check-hash-based-pycs always app", "--check-hash-based-pycs always", "app"],
      ["-I -- -m a", "-I", "-- -m a"],
      ["-m mod -- a", "", "-m mod -- a"],
      ["-P - -c", "-P", "- -c"],
      ["-Bxu app", "-Bu", "-x app"],
      ["-3.12 app", "-3.12", "app"],
    ]
  ) {
    const read = readPythonLine(line!.split(" "));
    assert.deepEqual([read.options.join(" "), read.program.join(" ")], [options, program], line);
  }
});

Deno.test("only a path is a script, and no program at all means stdin", () => {
  assert.equal(readPythonLine(["-W", "a.py", "b"]).script, "b");
  assert.equal(readPythonLine(["-m", "a.py"]).script, undefined);
  assert.deepEqual(readPythonLine(["-c", ""]).program, ["-c", ""]);
  assert.equal(readPythonLine(["-u"]).readsStdin, true);
});

Deno.test("a line that runs nothing is refused, with the cause", () => {
  assert.throws(() => readPythonLine(["-um"]), /-m needs a value/);
  assert.throws(() => readPythonLine(["-uV", "app.py"]), /with -uV Python runs no program/);
  assert.throws(() => readPythonLine(["--help-env"]), /runs no program/);
  assert.throws(() => readPythonLine([""]), /script is empty/);
});

Deno.test("a command is quoted for a shell", () => {
  assert.equal(shellLine(["a:b", "", "$x y", "it's"]), `a:b '' '$x y' 'it'\\''s'`);
});
