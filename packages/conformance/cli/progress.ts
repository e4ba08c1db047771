import process from "node:process";

/** A progress counter on stderr, erased on disposal. It is silent unless stderr is a terminal. */
export function progress(title: string, total: number): Disposable & { show(done: number): void } {
  const write = (text: string) =>
    void (process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`));
  const show = (done: number) => write(`${title}: ${done}/${total}`);
  show(0);
  return { show, [Symbol.dispose]: () => write("") };
}
