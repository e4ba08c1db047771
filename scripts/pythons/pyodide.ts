// Runs a Python script on Pyodide as `python` would: pyodide.ts VERSION SCRIPT [ARGUMENT...]

import { readFileSync } from "node:fs";
import process from "node:process";

const [version, script, ...args] = process.argv.slice(2);
const { loadPyodide } = await import(`pyodide-${version}`);
const pyodide = await loadPyodide();
pyodide.runPython(`import sys; sys.argv = ${JSON.stringify([script, ...args])}`);
pyodide.FS.writeFile("/tmp/main.py", readFileSync(script!));
// Given the source itself, Pyodide keeps its syntax tree alive, which slows every collection.
pyodide.runPython('exec(compile(open("/tmp/main.py").read(), "main.py", "exec"))');
