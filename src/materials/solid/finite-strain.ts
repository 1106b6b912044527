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

/** Takes the displacement gradient H = F − I by rows, and gives the first Piola-Kirchhoff stress and ∂P/∂F. */
export class FiniteStrain implements SolidLaw {
  readonly size: number;
  readonly historySize: number;
  private readonly law: SolidLaw;
  private readonly d: 2 | 3;
  private readonly inner: LawPoint;
  private readonly F: Float64Array;
  /** Diagonal, once its eigenvectors are the columns of `axes`. */
  private readonly C: Float64Array;
  private readonly axes: Float64Array;
  /** In the eigenbasis: the slopes of the logarithm, and the small law's stress. */
  private readonly slopes: Float64Array;
  private readonly T: Float64Array;
  /** By (i, k, j): T_ij times the second divided difference of the logarithm at λ_i, λ_k and λ_j. */
  private readonly bends: Float64Array;
  /** The second Piola-Kirchhoff stress. */
  private readonly S: Float64Array;
  /** For a unit change of each entry of F: that of C in the eigenbasis, and that of e in Voigt order. */
  private readonly dC: Float64Array;
  private readonly de: Float64Array;
  private readonly work: Float64Array;
  private readonly other: Float64Array;

  constructor(law: SolidLaw, dimension: 2 | 3) {
    const size = dimension ** 2;
    const tensors = (count = 1): Float64Array => new Float64Array(count * size);
    this.law = law;
    this.d = dimension;
    this.size = size;
    this.historySize = law.historySize;
    this.inner = lawPoint(law.size);
    [this.F, this.C, this.axes, this.slopes] = [tensors(), tensors(), tensors(), tensors()];
    [this.T, this.S, this.work, this.other] = [tensors(), tensors(), tensors(), tensors()];
    [this.bends, this.dC, this.de] = [tensors(dimension), tensors(size), tensors(law.size)];
  }

  /** That of the stress conjugate to e, which is the Kirchhoff stress while the axes do not turn. */
  get intensity(): number {
    return this.law.intensity;
  }

  respond(point: LawPoint): boolean {
    const { d, size, F, C, axes, inner } = this;
    const at = point.index * size;
    for (let k = 0; k < size; k++) F[k] = point.strain[at + k] + (k % (d + 1) === 0 ? 1 : 0);
    if (!(determinant(F) > 0)) {
      point.stress.fill(NaN, at, at + size);
      return true;
    }
    C.fill(0);
    for (let k = 0; k < d; k++)
      for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) C[i * d + j] += F[k * d + i] * F[k * d + j];
    diagonalise(C, axes, d);

