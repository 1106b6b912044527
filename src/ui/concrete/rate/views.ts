import type { RATE_EXPERIMENTS } from "../../../studies/concrete/schema.ts";
import { NOTCHED_PRISM } from "../../../studies/concrete/specimens.ts";
import "../../styles/strain-rate.css";
import type { ExperimentViews } from "../experiment-views.ts";
import { RateCards } from "./Cards.tsx";
import { JumpButtons } from "./JumpControls.tsx";
import { CreepKnobs, DifKnobs, NotchedKnobs, PrismKnobs, PRISMS, StrutKnobs, StrutPanel } from "./Settings.tsx";
import { StrutPane } from "./StrutPane.tsx";

const shared = { Material: StrutPanel, Cards: RateCards };

export const RATE_VIEWS: Record<(typeof RATE_EXPERIMENTS)[number], ExperimentViews> = {
  prism: {
    ...shared,
    help: "One end moves at a steady speed. Play the film: a wave must reach the other end before that feels anything.",
    Knobs: PrismKnobs,
    PlayerTools: JumpButtons,
    specimen: PRISMS,
    secondPlot: "profile",
  },
  dif: {
    ...shared,
    help: "Where a curve with inertia leaves the one without, the gain belongs to the test and not to the concrete.",
    Knobs: DifKnobs,
    PlayerTools: JumpButtons,
    specimen: PRISMS,
    secondPlot: "dif",
  },
  notched: {
    ...shared,
    help: "A crack runs from the notch. Speed the grip up after the peak, and the load rises again.",
    Knobs: NotchedKnobs,
    PlayerTools: JumpButtons,
    specimen: { section: "notched", presets: { "Notched prism, 60 × 80 × 40": NOTCHED_PRISM } },
  },
  strut: {
    ...shared,
    help: "The faster its crack opens, the larger the strut's strength domain. Slide the rate to see it swell.",
    Knobs: StrutKnobs,
    Main: StrutPane,
    mixless: true,
    secondPlot: "domain",
  },
  creep: {
    ...shared,
    help: "Only the mortar creeps, and less as it ages. Near the strength, cracks grow with it.",
    Knobs: CreepKnobs,
    specimen: PRISMS,
  },
};
