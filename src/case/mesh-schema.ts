import * as z from "zod";
import { MACRO_ELEMENTS } from "../macro/elements.ts";
import { count, index, lengths, point2, positive, record, vector } from "./schema-tools.ts";

const ring = z.array(point2).min(3);

export const meshSizeSchema = positive.meta({
  title: "Element size H",
  description: "The side of a typical element. At degree 1, halving it quarters the error of the macro mesh.",
});

export const tombstoneCellsSchema = count.max(1000).multipleOf(2, "This must be even.").default(28).meta({
  title: "Elements per side",
  description: "Along each side of the square; an even number.",
});

export const heightSchema = positive
  .optional()
  .meta({ title: "Height", description: "The drawing is extruded from z = 0 to here." });

export const layersSchema = count.max(10_000).optional().meta({
  title: "Layers",
  description: "Elements through the height. If left out, they are about as thick as they are wide.",
});

export const shapeNameSchema = z
  .string()
  .min(1)
  .max(60)
  .refine((name) => !name.includes(":"), "A name cannot hold a colon.")
  .refine(
    (name) => !/^(?:all|base|left|right|bottom|top|back|front)$/.test(name),
    "That name has a meaning of its own.",
  )
  .meta({ pattern: "^(?!(?:all|base|left|right|bottom|top|back|front)$)[^:]*$" });

export const arcSchema = z.number().gt(-360).lt(360);

const figureKeys = {
  name: shapeNameSchema,
  role: z.enum(["add", "cut", "region"]).default("add"),
  z: point2.optional(),
};

export const figureSchema = z.discriminatedUnion("type", [
  record({
    type: z.literal("path"),
    points: z.array(point2).min(2),
    arcs: z.array(arcSchema).optional(),
    ...figureKeys,
  }),
  record({ type: z.literal("rectangle"), corner: point2, size: z.array(positive).length(2), ...figureKeys }),
  record({ type: z.literal("circle"), center: point2, radius: positive, ...figureKeys }),
]);

const refinementSchema = record({
  at: point2.optional(),
  radius: z.number().min(0).optional(),
  on: z.string().optional(),
  in: z.string().optional(),
  size: positive,
});

export const meshSchema = z.discriminatedUnion("kind", [
  record({ kind: z.literal("box"), size: lengths, cells: z.array(count).min(1).max(3), origin: vector.optional() }),
  record({ kind: z.literal("polygon"), outline: ring, holes: z.array(ring).default([]), size: meshSizeSchema }),
  record({
    kind: z.literal("drawing"),
    shapes: z.array(figureSchema).min(1).max(1000),
    size: meshSizeSchema,
    refine: z.array(refinementSchema).max(200).optional(),
    mapped: z.array(count).length(2).optional(),
    height: heightSchema,
    layers: layersSchema,
  }),
  record({ kind: z.literal("tombstone"), cells: tombstoneCellsSchema }),
  record({
    kind: z.literal("explicit"),
    nodes: z.array(vector).min(2),
    cells: z.array(z.array(index)).min(1),
    boundaries: z.record(z.string(), z.array(z.array(index))).optional(),
    regions: z.record(z.string(), z.array(index)).optional(),
  }),
]);

export const elementSchema = z.enum(MACRO_ELEMENTS).meta({
  title: "Macro element",
  description: "P for triangles or tetrahedra and Q for quads or hexahedra, then the degree.",
});
