import { InputError } from "../../base/errors.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Memo } from "../memo.ts";
import type { Result } from "../result.ts";
import type { JobHandler, RunContext, Study } from "../study.ts";
import type { ConcreteCase, ExperimentName } from "./schema.ts";

export type Experiment = Omit<Study<ConcreteCase>, "load">;

const EXPERIMENTS: { [Name in ExperimentName]?: () => Promise<Experiment> } = {
  mix: () => import("./mix.ts"),
  // Cells of the Lattice Discrete Particle Model
  elastic: () => import("./cell/elastic.ts"),
  paths: () => import("./cell/paths.ts"),
  surface: () => import("./cell/surface.ts"),
  // Its structures
  structure: () => import("./structure/run.ts"),
  // The confinement-shear lattice
  prism: () => import("./rate/prism.ts"),
  dif: () => import("./rate/dif.ts"),
  notched: () => import("./rate/notched.ts"),
  strut: () => import("./rate/strut.ts"),
  creep: () => import("./rate/creep.ts"),
};

const loaded = new Map<ExperimentName, Experiment>();

export async function load({ experiment }: ConcreteCase): Promise<void> {
  const fetchCode = EXPERIMENTS[experiment];
  if (!fetchCode) throw new InputError("This release cannot run that experiment.", { path: ["experiment"] });
  loaded.set(experiment, await fetchCode());
}

export function createHandler(document: ConcreteCase, arena: Arena, memo: Memo): JobHandler<never> {
  return loaded.get(document.experiment)!.createHandler!(document, arena, memo);
}

export function run(document: ConcreteCase, context: RunContext): Promise<Result<object>> {
  return loaded.get(document.experiment)!.run(document, context);
}
