// Runs a Python script on Pyodide as `python` would: pyodide.ts VERSION SCRIPT [ARGUMENT...]

import { dirname, isAbsolute, resolve } from "node:path";
import process from "node:process";

const [version, script, ...args] = process.argv.slice(2);
const argv = [resolve(script!), ...args];
const { loadPyodide } = await import(`pyodide-${version}`);
const pyodide = await loadPyodide();

// The script can reach the folders of the absolute paths that it is given.
const folders = [...new Set(argv.filter((arg) => isAbsolute(arg)).map((path) => dirname(path)))];
for (const folder of folders) {
  if (!folders.some((outer) => folder.startsWith(`${outer}/`))) pyodide.mountNodeFS(folder, folder);
}

// Given the source itself, Pyodide would keep its syntax tree alive, which slows every collection.
process.exitCode = pyodide.runPython(`
import sys
sys.argv = ${JSON.stringify(argv)}
sys.dont_write_bytecode = True
__file__, status = sys.argv[0], 0
try:
    exec(compile(open(__file__, "rb").read(), __file__, "exec"))
except SystemExit as request:
    status = request.code or 0
status if isinstance(status, int) else 1`);
