// The log-normal field of a moving ellipse.
import { expect, test } from "vitest";
import { buildMedium } from "../../src/micro/medium/build.ts";
import { exactConductivity } from "../../src/micro/medium/random-field.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { expectClose, expectRefusal, run } from "../support.ts";

const micro = { kind: "random", ellipse: [1, 2], variance: 0.64, extent: 64 };
const mediumOf = (keys) => buildMedium(parseCase({ version: 1, study: "cell", micro, ...keys }));

test("log a has the variance asked for, and the correlation of two overlapping ellipses", () => {
  const { values, torus } = mediumOf({});
  const z = values.map(Math.log);
  const covarianceAt = (shift) => z.reduce((total, own, at) => total + own * z[(at + shift) % z.length], 0) / z.length;
  const [across, up] = [1 / torus.spacing[0], (2 / torus.spacing[1]) * torus.shape[0]];
  const overlap = 2 / 3 - Math.sqrt(3) / (2 * Math.PI);
  const shifts = [0, across, up, 2 * across, 2 * up];
  expectClose(
    shifts.map(covarianceAt),
    [1, overlap, overlap, 0, 0].map((share) => 0.64 * share),
    0.08,
  );
});

test("the realisation follows the seed, and not the mesh", () => {
  const at = (keys) => [...mediumOf(keys).moduliAt([Float64Array.of(0.3, -17.2), Float64Array.of(5.1, 40)], [])[0]];
  const coarse = at({ resolution: 2 });
  expect(at({ micro: { ...micro, seed: 2 } })).not.toEqual(coarse);
  expect(at({ resolution: 37 })).toEqual(coarse);
});

test("windows and the resolved solver read one realisation: in 1D, windows that tile the bar give its exact resistance", async () => {
  const { values } = await run("hmm", {
    dimension: 1,
    micro: { kind: "random", ellipse: [1] },
    resolution: 32,
    epsilon: 1 / 64,
    sampling: { size: 8 },
    macro: {
      mesh: { kind: "box", size: [1], cells: [8] },
      element: "P1",
      boundary: [
        { on: "left", value: 0 },
        { on: "right", flux: 1 },
      ],
    },
    compare: { resolved: true, elements: 16 },
  });
  expectClose(values.max, values.comparison.resolved.max, 1e-6);
});

test("an anisotropic field has no exact tensor in 2D", () => {
  const spec = { law: "lognormal", variance: 1 };
  expect(
    [
      [1, 1],
      [1, 2],
    ].map((ellipse) => exactConductivity({ ...spec, ellipse }, 2)),
  ).toEqual([1, undefined]);
});

test("a field that repeats within the part says so, and one too large is refused", async () => {
  const macro = { mesh: { kind: "box", size: [1, 1], cells: [1, 1] }, boundary: [{ on: "left", value: 0 }] };
  expect((await run("hmm", { micro, macro })).warnings.join()).toMatch("repeats after 64 periods");
  await expectRefusal(() => mediumOf({ micro: { ...micro, extent: 5000 } }), "Widen the ellipse, or lower the extent");
});
