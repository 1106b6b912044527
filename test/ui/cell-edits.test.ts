import fc from "fast-check";
import { expect, test } from "vitest";
import { linkTo } from "../../src/case/link.ts";
import { PATTERN_DIMENSIONS } from "../../src/geometry/generators/generate.ts";
import { membership } from "../../src/geometry/shapes.ts";
import { readCase } from "../../src/io/case-file.ts";
import { MATERIALS } from "../../src/materials/library.ts";
import { buildMedium, phaseRasterOf, resolutionOf } from "../../src/micro/medium/build.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { changed, reordered, shapesWithin, transformed } from "../../src/ui/edits/arrange.ts";
import { withPeriod } from "../../src/ui/edits/cell-size.ts";
import { switchMicroKind, withMaterial } from "../../src/ui/edits/material.ts";
import { patterned } from "../../src/ui/edits/patterns.ts";
import { withLibraryMaterial, withSymmetry, withUnit } from "../../src/ui/edits/phases.ts";
import { switchDimension, switchPhysics } from "../../src/ui/edits/physics.ts";
import { moved } from "../../src/ui/edits/shapes.ts";
import { disc, expectClose, image, SEEDED, tensorOf } from "../support.ts";

const cellOf = (micro, rest = {}) =>
  parseCase({ version: 1, study: "cell", micro, phases: [{ a: 1 }, { a: 10 }], ...rest });
const drawing = cellOf({
  kind: "shapes",
  shapes: [
    { type: "circle", center: [0.3, 0.3], radius: 0.2 },
    { type: "ellipse", center: [0.7, 0.6], radii: [0.3, 0.1], angle: 20 },
    { type: "rectangle", center: [0.2, 0.8], size: [0.3, 0.2], angle: -40 },
    {
      type: "polygon",
      points: [
        [0.5, 0.1],
        [0.9, 0.2],
        [0.6, 0.4],
      ],
    },
    {
      type: "stroke",
      points: [
        [0.1, 0.5],
        [0.4, 0.6],
        [0.5, 0.9],
      ],
      radius: 0.05,
    },
  ],
});
const library = (name) => MATERIALS.find((material) => material.name === name);

