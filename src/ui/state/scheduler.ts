// Decides what is solved when the case or the view changes.
import { filled } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { dependsOnU, variesWithPosition } from "../../micro/medium/build.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { mixOf } from "../../studies/concrete/settings.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import { hasUnsymmetricCell } from "../../studies/hmm/nonlinear/dependence.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import { type Case, type CaseOf, parseCase, STUDY_KEYS } from "../../studies/registry.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { StructureFields } from "../../studies/result.ts";
import type { Focus } from "../../studies/study.ts";
import { sweptNumbers, withNumbers } from "../../studies/vary/numbers.ts";
import { bareProblem, isSwept, without, withoutSweep } from "../../studies/vary/swept-case.ts";
import { inFixedOrder } from "../edits/regions.ts";
import { isFracture } from "../fracture/entries.tsx";
import { elementAt } from "../routes/element-at.ts";
import { isPlastic } from "../solid/shape.ts";
import { useCaseStore } from "./case-store.ts";
import { watchForCrash } from "./crash-guard.ts";
import { Lane, type Order } from "./lane.ts";
import { isWaiting, type LaneName, type Shown, useRuns } from "./run-store.ts";
import { heldU, standpointOf } from "./standpoint.ts";
import { showStored } from "./stored-results.ts";
import { useTrust } from "./trust-store.ts";
import { setView, useView } from "./view-store.ts";

/** Forecast seconds up to which a case runs unasked: after an edit, and on being opened. */
const EDIT_BUDGET = 5;
const OPENING_BUDGET = 20;
const TENSOR_TOLERANCE = 1e-7;
const FIELD_TOLERANCE = 1e-10;
const PREVIEW_RESOLUTION = { cell: 40, hmm: 16 };

const lanes = {
  cell: new Lane("cell"),
  study: new Lane("study"),
  probe: new Lane("probe"),
  vary: new Lane("vary"),
  convergence: new Lane("convergence"),
  trust: new Lane("trust"),
};

/** The case that the tab opened with after a crash. */
let suspect: Case | undefined;

function place(lane: Lane, order: Order): void {
  if (showStored(useCaseStore.getState().document!, lanes, lane, order)) return;
  if (useCaseStore.getState().document === suspect) lane.hold(order);
  else lane.submit(order);
}

export function cancelRuns(): void {
  for (const lane of Object.values(lanes)) lane.cancel();
}

/** Starts what was held back, or was cancelled. */
export function runAnyway(): void {
  const runs = useRuns.getState();
  suspect = undefined;
  for (const name of Object.keys(lanes) as LaneName[]) {
    if (isWaiting(runs[name])) lanes[name].insist();
  }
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

/** The screen shows seven digits of the tensor, and fields whose error is the root of the tensor's. */
function sharpened(document: Case, tolerance: number): Case {
  return { ...document, tolerance: Math.min(document.tolerance, tolerance) };
}

function previewOf(document: Case): Case | undefined {
  const { micro, resolution } = document;
  // On a coarser mesh, pores may close.
  if (isFlow(document) || document.study === "concrete") return undefined;
  if (document.study === "resonance" || document.dimension === 1 || micro.kind === "random") return undefined;
  if (document.study === "cell" && micro.kind === "mesh") return undefined;
  const finest = Math.max(...[resolution ?? (micro.kind === "pixels" ? micro.size : 64)].flat());
  const coarse = PREVIEW_RESOLUTION[document.study] / (document.dimension - 1) ** 2;
  return finest > 1.25 * coarse ? { ...bareProblem(document), resolution: coarse } : undefined;
}

/** Under flow, each cell comes with its finer one. */
function finerFocusOf({ physics }: Case): Pick<Focus, "nested"> {
  return isFlow({ physics }) ? { nested: { picks: [useView.getState().within] } } : {};
}

/** The periodic unit cell of any case, for the tensor panel; a graded material is taken at the picked point. */
function unitCellOf(document: Case, picked: number[] | undefined): Case {
  if (document.study === "cell") return { ...withoutSweep(document), test: undefined } as Case;
  const foreign = new Set([...Object.keys(STUDY_KEYS[document.study]), "drafts", "checks", "demo"]);
  const shared = Object.fromEntries(Object.entries(document).filter(([key]) => !foreign.has(key)));
  const at = variesWithPosition(document) ? standpointOf(document, picked) : undefined;
  return { ...shared, study: "cell", coupling: "periodic", at, u: heldU(document) } as Case;
}

/** Compares all that a run depends on. Unchanged parts of a case are the same objects, and the first difference ends it. */
function sameProblem(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((entry, index) => sameProblem(entry, b[index], depth + 1));
  }
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  const ignored = depth === 0 ? ["title", "notes", "demo", "drafts", "target"] : [];
  return keys.every(
    (key) => ignored.includes(key) || sameProblem(a[key as keyof object], b[key as keyof object], depth + 1),
  );
}

