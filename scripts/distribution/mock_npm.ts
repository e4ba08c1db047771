// As much of an npm registry as `npm publish` and `npm view` need, on the loopback address.

export class MockNpm implements AsyncDisposable {
  /** What has been published, in order, such as `@pygc/core@1.0.0`. */
  readonly published: string[] = [];
  /** The name of a package whose upload is refused. */
  refused: string | undefined;
  readonly #documents = new Map<string, unknown>();
  readonly #server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => this.#answer(request),
  );
  readonly url: string = `http://127.0.0.1:${this.#server.addr.port}/`;
  /** The `.npmrc` that sends the packages here. */
  readonly config: string = `@pygc:registry=${this.url}\n${
    this.url.replace("http:", "")
  }:_authToken=mock\n`;

  [Symbol.asyncDispose](): Promise<void> {
    return this.#server.shutdown();
  }

  async #answer(request: Request): Promise<Response> {
    const name = decodeURIComponent(new URL(request.url).pathname.slice(1));
    if (request.method !== "PUT") {
      const document = this.#documents.get(name);
      return Response.json(document ?? {}, { status: document ? 200 : 404 });
    }
    const { _attachments: _, ...document } = await request.json();
    if (name === this.refused || this.#documents.has(name)) {
      return Response.json({ error: "refused" }, { status: 403 });
    }
    this.#documents.set(name, document);
    this.published.push(`${name}@${document["dist-tags"].latest}`);
    return Response.json({ ok: true });
  }
}
