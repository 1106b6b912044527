// Elastic constants against the size of the cell, with their scatter (Rezakhani, Zhou and Cusatis 2017, §3.1.1).
import { range, sum } from "../../../base/arrays.ts";
import { type Failure, fromFailure, InputError, toFailure } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import { doublesAt, withArena } from "../../../kernels/heap.ts";
import { type Matrix, symmetricInverse, symmetrise } from "../../../linalg/dense.ts";
import { elasticLaw, ParticleBody } from "../../../micro/particles/body.ts";
import { uniaxialLoad } from "../../../micro/particles/elastic-limits.ts";
import { entryOf } from "../../../micro/particles/lattice.ts";
import {
  curvatureStiffness,
  type ElasticCell,
  elasticResponses,
  homogenize,
} from "../../../micro/particles/rve-elastic.ts";
import { throttled } from "../../cost.ts";
import { meanOf } from "../../resonance/statistics.ts";
import { type Plot, type Result, resultOf, type Series } from "../../result.ts";
import type { JobHandler, RunContext } from "../../study.ts";
import { facetGeometry } from "../facet-picture.ts";
import type { ParticlePicture } from "../picture.ts";
import { recipeOf } from "../recipe.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { type CellChoice, cellModel, countsOf, deviation, distinctSizes, expectedFacets, mean } from "./cells.ts";
import { meanCounts, PARTIAL_MS, UPDATES_PER_SECOND, UPDATES_TO_BUILD } from "./cells.ts";
import type { CellCounts, ElasticValues, SizeValues } from "./values.ts";

type Solved = Omit<ElasticCell, "modes"> & CellCounts & { curvatureStiffness: Matrix };
/** A cell that cannot be packed costs the study only that cell. */
type Answer = Solved | { failure: Failure };

const SIZE_LABEL = "Cell size over coarsest particle, D/dₐ";
const PLOTS: Plot[] = [
  { id: "E", title: "Young's modulus against cell size", xLabel: SIZE_LABEL, yLabel: "E, GPa" },
  { id: "nu", title: "Poisson's ratio against cell size", xLabel: SIZE_LABEL, yLabel: "ν" },
  { id: "scatter", title: "Scatter between cells", xLabel: SIZE_LABEL, yLabel: "Standard deviation of E, %" },
  {
    id: "couple",
    title: "Couple stress per curvature",
    xLabel: SIZE_LABEL,
    yLabel: "μ/κ, N",
    logX: true,
    logY: true,
  },
];

/** Fifteen solves, whose iterations grow with the cell's width. */
function costOf(facets: number): number {
  return facets * (UPDATES_TO_BUILD + 12 * Math.cbrt(facets));
}

function solve(document: ConcreteCase, choice: CellChoice, onIteration?: () => void): Answer {
  try {
    return withArena((arena) => {
      const model = cellModel(document, arena, choice, true);
      const { stiffness, E, nu, bulk, shear } = homogenize(model, onIteration);
      const curved = symmetrise(curvatureStiffness(model, onIteration));
      return { ...countsOf(model), stiffness: symmetrise(stiffness), E, nu, bulk, shear, curvatureStiffness: curved };
    });
  } catch (error) {
    if (error instanceof InputError && error.place.path?.[0] === "mix") return { failure: toFailure(error) };
    throw error;
  }
}

export function createHandler(document: ConcreteCase): JobHandler<CellChoice, Answer> {
  return (choice) => solve(document, choice);
}

function summaryOf(size: number, cells: readonly Solved[]): SizeValues {
  const each = (key: "E" | "nu" | "bulk" | "shear"): number[] => cells.map((cell) => cell[key]);
  const axial = cells.flatMap(({ stiffness }) =>
    symmetricInverse(stiffness)
      .slice(0, 3)
      .map((row, axis) => 1 / row[axis]),
  );
  const curved = meanOf(cells.map((cell) => cell.curvatureStiffness));
  const diagonal = curved.map((row, entry) => row[entry]);
  return {
    size,
    samples: cells.length,
    ...meanCounts(cells),
    E: mean(each("E")),
    EDeviation: deviation(each("E")),
    nu: mean(each("nu")),
    nuDeviation: deviation(each("nu")),
    bulk: mean(each("bulk")),
    shear: mean(each("shear")),
    axialDeviation: deviation(axial),
    bending: mean(diagonal.filter((_, entry) => entry % 4 !== 0)),
    torsion: mean(diagonal.filter((_, entry) => entry % 4 === 0)),
    stiffness: meanOf(cells.map(({ stiffness }) => stiffness)),
    curvatureStiffness: curved,
  };
}

