// Meshes of the unit cell in every element, built without the lab's meshers.
import { cellTypeOf } from "../../src/geometry/cells.ts";

const SIMPLICES = {
  2: ["00 10 11", "00 11 01"],
  3: ["012", "021", "102", "120", "201", "210"].map((order) => {
    const corner = [0, 0, 0];
    return ["000", ...Array.from(order, (axis) => ((corner[axis] = 1), corner.join("")))].join(" ");
  }),
};

/** `count` cubes per side, cut into cells of `nodeCount` nodes; `phaseAt` a cube's centre may be undefined to leave it out. */
export function meshCell(dimension, nodeCount, count, phaseAt, warp = (point) => point) {
  const { simplex, corners } = cellTypeOf(dimension, nodeCount);
  const frames =
    simplex && dimension > 1
      ? SIMPLICES[dimension].map((text) => text.split(" ").map((own) => Array.from(own, Number)))
      : [undefined];
  const [nodes, cells, data, numbers] = [[], [], [], new Map()];
  for (let cube = 0; cube < count ** dimension; cube++) {
    const index = Array.from({ length: dimension }, (_, axis) => Math.floor(cube / count ** axis) % count);
    const phase = phaseAt(index.map((step) => (step + 0.5) / count));
    for (const frame of phase === undefined ? [] : frames) {
      const placed = (xi) =>
        index.map(
          (step, axis) =>
            (step + (frame ? xi.reduce((x, share, k) => x + share * frame[k + 1][axis], 0) : xi[axis])) / count,
        );
      const numberOf = (point) =>
        numbers.get(String(point)) ?? numbers.set(String(point), nodes.push(warp(point)) - 1).get(String(point));
      cells.push(corners.map((xi) => numberOf(placed(xi))));
      data.push(Number(phase));
    }
  }
  return { kind: "mesh", nodes, cells, data };
}
