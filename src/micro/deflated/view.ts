import type { Flow } from "../../materials/solid/implicit-explicit.ts";
import type { PointView } from "../solid/model.ts";
import type { FineLayout, Layout } from "./layout.ts";

/** Its multiples, less their whole parts, are far from each other, so that neighbouring clusters differ in colour. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** From values at the points of a layout to means over the elements of the cell. */
export function onElements(fine: FineLayout, { clusterOf }: Layout, valueAt: (point: number) => number): Float32Array {
  if (clusterOf) return Float32Array.from(clusterOf, valueAt);
  const { elements, weights } = fine.table;
  return Float32Array.from(elements, ({ firstPoint, pointCount }, element) => {
    let total = 0;
    for (let point = firstPoint; point < firstPoint + pointCount; point++) total += weights[point] * valueAt(point);
    return total / fine.volumes[element];
  });
}

export function layoutView(fine: FineLayout, layout: Layout, flow: Flow, q: Float64Array): PointView {
  const { mesh, period } = fine.solid.cell;
  const field = (id: string, label: string, valueAt: (point: number) => number): PointView["fields"][number] => ({
    id,
    label,
    values: onElements(fine, layout, valueAt),
  });
  const ofClusters = [
    field("cluster", "Clusters", (cluster) => (cluster * GOLDEN) % 1),
    field("size", "Size of the cluster", (cluster) => layout.lengths[cluster]),
  ];
  return {
    mesh,
    period,
    fluctuation: layout.fluctuation(q),
    fields: [
      field("plastic", "Plastic strain", (point) => flow.plastic(point)),
      ...(layout.clusterOf ? ofClusters : []),
      field("intensity", "von Mises stress", (point) => flow.intensity(point)),
    ],
  };
}
