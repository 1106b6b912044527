// The nonlinear micro models. Each serves the test machine and the structure alike, and is fetched only when chosen.
import type { SharedCase } from "../../case/shared-schema.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { StepRule } from "../../linalg/step-control.ts";
import type { Body, Equilibrium } from "../../macro/solid/load-path.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import type { NonlinearMicroModel, SolidPoints } from "../../micro/solid/model.ts";
import type { Addition } from "../additions.ts";
import type { RunContext } from "../study.ts";
import { kit as cellKit } from "./cell-kit.ts";
import type { Experiment, PathRun } from "./runs.ts";
import type { SolidModelName } from "./schema.ts";
import type { SolidSettings } from "./settings.ts";

/** Points that all have the same cell. A graded material has a site for each of its cells. */
export interface Site {
  /** The case as if this material filled all of it. */
  document: SharedCase;
  /** The case itself, from which other threads make their handlers. */
  whole: SharedCase;
  medium: Medium;
  /** The slow variable of the cell. */
  at: number[];
  settings: SolidSettings;
  count: number;
  /** Of its points in the part: by point and then axis, and their volumes. */
  coordinates: Float64Array;
  weights: Float64Array;
  /** In a part, the size of each point's element. */
  sizes?: Float64Array;
}

export interface SiteForecast {
  /** For one point and one load step. */
  stepSeconds: number;
  bytesPerPoint: number;
  /** For each thread that has points of the site. */
  sharedBytes: number;
  prepareSeconds?: number;
}

export interface BuiltModel {
  model: NonlinearMicroModel;
  warnings?: string[];
  notes?: string[];
}

/** A run as it would be driven. */
export interface DriveOrder {
  run: PathRun;
  experiment: Experiment;
  arena: Arena;
  points: SolidPoints;
  rule: StepRule;
}

/** What takes the place of the usual. A run with a `rule` of its own keeps to it even when it is compared. */
export interface Drive {
  points?: SolidPoints;
  body?: Body;
  rule?: StepRule;
  /** A converged state of `body`, as one of the experiment's. */
  expand?(state: Equilibrium): Equilibrium;
  /** Once the step is among the run's. */
  onCommit?(): void;
}

export interface SolidKit<Prepared = unknown> {
  /** Names a run in legends and tables. */
  label(settings: SolidSettings): string;
  forecast(site: Site): SiteForecast;
  /** The offline stage, done once for each site. It may use the pool. What it gives is plain data, sent to every thread. */
  prepare?(site: Site, context: RunContext): Promise<Prepared>;
  build(arena: Arena, site: Site, prepared: Prepared): BuiltModel;
  /** Does the jobs that `prepare` gives to the pool, as `{ model, job }` with the whole case as the batch's document. */
  perform?(job: never, document: SharedCase, arena: Arena): unknown;
  /** All points of a site stay on one thread: they read each other's state, or are too cheap to send. */
  together?: boolean;
  /** Added to the reason why a run has stopped, if the model itself may be the cause. */
  blame?: string;
  /** The scales of the material that it leaves out. A run is measured only against those that leave out as many. */
  leftOut?(prepared: Prepared): number;
  /** Changes the step control of a run that chooses its own steps. */
  stepRule?(rule: StepRule, settings: SolidSettings): StepRule;
  /** For a model with its own way of stepping: that way, and the kit of plain regions that goes with it. */
  drive?(order: DriveOrder): Drive;
  plain?: SolidKit;
  /** What a run adds to the result. `reference` is the run that its error is measured against, and may be itself. */
  report?(run: PathRun, reference: PathRun, context: RunContext, all: readonly PathRun[]): Addition | Promise<Addition>;
}

const LOADERS: Record<SolidModelName, () => Promise<{ kit: SolidKit }>> = {
  cell: async () => ({ kit: cellKit }),
  network: () => import("./network/kit.ts"),
  deflated: () => import("./deflated/kit.ts"),
  sca: () => import("./sca/kit.ts"),
  mca: () => import("./mca/kit.ts"),
};

export async function solidKit(name: SolidModelName): Promise<SolidKit> {
  return (await LOADERS[name]()).kit;
}
