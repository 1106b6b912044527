import * as z from "zod";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { type FinerCell, MAX_DEPTH } from "../micro/nested/spec.ts";
import { generatorSchemas, graded, measure } from "./generator-schema.ts";
import { randomKeys } from "./random-schema.ts";
import { count, formula, index, lengths, positive, record, validate, vector } from "./schema-tools.ts";

const phase = index.default(1);
const radius = graded(positive).meta({ title: "Radius" });
const angle = measure.default(0).meta({ title: "Angle", unit: "°" });
const center = z.array(measure).min(1).max(3);
const sides = z.array(graded(positive)).min(1).max(3);
const points = z.array(z.array(measure).length(2));

export const shapeSchema = z.discriminatedUnion("type", [
  record({ type: z.literal("circle"), center, radius, phase }),
  record({ type: z.literal("ellipse"), center, radii: sides, angle, phase }),
  record({ type: z.literal("rectangle"), center, size: sides, angle, phase }),
  record({ type: z.literal("cylinder"), center, radius, axis: z.array(measure).length(3), phase }),
  record({ type: z.literal("polygon"), points: points.min(3), phase }),
  record({ type: z.literal("stroke"), points: points.min(1), radius, phase }),
]);

/** Checked in one plain loop, since an image may have millions of entries. */
const pixelData = z
  .custom<number[]>(Array.isArray, "Expected a list of phase numbers.")
  .check(({ value, issues }) => {
    if (!Array.isArray(value)) return;
    for (let pixel = 0; pixel < value.length; pixel++) {
      if (value[pixel] === (value[pixel] & 255)) continue;
      const message = `Expected a phase number from 0 to ${LIMITS.phases - 1}.`;
      issues.push({ code: "custom", input: value[pixel], path: [pixel], message });
      return;
    }
  })
  .meta({ type: "array", items: { type: "integer", minimum: 0, maximum: LIMITS.phases - 1 } });

export const aperiodicSchema = z.boolean().default(false).meta({
  title: "Aperiodic medium",
  description: "The formula does not repeat, so no single cell gives the true tensor.",
});

const common = { period: lengths.optional(), aperiodic: aperiodicSchema };

export const pointsSchema = z.enum(["gauss", "centre", "lobatto"]).meta({
  title: "Where the formula is taken",
  description: "At the Gauss points of each element, once at its centre, or from degree 2 up at its nodes.",
  labels: { gauss: "At Gauss points", centre: "At centres", lobatto: "At nodes" },
});

const GRID_ELEMENTS = ["pixels", "Q1", "Q2", "Q3", "Q4"] as const;
const gridElementSchema = z.enum(GRID_ELEMENTS).optional();
const cellElementSchema = z.enum([...GRID_ELEMENTS, "P1", "P2", "P3", "P4"]);

export const levelKeys = {
  resolution: count.max(4096).optional(),
  element: cellElementSchema.optional(),
  size: positive.optional(),
  method: record({ kind: z.enum(["periodic", "dirichlet"]) }).optional(),
  collocated: z.boolean().optional(),
  ratio: positive.max(1).optional(),
  reuse: z.boolean().optional(),
};

let depth = 1;

/** The JSON Schema only calls it an object, and so stays free of cycles. */
const finerCellSchema = z
  .custom()
  .transform((input, { issues }): FinerCell => {
    try {
      if (++depth > MAX_DEPTH) throw new InputError(`Cells nest at most ${MAX_DEPTH} deep.`);
      return validate(record({ micro: microSchema, phases: phasesSchema, ...levelKeys }), input);
    } catch (error) {
      const { reason, place } = error as InputError;
      issues.push({ code: "custom", input, path: [...(place.path ?? [])], message: reason });
      return z.NEVER;
    } finally {
      depth--;
    }
  })
  .meta({ type: "object" }) as z.ZodType<FinerCell>;

export const randomSchema = record({ ...randomKeys, ...common });

