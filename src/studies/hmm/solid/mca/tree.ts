// The state of every cell beneath the clusters of a part, for the page to walk through.
import { range } from "../../../../base/arrays.ts";
import type { Physics } from "../../../../materials/laws.ts";
import { cellBeneath, MultiresolutionModel, type OpenCell } from "../../../../micro/multiresolution/model.ts";
import type { Scale } from "../../../../micro/multiresolution/scale.ts";
import type { ClusterPicture, McaValues, ScaleNode } from "../../../solid/mca/values.ts";
import type { PartStandIn } from "./stand-in.ts";
import { strainNorms } from "./training.ts";

/** A scale whose cells would pass this number is left out, with all finer ones. */
const MAX_NODES = 2000;
const MAX_PIXELS = 128;

function pictureOf({ name, cell, database }: Scale): ClusterPicture {
  const [width, height, depth = 1] = cell.shape;
  const shape = [width, height].map((count) => Math.min(count, MAX_PIXELS));
  const labels = range(shape[0] * shape[1]).map((at) => {
    const i = Math.floor((((at % shape[0]) + 0.5) * width) / shape[0]);
    const j = Math.floor(((Math.floor(at / shape[0]) + 0.5) * height) / shape[1]);
    const pixel = i + width * (j + height * Math.floor(depth / 2));
    return cell.materials[cell.materialOf[pixel]].isVoid ? -1 : database!.labels[pixel];
  });
  return { name, period: cell.period.slice(0, 2), shape, labels };
}

export function scaleTree(
  { groups, models, last }: PartStandIn,
  physics: Physics,
): Pick<McaValues, "pictures" | "nodes"> {
  const { strain, response } = last!;
  const count = response.imbalance.length;
  const scales: Scale[] = [];
  const nodeOf = (picture: number, strains: Float64Array, plastic: number[]): ScaleNode => ({
    picture,
    strain: [...strainNorms(physics, strains, plastic.length)],
    plastic,
    beneath: plastic.map(() => -1),
  });
  const nodes = [
    nodeOf(
      -1,
      strain,
      range(count).map((I) => response.variables[(I * response.variables.length) / count]),
    ),
  ];
  let level: { parent: ScaleNode; cluster: number; cell: OpenCell | undefined }[] = groups.flatMap(({ points }, k) => {
    const model = models[k];
    return points.map((cluster, point) => ({
      parent: nodes[0],
      cluster,
      cell: model instanceof MultiresolutionModel ? model.open(point) : undefined,
    }));
  });
  while ((level = level.filter(({ cell }) => cell)).length > 0 && nodes.length + level.length <= MAX_NODES) {
    level = level.flatMap(({ parent, cluster, cell }) => {
      const { scale, law, state } = cell!;
      const clusters = range(law.laws.length);
      if (!scales.includes(scale)) scales.push(scale);
      const node = nodeOf(
        scales.indexOf(scale),
        state.strain,
        clusters.map((I) => law.plasticStrainOf(state, I)),
      );
      parent.beneath[cluster] = nodes.push(node) - 1;
      return clusters.map((I) => ({ parent: node, cluster: I, cell: cellBeneath(cell!, I) }));
    });
  }
  return { pictures: scales.map(pictureOf), nodes };
}
