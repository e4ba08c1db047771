// Runs a Python script on Pyodide as `python` would: pyodide.ts VERSION SCRIPT [ARGUMENT...]

import { readFileSync } from "node:fs";
import process from "node:process";

const [version, script, ...args] = process.argv.slice(2);
const { loadPyodide } = await import(`pyodide-${version}`);
const pyodide = await loadPyodide();
pyodide.runPython(`import sys; sys.argv = ${JSON.stringify([script, ...args])}`);
pyodide.runPython(readFileSync(script!, "utf8"));
