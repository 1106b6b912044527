// What each macro solver and micro model brings to the page.
import type { ComponentType } from "react";
import type { ModelName, SolverName } from "../../studies/hmm/choices/schema.ts";
import { waveViews } from "../wave/views.ts";
import { differencesViews } from "../differences/views.ts";
import { dgViews } from "../dg/views.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { fractureViews } from "../fracture/views.ts";
import { nonconformingModelViews, nonconformingSolverViews } from "../nonconforming/views.ts";
import { nonlinearViews } from "../nonlinear/views.ts";
import { reducedBasisViews } from "../reduced/views.ts";
import { solidViews } from "../solid/views.ts";

export interface Views {
  /** Its settings, under the menu. */
  Options?: ComponentType<{ document: HmmDocument }>;
  /** Its results, first in the row of cards. */
  Cards?: ComponentType<{ document: HmmDocument }>;
  /** The parts of the side panel that mean nothing to it. */
  hides?: ("time" | "sampling" | "comparisons")[];
  /** What else must change when it is chosen, such as the shape of the cells. */
  entering?(document: HmmDocument): HmmDocument;
  /** Takes back what no other choice could run. */
  leaving?(document: HmmDocument): HmmDocument;
}

export const SOLVER_VIEWS: Partial<Record<SolverName, Views>> = {
  solid: solidViews,
  fracture: fractureViews,
  dg: dgViews,
  differences: differencesViews,
  wave: waveViews,
  nonconforming: nonconformingSolverViews,
  nonlinear: nonlinearViews,
};

export const MODEL_VIEWS: Partial<Record<ModelName, Views>> = {
  "reduced-basis": reducedBasisViews,
  nonconforming: nonconformingModelViews,
};
