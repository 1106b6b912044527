import { describe, expect, test } from "vitest";
import { doublesAt, withArena } from "../../src/kernels/heap.ts";
import { GeometricMultigrid } from "../../src/linalg/grid/geometric.ts";
import { BoxOperator } from "../../src/micro/box/operator.ts";
import { buildMedium } from "../../src/micro/medium/build.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { expectClose, randomNumbers, run } from "../support.ts";

/** Overlapping balls of two further phases, some across the sides. */
function blobs(size, radius = 0.16) {
  const next = randomNumbers(11);
  const centres = Array.from({ length: 9 }, () => size.map(() => ((next(), next()) * 997) % 1));
  const data = Array.from({ length: size.reduce((a, b) => a * b) }, (_, at) => {
    const point = size.map(
      (count, axis) => ((Math.floor(at / size.slice(0, axis).reduce((a, b) => a * b, 1)) % count) + 0.5) / count,
    );
    const hit = centres.findIndex(
      (centre) => Math.hypot(...point.map((x, axis) => ((x - centre[axis] + 1.5) % 1) - 0.5)) < radius,
    );
    return hit < 0 ? 0 : 1 + Number(hit === 0);
  });
  return { kind: "pixels", size, data };
}

const phasesOf = (contrast, unit = 1) => [
  { a: unit, E: unit, nu: 0.35 },
  contrast ? { a: contrast * unit, E: contrast * unit, nu: 0.1 } : { void: true },
  { a: 3 * unit, E: 3 * unit, nu: -0.4 },
];

function onBox(physics, size, work) {
  const period = [1, 1.7, 0.6].slice(0, size.length);
  const keys = {
    version: 1,
    study: "cell",
    physics,
    dimension: size.length,
    micro: { ...blobs(size, 0.3), period },
    phases: phasesOf(50),
  };
  withArena((arena) => {
    const operator = new BoxOperator(arena, buildMedium(parseCase(keys)), period, size);
    operator.assemble(
      size.map(() => 0),
      { at: size.map(() => 0), slope: 0 },
    );
    const { layout } = operator;
    const next = randomNumbers(3);
    const random = () => {
      const vector = layout.newVector(arena);
      for (let c = 0; c < layout.components; c++)
        doublesAt(vector + c * layout.pitch, layout.nodeCount).forEach((_, at, own) => (own[at] = next() - 0.5));
      return vector;
    };
    work({ arena, operator, random, read: (vector) => [...doublesAt(vector, layout.vectorBytes / 8)] });
  });
}

describe.each(["conduction", "elasticity"])("in %s", (physics) => {
  test.each([[[1, 1]], [[2, 9]], [[37, 12]], [[1, 2, 1]], [[13, 6, 7]]])(
    "the sweep over the moduli of %j stretched elements is the assembled matrix",
    (size) => {
      onBox(physics, size, ({ operator, random, read }) => {
        const [x, b, swept, assembled] = [random(), random(), random(), random()];
        operator.apply(swept, x);
        operator.stencil.apply(assembled, x);
        expectClose(read(swept), read(assembled), 1e-13);
        operator.residual(swept, x, b);
        operator.stencil.residual(assembled, x, b);
        expectClose(read(swept), read(assembled), 1e-13);
      });
    },
  );

  test.each([[[37, 12]], [[13, 6, 7]]])("the cycle on %j elements is symmetric and positive", (size) => {
    for (const faces of ["periodic", "fixed", "free"]) {
      onBox(physics, size, ({ arena, operator, random, read }) => {
        const cycle = new GeometricMultigrid(arena, operator.layout, faces, operator.spacing, () =>
          operator.isotropicModuli(),
        );
        const [r, s, ofR, ofS] = [random(), random(), random(), random()];
        cycle.update();
        cycle.apply(ofR, r);
        cycle.apply(ofS, s);
        const dot = (a, b) =>
          read(b).reduce(
            (
              (own) => (sum, value, at) =>
                sum + value * own[at]
            )(read(a)),
            0,
          );
        expect(Math.abs(dot(s, ofR) - dot(r, ofS))).toBeLessThan(1e-5 * dot(r, ofR));
      });
    }
  });

  const SHAPES = [
    [[45, 38], 0.12],
    [[45, 38], 0.22],
    [[11, 9, 10], 0.2],
    [[11, 9, 10], 0.33],
  ];
  test.each([100, 1e-4, 1e4, 1e6, 0])(
    "multigrid gives the direct solver's tensor to the tolerance at contrast %d, for loose and joined pieces",
    async (contrast) => {
      for (const [index, [size, radius]] of SHAPES.entries()) {
        for (const coupling of ["periodic", ["dirichlet", "neumann"][index % 2]]) {
          const keys = {
            physics,
            coupling,
            dimension: size.length,
            micro: blobs(size, radius),
            phases: phasesOf(contrast),
          };
          const [cycled, direct] = await Promise.all([
            run("cell", keys),
            run("cell", { ...keys, solver: "direct", tolerance: 1e-9 }),
          ]);
          expect(cycled.converged).toBe(true);
          const [got, wanted] = [cycled, direct].map(({ values }) => values.tensor.flat());
          expect(Math.max(...got.map((entry, at) => Math.abs(entry - wanted[at])))).toBeLessThanOrEqual(
            1e-6 * Math.max(...wanted),
          );
        }
      }
    },
  );

  test.each([1e-40, 1e40])(
    "moduli of size %d, which single precision cannot hold, take the same iterations",
    async (unit) => {
      const keys = { physics, micro: { ...blobs([40, 40]), period: [1e-6, 1e-6] }, coupling: "neumann" };
      const [plain, scaled] = await Promise.all(
        [1, unit].map((own) => run("cell", { ...keys, phases: phasesOf(100, own) })),
      );
      expectClose(
        scaled.values.tensor.flat().map((entry) => entry / unit),
        plain.values.tensor.flat(),
        1e-7,
      );
      expect(Math.abs(scaled.values.iterations - plain.values.iterations)).toBeLessThanOrEqual(2);
    },
  );

  test("the iterations do not grow with the grid, whatever its counts", async () => {
    const counts = await Promise.all(
      [64, 127, 257].map(
        async (n) => (await run("cell", { physics, micro: blobs([n, n]), phases: phasesOf(100) })).values.iterations,
      ),
    );
    expect(Math.max(...counts.slice(1))).toBeLessThanOrEqual(1.2 * counts[0]);
  });
});
