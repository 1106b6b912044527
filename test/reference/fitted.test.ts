// The reference cells on triangles that follow their interfaces.
import fc from "fast-check";
import { expect, test } from "vitest";
import { diagonal, disc, expectClose, relativeError, run, SEEDED, tensorOf } from "../support.ts";

const conductors = [{ a: 1 }, { a: 10 }];
const perforated = [{ a: 1, E: 1, nu: 0.3 }, { void: true }];
const R = 0.309019362;
const drawing = (...shapes) => ({ kind: "shapes", shapes });
/** Where frac(y1 + slope · y2) < share. */
const stripe = (slope, share) =>
  drawing({
    type: "polygon",
    points: [
      [0, 0],
      [share, 0],
      [share - slope, 1],
      [-slope, 1],
    ],
  });
const square = (along, across, shear) => [
  [along, across, 0],
  [across, along, 0],
  [0, 0, shear],
];

const LAMINATES = {
  "laminate-45deg-conduction": [
    { micro: stripe(1, 0.5), phases: conductors },
    [
      [3.65909090909, -1.84090909091],
      [-1.84090909091, 3.65909090909],
    ],
  ],
  "laminate-rotated-plane-strain": [
    {
      physics: "elasticity",
      micro: stripe(2, 0.4),
      phases: [
        { E: 1, nu: 0.2 },
        { E: 10, nu: 0.3 },
      ],
    },
    [
      [3.99450931511, 1.08229803, -1.0779163317],
      [1.08229803, 1.92649758762, -0.300758153296],
      [-1.0779163317, -0.300758153296, 1.16577384605],
    ],
  ],
};
const DISCS = {
  "disc-conduction-f0.3": [{ micro: disc(R), phases: conductors }, diagonal(1.652036, 1.652036)],
  "disc-conduction-f0.5": [{ micro: disc(0.39894228), phases: [{ a: 1 }, { a: 50 }] }, diagonal(2.914594, 2.914594)],
  "hole-conduction": [{ micro: disc(R), phases: perforated }, diagonal(0.53758, 0.53758)],
  "disc-conduction-dirichlet": [
    { micro: disc(R), phases: conductors, coupling: "dirichlet" },
    diagonal(1.671433, 1.671433),
  ],
  "disc-conduction-neumann": [
    { micro: disc(R), phases: conductors, coupling: "neumann" },
    diagonal(1.631473, 1.631473),
  ],
  "disc-plane-strain": [
    {
      physics: "elasticity",
      micro: disc(R),
      phases: [
        { E: 1, nu: 0.3 },
        { E: 10, nu: 0.2 },
      ],
    },
    square(2.044945, 0.7522876, 0.5594837),
  ],
  "hole-plane-stress": [
    { physics: "elasticity", plane: "stress", micro: disc(0.252313252), phases: perforated },
    square(0.6582771, 0.1746534, 0.1826836),
  ],
};
const fitted = (keys, element, resolution) => ({ ...keys, resolution, micro: { ...keys.micro, element } });

test.each(Object.entries(LAMINATES))("%s, fitted", async (_, [keys, expected]) => {
  for (const element of ["P1", "P2"]) expectClose(await tensorOf(fitted(keys, element, 5)), expected, 1e-8);
});

test.each(Object.entries(DISCS))("%s, fitted", async (_, [keys, expected]) => {
  expectClose(await tensorOf(fitted(keys, "P1", 48)), expected, 2e-3);
  expectClose(await tensorOf(fitted(keys, "P2", 24)), expected, 1e-4);
});

test.each([
  ["P1", 2],
  ["P2", 4],
])("the error of %s falls as h to the power %i, also where a hole crosses the sides", async (element, order) => {
  const keys = { micro: disc(R, [0.1, 0.93]), phases: perforated };
  const [coarse, middle, fine] = await Promise.all(
    [12, 24, 48].map((resolution) => tensorOf(fitted(keys, element, resolution))),
  );
  expect(Math.log2(relativeError(coarse, middle) / relativeError(middle, fine))).toBeGreaterThan(order - 0.6);
  expectClose(fine, diagonal(0.53758, 0.53758), element === "P1" ? 2e-3 : 1e-5);
});

