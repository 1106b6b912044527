import { expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { membership } from "../../src/geometry/shapes.ts";
import { buildMedium, drawnShapesOf, phaseRasterOf } from "../../src/micro/medium/build.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { A356, stepped } from "../reference/adaptive-clustering-cases.ts";
import { expectClose, expectRefusal } from "../support.ts";

const keysOf = (micro, dimension = 2) => ({
  physics: "elasticity",
  dimension,
  micro: { kind: "generated", pattern: "ellipsoids", ...micro },
  phases: [A356, { void: true }],
});
const cellOf = (...given) => parseCase({ version: 1, study: "cell", ...keysOf(...given) });
const shortest = (gap) => gap - Math.round(gap);

test.each([0.15, 0.2, 0.26])(
  "ellipses have their fraction, count and aspect ratio, %f apart in the mean",
  (spacing) => {
    const shapes = drawnShapesOf(cellOf({ fraction: 0.08, count: 12, aspect: 2.5, gap: 0.1, spacing }));
    expect(shapes).toHaveLength(12);
    expectClose(sum(shapes.map(({ radii: [a, b] }) => Math.PI * a * b)), 0.08, 1e-9);
    expectClose(shapes[0].radii[0] / shapes[0].radii[1], 2.5, 1e-9);
    const othersOf = (own) => shapes.filter((other) => other !== own);
    const apart = (a, b) => Math.hypot(...a.center.map((x, axis) => shortest(x - b.center[axis])));
    expectClose(sum(shapes.map((a) => Math.min(...othersOf(a).map((b) => apart(a, b))))) / 12, spacing, 0.005);

    const overlaps = shapes.filter((own) => {
      const turn = (own.angle * Math.PI) / 180;
      return range(90).some((k) => {
        const [u, v] = [own.radii[0] * Math.cos((k * Math.PI) / 45), own.radii[1] * Math.sin((k * Math.PI) / 45)];
        const rim = [u * Math.cos(turn) - v * Math.sin(turn), u * Math.sin(turn) + v * Math.cos(turn)];
        return othersOf(own).some((other) =>
          membership(other)(...other.center.map((x, axis) => x + shortest(own.center[axis] + rim[axis] - x)), 0),
        );
      });
    });
    expect(overlaps).toEqual([]);
  },
);

test("ellipsoids that point anywhere fill their fraction, across the faces too", () => {
  const { data } = phaseRasterOf(
    cellOf({ fraction: 0.12, count: 20, aspect: 3, gap: 0, spacing: 0.24 }, 3),
    [80, 80, 80],
  );
  expectClose(sum(data) / data.length, 0.12, 3e-3);
});

test("a tilted ellipsoid has the second moments of its axes", () => {
  const n = 80;
  const { data } = phaseRasterOf(cellOf({ fraction: 0.004, count: 1, aspect: 3, seed: 5 }, 3), [n, n, n]);
  const places = range(data.length).flatMap((at) =>
    data[at] ? [[0, 1, 2].map((k) => (Math.floor(at / n ** k) % n) / n)] : [],
  );
  const unwrapped = places.map((x) => x.map((own, k) => shortest(own - places[0][k])));
  const mean = (of) => sum(unwrapped.map(of)) / places.length;
  const moments = range(9).map((at) => {
    const [i, j] = [at % 3, Math.floor(at / 3)];
    return mean((x) => x[i] * x[j]) - mean((x) => x[i]) * mean((x) => x[j]);
  });
  // The principal moments are a²/5, b²/5 and b²/5, with a = 3b.
  const least = Math.cbrt(0.004 / (4 * Math.PI)) ** 2 / 5;
  expectClose(moments[0] + moments[4] + moments[8], 11 * least, 0.02);
  expectClose(Math.hypot(...moments), Math.sqrt(83) * least, 0.02);
});

test("flat pores across the pull weaken a cell most, and few clusters that bridge them say so", async () => {
  const pulled = (angle, clusters) => {
    const cell = { ...keysOf({ count: 2, aspect: 3, spread: 0, angle }), resolution: 16 };
    const keys = { path: [{ strain: [0.01, null, null] }], steps: 3 };
    return stepped(cell, { clusters, boundary: "periodic", integrator: "newton" }, keys);
  };
  const [along, across, bridged] = [await pulled(0, "none"), await pulled(90, "none"), await pulled(90, 20)];
  const stressOf = ({ values }) => values.test.stress.at(-1)[0];
  expect(stressOf(across)).toBeLessThan(stressOf(along));
  expect(stressOf(bridged)).toBeGreaterThan(1.1 * stressOf(across));
  expect(bridged.warnings.join()).toMatch(/first clusters are over \d+ % too stiff/);
  expect(across.warnings.join()).not.toMatch(/too stiff/);
});

test("a spacing out of reach, and pores that jam, are refused", async () => {
  await expectRefusal(() => buildMedium(cellOf({ spacing: 0.6 })), /spacing comes no nearer to 0.6/);
  await expectRefusal(() => buildMedium(cellOf({ spacing: 0.01 })), /spacing comes no nearer/);
  await expectRefusal(() => buildMedium(cellOf({ fraction: 0.7 })), /ellipsoids cannot be placed/);
});