let solved: {
  cell?: Case;
  focus?: Focus;
  study?: Case;
  probe?: object;
  vary?: Case;
  convergence?: Case;
  trust?: Case;
} = {};

/** The aggregate is to concrete what the unit cell is to the other studies, and follows its edits as fast. */
function packMix(document: CaseOf<"concrete">): void {
  const { version, study, seed } = document;
  const cell = parseCase({ version, study, experiment: "mix", seed });
  const sample = { ...cell, mix: mixOf(document) };
  if (sameProblem(sample, solved.cell)) return;
  solved = { ...solved, cell: sample };
  place(lanes.cell, { document: sample, budget: OPENING_BUDGET });
}

function solveCell(): void {
  const { document, edited } = useCaseStore.getState();
  if (!document) return;
  if (solved.cell && (solved.cell.study === "concrete") !== (document.study === "concrete")) {
    lanes.cell.clear();
    solved = { ...solved, cell: undefined };
  }
  if (document.study === "concrete") return packMix(document);
  const { picked, load } = useView.getState();
  const awaitsU = document.study === "hmm" && dependsOnU(document) && heldU(document) === undefined;
  const hasNoCell = (document.micro.kind === "random" && document.study !== "cell") || isFracture(document);
  if (hasNoCell || awaitsU || hasUnsymmetricCell(document)) {
    if (solved.cell) lanes.cell.clear();
    solved = { ...solved, cell: undefined };
    return;
  }
  const cell = sharpened(unitCellOf(document, picked), TENSOR_TOLERANCE);
  const { size } = kinematicsOf(document.physics, document.dimension);
  const row = document.study === "cell" || isFlow(document) ? Math.min(load, size - 1) : undefined;
  const focus = row === undefined ? undefined : { strain: filled(size, 0).with(row, 1), ...finerFocusOf(document) };
  if (sameProblem(cell, solved.cell) && sameProblem(focus, solved.focus)) return;
  solved = { ...solved, cell, focus };
  place(lanes.cell, { document: cell, focus, preview: previewOf(cell), budget: edited ? EDIT_BUDGET : OPENING_BUDGET });
}

/** In a lane of its own, so that the tensor itself still follows the pointer. */
function solveTrust(): void {
  const { cell, trust: before } = solved;
  const wanted = useTrust.getState().asked && cell?.study === "cell" && !isFlow(cell) && !cell.accuracy;
  const trust = wanted ? { ...bareProblem(cell), accuracy: true } : undefined;
  if (sameProblem(trust, before)) return;
  solved = { ...solved, trust };
  if (trust) place(lanes.trust, { document: trust, settle: true, budget: OPENING_BUDGET });
  else lanes.trust.clear();
}

function solveStudy(): void {
  const { document: whole, edited } = useCaseStore.getState();
  const document = whole && withoutSweep(whole);
  // To choose another region for editing poses no new problem.
  const posed = (own: Case | undefined): Case | undefined => (own?.study === "hmm" ? inFixedOrder(own) : own);
  if (!document || sameProblem(posed(document), posed(solved.study))) return;
  const before = solved.study;
  solved = { ...solved, study: document };
  const experimentOf = (own: Case | undefined): string | false => own?.study === "concrete" && own.experiment;
  const turned = experimentOf(before) !== experimentOf(document);
  if (
    turned ||
    before?.study !== document.study ||
    before.physics !== document.physics ||
    before.dimension !== document.dimension ||
    isPlastic(before) !== isPlastic(document) ||
    isFracture(before) !== isFracture(document)
  ) {
    lanes.study.clear();
    lanes.probe.clear();
  }
  const budget = edited ? EDIT_BUDGET : OPENING_BUDGET;
  // To choose an experiment is to ask for its run.
  if (document.study === "concrete")
    return place(lanes.study, { document, settle: true, budget: turned ? OPENING_BUDGET : budget });
  if (isPlastic(document)) {
    // To turn to plasticity is to ask for a longer run.
    const allowed = before && isPlastic(before) ? budget : OPENING_BUDGET;
    return place(lanes.study, { document, focus: { strain: [], test: true }, settle: true, budget: allowed });
  }
  // A breaking part is watched as it runs, so it is worth the longer wait after every edit.
  if (isFracture(document)) return place(lanes.study, { document, settle: true, budget: OPENING_BUDGET });
  if (document.study === "cell") return;
  place(lanes.study, { document, preview: previewOf(document), settle: document.study === "resonance", budget });
}

