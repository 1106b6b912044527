import { describe } from "../describe.ts";
import { rateSections } from "./schema.ts";

export const DIRECTION_NAMES = { tension: "Tension", compression: "Compression" };

describe(rateSections.lattice.shape, {
  c1: [
    "Rate sensitivity c₁",
    "A crack that opens ten times faster is stronger by 2.3 c₁. With 0, only creep and inertia are left.",
  ],
  c0: ["Threshold rate c₀, mm/s", "Cracks that open more slowly than this have their static strength."],
  creep: [
    "Creep of the mortar",
    "A Maxwell unit stands in for the whole theory during a short event. The whole theory follows ageing too.",
    { maxwell: "Maxwell unit", chain: "Whole theory", none: "None" },
  ],
  alpha: ["Shear ratio α", "Shear over normal stiffness of a strut."],
  Ea: ["Aggregate modulus, MPa", "A strut is aggregate and mortar in series, and its area is a third of a facet's."],
  sigmaT: ["Tensile strength σt, MPa", "Of a strut. That of the concrete is about three tenths of it."],
  sigmaS: ["Shear strength σs, MPa"],
  sigmaC: ["Compressive strength σc, MPa"],
  mu: ["Friction μ", "The slope that the shear strength approaches under pressure."],
  beta: ["Shape of the cap β", "The cap crosses the shear axis at √β σc."],
  Gt: ["Fracture energy Gt, N/mm", "What a strut absorbs for each unit of area as it is pulled apart."],
  Gs: ["Shear fracture energy Gs, N/mm"],
  hardening: ["Hardening Kc / Ec", "The slope of a crushed strut, over the mortar's modulus."],
  q1: ["Instant compliance q₁, 1/MPa", "One over the mortar's modulus under an infinitely fast load."],
  q2: ["Ageing creep q₂, 1/MPa", "Viscoelastic creep that fades with the root of the age."],
  q3: ["Lasting creep q₃, 1/MPa", "Viscoelastic creep that is the same at any age."],
  q4: ["Flow q₄, 1/MPa", "Creep that is never recovered."],
  age: ["Age at loading, days", "Young mortar creeps more. Its strength is taken to be the same."],
  density: ["Density, kg/m³"],
  steps: [
    "Steps without inertia",
    "Up to about twice the strain at the peak. More of them keep the specimen nearer to equilibrium.",
  ],
});

describe(rateSections.prism.shape, {
  direction: ["Direction", undefined, DIRECTION_NAMES],
  rate: ["Strain rate, 1/s", "The speed of the moving grip over the length between the grips."],
  inertia: ["With inertia", "Also runs the test with true masses, in true time."],
  strain: ["Final strain"],
  platen: [
    "Platen mass, kg",
    "It sits between the load cell and the specimen, and is felt only while the speed changes.",
  ],
  ramp: ["Ramp time, s", "The grip gains its speed evenly over this time; at once if it is 0."],
  step: [
    "Time step, s",
    "Of the run with inertia. Left empty, it is nine tenths of the stable one, or less for a fast grip.",
  ],
});

describe(rateSections.dif.shape, {
  rates: ["Rates, 1/s", "Each is a test of its own, on the same particles."],
  reference: ["Slow rate, 1/s", "The strengths are divided by that at this rate."],
  directions: ["Directions"],
  inertia: ["Sweep with inertia too", "Rates that are too slow for true time steps are left out."],
});

describe(rateSections.notched.shape, {
  speeds: ["Speeds, mm/s", "The first is filmed, and jumps start from it."],
  travel: ["Final displacement, mm"],
});

describe(rateSections.strut.shape, {
  rate: ["Strain rate, 1/s"],
  omega: ["Direction ω, degrees", "90 is pure tension, 0 pure shear, and −90 pure compression."],
  length: ["Length, mm", "A longer strut softens more steeply, so that it absorbs the same energy."],
  mortar: ["Share of mortar", "Of the length. The rest is aggregate."],
  strain: ["Final strain"],
});

describe(rateSections.creep.shape, {
  stress: ["Stress, MPa", "Negative pushes, and positive pulls."],
  days: ["Days", "How long the test lasts."],
  unload: ["Unload on day", "Left empty, the load stays on."],
});
