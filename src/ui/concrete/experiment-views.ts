import type { ComponentType } from "react";
import type { Specimen } from "../../studies/concrete/shared-schema.ts";
import type { ConcreteCase, SectionName } from "../../studies/concrete/schema.ts";
import type { Result } from "../../studies/result.ts";

/** Where an experiment keeps its specimen, and the ones that it offers. The first is that of a case which has none. */
export interface SpecimenPlace {
  section: SectionName;
  presets: Record<string, Specimen>;
  /** Whether its grips may share their load. */
  spreads?: boolean;
  /** Whether the experiment moves the grips against their own `move`. */
  reverses?(document: ConcreteCase): boolean;
}

/** What the page shows for one experiment, beyond its pictures and plots. */
export interface ExperimentViews {
  /** A sentence on what to look for. */
  help: string;
  /** Its knobs, under the choice of experiment. */
  Knobs?: ComponentType;
  /** The settings of its material, under the mix. */
  Material?: ComponentType;
  /** Given the result on screen, which may be partial. */
  Cards?: ComponentType<{ result: Result<never> }>;
  /** A pane that takes the place of the particles'. */
  Main?: ComponentType;
  /** It does not depend on the mix, which is then not shown. */
  mixless?: boolean;
  /** Buttons beside the player. */
  PlayerTools?: ComponentType;
  /** The id of a plot that takes the aggregate's pane. */
  secondPlot?: string;
  specimen?: SpecimenPlace;
}
