import { Arena } from "../../../src/kernels/heap.ts";
import { ClusterModel } from "../../../src/micro/clusters/cluster-model.ts";
import { clustersWanted, databaseOf, trainedFeatures } from "../../../src/micro/clusters/database.ts";
import { pixelCell } from "../../../src/micro/clusters/pixel-cell.ts";
import { buildMedium } from "../../../src/micro/medium/build.ts";
import { parseCase } from "../../../src/studies/registry.ts";

export function pixelsOf(keys) {
  const document = parseCase({ version: 1, study: "cell", ...keys });
  return pixelCell(document, buildMedium(document), [0, 0, 0].slice(0, document.dimension));
}

const known = new Map();

export function clustersOf(cell, clusters) {
  const key = `${cell.materialOf} ${cell.shape} ${clusters}`;
  const wanted = clustersWanted(cell, clusters, Math.ceil(clusters / 2));
  if (!known.has(key)) known.set(key, databaseOf(cell, trainedFeatures(cell, "hard"), wanted));
  return known.get(key);
}

export function clusterModel(keys, clusters, { rule = "consistent", count = 1, arena = new Arena() } = {}) {
  const cell = pixelsOf(keys);
  return new ClusterModel(arena, cell, clustersOf(cell, clusters), count, rule);
}
