// One material of the line, sampled for the staggered scheme.
import { extent, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, grouped } from "../../../base/text.ts";
import { type PeriodicCell, periodicCell } from "../../../micro/bloch/cell.ts";
import { isAperiodic, type Medium } from "../../../micro/medium/medium.ts";
import { type Averaging, halfWidthOf, type SpaceTimeBox } from "../../../micro/wave/polynomial-flux.ts";
import type { Material } from "../materials.ts";
import { PATH } from "./settings.ts";

/** A grid has at least this many points in a period of pixels, and a whole number in each pixel. */
const LEAST_POINTS = 32;
/** A formula has a jump if neighbours among so many samples of a period differ by this share of its range. */
const JUMP = { samples: 1024, share: 0.05 };
/** Samples for the harmonic mean over a grid cell. */
const SUBSAMPLES = 64;
const MOST_NODES = 400_000;

export interface Placing {
  /** The flux point. */
  x: number;
  epsilon: number;
  frozen: boolean;
}

export class LineMedium {
  readonly medium: Medium;
  readonly plain: boolean;
  readonly hasCell: boolean;
  /** Of the grid, in a period. */
  readonly points: number;
  /** A formula with jumps. A grid cell then takes its harmonic mean, which keeps the speed of long waves. */
  readonly rough: boolean;

  /** `x` is any point of the material. */
  constructor({ medium, model, document }: Material, x: number) {
    const [resolution] = medium.resolution;
    this.medium = medium;
    this.plain = !model;
    this.hasCell = !isAperiodic(document.micro);
    this.points = medium.pixelated ? resolution * Math.ceil(LEAST_POINTS / resolution) : resolution;
    const placing = { x, epsilon: document.epsilon, frozen: true };
    const fine = this.sample(placing, 0, 1 / JUMP.samples, JUMP.samples + 1, 1);
    const [least, greatest] = extent(fine);
    const jump = Math.max(JUMP.share * (greatest - least), 1e-9 * greatest);
    this.rough = !medium.pixelated && fine.some((value, at) => Math.abs(value - fine[at + 1]) > jump);
  }

  /** Whether two flux points may have different fluxes. */
  get varies(): boolean {
    const [{ slow, fast, repeats }] = this.medium.dependence;
    return slow || (fast && !repeats) || this.medium.random;
  }

  periodOf(epsilon: number): number {
    return epsilon * this.medium.period[0];
  }

  /** a on `count` pieces of width h from `first` on, with lengths in periods. */
  sample(placing: Placing, first: number, h: number, count: number, each = this.rough ? SUBSAMPLES : 1): Float64Array {
    const { medium } = this;
    const y = new Float64Array(count * each).map((_, at) => medium.period[0] * (first + ((at + 0.5) * h) / each));
    const x = y.map((own) => (placing.frozen ? placing.x : placing.epsilon * own));
    const [a] = medium.moduliAt([y], [x]);
    if (a.includes(0))
      throw new InputError("A void cuts the line, so no wave can cross it. Give that phase a material.", {
        path: ["phases"],
      });
    if (each === 1) return a;
    const compliance = a.map((value) => 1 / value);
    return new Float64Array(count).map((_, piece) => each / sum(compliance.subarray(piece * each, (piece + 1) * each)));
  }

  /** One period with the slow variable held at x, in at least `least` pieces. */
  frozenAt(x: number, least: number): Float64Array {
    const count = this.points * Math.ceil(least / this.points);
    return this.sample({ x, epsilon: 1, frozen: true }, 0, 1 / count, count, this.rough ? SUBSAMPLES / 4 : 1);
  }

  cellAt(x: number, least = 4096): PeriodicCell {
    return periodicCell(this.frozenAt(x, least));
  }

  /**
   * The box round a flux point. Its nodes lie alike in every period, on the pixels' borders. Unless it is given, τ is
   * the time that a long wave takes to cross η, so that the units of a do not matter.
   */
  boxAt(placing: Placing, given: Omit<Averaging, "tau"> & { tau?: number }): SpaceTimeBox {
    const { points } = this;
    const centre = placing.x / this.periodOf(placing.epsilon);
    const around = (halfWidth: number): Pick<SpaceTimeBox, "origin" | "a"> => {
      const first = Math.floor((centre - halfWidth) * points);
      const count = Math.ceil((centre + halfWidth) * points) - first;
      if (count > MOST_NODES) {
        const problem = `A micro problem would have ${grouped(count)} nodes, past the limit of ${grouped(MOST_NODES)}.`;
        throw new InputError(`${problem} Lower η, τ, the resolution or the contrast.`, { path: [...PATH, "eta"] });
      }
      return { origin: first / points - centre, a: this.reaching(placing, halfWidth, first, count) };
    };
    const near = this.hasCell ? this.frozenAt(placing.x, 1) : around(given.eta).a;
    const tau = given.tau ?? given.eta * Math.sqrt(sum(near.map((value) => 1 / value)) / near.length);
    const averaging = { ...given, tau };
    // A wider box may take in faster material, which widens it again.
    for (let greatest = extent(near)[1]; ;) {
      const sampled = around(halfWidthOf(averaging, greatest));
      const found = extent(sampled.a)[1];
      if (halfWidthOf(averaging, found) < halfWidthOf(averaging, greatest) + 0.5)
        return { ...averaging, ...sampled, h: 1 / points };
      greatest = found;
    }
  }

  /** The medium is not wrapped, so a box may meet values of a formula that the part itself never does. */
  private reaching(placing: Placing, halfWidth: number, first: number, count: number): Float64Array {
    try {
      return this.sample(placing, first / this.points, 1 / this.points, count);
    } catch (error) {
      if (!(error instanceof InputError) || placing.frozen || !this.medium.dependence[0].slow) throw error;
      const reach = halfWidth * this.periodOf(placing.epsilon);
      const where = `The micro problem at x = ${brief(placing.x)} reaches ${brief(reach)} to each side.`;
      throw new InputError(`${error.reason} ${where} Freeze x in it, or lower ε.`, { path: error.place.path });
    }
  }
}
