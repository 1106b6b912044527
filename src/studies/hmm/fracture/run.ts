// Adaptive multiscale fracture of a polycrystalline part, and the direct simulation of the same grains.
import { extent, range } from "../../../base/arrays.ts";
import { counted } from "../../../base/text.ts";
import { interpolate, type Location, Locator } from "../../../fem/locate.ts";
import { countOf, type Mesh, nodeAt, nodeCountOf } from "../../../geometry/mesh.ts";
import { qualityOf } from "../../../geometry/quality.ts";
import { AdaptivePath } from "../../../macro/fracture/adaptive-path.ts";
import type { CoupledPart } from "../../../macro/fracture/coupled-part.ts";
import { withAdditions } from "../../additions.ts";
import { throttled } from "../../cost.ts";
import { displacementFields } from "../../solid/reel.ts";
import { type Result, resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { locateProbes } from "../readings.ts";
import type { HmmValues } from "../run.ts";
import type { HmmCase } from "../schema.ts";
import { Gauge, nodalSizes } from "./gauge.ts";
import { Logbook } from "./logbook.ts";
import { fracturePlots, METHOD_LABELS } from "./plots.ts";
import { gapOf, remarksOn } from "./report.ts";
import { type Setup, setupOf } from "./setup.ts";
import { CELLED, type FractureMethod, type FractureValues, RESOLVED } from "./values.ts";

const PARTIAL_MS = 200;
/** Refinement ends the run beyond this. Down to the size of a grain it never gets there. */
const MAX_CELLS = { least: 20_000, perGrain: 16 };
const AT_EDGE =
  "A crack has reached the edge of the zone of grains, where it cannot open, so the part is too strong from then on. Widen the zone.";

/** The crack passes some √grains grains; the cost of a step grows a little faster than the number that are resolved. */
function secondsOf(
  { settings: { divisions, step, cellGrains, until }, grains }: Setup,
  method: FractureMethod,
): number {
  const steps = ((Math.sqrt(grains) * divisions) / step) * (1.1 - Math.sqrt(until));
  const resolved = method === "direct" ? grains : method === "fe2" ? 0 : Math.min(grains, 8 * Math.sqrt(grains));
  const cells = method === "direct" ? 0 : 5e-3 * Math.sqrt(grains) * (cellGrains * divisions) ** 2;
  return 0.2 + cells + 1.2e-5 * steps * divisions ** 2 * resolved ** 1.15;
}

/** Follows one path to its end, and leaves the last equilibrium in the logbook. */
async function follow(setup: Setup, logbook: Logbook): Promise<void> {
  const { specimen, settings, layout } = setup;
  const { values } = logbook;
  const isDirect = values.method === "direct" || (values.method === "adaptive" && settings.threshold === 0);
  const kinds = layout.kinds.map((kind) => (isDirect && kind === CELLED ? RESOLVED : kind));
  const limits = {
    ...settings,
    threshold: values.method === "adaptive" ? settings.threshold : undefined,
    margin: settings.margin * settings.grainSize,
    step: settings.step * specimen.law.finalOpening,
    limit: settings.limit ?? Infinity,
    maxCells: Math.max(MAX_CELLS.least, MAX_CELLS.perGrain * setup.grains, 4 * layout.kinds.length),
  };
  const path = new AdaptivePath(specimen, { ...layout, kinds }, limits, logbook);
  try {
    const { cutBacks, failure } = await path.run();
    Object.assign(values, { cutBacks, iterations: path.iterations, secantSteps: path.secantSteps });
    if (failure && !logbook.isFinished()) logbook.stop(failure);
    logbook.camera.close(values.steps, logbook.last.part, logbook.last.survey);
  } finally {
    path.release();
  }
}

function fractureValues(
  { settings, specimen, grains }: Setup,
  gauge: Gauge,
  logbooks: readonly Logbook[],
): FractureValues {
  const { law, cell } = specimen;
  const { grainSize, strength, energy, threshold, smallest } = settings;
  const runs = logbooks.map(({ values }) => structuredClone(values));
  const gap = gapOf(runs);
  return {
    driven: gauge.driven,
    grains,
    settings: { grainSize, strength, energy, threshold, smallest, cellSize: cell.side },
    law: { finalOpening: law.finalOpening, stiffness: law.stiffness, crackDamage: law.crackDamage },
    runs,
    ...(gap && { gap }),
  };
}

/** The displacements of the nodes of the case's own mesh, and at the probes, which may lie in a resolved grain. */
function displacementsOf(
  part: CoupledPart,
  mesh: Mesh,
  probes: readonly Location[],
): { u: Float64Array; probes: number[][] } {
  const { whole, coarseLinks } = part.coupling;
  const coarse = part.coarseDisplacements();
  const everywhere = Float64Array.from([...coarse, ...part.fineFields().displacement]);
  const locator = new Locator(whole);
  const at = (point: readonly number[]): number[] => {
    const location = locator.locate(point);
    return location ? interpolate(location, everywhere, 2) : [NaN, NaN];
  };
  const u = coarse.slice(0, mesh.coordinates.length);
  for (const node of range(nodeCountOf(mesh)))
    if (coarseLinks[node].length === 0) u.set(at(nodeAt(mesh, node)), 2 * node);
  return { u, probes: probes.map((location) => at(interpolate(location, mesh.coordinates, 2))) };
}

export async function run(
  document: HmmCase,
  context: RunContext,
): Promise<Result<HmmValues & { fracture: FractureValues }>> {
  const setup = setupOf(document, context.arena);
  const { mesh, settings, specimen } = setup;
  context.partial?.(resultOf({}, { structure: { mesh, fields: [] } }));
  const locations = locateProbes(document, () => new Locator(mesh));
  const gauge = new Gauge(setup.loading, document.macro.thickness ?? 1);
  const methods = [settings.method, ...(settings.compare && settings.method !== "direct" ? ["direct" as const] : [])];
  context.forecast(methods.reduce((total, method) => total + secondsOf(setup, method), 0));

  const logbooks: Logbook[] = [];
  const orientations = Float32Array.from(specimen.grains.crystal.orientations);
  const soFar = (): Result<{ fracture: FractureValues }> => {
    const fracture = fractureValues(setup, gauge, logbooks);
    const films = logbooks.map(({ camera }) => camera.film());
    const times = films[0].frames.map(({ step }) => fracture.runs[0].path.factor[step]);
    const timeAxis = { name: "Load step", symbol: "γ" };
    return resultOf({ fracture }, { ...fracturePlots(fracture), times, timeAxis, fracture: { films, orientations } });
  };
  const show = throttled(PARTIAL_MS, () => context.partial?.(soFar()));
  const seconds: number[] = [];
  let share = 0;
  for (const [index, method] of methods.entries()) {
    const start = performance.now();
    const logbook: Logbook = new Logbook(method, setup, gauge, () => {
      share = Math.max(share, (index + logbook.share()) / methods.length);
      context.progress({ share, label: `${METHOD_LABELS[method]} run, ${counted(logbook.values.steps, "step")}` });
      if (context.partial) show();
    });
    logbooks.push(logbook);
    await follow(setup, logbook);
    seconds.push((performance.now() - start) / 1000);
  }

  const [{ last, values: own }] = logbooks;
  const { u, probes } = displacementsOf(last.part, mesh, locations);
  const [min, max] = extent(nodalSizes(u));
  const { smallestAngle, largestAngle } = qualityOf(mesh);
  const cells = last.part.celled.length;
  const reachedEdge = logbooks.some(({ peakAtEdge }) => peakAtEdge !== undefined);
  const shown = soFar();
  const values = {
    energy: Math.sqrt(Math.max(0, 2 * own.path.stored[own.steps])),
    probes,
    min,
    max,
    mesh: { cells: countOf(mesh.cells), nodes: nodeCountOf(mesh), unknowns: own.unknowns, smallestAngle, largestAngle },
    windows: { total: cells, solved: cells, elements: [] },
    ...shown.values,
  };
  return withAdditions({ ...shown, values, structure: { mesh, fields: displacementFields(u, 2), displacement: u } }, [
    {
      warnings: [...setup.warnings, ...(reachedEdge ? [AT_EDGE] : [])],
      notes: mesh.notes,
      measured: { fracture: { seconds } },
    },
    remarksOn(values.fracture, settings.meshError),
  ]);
}
