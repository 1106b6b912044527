// FE-HMM for −∇·(a(x, x/ε, u) ∇u) = f (Abdulle and Vilmart 2011). Each window is linear, since u is frozen in it.
import { extent } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { countOf } from "../../../geometry/mesh.ts";
import type { Conductivity, Outcome } from "../../../macro/nonlinear/iteration.ts";
import type { Evaluated } from "../../../macro/nonlinear/problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { isClassical } from "../../../micro/methods.ts";
import { withAdditions } from "../../additions.ts";
import { throttled } from "../../cost.ts";
import { type Field, type Result, resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { distanceTo } from "../distance.ts";
import { type MacroSolution, meshOfCase } from "../macro-run.ts";
import { Materials } from "../materials.ts";
import { compared } from "../other-solutions.ts";
import { knownSolution, locateProbes } from "../readings.ts";
import { type HmmValues, reportOf } from "../report.ts";
import type { HmmCase } from "../schema.ts";
import { structureFields } from "../structure-fields.ts";
import { isUnsymmetric, madeOf } from "./dependence.ts";
import { adviceFor, failureOf, orderOf } from "./explanation.ts";
import { forecastOf } from "./forecast.ts";
import { type Others, solveOthers } from "./others.ts";
import { Part, type Solving } from "./part.ts";
import { historyOf, tensorCurves } from "./plots.ts";
import { oscillations, relabelled, windowReport } from "./report.ts";
import { settingsOf } from "./settings.ts";
import type { NonlinearValues, Run } from "./values.ts";
import { WindowLaw } from "./window-law.ts";

/** The windows' noise must stay below the last updates, and survive a difference quotient. */
const WINDOW_TOLERANCE = { classical: 1e-12, others: 1e-10 };

/** The case with windows that are accurate enough to iterate on. `u` is set, as the solver itself moves it. */
export function sharpened(document: HmmCase): HmmCase {
  const tolerance = WINDOW_TOLERANCE[isClassical(document.sampling.method.kind) ? "classical" : "others"];
  return { ...document, u: 0, tolerance: Math.min(document.tolerance, tolerance) };
}

function withCoarseCells(materials: Materials, resolution: number): Materials {
  const { sampling, materials: entries } = materials.document;
  const others = entries?.map((entry) => ({ ...entry, resolution }));
  return materials.with({ resolution, materials: others, sampling: { ...sampling, elements: undefined } });
}

function conductivityOf(law: WindowLaw): Conductivity {
  return (s, withSlopes) => law.at(s, withSlopes);
}

/** Windows that block some direction may leave the part without a solution, which its first linear problem shows. */
function refusingSingular(law: WindowLaw, { run }: Part): Conductivity {
  let checked = false;
  return async (s, withSlopes) => {
    const response = await law.at(s, withSlopes);
    const [warning] = checked ? [] : law.remarksOn(response.tensors, s).warnings;
    checked = true;
    try {
      if (warning && !madeOf(law.materials.document).some(isUnsymmetric)) run.solve(response.tensors);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${error.reason} ${warning}`, error.place) : error;
    }
    return response;
  };
}

/** Shows the iterates and their history as they come. Each run that ends is added to `runs`. */
function streaming(document: HmmCase, part: Part, runs: Run[], { partial }: RunContext): Solving {
  if (!partial) return { onEnd: (run) => runs.push(run) };
  let latest: { run: Run; state: Evaluated };
  const show = (): void => {
    const { run, state } = latest;
    const solved = new Uint8Array(state.s.length).fill(1);
    const fields = structureFields(physicsOf(document), solved, part.solutionOf(state));
    const nonlinear: NonlinearValues = { runs: structuredClone([...runs, run]), mean: part.meanOf(state) };
    partial(
      resultOf(
        { nonlinear },
        { ...historyOf(nonlinear.runs), structure: relabelled(fields, settingsOf(document).gravity) },
      ),
    );
  };
  const nowAndThen = throttled(60, show);
  return {
    onStep(run, state) {
      latest = { run, state };
      nowAndThen();
    },
    onEnd(run, state) {
      latest = { run, state };
      if (run.status === "converged") show();
      runs.push(run);
    },
  };
}

interface Iterated extends Pick<NonlinearValues, "runs" | "other"> {
  /** Of the case's own method, and of the fallback if there was one. */
  outcomes: Outcome[];
  coarseSolves: number;
}

async function iterateCase(law: WindowLaw, part: Part, guess: Float64Array, context: RunContext): Promise<Iterated> {
  const { materials } = law;
  const { method, coarse, both } = settingsOf(materials.document);
  const runs: Run[] = [];
  const solving = streaming(materials.document, part, runs, context);
  const rough = coarse ? new WindowLaw(withCoarseCells(materials, coarse), part.sites, guess, part.context) : undefined;
  const first = rough && (await part.attempt(conductivityOf(rough), method, "coarse", solving));
  const start = first?.attempt.status === "converged" ? first.state.u : part.start;
  const outcomes = await part.solve(refusingSingular(law, part), solving, start);
  const iterated = { runs, outcomes, coarseSolves: rough?.solves ?? 0 };
  if (!both || outcomes.length > 1) return iterated;

  const { attempt, state } = await part.attempt(
    conductivityOf(law),
    method === "newton" ? "fixed-point" : "newton",
    "comparison",
    solving,
  );
  if ([attempt, outcomes[0].attempt].some(({ status }) => status !== "converged")) return iterated;
  const gaps = state.u.map((value, i) => Math.abs(value - outcomes[0].state.u[i]));
  return { ...iterated, other: { iterations: attempt.updates.length, gap: extent(gaps)[1] } };
}

function unresolvedOf(
  solution: MacroSolution,
  { unresolved, resolved }: Others,
): { values: Partial<NonlinearValues>; fields: Field[] } {
  if (!unresolved) return { values: {}, fields: [] };
  return {
    values: {
      unresolved: { ...compared(solution, unresolved), resolvedL2: resolved && distanceTo(unresolved, resolved).L2 },
    },
    fields: [
      { id: "unresolved", label: "u by ordinary elements", on: "nodes", values: Float32Array.from(unresolved.u) },
    ],
  };
}

export async function solveCase(given: HmmCase, context: RunContext): Promise<[MacroSolution, Result<HmmValues>]> {
  const document = sharpened(given);
  const settings = settingsOf(document);
  const mesh = meshOfCase(document);
  context.partial?.(resultOf({}, { structure: { mesh, fields: [] } }));
  const materials = new Materials(document, context.arena);
  const part = new Part(materials, mesh, context);
  const { run, problem, sites } = part;
  const known = knownSolution(document, 1);
  const probes = locateProbes(document, () => run.locator);

  const guess = problem.sample(part.start).s;
  const law = await part.blamingStart(() => new WindowLaw(materials, sites, guess, part.context));
  context.forecast(forecastOf(law, part, context.pool.threads));
  const { runs, outcomes, other, coarseSolves } = await part.blamingStart(() => iterateCase(law, part, guess, context));
  const { attempt, state } = outcomes.at(-1)!;
  const converged = attempt.status === "converged";
  const failures = outcomes.filter((outcome) => outcome.attempt.status !== "converged").map(failureOf);

  const solution = part.solutionOf(state);
  const tableError = await law.tableError(state.tensors, state.s);
  const windows = windowReport(law, part, state, law.solves + coarseSolves, tableError);
  const others: Others = converged
    ? await solveOthers(materials, part, solution, context)
    : { values: {}, converged, warnings: [] };
  const solved = { ...solution, oscillationAt: oscillations(materials, part, state, solution) };
  const result = await reportOf(
    materials,
    { mesh, solution: solved, comparisons: { ...others, converged: true }, windows, probes, known },
    context,
  );

  const { inflow, outflow } = problem.flows(state);
  const unresolved = unresolvedOf(solution, others);
  const nonlinear: NonlinearValues = {
    runs,
    mean: part.meanOf(state),
    iterations: attempt.updates.length,
    order: orderOf(attempt),
    inflow: inflow * run.thickness,
    outflow: outflow * run.thickness,
    failure: failures[0],
    tableError,
    other,
    ...unresolved.values,
  };
  const middle = run.points.cellStart[countOf(mesh.cells) >> 1];
  const x = [...run.points.coordinates.subarray(middle * mesh.dimension, (middle + 1) * mesh.dimension)];
  const verdict = converged
    ? { notes: failures.map((failure) => `${failure} The fixed-point iteration took over, and converged.`) }
    : { warnings: [...failures, adviceFor(settings)] };
  const whole = withAdditions({ ...result, warnings: [], structure: relabelled(result.structure!, settings.gravity) }, [
    { ...verdict, values: { nonlinear }, converged, fields: unresolved.fields, ...historyOf(runs) },
    {
      warnings: [...result.warnings, ...others.warnings],
      ...tensorCurves(materials, sites.numbers[middle], x, extent(state.u)),
    },
  ]);
  return [solution, whole];
}
