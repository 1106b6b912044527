// A tiling drawn out along z, in hexahedra or tetrahedra.
import { range, sum } from "../../base/arrays.ts";
import type { Layout } from "../drawing/layout.ts";
import { type Mesh, meshOf } from "../mesh.ts";
import type { Point } from "../polygon.ts";
import { sideKey, type Tiling } from "./quads.ts";
import { OUTSIDE } from "./triangulation.ts";

/** The slab of each layer, and the z of the planes round them. */
export function layersOf(levels: readonly number[], counts: readonly number[]): { slabs: number[]; planes: number[] } {
  const slabs = counts.flatMap((count, slab) => range(count).map(() => slab));
  const planes = counts.flatMap((count, slab) =>
    range(count).map((step) => levels[slab] + ((levels[slab + 1] - levels[slab]) * step) / count),
  );
  return { slabs, planes: [...planes, levels.at(-1)!] };
}

/** Each side of the prism is cut from the foot of its lesser corner in the plane, so neighbours agree. */
function tetrahedraOf(corners: readonly number[], below: readonly number[], above: readonly number[]): number[][] {
  const [a, b, c] = range(3).toSorted((i, j) => corners[i] - corners[j]);
  const tetrahedra = [
    [below[a], below[b], below[c], above[c]],
    [below[a], below[b], above[c], above[b]],
    [below[a], above[a], above[b], above[c]],
  ];
  return b === (a + 1) % 3 ? tetrahedra : tetrahedra.map(([p, q, r, s]) => [q, p, r, s]);
}

/** The tiling's regions are the layout's columns, and `counts` has the layers of each slab. */
export function extruded(
  tiling: Tiling,
  layout: Layout,
  counts: readonly number[],
  namesOf: (border: number, slab: number) => string[],
): Mesh {
  const { slabs, planes } = layersOf(layout.levels, counts);
  const points: Point[] = [];
  const sources: { flat: number; plane: number }[] = [];
  const numbers = new Int32Array(tiling.points.length * planes.length).fill(-1);
  const nodeOf = (flat: number, plane: number): number => {
    const at = plane * tiling.points.length + flat;
    if (numbers[at] < 0) {
      numbers[at] = points.push([...tiling.points[flat], planes[plane]]) - 1;
      sources.push({ flat, plane });
    }
    return numbers[at];
  };
  const cells: number[][] = [];
  const regions: number[] = [];
  slabs.forEach((slab, layer) =>
    tiling.cells.forEach((corners, cell) => {
      const region = layout.columns[tiling.regions[cell]][slab];
      if (region === OUTSIDE) return;
      const [below, above] = [layer, layer + 1].map((plane) => corners.map((flat) => nodeOf(flat, plane)));
      for (const solid of corners.length === 4 ? [[...below, ...above]] : tetrahedraOf(corners, below, above)) {
        cells.push(solid);
        regions.push(region);
      }
    }),
  );

  const mesh = meshOf(points, cells, (facet) => {
    const flat = [...new Set(facet.map((node) => sources[node].flat))];
    const plane = Math.min(...facet.map((node) => sources[node].plane));
    if (flat.length === 2) return namesOf(tiling.borders.get(sideKey(flat[0], flat[1]))!, slabs[plane]);
    const [x, y] = [0, 1].map((axis) => sum(flat.map((point) => tiling.points[point][axis])) / flat.length);
    return layout.capsAt(slabs[plane] ?? counts.length, x, y);
  });
  return { ...mesh, regions: Int32Array.from(regions) };
}
