// Periodic Taylor-Hood elements, P2 velocity and P1 pressure, for the Stokes-Brinkman form pulled back to a reference
// cell (Abdulle, Budáč and Imboden 2016, Eqs. 43-48).
import { product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { simplexRule } from "../../fem/simplex-rules.ts";
import { Space } from "../../fem/space.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { turn } from "../../geometry/polygon.ts";
import { entryIndex, type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import type { CellMesh } from "../mesh/cell-mesh.ts";
import type { FlowKind } from "./kinds.ts";
import { type PoreTopology, poreTopology } from "./topology.ts";

/** Six points, exact to degree 4, as the drag needs. */
const RULE = simplexRule(2, 3);
export const POINTS = RULE.points.length;
/** Of a triangle: u₁ at its six nodes, then u₂, then p at its corners. */
export const LOCAL = 15;
/** At a point: ρ₁₁, ρ₁₂, ρ₂₂, then σ₁₁, σ₁₂, σ₂₁, σ₂₂ by velocity component and then derivative, then τ. */
export const METRIC = 8;

/** What is left out is zero. */
export interface Coefficients {
  /** By point. */
  metric?: Float64Array;
  /** β₁₁, β₁₂ and β₂₂ by porous point. */
  drag?: Float64Array;
  /** The weights of ∫ u·v and ∫ p q, for a norm. */
  masses?: readonly [number, number];
}

export class TaylorHood {
  readonly cell: CellMesh;
  readonly topology: PoreTopology;
  readonly area: number;
  readonly size: number;
  /** By triangle; −1 on walls and in pockets. Porous velocities are numbered first, and pressures last. */
  readonly unknowns: Int32Array;
  /** The points that have a drag. */
  readonly porous: number[] = [];
  /** By point: the place, the weight, and the slopes of the six shape functions. `shapes` is by point of the rule. */
  readonly places: Float64Array;
  readonly weights: Float64Array;
  readonly slopes: Float64Array;
  readonly shapes = new Float64Array(6 * POINTS);
  /**
   * By point, the three functions of the pressure. They are linear in y, on a curved triangle too, so that the pressure
   * can balance a constant force exactly. Otherwise a pool within a tight matrix would seem to flow.
   */
  private readonly pressures: Float64Array;
  readonly pattern: Pattern;
  readonly symbolic: SymbolicFactor;
  /** By triangle, the place of its first point among the porous ones, or −1. */
  private readonly firstDrag: Int32Array;

  constructor(cell: CellMesh, kinds: readonly FlowKind[]) {
    const { mesh } = cell;
    const count = countOf(mesh.cells);
    const masters = periodicMasters(cell, facesOfNodes(cell));
    this.cell = cell;
    this.area = product(cell.period);
    this.topology = poreTopology(cell, masters);
    this.firstDrag = new Int32Array(count).fill(-1);
    this.places = new Float64Array(2 * POINTS * count);
    this.weights = new Float64Array(POINTS * count);
    this.slopes = new Float64Array(12 * POINTS * count);
    this.pressures = new Float64Array(3 * POINTS * count);
    new Space(mesh, kinematicsOf("conduction", 2)).forEachCell(
      () => RULE,
      ({ index, values, firstPoint }) => {
        this.shapes.set(values.N);
        this.places.set(values.x, 2 * firstPoint);
        this.weights.set(values.dOmega, firstPoint);
        this.slopes.set(values.dNdx, 12 * firstPoint);
        this.pressures.set(barycentric(mesh, index, values.x), 3 * firstPoint);
        if (kinds[mesh.regions[index]] !== "porous" || this.topology.channelOf[index] < 0) return;
        this.firstDrag[index] = this.porous.length;
        for (let q = 0; q < POINTS; q++) this.porous.push(firstPoint + q);
      },
    );
    if (this.porous.length === 0 && !this.topology.wall.includes(1)) {
      const problem = "The cell has no solid and no porous phase, so nothing holds the fluid back";
      throw new InputError(`${problem} and its permeability is infinite. Draw a solid.`, { path: ["phases"] });
    }
    this.unknowns = new Int32Array(LOCAL * count).fill(-1);
    const coordinates = this.numberUnknowns(masters);
    this.size = coordinates.length / 2;
    this.pattern = patternOf(this.size, (connect) => {
      for (let at = 0; at < this.unknowns.length; at += LOCAL) connect(this.unknowns.subarray(at, at + LOCAL));
    });
    this.symbolic = analyse(this.pattern, { dimension: 2, coordinates });
  }

  /** Returns the place of each unknown. */
  private numberUnknowns(masters: Int32Array): Float64Array {
    const { unknowns, firstDrag } = this;
    const { mesh } = this.cell;
    const { wall, channelOf, corners } = this.topology;
    const places: number[] = [];
    const add = (node: number): number =>
      places.push(mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1]) / 2 - 1;
    const [velocities, pressures] = [masters.length, 3 * channelOf.length].map((count) =>
      new Int32Array(count).fill(-1),
    );
    for (const stage of ["porous", "fluid", "pressure"]) {
      channelOf.forEach((channel, triangle) => {
        if (channel < 0 || (stage === "porous" && firstDrag[triangle] < 0)) return;
        nodesOf(mesh.cells, triangle).forEach((own, a) => {
          const node = masters[own];
          if (stage === "pressure" && a < 3) {
            const shared = corners.find(3 * triangle + a);
            if (pressures[shared] < 0) pressures[shared] = add(node);
            unknowns[LOCAL * triangle + 12 + a] = pressures[shared];
          } else if (!wall[node]) {
            if (velocities[node] < 0) velocities[node] = Math.min(add(node), add(node));
            unknowns[LOCAL * triangle + a] = velocities[node];
            unknowns[LOCAL * triangle + 6 + a] = velocities[node] + 1;
          }
        });
      });
    }
    return Float64Array.from(places);
  }

  /** ∫ ρ_ij ∂_i u·∂_j v − σ_ij (p ∂_j v_i + q ∂_j u_i) + β u·v, in the order of the pattern. */
  assemble({ metric, drag, masses }: Coefficients): Float64Array {
    const { pattern, unknowns, firstDrag, weights } = this;
    const entries = new Float64Array(pattern.columns.length);
    const ke = new Float64Array(LOCAL * LOCAL);
    for (let triangle = 0; triangle < firstDrag.length; triangle++) {
      const hasDrag = drag !== undefined && firstDrag[triangle] >= 0;
      if (!metric && !hasDrag) continue;
      ke.fill(0);
      for (let q = 0; q < POINTS; q++) {
        const point = POINTS * triangle + q;
        const weight = weights[point];
        if (metric) this.addStokes(ke, point, metric);
        const at = 3 * (firstDrag[triangle] + q);
        if (hasDrag) this.addDrag(ke, q, weight * drag[at], weight * drag[at + 1], weight * drag[at + 2]);
        if (!masses) continue;
        this.addDrag(ke, q, weight * masses[0], 0, weight * masses[0]);
        addPressureMass(ke, this.pressures.subarray(3 * point), weight * masses[1]);
      }
      for (let i = 0; i < LOCAL; i++) {
        const row = unknowns[LOCAL * triangle + i];
        for (let j = 0; row >= 0 && j < LOCAL; j++) {
          const column = unknowns[LOCAL * triangle + j];
          if (column >= 0 && ke[i * LOCAL + j] !== 0) entries[entryIndex(pattern, row, column)] += ke[i * LOCAL + j];
        }
      }
    }
    return entries;
  }

  private addStokes(ke: Float64Array, point: number, metric: Float64Array): void {
    const { slopes, pressures } = this;
    const weight = this.weights[point];
    const m = METRIC * point;
    for (let a = 0; a < 6; a++) {
      const dx = weight * slopes[12 * point + 2 * a];
      const dy = weight * slopes[12 * point + 2 * a + 1];
      const alongX = metric[m] * dx + metric[m + 1] * dy;
      const alongY = metric[m + 1] * dx + metric[m + 2] * dy;
      for (let b = 0; b < 6; b++) {
        const viscous = alongX * slopes[12 * point + 2 * b] + alongY * slopes[12 * point + 2 * b + 1];
        ke[a * LOCAL + b] += viscous;
        ke[(6 + a) * LOCAL + 6 + b] += viscous;
      }
      for (let i = 0; i < 2; i++) {
        const divergence = metric[m + 3 + 2 * i] * dx + metric[m + 4 + 2 * i] * dy;
        for (let c = 0; c < 3; c++) {
          ke[(6 * i + a) * LOCAL + 12 + c] -= divergence * pressures[3 * point + c];
          ke[(12 + c) * LOCAL + 6 * i + a] -= divergence * pressures[3 * point + c];
        }
      }
    }
  }

  private addDrag(ke: Float64Array, q: number, beta11: number, beta12: number, beta22: number): void {
    const { shapes } = this;
    for (let a = 0; a < 6; a++) {
      for (let b = 0; b < 6; b++) {
        const mass = shapes[6 * q + a] * shapes[6 * q + b];
        ke[a * LOCAL + b] += beta11 * mass;
        ke[a * LOCAL + 6 + b] += beta12 * mass;
        ke[(6 + a) * LOCAL + b] += beta12 * mass;
        ke[(6 + a) * LOCAL + 6 + b] += beta22 * mass;
      }
    }
  }

  /** Gⁱ(V) = ∫ τ v_i, for i = 1 and 2. */
  loads({ metric }: Coefficients): Float64Array[] {
    const { unknowns, weights, shapes } = this;
    const loads = [new Float64Array(this.size), new Float64Array(this.size)];
    for (let point = 0; metric && point < weights.length; point++) {
      const q = point % POINTS;
      for (let a = 0; a < 6; a++) {
        const unknown = unknowns[(LOCAL * (point - q)) / POINTS + a];
        if (unknown < 0) continue;
        loads[0][unknown] += weights[point] * metric[METRIC * point + 7] * shapes[6 * q + a];
        loads[1][unknown + 1] = loads[0][unknown];
      }
    }
    return loads;
  }

  /** Takes from the pressure of each channel its mean over the reference cell. */
  centrePressure(solution: Float64Array): void {
    const { unknowns, weights } = this;
    const { channelOf, channelCount } = this.topology;
    const [totals, areas] = [new Float64Array(channelCount), new Float64Array(channelCount)];
    for (let point = 0; point < weights.length; point++) {
      const triangle = Math.floor(point / POINTS);
      if (channelOf[triangle] < 0) continue;
      for (let c = 0; c < 3; c++) {
        const share = weights[point] * this.pressures[3 * point + c];
        totals[channelOf[triangle]] += share * solution[unknowns[LOCAL * triangle + 12 + c]];
        areas[channelOf[triangle]] += share;
      }
    }
    const before = solution.slice();
    channelOf.forEach((channel, triangle) => {
      for (let c = 0; channel >= 0 && c < 3; c++) {
        const unknown = unknowns[LOCAL * triangle + 12 + c];
        solution[unknown] = before[unknown] - totals[channel] / areas[channel];
      }
    });
  }
}

function addPressureMass(ke: Float64Array, shapes: Float64Array, weight: number): void {
  for (let c = 0; c < 3; c++)
    for (let d = 0; d < 3; d++) ke[(12 + c) * LOCAL + 12 + d] += weight * shapes[c] * shapes[d];
}

/** Of points that run by point and axis, with respect to a triangle's corners. */
function barycentric(mesh: Mesh, triangle: number, points: Float64Array): number[] {
  const [a, b, c] = Array.from(nodesOf(mesh.cells, triangle).subarray(0, 3), (node) => nodeAt(mesh, node));
  const area = turn(a, b, c);
  return range(POINTS).flatMap((q) => {
    const point = [points[2 * q], points[2 * q + 1]];
    const [s, t] = [turn(a, point, c) / area, turn(a, b, point) / area];
    return [1 - s - t, s, t];
  });
}
