// A structure's values, curves and warnings, from how its models stand.
import { product, sum } from "../../../base/arrays.ts";
import { brief, counted, percent } from "../../../base/text.ts";
import { distance } from "../../../geometry/polygon.ts";
import { type Plot, type Result, resultOf, type Series } from "../../result.ts";
import { LOAD_PLOT } from "./film.ts";
import type { Calibration } from "./hand.ts";
import type { Plan } from "./plan.ts";
import type { Standing } from "./record.ts";
import type { Setup } from "./setup.ts";
import { type Baseline, type Difference, type Insertion, MODEL_LABELS, type ModelName } from "./values.ts";
import type { ModelValues, StructureMeasured, StructureValues } from "./values.ts";

export type Standings = { adaptive: Standing } & { [Name in Baseline]?: Standing };

const PLOTS: Plot[] = [
  { id: LOAD_PLOT, title: "Load against displacement", xLabel: "Displacement, mm", yLabel: "Load, N" },
  { id: "insertions", title: "Hexahedra with an RVE", xLabel: "Displacement, mm", yLabel: "RVEs" },
];
const GROUPS: Record<ModelName, number> = { adaptive: 0, everywhere: 1, particles: 2 };

/** Beyond these shares a run is not quasi-static, or not to be trusted. */
const MOST = { kinetic: 0.05, damped: 0.25, imbalance: 0.01, volumeError: 0.02, aspect: 1.5, bending: 0.35 };
/** In greatest diameters. */
const LEAST_CELL = 3;
/** A peak that comes sooner is a jolt, whatever the energies say. */
const LEAST_STEPS_TO_PEAK = 25;
/** A grip that holds back less than this share of the peak is not worth a word. */
const LEAST_HOLDING = 0.05;
/** A specimen is bent from this share of its elastic energy on, and a curve's tail lies below this share of its peak. */
const [BENT, TAIL] = [0.01, 0.5];

function differenceOf(own: ModelValues, baseline: ModelValues): Difference {
  return {
    slope: own.slope / baseline.slope - 1,
    peak: own.peak / baseline.peak - 1,
    crackDistance: own.crack && baseline.crack && distance(own.crack.at, baseline.crack.at),
    cost: own.updates / baseline.updates,
  };
}

function meshWarnings({ bricks, slab, recipe }: Setup, { bendingShare }: Plan): string[] {
  const { edges, count } = bricks;
  const sides = `${edges.map(brief).join(" × ")} mm`;
  const volumeError = (count * product(edges)) / slab.volume - 1;
  const missed = slab.walls.some(({ from }) =>
    [0, 1].some((axis) => Math.abs(Math.sin((Math.PI * (from[axis] - slab.min[axis])) / edges[axis])) > 0.1),
  );
  const slanted = slab.walls.some(({ from, to }) =>
    [0, 1].every((axis) => Math.abs(to[axis] - from[axis]) > edges[axis] / 30),
  );
  return [
    (missed || slanted || Math.abs(volumeError) > MOST.volumeError) &&
      `The outline does not follow the grid of ${sides}, so the hexahedra make a staircase of it with ${percent(1 + volumeError)} of its volume, and lose any narrower notch. The full particle model follows it.`,
    bendingShare > MOST.bending &&
      `Bending within single hexahedra holds ${percent(bendingShare)} of the elastic energy. An RVE feels only the strain at its element's centre, so the strength comes out too high. A bent part needs three elements across.`,
    Math.min(...edges) < LEAST_CELL * recipe.largest &&
      `The RVEs measure ${sides}, which is less than ${LEAST_CELL} times the largest aggregate, so they stand poorly for the concrete.`,
    Math.max(...edges) > MOST.aspect * Math.min(...edges) &&
      `The hexahedra measure ${sides} and are far from cubes, because the specimen is thin beside the RVE's size.`,
  ].filter((warning) => warning !== false);
}

function paceWarnings(name: ModelName, { kineticShare, energy, steps, peakAt }: ModelValues, travel: number): string[] {
  const stepsToPeak = Math.round((steps * peakAt) / travel);
  const [label, damped] = [MODEL_LABELS[name], energy.damped / energy.external];
  return [
    stepsToPeak < LEAST_STEPS_TO_PEAK &&
      `${label}: the peak came after only ${counted(stepsToPeak, "step")}, so neither it nor the slope can be trusted. Raise structure.steps, or shorten the grips' moves.`,
    kineticShare > MOST.kinetic &&
      `${label}: kinetic energy reached ${percent(kineticShare)} of the internal before the peak, so ${counted(steps, "step")} are too few for a static answer. Raise structure.steps.`,
    damped > MOST.damped &&
      `${label}: damping took ${percent(damped)} of the work. Either the specimen snapped back, which prescribed motion cannot follow, or the loading was too fast; raise structure.steps to tell which.`,
    energy.imbalance > MOST.imbalance &&
      `${label}: the energy balance misses by ${percent(energy.imbalance)}, so the steps were not stable and the curve is wrong. Raise structure.steps or structure.substeps.`,
  ].filter((warning) => warning !== false);
}

