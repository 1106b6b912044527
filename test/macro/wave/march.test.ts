import { describe, expect, test } from "vitest";
import { kinematicsOf } from "../../../src/fem/kinematics.ts";
import { Space } from "../../../src/fem/space.ts";
import { doublesAt, withArena } from "../../../src/kernels/heap.ts";
import { multiplySparse, patternOf } from "../../../src/linalg/sparse/pattern.ts";
import { SlicedMatrix } from "../../../src/linalg/sparse/sliced.ts";
import { loadingOf, loadOnRise } from "../../../src/macro/conditions.ts";
import { buildMesh } from "../../../src/macro/mesh-spec.ts";
import { forcingOf } from "../../../src/macro/wave/forcing.ts";
import { WaveProblem } from "../../../src/macro/wave/problem.ts";
import { expectClose, randomNumbers } from "../../support.ts";

function spaceOf(cells: number[], element): Space {
  const mesh = buildMesh({ kind: "box", size: cells.map(() => 1), cells }, cells.length, element);
  return new Space(mesh, kinematicsOf("conduction", cells.length));
}

/** Works with a march of `steps` steps to t = 1, on a string with a = 1. */
function marching<T>(space: Space, conditions, time, scheme, steps: number, work: (march) => T): T {
  return withArena((arena) => {
    const spec = { scheme: "leapfrog", initial: 0, velocity: 0, end: 1, ...time };
    const problem = new WaveProblem(arena, space, { source: 0, boundary: [], ...conditions }, spec, {
      rule: "gauss",
      ...scheme,
    });
    const system = problem.system(problem.gradientForm(new Float64Array(problem.points.count).fill(1)));
    return work(problem.march(system, steps));
  });
}

describe.each(["consistent", "lumped"])("with a %s mass", (mass) => {
  // u = (1 + x + x²) sin(3t + 1) lies in the space, so the whole error is that of the steps.
  const driven = {
    source: "-(9*(1 + x1 + x1^2) + 2) * sin(3*t + 1)",
    boundary: [
      { on: "left", value: "sin(3*t + 1)" },
      { on: "right", flux: "3*sin(3*t + 1)" },
    ],
  };
  const start = { initial: "(1 + x1 + x1^2) * sin(1)", velocity: "3*(1 + x1 + x1^2) * cos(1)" };

  test.each([2, 4])("the scheme of order %i keeps it under a source, a flux and a value that all change", (order) => {
    const space = spaceOf([2], "P3");
    const errorAt = (steps: number): number =>
      marching(space, driven, start, { order, mass }, steps, (march) => {
        while (march.n < steps) march.advance();
        return Math.max(
          ...space.mesh.coordinates.map((x, node) => Math.abs(march.u[node] - (1 + x + x * x) * Math.sin(4))),
        );
      });
    expect(Math.abs(Math.log2(errorAt(50) / errorAt(100)) - order)).toBeLessThan(0.1);
  });

  test.each([2, 4])("stepping backwards at order %i restores the initial data", (order) => {
    marching(
      spaceOf([12], "P2"),
      {},
      { initial: "exp(-30*(x1 - 0.4)^2)", velocity: "x1" },
      { order, mass },
      100,
      (march) => {
        const initial = [...march.u];
        while (march.n < 100) march.advance();
        march.velocity.forEach((rate, node) => {
          march.u[node] -= march.dt * rate;
          march.velocity[node] = -rate;
        });
        for (let n = 1; n < 100; n++) march.advance();
        expectClose([...march.u], initial, 1e-11);
      },
    );
  });
});

test.each([
  ["consistent", 2, 1 / Math.sqrt(3)],
  ["lumped", 2, 1],
  ["lumped", 4, Math.sqrt(3)],
])("linear elements with a %s mass at order %i are stable up to %f H", (mass, order, share) => {
  const limit = marching(spaceOf([50], "P1"), {}, {}, { order, mass }, 1, (march) => march.system.stepLimit(order));
  expect(limit * 50).toBeLessThanOrEqual(share);
  expect(limit * 50).toBeGreaterThan(0.96 * share);
});

test("the loads that are set up once equal those found anew at each time", () => {
  const space = spaceOf([3, 2], "Q2");
  const conditions = {
    source: "x1*x2*cos(t)",
    boundary: [
      { on: "left", value: "x2 + t" },
      { on: "bottom", value: 2 },
      { on: "top", flux: "x1*t^2" },
      { on: "right", flux: 1, transfer: 2, ambient: 5 },
    ],
  };
  const forcing = forcingOf(space, conditions, 0);
  for (const t of [0.7, 0, 0.2]) {
    const anew = loadingOf(space, conditions, t, 0);
    expectClose([...forcing.loadAt(t)], [...loadOnRise(anew)], 1e-14);
    expect(forcing.valuesAt(t)).toEqual(anew.prescribed);
  }
});

test.each([1, 4, 7, 33])("a sliced matrix of %i ragged rows gives the residual of the plain product", (size) => {
  const next = randomNumbers(size);
  const cliques = Array.from({ length: size }, () => [0, 1, 2].map(() => Math.floor(size * next() ** 2)));
  const pattern = patternOf(size, (connect) => cliques.forEach((clique) => connect(clique)));
  const entries = Float64Array.from(pattern.columns, () => next() - 0.5);
  withArena((arena) => {
    const matrix = new SlicedMatrix(arena, pattern, entries);
    const vectors = [0, 1, 2, 3].map(() => arena.doubles(size));
    const [out, x, b, scale] = vectors.map((vector) => doublesAt(vector, size));
    for (const vector of [x, b, scale]) vector.set(vector.map(next));
    matrix.residual(vectors[0], vectors[1], vectors[2], vectors[3]);
    const product = new Float64Array(size);
    multiplySparse(product, pattern, entries, x);
    expectClose(
      [...out],
      Array.from(product, (value, i) => scale[i] * (b[i] - value)),
      1e-14,
    );
  });
});
