// FE²: a part whose every material point is a nonlinear micro model, along a load path.
import { extent, range } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { brief, grouped } from "../../../base/text.ts";
import { interpolate } from "../../../fem/locate.ts";
import { Space } from "../../../fem/space.ts";
import { elementSizes } from "../../../fem/strain-table.ts";
import { countOf, nodeCountOf, typeOfCell } from "../../../geometry/mesh.ts";
import { qualityOf } from "../../../geometry/quality.ts";
import { inner } from "../../../linalg/dense.ts";
import { dependsOnTime } from "../../../macro/conditions.ts";
import type { Equilibrium } from "../../../macro/solid/load-path.ts";
import { factorAt, Part, PartBody } from "../../../macro/solid/part.ts";
import { type Physics, physicsOf } from "../../../materials/laws.ts";
import { solidKinematics } from "../../../materials/solid/phase-law.ts";
import { ThreeCells } from "../../../micro/damage/three-cells.ts";
import { withAdditions } from "../../additions.ts";
import { throttled } from "../../cost.ts";
import { type PointPaths, type Result, resultOf } from "../../result.ts";
import type { Bank } from "../../solid/bank.ts";
import { mcaSettingsOf } from "../../solid/mca/settings.ts";
import { displacementFields, Reel } from "../../solid/reel.ts";
import { effortPlots, reportOf, runValues } from "../../solid/report.ts";
import { type Experiment, type PathRun, runAll } from "../../solid/runs.ts";
import { MAX_RECORDS, settingsOf } from "../../solid/settings.ts";
import { groupsOf } from "../../solid/sites.ts";
import type { RunContext } from "../../study.ts";
import { nodalRange } from "../comparisons.ts";
import { angleNote, doubtsAboutPart, doubtsAboutWindows } from "../doubts.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "../macro-run.ts";
import { locateProbes } from "../readings.ts";
import type { HmmValues } from "../run.ts";
import type { HmmCase } from "../schema.ts";
import { responseFields, smallStrain } from "./fields.ts";
import { gaugeOf, loadPlot } from "./load-curve.ts";
import { RegionMaterials } from "./materials.ts";
import type { SolidValues } from "./values.ts";

const PARTIAL_MS = 120;
/** Of all cells together. */
const MAX_DAMAGED_PARTS = 1e5;

/** What is kept of the case's own run: its frames, each point's strain at each step, and the last state. */
class Recording {
  readonly reel = new Reel();
  readonly path: PointPaths = { times: [], strains: [] };
  u!: Float64Array;
  work = 0;
  greatestStrain = 0;
  /** Those of the first step, in Voigt order. */
  tensors!: Float64Array;
  private readonly part: Part;
  private readonly physics: Physics;

  constructor(part: Part, physics: Physics) {
    this.part = part;
    this.physics = physics;
  }

  add({ variables }: PathRun, { time, place = time, u, forces, strain, response }: Equilibrium): void {
    const { part, physics } = this;
    this.u = part.displacementOf(u);
    this.work = inner(u, forces);
    this.greatestStrain = Math.max(this.greatestStrain, ...extent(strain).map(Math.abs));
    this.tensors ??= this.inVoigtOrder(response.tangent);
    this.path.times.push(time);
    this.path.strains.push(strain);
    this.reel.add(factorAt(part.options.path, place), [
      ...responseFields(part, physics, variables, strain, response),
      ...displacementFields(this.u, physics.dimension),
    ]);
  }

  /**
   * Nonlocal damage does not follow from a point's own strains, so it is kept too, if there is room. Deflated clusters
   * are averaged outside their cells, which so hold only their own damage.
   */
  addDamage({ settings }: PathRun, bank: Bank | undefined): void {
    const [model, ...others] = bank?.ownModels ?? [];
    if (!settings.nonlocal || settings.model === "deflated") return;
    if (!(model instanceof ThreeCells) || others.length > 0) return;
    if (model.count * model.parts <= MAX_DAMAGED_PARTS) (this.path.damage ??= []).push(model.actingDamage());
  }

