// Deflated clusters and implicit-explicit steps (Deng, Apelian and Bostanabad 2023) as a nonlinear micro model.
import { InputError } from "../../../base/errors.ts";
import { counted } from "../../../base/text.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { type PointMaterial, pointMaterial } from "../../../materials/solid/implicit-explicit.ts";
import { ThreeCells } from "../../../micro/damage/three-cells.ts";
import { clustered, materialGroups } from "../../../micro/deflated/clustering.ts";
import { type FineLayout, fineLayout } from "../../../micro/deflated/layout.ts";
import { DeflatedCell, elasticIntensity } from "../../../micro/deflated/model.ts";
import { SteppedPlain } from "../../../micro/deflated/plain.ts";
import { solidCell } from "../../../micro/solid/solid-cell.ts";
import { damageLaws } from "../damage.ts";
import type { BuiltModel, Site, SiteForecast, SolidKit } from "../kits.ts";
import { drive } from "./drive.ts";
import { hasSaturation } from "./refusal.ts";
import { report } from "./report.ts";
import { constantSteps, deflatedLabel, deflatedSettings } from "./settings.ts";

/** For one material point in one trial, and for one unknown's share of a factorisation in 2D and 3D. */
const SECONDS = { point: 5e-7, cluster: 3e-6, factor: [0, 0, 6e-6, 2e-4] };
const USUAL_ADAPTIVE_STEPS = 100;
/** Clusters cannot follow more materials than this, as a formula would give. */
const MOST_MATERIALS = 256;
/** By dimension: up to so many unknowns, the elastic cell is also solved on all elements. */
const MOST_CHECKED = [0, 0, 40_000, 6000];
const TOO_STIFF = 0.1;

function layoutOf({ document, at, settings, medium }: Site): FineLayout {
  const solid = solidCell(document, at, settings, medium);
  const known = new Map([...new Set(solid.laws)].map((law) => [law, pointMaterial(law)]));
  const materials = solid.laws.map((law): PointMaterial => known.get(law)!);
  return fineLayout(solid, materials, deflatedSettings(settings).boundary);
}

/** The steps that the run will take for each of the case's. */
function stepShare({ settings }: Site): number {
  const own = deflatedSettings(settings);
  return (
    (constantSteps(own) ?? (own.integrator === "adaptive" ? USUAL_ADAPTIVE_STEPS : settings.steps)) / settings.steps
  );
}

function forecast(site: Site): SiteForecast {
  const { clusters, most, integrator } = deflatedSettings(site.settings);
  const { table, pattern, volumes, solid } = layoutOf(site);
  const d = solid.kinematics.dimension;
  const isFull = clusters === "none";
  const points = isFull ? table.weights.length : Math.min(volumes.length, Math.max(clusters, most));
  const unknowns = isFull ? pattern.size : d * points;
  const damages = damageLaws(site).some(Boolean);
  const factors = { newton: 5, standard: 1, constant: 0, adaptive: 0 }[integrator] + (damages ? 0.5 : 0);
  const seconds =
    points * (isFull ? SECONDS.point : SECONDS.cluster) * (d - 1) ** 2 + factors * unknowns * SECONDS.factor[d];
  const ofLayout = 8 * (5 * points * table.rows ** 2 + unknowns * (d === 2 ? 300 : 2000));
  const splits = !isFull && most > clusters;
  return {
    stepSeconds: seconds * stepShare(site) * (site.count > 1 ? 2 : 1),
    bytesPerPoint: 24 * points * (2 * table.rows + 4) + (splits ? ofLayout + 400 * volumes.length : 0),
    sharedBytes: ofLayout + 8 * table.weights.length * table.rows,
  };
}

function clustersOf(fine: FineLayout, { settings }: Site, count: number): Int32Array {
  const { start, splitFactor, seed } = deflatedSettings(settings);
  const mixed = fine.table.elements.some(({ firstPoint, pointCount }) =>
    fine.materials.slice(firstPoint, firstPoint + pointCount).some((own) => own !== fine.materials[firstPoint]),
  );
  if (mixed || materialGroups(fine).length > MOST_MATERIALS)
    throw new InputError(
      'A cluster is of one material, but this cell\'s varies from place to place. Draw it in phases, or choose "none".',
      { path: [...settings.keyPath, "deflated", "clusters"] },
    );
  const informed = start === "stress" ? { intensity: elasticIntensity(fine), splitFactor } : undefined;
  return clustered(fine, { count, seed, informed });
}

