// Gives newly resolved grains a past (§4.7). They start undamaged, and are driven through the displacements that their
// surroundings had at every step. The replay stops damage at the peak traction: a crack is left to the arc-length method.
import { groupedBy, range } from "../../base/arrays.ts";
import type { GrainMesh, MeshedPiece } from "../../geometry/grains/grain-mesh.ts";
import { between, type Point } from "../../geometry/polygon.ts";
import { type Arena, withArena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { newton, type NewtonProblem } from "../../linalg/newton.ts";
import { grainBlock, JointedSystem } from "../../micro/grains/jointed-system.ts";
import { GAUSS_PLACES, Joints, type Link } from "../../micro/grains/joints.ts";
import type { CoupledPart } from "./coupled-part.ts";

/** The replay only estimates a history, and the relaxation after it is exact. */
const TOLERANCE = 1e-3;
const MAX_ITERATIONS = 30;
/** The factor is kept for as long as it cuts the residual by this much. */
const GOOD_DESCENT = 0.3;

/** The displacements of a part's masters after one step. */
export interface Moment {
  factor: number;
  u: Float64Array;
}

/** For each master of the new part, its link to those of the old one; nothing if it is on a new piece of grain. */
function sourcesOf(old: CoupledPart, next: CoupledPart, halved: readonly (readonly number[])[]): (Link | undefined)[] {
  const { coarseLinks, fineLinks, fine } = old.coupling;
  const sources: (Link | undefined)[] = next.coupling.points.map(() => undefined);
  const firsts = new Map(fine.pieces.map(({ fan, first }) => [fan, first]));
  for (const { fan, first } of next.coupling.fine.pieces) {
    if (!firsts.has(fan)) continue;
    for (const node of range(fan.rimCount)) {
      const link = next.coupling.fineLinks[first + node];
      if (link.length === 1) sources[link[0][0]] = fineLinks[firsts.get(fan)! + node];
    }
  }
  next.coupling.coarseLinks.forEach(([own], node) => {
    if (own)
      sources[own[0]] =
        coarseLinks[node] ?? halved[node - coarseLinks.length].map((end) => [coarseLinks[end][0][0], 0.5]);
  });
  return sources;
}

function carried({ factor, u }: Moment, sources: readonly (Link | undefined)[]): Moment {
  const next = new Float64Array(2 * sources.length);
  for (let master = 0; master < sources.length; master++) {
    const link = sources[master];
    for (let k = 0; link && k < link.length; k++) {
      next[2 * master] += link[k][1] * u[2 * link[k][0]];
      next[2 * master + 1] += link[k][1] * u[2 * link[k][0] + 1];
    }
  }
  return { factor, u: next };
}

/** The κ that the old part had at the place of each new point, or 0 where it had no boundary. */
function inherited(old: CoupledPart, { interfaces, points }: GrainMesh): Float64Array {
  const { fine } = old.coupling;
  const byBoundary = groupedBy(range(fine.interfaces.length), (element) => fine.interfaces[element].boundary);
  return new Float64Array(2 * interfaces.length).map((_, point) => {
    const { nodes, boundary } = interfaces[point >> 1];
    const [x, y] = between(points[nodes[0]], points[nodes[1]], GAUSS_PLACES[point & 1]);
    for (const element of byBoundary.get(boundary) ?? []) {
      const [from, to] = fine.interfaces[element].nodes.map((node) => fine.points[node]);
      const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
      const share = ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy);
      if (share >= 0 && share <= 1) return old.kappa[2 * element + Number(share > 0.5)];
    }
    return 0;
  });
}

/** The new pieces and the boundaries that they touch, with every master that has a history held to it. */
class Replay implements NewtonProblem {
  /** Of the part, by element here. */
  readonly elements: number[];
  readonly kappa: Float64Array;
  private readonly system: JointedSystem;
  /** For each unknown here, that of the part. */
  private readonly unknowns: Int32Array;
  private readonly isNew: Uint8Array;
  private readonly load: Float64Array;
  private readonly given: Float64Array;
  private readonly u: Float64Array;
  private readonly forces: Float64Array;
  private readonly step: Float64Array;
  private factor = 0;
  private imbalances = [0, 0];
  private isFactored = false;
  private taken = 0;