  private inVoigtOrder(tangents: Float64Array): Float64Array {
    const { size } = this.physics;
    const { labels, size: full } = this.part.space.kinematics;
    const rows = this.physics.labels.map((label) => labels.indexOf(label));
    return new Float64Array(this.part.points.count * size ** 2).map(
      (_, at) =>
        tangents[(Math.floor(at / size ** 2) * full + rows[Math.floor(at / size) % size]) * full + rows[at % size]],
    );
  }
}

function stopsOf(legs: number, steps: number, points: number): number[] {
  if (legs * steps * points > MAX_RECORDS) {
    const problem = `${grouped(legs * steps)} load steps at ${grouped(points)} points are too many to keep.`;
    throw new InputError(`${problem} Take fewer steps, or coarsen the mesh.`, { path: ["macro", "solid", "steps"] });
  }
  return range(legs).flatMap((leg) => range(steps).map((k) => leg + (k + 1) / steps));
}

function partNotes({ macro, dimension, plane }: HmmCase, { space }: Part, plastic?: number): string[] {
  const { finite, partBBar } = macro.solid ?? {};
  const { degree = 1, simplex } = typeOfCell(space.mesh, 0);
  const locks = Boolean(plastic) && degree === 1 && (simplex || !partBBar) && (dimension === 3 || plane === "strain");
  return [
    locks && "The part's linear elements are too stiff where a material without pores flows. Degree 2 is not.",
    plastic === 0 && "No point has yielded. Raise the load, or lower the yield stress.",
    finite && "Loads keep their direction and size as the part deforms.",
  ].filter((note) => typeof note === "string");
}

export interface SolvedPart {
  solution: MacroSolution;
  result: Result<HmmValues & { solid: SolidValues }>;
  part: Part;
  runs: readonly PathRun[];
}

