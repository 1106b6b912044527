import { expect, test } from "vitest";
import { depthOf } from "../../src/micro/nested/levels.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import { GEOMETRIES, withFinerScale, withGeometry, withoutFinestVariable } from "../../src/ui/nested/edits.ts";
import { disc, expectClose, formula } from "../support.ts";

const cell = (keys) => parseCase({ version: 1, study: "cell", resolution: 4, ...keys });
const drawing = cell({ micro: disc(0.3), phases: [{ a: 1 }, { a: 10 }] });
const smooth = cell({ micro: formula("(2 + x1) + (cos(2*pi*y1))") });

test("scales that are added to a formula and taken away leave it as it was", () => {
  const deep = withFinerScale(withFinerScale(smooth, 1), 1);
  expect(depthOf(deep)).toBe(3);
  expect(withoutFinestVariable(withoutFinestVariable(deep.micro, 2), 2)).toEqual(smooth.micro);
});

test("a new scale makes the marked phase a laminate of itself and another", async () => {
  const layered = cell({ ...drawing, phases: [{ a: 1 }, { a: [20 / 11, 5.5] }] });
  expectClose((await runCase(withFinerScale(drawing, 1))).values.tensor, (await runCase(layered)).values.tensor, 1e-6);
});

test("each geometry of a finer cell, and each switch of physics and dimension, leaves a case that runs", async () => {
  const nested = withFinerScale(drawing, 1);
  const geometries = Object.keys(GEOMETRIES).map((geometry) => withGeometry(nested, ["phases", 1, "cell"], geometry));
  const switched = [withFinerScale(nested, 1), withFinerScale(withFinerScale(smooth, 1), 1)].flatMap((deep) => [
    switchPhysics(deep, "elasticity"),
    switchDimension(deep, 1),
    { ...switchDimension(deep, 3), resolution: 3 },
  ]);
  for (const document of [...geometries, ...switched]) {
    const { converged, values } = await runCase(parseCase(JSON.parse(JSON.stringify(document))));
    expect([converged, values.nested.scales]).toEqual([true, 1 + depthOf(document)]);
  }
});
