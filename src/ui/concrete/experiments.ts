import type { ExperimentName } from "../../studies/concrete/schema.ts";
import type { ExperimentViews } from "./experiment-views.ts";
import { LDPM_VIEWS } from "./ldpm/views.ts";
import { RATE_VIEWS } from "./rate/views.ts";

type Table = Partial<Record<ExperimentName, ExperimentViews>>;

/** As the menu groups them. */
export const FAMILIES: Record<string, Table> = {
  Aggregate: { mix: { help: "Only the coarse grains are particles. All that is finer is the mortar between them." } },
  "Fracture: the lattice discrete particle model": LDPM_VIEWS,
  "Fast and slow loads: the confinement-shear lattice": RATE_VIEWS,
};

const EXPERIMENTS: Table = Object.assign({}, ...Object.values(FAMILIES));

export function viewsOf(experiment: ExperimentName): ExperimentViews {
  return EXPERIMENTS[experiment] ?? { help: "" };
}
