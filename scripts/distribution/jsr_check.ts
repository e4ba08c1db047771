import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { PACKAGES, publicEntryPoints, readJson } from "../packages.ts";
import { run } from "../pythons/commands.ts";
import { inRepository } from "../repository.ts";
import { Folder, PYTHON } from "./consumer.ts";

const DENO = Deno.execPath();
const inCheckout = { cwd: inRepository("."), env: { NO_COLOR: "1" } };

/** The paths of what `deno publish` would upload. */
async function publishedFiles(): Promise<string[]> {
  const { status, stderr } = await run([DENO, "publish", "--dry-run", "--allow-dirty"], inCheckout);
  assert.equal(status, 0, stderr);
  assert.doesNotMatch(stderr, /warning/i);
  return [...stderr.matchAll(/^ +(file:\S+) \(/gm)].map(([, url]) => fileURLToPath(url!));
}

/** Serves those files on this machine, with their imports rewritten as JSR rewrites them. */
function registry(files: readonly string[]): Deno.HttpServer<Deno.NetAddr> {
  const ranges = readJson("package.json").dependencies!;
  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const { origin, pathname } = new URL(url);
    const path = inRepository(`packages${pathname}`);
    if (!files.includes(path)) return new Response(null, { status: 404 });
    const text = Deno.readTextFileSync(path)
      .replace(
        /"@pygc\/([\w-]+)(?:\/(\w+))?"/g,
        (_, name, entry = "mod") => `"${origin}/${name}/${entry}.ts"`,
      )
      .replace(
        /(?<= from |import\()"([^".]+)"/g,
        (all, name) => name in ranges ? `"npm:${name}@${ranges[name]}"` : all,
      );
    return new Response(text, {
      headers: { "content-type": path.endsWith(".ts") ? "application/typescript" : "text/plain" },
    });
  });
}

Deno.test("the dry run is clean, and each package has a README and no tests", async () => {
  const files = await publishedFiles();
  for (const name of Object.keys(PACKAGES)) {
    assert.ok(files.includes(inRepository(`packages/${name}/README.md`)), name);
  }
  assert.deepEqual(files.filter((file) => /_test\.ts$|\/(testing|dist)\//.test(file)), []);
});

Deno.test("every export is documented", async () => {
  const { status, stderr } = await run([DENO, "doc", "--lint", ...publicEntryPoints()], inCheckout);
  assert.equal(status, 0, stderr);
});

Deno.test("from a URL, with no checkout, everything runs with the documented permissions", async () => {
  await using server = registry(await publishedFiles());
  using folder = new Folder();
  const host = `127.0.0.1:${server.addr.port}`;
  folder.write(
    "package.json",
    JSON.stringify({ dependencies: readJson("package.json").dependencies }),
  );
  folder.run("npm", "install");
  folder.write(
    "use.ts",
    `import { createGc } from "http://${host}/gc-api/mod.ts"; console.log(createGc("3.13").collect());`,
  );
  const withPython = `--allow-env --allow-read --allow-write --allow-run --allow-net=${host}`;
  const uses: [permissions: string, words: string[], output: RegExp][] = [
    ["", ["use.ts"], /^0\n$/],
    ["--allow-env", ["conformance", "run", "--profile", "3.12"], /passed, 0 failed/],
    [withPython, ["conformance", "run", "--", PYTHON], /passed, 0 failed/],
    [`--allow-env --allow-net=${host}`, [
      "conformance",
      "export",
      "--format",
      "python",
      "--profile",
      "3.12",
    ], /class GcConformance/],
    [withPython, [
      "debug",
      "dump",
      "--out",
      "heap.pygc",
      "--",
      PYTHON,
      "-c",
      "import queue; Q = queue.Queue()",
    ], /^$/],
    [
      "--allow-env --allow-read",
      ["debug", "why", "heap.pygc", "--type", "Queue"],
      /__main__.Q -> queue.Queue/,
    ],
    ["--allow-env --allow-read --allow-write", [
      "debug",
      "report",
      "heap.pygc",
      "--out",
      "report.html",
    ], /^$/],
  ];
  for (const [permissions, [program, ...args], output] of uses) {
    const entry = program! in PACKAGES ? `http://${host}/${program}/main.ts` : program!;
    const flags = [
      "--no-prompt",
      `--allow-import=${host}`,
      ...permissions.split(" ").filter(Boolean),
    ];
    const env = { NO_COLOR: "1", DENO_DIR: `${folder.path}/cache` };
    const { status, stdout, stderr } = await run([DENO, "run", ...flags, entry, ...args], {
      cwd: folder.path,
      env,
    });
    assert.equal(status, 0, stderr);
    assert.match(stdout, output);
  }
});
