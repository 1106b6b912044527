// The last step of a breaking part as one mesh, and its grain boundaries as a table.
import { range } from "../../base/arrays.ts";
import { type Mesh, meshOf } from "../../geometry/mesh.ts";
import { type FracturePictures, RESOLVED } from "../../studies/hmm/fracture/values.ts";
import { csvOf } from "../csv.ts";
import { type DataArray, inSpace } from "./sheet.ts";

export const FRACTURE_REMARKS = [
  "The fields are those of the last step. Each grain has nodes of its own, so cracks open when the mesh is warped.",
  "Kinds: 0 linear, 1 with a cell, 2 resolved. A value that a triangle does not have is −1.",
];

const NONE = -1;

/** The coarse triangles that are left, and then those of the grains. */
export function brokenSheet({ films: [film], orientations }: FracturePictures): { mesh: Mesh; arrays: DataArray[] } {
  const frame = film.frames.at(-1)!;
  const { coarse, fine } = film.stages[frame.stage];
  const kept = range(coarse.kinds.length).filter((cell) => coarse.kinds[cell] !== RESOLVED);
  const cornersOf = (triangles: Int32Array, cell: number): number[] => [...triangles.subarray(3 * cell, 3 * cell + 3)];
  const used = [...new Set(kept.flatMap((cell) => cornersOf(coarse.triangles, cell)))];
  const numbers = new Map(used.map((node, number) => [node, number]));
  const byNode = (ofCoarse: Float32Array, ofFine: Float32Array): number[][] => [
    ...used.map((node) => [ofCoarse[2 * node], ofCoarse[2 * node + 1]]),
    ...range(ofFine.length / 2).map((node) => [ofFine[2 * node], ofFine[2 * node + 1]]),
  ];
  const mesh = meshOf(byNode(coarse.coordinates, fine.coordinates), [
    ...kept.map((cell) => cornersOf(coarse.triangles, cell).map((node) => numbers.get(node)!)),
    ...range(fine.grains.length).map((cell) => cornersOf(fine.triangles, cell).map((node) => used.length + node)),
  ]);

  function byCell(name: string, ofCoarse?: ArrayLike<number>, ofFine?: ArrayLike<number>): DataArray {
    const all = [...kept.map((cell) => ofCoarse?.[cell]), ...range(fine.grains.length).map((cell) => ofFine?.[cell])];
    const values = Float32Array.from(all, (value = NaN) => (Number.isNaN(value) ? NONE : value));
    return { name, on: "cells", values, components: 1 };
  }
  const moves = byNode(frame.coarse.displacement, frame.fine.displacement);
  const damage = new Float32Array(moves.length);
  fine.interfaces.forEach((node, at) => {
    damage[used.length + node] = Math.max(damage[used.length + node], frame.fine.damage[at >> 2]);
  });
  const turns = Array.from(fine.grains, (grain) => orientations[grain]);
  const arrays: DataArray[] = [
    byCell("kind", coarse.kinds, new Uint8Array(fine.grains.length).fill(RESOLVED)),
    byCell("grain", undefined, fine.grains),
    byCell("orientation", undefined, turns),
    byCell("principal_stress", frame.coarse.stress, frame.fine.stress),
    byCell("homogenization_indicator", frame.coarse.indicator),
    byCell("mesh_error", frame.coarse.error),
    byCell("cell_damage", frame.coarse.damage),
    ...range(2).map((axis): DataArray => {
      const values = Float32Array.from(moves, (move) => move[axis]);
      return { name: `u${axis + 1}`, on: "nodes", values, components: 1 };
    }),
    { name: "boundary_damage", on: "nodes", values: damage, components: 1 },
    { name: "displacement", on: "nodes", values: inSpace(Float64Array.from(moves.flat()), 2), components: 3 },
  ];
  return { mesh, arrays };
}

/** One row for each cohesive element at the last step. */
export function boundariesToCsv({ films: [film] }: FracturePictures): string {
  const frame = film.frames.at(-1)!;
  const { coordinates, interfaces } = film.stages[frame.stage].fine;
  const rows = Array.from(frame.fine.damage, (damage, element) => {
    const ends = [0, 1].flatMap((end) => range(2).map((axis) => coordinates[2 * interfaces[4 * element + end] + axis]));
    return [...ends, damage].map((value) => Number(value.toPrecision(7)));
  });
  return csvOf([["x1", "y1", "x2", "y2", "damage"], ...rows]);
}
