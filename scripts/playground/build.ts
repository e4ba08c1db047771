// Bundles the playground into one page. The library runs in a worker, whose code is a string in it.

import { createHash } from "node:crypto";
import { build, type BuildOptions, type Plugin, stop } from "esbuild";
import { inRepository } from "../repository.ts";

/** Takes the packages from their source, so that the page is never of an earlier build. */
const FROM_SOURCE: Plugin = {
  name: "pygc",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@pygc\// }, ({ path }) => {
      const [, name, entry = "mod"] = path.split("/");
      return { path: inRepository(`packages/${name}/${entry}.ts`) };
    }),
};

export async function buildPage(): Promise<string> {
  try {
    const worker = await bundle("engine/worker.ts");
    const script = await bundle("page/main.tsx", { WORKER_SOURCE: JSON.stringify(worker) });
    const style = await bundle("page/style.css");
    // Nothing can be fetched, and no script runs but this one.
    const policy = [
      "default-src 'none'",
      `script-src 'sha256-${
        createHash("sha256").update(script).digest("base64")
      }' 'wasm-unsafe-eval'`,
      "worker-src blob:",
      "style-src 'unsafe-inline'",
    ].join("; ");
    return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>pygc playground</title>
<style>${style}</style>
<body>
<noscript>The playground needs JavaScript.</noscript>
<script>${script}</script>
</html>
`;
  } finally {
    await stop();
  }
}

async function bundle(entry: string, define: BuildOptions["define"] = {}): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [inRepository(`scripts/playground/${entry}`)],
    bundle: true,
    minify: true,
    // The names of errors and of types are shown.
    keepNames: true,
    target: "es2022",
    jsx: "automatic",
    jsxImportSource: "preact",
    plugins: [FROM_SOURCE],
    logOverride: { "empty-import-meta": "silent" },
    write: false,
    define,
  });
  // esbuild escapes "</script", but after "<!--" a browser may miss the script's true end.
  return outputFiles[0]!.text.replaceAll("<!--", "\\x3c!--");
}