  constructor(arena: Arena, part: CoupledPart, pieces: readonly MeshedPiece[], sources: readonly (Link | undefined)[]) {
    const { coupling, specimen } = part;
    const { fine } = coupling;
    const numbers = new Map<number, number>();
    const linkOf = (node: number): Link =>
      coupling.fineLinks[node].map(([master, weight]) => {
        if (!numbers.has(master)) numbers.set(master, numbers.size);
        return [numbers.get(master)!, weight];
      });
    const onPieces = new Uint8Array(fine.points.length);
    for (const { first, fan } of pieces) onPieces.fill(1, first, first + fan.points.length);
    this.elements = range(fine.interfaces.length).filter((e) =>
      fine.interfaces[e].nodes.some((node) => onPieces[node]),
    );
    const blocks = pieces.map((piece) => grainBlock(specimen.grains, piece, linkOf));
    const interfaces = this.elements.map((element) => fine.interfaces[element]);
    const joints = new Joints(specimen.law, interfaces, fine.points, linkOf);

    const masters = [...numbers.keys()];
    const points = masters.map((master): Point => coupling.points[master]);
    this.unknowns = Int32Array.from(masters.flatMap((master) => [2 * master, 2 * master + 1]));
    this.isNew = Uint8Array.from(this.unknowns, (unknown) => Number(!sources[unknown >> 1]));
    const fixed = this.isNew.map((own, i) => Number(!own || coupling.fixed[this.unknowns[i]]));
    this.system = new JointedSystem(arena, { points, fixed, blocks, joints });
    this.load = Float64Array.from(this.unknowns, (unknown) => coupling.load[unknown]);
    this.given = Float64Array.from(this.unknowns, (unknown) => coupling.given[unknown]);
    [this.u, this.forces, this.step] = range(3).map(() => new Float64Array(fixed.length));
    // A crack is never healed.
    this.kappa = new Float64Array(joints.count).map((_, point) => {
      const own = part.kappa[2 * this.elements[point >> 1] + (point & 1)];
      return own > specimen.law.peakOpening ? own : 0;
    });
  }

  residual(): number {
    this.system.evaluate(this.forces, this.u, this.kappa, "held");
    this.imbalances = [this.imbalances[1], this.system.imbalance(this.forces, this.load, this.factor)];
    return this.imbalances[1];
  }

  solve(): number {
    const { system, step } = this;
    if (!this.isFactored || this.imbalances[1] > GOOD_DESCENT * this.imbalances[0]) {
      system.assemble();
      system.factor();
      this.isFactored = true;
    }
    for (let i = 0; i < step.length; i++) step[i] = this.forces[i] - this.factor * this.load[i];
    system.solve(step);
    this.taken = 0;
    return Math.sqrt(inner(step, step));
  }

  update(fraction: number): void {
    for (let i = 0; i < this.u.length; i++) this.u[i] -= (fraction - this.taken) * this.step[i];
    this.taken = fraction;
  }

  /** Takes the next step, and writes the new masters' displacements into it. */
  follow(moment: Moment): void {
    const { u, unknowns, isNew, system } = this;
    const scale = this.factor > 0 ? moment.factor / this.factor : 0;
    this.factor = moment.factor;
    for (let i = 0; i < u.length; i++)
      u[i] = !isNew[i] ? moment.u[unknowns[i]] : system.fixed[i] ? this.factor * this.given[i] : scale * u[i];
    this.imbalances[1] = Infinity;
    const rule = { maxIterations: MAX_ITERATIONS, maxGrowths: MAX_ITERATIONS, residualTolerance: TOLERANCE };
    if (newton(this, rule).status === "converged") this.kappa.set(system.joints.kappa);
    for (let i = 0; i < u.length; i++) if (isNew[i]) moment.u[unknowns[i]] = u[i];
  }
}

/**
 * Gives `next` the state of `old`, and returns the history in its unknowns. `halved` are the parents of its new coarse
 * nodes. `onStep` may throw to cancel.
 */
export function equalise(
  old: CoupledPart,
  next: CoupledPart,
  halved: readonly (readonly number[])[],
  history: readonly Moment[],
  onStep: () => void,
): Moment[] {
  const sources = sourcesOf(old, next, halved);
  const moments = history.map((moment) => carried(moment, sources));
  next.kappa.set(inherited(old, next.coupling.fine));
  const kept = new Set(old.coupling.fine.pieces.map(({ fan }) => fan));
  const pieces = next.coupling.fine.pieces.filter(({ fan }) => !kept.has(fan));
  if (pieces.length > 0) {
    withArena((arena) => {
      const replay = new Replay(arena, next, pieces, sources);
      for (const moment of moments) {
        replay.follow(moment);
        onStep();
      }
      replay.kappa.forEach((kappa, point) => {
        const own = 2 * replay.elements[point >> 1] + (point & 1);
        next.kappa[own] = Math.max(next.kappa[own], kappa);
      });
    });
  }
  next.u.set(moments.at(-1)!.u);
  next.factor = old.factor;
  return moments;
}
