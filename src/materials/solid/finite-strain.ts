// A small-strain law on the logarithmic strain e = ½ ln(FᵀF) (Miehe, Apel and Lambrecht 2002). Derivatives of the
// logarithm are divided differences in the eigenbasis of C = FᵀF, which stay accurate where stretches coincide.
import { type LawPoint, lawPoint, shareHistory, type SolidLaw } from "./law.ts";

/** The Voigt row of each entry of a symmetric tensor, in 2D and 3D. */
const VOIGT_ROWS = { 2: Int8Array.of(0, 2, 2, 1), 3: Int8Array.of(0, 5, 4, 5, 1, 3, 4, 3, 2) };

/** (ln x − ln y) / (x − y) */
function logSlope(x: number, y: number): number {
  return x === y ? 1 / x : Math.log1p((x - y) / y) / (x - y);
}

/** Diagonalises the symmetric `a` in place by Jacobi rotations. The columns of `vectors` become its eigenvectors. */
function diagonalise(a: Float64Array, vectors: Float64Array, d: number): void {
  for (let at = 0; at < d * d; at++) vectors[at] = at % (d + 1) === 0 ? 1 : 0;
  for (let sweep = 0, turned = true; turned && sweep < 20; sweep++) {
    turned = false;
    for (let p = 0; p < d; p++) {
      for (let q = p + 1; q < d; q++) {
        const off = a[p * d + q];
        if (!(Math.abs(off) > 1e-17 * a[p * d + p])) continue;
        turned = true;
        const cotangent = (a[q * d + q] - a[p * d + p]) / (2 * off);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
        const cosine = 1 / Math.sqrt(tangent * tangent + 1);
        const sine = tangent * cosine;
        a[p * d + p] -= tangent * off;
        a[q * d + q] += tangent * off;
        a[p * d + q] = a[q * d + p] = 0;
        for (let k = 0; k < d; k++) {
          const first = vectors[k * d + p];
          vectors[k * d + p] = cosine * first - sine * vectors[k * d + q];
          vectors[k * d + q] = sine * first + cosine * vectors[k * d + q];
          if (k === p || k === q) continue;
          const entry = a[k * d + p];
          a[k * d + p] = a[p * d + k] = cosine * entry - sine * a[k * d + q];
          a[k * d + q] = a[q * d + k] = sine * entry + cosine * a[k * d + q];
        }
      }
    }
  }
}

function determinant(F: Float64Array): number {
  if (F.length === 4) return F[0] * F[3] - F[1] * F[2];
  return F[0] * (F[4] * F[8] - F[5] * F[7]) - F[1] * (F[3] * F[8] - F[5] * F[6]) + F[2] * (F[3] * F[7] - F[4] * F[6]);
}

/** out = A B or Aᵀ B, for row-major matrices: `height` rows of the result, and n for every other size. */
function multiply(
  out: Float64Array,
  A: Float64Array,
  B: Float64Array,
  height: number,
  n: number,
  transposed: boolean,
): void {
  const across = transposed ? 1 : n;
  const along = transposed ? n : 1;
  for (let i = 0; i < height; i++) {
    for (let j = 0; j < n; j++) {
      let total = 0;
      for (let k = 0; k < n; k++) total += A[i * across + k * along] * B[k * n + j];
      out[i * n + j] = total;
    }
  }
}

/**
 * Takes the displacement gradient H = F − I by rows, and gives the first Piola-Kirchhoff stress and ∂P/∂F. Symmetric
 * tensors in the eigenbasis are lists of their entries ij with i ≤ j, in Voigt order.
 */
export class FiniteStrain implements SolidLaw {
  readonly size: number;
  readonly historySize: number;
  private readonly law: SolidLaw;
  private readonly d: 2 | 3;
  private readonly voigt: Int8Array;
  private readonly inner: LawPoint;
  private readonly F: Float64Array;
  /** Diagonal, once its eigenvectors are the columns of `axes`. */
  private readonly C: Float64Array;
  private readonly axes: Float64Array;
  /** The divided differences of the logarithm. */
  private readonly slopes: Float64Array;
  /** ∂e/∂C, from the eigenbasis to the Voigt strain. */
  private readonly M: Float64Array;
  /** The first and second derivatives of the work by C, in the eigenbasis. */
  private readonly force: Float64Array;
  private readonly K: Float64Array;
  /** The second Piola-Kirchhoff stress, in the cell's axes. */
  private readonly S: Float64Array;
  /** ∂C/∂F, by entry of F. */
  private readonly dC: Float64Array;
  private readonly work: Float64Array;

  constructor(law: SolidLaw, dimension: 2 | 3) {
    const size = dimension ** 2;
    const room = (length: number): Float64Array => new Float64Array(length);
    this.law = law;
    this.d = dimension;
    this.voigt = VOIGT_ROWS[dimension];
    this.size = size;
    this.historySize = law.historySize;
    this.inner = lawPoint(law.size);
    this.F = room(size);
    this.C = room(size);
    this.axes = room(size);
    this.S = room(size);
    this.slopes = room(law.size);
    this.force = room(law.size);
    this.M = room(law.size ** 2);
    this.K = room(law.size ** 2);
    this.dC = room(size * law.size);
    this.work = room(size * law.size);
  }

