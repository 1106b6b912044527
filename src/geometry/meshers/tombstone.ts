import { range } from "../../base/arrays.ts";
import { type ArcSide, type Mesh, meshOf, nodeAt, nodesOf } from "../mesh.ts";
import { boxLattice } from "./box.ts";

/**
 * The mixed mesh of Abdulle and Nonnenmacher (2009, §4.1): the square [−½, ½] × [−1, 0] in quads, `perSide` (even)
 * along each side, under a half disc in rings of triangles. Its boundaries are left, right, bottom and arc.
 */
export function tombstoneMesh(perSide: number): Mesh {
  const { points, cubes: cells } = boxLattice([-0.5, -1], [1, 1], [perSide, perSide]);
  const squareNodes = points.length;
  const centre = squareNodes - 1 - perSide / 2;
  let inner = [centre];
  for (let ring = 1; ring <= perSide / 2; ring++) {
    const outer = range(3 * ring + 1).map((step) => {
      if (step === 0) return centre + ring;
      if (step === 3 * ring) return centre - ring;
      const angle = (Math.PI * step) / (3 * ring);
      return points.push([(ring / perSide) * Math.cos(angle), (ring / perSide) * Math.sin(angle)]) - 1;
    });
    for (let sector = 0; sector < 3; sector++) {
      for (let step = 0; step < ring; step++) {
        const i = sector * (ring - 1) + step;
        const o = sector * ring + step;
        cells.push([inner[i], outer[o], outer[o + 1]]);
        if (step < ring - 1) cells.push([inner[i], outer[o + 1], inner[i + 1]]);
      }
    }
    inner = outer;
  }
  return meshOf(points, cells, (facet) => (facet.some((node) => node >= squareNodes) ? ["arc"] : []));
}

export function tombstoneArcs(mesh: Mesh): ArcSide[] {
  return mesh.boundaries.get("arc")!.map((facet) => {
    const [from, to] = Array.from(nodesOf(mesh.facets, facet), (node) => nodeAt(mesh, node));
    return { from, to, centre: [0, 0], radius: 0.5 };
  });
}
