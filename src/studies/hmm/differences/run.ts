// Finite difference HMM for waves over long time (Engquist, Holst and Runborg 2011).
import { clamp, extent, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, grouped } from "../../../base/text.ts";
import { countOf, nodeCountOf } from "../../../geometry/mesh.ts";
import { COURANT_LIMIT, LEAST_CELLS } from "../../../linalg/staggered.ts";
import { relativeErrors } from "../../../macro/continuous/errors.ts";
import { stepsAsked } from "../../../macro/wave/steps.ts";
import { lineProblemOf } from "../../../macro/differences/line-problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { withAdditions } from "../../additions.ts";
import { type Result, resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { nodalRange } from "../comparisons.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "../macro-run.ts";
import { Materials } from "../materials.ts";
import { changesInTime } from "../moment.ts";
import { knownSolution, locateProbes, smoothRule } from "../readings.ts";
import type { HmmValues } from "../run.ts";
import type { HmmCase } from "../schema.ts";
import { dispersionPlots } from "./dispersion.ts";
import { FluxStudy } from "./flux-study.ts";
import { FluxPoints, fluxTaken } from "./fluxes.ts";
import { MicroProblems, UPDATE_SECONDS } from "./micro-jobs.ts";
import { blowUpWarning, phaseWarnings, seamWarning } from "./remarks.ts";
import { resolverOf } from "./resolved.ts";
import { Screening } from "./screening.ts";
import { PATH, settingsOf } from "./settings.ts";
import { pointValues, spaceTimeFields } from "./shown-point.ts";
import { STEP_SHARE, stabilityOf, stepsOf } from "./steps.ts";
import type { DifferencesValues } from "./values.ts";
import { checkWanted, type Line, steppedWave, wantedOnMacroGrid, type Wave, wavesOnMacroGrid } from "./waves.ts";

/** A step costs as much as so many nodes besides its own; and this many times more if it reads formulas or solves. */
const STEP_OVERHEAD = 60;
const SLOW_STEP = 12;

function lineOf(document: HmmCase, context: RunContext): Line {
  const { macro } = document;
  const mesh = meshOfCase(document);
  context.partial?.(resultOf({}, { structure: { mesh, fields: [] } }));
  if (countOf(mesh.cells) < LEAST_CELLS)
    throw new InputError(`The stencil needs at least ${LEAST_CELLS} cells.`, { path: ["macro", "mesh", "cells"] });
  const materials = new Materials(document, context.arena);
  const numbers = materials.ofCells(mesh);
  const changing = [...new Set(numbers)].find((number) => changesInTime(document, number));
  if (changing !== undefined) {
    throw new InputError("The material of a wave cannot depend on t.", {
      path: changing === 0 ? ["micro"] : ["materials", changing - 1],
    });
  }
  const run = new MacroRun(context.arena, macro, mesh, physicsOf(document));
  return {
    arena: context.arena,
    run,
    problem: lineProblemOf(run.space, macro, macro.time!),
    problems: new MicroProblems(materials),
    settings: settingsOf(document),
    numbers,
    end: macro.time!.end,
  };
}

function fluxPointsOf({ problem: { origin, length }, problems, settings, numbers, run }: Line): FluxPoints {
  const { at = origin + length / 2 } = settings;
  if (!(at >= origin && at <= origin + length)) {
    const problem = `x = ${brief(at)} is not on the line, which runs from ${brief(origin)} to ${brief(origin + length)}.`;
    throw new InputError(problem, { path: [...PATH, "at"] });
  }
  const cell = clamp(Math.floor(((at - origin) / length) * numbers.length), 0, numbers.length - 1);
  return new FluxPoints(problems, settings, run.points.coordinates, numbers, at, cell);
}

/** Nodes times steps of all waves on the macro grid, for a speed that is guessed before the flux is known. */
function macroUpdates(line: Line, speed: number): number {
  const { problem, numbers, end, settings } = line;
  const time = line.problems.materials.document.macro.time!;
  const chosen = (end * speed * numbers.length) / (STEP_SHARE * COURANT_LIMIT * problem.length);
  const waves = (1 + wantedOnMacroGrid(line).length) * (problem.changes ? SLOW_STEP : 1);
  const steps = Math.max(stepsAsked(time), time.step ? 0 : chosen);
  return steps * (numbers.length + STEP_OVERHEAD) * (waves + (settings.wellPosed ? SLOW_STEP : 0));
}

function distancesOf(
  { run }: Line,
  waves: readonly Wave[],
): Pick<DifferencesValues, "fromResolved" | "multiscaleFrom"> {
  const ends = new Map(waves.map((wave) => [wave.name, wave.along(run.space.mesh.coordinates)()]));
  const norm = (u: Float64Array): number =>
    Math.sqrt(sum(u.map((value, node) => value ** 2 / (node === 0 || node === u.length - 1 ? 2 : 1))));
  const distance = (u: Float64Array, truth: Float64Array): number =>
    norm(u.map((value, node) => value - truth[node])) / (norm(truth) || 1);
  const ofOthers = (own: string, measure: (u: Float64Array) => number): Record<string, number> =>
    Object.fromEntries([...ends].filter(([name]) => name !== own).map(([name, u]) => [name, measure(u)]));
  const resolved = ends.get("resolved");
  return {
    multiscaleFrom: ofOthers("multiscale", (u) => distance(ends.get("multiscale")!, u)),
    ...(resolved && { fromResolved: ofOthers("resolved", (u) => distance(u, resolved)) }),
  };
}

export async function solveCase(document: HmmCase, context: RunContext): Promise<[MacroSolution, Result<HmmValues>]> {
  const line = lineOf(document, context);
  const { run, problem, problems, settings, numbers, end } = line;
  const { threads } = context.pool;
  const known = knownSolution(document, 1);
  locateProbes(document, () => run.locator);
  checkWanted(line);
  const points = fluxPointsOf(line);
  const { shown } = points;
  const box = problems.boxOf(shown);
  const { period, cell } = problems.using(shown, (medium) => ({
    period: medium.periodOf(document.epsilon),
    cell: medium.hasCell ? medium.cellAt(shown.x) : undefined,
  }));
  const speed = Math.sqrt(extent(box.a)[1]);
  const study = new FluxStudy(problems, settings, shown, problem.length);
  const resolver = document.compare?.resolved ? resolverOf(line, speed) : undefined;
  const ahead = points.updatesAhead(threads) + study.updatesAhead(threads) + macroUpdates(line, speed);
  context.forecast(UPDATE_SECONDS * ahead + (resolver?.seconds ?? 0));

  const { flux, windows, notes } = await points.solve(context);
  const microUpdates = problems.updates;
  const stability = stabilityOf(flux, problem.length);
  const steps = stepsOf(stability, period, document.macro.time!, settings);
  const multiscale = steppedWave("multiscale", line, flux, steps);
  const resolved = resolver?.start(steps);
  const waves = [multiscale, ...(resolved ? [resolved] : []), ...wavesOnMacroGrid(line, steps)];
  const screening = new Screening(line, waves, steps, flux[0]);
  screening.run(context);
  const { blown, film } = screening;
  const solution = screening.solution();

  const [answer] = await problems.solveAll([shown], context, "Micro problem");
  const scheme = { H: stability.spacing / period, dt: end / steps / period, flux: fluxTaken(answer, settings) };
  const differences: DifferencesValues = {
    at: shown.x,
    ...pointValues(answer, box, cell, period, settings),
    stability,
    ...(blown ? { blewUpAt: blown.t } : distancesOf(line, waves)),
    updates: { micro: microUpdates, macro: multiscale.updates, ...(resolved && { resolved: resolved.updates }) },
  };
  const values: HmmValues = {
    energy: solution.energy,
    probes: [...multiscale.along(document.probes.map(([x]) => x))()],
    ...nodalRange(solution),
    mesh: { cells: numbers.length, nodes: nodeCountOf(run.space.mesh), unknowns: run.space.size },
    windows,
    time: { steps: film.at.at(-1)!, step: end / steps },
    ...(known && !blown && { errors: relativeErrors(run.space, solution.u, { ...known, level: 0 }, smoothRule) }),
  };

  const causes = { grid: stability.spacing < stability.leastSpacing, step: end / steps > stability.greatestStep };
  const ofMedia = [...new Set(numbers)].flatMap((number) =>
    problems.materials.using(number, ({ medium }) => [
      ...medium.warnings,
      ...(number === shown.material ? (medium.survey?.([shown.x]) ?? []) : []),
    ]),
  );
  const unguarded = `The scheme is past its stability limit, so this result cannot be trusted: a longer run may blow up.`;
  const result = resultOf(values, {
    ...screening.pictures(),
    // Only a page shows it.
    micro: context.partial && spaceTimeFields(box),
    converged: !blown,
    warnings: [
      ...(blown ? [blowUpWarning(blown.name, blown.t, causes)] : causes.grid || causes.step ? [unguarded] : []),
      ...new Set(ofMedia),
      ...(blown ? [] : phaseWarnings(line, flux, film, period, cell)),
      ...(resolved ? seamWarning(line) : []),
    ],
    notes: [
      `Each flux comes from waves in a box of ${grouped(box.a.length)} cells.`,
      ...notes,
      ...(resolver ? [resolver.note] : []),
    ],
  });
  const studied = cell ? await study.run(cell, context) : {};
  return [solution, withAdditions(result, [{ values: { differences } }, dispersionPlots(cell, scheme), studied])];
}
