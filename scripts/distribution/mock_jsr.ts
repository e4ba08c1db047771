// As much of JSR as `deno publish` and `jsr:` imports need, on the loopback address.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { Folder } from "./consumer.ts";

/** One package, as the registry received it. */
export interface Upload {
  readonly version: string;
  readonly exports: Readonly<Record<string, string>>;
  /** Each file's text, by its path inside the package. */
  readonly files: ReadonlyMap<string, string>;
}

export class MockJsr implements AsyncDisposable {
  /** By the package's name, less its scope. */
  readonly uploads: Map<string, Upload> = new Map();
  readonly #server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => this.#answer(request),
  );
  readonly host: string = `127.0.0.1:${this.#server.addr.port}`;
  /** The variable that makes Deno use this registry. */
  readonly env: Readonly<Record<string, string>> = { JSR_URL: `http://${this.host}` };
  /** The mock is also the proxy, so a Deno that ignored `JSR_URL` could still reach nothing else. */
  readonly publishEnv: Readonly<Record<string, string>> = {
    ...this.env,
    NO_COLOR: "1",
    DENO_NO_UPDATE_CHECK: "1",
    HTTPS_PROXY: `http://${this.host}`,
    NO_PROXY: "127.0.0.1",
  };

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server.shutdown();
  }

  async #answer(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url);
    const [, name, version] = /^\/api\/scopes\/pygc\/packages\/([\w-]+)(?:\/versions\/(.+))?$/
      .exec(pathname) ?? [];
    if (name === undefined) return this.#download(pathname) ?? notFound();
    if (version === undefined) return Response.json({ scope: "pygc", name });
    if (request.method !== "POST") return notFound();
    const files = unpack(await request.bytes());
    const { exports } = JSON.parse(files.get("deno.json")!);
    this.uploads.set(name, { version, exports, files });
    return Response.json({ id: name, status: "success", error: null });
  }

  #download(pathname: string): Response | undefined {
    const [, name = "", path] = /^\/@pygc\/([\w-]+)\/(.+)$/.exec(pathname) ?? [];
    const upload = this.uploads.get(name);
    if (!upload) return undefined;
    const { version, exports, files } = upload;
    if (path === "meta.json") return Response.json({ versions: { [version]: {} } });
    if (path === `${version}_meta.json`) {
      const manifest = [...files].map(([file, text]) => [`/${file}`, {
        size: new TextEncoder().encode(text).length,
        checksum: `sha256-${createHash("sha256").update(text).digest("hex")}`,
      }]);
      return Response.json({ exports, manifest: Object.fromEntries(manifest) });
    }
    const text = files.get(path!.replace(`${version}/`, ""));
    if (text === undefined) return undefined;
    const type = path!.endsWith(".ts") ? "text/typescript" : "text/plain";
    return new Response(text, { headers: { "content-type": type } });
  }
}

function notFound(): Response {
  return Response.json({ code: "notFound", message: "not in the mock" }, { status: 404 });
}

function unpack(tarball: Uint8Array): Map<string, string> {
  using folder = new Folder();
  execFileSync("tar", ["-xzf", "-"], { cwd: folder.path, input: tarball, stdio: "pipe" });
  return new Map(
    readdirSync(folder.path, { recursive: true, encoding: "utf8" })
      .filter((file) => statSync(join(folder.path, file)).isFile())
      .map((file) => [file.replaceAll(sep, "/"), readFileSync(join(folder.path, file), "utf8")]),
  );
}
