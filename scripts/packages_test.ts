import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { VERSION as CONFORMANCE } from "../packages/conformance/version.ts";
import { VERSION as DEBUG } from "../packages/debug/version.ts";
import {
  cyclesIn,
  layerFaultsIn,
  type Sources,
  specifiersIn,
  withoutHeapType,
} from "./import_rules.ts";
import { type Manifest, PACKAGES, readJson } from "./packages.ts";
import { inRepository } from "./repository.ts";

/** The code that a package ships, without its comments. */
function sourcesOf(name: string): { path: string; code: string }[] {
  const folder = inRepository(`packages/${name}`);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) =>
      /\.ts$/.test(file) &&
      !/_(test|check)\.ts$|^(dist|testing|integration|examples|node_modules)\b/.test(file)
    )
    .map((file) => join(folder, file))
    .map((path) => ({ path, code: Deno.readTextFileSync(path).replace(/\/\*\*.*?\*\//gs, "") }));
}

/** What the rules on cycles and layers apply to. */
function layoutOf(name: string): Sources {
  const folder = inRepository(`packages/${name}`);
  const sources = Object.fromEntries(
    sourcesOf(name).map(({ path, code }) => [relative(folder, path).replaceAll(sep, "/"), code]),
  );
  return name === "core" ? withoutHeapType(sources) : sources;
}

Deno.test("every file has the same version (if not, run `deno task version`)", () => {
  const { version } = readJson("package.json");
  const lock = readJson<{ packages: Record<string, Manifest> }>("package-lock.json").packages;
  const manifests = [
    lock[""]!,
    ...Object.keys(PACKAGES).map((name) => `packages/${name}`)
      .flatMap((
        folder,
      ) => [readJson(`${folder}/package.json`), readJson(`${folder}/deno.json`), lock[folder]!]),
  ];
  const siblings = manifests.flatMap(({ dependencies = {} }) => Object.entries(dependencies))
    .filter(([name]) => name.startsWith("@pygc/"));
  const versions = [
    CONFORMANCE,
    DEBUG,
    ...manifests.map((each) => each.version),
    ...siblings.map(([, wanted]) => wanted),
  ];
  assert.deepEqual(new Set(versions), new Set([version]));
});

// Without these entries, `deno publish` writes a caret range, whatever package.json says.
Deno.test("each deno.json pins the same packages as its package.json, for JSR", () => {
  for (const name of Object.keys(PACKAGES)) {
    const pins = Object.entries(readJson(`packages/${name}/package.json`).dependencies ?? {})
      .filter(([other]) => other.startsWith("@pygc/"))
      .map(([other, version]) => [other, `jsr:${other}@${version}`]);
    assert.deepEqual(
      readJson(`packages/${name}/deno.json`).imports ?? {},
      Object.fromEntries(pins),
    );
  }
});

Deno.test("the root has the packages' dependencies, which a git install needs", () => {
  const all = Object.keys(PACKAGES).flatMap((name) =>
    Object.entries(readJson(`packages/${name}/package.json`).dependencies ?? {})
  );
  assert.deepEqual(
    readJson("package.json").dependencies,
    Object.fromEntries(all.filter(([name]) => !name.startsWith("@pygc/"))),
  );
});

Deno.test("debug has an exact copy of the same_file.ts that conformance tests", () => {
  const [copy, tested] = ["debug", "conformance"]
    .map((name) => Deno.readTextFileSync(inRepository(`packages/${name}/cli/same_file.ts`)));
  assert.equal(copy, tested);
});

Deno.test("core keeps to its layers", () => {
  assert.deepEqual(layerFaultsIn(layoutOf("core")), []);
});

for (const [name, below] of Object.entries(PACKAGES)) {
  Deno.test(`${name} has no import cycle`, () => {
    assert.deepEqual(cyclesIn(layoutOf(name)), []);
  });

  Deno.test(`${name} imports only what it may`, () => {
    const isPortable = name === "core" || name === "gc-api";
    const declared = Object.keys(readJson(`packages/${name}/package.json`).dependencies ?? {});
    const mayImport = (path: string, specifier: string): boolean => {
      if (specifier.startsWith(".")) {
        return join(dirname(path), specifier).startsWith(inRepository(`packages/${name}`) + sep);
      }
      if (specifier.startsWith("node:")) return !isPortable;
      const [, sibling, entry] = /^@pygc\/([\w-]+)(\/.*)?$/.exec(specifier) ?? [];
      if (sibling === undefined) return !isPortable && declared.includes(specifier);
      // The suite has no way into pygc that other implementations lack.
      return below.includes(sibling) && declared.includes(`@pygc/${sibling}`) &&
        !(entry && name === "conformance");
    };
    for (const { path, code } of sourcesOf(name)) {
      for (const specifier of specifiersIn(code)) {
        assert.ok(mayImport(path, specifier), `${path} imports ${specifier}`);
      }
      assert.doesNotMatch(
        code,
        isPortable ? /\b(Deno|process)\./ : /\bDeno\./,
        `${path} uses a runtime's own API`,
      );
    }
  });
}

Deno.test("the playground uses the packages' public names alone", () => {
  const folder = inRepository("scripts/playground");
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file));
  const specifiers = [...files, "../../packages/gc-api/testing/shapes.ts"]
    .flatMap((file) => specifiersIn(Deno.readTextFileSync(join(folder, file))));
  assert.ok(specifiers.includes("@pygc/conformance"));
  assert.deepEqual(
    specifiers.filter((each) => /packages\/(?!.*shapes)|@pygc\/.*\//.test(each)),
    [],
  );
});
