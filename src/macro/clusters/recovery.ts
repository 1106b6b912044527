// From the clusters of a part back to its mesh, by one back-substitution for each load step.
import type { Equilibrium } from "../solid/load-path.ts";
import { applyBlocks, type ClusteredPart } from "./clustered-part.ts";
import type { PartClusters } from "./part-database.ts";
import type { ReferencePart } from "./reference-part.ts";

export class Recovery {
  private readonly reference: ReferencePart;
  private readonly labels: Int32Array;
  private readonly u: Float64Array;
  /** Those of the stress Σ (s C₀ Δε + Δτ), which is in equilibrium on the mesh. They give the reactions of virtual work. */
  private readonly forces: Float64Array;
  private before: { prescribed: Float64Array; load: Float64Array };

  constructor(reference: ReferencePart, { labels }: PartClusters) {
    const zero = new Float64Array(reference.unknowns);
    this.reference = reference;
    this.labels = labels;
    this.u = zero.slice();
    this.forces = zero.slice();
    this.before = { prescribed: zero, load: zero };
  }

  /** The state on the mesh after a step of the clusters. Each point has the strain and the response of its cluster. */
  advance({ stiffening: s, polarisation }: ClusteredPart, { time, strain, response }: Equilibrium): Equilibrium {
    const { reference, labels, before, u, forces } = this;
    const { size, tensors } = reference;
    const { prescribed, load } = (this.before = reference.loadsAt(time));
    const pushed = load.map((force, i) => (force - before.load[i]) / s);
    labels.forEach((cluster, point) => reference.addForces(pushed, point, polarisation, cluster * size, -1));
    const moved = prescribed.map((value, i) => value - before.prescribed[i]);
    const step = reference.displaced(pushed, moved);
    for (let i = 0; i < u.length; i++) u[i] += step[i];
    const stress = applyBlocks(new Float64Array(labels.length * size), tensors, reference.strainsOf(step));
    labels.forEach((cluster, point) => {
      for (let row = 0; row < size; row++) stress[point * size + row] += polarisation[cluster * size + row];
      reference.addForces(forces, point, stress, point * size, s);
    });
    const onPoints = {
      ...response,
      stress: this.spread(response.stress, size),
      tangent: this.spread(response.tangent, size * size),
      variables: this.spread(response.variables, response.variables.length / response.imbalance.length),
    };
    return { time, u, forces, load, strain: this.spread(strain, size), response: onPoints };
  }

  private spread(ofClusters: Float64Array, width: number): Float64Array {
    const { labels } = this;
    const all = new Float64Array(labels.length * width);
    for (let point = 0; point < labels.length; point++)
      for (let i = 0; i < width; i++) all[point * width + i] = ofClusters[labels[point] * width + i];
    return all;
  }
}