/** What the curve depends on, which the present value of the swept number is not; nothing if that number is gone. */
function curveProblemOf(document: Case): Case | undefined {
  if (!isSwept(document)) return undefined;
  try {
    return withNumbers(bareProblem(without(document, "convergence")), sweptNumbers(document, document.vary), 0);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function solveCurve(): void {
  const { document, edited } = useCaseStore.getState();
  const problem = document && curveProblemOf(document);
  if (sameProblem(problem, solved.vary)) return;
  const [before, after] = [solved.vary, problem].map((own) => (own && isSwept(own) ? own.vary : undefined));
  if (solved.vary?.study !== problem?.study || !sameProblem(before?.path, after?.path)) lanes.vary.clear();
  solved = { ...solved, vary: problem };
  if (!problem) return;
  // To change the sweep itself is to ask for it.
  const budget = edited && before === after ? EDIT_BUDGET : OPENING_BUDGET;
  place(lanes.vary, { document: problem, focus: { strain: [], curve: true }, settle: true, budget });
}

function solveConvergence(): void {
  const { document, edited } = useCaseStore.getState();
  const problem = document && isRefined(document) ? bareProblem(without(document, "vary")) : undefined;
  if (sameProblem(problem, solved.convergence)) return;
  const [before, after] = [solved.convergence, problem].map((own) =>
    own && isRefined(own) ? own.convergence : undefined,
  );
  if (solved.convergence?.study !== problem?.study) lanes.convergence.clear();
  solved = { ...solved, convergence: problem };
  if (!problem) return;
  const budget = edited && before === after ? EDIT_BUDGET : OPENING_BUDGET;
  place(lanes.convergence, { document: problem, focus: { strain: [], curve: true }, settle: true, budget });
}

/** The frame that the time slider shows of a conduction run, unless that is the last. */
function earlierFrame({ clocks } = useView.getState()): number | undefined {
  const { shown } = useRuns.getState().study;
  const last = (shown?.result.times?.length ?? 1) - 1;
  const frame = Math.round(clocks.study * last);
  return shown?.document.physics === "conduction" && frame < last ? frame : undefined;
}

/** While the part is breaking, its open cell is brought up to date whenever its lane is free. */
async function solveGrainCell(shown: Shown, picked: number[]): Promise<void> {
  const { cellFocus } = await import("../fracture/probe.ts");
  const isBusy = shown.quality === "partial" && lanes.probe.running && solved.probe === picked;
  if (isBusy || useView.getState().picked !== picked || useRuns.getState().study.shown !== shown) return;
  solved = { ...solved, probe: picked };
  const focus = cellFocus(shown.result.fracture!.films[0], picked);
  if (focus) lanes.probe.submit({ document: shown.document, focus, inspect: true, budget: Infinity });
  else lanes.probe.clear();
}

/** Follows the structure's result, since the picked cell is loaded with that result's strain. */
function solveProbe(): void {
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
    if (!sameProblem(order, solved.probe) || useRuns.getState().probe.status === "idle") lanes.probe.submit(order);
    solved = { ...solved, probe: order };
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

/** "done" means that everything on screen answers the case; a run that waits for Run or was cancelled has no answer. */
function publishStatus(): void {
  const statuses = Object.values(useRuns.getState()).map(({ status }) => status);
  const refused = useView.getState().dialog?.kind === "problem";
  const running = statuses.includes("running") || !useCaseStore.getState().document;
  const { dataset } = document.documentElement;
  dataset.status = refused
    ? "error"
    : running
      ? "running"
      : statuses.every((status) => status === "done" || status === "idle")
        ? "done"
        : "error";
}

export function startSolving(): void {
  const crashed = watchForCrash();
  lanes.cell.warmUp();
  useCaseStore.subscribe((state, before) => {
    if (crashed && !before.document) suspect = state.document;
    if (state.opening !== before.opening) {
      solved = {};
      lanes.cell.clear();
      lanes.vary.clear();
      lanes.convergence.clear();
      lanes.trust.clear();
      useTrust.setState({ asked: false });
    }
    solveStudy();
    solveCell();
    solveCurve();
    solveConvergence();
    solveTrust();
  });
  useTrust.subscribe(solveTrust);
  useView.subscribe((view, before) => {
    if (view.picked !== before.picked || view.estimate !== before.estimate || view.load !== before.load) solveProbe();
    else if (view.picked && earlierFrame(view) !== earlierFrame(before)) solveProbe();
    if (view.picked !== before.picked || view.load !== before.load) solveCell();
    if (view.picked !== before.picked) solveTrust();
    if (view.within !== before.within) (view.picked ? solveProbe : solveCell)();
    publishStatus();
  });
  useRuns.subscribe((runs, before) => {
    if (runs.study.shown !== before.study.shown) solveProbe();
    const { document } = useCaseStore.getState();
    if (runs.study.mesh !== before.study.mesh || (document && heldU(document, runs) !== heldU(document, before)))
      solveCell();
    publishStatus();
  });
}
