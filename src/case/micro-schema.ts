import * as z from "zod";
import { LIMITS } from "../base/limits.ts";
import { count, formula, index, lengths, point2, positive, record, vector } from "./schema-tools.ts";

const phase = index.default(1);
const radius = positive.meta({ title: "Radius" });
const angle = z.number().default(0).meta({ title: "Angle", unit: "°" });

export const shapeSchema = z.discriminatedUnion("type", [
  record({ type: z.literal("circle"), center: vector, radius, phase }),
  record({ type: z.literal("ellipse"), center: vector, radii: lengths, angle, phase }),
  record({ type: z.literal("rectangle"), center: vector, size: lengths, angle, phase }),
  record({ type: z.literal("polygon"), points: z.array(point2).min(3), phase }),
  record({ type: z.literal("stroke"), points: z.array(point2).min(1), radius, phase }),
]);

/** Checked in one plain loop, since an image may have millions of entries. */
const pixelData = z.custom<number[]>(Array.isArray, "Expected a list of phase numbers.").check(({ value, issues }) => {
  if (!Array.isArray(value)) return;
  for (let pixel = 0; pixel < value.length; pixel++) {
    if (value[pixel] === (value[pixel] & 255)) continue;
    const message = `Expected a phase number from 0 to ${LIMITS.phases - 1}.`;
    issues.push({ code: "custom", input: value[pixel], path: [pixel], message });
    return;
  }
});

export const aperiodicSchema = z.boolean().default(false).meta({
  title: "Aperiodic medium",
  description: "The formula does not repeat, so no single cell gives the true tensor.",
});

const common = { period: lengths.optional(), aperiodic: aperiodicSchema };

export const microSchema = z.discriminatedUnion("kind", [
  record({
    kind: z.literal("formula"),
    a: z.union([formula, z.array(z.array(formula))], { error: "Expected a formula, or rows of formulas." }).optional(),
    E: formula.optional(),
    nu: formula.optional(),
    ...common,
  }),
  record({
    kind: z.literal("shapes"),
    background: index.default(0),
    shapes: z.array(shapeSchema).default([]),
    ...common,
  }),
  record({ kind: z.literal("pixels"), size: z.array(count).min(1).max(3), data: pixelData, ...common }),
]);

export const phasesSchema = z
  .array(
    record({
      name: z.string().max(200).optional(),
      a: z.number().optional(),
      E: z.number().optional(),
      nu: z.number().optional(),
      void: z.boolean().optional(),
    }),
  )
  .max(LIMITS.phases)
  .default([]);
