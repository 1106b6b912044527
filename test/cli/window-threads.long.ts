// Runs the built command, so `npm run build` must come first.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const macro = { mesh: { kind: "tombstone", cells: 8 }, source: 1, boundary: [{ on: "all", transfer: 3 }] };
const graded = { kind: "formula", a: "3+t+sin(4*x1*x2)+cos(2*pi*y1)*sin(2*pi*y2)" };

test.each([
  ["a material in time", { micro: graded, macro: { ...macro, time: { end: 1, step: 0.5 } } }],
  ["interpolated windows", { micro: graded, resolution: 64, sampling: { interpolate: true } }],
  [
    "a random field",
    { micro: { kind: "random", ellipse: [1, 2], extent: 32 }, resolution: 16, compare: { harmonic: true } },
  ],
])("the number of threads changes no digit of %s", (_, keys) => {
  const input = JSON.stringify({ version: 1, study: "hmm", resolution: 32, macro, ...keys });
  const valuesOn = (threads) =>
    JSON.parse(
      execFileSync(process.execPath, ["dist/node/homlab.js", "run", "-", "--threads", threads], {
        input,
        stdio: "pipe",
      }),
    ).values;
  expect(valuesOn("3")).toEqual(valuesOn("1"));
});
