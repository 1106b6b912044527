// The particles of a drawn specimen, in a Delaunay mesh that follows its walls.
import { range } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { uniformNumbers } from "../../base/random.ts";
import { briefPoint } from "../../base/text.ts";
import { between, type Point } from "../polygon.ts";
import { Delaunay } from "./delaunay.ts";
import type { Recipe } from "./grading.ts";
import {
  centroidOf,
  fillsVolume,
  keptTetrahedra,
  type ParticleMesh,
  TETRAHEDRON_EDGES,
  volumeBetween,
} from "./mesh.ts";
import { checkNodeCount, pack } from "./packing.ts";
import { Slab, type Specimen, type Wall, wallCoordinates } from "./slab.ts";
import { faceNodes } from "./surface-patterns.ts";
import { WallNodes } from "./wall-nodes.ts";

const MAX_ROUNDS = 60;
/** In cubed spacings. Rounding leaves such slivers between nodes of one slanted wall. */
const FLAT = 1e-11;

/** Where edges of the mesh pass through a wall, in its own coordinates. */
function crossingsOf(wall: Wall, points: readonly Point[], tetrahedra: Int32Array, snap: number): Point[] {
  const depths = Float64Array.from(points, (point) => wallCoordinates(wall, point)[1]);
  const sides = Int8Array.from(depths, (depth) => (depth > snap ? 1 : depth < -snap ? 2 : 0));
  const crossings: Point[] = [];
  for (let at = 0; at < tetrahedra.length; at += 4) {
    const met =
      sides[tetrahedra[at]] | sides[tetrahedra[at + 1]] | sides[tetrahedra[at + 2]] | sides[tetrahedra[at + 3]];
    if (met !== 3) continue;
    for (const [first, second] of TETRAHEDRON_EDGES) {
      const [i, j] = [tetrahedra[at + first], tetrahedra[at + second]];
      if ((sides[i] | sides[j]) !== 3) continue;
      const point = between(points[i], points[j], depths[i] / (depths[i] - depths[j]));
      const [along] = wallCoordinates(wall, point);
      if (along > 0 && along < wall.length) crossings.push([along, point[2]]);
    }
  }
  return crossings;
}

/** A test of whether two of the points from `first` on, counted from there, are joined by an edge. */
function edgeTest(tetrahedra: Int32Array, first: number, count: number): (a: number, b: number) => boolean {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * count + Math.max(a, b);
  const edges = new Set<number>();
  for (let at = 0; at < tetrahedra.length; at += 4) {
    for (const edge of TETRAHEDRON_EDGES) {
      const a = tetrahedra[at + edge[0]] - first;
      const b = tetrahedra[at + edge[1]] - first;
      if (a >= 0 && b >= 0) edges.add(keyOf(a, b));
    }
  }
  return (a, b) => edges.has(keyOf(a, b));
}

/** Meshes `points`, which end with the walls' nodes, and adds to both until no tetrahedron reaches through a wall. */
function conformingMesh(slab: Slab, points: Point[], nodes: WallNodes): Int32Array {
  const first = points.length - nodes.positions.length;
  const recessed = slab.walls.filter((wall) => slab.walls.some(({ to }) => wallCoordinates(wall, to)[1] < -slab.snap));
  const delaunay = new Delaunay(points);
  for (let round = 0; round < MAX_ROUNDS && recessed.length > 0; round++) {
    const tetrahedra = delaunay.tetrahedra();
    const before = nodes.positions.length;
    const joined = edgeTest(tetrahedra, first, before);
    const missing = recessed.flatMap((wall) =>
      nodes
        .segmentsOf(wall)
        .flatMap((segment) => (joined(segment[0].node, segment[1].node) ? [] : [{ wall, segment }])),
    );
    for (const { wall, segment } of missing) nodes.split(wall, segment);
    for (const wall of missing.length === 0 ? recessed : []) {
      const crossings = crossingsOf(wall, points, tetrahedra, slab.snap);
      if (crossings.length > 0) nodes.refine(wall, crossings);
    }
    if (nodes.positions.length === before) return tetrahedra;
    for (const point of nodes.positions.slice(before)) {
      points.push(point);
      delaunay.add(point);
    }
    if (before > 4 * first + 10_000) break;
  }
  return delaunay.tetrahedra();
}

function sidesOf(slab: Slab, points: readonly Point[], nodes: WallNodes): Map<string, number[]> {
  const first = points.length - nodes.positions.length;
  const sides = new Map<string, Set<number>>();
  const enter = (names: readonly string[], node: number): void => {
    for (const name of names) sides.set(name, (sides.get(name) ?? new Set<number>()).add(node));
  };
  for (const [{ names }, onWall] of nodes.onWall) for (const { node } of onWall) enter(names, first + node);
  points.forEach((point, node) => {
    const cap = [0, slab.thickness].indexOf(point[2]);
    if (cap >= 0) enter(slab.capsAt(cap, point), node);
  });
  return new Map(Array.from(sides, ([name, members]) => [name, [...members]]));
}

/** Its sides are named as those of a drawn part: `NAME:1`, …, `NAME` for all of them, `NAME:back` and `NAME:front`. */
export function particleSpecimen(
  recipe: Recipe,
  specimen: Specimen,
  seed: number,
  path: Path = ["specimen"],
): ParticleMesh {
  const { surface } = recipe;
  const slab = new Slab(specimen, surface.spacing, path);
  checkNodeCount(recipe, slab.volume, slab.surfaceArea);
  const next = uniformNumbers(seed);
  const nodes = new WallNodes(slab, surface, next);
  const caps = [0, slab.thickness].flatMap((z) => {
    const taken = nodes.positions.filter((point) => point[2] === z).map(([x, y]) => [x, y]);
    const face = { min: slab.min.slice(0, 2), max: slab.max.slice(0, 2), area: slab.area, taken, holds: slab.holds };
    return faceNodes(face, surface, next).map(([x, y]) => [x, y, z]);
  });
  const { centres, diameters } = pack(recipe, slab, [...caps, ...nodes.positions], next);
  const points = [...centres, ...caps, ...nodes.positions];
  const tetrahedra = keptTetrahedra(points, conformingMesh(slab, points, nodes), (corners) => {
    const [x, y] = centroidOf(corners);
    return volumeBetween(corners) > FLAT * surface.spacing ** 3 && slab.contains(x, y);
  });
  const mesh = {
    nodeCount: points.length,
    positions: Float64Array.from(points.flat()),
    diameters: Float64Array.from(points, (_, node) => diameters[node] ?? 0),
    nodeOf: Int32Array.from(range(points.length)),
    tetrahedra,
    volume: slab.volume,
    sides: sidesOf(slab, points, nodes),
  };
  if (fillsVolume(mesh) && new Set(tetrahedra).size === points.length) return mesh;
  const point = points[points.length - 1].slice(0, 2);
  throw new InputError(
    `The tetrahedra cannot follow the outline near ${briefPoint(point)}. Widen the gap or blunt the corner there.`,
    { path: [...path, "shapes"], point },
  );
}

/** A box from the origin, drawn as the rectangle `box`: its sides 1 to 4 are at y = 0, x = max, y = max and x = 0. */
export function boxSpecimen([width, height, thickness]: readonly number[]): Specimen {
  return {
    shapes: [{ name: "box", role: "add", type: "rectangle", corner: [0, 0], size: [width, height] }],
    thickness,
  };
}
