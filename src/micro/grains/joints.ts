// Four-node cohesive elements with two Gauss points each. Lists by point run by element, then point.
import { range } from "../../base/arrays.ts";
import type { Interface } from "../../geometry/grains/grain-mesh.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import { entryIndex, type Pattern } from "../../linalg/sparse/pattern.ts";
import { type CohesiveLaw, CohesiveResponse, type DamageRule } from "../../materials/cohesive.ts";

/** A node's displacement as a combination of those of master nodes, which carry the unknowns. */
export type Link = readonly (readonly [master: number, weight: number])[];

/** As shares of an element's length. */
export const GAUSS_PLACES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

export class Joints {
  readonly law: CohesiveLaw;
  /** Of points. */
  readonly count: number;
  /** By point, the length that it stands for. */
  readonly lengths: Float64Array;
  /** By element, its masters. */
  readonly masters: number[][] = [];
  /** As last evaluated, by point: the normal and tangential jump, and κ. */
  readonly jumps: Float64Array;
  readonly kappa: Float64Array;
  /** By point: K_xx, K_xy and K_yy times its length. */
  private readonly tangents: Float64Array;
  /** By element, the unit vector along it. */
  private readonly along: Float64Array;
  private readonly start: Int32Array;
  /** For each master of each element: its first unknown, and its weights in the jumps of the two points. */
  private readonly unknowns: Int32Array;
  private readonly weights: Float64Array;
  /** For each pair of an element's masters, where the two rows of their block start in the matrix. */
  private slots = new Int32Array();
  private readonly response = new CohesiveResponse();

  constructor(
    law: CohesiveLaw,
    elements: readonly Interface[],
    points: readonly Point[],
    linkOf: (node: number) => Link,
  ) {
    this.law = law;
    this.count = 2 * elements.length;
    this.lengths = new Float64Array(this.count);
    this.jumps = new Float64Array(2 * this.count);
    this.kappa = new Float64Array(this.count);
    this.tangents = new Float64Array(3 * this.count);
    this.along = new Float64Array(this.count);
    this.start = new Int32Array(elements.length + 1);
    const weights: number[] = [];
    elements.forEach(({ nodes }, e) => {
      const [from, to] = [points[nodes[0]], points[nodes[1]]];
      const length = distance(from, to);
      this.lengths.fill(length / 2, 2 * e, 2 * e + 2);
      for (const axis of range(2)) this.along[2 * e + axis] = (to[axis] - from[axis]) / length;
      const byMaster = new Map<number, number[]>();
      nodes.forEach((node, a) => {
        for (const [master, weight] of linkOf(node)) {
          if (!byMaster.has(master)) byMaster.set(master, [0, 0]);
          const own = byMaster.get(master)!;
          GAUSS_PLACES.forEach((xi, q) => (own[q] += (a < 2 ? -weight : weight) * (a % 2 ? xi : 1 - xi)));
        }
      });
      this.masters.push([...byMaster.keys()]);
      for (const own of byMaster.values()) weights.push(...own);
      this.start[e + 1] = weights.length / 2;
    });
    this.unknowns = Int32Array.from(this.masters.flat(), (master) => 2 * master);
    this.weights = Float64Array.from(weights);
  }

  /** Learns where its entries go. */
  placeIn(pattern: Pattern): void {
    const slots: number[] = [];
    for (const masters of this.masters) {
      for (const a of masters) {
        for (const b of masters) slots.push(entryIndex(pattern, 2 * a, 2 * b), entryIndex(pattern, 2 * a + 1, 2 * b));
      }
    }
    this.slots = Int32Array.from(slots);
  }

  /** Writes the normal and tangential jump of `u` at each point. The normal is (t_y, −t_x). */
  writeJumps(out: Float64Array, u: Float64Array): void {
    const { start, unknowns, weights, along } = this;
    for (let point = 0; point < this.count; point++) {
      const e = point >> 1;
      let x = 0;
      let y = 0;
      for (let a = start[e]; a < start[e + 1]; a++) {
        x += weights[2 * a + (point & 1)] * u[unknowns[a]];
        y += weights[2 * a + (point & 1)] * u[unknowns[a] + 1];
      }
      out[2 * point] = along[2 * e + 1] * x - along[2 * e] * y;
      out[2 * point + 1] = along[2 * e] * x + along[2 * e + 1] * y;
    }
  }

  /** Adds the forces at `u`, from the history `before`, and keeps the jumps, κ and the tangents. */
  addForces(forces: Float64Array, u: Float64Array, before: Float64Array, rule: DamageRule): void {
    const { law, response, start, unknowns, weights, along, jumps, tangents, lengths } = this;
    this.writeJumps(jumps, u);
    for (let point = 0; point < this.count; point++) {
      const e = point >> 1;
      const tx = along[2 * e];
      const ty = along[2 * e + 1];
      const length = lengths[point];
      law.respond(response, jumps[2 * point], jumps[2 * point + 1], before[point], rule);
      const { Tn, Tt, Knn, Knt, Ktt } = response;
      this.kappa[point] = response.kappa;
      tangents[3 * point] = length * (Knn * ty * ty + 2 * Knt * tx * ty + Ktt * tx * tx);
      tangents[3 * point + 1] = length * ((Ktt - Knn) * tx * ty + Knt * (ty * ty - tx * tx));
      tangents[3 * point + 2] = length * (Knn * tx * tx - 2 * Knt * tx * ty + Ktt * ty * ty);
      const fx = length * (Tn * ty + Tt * tx);
      const fy = length * (Tt * ty - Tn * tx);
      for (let a = start[e]; a < start[e + 1]; a++) {
        forces[unknowns[a]] += weights[2 * a + (point & 1)] * fx;
        forces[unknowns[a] + 1] += weights[2 * a + (point & 1)] * fy;
      }
    }
  }

  /** Adds the tangents that were last evaluated. */
  addTangents(matrix: Float64Array): void {
    const { start, weights, tangents, slots } = this;
    for (let e = 0, slot = 0; 2 * e < this.count; e++) {
      for (let a = start[e]; a < start[e + 1]; a++) {
        for (let b = start[e]; b < start[e + 1]; b++, slot += 2) {
          const first = weights[2 * a] * weights[2 * b];
          const second = weights[2 * a + 1] * weights[2 * b + 1];
          const mixed = first * tangents[6 * e + 1] + second * tangents[6 * e + 4];
          matrix[slots[slot]] += first * tangents[6 * e] + second * tangents[6 * e + 3];
          matrix[slots[slot] + 1] += mixed;
          matrix[slots[slot + 1]] += mixed;
          matrix[slots[slot + 1] + 1] += first * tangents[6 * e + 2] + second * tangents[6 * e + 5];
        }
      }
    }
  }

  dissipated(kappa: Float64Array): number {
    let total = 0;
    for (let point = 0; point < this.count; point++) total += this.lengths[point] * this.law.dissipated(kappa[point]);
    return total;
  }

  /** The length that has been opened beyond `opening`. */
  lengthPast(kappa: Float64Array, opening: number): number {
    let total = 0;
    for (let point = 0; point < this.count; point++) if (kappa[point] > opening) total += this.lengths[point];
    return total;
  }

  /** The mean of each element's two points. */
  damageByElement(kappa: Float64Array): Float32Array {
    const { law } = this;
    return new Float32Array(this.count / 2).map(
      (_, e) => (law.damage(kappa[2 * e]) + law.damage(kappa[2 * e + 1])) / 2,
    );
  }
}
