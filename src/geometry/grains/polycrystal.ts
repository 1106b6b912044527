// Voronoi grains over a rectangle, as a graph of their boundaries.
import { range } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { coincidentPoints } from "../coincident.ts";
import { polygonWithin, type Wall } from "../generators/voronoi.ts";
import type { Bounds, Point } from "../polygon.ts";

/** How far a site strays from its place in the lattice, in grain sizes. */
const JITTER = 0.22;
/** Points nearer than this many grain sizes are one. */
const COINCIDENT = 1e-4;

export interface GrainBoundary {
  from: number;
  to: number;
  left: number;
  right: number;
}

export interface Polycrystal {
  sites: Point[];
  /** By grain, in degrees. */
  orientations: number[];
  vertices: Point[];
  /** Those at the rim run on beyond the rectangle. */
  boundaries: GrainBoundary[];
  /** The root of a grain's mean area. */
  grainSize: number;
  /** Points nearer than this are one. */
  gap: number;
}

/** The columns and rows of grains of this size in a rectangle. */
export function latticeOf({ min, max }: Bounds, grainSize: number): number[] {
  return range(2).map((axis) => Math.max(1, Math.round((max[axis] - min[axis]) / grainSize)));
}

/** Staggered rows of sites, each moved a little. */
export function jitteredSites(bounds: Bounds, grainSize: number, seed: number, stream = 0): Point[] {
  const { min, max } = bounds;
  const counts = latticeOf(bounds, grainSize);
  const next = uniformNumbers(seed, stream);
  return range(counts[1]).flatMap((row) =>
    range(counts[0]).map((column) =>
      [column + 0.25 + 0.5 * (row % 2), row + 0.5].map(
        (place, axis) => min[axis] + ((max[axis] - min[axis]) * (place + JITTER * (2 * next() - 1))) / counts[axis],
      ),
    ),
  );
}

export function nearestSite(sites: readonly Point[], [x, y]: Point): number {
  let [nearest, least] = [0, Infinity];
  sites.forEach((site, index) => {
    const squared = (site[0] - x) ** 2 + (site[1] - y) ** 2;
    if (squared < least) [nearest, least] = [index, squared];
  });
  return nearest;
}

/** The grain of one site within the frame, anticlockwise. The search widens until no farther site can cut it. */
function cellOf(sites: readonly Point[], own: number, frame: Bounds, grainSize: number): Point[] {
  const [x, y] = sites[own];
  const sides: Wall[] = [
    { normal: [1, 0], offset: frame.max[0] - x },
    { normal: [0, 1], offset: frame.max[1] - y },
    { normal: [-1, 0], offset: x - frame.min[0] },
    { normal: [0, -1], offset: y - frame.min[1] },
  ];
  const span = 2 * Math.max(...sides.map(({ offset }) => Math.abs(offset)));
  for (let reach = 3 * grainSize; ; reach *= 2) {
    const walls = [...sides];
    for (const site of sites) {
      const dx = site[0] - x;
      const dy = site[1] - y;
      if (dx * dx + dy * dy > reach * reach || site === sites[own]) continue;
      const apart = Math.hypot(dx, dy);
      walls.push({ normal: [dx / apart, dy / apart], offset: apart / 2 });
    }
    const ring = polygonWithin(walls, [span, span]);
    if (ring.every((corner) => 2 * Math.hypot(...corner) <= reach)) return ring.map(([u, v]) => [x + u, y + v]);
  }
}

/** The sites must differ. `stream` tells apart the orientations of two polycrystals with one seed. */
export function polycrystalOf(sites: Point[], { min, max }: Bounds, seed: number, stream = 1): Polycrystal {
  const grainSize = Math.sqrt(((max[0] - min[0]) * (max[1] - min[1])) / sites.length);
  const gap = COINCIDENT * grainSize;
  const frame = { min: min.map((value) => value - grainSize / 8), max: max.map((value) => value + grainSize / 8) };
  const rings = sites.map((_, site) => cellOf(sites, site, frame, grainSize));
  const vertices = rings.flat();
  const same = coincidentPoints(Float64Array.from(vertices.flat()), 2, gap);

  const boundaries: GrainBoundary[] = [];
  const unpaired = new Map<number, number>();
  let first = 0;
  rings.forEach((ring, grain) => {
    ring.forEach((_, corner) => {
      const [from, to] = [corner, (corner + 1) % ring.length].map((own) => same.find(first + own));
      if (from === to) return;
      const right = unpaired.get(to * vertices.length + from);
      if (right === undefined) unpaired.set(from * vertices.length + to, grain);
      else boundaries.push({ from, to, left: grain, right });
    });
    first += ring.length;
  });
  const next = uniformNumbers(seed, stream);
  return { sites, orientations: sites.map(() => 180 * next()), vertices, boundaries, grainSize, gap };
}
