import { pyodide } from "../../../scripts/pythons/commands.ts";
import { checkBorrowedReferences, checkDumps } from "./dump_checks.ts";

for (const version of ["3.12", "3.13"]) {
  Deno.test(`a dump of Pyodide's CPython ${version} finds the planted leaks`, () =>
    checkDumps(pyodide(version)));
}

for (const version of ["3.14", "3.15"]) {
  Deno.test(`on Pyodide's CPython ${version}, what a running frame holds is alive`, () =>
    checkBorrowedReferences(pyodide(version)));
}
