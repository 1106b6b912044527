// Decides what is solved when the case or the view changes.
import { filled } from "../../base/arrays.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { dependsOnU } from "../../micro/medium/build.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { mixOf } from "../../studies/concrete/settings.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import { hasUnsymmetricCell } from "../../studies/hmm/nonlinear/dependence.ts";
import { type Case, type CaseOf, parseCase } from "../../studies/registry.ts";
import type { Focus } from "../../studies/study.ts";
import { bareProblem, isSwept, without, withoutSweep } from "../../studies/vary/swept-case.ts";
import { inFixedOrder } from "../edits/regions.ts";
import { isFracture } from "../fracture/entries.tsx";
import { isPlastic } from "../solid/shape.ts";
import { useCaseStore } from "./case-store.ts";
import { watchForCrash } from "./crash-guard.ts";
import { holdBack, lanes, place } from "./lanes.ts";
import { earlierFrame, finerFocusOf, forgetProbe, solveProbe } from "./probing.ts";
import { curveProblemOf, previewOf, sameProblem, sharpened, unitCellOf } from "./problems.ts";
import { useRuns } from "./run-store.ts";
import { heldU } from "./standpoint.ts";
import { useTrust } from "./trust-store.ts";
import { useView } from "./view-store.ts";

/** Forecast seconds up to which a case runs unasked: after an edit, and on being opened. */
const EDIT_BUDGET = 5;
const OPENING_BUDGET = 20;
const TENSOR_TOLERANCE = 1e-7;

let solved: {
  cell?: Case;
  focus?: Focus;
  study?: Case;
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
    if (crashed && !before.document) holdBack(state.document);
    if (state.opening !== before.opening) {
      solved = {};
      forgetProbe();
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
