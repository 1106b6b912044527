// Importing this names the keys of the concrete study, for forms, reports and the JSON Schema.
import { describe } from "./describe.ts";
import "./rate/labels.ts";
import { concreteKeys, SECTIONS } from "./schema.ts";
import { mixSchema, specimenSchema } from "./shared-schema.ts";

export const EXPERIMENT_NAMES = {
  mix: "The mix alone",
  elastic: "Elastic constants against size",
  paths: "Load a cell until it cracks",
  surface: "Elastic limit of the cell",
  structure: "Structure with adaptive RVEs",
  prism: "Prism under fast loading",
  dif: "Strength against strain rate",
  notched: "Notched test with rate jumps",
  strut: "One strut",
  creep: "Creep",
};

describe(concreteKeys, {
  experiment: ["Experiment", "What is done with the concrete.", EXPERIMENT_NAMES],
  seed: ["Seed", "Another seed places the particles of the same mix anew."],
});

describe(mixSchema.shape, {
  cement: ["Cement c, kg/m³", "With the water and the air, it sets how much room is left for aggregate."],
  waterCement: ["Water ratio w/c", "By mass. It changes the amount of aggregate, not the strength of the facets."],
  aggregateCement: ["Aggregate ratio a/c", "By mass. With a list of sieves it sets the amount of aggregate."],
  air: ["Air, share of volume"],
  aggregateDensity: ["Aggregate density, kg/m³"],
  d0: ["Finest particle d₀, mm", "Finer grains count as mortar. Halving it gives about eight times the particles."],
  da: ["Coarsest particle dₐ, mm", "A cell should be at least three times as wide."],
  fuller: ["Fuller exponent", "The share of aggregate that passes a sieve of size d is (d/dₐ) to this power."],
  sieves: ["Sieves", "Each diameter in mm, with its share of the mass of all aggregate."],
});

describe(specimenSchema.shape, { thickness: ["Thickness, mm"] });

describe(SECTIONS.facet.shape, {
  E0: ["Normal modulus E₀, MPa", "The stiffness of a facet across its plane."],
  alpha: ["Shear ratio α", "Shear over normal stiffness of a facet. It sets Poisson's ratio, about (1 − α)/(4 + α)."],
  sigmaT: ["Tensile strength σₜ, MPa", "Of a facet that is pulled straight apart."],
  rSt: ["Shear over tensile strength"],
  lt: ["Characteristic length lₜ, mm", "2 E₀ Gₜ/σₜ². The shorter it is, the more brittle the concrete."],
  nt: ["Softening exponent nₜ", "How fast softening fades from pure tension to pure shear."],
  kt: ["Reloading parameter kₜ", "At 0 a crack carries load again as soon as it reopens."],
  sigmaC0: ["Pore collapse stress, MPa", "The pressure on a facet at which its pores begin to collapse."],
  Hc0: ["Initial hardening / E₀", "The slope after pore collapse under pure pressure."],
  Hc1: ["Final hardening / E₀", "The slope after pore collapse under much distortion."],
  kappaC0: ["Rehardening strain κ₀", "In multiples of the strain at which pores collapse."],
  kappaC1: ["Distortion threshold κ₁"],
  kappaC2: ["Distortion weight κ₂"],
  kappaC3: ["Strain offset κ₃"],
  Ed: ["Unloading modulus / E₀", "Of a facet whose pores have collapsed."],
  mu0: ["Initial friction μ₀"],
  muInf: ["Final friction μ∞"],
  sigmaN0: ["Friction transition, MPa", "The pressure over which friction goes from μ₀ to μ∞."],
});

describe(SECTIONS.rve.shape, {
  size: ["RVE size D, mm", "The edge of the periodic cube, and in a structure that of each hexahedron."],
  kind: [
    "Kind of cell",
    "Particles wrap round a wall-free cell. A paired one has matching nodes on its faces, and costs about three times more.",
    { "wall-free": "Wall-free", paired: "Paired faces" },
  ],
});

describe(SECTIONS.elastic.shape, {
  sizes: ["Sizes D, mm", "The edges of the cells."],
  samples: ["Cells of each size", "Each has its own seed. The error bars show their scatter."],
});

describe(SECTIONS.paths.shape, {
  loads: ["Loads"],
  sizes: ["Sizes D, mm", "The edges of the cells. Try 25, 35, 50."],
  samples: ["Cells of each size", "Each has its own seed. The bold curve is their mean."],
  reach: ["Reach of the path", "Multiplies the strain at which each path ends."],
  steps: ["Steps", "More steps load the cell more slowly. If left out, 3,000 or more by the cell's size."],
  strain: ["Own strain", "γ₁₁, γ₂₂, γ₃₃, γ₂₃, γ₁₃, γ₁₂ at the end of the custom load. Null leaves one free of stress."],
  curvature: [
    "Own curvature κ, 1/mm",
    "At the end of the custom load. Entry ij is the change along i of the rotation about j.",
  ],
});

describe(SECTIONS.structure.shape, {
  threshold: ["Insertion threshold", "Multiplies the elastic limits at which a hexahedron gets its RVE."],
  realizations: ["Different cells", "The hexahedra share this many packings, with the seed and those after it."],
  steps: ["Load steps", "Of the hexahedra. More steps load the specimen more slowly."],
  substeps: ["RVE steps to a load step"],
  baselines: ["Baselines"],
});
