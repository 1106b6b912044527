import * as z from "zod";
import { count, positive, record } from "../../../case/schema-tools.ts";
import { notNegative, ratio, strength, within } from "../shared-schema.ts";

const weight = within(0, 100);

/** The facet law in MPa and mm; Hc0, Hc1 and Ed are multiples of E0. */
const facetSchema = record({
  E0: within(100, 1e7).default(60_000),
  alpha: ratio.default(0.25),
  sigmaT: strength.default(3.45),
  rSt: ratio.default(2.6),
  lt: positive.max(1e6).default(500),
  nt: weight.default(0.4),
  kt: notNegative.max(1).default(0),
  sigmaC0: strength.default(150),
  Hc0: weight.default(0.4),
  Hc1: weight.default(0.1),
  kappaC0: within(1, 100).default(4),
  kappaC1: weight.default(1),
  kappaC2: weight.default(5),
  kappaC3: ratio.default(0.1),
  Ed: ratio.default(1),
  mu0: weight.default(0.4),
  muInf: weight.default(0),
  sigmaN0: strength.default(600),
});

const sizes = z.array(positive).min(1).max(16);

/** The sections of the experiments on cells of the Lattice Discrete Particle Model. */
export const cellSections = {
  facet: facetSchema,
  rve: record({ size: positive.default(25), kind: z.enum(["wall-free", "paired"]).default("wall-free") }),
  elastic: record({ sizes: sizes.default([15, 20, 25, 35, 50]), samples: count.max(100).default(5) }),
  paths: record({
    loads: z
      .array(z.enum(["tension", "compression", "confined", "hydrostatic", "bending", "custom"]))
      .min(1)
      .max(6)
      .default(["tension"]),
    /** `rve.size` alone if left out. */
    sizes: sizes.optional(),
    samples: count.max(20).default(1),
    /** Multiplies the strain at the end of each path. */
    reach: positive.max(20).default(1),
    steps: count.max(1e6).optional(),
    /** The end of the "custom" load: γ in Voigt order, null leaving an entry free of stress, and κ in 1/mm. */
    strain: z.array(z.number().min(-1).max(1).nullable()).length(6).optional(),
    curvature: z
      .array(z.array(z.number().min(-1).max(1)).length(3))
      .length(3)
      .optional(),
  }),
};