  /** That of the stress conjugate to e, which is the Kirchhoff stress while the axes do not turn. */
  get intensity(): number {
    return this.law.intensity;
  }

  respond(point: LawPoint): boolean {
    const { d, size, F, C, axes, voigt, inner } = this;
    const at = point.index * size;
    for (let k = 0; k < size; k++) F[k] = point.strain[at + k];
    for (let k = 0; k < size; k += d + 1) F[k] += 1;
    if (!(determinant(F) > 0)) {
      point.stress.fill(NaN, at, at + size);
      return true;
    }
    multiply(C, F, F, d, d, true);
    diagonalise(C, axes, d);
    for (let row = 0; row < inner.strain.length; row++) inner.strain[row] = 0;
    for (let k = 0; k < d; k++) {
      const stretch = Math.log(C[k * d + k]) / 2;
      for (let i = 0; i < d; i++)
        for (let j = 0; j < d; j++) inner.strain[voigt[i * d + j]] += stretch * axes[i * d + k] * axes[j * d + k];
    }
    shareHistory(inner, point);
    this.law.respond(inner);
    this.differentiateLogarithm();
    this.differentiateByC();
    this.differentiateByF(point);
    return true;
  }

  /** de_ij = ½ slope_ij dC_ij in the eigenbasis, turned back into the cell's axes. */
  private differentiateLogarithm(): void {
    const { d, C, axes, voigt, slopes, M } = this;
    const n = slopes.length;
    for (let i = 0; i < d; i++) {
      for (let j = i; j < d; j++) {
        const column = voigt[i * d + j];
        slopes[column] = logSlope(C[i * d + i], C[j * d + j]);
        const weight = slopes[column] * (i === j ? 0.25 : 0.5);
        for (let k = 0; k < d; k++) {
          for (let l = k; l < d; l++) {
            const entry = axes[k * d + i] * axes[l * d + j] + axes[k * d + j] * axes[l * d + i];
            M[voigt[k * d + l] * n + column] = weight * entry * (k === l ? 1 : 2);
          }
        }
      }
    }
  }

  /** Mᵀ T, and Mᵀ c M + T : ∂²e/∂C². */
  private differentiateByC(): void {
    const { d, axes, voigt, slopes, M, K, S, force, inner, work } = this;
    const n = slopes.length;
    multiply(force, inner.stress, M, 1, n, false);
    multiply(work, inner.tangent, M, n, n, false);
    multiply(K, M, work, n, n, true);
    for (let at = 0; at < S.length; at++) S[at] = 0;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) {
        const turnedS = force[voigt[i * d + j]] * (i === j ? 2 : 1);
        const turnedT = turnedS / slopes[voigt[i * d + j]];
        for (let k = 0; k < d; k++) {
          K[voigt[i * d + k] * n + voigt[k * d + j]] += turnedT * this.logBend(i, k, j);
          for (let l = 0; l < d; l++) S[k * d + l] += turnedS * axes[k * d + i] * axes[l * d + j];
        }
      }
    }
  }

  /** The second divided difference of the logarithm, taken across the widest gap of the three eigenvalues. */
  private logBend(i: number, k: number, j: number): number {
    const { d, C, voigt, slopes } = this;
    const x = C[i * d + i];
    const y = C[k * d + k];
    const z = C[j * d + j];
    const widest = Math.max(Math.abs(x - z), Math.abs(x - y), Math.abs(y - z));
    if (widest < 1e-5 * x) return -4.5 / ((x + y + z) * (x + y + z));
    const xy = slopes[voigt[i * d + k]];
    const yz = slopes[voigt[k * d + j]];
    const xz = slopes[voigt[i * d + j]];
    if (widest === Math.abs(x - z)) return (xy - yz) / (x - z);
    return widest === Math.abs(x - y) ? (xz - yz) / (x - y) : (xy - xz) / (y - z);
  }

  /** The chain rule through C = FᵀF, whose own second derivative gives the term δ_ik S_jl. */
  private differentiateByF({ stress, tangent, index }: LawPoint): void {
    const { d, size, F, axes, voigt, force, K, S, dC, work } = this;
    const n = force.length;
    multiply(work, F, axes, d, d, false);
    for (let row = 0, a = 0; row < size; row += d) {
      for (let column = 0; column < size; column += d, a++) {
        for (let i = 0; i < d; i++)
          for (let j = i; j < d; j++)
            dC[a * n + voigt[i * d + j]] = axes[column + i] * work[row + j] + work[row + i] * axes[column + j];
      }
    }
    multiply(work, dC, K, size, n, false);
    const first = index * size * size;
    for (let a = 0; a < size; a++) {
      let P = 0;
      for (let k = 0; k < n; k++) P += dC[a * n + k] * force[k];
      stress[index * size + a] = P;
      for (let b = a; b < size; b++) {
        let entry = 0;
        for (let k = 0; k < n; k++) entry += work[a * n + k] * dC[b * n + k];
        tangent[first + a * size + b] = tangent[first + b * size + a] = entry;
      }
    }
    for (let row = 0; row < size; row += d)
      for (let j = 0; j < d; j++)
        for (let l = 0; l < d; l++) tangent[first + (row + j) * size + row + l] += S[j * d + l];
  }
}
