import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { isosurface, nodalMeans } from "../../src/geometry/isosurface.ts";
import { boundaryFaces, cutFaces } from "../../src/geometry/mesh-faces.ts";
import { boxMesh } from "../../src/geometry/meshers/box.ts";
import { radialExtremes, radialSurface } from "../../src/geometry/radial-surface.ts";
import { rasterise } from "../../src/geometry/raster.ts";
import { blendAt, hitSkin, skinAbove } from "../../src/geometry/skin.ts";
import { smoothingShifts, smoothSkin } from "../../src/geometry/smooth-voxels.ts";
import { cross, dot, moved, unit } from "../../src/geometry/space-vectors.ts";
import { exposedFaces, faceNodes, sliceFaces, VOXEL, voxelSkin, withoutCorner } from "../../src/geometry/voxel-skin.ts";
import { directionalModulus } from "../../src/materials/constants.ts";
import { HOME, SpaceCamera } from "../../src/ui/space/orbit.ts";
import { partSkin } from "../../src/ui/space/part-bodies.ts";
import { forFaces, levelOf } from "../../src/ui/space/volume-bodies.ts";
import { SEEDED } from "../support.ts";

const cornerOf = (values, corner) => [...values.subarray(3 * corner, 3 * corner + 3)];
const trianglesOf = ({ points }) =>
  range(points.length / 9).map((k) => range(3).map((c) => cornerOf(points, 3 * k + c)));

/** The area, and by the divergence theorem the volume, which is positive if the triangles face outwards. */
function measure(...skins) {
  let [area, volume] = [0, 0];
  for (const [a, b, c] of skins.flatMap(trianglesOf)) {
    area += Math.hypot(...cross(moved(b, a, -1), moved(c, a, -1))) / 2;
    volume += dot(a, cross(b, c)) / 6;
  }
  return { area, volume };
}

/** Every edge is run through as often one way as the other. */
function expectClosed(skin) {
  const balance = new Map();
  for (const corners of trianglesOf(skin)) {
    corners.forEach((from, k) => {
      const to = corners[(k + 1) % 3];
      balance.set(`${from} ${to}`, (balance.get(`${from} ${to}`) ?? 0) + 1);
      balance.set(`${to} ${from}`, (balance.get(`${to} ${from}`) ?? 0) - 1);
    });
  }
  expect([...balance.values()].filter((count) => count !== 0)).toEqual([]);
}

function atNodes({ origin, size, cells }, valueOf) {
  const along = (axis) => range(cells[axis] + 1).map((k) => origin[axis] + (k * size[axis]) / cells[axis]);
  return Float32Array.from(along(2).flatMap((z) => along(1).flatMap((y) => along(0).map((x) => valueOf(x, y, z)))));
}

const solid = (count) => new Uint8Array(count).fill(VOXEL.solid);
const ballOn = (n) => {
  const grid = { origin: [-1, -1.2, -0.9], size: [2, 2.5, 2], cells: [n, n + n / 2, n] };
  return isosurface(
    grid,
    atNodes(grid, (x, y, z) => -Math.hypot(x, y, z)),
    -0.8,
  );
};

describe("an isosurface", () => {
  test("of a distance is a closed sphere, whose area and volume converge at second order", () => {
    const [coarse, fine] = [12, 24].map(ballOn);
    expectClosed(coarse);
    for (const [name, exact] of Object.entries({
      area: 4 * Math.PI * 0.8 ** 2,
      volume: (4 / 3) * Math.PI * 0.8 ** 3,
    })) {
      const errors = [coarse, fine].map((skin) => Math.abs(measure(skin)[name] / exact - 1));
      expect(errors[1]).toBeLessThan(0.006);
      expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0);
    }
    const tilts = range(fine.points.length / 3).map(
      (k) => 1 - dot(unit(cornerOf(fine.points, k)), cornerOf(fine.normals, k)),
    );
    expect(Math.max(...tilts)).toBeLessThan(1e-3);
  });

  test("of any values that fall below the level at the faces is closed, also where they equal the level", () => {
    const grid = { origin: [0, 0, 0], size: [4, 4, 4], cells: [4, 4, 4] };
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 27, maxLength: 27 }), (inner) => {
        const valueOf = (x, y, z) => ([x, y, z].some((k) => k % 4 === 0) ? 0 : inner[x + 3 * y + 9 * z - 13]);
        const skin = isosurface(grid, atNodes(grid, valueOf), 2);
        expectClosed(skin);
        expect(skin.normals.every(Number.isFinite)).toBe(true);
        expect(measure(skin).volume > 0).toBe(inner.some((value) => value > 2));
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });

  test("with its caps encloses the corner x + y + z > 2 of a cube, a sixth of it", () => {
    const grid = { origin: [0, 0, 0], size: [1, 1, 1], cells: [3, 4, 5] };
    const volume = { grid, on: "nodes", states: solid(60), values: atNodes(grid, (x, y, z) => x + y + z) };
    const { area, volume: enclosed } = measure(...levelOf(volume, 2, {}).map(({ skin }) => skin));
    expect(enclosed).toBeCloseTo(1 / 6, 6);
    expect(area).toBeCloseTo(1.5 + Math.sqrt(3) / 2, 5);
  });

  test("keeps out of voids, which do not dilute the means at the nodes", () => {
    const grid = { origin: [0, 0, 0], size: [4, 1, 1], cells: [4, 1, 1] };
    const means = nodalMeans(grid.cells, Float32Array.of(1, 3, NaN, NaN));
    expect([...means.subarray(0, 5)]).toEqual([1, 2, 3, NaN, NaN]);
    const skin = isosurface(grid, means, 2.5);
    expect(measure(skin).area).toBeCloseTo(1, 6);
    expect(
      trianglesOf(skin)
        .flat()
        .every(([x]) => x === 1.5),
    ).toBe(true);
  });
});

