// FE-HMM and FE-HMM-L for the wave equation (Stohrer 2013): the windows once, and then all waves in lockstep.
import { extent } from "../../../base/arrays.ts";
import { brief } from "../../../base/text.ts";
import { interpolate } from "../../../fem/locate.ts";
import { countOf, nodeCountOf } from "../../../geometry/mesh.ts";
import { qualityOf } from "../../../geometry/quality.ts";
import { reconstruction } from "../../../macro/continuous/reconstruction.ts";
import { WaveProblem } from "../../../macro/wave/problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { withAdditions } from "../../additions.ts";
import { type Result, resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { changingMaterials } from "../changing.ts";
import { modelKitOf } from "../choices/kits.ts";
import { angleNote, doubtsAboutPart, doubtsAboutWindows } from "../doubts.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { errorsAgainst, knownSolution, locateProbes } from "../readings.ts";
import type { HmmValues } from "../run.ts";
import type { HmmCase } from "../schema.ts";
import type { WindowTable } from "../window-table.ts";
import { WaveMaterials } from "./coefficients.ts";
import { checkCompanions, usedMaterials } from "./companions.ts";
import { accuracyOf, remarksOn } from "./doubts.ts";
import { figuresOf } from "./figures.ts";
import { steppingSeconds } from "./forecast.ts";
import type { Track } from "./lockstep.ts";
import { type MicroStage, windowStage } from "./multiscale.ts";
import { companionNames, settingsOf } from "./settings.ts";
import { Stage } from "./stage.ts";
import { planStudies } from "./studies.ts";
import type { WaveMeasured, WaveValues } from "./values.ts";

const NOT_INTERPOLATED = "The windows were not interpolated, since FE-HMM-L needs the correctors of each.";

function withoutInterpolation(document: HmmCase): HmmCase {
  if (!document.sampling.interpolate || settingsOf(document).method !== "long-time") return document;
  return { ...document, sampling: { ...document.sampling, interpolate: undefined } };
}

async function microStageOf(materials: Materials, problem: WaveProblem): Promise<MicroStage> {
  if (settingsOf(materials.document).method !== "cubic") return windowStage(materials, problem);
  return (await import("./cubic-coupling.ts")).cubicStage(materials, problem);
}

function windowDoubts(table: WindowTable, { space }: WaveProblem): string[] {
  const doubts = table
    .forecasts()
    .flatMap(({ material, elements }) =>
      doubtsAboutWindows(table.materials.get(material), space.mesh, table.centresOf(material), elements),
    );
  return [...new Set(doubts)];
}

function blowUpWarning({ wave: { spec, march }, twin }: Track): string {
  const advice = twin
    ? "Its matrix is not symmetric, so some waves on this mesh grow whatever the step. Coarsen the mesh, or take FE-HMM-L."
    : "Take a smaller step, and check that the loads stay finite.";
  return `The wave "${spec.name}" blew up, so the run was stopped at t = ${brief(march.n * march.dt)}. ${advice}`;
}

export async function solveCase(given: HmmCase, context: RunContext): Promise<[MacroSolution, Result<HmmValues>]> {
  const document = withoutInterpolation(given);
  const { macro, dimension } = document;
  const { arena } = context;
  const mesh = meshOfCase(document);
  context.partial?.(resultOf({}, { structure: { mesh, fields: [] } }));

  const physics = physicsOf(document);
  const materials = new WaveMaterials(document, arena);
  changingMaterials(document, materials.ofCells(mesh));
  const run = new MacroRun(arena, macro, mesh, physics);
  const settings = settingsOf(document);
  const problem = new WaveProblem(arena, run.space, macro, macro.time!, settings);
  const used = usedMaterials({ materials, problem });
  const known = knownSolution(document, 1);
  const probes = locateProbes(document, () => run.locator);
  checkCompanions({ materials, problem }, companionNames(document));
  const micro = await microStageOf(materials, problem);
  const microSeconds = await micro.seconds(context.pool.threads);
  const studies = planStudies(materials, problem, microSeconds);
  const unitCells = companionNames(document).filter((name) => name === "homogenized" || name === "boussinesq");
  context.forecast(
    microSeconds * (unitCells.length > 0 ? 2 : 1) + steppingSeconds(document, used, problem) + studies.seconds,
  );

  const begun = performance.now();
  const multiscale = await micro.solve(context);
  const windowSeconds = (performance.now() - begun) / 1000;
  const stage = await Stage.build({ materials, problem, run, multiscale }, context);
  const blown = stage.play(context);

  const { own, companions, film } = stage;
  const solution = { ...stage.solution(), relativeError: blown ? Infinity : 0 };
  const { figures, beside, comparison } = figuresOf(own, companions, document.probes, run.thickness);
  const accuracy = blown ? { values: {}, warnings: [] } : accuracyOf(materials, own, multiscale);
  const wave: WaveValues = {
    ...figures,
    stepLimit: multiscale.system.stepLimit(settings.order),
    ...multiscale.values,
    ...accuracy.values,
    ...(blown && { stoppedAt: own.march.n * own.march.dt }),
    beside,
  };
  const numbers = materials.ofPoints(mesh, run.points);
  const oscillationAt = reconstruction(
    (point) => materials.get(numbers[point]).model,
    run.points,
    solution,
    document.epsilon,
  );
  const quality = dimension > 1 ? qualityOf(mesh) : undefined;
  const [min, max] = extent(solution.u);
  const { tally } = multiscale;
  const values: HmmValues = {
    energy: solution.energy,
    probes: probes.map((location) => interpolate(location, solution.u, 1)[0]),
    min,
    max,
    mesh: {
      cells: countOf(mesh.cells),
      nodes: nodeCountOf(mesh),
      unknowns: run.space.size,
      ...(quality && { smallestAngle: quality.smallestAngle, largestAngle: quality.largestAngle }),
    },
    windows: tally.values,
    time: { steps: film.steps, step: own.march.dt, energyDrift: own.energyDrift },
    ...(document.compare && { comparison }),
    ...(known &&
      !blown && { errors: errorsAgainst(known, document.exact!.oscillating, { ...solution, oscillationAt }) }),
  };
  const steps = Object.entries({ own, ...companions }).map(([name, { seconds }]) => [name, seconds]);
  const measured: WaveMeasured = { windows: windowSeconds, steps: Object.fromEntries(steps) };
  const remarks = remarksOn(document, used);
  const result = resultOf(values, {
    ...stage.picture(),
    times: film.times.slice(0, own.frames.length),
    converged: tally.converged && stage.converged && !blown,
    warnings: [
      ...(blown ? [blowUpWarning(blown)] : []),
      ...(micro.table ? windowDoubts(micro.table, problem) : []),
      ...tally.warnings,
      ...doubtsAboutPart(document, physics, solution),
      ...stage.warnings,
      ...remarks.warnings,
      ...accuracy.warnings,
    ],
    notes: [
      ...tally.notes,
      ...(document === given ? [] : [NOT_INTERPOLATED]),
      ...remarks.notes,
      ...angleNote(document, quality),
      ...(mesh.notes ?? []),
    ],
    measured: { wave: measured },
  });
  const { againstEpsilon, additions } = await studies.run(context);
  const ofModel = micro.table && (await modelKitOf(document.sampling)?.report?.(materials, solution, context));
  const ofWave = { values: { wave: { ...wave, ...(againstEpsilon && { againstEpsilon }) } } };
  return [solution, withAdditions(result, [ofWave, ...additions, ofModel ?? {}])];
}
