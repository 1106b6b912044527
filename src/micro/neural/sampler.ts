// A cell of elastic phases as a function from strain to stress and tangent.
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { blankResponse, type NonlinearMicroModel, type PointView, resetResponse } from "../solid/model.ts";
import type { Response } from "../solid/model.ts";
import { augmented, blankSamples, mirrorSigns, sampleCount, type Samples, type Symmetry } from "./samples.ts";
import { symmetryOf } from "./samples.ts";

const TOLERANCE = 1e-9;
/** A strain is approached in so many steps, where fewer have failed. */
const APPROACHES = [1, 4, 32];
/** Two answers that differ by less are those of one cell. */
const ALIKE = 1e-6;
/** A strain without any symmetry, in shares of the range. */
const PROBE = [0.71, -0.32, 0.53, 0.24, -0.45, 0.62];

export function areAlike(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  const bound = ALIKE * Math.max(...Array.from(a, Math.abs));
  return a.length === b.length && Array.from(a).every((value, at) => Math.abs(value - b[at]) <= bound);
}

export class Sampler {
  readonly size: number;
  private readonly cell: NonlinearMicroModel;
  private readonly response: Response;

  /** `cell` has one point, which it brings to equilibrium in each trial. */
  constructor(cell: NonlinearMicroModel) {
    this.cell = cell;
    this.size = cell.size;
    this.response = blankResponse(cell);
  }

  /** Each from rest, so that no answer depends on the one before. */
  solve(strains: Float64Array): Samples {
    const { size, response } = this;
    const samples = blankSamples(size, strains);
    for (let sample = 0; sample < sampleCount(samples); sample++) {
      this.settle(strains.subarray(sample * size, (sample + 1) * size));
      samples.stress.set(response.stress, sample * size);
      samples.tangent.set(response.tangent, sample * size * size);
    }
    return samples;
  }

  /** The answer to one strain of the box. It tells this cell from any other, however the case words it. */
  probe(range: number): Samples {
    return this.solve(Float64Array.from(PROBE.slice(0, this.size), (share) => share * range));
  }

  /** Tries each mirror on the cell itself, since a mesh may lack a symmetry that its drawing has. */
  symmetry(probe: Samples): Symmetry {
    const holds = (mirror: number[]): boolean => {
      const image = augmented(probe, [mirror]);
      const { stress, tangent } = this.solve(image.strain);
      return areAlike(stress, image.stress) && areAlike(tangent, image.tangent);
    };
    return symmetryOf(this.size, mirrorSigns(this.size).filter(holds));
  }

  view(strain: Float64Array): PointView {
    this.settle(strain);
    this.cell.commit();
    return this.cell.view!(0);
  }

  private settle(strain: Float64Array): void {
    if (APPROACHES.some((steps) => this.approach(strain, steps))) return;
    throw new InputError(
      `The cell finds no equilibrium at the strain ${briefPoint(strain)}. Narrow the training range.`,
    );
  }

  private approach(end: Float64Array, steps: number): boolean {
    const { cell, response } = this;
    cell.rollBack();
    for (let step = 1; step <= steps; step++) {
      const strain = end.map((value) => (value * step) / steps);
      cell.trial({ strain, tolerance: TOLERANCE, time: step / steps, step: 1 / steps }, resetResponse(response));
      if (!(response.imbalance[0] <= TOLERANCE)) return false;
    }
    return true;
  }
}
