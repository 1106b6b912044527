import { extent, stridesOf } from "../../../base/arrays.ts";
import type { SampledBasis } from "../../../micro/reduced/sampled-basis.ts";
import type { BasisPicture } from "./values.ts";

const SIDE = 56;
const MOST = 48;

/** Of a vector field, its greatest component. Of a 3D cell, the plane of y₁ and y₂, or of y₁ and y₃ if that shows more. */
export function picturesOf({ box, fields, solid }: SampledBasis): BasisPicture[] {
  const { cells, size } = box;
  const strides = stridesOf(cells.map((count) => count + 1));
  const planes = [[[0]], [[0, 1]], [[0, 1], [0, 2]]][cells.length - 1]; // prettier-ignore

  const pictureOf = (field: Float64Array, component: number, axes: number[]): BasisPicture & { spread: number } => {
    const longest = Math.max(...axes.map((axis) => size[axis]));
    const [width, height = 1] = axes.map((axis) => Math.ceil((SIDE * size[axis]) / longest));
    const values = new Float64Array(width * height).map((_, pixel) => {
      const shares = [((pixel % width) + 0.5) / width, (Math.floor(pixel / width) + 0.5) / height];
      const node = cells.reduce(
        (total, count, axis) => total + strides[axis] * Math.round(count * (shares[axes.indexOf(axis)] ?? 0.5)),
        0,
      );
      return solid[node] ? field[(node * field.length) / solid.length + component] : NaN;
    });
    const [least, greatest] = extent(values);
    const scale = 127 / (Math.max(-least, greatest) || 1);
    const bytes = Int8Array.from(values, (value) => (Number.isNaN(value) ? -128 : Math.round(scale * value)));
    return { width, height, values: bytes, spread: greatest - least };
  };

  return fields.slice(0, MOST).map((field) => {
    const views = planes.flatMap((axes) =>
      Array.from({ length: field.length / solid.length }, (_, component) => pictureOf(field, component, axes)),
    );
    const { width, height, values } = views.reduce((best, view) => (view.spread > 1.01 * best.spread ? view : best));
    return { width, height, values };
  });
}
