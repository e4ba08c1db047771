import assert from "node:assert/strict";
import { createGc, profileFor, profiles } from "../mod.ts";

Deno.test("profileFor takes versions as people have them", () => {
  const expected = {
    "3.13.2": "3.13-generational",
    "Python 3.12.1\n": "3.12",
    "3.13.0rc2": "3.13-generational",
    "3.14.4": "3.14",
    "3.14.5": "3.14-generational",
    "3.14.10+": "3.14-generational",
    "3.14": "3.14",
    "3.10.13 (main, May  9 2026) [GCC 12.2.0]": "3.10",
    "2.7.18": "2.7",
    "2.2.3": "2.2",
    "v3.15.0a1": "3.15",
    "cpython-3.9.1": "3.9",
    "python3.11": "3.11",
  };
  for (const [version, name] of Object.entries(expected)) {
    assert.equal(profileFor(version), name, version);
  }
});

Deno.test("an unknown name or version gets the list of choices", () => {
  const error = { name: "ValueError", message: /2\.2, 2\.7, 3\.8, .*3\.13-generational, .*3\.15$/ };
  for (const version of ["3.7.16", "3.1", "3.120", "4.0", "3", "", "pypy"]) {
    assert.throws(() => profileFor(version), error);
  }
  for (const name of ["3.7", "toString", "3.12.1"]) {
    assert.throws(() => createGc(name as never), error);
  }
  assert.throws(() => createGc("3.13.2" as never), /gives "3.13-generational"/);
});

Deno.test("someone who passes the number 3.10 is told to pass a string", () => {
  for (const select of [createGc, profileFor]) {
    assert.throws(() => select(3.10 as never), {
      name: "TypeError",
      message: /as a string, such as "3.10"/,
    });
  }
});

Deno.test("every listed profile can be made", () => {
  assert.equal(profiles.length, 12);
  for (const name of profiles) assert.equal(createGc(name).heap.profile, name);
});

Deno.test("a free-threaded build is refused by name", () => {
  const builds = ["python3.13t", "3.14.0rc1t", "3.13.1 experimental free-threading build (main)"];
  for (const version of [...builds, "cpython-3.14.0+freethreaded"]) {
    assert.throws(() => profileFor(version), /free-threaded build/);
  }
});