describe("the skin of voxels", () => {
  const grid = { origin: [1, 0, 0], size: [2, 3, 1], cells: [4, 3, 2] };
  const skinOf = (faces) => voxelSkin(grid, faces, faceNodes(grid.cells, faces));

  test("encloses just those that are shown", () => {
    fc.assert(
      fc.property(fc.array(fc.boolean(), { minLength: 24, maxLength: 24 }), (shown) => {
        const states = Uint8Array.from(shown, (is) => (is ? VOXEL.solid : VOXEL.empty));
        const skin = skinOf(exposedFaces(grid.cells, states, VOXEL.solid));
        expectClosed(skin);
        expect(measure(skin).volume).toBeCloseTo(shown.filter(Boolean).length / 4, 6);
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });

  test("loses the volume of a corner that is cut away, but no area; slices span the box", () => {
    const { area, volume } = measure(
      skinOf(exposedFaces(grid.cells, withoutCorner(grid.cells, solid(24), [1, 2, 1]), VOXEL.solid)),
    );
    expect(volume).toBeCloseTo(6 - 1.5 * 1 * 0.5, 6);
    expect(area).toBeCloseTo(22, 6);
    const slices = skinOf(sliceFaces(grid.cells, solid(24), [0, 2, 2]));
    expect(measure(slices).area).toBeCloseTo(11, 6);
    expect(hitSkin(slices, [2.2, 5, 0.3], [0, -1, 0]).distance).toBeCloseTo(3, 6);
  });

  test("is cut at a level, and read under a ray, as its values say", () => {
    const faces = exposedFaces(grid.cells, solid(24), VOXEL.solid);
    const heights = skinOf(faces).points.filter((_, at) => at % 3 === 1);
    const { skin, values } = skinAbove(skinOf(faces), heights, 2.25);
    expect(measure(skin).area).toBeCloseTo(2 + 6 * 0.75, 6);
    expect(blendAt(hitSkin(skin, [1.3, 2.6, 9], [0, 0, -1]), values)[0]).toBeCloseTo(2.6, 6);
    expect(hitSkin(skin, [1.3, 2.1, 9], [0, 0, -1])).toBeUndefined();
  });

  function smoothed(shape) {
    const cube = { origin: [0, 0, 0], size: [1, 1, 1], cells: [32, 32, 32] };
    const { data } = rasterise(cube.cells, cube.size, VOXEL.empty, [{ ...shape, phase: VOXEL.solid }]);
    return smoothSkin(cube, data, exposedFaces(cube.cells, data, VOXEL.solid), smoothingShifts(cube, data));
  }

  test("when smoothed has the area of the sphere, which the steps overstate by half", () => {
    const skin = smoothed({ type: "circle", center: [0.5, 0.5, 0.5], radius: 0.4 });
    expectClosed(skin);
    expect(measure(skin).area / (4 * Math.PI * 0.4 ** 2)).toBeCloseTo(1, 1);
    expect(Math.abs(measure(skin).volume / ((4 / 3) * Math.PI * 0.4 ** 3) - 1)).toBeLessThan(0.02);
  });

  test("when smoothed keeps a wall of one voxel whole and flat", () => {
    const wall = smoothed({ type: "rectangle", center: [16.5 / 32, 0.5], size: [1 / 32, 1], angle: 0 });
    expect(measure(wall).volume).toBeCloseTo(1 / 32, 7);
  });

  test("of a large foam is thinned, with each value kept at its place", () => {
    const cells = [96, 96, 96];
    const states = solid(96 ** 3).map((state, voxel) => (Math.sin(voxel * voxel) > 0 ? state : VOXEL.empty));
    const values = new Float32Array(96 ** 3).map((_, voxel) => (voxel % 96) + 0.5);
    const thin = forFaces({ grid: { origin: [0, 0, 0], size: cells, cells }, on: "cells", states, values });
    expect(thin.grid.cells).toEqual([32, 32, 32]);
    expect([...thin.values.subarray(32, 35)]).toEqual([1.5, 4.5, 7.5]);
  });
});

test("a cut mesh is closed, and has the volume on the kept side of the plane", () => {
  const meshes = [true, false].map((simplices) => boxMesh([0, 0, 0], [4, 2, 1], [4, 4, 2], simplices));
  const share = fc.integer({ min: 1, max: 19 }).map((k) => k / 20);
  fc.assert(
    fc.property(
      fc.constantFrom(...meshes),
      fc.constantFrom(0, 1, 2),
      share,
      fc.boolean(),
      (mesh, axis, part, lower) => {
        const side = lower ? 1 : -1;
        const faces = cutFaces(mesh, boundaryFaces(mesh), { axis, level: part * [4, 2, 1][axis], side });
        const kept = lower ? part : 1 - part;
        const section = faces.filter(({ facet }) => facet === undefined);
        expect(measure(partSkin(faces, mesh.coordinates).skin).volume).toBeCloseTo(8 * kept, 5);
        expect(measure(partSkin(section, mesh.coordinates).skin).area).toBeCloseTo([2, 4, 8][axis], 5);
        for (const { cell, corners } of faces) {
          const own = mesh.cells.nodes.subarray(mesh.cells.start[cell], mesh.cells.start[cell + 1]);
          expect(corners.every(({ from, to }) => own.includes(from) && own.includes(to))).toBe(true);
        }
      },
    ),
    { ...SEEDED, numRuns: 30 },
  );
});

describe("a function of direction", () => {
  test("that is Young's modulus of a cubic crystal is least along an edge and greatest along a diagonal", () => {
    const [c11, c12, c44] = [168, 121, 75];
    const tensor = range(6).map((i) =>
      range(6).map((j) => (i < 3 && j < 3 ? (i === j ? c11 : c12) : i === j ? c44 : 0)),
    );
    const [least, greatest] = radialExtremes(directionalModulus(kinematicsOf("elasticity", 3), tensor));
    expect(least.value).toBeCloseTo(((c11 - c12) * (c11 + 2 * c12)) / (c11 + c12), 6);
    expect(least.direction).toEqual([1, 0, 0]);
    expect(greatest.value).toBeCloseTo((3 * c44 * (c11 + 2 * c12)) / (c11 + 2 * c12 + c44), 6);
    expect(dot(greatest.direction, unit([1, 1, 1]))).toBeCloseTo(1, 9);
  });

  test("has its peak found in any direction", () => {
    const fibre = unit([0.3, -0.5, 0.81]);
    const [least, greatest] = radialExtremes((direction) => 1 + 4 * dot(direction, fibre) ** 2);
    expect(least.value).toBeCloseTo(1, 5);
    expect(greatest.value).toBeCloseTo(5, 5);
    expect(Math.abs(dot(greatest.direction, fibre))).toBeCloseTo(1, 5);
  });

  test("that is constant is drawn as a sphere", () => {
    expect(measure(radialSurface(() => 4, 0.25).skin).volume).toBeCloseTo((4 / 3) * Math.PI, 1);
  });
});

test("the ray through the pixel of a point meets that point, and zooming holds the pointer's place", () => {
  const bounds = { min: [0, 0, 0], max: [2e-6, 1e-6, 1e-6] };
  for (const orbit of [HOME, { ...HOME, azimuth: 90, elevation: 0 }, { ...HOME, zoom: 3, target: [0.2, -0.1, 0] }]) {
    const camera = new SpaceCamera(orbit, bounds, 600, 400);
    const point = [1.7e-6, 0.2e-6, 0.9e-6];
    const { origin, direction } = camera.ray(camera.toScreen(point));
    expect(dot(unit(moved(point, origin, -1)), unit(direction))).toBeCloseTo(1, 12);
    const zoomed = new SpaceCamera(camera.pinned(camera.middle, [350, 100], 2), bounds, 600, 400);
    zoomed.toScreen(camera.target).forEach((pixel, k) => expect(pixel).toBeCloseTo([350, 100][k], 6));
  }
});