    const rows = VOIGT_ROWS[d];
    inner.strain.fill(0);
    for (let k = 0; k < d; k++) {
      const stretch = Math.log(C[k * d + k]) / 2;
      for (let i = 0; i < d; i++)
        for (let j = 0; j < d; j++) inner.strain[rows[i * d + j]] += stretch * axes[i * d + k] * axes[j * d + k];
    }
    shareHistory(inner, point);
    this.law.respond(inner);
    this.findStresses();
    this.findRates();
    for (let a = 0; a < size; a++) this.writeRow(point, a);
    return true;
  }

  /** out = Qᵀ x Q into the eigenbasis, or Q x Qᵀ out of it. `out` may be `x`. */
  private turn(out: Float64Array, x: Float64Array, inwards: boolean): void {
    const { d, axes, work } = this;
    const across = inwards ? 1 : d;
    const along = inwards ? d : 1;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) {
        let total = 0;
        for (let k = 0; k < d; k++) total += axes[i * across + k * along] * x[k * d + j];
        work[i * d + j] = total;
      }
    }
    for (let i = 0; i < d; i++) {
      for (let j = 0; j < d; j++) {
        let total = 0;
        for (let k = 0; k < d; k++) total += work[i * d + k] * axes[j * across + k * along];
        out[i * d + j] = total;
      }
    }
  }

  private findStresses(): void {
    const { d, size, C, T, S, slopes, bends, inner } = this;
    const rows = VOIGT_ROWS[d];
    for (let k = 0; k < size; k++) T[k] = inner.stress[rows[k]];
    this.turn(T, T, true);
    for (let i = 0; i < d; i++)
      for (let j = 0; j <= i; j++) slopes[i * d + j] = slopes[j * d + i] = logSlope(C[i * d + i], C[j * d + j]);
    for (let k = 0; k < size; k++) S[k] = T[k] * slopes[k];
    this.turn(S, S, false);
    for (let i = 0; i < d; i++)
      for (let k = 0; k < d; k++)
        for (let j = 0; j < d; j++) bends[(i * d + k) * d + j] = T[i * d + j] * this.logBend(i, k, j);
  }

  /** The second divided difference of the logarithm, taken across the widest gap of the three eigenvalues. */
  private logBend(i: number, k: number, j: number): number {
    const { d, C, slopes } = this;
    const x = C[i * d + i];
    const y = C[k * d + k];
    const z = C[j * d + j];
    const widest = Math.max(Math.abs(x - z), Math.abs(x - y), Math.abs(y - z));
    if (widest < 1e-5 * x) return -4.5 / (x + y + z) ** 2;
    if (widest === Math.abs(x - z)) return (slopes[i * d + k] - slopes[k * d + j]) / (x - z);
    if (widest === Math.abs(x - y)) return (slopes[i * d + j] - slopes[j * d + k]) / (x - y);
    return (slopes[k * d + i] - slopes[i * d + j]) / (y - z);
  }

  private findRates(): void {
    const { d, size, F, axes, slopes, dC, de, other, T: turnedF } = this;
    const rows = VOIGT_ROWS[d];
    // T has gone into `bends` and S, so its room is free for F Q.
    turnedF.fill(0);
    for (let i = 0; i < d; i++)
      for (let k = 0; k < d; k++) for (let j = 0; j < d; j++) turnedF[i * d + j] += F[i * d + k] * axes[k * d + j];
    de.fill(0);
    for (let a = 0; a < size; a++) {
      const column = (a % d) * d;
      const row = a - (a % d);
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) {
          const change = axes[column + i] * turnedF[row + j] + turnedF[row + i] * axes[column + j];
          dC[a * size + i * d + j] = change;
          other[i * d + j] = (slopes[i * d + j] * change) / 2;
        }
      }
      this.turn(other, other, false);
      for (let k = 0; k < size; k++) de[a * this.law.size + rows[k]] += other[k];
    }
  }

  /** P_a = T : de_a, and ∂P_a/∂F_b = de_a : c : de_b + T : d²e_ab. */
  private writeRow({ stress, tangent, index }: LawPoint, a: number): void {
    const { d, size, S, bends, dC, de, inner, work: stiff, other: bent } = this;
    const rows = this.law.size;
    let P = 0;
    for (let j = 0; j < rows; j++) {
      P += inner.stress[j] * de[a * rows + j];
      stiff[j] = 0;
      for (let i = 0; i < rows; i++) stiff[j] += de[a * rows + i] * inner.tangent[i * rows + j];
    }
    stress[index * size + a] = P;
    bent.fill(0);
    for (let i = 0; i < d; i++)
      for (let k = 0; k < d; k++)
        for (let j = 0; j < d; j++) bent[k * d + j] += bends[(i * d + k) * d + j] * dC[a * size + i * d + k];
    for (let b = 0; b < size; b++) {
      let entry = a - (a % d) === b - (b % d) ? S[(a % d) * d + (b % d)] : 0;
      for (let j = 0; j < rows; j++) entry += stiff[j] * de[b * rows + j];
      for (let k = 0; k < size; k++) entry += bent[k] * dC[b * size + k];
      tangent[(index * size + a) * size + b] = entry;
    }
  }
}
