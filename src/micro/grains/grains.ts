// The linear insides of the grains, each condensed once onto the nodes of its rim.
import { type Triangle, triangleOf, writeStiffness, writeStrain, writeStress } from "../../fem/triangle.ts";
import type { Fan } from "../../geometry/grains/fans.ts";
import type { GrainMesh, MeshedPiece } from "../../geometry/grains/grain-mesh.ts";
import type { Polycrystal } from "../../geometry/grains/polycrystal.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { turned } from "../../materials/anisotropy.ts";

/** C = Q C̃ Qᵀ, row-major, for a grain whose first axis is turned anticlockwise from x. */
export function grainTensor(own: Matrix, degrees: number): number[] {
  return turned("elasticity", 2, own, degrees).flat();
}

export class CondensedGrain {
  /** Row-major, on the unknowns of the rim. */
  readonly stiffness: Float64Array;
  readonly triangles: Triangle[];
  readonly tensor: number[];
  private readonly rim: number;
  /** For each inner unknown in turn, its value as a combination of all those before it. */
  private readonly rows: Float64Array[] = [];

  constructor({ points, rimCount, triangles }: Fan, tensor: number[]) {
    const n = 2 * points.length;
    const rim = (this.rim = 2 * rimCount);
    this.tensor = tensor;
    this.triangles = triangles.map((nodes) =>
      triangleOf(
        nodes,
        nodes.map((node) => points[node]),
      ),
    );
    const K = new Float64Array(n * n);
    const ke = new Float64Array(36);
    for (const triangle of this.triangles) {
      const { nodes } = triangle;
      writeStiffness(ke, triangle, tensor);
      for (let i = 0; i < 6; i++) {
        for (let j = 0; j < 6; j++) K[(2 * nodes[i >> 1] + (i & 1)) * n + 2 * nodes[j >> 1] + (j & 1)] += ke[6 * i + j];
      }
    }
    // Gauss elimination from the last unknown down, in the lower triangle.
    for (let last = n - 1; last >= rim; last--) {
      const row = K.slice(last * n, last * n + last);
      for (let j = 0; j < last; j++) row[j] /= -K[last * n + last];
      for (let i = 0; i < last; i++) {
        const coupling = K[last * n + i];
        if (coupling !== 0) for (let j = 0; j <= i; j++) K[i * n + j] += coupling * row[j];
      }
      this.rows.push(row);
    }
    this.rows.reverse();
    this.stiffness = new Float64Array(rim * rim);
    for (let i = 0; i < rim; i++) {
      for (let j = 0; j <= i; j++) this.stiffness[i * rim + j] = this.stiffness[j * rim + i] = K[i * n + j];
    }
  }

  /** Fills in the inner displacements of `u` from those of the rim. */
  recover(u: Float64Array): void {
    for (const row of this.rows) {
      let value = 0;
      for (let j = 0; j < row.length; j++) value += row[j] * u[j];
      u[row.length] = value;
    }
  }

  /** Moves the loads on the inner nodes to the rim, in place. */
  condense(load: Float64Array): void {
    for (const row of this.rows.toReversed()) {
      const own = load[row.length];
      for (let j = 0; own !== 0 && j < row.length; j++) load[j] += row[j] * own;
    }
    load.fill(0, this.rim);
  }
}

/** The part of a vector over the whole fine mesh that belongs to one piece. */
export function partOf(vector: Float64Array, { first, fan }: MeshedPiece): Float64Array {
  return vector.subarray(2 * first, 2 * (first + fan.points.length));
}

/** A polycrystal with its elasticity. It remembers each piece for as long as a mesh holds it. */
export class Grains {
  readonly crystal: Polycrystal;
  private readonly own: Matrix;
  private readonly known = new WeakMap<Fan, CondensedGrain>();

  /** `own` is the stiffness in a grain's own axes. */
  constructor(crystal: Polycrystal, own: Matrix) {
    this.crystal = crystal;
    this.own = own;
  }

  condensed({ fan, grain }: MeshedPiece): CondensedGrain {
    if (!this.known.has(fan))
      this.known.set(fan, new CondensedGrain(fan, grainTensor(this.own, this.crystal.orientations[grain])));
    return this.known.get(fan)!;
  }

  /** Fills in the inner displacements of `u`, and gives the stress of each triangle in Voigt order. */
  recover({ pieces }: GrainMesh, u: Float64Array): Float64Array {
    const strain = new Float64Array(3 * pieces.reduce((count, { fan }) => count + fan.triangles.length, 0));
    const stress = new Float64Array(strain.length);
    let at = 0;
    for (const piece of pieces) {
      const grain = this.condensed(piece);
      const own = partOf(u, piece);
      grain.recover(own);
      for (const triangle of grain.triangles) {
        writeStrain(strain, at, triangle, own);
        writeStress(stress, at, grain.tensor, strain);
        at += 3;
      }
    }
    return stress;
  }
}
