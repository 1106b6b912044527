import { range } from "../../base/arrays.ts";
import { CUBIC_LINE } from "../cells.ts";
import { connectivityOf, countOf, type Mesh, nodesOf } from "../mesh.ts";

/** Adds two nodes to each cell of a 1D mesh. The former nodes keep their numbers. */
export function cubicMesh(mesh: Mesh): Mesh {
  const coordinates = [...mesh.coordinates];
  const cells = range(countOf(mesh.cells)).map((cell) => {
    const [a, b] = nodesOf(mesh.cells, cell);
    const inner = CUBIC_LINE.corners
      .slice(2)
      .map(([share]) => coordinates[a] + share * (coordinates[b] - coordinates[a]));
    return [a, b, ...inner.map((x) => coordinates.push(x) - 1)];
  });
  return { ...mesh, coordinates: Float64Array.from(coordinates), cells: connectivityOf(cells) };
}
