// Vectors of three components, for work outside hot loops.

export type Vector = readonly number[];

export const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** `from` + `times` · `step`. */
export function moved(from: Vector, step: Vector, times = 1): number[] {
  return [from[0] + times * step[0], from[1] + times * step[1], from[2] + times * step[2]];
}

export function scaled(vector: Vector, times: number): number[] {
  return vector.map((component) => component * times);
}

/** The zero vector stays as it is. */
export function unit(vector: Vector): number[] {
  return scaled(vector, 1 / (Math.hypot(...vector) || 1));
}

/** Two unit vectors that make a right-handed frame with the unit vector `axis`, which comes last in it. */
export function perpendiculars(axis: Vector): [number[], number[]] {
  const first = unit(cross(AXES[Math.abs(axis[1]) < 0.9 ? 1 : 0], axis));
  return [first, cross(axis, first)];
}