export async function solvePart(document: HmmCase, context: RunContext): Promise<SolvedPart> {
  const { arena, partial } = context;
  const { macro } = document;
  const { solid: keys = {} } = macro;
  const { path = [1], partBBar, serendipity } = keys;
  const mesh = meshOfCase(document);
  partial?.(resultOf({}, { structure: { mesh, fields: [] } }));

  const physics = physicsOf(document);
  const settings = settingsOf(keys, ["macro", "solid"]);
  if (settings.some(({ follow }) => follow) && (path.length > 1 || dependsOnTime(macro))) {
    const problem = "A crack is followed under loads that grow in proportion.";
    throw new InputError(`${problem} Give one load factor, and no formula in t.`, { path: ["macro", "solid", "path"] });
  }
  const macroRun = new MacroRun(arena, macro, mesh, physics);
  const probes = locateProbes(document, () => macroRun.locator);
  const space = new Space(mesh, solidKinematics(physics, settings[0].finite), macroRun.space.masters);
  const part = new Part(space, macro, { path, bBar: partBBar, serendipity });
  const { points } = part;
  const materials = new RegionMaterials(document, arena);
  const sizes = elementSizes(part.table, mesh.dimension);
  const groups = groupsOf(materials, materials.ofPoints(mesh, points), points.coordinates, part.table.weights, sizes);
  const gauge = gaugeOf(part, macroRun.thickness);
  if (settings.some(({ follow }) => follow) && gauge.driven === "force") {
    const problem = "A crack is followed under a support that moves: no force holds a part that has broken.";
    throw new InputError(`${problem} Prescribe a displacement.`, { path: ["macro", "solid", "follow"] });
  }
  const recording = new Recording(part, physics);
  const windows = { ...points, solved: new Uint8Array(points.count).fill(1) };

  const mca = settings.some(({ model }) => model === "mca") ? await import("./mca/index.ts") : undefined;

  let latest: readonly PathRun[] = [];
  const soFar = (): Result<object> =>
    resultOf(
      {},
      {
        ...loadPlot(latest, gauge),
        times: [...recording.reel.times],
        timeAxis: { name: "Load factor", symbol: "λ" },
        structure: { mesh, fields: recording.reel.fields, displacement: recording.u, windows },
      },
    );
  const show = throttled(PARTIAL_MS, () => partial?.(experiment.soFar()));
  const experiment: Experiment = {
    materials,
    groups,
    part,
    thickness: macroRun.thickness,
    size: space.kinematics.size,
    cellStart: points.cellStart,
    ends: path.map((_, leg) => leg + 1),
    stops: stopsOf(path.length, settings[0].steps, points.count),
    body: (own, definite) => new PartBody(own, part, definite),
    direct: async (own, chosen) => (await import("./direct.ts")).directBody(own, part, materials, groups, chosen),
    standIn: (run, own) =>
      run.settings.model === "mca" && mcaSettingsOf(run.settings).part > 0
        ? mca!.PartStandIn.of(part, materials, run, own)
        : undefined,
    read: gauge.read,
    soFar: () => withAdditions(soFar(), [effortPlots(latest)]),
    onStep(runs, state, bank) {
      latest = runs;
      if (runs.length === 1) {
        recording.add(runs[0], state);
        recording.addDamage(runs[0], bank);
      }
      show();
    },
  };
  const runs = (latest = await runAll(experiment, settings, context));
  const [own] = runs;
  if (!own.last) {
    const cause = own.warnings.join(" ") || "The material may give no path to a support, or the load is far too large.";
    throw new InputError(`The first load step has no solution: ${own.failure}. ${cause}`);
  }

  const { u, tensors, work, greatestStrain } = recording;
  const strain = settings[0].finite ? smallStrain(physics, own.last.strain) : own.last.strain;
  const energy = Math.sqrt(Math.abs(work) * macroRun.thickness);
  const solution: MacroSolution = {
    run: macroRun,
    u,
    tensors,
    strain,
    stress: own.last.stress,
    energy,
    relativeError: 0,
  };
  const quality = qualityOf(mesh);
  const celled = groups.filter(({ material }) => !materials.isPlain(material));
  const cells = celled.reduce((total, group) => total + group.points.length, 0);
  const greatestOf = (k: number): number =>
    extent(own.last!.variables.filter((_, at) => at % own.variables.length === k))[1];
  const solid: SolidValues = {
    complete: !own.failure,
    driven: gauge.driven,
    factor: recording.reel.times.slice(1),
    displacement: own.steps.map((step) => step.strain[0]),
    force: own.steps.map((step) => step.stress[0]),
    greatest: Object.fromEntries(own.variables.map(({ id }, k) => [id, greatestOf(k)])),
    runs: runValues(runs, path.length),
  };
  const values = {
    energy,
    probes: probes.map((location) => interpolate(location, u, physics.components)),
    ...nodalRange(solution),
    mesh: {
      cells: countOf(mesh.cells),
      nodes: nodeCountOf(mesh),
      unknowns: space.size,
      smallestAngle: quality.smallestAngle,
      largestAngle: quality.largestAngle,
    },
    windows: {
      total: cells,
      solved: cells,
      elements: celled[0] ? materials.get(celled[0].material).medium.resolution : [],
    },
    solid,
  };
  const firsts = new Map(celled.toReversed().map(({ material, at }) => [material, at]));
  const cellDoubts = [...firsts].flatMap(([number, at]) => {
    const material = materials.get(number);
    return doubtsAboutWindows(material, mesh, [at], material.medium.resolution);
  });
  const wording = { placeAt: (time: number) => `load factor ${brief(factorAt(path, time))}`, greatestStrain };
  const shown = soFar();
  const structure = { ...shown.structure!, windows: { ...windows, strain, path: recording.path } };
  const result = withAdditions({ ...shown, values, structure }, [
    effortPlots(runs),
    ...(await reportOf(runs, wording, context)),
    ...(mca?.mcaReport(runs, { part, physics, locator: macroRun.locator, strains: recording.path.strains }) ?? []),
    {
      warnings: [...cellDoubts, ...doubtsAboutPart(document, physics, solution)],
      notes: [
        ...partNotes(document, part, solid.greatest.plastic),
        ...angleNote(document, quality),
        ...(mesh.notes ?? []),
      ],
    },
  ]);
  return { solution, result: { ...result, warnings: [...new Set(result.warnings)] }, part, runs };
}
