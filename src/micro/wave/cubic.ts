import { extent, range } from "../../base/arrays.ts";
import { assembleMatrix, patternOfSpace } from "../../fem/assembly.ts";
import { addInternalForce, addStiffness, strainAt } from "../../fem/kinematics.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { gather, type RuleChoice, Space } from "../../fem/space.ts";
import { boxMesh } from "../../geometry/meshers/box.ts";
import { cubicMesh } from "../../geometry/meshers/cubic.ts";
import { doublesAt } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { inner } from "../../linalg/dense.ts";
import type { Oscillator } from "../../linalg/leapfrog.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { BoxWork } from "../box/work.ts";
import type { BoxSolution } from "../estimator.ts";
import { kernelOfPlan, normalised } from "../filtered/kernel.ts";
import type { Plan } from "../methods.ts";
import { AveragedWave } from "./averaged-wave.ts";

const rule: RuleChoice = (type) => gaussRule(type, 4);

/**
 * The wave micro model on cubic elements in 1D. Their nodes are the Gauss-Lobatto points, so lumping the mass costs no
 * order. Fields are reported at the ends of the elements.
 */
export function cubicWave(work: BoxWork, plan: Plan): BoxSolution {
  const { medium, box, slow } = work.operator;
  const [count] = box.cells;
  const half = box.size[0] / 2;
  const periodic = plan.box === "periodic";
  const mesh = cubicMesh(boxMesh([-half], box.size, box.cells, false));
  const masters = new Int32Array(mesh.coordinates.length).map((_, node) => (periodic && node === count ? 0 : node));
  const space = new Space(mesh, medium.physics, masters);

  const offsets = new Float64Array(4 * count);
  space.forEachCell(rule, ({ values, firstPoint }) => offsets.set(values.x, firstPoint));
  const [a] = medium.moduliAt(
    [offsets.map((y) => box.origin[0] + half + y)],
    [offsets.map((y) => slow.at[0] + slow.slope * y)],
  );
  const [load, mass] = [0, 1].map(() => new Float64Array(space.size));
  const volumes = new Float64Array(a.length);
  const local = new Float64Array(4);
  const pattern = patternOfSpace(space);
  const stiffness = assembleMatrix(space, pattern, rule, (ke, { values, unknowns, firstPoint }) => {
    local.fill(0);
    for (let q = 0; q < values.pointCount; q++) {
      addStiffness(ke, medium.physics, values, q, a, firstPoint + q);
      addInternalForce(local, medium.physics, values, q, [-a[firstPoint + q]]);
      unknowns.forEach((unknown, node) => (mass[unknown] += values.N[4 * q + node] * values.dOmega[q]));
    }
    unknowns.forEach((unknown, node) => (load[unknown] += local[node]));
    volumes.set(values.dOmega, firstPoint);
  });
  const inverseMass = mass.map((own, node) => (node === count || (node === 0 && !periodic) ? 0 : 1 / own));
  const rowBounds = inverseMass.map((inverse, row) =>
    stiffness
      .subarray(pattern.rowStart[row], pattern.rowStart[row + 1])
      .reduce((bound, entry) => bound + inverse * Math.abs(entry), 0),
  );

  const [position, velocity, acceleration, mean] = range(4).map(() => work.passing.doubles(space.size));
  const view = (vector: Address): Float64Array => doublesAt(vector, space.size);
  const drivenBy = (amount: number): Oscillator => {
    const [x, out] = [view(position), view(acceleration)];
    const accelerate = (): void => {
      multiplySparse(out, pattern, stiffness, x);
      for (let i = 0; i < out.length; i++) out[i] = inverseMass[i] * (amount * load[i] - out[i]);
    };
    return { bytes: 16 * Math.ceil(space.size / 2), position, velocity, acceleration, accelerate };
  };
  const averaged = new AveragedWave(plan, extent(rowBounds)[1]);
  averaged.run(drivenBy(1), mean);

  const kernel = kernelOfPlan(plan);
  const weights = normalised(offsets.map((y, point) => volumes[point] * kernel((y * plan.R) / (plan.L * half))));
  const corrector = view(mean).slice();
  const slope = new Float64Array(1);
  let conductivity = 0;
  const squares = { corrector: 0, whole: 0 };
  space.forEachCell(rule, ({ values, unknowns, firstPoint }) => {
    for (let q = 0; q < values.pointCount; q++) {
      strainAt(slope, medium.physics, values, q, gather(local, corrector, unknowns));
      conductivity += weights[firstPoint + q] * a[firstPoint + q] * (1 + slope[0]) ** (plan.form === "energy" ? 2 : 1);
      const value = inner(local, values.N.subarray(4 * q, 4 * q + 4));
      squares.corrector += weights[firstPoint + q] * value ** 2;
      squares.whole += weights[firstPoint + q] * (offsets[firstPoint + q] + value) ** 2;
    }
  });

  const atEnds = (field: Float64Array): Float64Array =>
    new Float64Array(count + 1).map((_, node) => field[masters[node]]);
  return {
    tensor: [[conductivity]],
    converged: true,
    iterations: averaged.steps,
    warnings: [],
    correctors: () => [atEnds(corrector)],
    moments: (whole) => [[whole ? squares.whole : squares.corrector]],
    evolve: ([amount], frameCount) =>
      averaged.film(drivenBy(amount), mean, (vector) => atEnds(view(vector)), frameCount),
  };
}
