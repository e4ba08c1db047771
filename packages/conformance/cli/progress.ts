import process from "node:process";

/** A line on a terminal's stderr that counts up, and is wiped at the end. Elsewhere, nothing. */
export function progress(title: string, total: number): Disposable & { show(done: number): void } {
  const write = (text: string) =>
    void (process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`));
  const show = (done: number) => write(`${title}: ${done}/${total}`);
  show(0);
  return { show, [Symbol.dispose]: () => write("") };
}
