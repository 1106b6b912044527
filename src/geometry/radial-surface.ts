// A function of direction, as a surface at that distance from the origin.
import { range } from "../base/arrays.ts";
import type { Skin } from "./skin.ts";
import { cross, moved, perpendiculars, scaled, unit, type Vector } from "./space-vectors.ts";

export type Radial = (direction: number[]) => number;

/** Facets along each edge of the cube that is blown up into a sphere. Even, so that the axes are among its points. */
const FACETS = 32;
/** A direction must be this much better to replace a simpler one, so that rounding decides nothing. */
const MARGIN = 1e-6;

/** For each side of the cube, rows of unit vectors, with a rim one facet wide. They run anticlockwise from outside. */
function sphereSides(facets: number): number[][][][] {
  const slopes = range(facets + 3).map((step) => Math.tan((((step - 1) / facets - 0.5) * Math.PI) / 2));
  return range(6).map((side) => {
    const sign = side < 3 ? 1 : -1;
    const turn = (vector: number[]): number[] => range(3).map((axis) => vector[(axis + side) % 3]);
    return slopes.map((up) => slopes.map((across) => unit(turn([sign * across, up, sign]))));
  });
}

/** `values` are the function's at the corners of the skin, which is drawn `scale` times as large. */
export function radialSurface(radial: Radial, scale: number): { skin: Skin; values: Float32Array } {
  const [points, normals, values]: number[][] = [[], [], []];
  for (const side of sphereSides(FACETS)) {
    const radii = side.map((row) => row.map(radial));
    const places = side.map((row, j) => row.map((direction, i) => scaled(direction, scale * radii[j][i])));
    const normalAt = (j: number, i: number): number[] => {
      const normal = cross(
        moved(places[j][i + 1], places[j][i - 1], -1),
        moved(places[j + 1][i], places[j - 1][i], -1),
      );
      // Where the function is zero all round, the direction stands in.
      return moved(unit(normal), side[j][i], 0.01);
    };
    const inner = range(FACETS + 1).map((j) => range(FACETS + 1).map((i) => normalAt(j + 1, i + 1)));
    for (let facet = 0; facet < FACETS ** 2; facet++) {
      for (const step of [0, 1, 3, 0, 3, 2]) {
        const [j, i] = [Math.floor(facet / FACETS) + (step >> 1), (facet % FACETS) + (step & 1)];
        points.push(...places[j + 1][i + 1]);
        normals.push(...inner[j][i]);
        values.push(radii[j + 1][i + 1]);
      }
    }
  }
  return {
    skin: { points: Float32Array.from(points), normals: Float32Array.from(normals) },
    values: Float32Array.from(values),
  };
}

export interface Extreme {
  value: number;
  direction: Vector;
}

/** The axes, and the diagonals of a cube's faces and of the cube. */
const SIMPLE = "1,0,0 0,1,0 0,0,1 1,1,0 1,0,1 0,1,1 1,-1,0 1,0,-1 0,1,-1 1,1,1 1,1,-1 1,-1,1 1,-1,-1"
  .split(" ")
  .map((text) => unit(text.split(",").map(Number)));

/** Climbs from a direction by ever shorter steps. */
function climbed(radial: Radial, start: number[], sign: number): Extreme {
  let best = { value: radial(start), direction: start };
  for (let step = 0.1, tries = 0; step > 1e-5 && tries < 200; tries++) {
    const from = best;
    for (const way of perpendiculars(from.direction)) {
      for (const length of [step, -step]) {
        const direction = unit(moved(from.direction, way, length));
        const value = radial(direction);
        if (sign * value > sign * best.value) best = { value, direction };
      }
    }
    if (best === from) step /= 2;
  }
  return best;
}

/** The least and greatest value of a smooth function that is the same in opposite directions. */
export function radialExtremes(radial: Radial): [Extreme, Extreme] {
  const extremeOf = (sign: number): Extreme => {
    const simple = SIMPLE.map((direction) => ({ value: radial(direction), direction }));
    const found = SIMPLE.map((direction) => climbed(radial, unit(moved(direction, [0.03, 0.02, 0.01])), sign));
    const best = Math.max(...[...simple, ...found].map(({ value }) => sign * value));
    return [...simple, ...found].find(({ value }) => sign * value >= best - MARGIN * Math.abs(best)) ?? simple[0];
  };
  return [extremeOf(-1), extremeOf(1)];
}
