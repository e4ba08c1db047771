// Runs a Python script on MicroPython's WebAssembly build: micropython.ts SCRIPT

// Not a literal, since the package has no types.
const module = "@micropython/micropython-webassembly-pyscript/micropython.mjs";
const { loadMicroPython } = await import(module);
const python = await loadMicroPython();
python.runPython(Deno.readTextFileSync(Deno.args[0]!));
