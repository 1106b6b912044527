// Stresses and tangents from a surrogate, in batches and without allocation (Eivazi et al. 2023, section 5).
import type { Arena } from "../../kernels/heap.ts";
import { Pass } from "./perceptron.ts";
import { reflectTangents, reflectVectors } from "./scaling.ts";
import type { Network, Surrogate } from "./shape.ts";

/** So few keep the values of a layer in the first cache. */
const BATCH = 8;

function passOf(arena: Arena, network: Network, jacobian: boolean): Pass {
  const pass = new Pass(arena, network, { batch: BATCH, jacobian });
  pass.view("weights").set(network.weights);
  return pass;
}

export class Evaluator {
  private readonly surrogate: Surrogate;
  private readonly size: number;
  private readonly signs: number[];
  private readonly ofStress: Pass;
  private readonly ofTangent: Pass | undefined;
  private readonly strain: Float64Array;

  /** For `count` points. If `odd`, the stress is (N(E) − N(−E))/2, which vanishes at rest as the cell's does. */
  constructor(arena: Arena, surrogate: Surrogate, count: number, odd: boolean) {
    const { stress, tangent } = surrogate;
    this.surrogate = surrogate;
    this.size = stress.widths[0];
    this.signs = odd ? [1, -1] : [1];
    this.ofStress = passOf(arena, stress, !tangent);
    this.ofTangent = tangent && passOf(arena, tangent, false);
    this.strain = new Float64Array(count * this.size);
  }

  evaluate(strain: Float64Array, stress: Float64Array, tangent: Float64Array): void {
    const { size, signs } = this;
    const { split } = this.surrogate;
    const total = strain.length / size;
    this.strain.set(strain);
    if (split) reflectVectors(this.strain, size);
    stress.fill(0);
    tangent.fill(0);
    for (let first = 0; first < total; first += BATCH) {
      const count = Math.min(BATCH, total - first);
      for (let k = 0; k < signs.length; k++) {
        this.run(this.ofStress, first, count, signs[k]);
        this.addValues(stress, this.ofStress, this.surrogate.stress, first, count, signs[k] / signs.length);
        if (this.ofTangent) {
          this.run(this.ofTangent, first, count, signs[k]);
          this.addValues(tangent, this.ofTangent, this.surrogate.tangent!, first, count, 1 / signs.length);
        } else this.addJacobians(tangent, first, count, 1 / signs.length);
      }
    }
    if (!split) return;
    reflectVectors(stress, size);
    reflectTangents(tangent, size);
  }

  private run(pass: Pass, first: number, count: number, sign: number): void {
    const { size, strain } = this;
    const { mean, deviation } = this.surrogate.input;
    const { numbers, input, pitch } = pass;
    for (let j = 0; j < size; j++)
      for (let lane = 0; lane < count; lane++)
        numbers[input + j * pitch + lane] = (sign * strain[(first + lane) * size + j] - mean[j]) / deviation[j];
    pass.forward();
  }

  private addValues(to: Float64Array, pass: Pass, network: Network, first: number, count: number, share: number): void {
    const { mean, deviation } = network.output;
    const { numbers, output, pitch } = pass;
    for (let i = 0; i < mean.length; i++)
      for (let lane = 0; lane < count; lane++)
        to[(first + lane) * mean.length + i] += share * (mean[i] + deviation[i] * numbers[output + i * pitch + lane]);
  }

  private addJacobians(tangent: Float64Array, first: number, count: number, share: number): void {
    const { size, surrogate } = this;
    const { numbers, output, pitch, lanes } = this.ofStress;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        const factor = (share * surrogate.stress.output.deviation[i]) / surrogate.input.deviation[j];
        const at = output + i * pitch + (1 + j) * lanes;
        for (let lane = 0; lane < count; lane++)
          tangent[((first + lane) * size + i) * size + j] += factor * numbers[at + lane];
      }
    }
  }
}
