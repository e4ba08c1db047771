import { execFileSync } from "node:child_process";
import { inRepository } from "../repository.ts";
import { checkInstalled, copyOfRepository, Folder } from "./consumer.ts";

Deno.test("the tarballs install under Node, with imports, types and both programs", () => {
  using folder = new Folder();
  const inCheckout = (program: string, ...args: string[]) =>
    execFileSync(program, args, { cwd: inRepository("."), stdio: "pipe" });
  inCheckout("npm", "run", "build");
  inCheckout("npm", "pack", "--workspaces", "--pack-destination", folder.path);
  const tarballs = [...Deno.readDirSync(folder.path)].map(({ name }) => `./${name}`);
  folder.write("package.json", "{}");
  folder.run("npm", "install", ...tarballs);
  checkInstalled(folder, "@pygc");
});

Deno.test("a git install gives imports, types and both programs", () => {
  using repository = copyOfRepository();
  using folder = new Folder();
  folder.write("package.json", "{}");
  folder.run("npm", "install", `git+file://${repository.path}`);
  checkInstalled(folder, "pygc");
});
