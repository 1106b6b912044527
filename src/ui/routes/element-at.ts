import { nodeAt, nodesOf } from "../../geometry/mesh.ts";
import type { StructureFields } from "../../studies/result.ts";
import type { MacroElement } from "../../studies/study.ts";

/** The element that holds the material point of this number. */
export function elementAt({ mesh, windows, displacement, fields }: StructureFields, point: number): MacroElement {
  const nodes = [...nodesOf(mesh.cells, windows!.cellStart.findIndex((start) => start > point) - 1)];
  // In time, an elastic part has its displacement as one field per component only.
  const parts = fields.filter(({ id }) => /^u\d$/.test(id));
  const valuesAt = (node: number): number[] =>
    displacement
      ? [...displacement.subarray(node * mesh.dimension, (node + 1) * mesh.dimension)]
      : (parts.length > 0 ? parts : fields.filter(({ id }) => id === "solution")).map(({ values }) => values[node]);
  return { nodes: nodes.map((node) => nodeAt(mesh, node)), degree: mesh.degree, values: nodes.flatMap(valuesAt) };
}
