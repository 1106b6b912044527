// Opens the picked point of a result.
import { filled } from "../../base/arrays.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import type { Case } from "../../studies/registry.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { StructureFields } from "../../studies/result.ts";
import type { Focus } from "../../studies/study.ts";
import { elementAt } from "../routes/element-at.ts";
import { isPlastic } from "../solid/shape.ts";
import { lanes } from "./lanes.ts";
import { previewOf, sameProblem, sharpened } from "./problems.ts";
import { type Shown, useRuns } from "./run-store.ts";
import { setView, useView } from "./view-store.ts";

const FIELD_TOLERANCE = 1e-10;

/** What the probe was last asked for, where that is compared. */
let probed: object | undefined;

export function forgetProbe(): void {
  probed = undefined;
}

/** The material point nearest to a point of the structure. */
export function nearestWindow(
  { mesh, windows }: StructureFields,
  point: readonly number[],
): { index: number; at: number[] } {
  const { coordinates } = windows!;
  const d = mesh.dimension;
  let best = { index: 0, squared: Infinity };
  for (let index = 0; index * d < coordinates.length; index++) {
    let squared = 0;
    for (let axis = 0; axis < d; axis++) squared += (coordinates[index * d + axis] - (point[axis] ?? 0)) ** 2;
    if (squared < best.squared) best = { index, squared };
  }
  return { index: best.index, at: [...coordinates.subarray(best.index * d, (best.index + 1) * d)] };
}

/** Under flow, each cell comes with its finer one. */
export function finerFocusOf({ physics }: Case): Pick<Focus, "nested"> {
  return isFlow({ physics }) ? { nested: { picks: [useView.getState().within] } } : {};
}

/** The frame that the time slider shows of a conduction run, unless that is the last. */
export function earlierFrame({ clocks } = useView.getState()): number | undefined {
  const { shown } = useRuns.getState().study;
  const last = (shown?.result.times?.length ?? 1) - 1;
  const frame = Math.round(clocks.study * last);
  return shown?.document.physics === "conduction" && frame < last ? frame : undefined;
}

/** While the part is breaking, its open cell is brought up to date whenever its lane is free. */
async function solveGrainCell(shown: Shown, picked: number[]): Promise<void> {
  const { cellFocus } = await import("../fracture/probe.ts");
  const isBusy = shown.quality === "partial" && lanes.probe.running && probed === picked;
  if (isBusy || useView.getState().picked !== picked || useRuns.getState().study.shown !== shown) return;
  probed = picked;
  const focus = cellFocus(shown.result.fracture!.films[0], picked);
  if (focus) lanes.probe.submit({ document: shown.document, focus, inspect: true, budget: Infinity });
  else lanes.probe.clear();
}

/** Follows the structure's result, since the picked cell is loaded with that result's strain. */
export function solveProbe(): void {
  const { shown } = useRuns.getState().study;
  const { picked, estimate, load } = useView.getState();
  if (shown?.document.study === "resonance" && estimate && estimate.method < shown.document.methods.length) {
    const { physics, dimension } = shown.document;
    const { estimates } = shown.result.values as ResonanceValues;
    if (shown.quality === "final" && !estimates.some(({ R }) => R === estimate.R))
      return setView({ estimate: undefined });
    const { size } = kinematicsOf(physics, dimension);
    const focus = { estimate, strain: filled(size, 0).with(Math.min(load, size - 1), 1) };
    const order = { document: shown.document, focus, inspect: true, budget: Infinity };
    if (!sameProblem(order, probed) || useRuns.getState().probe.status === "idle") lanes.probe.submit(order);
    probed = order;
    return;
  }
  if (picked && shown?.result.fracture) return void solveGrainCell(shown, picked);
  const structure = shown?.result.structure;
  // The open cell of a load path stays until the new path is complete.
  if (picked && shown?.quality === "partial" && isPlastic(shown.document)) return;
  if (!picked || !shown || !structure?.windows?.strain) {
    if (useRuns.getState().probe.status !== "idle") lanes.probe.clear();
    return;
  }
  const { index, at } = nearestWindow(structure, picked);
  const { path, solved: points } = structure.windows;
  if (path) {
    const ownOf = (all: Float32Array | Float64Array): number[] => {
      const rows = all.length / points.length;
      return [...all.subarray(index * rows, (index + 1) * rows)];
    };
    const history = { times: path.times, strains: path.strains.map(ownOf), damage: path.damage?.map(ownOf) };
    const focus = { at, strain: [], history };
    return lanes.probe.submit({ document: shown.document, focus, inspect: true, budget: Infinity });
  }
  const { size } = kinematicsOf(shown.document.physics, shown.document.dimension);
  const strain = [...structure.windows.strain.subarray(index * size, (index + 1) * size)];
  const document =
    (shown.quality === "preview" && previewOf(shown.document)) || sharpened(shown.document, FIELD_TOLERANCE);
  const frame = earlierFrame();
  const element = frame === undefined ? elementAt(structure, index) : undefined;
  const { min, max } = shown.result.values as Partial<HmmValues>;
  const span = "nonlinear" in shown.result.values && min !== undefined ? [min, max!] : undefined;
  const submit = (own: { document: object; strain: number[] }): void =>
    lanes.probe.submit({
      document: own.document as Case,
      focus: { at, strain: own.strain, element, span, ...finerFocusOf(document) },
      inspect: true,
      budget: Infinity,
    });
  if (frame === undefined || document.study !== "hmm") return submit({ document, strain });
  void import("./window-in-time.ts").then(({ windowAtFrame }) => {
    const wanted = useView.getState().picked === picked && useRuns.getState().study.shown === shown;
    if (wanted && earlierFrame() === frame) submit(windowAtFrame(document, shown.result, frame, at));
  });
}
