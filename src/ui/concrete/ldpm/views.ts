import type { LDPM_EXPERIMENTS } from "../../../studies/concrete/schema.ts";
import { BAR, beam, lShape, SMALL_BEAM } from "../../../studies/concrete/specimens.ts";
import type { ExperimentViews } from "../experiment-views.ts";
import { ElasticCards, PathCards, SurfaceCards } from "./CellCards.tsx";
import { ElasticKnobs, FacetPanel, PathKnobs, StructureKnobs, SurfaceKnobs } from "./Settings.tsx";
import { StructureCards } from "./StructureCards.tsx";
import { SurfacePane } from "./SurfacePane.tsx";

export const LDPM_VIEWS: Record<(typeof LDPM_EXPERIMENTS)[number], ExperimentViews> = {
  paths: {
    help: "A periodic cube of particles is strained slowly. Play the film to see fine cracks gather into one.",
    Knobs: PathKnobs,
    Cards: PathCards,
    Material: FacetPanel,
  },
  elastic: {
    help: "The larger the cell, the less its stiffness depends on where the particles happen to lie.",
    Knobs: ElasticKnobs,
    Cards: ElasticCards,
    secondPlot: "nu",
    Material: FacetPanel,
  },
  surface: {
    help: "Ottosen's surface through the stresses at which the cell stops being elastic.",
    Knobs: SurfaceKnobs,
    Cards: SurfaceCards,
    Main: SurfacePane,
    Material: FacetPanel,
  },
  structure: {
    help: "A hexahedron is elastic until its stress reaches the limit. Then it turns red and gets an RVE; click it to look inside.",
    Knobs: StructureKnobs,
    Cards: StructureCards,
    Material: FacetPanel,
    specimen: {
      section: "structure",
      spreads: true,
      presets: {
        "Beam, 300 mm": SMALL_BEAM,
        "Beam, 500 mm": beam(500, 100, 50, 0.4),
        "L-shape": lShape(250, 0.5),
        "Bar of three elements": BAR,
      },
    },
  },
};
