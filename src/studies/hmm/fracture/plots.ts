import { range, sum } from "../../../base/arrays.ts";
import type { Plot, Result, Series } from "../../result.ts";
import type { Adaptation, FractureMethod, FracturePath, FractureRunValues, FractureValues } from "./values.ts";

export const METHOD_LABELS: Record<FractureMethod, string> = { adaptive: "Adaptive", direct: "Direct", fe2: "FE²" };

/** The colours of the series. */
export const GROUPS = { own: 0, zoom: 1, refine: 2, dissipated: 3, stored: 2, compared: 7 };

const LOAD_AXES = {
  force: { xLabel: "Mean displacement along the load", yLabel: "Total load" },
  displacement: { xLabel: "Displacement of the driven support", yLabel: "Its reaction" },
};

const PLOTS: Plot[] = [
  { id: "fracture-energy", title: "Energies", xLabel: "Step", yLabel: "Energy" },
  { id: "fracture-crack", title: "What the crack costs", xLabel: "Crack length", yLabel: "Dissipated D" },
  { id: "fracture-unknowns", title: "Unknowns", xLabel: "Step", yLabel: "Unknowns" },
];

/** The steps at which the run adapted in this way, each once. */
export function stepsWith({ adaptations, path }: FractureRunValues, kind: Adaptation["kind"]): number[] {
  const steps = adaptations.filter((own) => own.kind === kind && own.step < path.factor.length).map(({ step }) => step);
  return [...new Set(steps)];
}

/** What all the adaptations of one step changed in D. */
export function jumpAt({ adaptations }: FractureRunValues, step: number): number {
  return sum(adaptations.filter((own) => own.step === step).map(({ dissipationJump }) => dissipationJump));
}

type Plotted = Exclude<keyof FracturePath, "softenedLength">;

/** The compared run is bold and comes first, so that the case's own is drawn over it. */
function curvesOf(runs: FractureRunValues[], plot: string, x: Plotted, y: Plotted): Series[] {
  return runs
    .map(({ method, path }, index): Series => {
      const group = index === 0 ? GROUPS.own : GROUPS.compared;
      return { plot, name: METHOD_LABELS[method], x: path[x], y: path[y], role: index ? "envelope" : "curve", group };
    })
    .toReversed();
}

function adaptationPoints(run: FractureRunValues, plot: string, x: number[], y: number[]): Series[] {
  return (["refine", "zoom"] as const).map((kind): Series => {
    const steps = stepsWith(run, kind);
    const name = kind === "zoom" ? "Zoom-in" : "Refined";
    const [across, up] = [x, y].map((list) => steps.map((step) => list[step]));
    return { plot, name, x: across, y: up, role: "points", group: GROUPS[kind] };
  });
}

/** Each jump is a bar from D before the zoom-in to D after it. */
function energySeries(run: FractureRunValues): Series[] {
  const { work, stored, dissipated } = run.path;
  const curve = { plot: "fracture-energy", x: range(work.length), role: "curve" as const };
  const zooms = stepsWith(run, "zoom");
  const jumps = zooms.map((step) => jumpAt(run, step));
  return [
    { ...curve, name: "Work", y: work, group: GROUPS.own },
    { ...curve, name: "Stored", y: stored, group: GROUPS.stored },
    { ...curve, name: "Dissipated", y: dissipated, group: GROUPS.dissipated },
    {
      plot: curve.plot,
      name: "Zoom-in",
      x: zooms,
      y: zooms.map((step, k) => dissipated[step] - jumps[k] / 2),
      errors: jumps.map((jump) => Math.abs(jump) / 2),
      role: "points",
      group: GROUPS.zoom,
    },
  ];
}

function unknownSeries([own, direct]: FractureRunValues[]): Series[] {
  const plot = "fracture-unknowns";
  const { unknowns } = own.path;
  const steps = range(unknowns.length);
  const series: Series[] = [
    { plot, name: METHOD_LABELS[own.method], x: steps, y: unknowns, role: "curve", group: GROUPS.own },
    ...adaptationPoints(own, plot, steps, unknowns),
  ];
  if (!direct) return series;
  const level = { x: [0, steps.length - 1], y: [direct.unknowns, direct.unknowns] };
  return [{ plot, name: METHOD_LABELS.direct, ...level, role: "curve", group: GROUPS.compared }, ...series];
}

export function fracturePlots({ runs, driven }: FractureValues): Pick<Result, "plots" | "series"> {
  const [own] = runs;
  if (!own) return { plots: [], series: [] };
  const series = [
    ...curvesOf(runs, "fracture-load", "displacement", "force"),
    ...adaptationPoints(own, "fracture-load", own.path.displacement, own.path.force),
    ...energySeries(own),
    ...(own.method === "fe2" ? [] : curvesOf(runs, "fracture-crack", "crackLength", "dissipated")),
    ...(own.method === "direct" ? [] : unknownSeries(runs)),
  ].filter(({ x }) => x.length > 0);
  const plots = [{ id: "fracture-load", title: "Load curve", ...LOAD_AXES[driven] }, ...PLOTS];
  return { plots: plots.filter(({ id }) => series.some(({ plot }) => plot === id)), series };
}
