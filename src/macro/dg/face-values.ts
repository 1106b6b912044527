// The quadrature on the interfaces, and the jumps and multiscale fluxes of the basis functions at its points.
import { range, sum } from "../../base/arrays.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { gaussRule, stiffnessRule } from "../../fem/quadrature.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import type { Space } from "../../fem/space.ts";
import { type CellType, cellTypeOf, withDegree } from "../../geometry/cells.ts";
import { countOf, nodeAt, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import { applyMatrix, multiply, symmetricInverse, transpose } from "../../linalg/dense.ts";
import { type Face, shareOf, type Trace } from "./faces.ts";

/** What all traces with the same corners share. */
interface TraceTable {
  values: CellValues;
  /** By point of the face, then material point: its weight in the flux there. */
  fluxWeights: Float64Array;
}

/** The weights with which the values at a cell's material points give the polynomial of degree ℓ − 1 through them. */
export function fluxInterpolation(type: CellType): (xi: readonly number[]) => number[] {
  if (!type.degree) return () => [1];
  const lower = withDegree(type, type.degree - 1);
  const vandermonde = stiffnessRule(type).points.map((xi) => basisAt(lower, xi).values);
  const inverseTransposed = multiply(vandermonde, symmetricInverse(multiply(transpose(vandermonde), vandermonde)));
  return (xi) => applyMatrix(inverseTransposed, basisAt(lower, xi).values);
}

/** a_j ∇φ_a(x_j), by material point j, then node a of its cell, then axis. */
export function basisFluxes(space: Space, tensors: Float64Array): Float64Array {
  const { dimension: d } = space.mesh;
  const fluxes = new Float64Array((tensors.length / d) * typeOfCell(space.mesh, 0).corners.length);
  space.forEachCell(stiffnessRule, ({ values: { nodeCount: n, pointCount, dNdx }, firstPoint }) => {
    for (let at = 0; at < pointCount * n * d; at++) {
      const row = ((firstPoint + Math.floor(at / (n * d))) * d + (at % d)) * d;
      for (let k = 0; k < d; k++) fluxes[firstPoint * n * d + at] += tensors[row + k] * dNdx[at - (at % d) + k];
    }
  });
  return fluxes;
}

export class FaceValues {
  readonly faces: readonly Face[];
  /** Of one face, and of one cell. */
  readonly pointCount: number;
  readonly nodeCount: number;
  /** By face, then point, and for the first two then by axis. */
  readonly x: Float64Array;
  readonly normal: Float64Array;
  readonly dS: Float64Array;
  /** By face: H_e, its length or in 3D its longest edge; and the greater |side| / |K| of its cells. */
  readonly sizes: Float64Array;
  readonly sideOverVolume: Float64Array;
  /** By cell. */
  readonly volumes: Float64Array;
  /** For the face of the last `moveTo`: its unknowns, and by point and then unknown, [φ] and {Πφ}·n. */
  readonly unknowns: Int32Array;
  readonly jump: Float64Array;
  readonly flux: Float64Array;
  private readonly space: Space;
  private readonly tables: TraceTable[][];

  constructor(space: Space, faces: readonly Face[]) {
    const { mesh } = space;
    const { dimension: d, degree = 1 } = mesh;
    const type = typeOfCell(mesh, 0);
    const rule = gaussRule(cellTypeOf(d - 1, d)!, degree + 1);
    const interpolation = fluxInterpolation(type);
    const known = new Map<string, TraceTable>();
    const tableOf = ({ corners }: Trace): TraceTable => {
      const key = corners.join();
      if (known.has(key)) return known.get(key)!;
      const points = rule.points.map((s) => applyMatrix(transpose(corners).slice(1), [1 - sum(s), ...s]));
      const values = new CellValues(type, { points, weights: rule.weights });
      return known.set(key, { values, fluxWeights: Float64Array.from(points.flatMap(interpolation)) }).get(key)!;
    };
    this.space = space;
    this.faces = faces;
    this.pointCount = rule.points.length;
    this.nodeCount = type.corners.length;
    this.tables = faces.map(({ plus, minus }) => (minus ? [tableOf(plus), tableOf(minus)] : [tableOf(plus)]));
    this.dS = new Float64Array(faces.length * this.pointCount);
    this.x = new Float64Array(this.dS.length * d);
    this.normal = new Float64Array(this.dS.length * d);
    this.sizes = new Float64Array(faces.length);
    this.sideOverVolume = new Float64Array(faces.length);
    this.volumes = new Float64Array(countOf(mesh.cells));
    this.unknowns = new Int32Array(2 * this.nodeCount);
    this.jump = new Float64Array(2 * this.nodeCount * this.pointCount);
    this.flux = new Float64Array(this.jump.length);
    space.forEachCell(stiffnessRule, ({ index, values }) => (this.volumes[index] = sum(values.dOmega)));
    const heights = range(d + 1).map((corner) => type.corners.map((xi) => (corner ? xi[corner - 1] : 1 - sum(xi))));
    faces.forEach(({ plus }, face) => this.measure(face, heights[plus.side]));
  }

  /** Fills the tables of one face from `basisFluxes`, and returns how many unknowns it has. */
  moveTo(face: number, fluxes: Float64Array): number {
    const { nodeCount: n, pointCount, normal, jump, flux } = this;
    const { dimension: d } = this.space.mesh;
    const { plus, minus } = this.faces[face];
    const sides = minus ? 2 : 1;
    for (let side = 0; side < sides; side++) {
      const { cell } = side ? minus! : plus;
      const { values, fluxWeights } = this.tables[face][side];
      const J = fluxWeights.length / pointCount;
      for (let a = 0; a < n; a++) {
        this.unknowns[side * n + a] = cell * n + a;
        for (let q = 0; q < pointCount; q++) {
          let through = 0;
          for (let j = 0; j < J; j++) {
            const at = ((cell * J + j) * n + a) * d;
            for (let k = 0; k < d; k++)
              through += fluxWeights[q * J + j] * fluxes[at + k] * normal[(face * pointCount + q) * d + k];
          }
          jump[(q * sides + side) * n + a] = (side ? -1 : 1) * values.N[q * n + a];
          flux[(q * sides + side) * n + a] = through / sides;
        }
      }
    }
    return sides * n;
  }

  /** By Nanson's formula n dS = −∇λ dΩ, λ being the barycentric coordinate that has these nodal `heights` over the face. */
  private measure(face: number, heights: readonly number[]): void {
    const { nodeCount: n, pointCount, normal, dS, volumes } = this;
    const { mesh } = this.space;
    const { dimension: d } = mesh;
    const { plus, minus } = this.faces[face];
    const { values } = this.tables[face][0];
    values.moveTo(mesh.coordinates, nodesOf(mesh.cells, plus.cell));
    this.x.set(values.x, face * pointCount * d);
    let area = 0;
    for (let q = 0, point = face * pointCount; q < pointCount; q++, point++) {
      let squared = 0;
      for (let k = 0; k < d; k++) {
        for (let a = 0; a < n; a++) normal[point * d + k] -= heights[a] * values.dNdx[(q * n + a) * d + k];
        squared += normal[point * d + k] ** 2;
      }
      for (let k = 0; k < d; k++) normal[point * d + k] /= Math.sqrt(squared);
      dS[point] = Math.sqrt(squared) * values.dOmega[q] * shareOf(plus);
      area += dS[point];
    }
    const ratioOf = (trace: Trace): number => area / shareOf(trace) / volumes[trace.cell];
    this.sideOverVolume[face] = Math.max(ratioOf(plus), ratioOf(minus ?? plus));
    this.sizes[face] = d === 2 ? area : this.longestEdge(plus);
  }

  private longestEdge({ cell, corners }: Trace): number {
    const places = corners.map((corner) => nodeAt(this.space.mesh, cell * this.nodeCount + corner.indexOf(1)));
    return Math.max(...places.map((place, k) => distance(place, places.at(k - 1)!)));
  }
}
