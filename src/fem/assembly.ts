import { countOf, nodesOf } from "../geometry/mesh.ts";
import { entryIndex, type Pattern, patternOf } from "../linalg/sparse/pattern.ts";
import { massRule } from "./quadrature.ts";
import type { RuleChoice, Space, Visit } from "./space.ts";

export function patternOfSpace({ mesh, kinematics: { components }, size, masters }: Space): Pattern {
  const cliques: Int32Array[] = [];
  return patternOf(size, (connect) => {
    for (let cell = 0; cell < countOf(mesh.cells); cell++) {
      const nodes = nodesOf(mesh.cells, cell);
      const clique = (cliques[nodes.length] ??= new Int32Array(nodes.length * components));
      for (let i = 0; i < clique.length; i++)
        clique[i] = masters[nodes[Math.floor(i / components)]] * components + (i % components);
      connect(clique);
    }
  });
}

/** Sums the row-major element matrices that `form` adds into `ke`; the result follows the order of `pattern`. */
export function assembleMatrix(
  space: Space,
  pattern: Pattern,
  rule: RuleChoice,
  form: (ke: Float64Array, cell: Visit) => void,
): Float64Array {
  const values = new Float64Array(pattern.columns.length);
  const buffers: Float64Array[] = [];
  space.forEachCell(rule, (cell) => {
    const { unknowns } = cell;
    const n = unknowns.length;
    const ke = (buffers[n] ??= new Float64Array(n * n)).fill(0);
    form(ke, cell);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) values[entryIndex(pattern, unknowns[i], unknowns[j])] += ke[i * n + j];
    }
  });
  return values;
}

/** ∫ u·v dΩ */
export function assembleMass(space: Space, pattern: Pattern, rule: RuleChoice = massRule): Float64Array {
  const { components: m } = space.kinematics;
  return assembleMatrix(space, pattern, rule, (ke, { values: { nodeCount: n, pointCount, N, dOmega } }) => {
    for (let q = 0; q < pointCount; q++) {
      for (let a = 0; a < n; a++) {
        for (let b = 0; b < n; b++) {
          for (let c = 0; c < m; c++) ke[(a * m + c) * n * m + b * m + c] += N[q * n + a] * N[q * n + b] * dOmega[q];
        }
      }
    }
  });
}
