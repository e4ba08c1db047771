import { readJson } from "../packages.ts";
import { type Folder, PYTHON } from "./consumer.ts";

/** Its first word is a package that has a program, or a file. */
type Use = [denoPermissions: string[], words: string[], output: RegExp, exitCode?: number];

/** A use for each row of the manual's table of permissions. Writes the files that they need. */
export function usesFromJsr(folder: Folder, registryHost: string): Use[] {
  const { version } = readJson("package.json");
  const imports = ["gc-api", "conformance"]
    .map((name) => [`@pygc/${name}`, `jsr:@pygc/${name}@${version}`]);
  folder.write("deno.json", JSON.stringify({ imports: Object.fromEntries(imports) }));
  folder.write(
    "use.mjs",
    `import { createGc } from "@pygc/gc-api";
    const gc = createGc("3.13"), ring = gc.heap.list();
    ring.append(ring);
    ring.decref();
    console.log(gc.collect());`,
  );
  folder.write(
    "adapter.mjs",
    'import { pygcAdapter } from "@pygc/conformance"; export default pygcAdapter("3.12");',
  );

  const [env, read, write] = ["--allow-env", "--allow-read", "--allow-write"];
  const net = `--allow-net=${registryHost}`;
  const target = [env, read, write, net, "--allow-run"];
  const python = (code: string) => ["--", PYTHON, "-c", code];
  const passed = /\d\d+ passed, 0 failed/;
  return [
    [[], ["use.mjs"], /^1\n$/],
    [[env], ["conformance", "run", "--profile", "3.12"], passed],
    [target, ["conformance", "run", "--", PYTHON], passed],
    [target, ["conformance", "run", "--adapter", "adapter.mjs"], passed],
    [target, ["conformance", "fuzz", "--count", "5", "--seed", "1", "--", PYTHON], /agree on 5/],
    [
      [env, net],
      "conformance export --format python --profile 3.12".split(" "),
      /class GcConformance/,
    ],
    [[env, net], "conformance list --case isenabled.reports".split(" "), /isenabled\(\) is True/],
    [[env, net], ["debug", "helper"], /^def dump\(/m],
    [
      target,
      ["debug", "dump", "--out", "heap.pygc", ...python("import queue; Q = queue.Queue()")],
      /^$/,
    ],
    [[env, read], ["debug", "why", "heap.pygc", "--type", "Queue"], /__main__.Q -> queue.Queue/],
    [[env, read, write], ["debug", "report", "heap.pygc", "--out", "report.html"], /^$/],
    [["--allow-all"], ["debug", "run", "--out", "heaps", ...python("print(6 * 7)")], /^42$/m],
    [[env, read], ["debug", "leaks", "heaps"], /cannot be told/i, 2],
  ];
}
