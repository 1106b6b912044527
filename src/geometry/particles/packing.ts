// Spheres placed one by one at random, largest first, where they keep their distance from all before them.
import { product, wrap } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief, grouped } from "../../base/text.ts";
import type { Bounds, Point } from "../polygon.ts";
import type { Recipe } from "./grading.ts";

/** The space that is to be filled. */
export interface Container extends Bounds {
  volume: number;
  /** Whether what leaves the box at one side comes back at the other. */
  wraps?: boolean;
  /** For a part that does not fill its box: whether a disc about (x, y) lies within its outline. */
  holds?(x: number, y: number, radius: number): boolean;
}

export interface Spheres {
  centres: number[][];
  diameters: number[];
}

/** Particles and surface nodes of one model; each brings about 75 facets. */
export const MAX_NODES = 60_000;
/** Places tried for one particle, and on average for each, before the packing counts as jammed. */
const TRIES = 100_000;
const MEAN_TRIES = 500;
/** Few particles jam early by bad luck, so they get several starts: this many over their count, and at most 8. */
const RESTART_BUDGET = 1000;
const MAX_BUCKETS_PER_SPHERE = 8;

/** Spheres filed in every bucket of a grid that their bounding box touches. */
export class SphereGrid {
  private readonly buckets: (number[] | undefined)[];
  private readonly counts: number[];
  private readonly steps: number[];
  private readonly min: Point;
  /** The sides of a box that wraps, or else infinite. */
  private readonly period: number[];

  constructor({ min, max, wraps }: Omit<Container, "volume">, step: number, expected: number) {
    const sides = max.map((end, axis) => end - min[axis]);
    const countsFor = (width: number): number[] => sides.map((side) => Math.max(1, Math.floor(side / width)));
    let width = step;
    while (product(countsFor(width)) > MAX_BUCKETS_PER_SPHERE * (expected + 1)) width *= 1.25;
    this.counts = countsFor(width);
    this.steps = sides.map((side, axis) => side / this.counts[axis] || 1);
    this.buckets = Array.from({ length: product(this.counts) });
    this.min = min;
    this.period = sides.map((side) => (wraps ? side : Infinity));
  }

  add([x, y, z]: Point, radius: number): void {
    this.someBucket(x, y, z, radius, (bucket) => {
      (this.buckets[bucket] ??= []).push(x, y, z, radius);
      return false;
    });
  }

  overlaps(x: number, y: number, z: number, radius: number): boolean {
    return this.someBucket(x, y, z, radius, (bucket) => {
      const spheres = this.buckets[bucket];
      for (let at = 0; spheres && at < spheres.length; at += 4) {
        const dx = this.apart(x - spheres[at], 0);
        const dy = this.apart(y - spheres[at + 1], 1);
        const dz = this.apart(z - spheres[at + 2], 2);
        const reach = radius + spheres[at + 3];
        if (dx * dx + dy * dy + dz * dz < reach * reach) return true;
      }
      return false;
    });
  }

  private apart(difference: number, axis: number): number {
    return Math.min(Math.abs(difference), this.period[axis] - Math.abs(difference));
  }

  private indexOf(coordinate: number, axis: number): number {
    return Math.floor((coordinate - this.min[axis]) / this.steps[axis]);
  }

  /** Indices past the grid's ends always wrap: where the box does not, that only costs a few vain comparisons. */
  private someBucket(x: number, y: number, z: number, radius: number, visit: (bucket: number) => boolean): boolean {
    const [nx, ny, nz] = this.counts;
    const [i0, j0, k0] = [this.indexOf(x - radius, 0), this.indexOf(y - radius, 1), this.indexOf(z - radius, 2)];
    const i1 = Math.min(this.indexOf(x + radius, 0), i0 + nx - 1);
    const j1 = Math.min(this.indexOf(y + radius, 1), j0 + ny - 1);
    const k1 = Math.min(this.indexOf(z + radius, 2), k0 + nz - 1);
    for (let k = k0; k <= k1; k++)
      for (let j = j0; j <= j1; j++)
        for (let i = i0; i <= i1; i++) if (visit(wrap(i, nx) + nx * (wrap(j, ny) + ny * wrap(k, nz)))) return true;
    return false;
  }
}

/** About how many nodes a model will have. One that is too large is refused before anything of it is built. */
export function checkNodeCount(recipe: Recipe, volume: number, surfaceArea: number): number {
  const count = recipe.numberDensity * volume + surfaceArea / recipe.surface.spacing ** 2;
  if (count <= MAX_NODES) return count;
  throw new InputError(
    `This mix would need about ${grouped(count)} particles and surface nodes, past the limit of ${grouped(MAX_NODES)}. ` +
      "Model a smaller volume, or leave the finest sizes to the mortar.",
    { path: recipe.path },
  );
}

/** As many centres as could be placed. Each sphere is grown by half the gap, which it also keeps from a wall. */
function placed(
  diameters: readonly number[],
  gap: number,
  container: Container,
  fixed: readonly Point[],
  next: () => number,
): number[][] {
  const { min, max, wraps, holds } = container;
  const grid = new SphereGrid(container, (diameters.at(-1) ?? 1) + gap, diameters.length + fixed.length);
  for (const node of fixed) grid.add(node, gap / 2);
  const centres: number[][] = [];
  let budget = 30 * TRIES + MEAN_TRIES * diameters.length;
  for (const diameter of diameters) {
    const radius = (diameter + gap) / 2;
    const margin = wraps ? 0 : radius;
    const draw = (axis: number): number => min[axis] + margin + next() * (max[axis] - min[axis] - 2 * margin);
    let centre: number[] | undefined;
    for (let tries = 0; tries < TRIES && budget > 0 && !centre; tries++, budget--) {
      const x = draw(0);
      const y = draw(1);
      const z = draw(2);
      if (!grid.overlaps(x, y, z, radius) && (!holds || holds(x, y, radius))) centre = [x, y, z];
    }
    if (!centre) break;
    grid.add(centre, radius);
    centres.push(centre);
  }
  return centres;
}

/** Packs the recipe's particles round the `fixed` nodes of size zero. */
export function pack(recipe: Recipe, container: Container, fixed: readonly Point[], next: () => number): Spheres {
  const { gap, path, fraction, largest } = recipe;
  const narrowest = Math.min(...container.max.map((end, axis) => end - container.min[axis]));
  if (largest + gap > narrowest) {
    throw new InputError(
      `Particles of up to ${brief(largest)} mm cannot be packed into a width of ${brief(narrowest)} mm, as they need ` +
        `${brief(largest + gap)} mm. Choose smaller aggregate, or a larger ${container.wraps ? "cell" : "cell or specimen"}.`,
      { path },
    );
  }
  const diameters = recipe.diameters(container.volume, next);
  let most = 0;
  for (let start = Math.min(8, Math.ceil(RESTART_BUDGET / diameters.length)); start > 0; start--) {
    const centres = placed(diameters, gap, container, fixed, next);
    if (centres.length === diameters.length) return { centres, diameters };
    most = Math.max(most, centres.length);
  }
  throw new InputError(
    `This mix cannot be packed. Its particles are to fill ${brief(100 * fraction)} % of the volume, ${brief(gap)} mm ` +
      `apart, but after ${grouped(most)} of ${grouped(diameters.length)} no room is found for one of ` +
      `${brief(diameters[most])} mm. Use less coarse aggregate, or a larger volume.`,
    { path },
  );
}
