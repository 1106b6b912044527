// The distance between two solutions, or between a solution and a formula.
import { sum } from "../../base/arrays.ts";
import { type Kinematics, kinematicsOf } from "../../fem/kinematics.ts";
import { gaussRule, massRule } from "../../fem/quadrature.ts";
import { Sampler } from "../../fem/sampler.ts";
import { type RuleChoice, Space } from "../../fem/space.ts";
import { countOf, nodeCountOf } from "../../geometry/mesh.ts";
import type { Probe, Solution } from "./refinable.ts";

export const NORMS = ["L2", "H1", "energy"] as const;
export type Norm = (typeof NORMS)[number];

export interface Distance {
  /** Relative to the norm of the true solution. Those that cannot be had are left out. */
  errors: Partial<Record<Norm, number>>;
  /** The share of the volume on which the two could not be compared. */
  missed: number;
}

export function spaceOf({ mesh, physics }: Solution): Space {
  return new Space(mesh, kinematicsOf(physics, mesh.dimension));
}

const widthOf = ({ u, mesh }: Solution): number => u.length / nodeCountOf(mesh);

function probeOf(solution: Solution): Probe {
  const { mesh, u } = solution;
  const width = widthOf(solution);
  const sampler = new Sampler(mesh, u, width);
  const d = mesh.dimension;
  // Between straight cells of degree 1, the slivers along an interface are part of the error.
  const curved = mesh.cells.nodes.length > countOf(mesh.cells) * 2 ** d;
  return (x, region, values, gradients) => {
    for (let q = 0; q * d < x.length; q++) {
      if (sampler.find(x, q * d, curved ? region : undefined)) {
        sampler.read(values, gradients, q);
      } else {
        values.fill(NaN, q * width, (q + 1) * width);
        gradients.fill(NaN, q * width * d, (q + 1) * width * d);
      }
    }
  };
}

/** ε·Cε for the gradient that starts at `gradients[at]`. */
function energyOf(
  { terms, size, dimension }: Kinematics,
  gradients: Float64Array,
  at: number,
  tensors: Float32Array,
  cell: number,
  strain: Float64Array,
): number {
  for (let row = 0; row < size; row++) strain[row] = 0;
  for (let k = 0; k < terms.length; k++)
    strain[terms[k].row] += gradients[at + terms[k].component * dimension + terms[k].axis];
  let energy = 0;
  for (let row = 0, entry = cell * size * size; row < size; row++)
    for (let column = 0; column < size; column++) energy += strain[row] * tensors[entry++] * strain[column];
  return energy;
}

/** The sum of `count` nodal values from `first` on, weighted by every `stride`th entry of a table from `from` on. */
function weighted(
  table: Float64Array,
  from: number,
  stride: number,
  nodal: Float64Array,
  first: number,
  count: number,
): number {
  let total = 0;
  for (let a = 0; a < count; a++) total += table[from + a * stride] * nodal[first + a];
  return total;
}

interface Comparison {
  rule: RuleChoice;
  /** Which of the two is the truth. */
  truth: "own" | "other";
  floating?: boolean;
}

