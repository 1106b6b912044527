import { product, threeAxes, wrap } from "../base/arrays.ts";
import { membership, piecesOf, type Shape, shapeBounds } from "./shapes.ts";

/** One phase index per pixel of a periodic cell, the first axis fastest. */
export interface Raster {
  size: readonly number[];
  data: Uint8Array;
}

/** Paints the pixels whose centre lies in the shape or in one of its periodic images. */
export function paintShape({ size, data }: Raster, period: readonly number[], shape: Shape): void {
  const [nx, ny, nz] = threeAxes(size);
  const [hx, hy, hz] = threeAxes(size.map((count, axis) => period[axis] / count));
  for (const piece of piecesOf(shape)) {
    const { min, max } = shapeBounds(piece);
    const contains = membership(piece);
    const [alongX, alongY, alongZ] = [hx, hy, hz].map((h, axis) =>
      axis < Math.min(min.length, size.length)
        ? [Math.floor(min[axis] / h - 0.5), Math.ceil(max[axis] / h - 0.5)]
        : [0, (size[axis] ?? 1) - 1],
    );
    for (let k = alongZ[0]; k <= alongZ[1]; k++) {
      for (let j = alongY[0]; j <= alongY[1]; j++) {
        const row = (wrap(k, nz) * ny + wrap(j, ny)) * nx;
        for (let i = alongX[0]; i <= alongX[1]; i++) {
          if (contains((i + 0.5) * hx, (j + 0.5) * hy, (k + 0.5) * hz)) data[row + wrap(i, nx)] = shape.phase;
        }
      }
    }
  }
}

export function rasterise(
  size: readonly number[],
  period: readonly number[],
  background: number,
  shapes: readonly Shape[],
): Raster {
  const raster = { size, data: new Uint8Array(product(size)).fill(background) };
  for (const shape of shapes) paintShape(raster, period, shape);
  return raster;
}

/** The pixel under the centre of each of `count` intervals; `start` and `step` are in pixels, and the image repeats. */
export function pixelsUnder(count: number, start: number, step: number, pixels: number): Int32Array {
  // A centre that falls on the border of two pixels takes the later one in every period.
  return new Int32Array(count).map((_, index) => wrap(Math.floor(start + (index + 0.5) * step + 1e-7), pixels));
}

/** Takes the phase at each new pixel's centre, which keeps the fractions right on average. */
export function resample(raster: Raster, size: readonly number[]): Raster {
  const [nx, ny] = threeAxes(raster.size);
  const [columns, rows, layers] = threeAxes(size).map((count, axis) => {
    const pixels = raster.size[axis] ?? 1;
    return pixelsUnder(count, 0, pixels / count, pixels);
  });
  const data = new Uint8Array(product(size));
  let at = 0;
  for (const k of layers) {
    for (const j of rows) {
      for (let i = 0; i < columns.length; i++) data[at++] = raster.data[(k * ny + j) * nx + columns[i]];
    }
  }
  return { size, data };
}

export function phaseFractions({ data }: Raster, phaseCount: number): number[] {
  const counts = new Int32Array(phaseCount);
  for (let i = 0; i < data.length; i++) counts[data[i]]++;
  return Array.from(counts, (count) => count / data.length);
}