function countNotes(fine: FineLayout, wanted: number, made: number): string[] {
  const elements = fine.volumes.length;
  if (wanted > elements)
    return [`The cell has only ${counted(elements, "solid element")}, too few for ${wanted} clusters. It has ${made}.`];
  if (made > wanted)
    return [
      `The cell has ${made} clusters, not ${wanted}: each material and each group of like stress has a least number.`,
    ];
  return made < wanted ? [`The cell has ${made} clusters, not ${wanted}: the others were left without elements.`] : [];
}

function emptyPhaseNotes({ document }: Site, { solid }: FineLayout): string[] {
  const present = new Set(solid.cell.mesh.regions);
  return document.phases.flatMap((phase, k) =>
    phase.void || present.has(k)
      ? []
      : [`${phase.name ?? `Phase ${k}`} fills no element of the cell, and has no cluster.`],
  );
}

function stiffnessWarnings(cell: DeflatedCell, { pattern, solid }: FineLayout): string[] {
  const excess = pattern.size <= MOST_CHECKED[solid.kinematics.dimension] ? cell.excessStiffness() : 0;
  if (excess <= TOO_STIFF) return [];
  // In steps, so that the cells of a graded material give few warnings.
  const least = excess < 1 ? 10 * Math.floor(10 * excess) : 100;
  return [
    `Even while elastic, the cell's first clusters are over ${least} % too stiff, and their strength may be much ` +
      "further off. Their coarse mesh bridges pores or thin features: take more of them.",
  ];
}

function steppingWarnings({ document, settings }: Site): string[] {
  if (deflatedSettings(settings).integrator === "newton" || !hasSaturation(document)) return [];
  return [
    "Implicit-explicit steps control the error of a plastic strain, which a saturating phase lacks, so the result " +
      "may be far off. Choose Newton steps.",
  ];
}

function build(arena: Arena, site: Site): BuiltModel {
  const settings = deflatedSettings(site.settings);
  const { clusters, integrator } = settings;
  const fine = layoutOf(site);
  const clusterOf = clusters === "none" ? undefined : clustersOf(fine, site, clusters);
  const cell = new DeflatedCell(arena, fine, clusterOf, site.count, settings);
  const laws = damageLaws(site);
  const model = laws.some(Boolean)
    ? new ThreeCells(cell, { laws, explicit: integrator !== "newton", reportOnly: Boolean(site.settings.nonlocal) })
    : cell;
  const bridged = clusterOf ? "Clusters tie them together, which is wrong." : "One that floats carries no load.";
  const loose = fine.pieces > 1 ? [`The cell's solid is in ${counted(fine.pieces, "separate piece")}. ${bridged}`] : [];
  const notes =
    clusters === "none"
      ? fine.solid.notes
      : [...countNotes(fine, clusters, cell.layoutOf(0).materials.length), ...emptyPhaseNotes(site, fine)];
  const stiff = clusterOf && fine.pieces === 1 ? stiffnessWarnings(cell, fine) : [];
  return { model, warnings: [...fine.solid.warnings, ...loose, ...stiff, ...steppingWarnings(site)], notes };
}

const plain: SolidKit = {
  label: () => "Plain",
  forecast: (site) => ({ stepSeconds: 3e-6 * stepShare(site), bytesPerPoint: 600, sharedBytes: 0 }),
  together: true,
  build(_arena, site) {
    const { document, at, settings, medium, count, sizes } = site;
    const [law] = solidCell(document, at, {}, medium).laws;
    const [damage] = damageLaws(site);
    const lengths = sizes ?? new Float64Array(count).fill(1);
    const { integrator } = deflatedSettings(settings);
    const model = new SteppedPlain(law, count, integrator, damage && { law: damage, lengths });
    return { model, warnings: steppingWarnings(site) };
  },
};

export const kit: SolidKit = {
  label: (settings) => deflatedLabel(deflatedSettings(settings)),
  forecast,
  build,
  plain,
  drive,
  report: (run, reference, _context, all) => report(run, reference, all),
};
