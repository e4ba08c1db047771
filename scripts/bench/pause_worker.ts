// Takes PROFILE SHAPE SIZE, and prints the figures of one run. Runs on Deno and, bundled, on Node.

import process from "node:process";
import { measure, type Profile } from "../../packages/gc-api/testing/pause_figures.ts";
import { SHAPES } from "../../packages/gc-api/testing/shapes.ts";

const [profile, shape] = process.argv.slice(2) as [Profile, string];
const size = Number(process.argv[4]);
const turnover = Math.max(2 * size, 600_000);
console.log(JSON.stringify(measure(profile, SHAPES[shape]!, { size, turnover })));