test.each([
  [{ type: "ellipse", center: [1.1, 0.3], radii: [0.4, 0.1], angle: 30 }, 0.04 * Math.PI],
  [{ type: "rectangle", center: [0, 0.5], size: [0.6, 0.2], angle: 20 }, 0.12],
  [{ type: "stroke", points: [[0.2, 0.2]], radius: 0.1 }, 0.01 * Math.PI],
  [
    {
      type: "stroke",
      points: [
        [0.2, 0.2],
        [0.7, 0.2],
        [0.7, 0.6],
      ],
      radius: 0.1,
    },
    0.18 + 0.01 * (1.25 * Math.PI - 1),
  ],
  [
    {
      type: "stroke",
      points: [
        [0.2, 0.2],
        [0.7, 0.2],
        [0.4, 0.2],
      ],
      radius: 0.1,
    },
    0.1 + 0.01 * Math.PI,
  ],
])("curved elements give %j its area in a rectangular period", async (shape, area) => {
  const { values } = await run("cell", {
    micro: { ...drawing(shape), element: "P2", period: [1.25, 0.8] },
    phases: conductors,
    resolution: 20,
  });
  expectClose(values.fractions, [1 - area, area], 1e-4);
  expect(values.mesh.smallestAngle).toBeGreaterThan(20);
});

const place = fc.tuple(fc.nat(20), fc.nat(20)).map((steps) => steps.map((step) => step / 20));
const length = fc.integer({ min: 1, max: 10 }).map((steps) => steps / 20);
const phase = fc.nat(2);
const angle = fc.constantFrom(0, 0.5, 30, 45, 90);
const anyShape = fc.oneof(
  fc.record({ type: fc.constant("circle"), center: place, radius: length, phase }),
  fc.record({ type: fc.constant("ellipse"), center: place, radii: fc.tuple(length, length), angle, phase }),
  fc.record({ type: fc.constant("rectangle"), center: place, size: fc.tuple(length, length), angle, phase }),
  fc.record({ type: fc.constant("polygon"), points: fc.array(place, { minLength: 3, maxLength: 6 }), phase }),
  fc.record({
    type: fc.constant("stroke"),
    points: fc.array(place, { minLength: 1, maxLength: 4 }),
    radius: fc.constantFrom(0.05, 0.1),
    phase,
  }),
);

test("any drawing, crossing and touching itself, is fitted with the fractions and about the tensor of fine pixels", async () => {
  const property = fc.asyncProperty(fc.array(anyShape, { minLength: 1, maxLength: 4 }), async (shapes) => {
    const keys = { micro: drawing(...shapes), phases: [{ a: 1 }, { a: 2 }, { a: 0.7 }] };
    const [{ values, converged }, pixels] = await Promise.all([
      run("cell", fitted(keys, "P2", 10)),
      run("cell", { ...keys, resolution: 140, tolerance: 1e-4 }),
    ]);
    expect(converged).toBe(true);
    expectClose(values.fractions, pixels.values.fractions, 0.02);
    expectClose(values.tensor, pixels.values.tensor, 0.015);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 15 });
});

test("turned grains and voids are reported by phase, with finite bounds", async () => {
  const grains = { kind: "generated", pattern: "voronoi", count: 6, kinds: 1, oriented: true, element: "P1" };
  const { values } = await run("cell", { micro: grains, phases: [{ a: [1, 5] }], resolution: 8 });
  expectClose(values.fractions, [1], 1e-12);
  const holed = await run("cell", fitted({ micro: disc(0.3), phases: [{ a: [1, 5] }, { void: true }] }, "P2", 8));
  expect(holed.values.bounds.reuss).toEqual(diagonal(0, 0));
});
