import { range } from "../base/arrays.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf } from "./mesh.ts";

/** Whether no two of its cells share a node. */
export function isBroken(mesh: Mesh): boolean {
  return nodeCountOf(mesh) === mesh.cells.nodes.length && countOf(mesh.cells) > 1;
}

/**
 * The same cells, facets and names, but each cell with nodes of its own, so that a field on them may jump. Node k of
 * the result stands where node `mesh.cells.nodes[k]` does.
 */
export function brokenMesh(mesh: Mesh): Mesh {
  const { dimension, cells, facets } = mesh;
  const coordinates = new Float64Array(cells.nodes.length * dimension).map(
    (_, at) => mesh.coordinates[cells.nodes[Math.floor(at / dimension)] * dimension + (at % dimension)],
  );
  const cellsAt: number[][] = range(nodeCountOf(mesh)).map(() => []);
  for (let cell = 0; cell < countOf(cells); cell++) for (const node of nodesOf(cells, cell)) cellsAt[node].push(cell);

  const facetNodes = new Int32Array(facets.nodes.length);
  for (let facet = 0; facet < countOf(facets); facet++) {
    const nodes = nodesOf(facets, facet);
    const owner = cellsAt[nodes[0]].find((cell) => nodes.every((node) => nodesOf(cells, cell).includes(node)))!;
    const own = nodes.map((node) => cells.start[owner] + nodesOf(cells, owner).indexOf(node));
    facetNodes.set(own, facets.start[facet]);
  }
  return {
    ...mesh,
    coordinates,
    cells: { start: cells.start, nodes: cells.nodes.map((_, at) => at) },
    facets: { start: facets.start, nodes: facetNodes },
  };
}
