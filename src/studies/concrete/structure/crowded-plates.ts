// Plates of one spreader that share nodes cannot each stay rigid. They pass on their equal forces by the lever rule.
import { sum } from "../../../base/arrays.ts";
import type { RigidGrip, WeightedRow } from "../../../linalg/drive.ts";
import { NODE_SIZE } from "../../../micro/particles/lattice.ts";

export function areCrowded(plates: readonly RigidGrip[]): boolean {
  const nodes = plates.flatMap((plate) => plate.nodes);
  return new Set(nodes).size < nodes.length;
}

/** By node, its share of a force along `axis`: linear across the plate, with no moment about the hinge. */
function sharesOf({ nodes, centres, about, move }: RigidGrip, axis: number): number[] {
  const arms = nodes.map((node) => centres[3 * node + 1 - axis] - about[1 - axis]);
  const middle = sum(arms) / nodes.length;
  const tilts = move[5] === null;
  const slope = tilts ? -middle / sum(arms.map((arm) => (arm - middle) ** 2)) : 0;
  return arms.map((arm) => 1 / nodes.length + slope * (arm - middle));
}

/** The nodes behind one another through the thickness, each such row with its share of the spreader's force. */
export function rowsUnder(plates: readonly RigidGrip[], axis: number): WeightedRow[] {
  const rows = new Map<string, WeightedRow>();
  for (const plate of plates) {
    sharesOf(plate, axis).forEach((share, at) => {
      const node = plate.nodes[at];
      const place = `${plate.centres[3 * node]} ${plate.centres[3 * node + 1]}`;
      const { unknowns, weight } = rows.get(place) ?? { unknowns: [], weight: 0 };
      rows.set(place, {
        unknowns: [...new Set([...unknowns, NODE_SIZE * node + axis])],
        weight: weight + share / plates.length,
      });
    });
  }
  return [...rows.values()];
}