function seriesOf({ sizes, frozen }: ElasticValues, largest: number, widest: number): Series[] {
  const x = sizes.map(({ size }) => size / largest);
  const line = (plot: string, name: string, of: (row: SizeValues) => number, rest: Partial<Series>): Series => ({
    plot,
    name,
    x,
    y: sizes.map(of),
    ...rest,
  });
  const level = (plot: string, y: number): Series => {
    return { plot, name: "Without fluctuations", role: "guide", x: [0, widest / largest], y: [y, y] };
  };
  const scattered = sizes.some(({ samples }) => samples > 1);
  return [
    line("E", "Cells", ({ E }) => E / 1000, { group: 0, errors: sizes.map((row) => row.EDeviation / 1000) }),
    level("E", frozen.E / 1000),
    line("nu", "Cells", ({ nu }) => nu, { group: 0, errors: sizes.map((row) => row.nuDeviation) }),
    level("nu", frozen.nu),
    line("scatter", "Along an axis", (row) => (100 * row.axialDeviation) / row.E, { group: 1 }),
    ...(scattered ? [line("scatter", "Isotropic part", (row) => (100 * row.EDeviation) / row.E, { group: 0 })] : []),
    line("couple", "Bending", ({ bending }) => bending, { group: 0 }),
    line("couple", "Torsion", ({ torsion }) => torsion, { group: 1 }),
    line("couple", "E D²/12", ({ E, size }) => (E * size ** 2) / 12, { role: "curve" }),
  ];
}

/** How the facets share a uniaxial stress along x. */
function pictureOf(document: ConcreteCase, choice: CellChoice): ParticlePicture {
  return withArena((arena) => {
    const model = cellModel(document, arena, choice);
    const { mesh, facets, lattice, law } = model;
    const [{ unknowns, stresses }] = elasticResponses(model, [uniaxialLoad(0, 1)]);
    const body = new ParticleBody(arena, lattice, elasticLaw(arena, lattice, law.elasticity));
    body.q.set(unknowns);
    body.respond();
    const tractions = doublesAt(body.traction, 3 * lattice.slotCount);
    const values = Float32Array.from(lattice.slotOf, (slot) => tractions[entryOf(slot, 0)] / stresses[0]);
    return {
      id: "cell",
      label: `Cell of ${brief(choice.size)} mm`,
      geometry: facetGeometry(mesh, facets),
      fields: [{ id: "traction", label: "Normal traction per unit σ₁₁", on: "cells", values, signed: true }],
    };
  });
}

export async function run(document: ConcreteCase, context: RunContext): Promise<Result<{ elastic: ElasticValues }>> {
  const { pool, signal } = context;
  const { samples, sizes: given } = sectionOf(document, "elastic");
  const { E0, alpha } = sectionOf(document, "facet");
  const { largest } = recipeOf(document);
  const sizes = distinctSizes(given);
  const jobs = sizes.flatMap((size) => range(samples).map((sample) => ({ size, sample })));
  const costs = new Map(sizes.map((size) => [size, costOf(expectedFacets(document, size))]));
  const total = samples * sum([...costs.values()]);
  context.forecast(total / UPDATES_PER_SECOND / Math.min(pool.threads, jobs.length));

  const answers = new Map<CellChoice, Answer>();
  const answersOf = (size: number): Answer[] => jobs.flatMap((job) => (job.size === size && answers.get(job)) || []);
  const isSolved = (answer?: Answer): answer is Solved => answer !== undefined && !("failure" in answer);
  const usual = sectionOf(document, "rve").size;
  const byNearness = jobs.toSorted((a, b) => Math.abs(a.size - usual) - Math.abs(b.size - usual));
  let picture: ParticlePicture | undefined;
  const soFar = (): Result<{ elastic: ElasticValues }> => {
    const rows = sizes.flatMap((size) => {
      const solved = answersOf(size).filter(isSolved);
      return solved.length > 0 ? [summaryOf(size, solved)] : [];
    });
    const frozen = { E: (E0 * (2 + 3 * alpha)) / (4 + alpha), nu: (1 - alpha) / (4 + alpha) };
    const elastic = { E: rows.at(-1)?.E, nu: rows.at(-1)?.nu, frozen, sizes: rows };
    const shown = byNearness.find((job) => !answers.has(job) || isSolved(answers.get(job)));
    if (shown && answers.has(shown)) picture ??= pictureOf(document, shown);
    const series = seriesOf(elastic, largest, sizes[sizes.length - 1]);
    return resultOf({ elastic }, { plots: PLOTS, series, concrete: picture && { particles: [picture] } });
  };
  let done = 0;
  const report = (): void =>
    context.progress({ share: done / total, label: `Solved ${answers.size} of ${jobs.length} cells` });
  const show = throttled(PARTIAL_MS, () => context.partial?.(soFar()));
  const reportNowAndThen = throttled(PARTIAL_MS, report);
  await pool.run<CellChoice, Answer>({
    document,
    jobs,
    signal,
    handler: (choice) => solve(document, choice, reportNowAndThen),
    shardable: { of: "concrete", seconds: () => jobs.map(({ size }) => costs.get(size)! / UPDATES_PER_SECOND) },
    receive(answer, job) {
      answers.set(job, answer);
      done += costs.get(job.size)!;
      report();
      show();
    },
  });

  const refused = sizes.flatMap((size) => {
    const failures = answersOf(size).flatMap((answer) => (isSolved(answer) ? [] : [answer.failure]));
    return failures.length > 0 ? [{ size, count: failures.length, failure: failures[0] }] : [];
  });
  if (![...answers.values()].some(isSolved)) throw fromFailure(refused[refused.length - 1].failure);
  return {
    ...soFar(),
    warnings: refused.map(
      ({ size, count, failure }) =>
        `Of ${brief(size)} mm, ${count} of ${samples} cells are left out. ${failure.reason}`,
    ),
    notes: [
      "E and ν are those of the isotropic part of each cell's stiffness. An error bar is one standard deviation.",
    ],
  };
}
