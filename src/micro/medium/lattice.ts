// Media that are constant on the pixels of a repeating lattice.
import { threeAxes, wrap } from "../../base/arrays.ts";
import { pixelsUnder } from "../../geometry/raster.ts";
import type { Box } from "./medium.ts";

export interface Lattice {
  shape: readonly number[];
  spacing: readonly number[];
}

/** Calls `copyRow` for each row of elements, with where that row starts in the lattice and in the target. */
export function forEachRow(
  { shape, spacing }: Lattice,
  box: Box,
  strides: readonly number[],
  copyRow: (from: number, to: number, columns: Int32Array) => void,
): void {
  const [nx, ny] = threeAxes(shape);
  const [, rowStride, layerStride] = threeAxes(strides, 0);
  const [columns, rows, layers] = threeAxes(box.cells).map((count, axis) =>
    axis < shape.length
      ? pixelsUnder(count, box.origin[axis] / spacing[axis], box.size[axis] / count / spacing[axis], shape[axis])
      : Int32Array.of(0),
  );
  layers.forEach((layer, l) =>
    rows.forEach((row, j) => copyRow((layer * ny + row) * nx, j * rowStride + l * layerStride, columns)),
  );
}

/** The pixel under each point, given one array of coordinates per axis. */
export function pixelsAt({ shape, spacing }: Lattice, y: readonly Float64Array[]): Int32Array {
  const pixels = new Int32Array(y[0].length);
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    for (let point = 0; point < pixels.length; point++) {
      pixels[point] =
        pixels[point] * shape[axis] + wrap(Math.floor(y[axis][point] / spacing[axis] + 1e-7), shape[axis]);
    }
  }
  return pixels;
}
