import assert from "node:assert/strict";
import { splitForLauncher } from "./launcher_line.ts";

/** Returns the command line with a `|` where the launcher goes. */
function split(line: string): string | undefined {
  const { python, program } = splitForLauncher(line.split(" ")) ?? {};
  return python && [...python, "|", ...program!].join(" ");
}

Deno.test("a command needs no launcher if its Python will read PYTHONPATH", () => {
  for (
    const line of [
      "python -um mod -I",
      "python -W ignore::SyntaxWarning -WIgnore app.py -E",
      "env A=1 timeout -s INT 5 python3.12 app.py",
      "uv run --python python3 app.py",
      "coverage run -p app.py",
      "gunicorn app:app",
    ]
  ) assert.equal(split(line), undefined, line);
});

Deno.test("the launcher goes between the interpreter's options and the program", () => {
  for (
    const [line, expected] of [
      ["python -Ium mod -c x", "python -Iu | -m mod -c x"],
      ["python -OOScmax", "python -OOS | -c max"],
      ["python -E -Wx.py app -W", "python -E -W x.py | app -W"],
      ["python --check-hash-based-pycs never -S a", "python --check-hash-based-pycs never -S | a"],
      ["python -I -- -m a", "python -I | -- -m a"],
      ["python -Ixu app", "python -Iu | -x app"],
      ["env -i python - a", "env -i python | - a"],
      ["env PYTHONPATH=src coverage run app.py", "env PYTHONPATH=src coverage run | app.py"],
      ["sudo -E python -u app.py", "sudo -E python -u | app.py"],
      ["conda run -n web python app.py", "conda run -n web python | app.py"],
      ["node pyodide.mjs 3.12 app.py", "node pyodide.mjs 3.12 | app.py"],
    ]
  ) assert.equal(split(line!), expected);
});
