// The yield stress Y as a function of the equivalent plastic strain a, and the radial return's scalar equation.
import { InputError, type Path } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";

/** The key `plasticity` of a phase. */
export type Plasticity =
  | { kind: "linear"; yield: number; h: number }
  | { kind: "table"; points: number[][] }
  | { kind: "ramberg-osgood"; yield: number; n: number; alpha: number };

export interface Hardening {
  /** dY/da at the end of the last flow. */
  readonly slope: number;
  /** The Δa that solves q − 3G Δa = Y(a + Δa), or 0 if the trial stress q is within the yield surface. */
  flow(q: number, a: number, threeG: number): number;
  /** ∫ Y da from 0 to a. */
  work(a: number): number;
}

/** A point that the last step left on the yield surface counts as elastic, whatever rounding did to it. */
const ON_SURFACE = 1 + 1e-10;

/** Straight pieces through points (a, Y). Linear hardening has one point, and goes on from it with its slope. */
class PiecewiseHardening implements Hardening {
  slope = 0.5;
  private readonly strains: Float64Array;
  private readonly stresses: Float64Array;
  private readonly slopes: Float64Array;

  constructor(points: readonly number[][], lastSlope: number) {
    this.strains = Float64Array.from(points, ([a]) => a);
    this.stresses = Float64Array.from(points, ([, Y]) => Y);
    this.slopes = Float64Array.from(points, ([a, Y], k) =>
      k + 1 < points.length ? (points[k + 1][1] - Y) / (points[k + 1][0] - a) : lastSlope,
    );
  }

  flow(q: number, a: number, threeG: number): number {
    const { strains, stresses, slopes } = this;
    const last = strains.length - 1;
    let piece = 0;
    while (piece < last && strains[piece + 1] <= a) piece++;
    if (q <= ON_SURFACE * (stresses[piece] + slopes[piece] * (a - strains[piece]))) return 0;
    while (piece < last && q - threeG * (strains[piece + 1] - a) > stresses[piece + 1]) piece++;
    this.slope = slopes[piece];
    return (q - stresses[piece] - slopes[piece] * (a - strains[piece])) / (threeG + slopes[piece]);
  }

  work(a: number): number {
    const { strains, stresses, slopes } = this;
    let total = 0;
    for (let piece = 0; piece < strains.length && strains[piece] < a; piece++) {
      const span = (piece + 1 < strains.length ? Math.min(a, strains[piece + 1]) : a) - strains[piece];
      total += span * (stresses[piece] + (slopes[piece] * span) / 2);
    }
    return total;
  }
}

/** a(Y) = α (Y/E) (Y/σ₀)ⁿ⁻¹ (Lange, Hütter and Kiefer 2021, Eq. 27). Y′(0) is infinite, so the unknown is Y. */
class RambergOsgood implements Hardening {
  slope = 0.5;
  private readonly reference: number;
  private readonly exponent: number;
  /** a at Y = σ₀. */
  private readonly offset: number;

  constructor(reference: number, exponent: number, offset: number) {
    this.reference = reference;
    this.exponent = exponent;
    this.offset = offset;
  }

  flow(q: number, a: number, threeG: number): number {
    const { reference, exponent: n, offset } = this;
    if (offset * (q / (ON_SURFACE * reference)) ** n <= a) return 0;
    // Both starts lie above the root of a convex, rising function, so the iterates fall to it.
    let Y = Math.min(q, reference * ((a + q / threeG) / offset) ** (1 / n));
    let reached = offset * (Y / reference) ** n;
    for (let iteration = 0; iteration < 100; iteration++) {
      const change = (Y + threeG * (reached - a) - q) / (1 + (threeG * n * reached) / Y);
      if (!(change > 1e-15 * Y)) break;
      Y -= change;
      reached = offset * (Y / reference) ** n;
    }
    this.slope = Y / (n * reached);
    return Math.max(0, reached - a);
  }

  work(a: number): number {
    const { reference, exponent: n, offset } = this;
    return (n / (n + 1)) * a * reference * (a / offset) ** (1 / n);
  }
}

const SOFTENING = "A softening solid localises in one row of elements, so its answer would depend on the mesh.";

function checkTable(points: readonly number[][], path: Path): void {
  if (points[0][0] !== 0 || !(points[0][1] > 0))
    throw new InputError("The table starts at plastic strain 0, with a positive yield stress.", { path: [...path, 0] });
  for (let k = 1; k < points.length; k++) {
    if (!(points[k][0] > points[k - 1][0]))
      throw new InputError("The plastic strains must rise from row to row.", { path: [...path, k] });
    if (points[k][1] < points[k - 1][1])
      throw new InputError(`The yield stress must not fall. ${SOFTENING}`, { path: [...path, k] });
  }
}

/** `path` is that of the key `plasticity`. */
export function hardeningOf(plasticity: Plasticity, E: number, path: Path): Hardening {
  if (plasticity.kind === "table") {
    checkTable(plasticity.points, [...path, "points"]);
    return new PiecewiseHardening(plasticity.points, 0);
  }
  const above = (key: string, name: string, value: number, bound: number): void => {
    if (value > bound) return;
    throw new InputError(`${name} must be above ${bound}, but is ${brief(value)}.`, { path: [...path, key] });
  };
  above("yield", "The yield stress", plasticity.yield, 0);
  if (plasticity.kind === "linear") {
    if (plasticity.h >= 0) return new PiecewiseHardening([[0, plasticity.yield]], plasticity.h);
    throw new InputError(`The hardening modulus must not be negative. ${SOFTENING}`, { path: [...path, "h"] });
  }
  above("n", "The exponent", plasticity.n, 1);
  above("alpha", "The factor α", plasticity.alpha, 0);
  return new RambergOsgood(plasticity.yield, plasticity.n, (plasticity.alpha * plasticity.yield) / E);
}
