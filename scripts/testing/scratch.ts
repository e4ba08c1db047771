/** A folder that goes at the end of the `using` block. */
export function scratch(): Disposable & {
  path(name: string): string;
  write(name: string, content: string | Uint8Array): string;
} {
  const folder = Deno.makeTempDirSync();
  return {
    path: (name) => `${folder}/${name}`,
    write(name, content) {
      Deno.writeFileSync(
        this.path(name),
        typeof content === "string" ? new TextEncoder().encode(content) : content,
      );
      return this.path(name);
    },
    [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }),
  };
}
