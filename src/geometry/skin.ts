import { cross, moved, unit, type Vector } from "./space-vectors.ts";

/** A surface in space as loose triangles, each anticlockwise from outside. */
export interface Skin {
  /** Three numbers per corner, and three corners per triangle. */
  points: Float32Array;
  /** Laid out like the points; of any length. */
  normals: Float32Array;
}

/** The normal of a plane or slightly warped polygon, as long as twice its area. */
export function polygonNormal(corners: readonly Vector[]): number[] {
  let normal = [0, 0, 0];
  for (let k = 2; k < corners.length; k++)
    normal = moved(normal, cross(moved(corners[k - 1], corners[0], -1), moved(corners[k], corners[0], -1)));
  return normal;
}

/** The corners of the triangles that fan out over a polygon of `count` corners. */
export function fanOf(count: number): number[] {
  const corners: number[] = [];
  for (let k = 2; k < count; k++) corners.push(0, k - 1, k);
  return corners;
}

/** Gathers convex polygons into a skin. */
export class SkinBuilder {
  private readonly points: number[] = [];
  private readonly normals: number[] = [];

  /** Without a normal for each corner, the polygon is flat. */
  add(corners: readonly Vector[], normals?: readonly Vector[]): void {
    const flat = normals ? undefined : unit(polygonNormal(corners));
    for (const corner of fanOf(corners.length)) {
      this.points.push(...corners[corner]);
      this.normals.push(...(flat ?? normals![corner]));
    }
  }

  build(): Skin {
    return { points: Float32Array.from(this.points), normals: Float32Array.from(this.normals) };
  }
}

/** The part of a skin where the values at its corners exceed a level, and the values at the corners of that part. */
export function skinAbove(
  { points, normals }: Skin,
  values: Float32Array,
  level: number,
): { skin: Skin; values: Float32Array } {
  const [keptPoints, keptNormals, keptValues]: number[][] = [[], [], []];
  const keep = ([from, to, share]: number[]): void => {
    keptValues.push((1 - share) * values[from] + share * values[to]);
    for (let c = 0; c < 3; c++) {
      keptPoints.push((1 - share) * points[3 * from + c] + share * points[3 * to + c]);
      keptNormals.push(normals[3 * from + c]);
    }
  };
  for (let first = 0; first < values.length; first += 3) {
    if (!(Math.max(values[first], values[first + 1], values[first + 2]) > level)) continue;
    const polygon: number[][] = [];
    for (let from = first; from < first + 3; from++) {
      const to = first + ((from + 1) % 3);
      if (values[from] > level) polygon.push([from, from, 0]);
      if (values[from] > level !== values[to] > level)
        polygon.push([from, to, (level - values[from]) / (values[to] - values[from])]);
    }
    for (const corner of fanOf(polygon.length)) keep(polygon[corner]);
  }
  const skin = { points: Float32Array.from(keptPoints), normals: Float32Array.from(keptNormals) };
  return { skin, values: Float32Array.from(keptValues) };
}

export interface SkinHit {
  triangle: number;
  /** Of its three corners. */
  weights: number[];
  /** Along the ray, in lengths of its direction. */
  distance: number;
}

/** The first triangle on a ray (Möller and Trumbore 1997). */
export function hitSkin({ points }: Skin, [ox, oy, oz]: Vector, [dx, dy, dz]: Vector): SkinHit | undefined {
  const slack = 1e-6;
  let nearest: SkinHit | undefined;
  for (let at = 0; at < points.length; at += 9) {
    const ax = points[at + 3] - points[at];
    const ay = points[at + 4] - points[at + 1];
    const az = points[at + 5] - points[at + 2];
    const bx = points[at + 6] - points[at];
    const by = points[at + 7] - points[at + 1];
    const bz = points[at + 8] - points[at + 2];
    const px = dy * bz - dz * by;
    const py = dz * bx - dx * bz;
    const pz = dx * by - dy * bx;
    const determinant = ax * px + ay * py + az * pz;
    const sx = ox - points[at];
    const sy = oy - points[at + 1];
    const sz = oz - points[at + 2];
    const u = (sx * px + sy * py + sz * pz) / determinant;
    if (!(u >= -slack && u <= 1 + slack)) continue;
    const qx = sy * az - sz * ay;
    const qy = sz * ax - sx * az;
    const qz = sx * ay - sy * ax;
    const v = (dx * qx + dy * qy + dz * qz) / determinant;
    const distance = (bx * qx + by * qy + bz * qz) / determinant;
    if (v >= -slack && u + v <= 1 + slack && distance > 0 && distance < (nearest?.distance ?? Infinity))
      nearest = { triangle: at / 9, weights: [1 - u - v, u, v], distance };
  }
  return nearest;
}

/** At a hit, the value of something that has `components` numbers at each corner of the skin. */
export function blendAt({ triangle, weights }: SkinHit, values: ArrayLike<number>, components = 1): number[] {
  return Array.from({ length: components }, (_, component) =>
    weights.reduce((total, weight, k) => total + weight * values[(3 * triangle + k) * components + component], 0),
  );
}
