// The micro problems of Engquist, Holst and Runborg (2011): v_tt = (a v_x)_x from v = xⁱ at rest, averaged in space and
// time. Lengths are in periods, since in the structure's units the cubic fit would lose digits.
import { extent, range } from "../../base/arrays.ts";
import { type Arena, copyAt, withArena } from "../../kernels/heap.ts";
import { applyMatrix, inner, type Matrix, multiply, symmetricInverse, transpose } from "../../linalg/dense.ts";
import { eliminate } from "../../linalg/elimination.ts";
import { COURANT_LIMIT, StaggeredLine } from "../../linalg/staggered.ts";
import { kernelOf, normalised } from "../filtered/kernel.ts";
import { AveragedWave, waveSteps } from "./averaged-wave.ts";

/** Where the coarse value is taken, for the correction matrix. */
const OFFSETS = [-2, -1, 0, 1, 2];
/** Covers those offsets, and what the scheme carries ahead of the true front. */
const MARGIN = 4;

/** The kernel K^{p,q} has the half-width η in space and τ in time. With q = −1 and p = 1 it is the plain mean. */
export interface Averaging {
  p: number;
  q: number;
  eta: number;
  tau: number;
}

export interface SpaceTimeBox extends Averaging {
  h: number;
  /** The first node, counted from the flux point. */
  origin: number;
  /** By midpoint. */
  a: Float64Array;
}

export interface PolynomialFlux {
  /** The averaged flux of xⁱ, for i = 0 … 3. */
  raw: number[];
  /** M. Column i holds the cubic that the average of the wave from xⁱ really is. Linear data leave it out. */
  matrix?: Matrix;
  /** M⁻ᵀ times `raw`. */
  corrected: number[];
}

/** Within a box of this half-width the ends are never felt. */
export function halfWidthOf({ eta, tau }: Averaging, greatestA: number): number {
  return eta + tau * Math.sqrt(greatestA) + MARGIN;
}

function spectralBound(h: number, greatestA: number): number {
  return greatestA * (2 / (COURANT_LIMIT * h)) ** 2;
}

/** Nodes times steps, for one polynomial. */
export function updatesOf(averaging: Averaging, h: number, greatestA: number): number {
  return (
    Math.ceil((2 * halfWidthOf(averaging, greatestA)) / h) * waveSteps(spectralBound(h, greatestA), 2 * averaging.tau)
  );
}

/** What is stepped is v − xⁱ, which starts from zero under the load (a (xⁱ)_x)_x. */
class PolynomialWave {
  readonly line: StaggeredLine;
  readonly averaged: AveragedWave;
  readonly mean: number;
  readonly x: Float64Array;

  constructor(arena: Arena, { h, origin, a, p, q, tau }: SpaceTimeBox) {
    this.line = new StaggeredLine(arena, { h, flux: [a], ends: ["fixed", "fixed"] });
    this.averaged = new AveragedWave({ kind: "wave-kernel", p, q, T: 2 * tau }, spectralBound(h, extent(a)[1]));
    this.mean = arena.doubles(this.line.bytes / 8);
    this.x = new Float64Array(a.length + 1).map((_, node) => origin + node * h);
  }

  /** Gives the time average of v. */
  run(power: number, visit?: (n: number) => void): Float64Array {
    const { line } = this;
    const data = this.x.map((x) => x ** power);
    line.nodes(line.position).set(data);
    line.nodes(line.load).fill(0);
    line.accelerate();
    copyAt(line.load, line.acceleration, line.bytes);
    this.averaged.run(line, this.mean, visit);
    return line.nodes(this.mean).map((value, node) => value + data[node]);
  }
}

/** Least squares: from the values at the offsets to the coefficients of a cubic. */
function cubicFit(): Matrix {
  const powers = range(4).map((i) => OFFSETS.map((offset) => offset ** i));
  return multiply(symmetricInverse(multiply(powers, transpose(powers))), powers);
}

/** Constant data stay constant and carry no flux, so that problem is not solved. `tick` is called at every step. */
export function polynomialFlux(box: SpaceTimeBox, degree: 1 | 3, tick?: () => void): PolynomialFlux {
  return withArena((arena) => {
    const { h, eta, p, q } = box;
    const wave = new PolynomialWave(arena, box);
    const { line, x } = wave;
    const kernel = kernelOf(p, q);
    const weightsAt = (points: Float64Array, centre: number): Float64Array =>
      normalised(points.map((at) => kernel((at - centre) / eta)));
    const onMidpoints = weightsAt(x.subarray(1), h / 2);
    const means = range(degree).map((i) => wave.run(i + 1, tick));
    const raw = range(4).map((power) => {
      if (power === 0 || power > degree) return 0;
      line.nodes(line.position).set(means[power - 1]);
      return inner(onMidpoints, line.fluxes());
    });
    if (degree === 1) return { raw, corrected: raw };

    const shifted = OFFSETS.map((offset) => weightsAt(x, offset));
    const fit = cubicFit();
    const coarseValues = (mean: Float64Array): number[] => shifted.map((weights) => inner(weights, mean));
    const columns = [[1, 0, 0, 0], ...means.map((mean) => applyMatrix(fit, coarseValues(mean)))];
    const corrected = Float64Array.from(raw);
    eliminate(Float64Array.from(columns.flat()), 4, corrected, 1);
    return { raw, matrix: transpose(columns), corrected: [0, ...corrected.subarray(1)] };
  });
}

/** The flux a v_x of the data x over the box and 0 ≤ t ≤ τ, as a picture with x running fastest. */
export function fluxPicture(box: SpaceTimeBox, width: number, height: number): Float32Array {
  return withArena((arena) => {
    const wave = new PolynomialWave(arena, box);
    const { a } = box;
    const picture = new Float32Array(width * height);
    let row = 0;
    wave.run(1, (n) => {
      for (; row < height && n >= ((row + 0.5) / height) * wave.averaged.steps; row++) {
        const added = wave.line.fluxes();
        for (let column = 0; column < width; column++) {
          const cell = Math.floor(((column + 0.5) / width) * a.length);
          picture[row * width + column] = a[cell] + added[cell];
        }
      }
    });
    return picture;
  });
}