/** Integrates over the mesh of `solution`. */
function distanceOn(solution: Solution, other: Probe, { rule, truth, floating }: Comparison): Distance {
  const { mesh, u, tensors, loads, level = 0 } = solution;
  const space = spaceOf(solution);
  const { kinematics } = space;
  const { dimension: d, components: m } = kinematics;
  const width = loads * m;
  const [gaps, sizes] = [0, 1].map(() => ({ L2: 0, H1: 0, energy: 0 }));
  let wholeSquare = 0;
  const volumes = { all: 0, values: 0, gradients: 0 };
  const [ownValues, offsets, drifts] = [0, 1, 2].map(() => new Float64Array(width));
  const [trueSlopes, slopeGaps] = [0, 1].map(() => new Float64Array(width * d));
  const strain = new Float64Array(kinematics.size);
  let [values, gradients, nodal] = [0, 1, 2].map(() => new Float64Array(0));

  space.forEachCell(rule, ({ index, values: { nodeCount: n, pointCount, N, dNdx, dOmega, x } }) => {
    if (values.length < pointCount * width)
      [values, gradients] = [new Float64Array(pointCount * width), new Float64Array(pointCount * width * d)];
    if (nodal.length < n * width) nodal = new Float64Array(n * width);
    for (let a = 0; a < n; a++) {
      const first = mesh.cells.nodes[mesh.cells.start[index] + a] * width;
      for (let k = 0; k < width; k++) nodal[k * n + a] = u[first + k];
    }
    other(x, mesh.regions?.[index] ?? 0, values, gradients);
    for (let q = 0; q < pointCount; q++) {
      const weight = dOmega[q];
      for (let k = 0; k < width; k++) {
        ownValues[k] = weighted(N, q * n, 1, nodal, k * n, n);
        for (let axis = 0; axis < d; axis++)
          trueSlopes[k * d + axis] = weighted(dNdx, q * n * d + axis, d, nodal, k * n, n);
      }
      volumes.all += weight;
      if (!Number.isNaN(values[q * width])) {
        for (let k = 0; k < width; k++) {
          // The first gap is taken off all, so that a large constant does not swamp what is left without the mean.
          if (floating && volumes.values === 0) offsets[k] = ownValues[k] - values[q * width + k];
          const gap = ownValues[k] - values[q * width + k] - offsets[k];
          drifts[k] += weight * gap;
          gaps.L2 += weight * gap ** 2;
          const value = truth === "own" ? ownValues[k] : values[q * width + k];
          sizes.L2 += weight * (value - level) ** 2;
          wholeSquare += weight * value ** 2;
        }
        volumes.values += weight;
      }
      if (Number.isNaN(gradients[q * width * d])) continue;
      volumes.gradients += weight;
      for (let k = 0; k < width * d; k++) {
        slopeGaps[k] = trueSlopes[k] - gradients[q * width * d + k];
        if (truth === "other") trueSlopes[k] = gradients[q * width * d + k];
        gaps.H1 += weight * slopeGaps[k] ** 2;
        sizes.H1 += weight * trueSlopes[k] ** 2;
      }
      for (let at = 0; at < width * d; at += m * d) {
        gaps.energy += weight * energyOf(kinematics, slopeGaps, at, tensors, index, strain);
        sizes.energy += weight * energyOf(kinematics, trueSlopes, at, tensors, index, strain);
      }
    }
  });

  if (floating) gaps.L2 -= sum(drifts.map((drift) => drift ** 2)) / volumes.values;
  // The gradient of a constant, or the strain of a rigid motion, is rounding, which nothing can be relative to.
  const rounding = (1e-22 * wholeSquare) / volumes.all ** (2 / d);
  const measurable = {
    L2: sizes.L2 > 1e-22 * wholeSquare,
    H1: sizes.H1 > rounding,
    energy: sizes.H1 > rounding && sizes.energy > 1e-20 * sizes.H1 * tensors[0],
  };
  const errors = NORMS.filter((norm) => measurable[norm]).map((norm) => [
    norm,
    Math.sqrt(Math.max(0, gaps[norm]) / sizes[norm]),
  ]);
  return { errors: Object.fromEntries(errors), missed: 1 - Math.max(volumes.values, volumes.gradients) / volumes.all };
}

/** On the mesh of the reference, whose rule is exact if the two meshes are nested. */
export function distanceFromReference(solution: Solution, reference: Solution, floating?: boolean): Distance {
  if (solution.u.length > reference.u.length)
    return distanceOn(solution, probeOf(reference), { rule: massRule, truth: "other", floating });
  return distanceOn(reference, probeOf(solution), { rule: massRule, truth: "own", floating });
}

export function distanceFromExact(solution: Solution, exact: Probe, floating?: boolean): Distance {
  const rule: RuleChoice = (type) => gaussRule(type, 3 + (type.degree ?? 1));
  return distanceOn(solution, exact, { rule, truth: "other", floating });
}
