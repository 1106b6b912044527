import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { applyMatrix, type Matrix, quadraticForm } from "../../linalg/dense.ts";

const STEPS = 72;

/** In the x-y plane: the flux of each unit gradient, or the stiffness against a stretch in each direction. */
function outlineOf(tensor: Matrix, elastic: boolean): number[][] {
  return range(STEPS).map((step) => {
    const [c, s] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * step) / STEPS));
    if (!elastic) return applyMatrix(tensor, [c, s, 0]).slice(0, 2);
    const strain = tensor.length === 3 ? [c * c, s * s, 2 * c * s] : [c * c, s * s, 0, 0, 0, 2 * c * s];
    const stiffness = quadraticForm(tensor, strain);
    return [stiffness * c, stiffness * s];
  });
}

/** A cell's tensor, within the dashed mean of what fills the cell. */
export function TensorEllipse({
  tensor,
  mean,
  elastic,
}: {
  tensor: Matrix;
  mean: Matrix;
  elastic: boolean;
}): ReactElement {
  const outlines = [mean, tensor].map((own) => outlineOf(own, elastic));
  const reach = Math.max(...outlines.flat(2).map(Math.abs)) || 1;
  const [outer, inner] = outlines.map((points) =>
    points.map(([x, y]) => `${((46 * x) / reach).toFixed(2)},${((-46 * y) / reach).toFixed(2)}`).join(" "),
  );
  return (
    <svg className="nested-ellipse" viewBox="-50 -50 100 100" role="img" aria-label="The tensor by direction">
      <title>The cell's tensor by direction. Dashed: the plain mean of its material.</title>
      <path className="axes" d="M-50 0H50M0 -50V50" />
      <polygon className="mean" points={outer} />
      <polygon className="own" points={inner} />
    </svg>
  );
}
