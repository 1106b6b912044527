import { expect } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { pointAt, tetrahedronVolume } from "../../src/geometry/particles/mesh.ts";
import { cross, moved } from "../../src/geometry/space-vectors.ts";

/** Rezakhani, Zhou and Cusatis 2017. */
export const FULLER_MIX = { cement: 612, waterToCement: 0.4, air: 0.035, smallest: 4, largest: 8, exponent: 0.42 };

/** Cusatis 2011, Table 1. */
export const SIEVE_MIX = {
  cement: 320,
  aggregateToCement: 5.5,
  aggregateDensity: 2880,
  sieves: [16, 10, 8, 7, 5, 4].map((size, at) => ({ size, share: [0.12, 0.12, 0.07, 0.07, 0.06, 0.07][at] })),
};

const block = { name: "block", role: "add", type: "rectangle", corner: [0, 0], size: [50, 40] };
const cut = (outline) => [block, { name: "cut", role: "cut", ...outline }];
const slot = (width) => ({
  name: `a notch ${width} mm wide`,
  shapes: cut({ type: "rectangle", corner: [-1, 20], size: [21, width] }),
  area: 2000 - 20 * width,
  perimeter: 220,
});

/** Outlines with their area and perimeter. The hole's circle becomes eight chords at a spacing of 6 mm or more. */
export const NOTCHED = [
  {
    name: "an L-shape",
    shapes: cut({ type: "rectangle", corner: [25, 20], size: [30, 30] }),
    area: 1500,
    perimeter: 180,
  },
  slot(3),
  slot(0.1),
  {
    name: "a sharp slanted notch",
    shapes: cut({
      type: "path",
      points: [
        [0, 15],
        [22, 24],
        [0, 17],
      ],
    }),
    area: 2000 - 22,
    perimeter: 178 + Math.hypot(22, 9) + Math.hypot(22, 7),
  },
  {
    name: "a round hole",
    shapes: cut({ type: "circle", center: [24, 19], radius: 7 }),
    area: 2000 - 2 * Math.SQRT2 * 49,
    perimeter: 180 + 16 * 7 * Math.sin(Math.PI / 8),
  },
];

export function volumeOf(mesh) {
  return sum(range(mesh.tetrahedra.length / 4).map((at) => tetrahedronVolume(mesh, at)));
}

/** The faces that no second tetrahedron shares, be it through a period, make up the given area. */
export function expectClosedSurface(mesh, area) {
  const open = new Map();
  for (const at of range(mesh.tetrahedra.length / 4)) {
    for (const across of range(4)) {
      const points = Array.from(mesh.tetrahedra.subarray(4 * at, 4 * at + 4)).toSpliced(across, 1);
      const [first, ...others] = points
        .map((point) => ({ node: mesh.nodeOf[point], place: pointAt(mesh, point) }))
        .toSorted(({ place: a }, { place: b }) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
      const [u, v] = others.map(({ place }) => moved(place, first.place, -1));
      const key = [first.node, ...u, ...v].join();
      if (!open.delete(key)) open.set(key, Math.hypot(...cross(u, v)) / 2);
    }
  }
  expect(sum([...open.values()])).toBeCloseTo(area, 6);
}