function risingWarnings(models: [ModelName, Standing][]): string[] {
  const rising = models.filter(([, { values }]) => values.lastLoad === values.peak).map(([name]) => MODEL_LABELS[name]);
  if (rising.length === 0) return [];
  const which = rising.length < models.length ? ` (${rising.join(", ")})` : "";
  return [`The load was still rising at the end${which}, so its greatest value is no peak. Move the grips further.`];
}

function thresholdWarnings({ settings: { threshold } }: Setup): string[] {
  if (threshold <= 1) return [];
  return [
    `With a threshold of ${brief(threshold)}, elements follow Hooke's law beyond their cells' elastic limits, so the peak may be too high.`,
  ];
}

const holdingOf = (gripLoads: number[]): number => -sum(gripLoads.filter((load) => load < 0));

/** The load is a sum over the grips, which may hide large forces of opposite sign. */
function holdingNotes(name: ModelName, { gripLoads, lastLoad, peak, crack }: ModelValues): string[] {
  const holding = holdingOf(gripLoads);
  if (holding <= LEAST_HOLDING * peak) return [];
  const forces = `some grips drive with ${brief(holding + lastLoad)} N while others hold the specimen back with ${brief(holding)} N`;
  const locking =
    name !== "particles" && crack
      ? " A crack between such grips is sheared. In hexahedra it cannot turn off the grid to escape that, so the curve's tail may be several times too high. Loads that share a spreader stay equal."
      : "";
  return [`${MODEL_LABELS[name]}: at the end ${forces}, and the load is the difference.${locking}`];
}

/** A crack that opens as a hinge stops at the last row of hexahedra, which must carry the compression. */
function tailNotes({ bendingShare }: Plan, { lastLoad, peak, gripLoads }: ModelValues): string[] {
  if (bendingShare < BENT || lastLoad > TAIL * peak || holdingOf(gripLoads) > LEAST_HOLDING * peak) return [];
  return [
    "Far beyond the peak of a bent specimen the hexahedra may carry several times less than the full particle model. Their crack cannot enter the compressed row, and its last bridges are those of a few small cells.",
  ];
}

function seriesOf(models: [ModelName, Standing][], insertions: Insertion[], elements: number): Series[] {
  const reached = models[0][1].curve.x.at(-1)!;
  const x = [0, ...insertions.flatMap(({ displacement }) => [displacement, displacement]), reached];
  return [
    ...models.map(([name, { curve }]): Series => {
      return { plot: LOAD_PLOT, name: MODEL_LABELS[name], ...curve, role: "curve", group: GROUPS[name] };
    }),
    {
      plot: LOAD_PLOT,
      name: "An RVE is attached",
      x: insertions.map(({ displacement }) => displacement),
      y: insertions.map(({ load }) => load),
      role: "points",
      group: GROUPS.adaptive,
    },
    {
      plot: "insertions",
      name: MODEL_LABELS.adaptive,
      x,
      y: x.map((_, at) => at >> 1),
      role: "curve",
      group: GROUPS.adaptive,
    },
    { plot: "insertions", name: "All hexahedra", x: [0, reached], y: [elements, elements], role: "guide" },
  ];
}

export function resultFrom(
  setup: Setup,
  plan: Plan,
  { seconds: calibration, ...cell }: Calibration,
  standings: Standings,
  insertions: Insertion[],
): Result<StructureValues> {
  const { count, edges } = setup.bricks;
  const models = Object.entries(standings) as [ModelName, Standing][];
  const byModel = <T>(listed: typeof models, of: (standing: Standing) => T): Record<string, T> =>
    Object.fromEntries(listed.map(([name, standing]) => [name, of(standing)]));
  const adaptive = standings.adaptive.values;
  const baselines = models.filter(([name]) => name !== "adaptive");
  const values: StructureValues = {
    elements: count,
    edges,
    cell,
    adaptive,
    ...byModel(baselines, (standing) => standing.values),
    against: byModel(baselines, (standing) => differenceOf(adaptive, standing.values)),
    insertions: [...insertions],
  };
  const structure: StructureMeasured = { seconds: { calibration, ...byModel(models, ({ seconds }) => seconds) } };
  const finished = standings.adaptive.curve.x.at(-1)! >= setup.gripping.travel * (1 - 1e-12);
  const ended = finished ? models : [];
  return resultOf(values, {
    plots: PLOTS,
    series: seriesOf(models, insertions, count),
    measured: { structure },
    converged: models.every(([, standing]) => standing.values.energy.imbalance <= MOST.imbalance),
    warnings: [
      ...meshWarnings(setup, plan),
      ...thresholdWarnings(setup),
      ...ended.flatMap(([name, standing]) => paceWarnings(name, standing.values, setup.gripping.travel)),
      ...risingWarnings(ended),
    ],
    notes: [
      `${counted(count, "one-point hexahedron", "one-point hexahedra")}, with E and ν and the elastic limits averaged over ${counted(setup.realizations, "cell")} of their own size.`,
      ...ended.flatMap(([name, standing]) => holdingNotes(name, standing.values)),
      ...(finished ? tailNotes(plan, adaptive) : []),
    ],
  });
}
