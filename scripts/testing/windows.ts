import process from "node:process";

/** Takes our own branches for Windows, with this PATH. The runtime's stay those of this system. */
export function pretendWindows(path = ""): Disposable {
  const [platform, earlier] = [
    Object.getOwnPropertyDescriptor(process, "platform"),
    process.env.PATH,
  ];
  Object.defineProperty(process, "platform", { value: "win32", configurable: true });
  process.env.PATH = path;
  return {
    [Symbol.dispose]() {
      if (platform) Object.defineProperty(process, "platform", platform);
      else Reflect.deleteProperty(process, "platform");
      process.env.PATH = earlier;
    },
  };
}
