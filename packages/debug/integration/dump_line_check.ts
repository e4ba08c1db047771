// `pygc-debug dump` reads a command line as Python does.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { scratch } from "../../../scripts/testing/scratch.ts";
import { run } from "../../../scripts/pythons/commands.ts";
import { NEWEST, OLDEST_AND_NEWEST, pythonWith } from "../../../scripts/pythons/python3.ts";
import { dumpOf, holderOf } from "./dump_programs.ts";

const SHOW = `import signal, sys
print(sys.argv, sys.path, sys.flags, sys.warnoptions, sys._xoptions, sorted(globals()), __name__)
print(globals().get("__file__"), __package__, __spec__ and __spec__.name, type(__loader__))
print(sys.modules["__main__"].__dict__ is globals(), signal.getsignal(signal.SIGTERM))
print(sys._getframe().f_lineno)
`;

function assertSameAsPlainRun(command: string[], cwd: string): void {
  const [plain, dumped] = [command, dumpOf("heap.pygc", command)].map(([program, ...args]) =>
    spawnSync(program!, args, { cwd, input: SHOW, encoding: "utf8" })
  );
  assert.equal(plain!.status, 0, plain!.stderr);
  assert.deepEqual(
    [command, dumped!.stdout, dumped!.stderr, dumped!.status],
    [command, plain!.stdout, `${plain!.stderr}Wrote heap.pygc\n`, 0],
  );
}

for (const { path, version } of OLDEST_AND_NEWEST) {
  Deno.test(`dump interprets a command line as CPython ${version} does`, async () => {
    using folder = scratch();
    const cwd = folder.path("");
    Deno.mkdirSync(folder.path("app"));
    for (const name of ["show.py", "bare", "-odd", "app/__main__.py"]) folder.write(name, SHOW);
    folder.write("skip.py", `not Python at all\n${SHOW}`);
    await run([path, "-m", "zipapp", "app"], { cwd });
    await run([path, "-c", "import py_compile as p; p.compile('show.py', 'built.pyc')"], { cwd });
    const lines = [
      ["-um", "show", "-c", "x.py"],
      ["-mapp"],
      ["-Bc", SHOW, "", "-m"],
      [`-c${SHOW}`],
      ["-W", "ignore", "-X", "utf8", "./bare", "show.py"],
      ["-Wignore:x.py", "--check-hash-based-pycs", "always", "-S", "show.py"],
      ["-I", "show.py"],
      ["--", "-odd", "--"],
      ["-", "a"],
      [],
      ["app", "a"],
      ["-I", "app.pyz"],
      ["built.pyc"],
      ["-ux", "skip.py"],
      ["-Eum", "show", "-c", "x.py"],
      [`-Sc${SHOW}`],
      ["-I", "--", "-odd", "--"],
      ["-E", "-", "a"],
      ["-I"],
      ["-E", "app", "a"],
      ["-E", "built.pyc"],
      ["-Ix", "skip.py"],
      ...(/^3\.(8|9|10)\./.test(version) ? [] : [["-Pm", "platform"], ["-P", "app/"]]),
    ];
    for (const line of lines) assertSameAsPlainRun([path, ...line], cwd);
  });
}

Deno.test("the interpreter is found under any name, and after a prefix", async () => {
  using folder = scratch();
  const cwd = folder.path("");
  const shell = (name: string, line: string) =>
    Deno.writeTextFileSync(folder.path(name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });
  folder.write("show.py", SHOW);
  await run([NEWEST, "-m", "venv", "--without-pip", "venv"], { cwd });
  for (const name of ["python3.13t", "python.exe", "snake"]) {
    Deno.symlinkSync(NEWEST, folder.path(name));
  }
  shell("wrapper", `PY=./snake\nexec "$PY" -u "$@"`);
  shell("with_env", `export A=1\nexec "$@"`);
  shell("isolated", `exec ./snake -I "$@"`);
  shell("with_path", `PYTHONPATH=src exec ./snake "$@"`);
  shell("uv", `shift 3\nexec "$@"`);
  for (
    const python of [
      "./python3.13t",
      "./python.exe",
      "./snake",
      "venv/bin/python",
      "./wrapper",
      "./with_env ./snake",
      "./snake -E",
      "./isolated",
      "./with_path",
      "env -i venv/bin/python",
      "env PYTHONPATH=src venv/bin/python -u",
      "env -u B A=1 timeout 60 nice -n 1 ./snake",
      "./uv run --python python3 ./snake",
    ]
  ) assertSameAsPlainRun([...python.split(" "), "show.py"], cwd);
});

Deno.test("any wrapper works, and a command that starts no Python is reported", async () => {
  using folder = scratch();
  const [cwd, out] = [folder.path(""), folder.path("heap.pygc")];
  folder.write("app.py", "class Payload: pass\nKEPT = [Payload()]");
  folder.write("test_x.py", "import app\ndef test_nothing(): pass");
  Deno.writeTextFileSync(folder.path("serve"), `#!/bin/sh\n${NEWEST} -c 0\n${NEWEST} app.py`, {
    mode: 0o755,
  });
  const tools = pythonWith("coverage", "pytest");
  Deno.writeTextFileSync(
    folder.path("coverage"),
    `#!${tools}\nimport sys\nfrom coverage.cmdline import main\nsys.exit(main())`,
    { mode: 0o755 },
  );
  for (const line of ["./coverage run app.py", `${tools} -m pytest -q test_x.py`, "./serve"]) {
    const { status, stderr } = await run(dumpOf(out, line.split(" ")), { cwd });
    assert.equal(status, 0, stderr);
    assert.match((await holderOf(out, "Payload"))!, /KEPT.*\[0\] -> (app\.)?Payload/, line);
  }
  const { status, stderr } = await run(dumpOf(out, ["true"]));
  assert.deepEqual([status, /It must start CPython 3.8/.test(stderr)], [2, true]);
});
