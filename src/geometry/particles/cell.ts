// Periodic cells of particles.
import { product, range, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { uniformNumbers } from "../../base/random.ts";
import { distance, type Point } from "../polygon.ts";
import { cross, dot, moved, scaled } from "../space-vectors.ts";
import { Delaunay } from "./delaunay.ts";
import type { Recipe } from "./grading.ts";
import { centroidOf, cornersAt, fillsVolume, keptTetrahedra, type ParticleMesh, volumeBetween } from "./mesh.ts";
import { checkNodeCount, pack, type Spheres } from "./packing.ts";
import { edgeNodes, faceNodes } from "./surface-patterns.ts";

/** `paired` has equal surface nodes on opposite faces; in `wall-free` the particles themselves wrap round. */
export type CellKind = "paired" | "wall-free";

/** The first halo of images is this many mean distances between particles thick. */
const HALO = 2;
/** Coordinates are rounded to this many bits of the cell's size, so that adding periods to them is exact. */
const BITS = 44;

/** The nodes on the three faces through the origin; those of the other faces are their images. */
function surfaceNodes(period: readonly number[], { surface }: Recipe, next: () => number): number[][] {
  const edges = period.map((length) => edgeNodes(length, surface, next));
  const nodes = [[0, 0, 0], ...edges.flatMap((places, axis) => places.map((place) => [0, 0, 0].with(axis, place)))];
  for (const normal of range(3)) {
    const [u, v] = [(normal + 1) % 3, (normal + 2) % 3];
    const max = [period[u], period[v]];
    const taken = [
      ...[0, ...edges[u], max[0]].flatMap((place) => [0, max[1]].map((side) => [place, side])),
      ...edges[v].flatMap((place) => [0, max[0]].map((side) => [side, place])),
    ];
    for (const [a, b] of faceNodes({ min: [0, 0], max, area: product(max), taken }, surface, next))
      nodes.push([0, 0, 0].with(u, a).with(v, b));
  }
  return nodes;
}

/** The nodes, and then their images that lie within `halo` of the cell. */
function withImages(
  nodes: readonly Point[],
  period: readonly number[],
  halo: number,
): { points: Point[]; nodeOf: number[] } {
  const points = [...nodes];
  const nodeOf = range(nodes.length);
  const reach = period.map((length) => Math.floor(halo / length) + 1);
  const shape = reach.map((count) => 2 * count + 1);
  for (const flat of range(product(shape))) {
    const shift = unflatten(flat, shape).map((index, axis) => (index - reach[axis]) * period[axis]);
    if (shift.every((step) => step === 0)) continue;
    nodes.forEach((position, node) => {
      const image = moved(position, shift);
      if (image.some((place, axis) => place < -halo || place > period[axis] + halo)) return;
      points.push(image);
      nodeOf.push(node);
    });
  }
  return { points, nodeOf };
}

function circumcentre(corners: readonly Point[]): number[] {
  const [a, b, c] = corners.slice(1).map((corner) => moved(corner, corners[0], -1));
  const weighted = moved(moved(scaled(cross(b, c), dot(a, a)), cross(c, a), dot(b, b)), cross(a, b), dot(c, c));
  return moved(corners[0], weighted, 1 / (12 * volumeBetween(corners)));
}

/** The tetrahedra whose centroid is in the cell, unless one of them could be changed by a point beyond the halo. */
function meshWithin({ centres, diameters }: Spheres, period: number[], halo: number): ParticleMesh | undefined {
  const { points, nodeOf } = withImages(centres, period, halo);
  const tetrahedra = keptTetrahedra(points, new Delaunay(points).tetrahedra(), (corners) =>
    centroidOf(corners).every((place, axis) => place >= 0 && place < period[axis]),
  );
  for (let at = 0; halo > 0 && 4 * at < tetrahedra.length; at++) {
    const corners = cornersAt(points, tetrahedra, at);
    const centre = circumcentre(corners);
    const room = halo - distance(centre, corners[0]);
    if (!centre.every((place, axis) => place > -room && place < period[axis] + room)) return undefined;
  }
  const used = [...new Set([...range(centres.length), ...tetrahedra])];
  const numbers = new Int32Array(points.length);
  used.forEach((point, number) => (numbers[point] = number));
  const mesh = {
    nodeCount: centres.length,
    positions: Float64Array.from(used.flatMap((point) => points[point])),
    diameters: Float64Array.from(used, (point) => diameters[nodeOf[point]]),
    nodeOf: Int32Array.from(used, (point) => nodeOf[point]),
    tetrahedra: tetrahedra.map((point) => numbers[point]),
    volume: product(period),
    sides: new Map(),
    period,
  };
  return fillsVolume(mesh) ? mesh : undefined;
}

/** The periodic Delaunay mesh of spheres in a cell. Those of a paired cell include its surface nodes. */
export function periodicMesh({ centres, diameters }: Spheres, sides: readonly number[], kind: CellKind): ParticleMesh {
  const grain = 2 ** (Math.ceil(Math.log2(Math.max(...sides))) - BITS);
  const rounded = (point: Point): number[] => point.map((place) => Math.round(place / grain) * grain);
  const spheres = { centres: centres.map(rounded), diameters };
  const period = rounded(sides);
  // No empty sphere is wider than the cell's diagonal, so a halo of that thickness always does.
  const enough = 2 * Math.hypot(...period);
  let halo = kind === "paired" ? 0 : HALO * Math.cbrt(product(period) / centres.length);
  let mesh = meshWithin(spheres, period, halo);
  while (!mesh && halo > 0 && halo < enough) mesh = meshWithin(spheres, period, (halo *= 1.5));
  if (!mesh) throw new Error("The tetrahedra do not fill the cell.");
  return mesh;
}

/** A cube of the given edge, or a box with the given three. */
export function particleCell(
  recipe: Recipe,
  size: number | readonly number[],
  kind: CellKind,
  seed: number,
): ParticleMesh {
  const period = typeof size === "number" ? [size, size, size] : [...size];
  const volume = product(period);
  const paired = kind === "paired";
  checkNodeCount(recipe, volume, paired ? volume * period.reduce((total, side) => total + 1 / side, 0) : 0);
  const next = uniformNumbers(seed);
  const surface = paired ? surfaceNodes(period, recipe, next) : [];
  const container = { min: [0, 0, 0], max: period, volume, wraps: !paired };
  const { centres, diameters } = pack(recipe, container, withImages(surface, period, 0).points, next);
  if (centres.length === 0)
    throw new InputError("The cell is too small to hold one particle of this mix.", { path: recipe.path });
  const spheres = { centres: [...centres, ...surface], diameters: [...diameters, ...surface.map(() => 0)] };
  return periodicMesh(spheres, period, kind);
}
