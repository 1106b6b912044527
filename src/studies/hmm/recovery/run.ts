import { extent } from "../../../base/arrays.ts";
import { PatchRecovery } from "../../../fem/patch-recovery.ts";
import { samplesOf } from "../../../fem/patch-samples.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf } from "../../../geometry/mesh.ts";
import { withArena } from "../../../kernels/heap.ts";
import { inner } from "../../../linalg/dense.ts";
import { physicsOf } from "../../../materials/laws.ts";
import type { Addition } from "../../additions.ts";
import { splitComponents, stressFields } from "../../fields.ts";
import type { Field } from "../../result.ts";
import type { MacroSolution } from "../macro-run.ts";
import { Materials } from "../materials.ts";
import { locateProbes } from "../readings.ts";
import type { HmmCase } from "../schema.ts";

export interface RecoveryValues {
  /** The tensor indices of the entries. */
  order: string[];
  /** Per probe, the stress or the flux −a∇u. */
  probes: number[][];
  /** The greatest von Mises stress or length of the flux at a node. */
  max: number;
}

/** The mesh with one region for each material. */
export function byMaterial(document: HmmCase, mesh: Mesh): Mesh {
  return { ...mesh, regions: withArena((arena) => new Materials(document, arena).ofCells(mesh)) };
}

/** By node, then row. Where materials meet the stress jumps, and the node shows the side on which it is greater. */
function nodalStresses(mesh: Mesh, recovery: PatchRecovery, size: number): Float64Array {
  const stresses = new Float64Array(nodeCountOf(mesh) * size);
  const lastRegion = new Int32Array(nodeCountOf(mesh)).fill(-1);
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    nodesOf(mesh.cells, cell).forEach((node, a) => {
      if (lastRegion[node] === mesh.regions![cell]) return;
      lastRegion[node] = mesh.regions![cell];
      const own = recovery.atNode(cell, a);
      const other = stresses.subarray(node * size, (node + 1) * size);
      if (!(inner(own, own) < inner(other, other))) other.set(own);
    });
  }
  return stresses;
}

export function recoverStresses(document: HmmCase, solution: MacroSolution): Addition {
  const { run, stress, film } = solution;
  const physics = physicsOf(document);
  const mesh = byMaterial(document, run.space.mesh);
  const recovery = new PatchRecovery(mesh, samplesOf(run.space, stress, physics.size));
  const rows = splitComponents(nodalStresses(mesh, recovery, physics.size), physics.size);
  const fields = stressFields(physics, rows, rows)
    .filter(({ id }) => id !== "gradient")
    .map((field): Field => ({
      ...field,
      id: `recovered-${field.id}`,
      label: `${field.label}, recovered${film ? " at the end" : ""}`,
      on: "nodes",
    }));
  const sign = physics.kind === "conduction" ? -1 : 1;
  const values: RecoveryValues = {
    order: physics.labels,
    probes: locateProbes(document, () => run.locator).map(({ cell, xi }) =>
      Array.from(recovery.at(cell, xi), (entry) => sign * entry),
    ),
    max: extent(fields[0].values)[1],
  };
  return { values: { recovery: values }, fields };
}
