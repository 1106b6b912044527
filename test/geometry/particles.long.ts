import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { uniformNumbers } from "../../src/base/random.ts";
import { particleCell } from "../../src/geometry/particles/cell.ts";
import { fullerRecipe, sieveRecipe } from "../../src/geometry/particles/grading.ts";
import { pointAt } from "../../src/geometry/particles/mesh.ts";
import { Slab } from "../../src/geometry/particles/slab.ts";
import { particleSpecimen } from "../../src/geometry/particles/specimen.ts";
import { expectClosedSurface, FULLER_MIX, SIEVE_MIX, volumeOf } from "./particle-support.ts";

const fuller = fullerRecipe(FULLER_MIX);

/** A hole, a slot, a sliver or a triangle, anywhere on a block of 50 by 45. */
function randomShape(name, next) {
  const point = () => [70 * next() - 10, 65 * next() - 10];
  const tip = point();
  const outlines = [
    { type: "circle", center: tip, radius: 1 + 14 * next() },
    { type: "rectangle", corner: tip, size: [0.05 + 30 * next() ** 3, 0.1 + 40 * next()] },
    { type: "path", points: [tip, point(), tip.map((place) => place + 3 * next())] },
    { type: "path", points: [tip, point(), point()] },
  ];
  return { name, role: next() < 0.8 ? "cut" : "add", ...outlines[Math.floor(4 * next())] };
}

test("random drawings are meshed to their exact volume and surface, with every particle inside", () => {
  for (const seed of range(60)) {
    const next = uniformNumbers(seed, 1);
    const block = { name: "block", role: "add", type: "rectangle", corner: [0.1, 0.3], size: [50, 45] };
    const shapes = [block, ...range(1 + (seed % 3)).map((at) => randomShape(`shape${at}`, next))];
    const recipe = seed % 2 ? fuller : sieveRecipe({ ...SIEVE_MIX, sieves: SIEVE_MIX.sieves.slice(3) });
    const specimen = { shapes, thickness: 12 + 10 * next() };
    const mesh = particleSpecimen(recipe, specimen, seed);
    const slab = new Slab(specimen, recipe.surface.spacing, []);
    expect(volumeOf(mesh) / slab.volume).toBeCloseTo(1, 9);
    expectClosedSurface(mesh, slab.surfaceArea);
    const outside = range(mesh.nodeCount).filter((node) => {
      const [x, y] = pointAt(mesh, node);
      return mesh.diameters[node] > 0 && !slab.holds(x, y, mesh.diameters[node] / 2);
    });
    expect(outside).toEqual([]);
  }
});

test("cells of any proportions and seed close up on themselves", () => {
  for (const seed of range(60)) {
    const next = uniformNumbers(seed, 2);
    const sides = range(3).map(() => 13 + 25 * next() ** 2);
    const mesh = particleCell(fuller, sides, seed % 2 ? "paired" : "wall-free", seed);
    expect(volumeOf(mesh) / (sides[0] * sides[1] * sides[2])).toBeCloseTo(1, 10);
    expectClosedSurface(mesh, 0);
  }
});