test("a shape that is mirrored, turned and scaled holds the images of its points", () => {
  const share = fc.integer({ min: 0, max: 997 }).map((step) => step / 997.3);
  const property = fc.property(fc.constantFrom(undefined, 0, 1), share, share, share, (flip, x, y, size) => {
    const [turn, scale] = [360 * size, 0.5 + size];
    const [u, v] = [x - 0.4, y - 0.6].map((value, axis) => (axis === flip ? -scale : scale) * value);
    const [c, s] = [Math.cos(2 * Math.PI * size), Math.sin(2 * Math.PI * size)];
    for (const shape of drawing.micro.shapes) {
      const inImage = membership(transformed(shape, [0.4, 0.6], { flip, turn, scale }));
      expect(inImage(0.4 + c * u - s * v, 0.6 + s * u + c * v, 0)).toBe(membership(shape)(x, y, 0));
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 300 });
});

test("a band selects across the faces, and shapes keep their order among themselves", () => {
  expect(
    shapesWithin(
      drawing.micro.shapes,
      [
        [1.35, 0.9],
        [0.8, 0.2],
      ],
      [1, 1],
    ),
  ).toEqual([0, 2, 4]);
  expect(reordered(5, [0, 3], "front")).toEqual([1, 2, 4, 0, 3]);
});

test("moving a graded shape keeps its formulas", () => {
  const stored = [{ type: "circle", center: ["x1 > 1 ? 0.2 : 0.4", 0.5], radius: "0.1+x2", phase: 1 }];
  const nudge = (shapes) => changed(shapes, [0], [0, 0], ([shape]) => [moved(shape, [0.1, 0.1])]);
  expect(nudge(nudge(stored))).toEqual([{ ...stored[0], center: ["(x1 > 1 ? 0.2 : 0.4) + 0.2", 0.7] }]);
});

test("the middle section of a drawing or image in 3D is the 2D cell, and it comes back", () => {
  for (const flat of [drawing, cellOf(image("010", "011", "000"))]) {
    const { data } = phaseRasterOf(flat, [21, 21]);
    const solid = switchDimension(flat, 3);
    expect(phaseRasterOf(solid, [21, 21, 21]).data.slice(4410, 4851)).toEqual(data);
    expect(phaseRasterOf(switchDimension(solid, 2), [21, 21]).data).toEqual(data);
  }
});

test("every kind of cell goes to every dimension", () => {
  const triangle = {
    kind: "mesh",
    nodes: [
      [0, 0],
      [1, 0],
      [1, 1],
    ],
    cells: [[0, 1, 2]],
    data: [1],
  };
  const cells = [
    cellOf(disc("0.2+0.1*x2"), {
      phases: [
        { a: [1, "2+x2"], angle: 30 },
        {
          a: [
            [2, 1],
            [1, 2],
          ],
        },
      ],
    }),
    cellOf(disc(0.2), {
      physics: "elasticity",
      phases: [
        { E: 1 },
        {
          stiffness: {
            kind: "matrix",
            C: [
              [2, 1, 0],
              [1, 2, 0],
              [0, 0, 1],
            ],
          },
        },
      ],
    }),
    cellOf({ kind: "formula", a: "2+sin(2*pi*y2)" }),
    cellOf({ kind: "random" }),
    cellOf(triangle),
    ...Object.entries(PATTERN_DIMENSIONS).map(([pattern, dimensions]) =>
      cellOf({ kind: "generated", pattern }, { dimension: dimensions.at(-1) }),
    ),
  ];
  for (const cell of cells) {
    for (const dimension of [1, 2, 3]) {
      const medium = buildMedium({ ...switchDimension(cell, dimension), resolution: 8 });
      const point = Array.from({ length: dimension }, () => Float64Array.of(0.5));
      expect(medium.moduliAt(point, point)[0][0]).toBeGreaterThanOrEqual(0);
    }
  }
});

test.each(["fibres", "voronoi", "re-entrant", "gaussian"])("%s stay the same cell as shapes or pixels", (pattern) => {
  const { micro, phases } = patterned(drawing, pattern);
  const cell = withMaterial(drawing, micro, phases);
  for (const kind of pattern === "gaussian" ? ["pixels"] : ["shapes", "pixels"]) {
    const size = resolutionOf(cell);
    expect(phaseRasterOf(parseCase(switchMicroKind(cell, kind)), size).data.join()).toBe(
      phaseRasterOf(cell, size).data.join(),
    );
  }
});

test("turned grains keep their tensor as shapes", async () => {
  const micro = { kind: "generated", pattern: "voronoi", count: 6, oriented: true };
  const cell = cellOf(micro, { phases: [{ a: [5, 1] }, { a: 2 }], resolution: 24 });
  expectClose(await tensorOf(switchMicroKind(cell, "shapes")), await tensorOf(cell), 1e-9);
});

test("other sides keep elements square and fibres endless, while a stored case keeps its counts", () => {
  expect(resolutionOf(withPeriod(drawing, [2, 1]))).toEqual([64, 32]);
  expect(resolutionOf(cellOf({ ...disc(0.2), period: [2, 1] }))).toEqual([64, 64]);
  const fibre = { type: "cylinder", center: [0.5, 0.5, 0.5], radius: 0.2, axis: [1, 0, 1] };
  const longer = withPeriod(cellOf({ kind: "shapes", shapes: [fibre] }, { dimension: 3 }), [1, 1, 2]);
  const { data } = phaseRasterOf(longer, [40, 41, 83]);
  expectClose(data.reduce((a, b) => a + b) / data.length, (Math.PI * 0.04 * Math.sqrt(5)) / 2, 0.01);
});

test("a material written with less symmetry is the same material", async () => {
  const cell = withLibraryMaterial(
    switchPhysics(cellOf({ kind: "shapes" }, { resolution: 2 }), "elasticity"),
    0,
    library("Steel"),
  );
  const expected = [282.6923, 121.1538, 0, 121.1538, 282.6923, 0, 0, 0, 80.7692];
  let [phase] = cell.phases;
  for (const symmetry of ["cubic", "transverse", "orthotropic", "isotropic", "matrix"]) {
    phase = withSymmetry(cell, phase, symmetry, [0, 0]);
    expectClose(await tensorOf({ ...cell, phases: [phase] }), expected, 2e-5);
  }
});

test("a change of unit converts what had a unit, and labels the rest", () => {
  const mixed = withLibraryMaterial(switchPhysics(drawing, "elasticity"), 1, library("Carbon fibre"));
  const labelled = withUnit(mixed, "MPa");
  expect(labelled.phases).toMatchObject([{ E: 1 }, { stiffness: { E1: 230_000, nu12: 0.2 } }]);
  expect(withLibraryMaterial(labelled, 0, library("Epoxy")).phases[0].E).toBe(3500);
  expect(withUnit(labelled, "GPa").phases).toMatchObject([{ E: 0.001 }, { stiffness: { E1: 230 } }]);
  const wet = withLibraryMaterial(withLibraryMaterial(drawing, 0, library("Granite")), 1, library("Water"));
  expect(buildMedium(switchPhysics(wet, "elasticity")).warnings.join()).toMatch(/"Water" has no unit/);
});

test("any cell survives the link", () => {
  const size = fc.double({ min: 1e-9, max: 1e9, noNaN: true });
  const measure = fc.oneof(size, fc.string({ unit: "binary", maxLength: 12 }));
  const list = (of, length) => fc.array(of, { minLength: length, maxLength: length });
  const tagged = (key, name, keys) => fc.record({ [key]: fc.constant(name), ...keys }, { noNullPrototype: true });
  const optional = (keys) => fc.record(keys, { requiredKeys: [], noNullPrototype: true });
  const [center, points, phase] = [list(measure, 3), list(list(measure, 2), 3), fc.nat(255)];
  const shape = fc.oneof(
    tagged("type", "circle", { center, radius: measure, phase }),
    tagged("type", "ellipse", { center, radii: center, angle: measure }),
    tagged("type", "rectangle", { center, size: center, angle: measure }),
    tagged("type", "cylinder", { center, radius: measure, axis: center }),
    tagged("type", "polygon", { points }),
    tagged("type", "stroke", { points, radius: measure }),
  );
  const fraction = fc.oneof(fc.double({ min: 1e-9, max: 1, noNaN: true }), fc.string());
  const [seed, count, period] = [fc.nat(2 ** 31 - 1), fc.integer({ min: 1, max: 32 }), list(size, 2)];
  const generated = (pattern, keys) =>
    tagged("kind", "generated", { pattern: fc.constantFrom(...pattern), period, ...keys });
  const micro = fc.oneof(
    tagged("kind", "shapes", { shapes: fc.array(shape), period, element: fc.constantFrom("pixels", "P1", "P2") }),
    tagged("kind", "mesh", { nodes: list(period, 3), cells: list(list(phase, 3), 2), data: list(phase, 2) }),
    generated(["discs", "spheres", "fibres"], { fraction, seed, count, gap: fraction }),
    generated(["voronoi"], { seed, count, kinds: count, boundary: measure, oriented: fc.boolean() }),
    generated(["laminate"], { fraction, normal: list(count, 3) }),
    generated(["checkerboard"], { count }),
    generated(["honeycomb", "re-entrant"], { fraction, angle: fraction }),
    generated(["gyroid"], { fraction, form: fc.constantFrom("network", "sheet") }),
    generated(["gaussian"], { fraction, seed, length: measure }),
  );
  const stiffness = fc.oneof(
    tagged("kind", "cubic", { C11: measure, C12: measure, C44: measure }),
    tagged("kind", "transverse", { E1: measure, E2: measure, nu12: measure, nu23: measure, G12: measure }),
    tagged("kind", "matrix", { C: list(center, 3) }),
  );
  const a = fc.oneof(measure, center, list(center, 3));
  const phases = fc.array(
    optional({ material: fc.string(), a, E: measure, stiffness, angle: fc.oneof(measure, center) }),
    { maxLength: 4 },
  );
  const units = optional({ conductivity: fc.constant("W/(m K)"), stiffness: fc.constantFrom("Pa", "GPa") });
  const property = fc.property(micro, phases, units, (ownMicro, ownPhases, ownUnits) => {
    const keys = { micro: ownMicro, phases: ownPhases, units: ownUnits };
    const opened = readCase(linkTo(cellOf(ownMicro, keys), "https://example.org/"));
    expect(opened).toMatchObject(keys);
    expect(opened).toEqual(cellOf(ownMicro, keys));
  });
  fc.assert(property, SEEDED);
});