export const GENERATOR_SCHEMAS = generatorSchemas({
  kind: z.literal("generated"),
  element: cellElementSchema.optional(),
  ...common,
});

const [firstGenerator, ...otherGenerators] = Object.values(GENERATOR_SCHEMAS);

export const microSchema = z.discriminatedUnion("kind", [
  record({
    kind: z.literal("formula"),
    a: z.union([formula, z.array(z.array(formula))], { error: "Expected a formula, or rows of formulas." }).optional(),
    E: formula.optional(),
    nu: formula.optional(),
    C: z.array(z.array(formula), { error: "Expected rows of formulas." }).optional(),
    alpha: formula.optional(),
    points: pointsSchema.optional(),
    element: cellElementSchema.optional(),
    nested: z
      .array(record(levelKeys))
      .max(MAX_DEPTH - 1)
      .optional(),
    ...common,
  }),
  record({
    kind: z.literal("shapes"),
    background: index.default(0),
    shapes: z.array(shapeSchema).default([]),
    element: cellElementSchema.optional(),
    ...common,
  }),
  record({
    kind: z.literal("pixels"),
    size: z.array(count).min(1).max(3),
    data: pixelData,
    element: gridElementSchema,
    ...common,
  }),
  randomSchema,
  z.discriminatedUnion("pattern", [firstGenerator, ...otherGenerators]),
  record({
    kind: z.literal("mesh"),
    nodes: z.array(vector).min(2),
    cells: z.array(z.array(index)).min(1),
    data: pixelData,
    ...common,
  }),
]);

const rows = z.array(z.array(measure).max(6)).min(1).max(6);
const transverse = { E1: measure, E2: measure, nu12: measure, nu23: measure, G12: measure };

const stiffnessSchema = z.discriminatedUnion("kind", [
  record({ kind: z.literal("orthotropic"), ...transverse, E3: measure, nu13: measure, G13: measure, G23: measure }),
  record({ kind: z.literal("transverse"), ...transverse }),
  record({ kind: z.literal("cubic"), C11: measure, C12: measure, C44: measure }),
  record({ kind: z.literal("matrix"), C: rows }),
]);

const plasticitySchema = z.discriminatedUnion("kind", [
  record({ kind: z.literal("linear"), yield: measure, h: measure.default(0) }),
  record({ kind: z.literal("table"), points: points.min(1).max(1000) }),
  record({ kind: z.literal("ramberg-osgood"), yield: measure, n: measure, alpha: measure }),
]);

export const unitsSchema = record({
  conductivity: z.enum(["W/(m K)", "W/(mm K)"]).optional(),
  stiffness: z.enum(["GPa", "MPa", "kPa", "Pa"]).optional(),
}).optional();

const tensorSchema = z
  .union([measure, z.array(measure).min(1).max(3), rows], {
    error: "Expected a number, a formula in x, a list of principal values, or the rows of a tensor.",
  })
  .optional();

export const phasesSchema = z
  .array(
    record({
      name: z.string().max(200).optional(),
      material: z.string().max(200).optional(),
      a: tensorSchema,
      E: measure.optional(),
      nu: measure.optional(),
      stiffness: stiffnessSchema.optional(),
      alpha: z
        .union([measure, z.array(measure).length(3)], {
          error: "Expected a thermal expansion, or its three principal values.",
        })
        .optional(),
      angle: z
        .union([measure, z.array(measure).length(3)], { error: "Expected degrees about z, or about x, y and z." })
        .optional(),
      plasticity: plasticitySchema.optional(),
      saturation: measure.optional(),
      damage: record({ critical: measure, alpha: measure.default(0), energy: measure.optional() }).optional(),
      void: z.boolean().optional(),
      flow: z.enum(["fluid", "solid", "porous"]).optional(),
      permeability: tensorSchema,
      cell: finerCellSchema.optional(),
    }),
  )
  .max(LIMITS.phases)
  .default([]);
