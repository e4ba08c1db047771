// Bun does not build a package that it installs from git, and no script of ours runs that could say
// so. Under Bun, each entry point of the root package therefore starts with this check.

const { existsSync } = require("node:fs");
const { join } = require("node:path");

if (!existsSync(join(__dirname, "../../dist"))) {
  throw new Error(
    "pygc has not been built, because Bun cannot build it from git. Let npm make a tarball: " +
      "npm pack git+URL && bun remove pygc && bun add ./pygc-*.tgz",
  );
}
