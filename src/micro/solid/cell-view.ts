import { range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import type { CellIterate, CellSystem } from "./cell-system.ts";
import type { PointView } from "./model.ts";

/** The fields of a committed state, as means over each element. */
export function cellView(system: CellSystem, { H, w, committed }: Omit<CellIterate, "trial">): PointView {
  const { solid, space, slots, historyStarts: starts, assembly } = system;
  const { elements, weights, rows } = assembly.table;
  const intensity = new Float64Array(weights.length);
  system.askLaws({ H, w, committed, trial: committed.slice() }, (point) => {
    intensity[point] = solid.laws[point].intensity;
    return false;
  });
  const means = (valueAt: (point: number) => number): Float32Array =>
    Float32Array.from(elements, ({ firstPoint, pointCount }) => {
      let [total, volume] = [0, 0];
      for (let point = firstPoint; point < firstPoint + pointCount; point++) {
        total += weights[point] * valueAt(point);
        volume += weights[point];
      }
      return total / volume;
    });
  const { stress } = assembly.arrays;
  const { labels, dimension } = solid.kinematics;
  const fluctuation = space.completed(Float64Array.from(slots, (slot) => w[slot] ?? 0));
  const centre = range(dimension).map(
    (axis) =>
      (fluctuation.reduce((total, x, at) => total + (at % dimension === axis ? x : 0), 0) * dimension) / space.size,
  );
  return {
    mesh: solid.cell.mesh,
    period: solid.cell.period,
    fluctuation: fluctuation.map((x, at) => x - centre[at % dimension]),
    fields: [
      {
        id: "plastic",
        label: "Plastic strain",
        values: means((point) => (starts[point + 1] > starts[point] ? committed[starts[point]] : 0)),
      },
      { id: "intensity", label: "von Mises stress", values: means((point) => intensity[point]) },
      ...labels.map((label, row) => ({
        id: `stress${label}`,
        label: `Stress ${solid.finite ? "P" : "σ"}${subscript(label)}`,
        values: means((point) => stress[point * rows + row]),
        signed: true,
      })),
    ].slice(system.withoutHistory ? 1 : 0),
  };
}
