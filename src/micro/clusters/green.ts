// The periodic Green operator of an isotropic medium, and the interaction tensors of clusters (Liu, Fleming and Liu
// 2018, Appendix B). Stresses and strains are in Voigt order, with engineering shear.
import { product, range, unflatten } from "../../base/arrays.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { doublesAt, withArena } from "../../kernels/heap.ts";
import { kernels } from "../../kernels/kernels.ts";
import { Hartley } from "../../linalg/hartley.ts";

export interface PixelGrid {
  shape: readonly number[];
  period: readonly number[];
}

/** Two row-major matrices over (cluster, row), neither of which knows a material: D = c₁ `first` + c₂ `second`. */
export interface Interaction {
  fractions: Float64Array;
  first: Float64Array;
  second: Float64Array;
}

/**
 * Φ₁ = 4 B Bᵀ and Φ₂ = −(B n)(B n)ᵀ by entry and then frequency, where B a is the strain of a wave with amplitude a and
 * normal n. A slanted wave at the Nyquist frequency has no definite normal, and is left out; one along an axis is
 * kept. So the operator stays a projection, and layers are exact on even grids too.
 */
export function greenParts({ shape, period }: PixelGrid, { size, terms }: Kinematics): Float64Array[][] {
  const count = product(shape);
  const d = shape.length;
  const [first, second] = [0, 1].map(() => range(size * size).map(() => new Float64Array(count)));
  const B = new Float64Array(size * d);
  const v = new Float64Array(size);
  for (let at = 1; at < count; at++) {
    const waves = unflatten(at, shape).map((k, axis) => (2 * k > shape[axis] ? k - shape[axis] : k));
    if (waves.some((k, axis) => 2 * k === shape[axis]) && waves.filter(Boolean).length > 1) continue;
    const xi = waves.map((k, axis) => k / period[axis]);
    const length = Math.hypot(...xi);
    v.fill(0);
    for (const { row, component, axis } of terms) {
      B[row * d + component] = xi[axis] / length;
      v[row] += (xi[axis] * xi[component]) / length ** 2;
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) {
        for (let c = 0; c < d; c++) first[i * size + j][at] += 4 * B[i * d + c] * B[j * d + c];
        second[i * size + j][at] = -v[i] * v[j];
      }
    }
  }
  return [first, second];
}

/** `labels` has the cluster of each pixel. By Parseval's identity each cluster takes one transform. */
export function interactionOf(
  grid: PixelGrid,
  kinematics: Kinematics,
  labels: Int32Array,
  count: number,
  onCluster?: (cluster: number) => void,
): Interaction {
  const { size } = kinematics;
  const pixels = labels.length;
  const n = count * size;
  const hartley = new Hartley(grid.shape);
  const fractions = new Float64Array(count);
  for (const label of labels) fractions[label]++;
  fractions.set(fractions.map((own) => own / pixels));
  return withArena((arena) => {
    const stored = (values: Float64Array): number => {
      const address = arena.doubles(pixels);
      doublesAt(address, pixels).set(values);
      return address;
    };
    const bytes = 64 * Math.ceil(pixels / 8);
    const parts = greenParts(grid, kinematics).map((part) => part.map(stored));
    const spectra: number[] = [];
    const both = arena.doubles(pixels);
    const [first, second] = parts.map(() => new Float64Array(n * n));
    for (let I = 0; I < count; I++) {
      const indicator = Float64Array.from(labels, (label) => (label === I ? 1 / pixels : 0));
      hartley.transform(indicator);
      spectra.push(stored(indicator));
      for (let J = 0; J <= I; J++) {
        kernels.scaledProduct(both, 1, spectra[I], spectra[J], bytes);
        [first, second].forEach((D, part) => {
          for (let i = 0; i < size; i++) {
            for (let j = 0; j <= i; j++) {
              const total = kernels.dot(both, parts[part][i * size + j], bytes);
              D[(I * size + i) * n + J * size + j] = D[(I * size + j) * n + J * size + i] = total / fractions[I];
              D[(J * size + i) * n + I * size + j] = D[(J * size + j) * n + I * size + i] = total / fractions[J];
            }
          }
        });
      }
      onCluster?.(I);
    }
    return { fractions, first, second };
  });
}
