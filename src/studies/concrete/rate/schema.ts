import * as z from "zod";
import { count, positive, record } from "../../../case/schema-tools.ts";
import { notNegative, ratio, specimenSchema, strength, within } from "../shared-schema.ts";

/** Beyond these bounds, the squares and quotients of the law overflow. */
const least = positive.min(1e-12);
const moderate = least.max(1e12);
const energy = least.max(1e3);
const compliance = within(0, 0.01);

const direction = z.enum(["tension", "compression"]);

/** From the strain or displacement `at` onwards, the speed is `factor` times what it was. */
const jumps = z
  .array(record({ at: moderate, factor: positive }))
  .max(20)
  .default([]);

/** The sections of the experiments on the confinement-shear lattice. The defaults are those of Cusatis (2011). */
export const rateSections = {
  /** MPa, mm and s, but the age in days and the density in kg/m³. */
  lattice: record({
    alpha: ratio.default(0.25),
    Ea: within(100, 1e12).default(300_000),
    sigmaT: strength.default(6),
    sigmaS: strength.default(18),
    sigmaC: strength.default(78),
    mu: ratio.default(0.6),
    beta: ratio.default(1),
    Gt: energy.default(0.04),
    Gs: energy.default(0.64),
    hardening: notNegative.max(1).default(0.01),
    c0: moderate.default(0.01),
    c1: notNegative.max(1).default(0.05),
    q1: within(1e-7, 0.01).default(1.7e-5),
    q2: compliance.default(3.2e-5),
    q3: compliance.default(0.9e-6),
    q4: compliance.default(3.5e-6),
    age: within(0.01, 1e6).default(28),
    density: within(10, 1e5).default(2300),
    creep: z.enum(["maxwell", "chain", "none"]).default("maxwell"),
    /** Of a run without inertia. */
    steps: count.min(200).max(1e6).default(3000),
  }),
  /** `dif` and `creep` use its specimen too, and `dif` its platen, ramp and step. */
  prism: record({
    specimen: specimenSchema.optional(),
    direction: direction.default("tension"),
    rate: positive.max(1e3).default(0.5),
    inertia: z.boolean().default(true),
    strain: least.max(0.05).optional(),
    platen: notNegative.default(0),
    ramp: notNegative.default(0),
    step: positive.optional(),
    jumps,
  }),
  dif: record({
    rates: z.array(positive.max(1e3)).min(1).max(24).default([3.3e-3, 0.2, 1, 3, 10, 30]),
    reference: positive.default(3.3e-5),
    directions: z.array(direction).min(1).max(2).default(["tension", "compression"]),
    inertia: z.boolean().default(true),
  }),
  notched: record({
    specimen: specimenSchema.optional(),
    /** The test with the jumps starts at the first. */
    speeds: z.array(positive).min(1).max(6).default([1e-4, 0.1]),
    travel: moderate.default(0.08),
    jumps,
  }),
  strut: record({
    length: within(1e-3, 1e4).default(10),
    mortar: within(1e-3, 1).default(0.5),
    /** In degrees, from pure compression to pure tension. */
    omega: z.number().min(-90).max(90).default(90),
    rate: positive.default(0.2),
    strain: least.max(1).optional(),
    jumps,
  }),
  creep: record({
    stress: z.number().min(-1e4).max(1e4).default(-5),
    days: least.max(1e5).default(1000),
    /** The day on which the load is taken off. */
    unload: least.optional(),
  }),
};
