// The graph of a wave over a plane part. The plane's y runs into the picture, and the wave upwards.
import { briefPoint } from "../../base/text.ts";
import { type Mesh, meshBounds } from "../../geometry/mesh.ts";
import { type Bounds, distance } from "../../geometry/polygon.ts";
import { blendAt } from "../../geometry/skin.ts";
import { figure } from "../format.ts";
import type { Solid } from "../space/bodies.ts";
import { drawnMesh } from "../viewport/fine-surface.ts";
import type { ColourScale, Surface } from "../viewport/layers.ts";

/** The height of the greatest value, as a share of the part's diagonal. */
const HEIGHT = 0.2;

export class HeightGraph {
  readonly bounds: Bounds;
  private readonly mesh: Mesh;
  private readonly surface: Surface;
  private readonly height: number;

  constructor(mesh: Mesh) {
    const { min, max } = meshBounds(mesh);
    this.mesh = mesh;
    this.surface = drawnMesh(mesh).surface();
    this.height = HEIGHT * distance(min, max);
    this.bounds = { min: [min[0], -this.height / 2, -max[1]], max: [max[0], this.height / 2, -min[1]] };
  }

  /** One frame, smoothly shaded. `range` holds the values of all frames. */
  solid(frame: Float32Array, scale: ColourScale, range: readonly number[]): Solid {
    const { points: plane, triangles } = this.surface;
    const { values: u } = drawnMesh(this.mesh).sampled({ id: "", label: "", on: "nodes", values: frame });
    const rise = this.height / (Math.max(...range.map(Math.abs)) || 1);
    const slopes = this.normalsAtPoints(u, rise);
    const [points, normals] = [0, 1].map(() => new Float32Array(3 * triangles.length));
    const values = new Float32Array(triangles.length);
    for (let corner = 0; corner < triangles.length; corner++) {
      const point = triangles[corner];
      values[corner] = u[point];
      points[3 * corner] = plane[2 * point];
      points[3 * corner + 1] = rise * u[point];
      points[3 * corner + 2] = -plane[2 * point + 1];
      for (let axis = 0; axis < 3; axis++) normals[3 * corner + axis] = slopes[3 * point + axis];
    }
    const describe: Solid["describe"] = (hit) => {
      const [x, , z] = blendAt(hit, points, 3);
      return `u = ${figure(blendAt(hit, values)[0])}\nat ${briefPoint([x, -z])}`;
    };
    return { kind: "solid", skin: { points, normals }, paint: { values, scale }, open: true, glossy: true, describe };
  }

  /** The sum of the normals of the triangles at each point. */
  private normalsAtPoints(u: Float32Array, rise: number): Float32Array {
    const { points, triangles } = this.surface;
    const normals = new Float32Array(3 * u.length);
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
      const [x1, y1, u1] = [points[2 * b] - points[2 * a], points[2 * b + 1] - points[2 * a + 1], u[b] - u[a]];
      const [x2, y2, u2] = [points[2 * c] - points[2 * a], points[2 * c + 1] - points[2 * a + 1], u[c] - u[a]];
      const area = x1 * y2 - x2 * y1;
      for (let corner = first; corner < first + 3 && area !== 0; corner++) {
        normals[3 * triangles[corner]] += (rise * (y1 * u2 - y2 * u1)) / area;
        normals[3 * triangles[corner] + 1] += 1;
        normals[3 * triangles[corner] + 2] += (rise * (x1 * u2 - x2 * u1)) / area;
      }
    }
    return normals;
  }
}
