// Runs the built command, so `npm run build` must come first.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const valuesOn = (threads, keys) =>
  JSON.parse(
    execFileSync(process.execPath, ["dist/node/homlab.js", "run", "-", "--threads", threads], {
      input: JSON.stringify({ version: 1, study: "cell", ...keys }),
      stdio: "pipe",
    }),
  ).values;

test.each(["periodic", "neumann"])(
  "a cell whose six loads are spread over threads has the same digits under %s coupling",
  (coupling) => {
    const data = Array.from({ length: 31 ** 3 }, (_, at) =>
      Number(Math.sin(at % 31) + Math.cos(Math.floor(at / 31) % 31) + Math.sin(at / 4000) > 0.8),
    );
    const keys = {
      dimension: 3,
      physics: "elasticity",
      coupling,
      tolerance: 1e-3,
      micro: { kind: "pixels", size: [31, 31, 31], data },
      phases: [{ E: 1 }, { E: 5 }],
    };
    expect(valuesOn("4", keys)).toEqual(valuesOn("1", keys));
  },
);
