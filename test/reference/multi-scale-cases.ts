// The benchmarks of the FE-HMM for N + 1 scales (Abdulle and Bai, section 6, and closed forms).
import { formula } from "../support.ts";

/** A formula on P1 triangles, with these elements per period on each level. */
export function nested(a, [first, ...finer], level = {}, element = "P1") {
  const levels = finer.map((resolution) => ({ resolution, element, ...level }));
  return { micro: formula(a, { element, nested: levels }), resolution: first };
}

const along = (axis) => `(1+x1^2+x2^2)*(2+sin(2*pi*y${axis}))*(2+cos(2*pi*z${axis}))`;

export const PAPER = [
  [along(1), 0],
  [0, along(2)],
];
export const DUALITY = "exp(sin(2*pi*y1)*sin(2*pi*y2) + (1+0.5*cos(2*pi*y1))*sin(2*pi*z1)*sin(2*pi*z2))";
export const COUPLED = "3 + sin(2*pi*y1)*cos(2*pi*y2) + (1+0.5*cos(2*pi*y1))*sin(2*pi*(z1+z2))";

export function square(cells, element = "P1") {
  const mesh = { kind: "box", size: [1, 1], cells: [cells, cells] };
  return { mesh, element, source: 1, boundary: [{ on: "all", value: 0 }] };
}

export function paperCase(cells, counts, sampling = {}) {
  return { ...nested(PAPER, counts), epsilon: 5e-3, sampling: { aligned: true, ...sampling }, macro: square(cells) };
}

/** Equal layers of `one` and of a finer laminate, down to layers of `one` and `ten`. The normals run from the coarsest. */
export function laminate([normal, ...finer], resolution, level = {}, [one, ten] = [{ a: 1 }, { a: 10 }]) {
  const inner = finer.length > 0 ? { cell: { ...laminate(finer, resolution, level, [one, ten]), ...level } } : ten;
  return { micro: { kind: "generated", pattern: "laminate", normal }, phases: [one, inner], resolution };
}

export const entries = ([[a11, a12], [, a22]]) => [a11, a12, a22];
