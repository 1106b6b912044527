// How many steps a structure's models take, and what they will cost. It needs no cell to have been solved.
import { product, range, sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { withArena } from "../../../kernels/heap.ts";
import { inner } from "../../../linalg/dense.ts";
import { equilibriumOf } from "../../../linalg/equilibrium.ts";
import { Bricks, type Isotropic } from "../../../macro/hexahedra/bricks.ts";
import { fitOttosen, reachOf } from "../../../materials/solid/ottosen.ts";
import type { FacetMaterial } from "../../../micro/particles/facet-law.ts";
import { brickSurface, driveOf } from "./grips.ts";
import type { Setup } from "./setup.ts";

/** One model's loading, at a constant rate. */
export interface Schedule {
  /** A multiple of `frames` times `SAMPLES_PER_FRAME`. */
  steps: number;
  frames: number;
  damping: number;
  /** The displacement at the end. */
  travel: number;
  /** The displacement up to which the model is elastic, and its slope is measured. */
  elasticUntil: number;
}

export interface Plan {
  hexahedra: Schedule;
  particles: Schedule;
  /** The share of the elastic energy that is bending within single hexahedra, which no RVE sees. */
  bendingShare: number;
  seconds: number;
}

export const SAMPLES_PER_FRAME = 5;
const FRAMES = { most: 40, least: 8 };
const FILM_BYTES = 2e8;
/** Steps up to the first cracks, for each node along the specimen, so that a wave crosses it many times. */
const STEPS_PER_NODE = { hexahedra: 16, particles: 8 };
const STEPS = { least: 1000, most: 2e6 };
/** The damping times the nodes along the specimen, enough for its long waves, and too little to drag. */
const DAMPING_SPAN = 0.2;
const MOST_DAMPING = 0.1;
/** Typical elastic limits of a cell, over σ_t. They only set the pace. */
const TYPICAL_LIMITS = { tension: 0.65, compression: 5.5 };
const FACETS_PER_NODE = 65;
const CALIBRATION_STEPS = 2000;
const UPDATES_PER_SECOND = 7e7;

/** Those of evenly spread facets without fluctuations: an upper bound. */
export function frozenModuli({ E0, alpha }: FacetMaterial): Isotropic {
  return { E: (E0 * (2 + 3 * alpha)) / (4 + alpha), nu: (1 - alpha) / (4 + alpha) };
}

/** `cracking` is, by hexahedron, the displacement at which it would start to crack if all others stayed elastic. */
function elasticPreview({ bricks: mesh, slab, material, gripping }: Setup): {
  cracking: number[];
  bendingShare: number;
} {
  const { tension, compression } = TYPICAL_LIMITS;
  const surface = fitOttosen({ tension: tension * material.sigmaT, compression: compression * material.sigmaT });
  return withArena((arena) => {
    const bricks = new Bricks(arena, mesh, frozenModuli(material));
    const drive = driveOf(bricks.size, brickSurface(slab, mesh), gripping);
    const { stiffness } = equilibriumOf(bricks, bricks.scaledInertia(1).masses, drive);
    if (stiffness === 0) {
      const reason =
        "The specimen follows its grips as a rigid body, so it takes no load. Add a support that resists them.";
      throw new InputError(reason, { path: gripping.path });
    }
    const { stresses, strains } = bricks;
    return {
      cracking: range(mesh.count).map((brick) => reachOf(surface, stresses.subarray(6 * brick, 6 * brick + 6))),
      bendingShare: 1 - (product(mesh.edges) * inner(stresses, strains)) / stiffness,
    };
  });
}

export function planOf(setup: Setup, threads: number): Plan {
  const { slab, bricks, settings, realizations } = setup;
  const { travel } = setup.gripping;
  const { cracking, bendingShare } = elasticPreview(setup);
  const first = cracking.reduce((least, own) => Math.min(least, own));

  const cells = range(realizations).map((realization) => setup.cell(realization));
  const cellFacets = sum(cells.map(({ tetrahedra }) => 3 * tetrahedra.length)) / realizations;
  const particles = cells[0].diameters.subarray(0, cells[0].nodeCount).filter((diameter) => diameter > 0).length;
  const nodes =
    (particles * slab.volume) / product(bricks.edges) + slab.surfaceArea / setup.recipe.surface.spacing ** 2;
  const wanted = (name: "everywhere" | "particles"): number => Number(settings.baselines.includes(name));
  const allFacets = wanted("particles") * FACETS_PER_NODE * nodes;
  const likely = cracking.filter((own) => settings.threshold * own < Math.min(travel, 2.5 * first)).length;

  const affordable = Math.floor(FILM_BYTES / (4 * (likely * cellFacets + allFacets)));
  const frames = Math.max(FRAMES.least, Math.min(FRAMES.most, affordable));
  const span = Math.hypot(...range(2).map((axis) => slab.max[axis] - slab.min[axis]));
  const spacing = Math.min(...bricks.edges);
  const pace = (STEPS_PER_NODE.hexahedra * span * travel) / (spacing * first);
  const steps = settings.steps ?? Math.max(STEPS.least, pace);
  if (steps > STEPS.most) {
    const reason = `The grips move ${Math.round(travel / first)} times as far as it takes to crack the specimen`;
    throw new InputError(`${reason}, which needs too many steps. Shorten their moves, which are in mm.`, {
      path: setup.gripping.path,
    });
  }
  const scheduleFor = (own: number, share: number): Schedule => ({
    steps:
      Math.ceil((share * steps * spacing) / own / (frames * SAMPLES_PER_FRAME) - 1e-9) * frames * SAMPLES_PER_FRAME,
    frames,
    damping: Math.min(MOST_DAMPING, (DAMPING_SPAN * own) / span),
    travel,
    elasticUntil: Math.min(travel, first / 2),
  });
  const hexahedra = scheduleFor(spacing, 1);
  const fine = scheduleFor(Math.cbrt(slab.volume / nodes), STEPS_PER_NODE.particles / STEPS_PER_NODE.hexahedra);

  const rveSteps = settings.substeps * hexahedra.steps * (likely + wanted("everywhere") * bricks.count);
  const shared = cellFacets * (rveSteps + CALIBRATION_STEPS * realizations);
  const alone = allFacets * fine.steps;
  const seconds = Math.max(alone, (shared + alone) / threads) / UPDATES_PER_SECOND;
  // The particles may crack long before coarse hexahedra would, and their very first step is exactly elastic.
  return { hexahedra, particles: { ...fine, elasticUntil: 0 }, bendingShare, seconds };
}
