// The loaded cells that one thread holds. They all go on by one frame at a time, so that their curves grow together.
import type { Arena } from "../../../kernels/heap.ts";
import { CellLoading } from "../../../micro/particles/rve-loading.ts";
import { facetGeometry, pointDisplacements } from "../facet-picture.ts";
import type { ParticleGeometry } from "../picture.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { type CellChoice, cellModel, countsOf } from "./cells.ts";
import { isCurved, loadPath } from "./loads.ts";
import type { CellCounts, LoadName } from "./values.ts";

export const FRAMES = 50;
export const POINTS_PER_FRAME = 5;
export const POINTS = FRAMES * POINTS_PER_FRAME;

export interface PathOrder extends CellChoice {
  load: LoadName;
  stepsPerPoint: number;
}

/** Frame 0 builds the cells. */
export interface FrameJob {
  frame: number;
  orders: PathOrder[];
}

export interface Opened {
  counts: CellCounts;
  /** σ and μ of the elastic cell under the whole load. */
  elastic: number[];
  /** The first sample has a picture. */
  geometry?: ParticleGeometry;
}

export interface Frame {
  /** σ and μ at each point since the last frame. */
  stresses: number[][];
  widest: number;
  /** Per volume. */
  dissipated: number;
  /** The work so far, and the part of it that went into damping and motion. */
  work: number;
  damped: number;
  imbalance: number;
  updates: number;
  picture?: { openings: Float32Array; displacements: Float32Array };
  opened?: Opened;
}

function frameOf({ model, body, stepper }: CellLoading, stresses: number[][], pictured: boolean): Frame {
  const openings = body.openings();
  const { external, internal, kinetic, damped, imbalance } = stepper.energy();
  return {
    stresses,
    widest: openings.reduce((widest, opening) => Math.max(widest, opening), 0),
    dissipated: Math.max(0, internal - body.storedEnergy()) / model.mesh.volume,
    work: external,
    damped: damped + kinetic,
    imbalance,
    updates: body.updates,
    picture: pictured ? { openings, displacements: pointDisplacements(model.mesh, body.q) } : undefined,
  };
}

/** `onStep` is called every few steps, and may throw to cancel. */
export function pathBench(document: ConcreteCase, arena: Arena, onStep?: () => void): (job: FrameJob) => Frame[] {
  const loadings: CellLoading[] = [];
  const open = (order: PathOrder, index: number): Frame => {
    const { load } = loadPath(order.load, sectionOf(document, "paths"), order.size);
    const model = cellModel(document, arena, order, isCurved(load));
    const loading = (loadings[index] = new CellLoading(arena, model, load, onStep));
    const geometry = order.sample === 0 ? facetGeometry(model.mesh, model.facets) : undefined;
    const opened = { counts: countsOf(model), elastic: loading.elastic.stresses, geometry };
    return { ...frameOf(loading, [loading.stresses], order.sample === 0), opened };
  };
  const advance = (order: PathOrder, loading: CellLoading, frame: number): Frame => {
    const stresses: number[][] = [];
    for (let point = (frame - 1) * POINTS_PER_FRAME + 1; point <= frame * POINTS_PER_FRAME; point++) {
      loading.advanceTo(point / POINTS, order.stepsPerPoint);
      stresses.push(loading.stresses);
      onStep?.();
    }
    return frameOf(loading, stresses, order.sample === 0);
  };
  return ({ frame, orders }) =>
    orders.map((order, index) => (frame === 0 ? open(order, index) : advance(order, loadings[index], frame)));
}
