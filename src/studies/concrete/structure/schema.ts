import * as z from "zod";
import { count, record } from "../../../case/schema-tools.ts";
import { notNegative, specimenSchema } from "../shared-schema.ts";

export const structureSections = {
  structure: record({
    /** The small beam if left out. Its hexahedra have the edge `rve.size`. */
    specimen: specimenSchema.optional(),
    /** Multiplies the elastic limits at which a hexahedron gets its RVE. */
    threshold: notNegative.default(1),
    /** How many different cells the hexahedra share. */
    realizations: count.max(64).default(3),
    /** Of the hexahedra; chosen from the specimen and its grips if left out. Each is `substeps` steps of an RVE. */
    steps: count.max(2e6).optional(),
    substeps: count.max(100).default(2),
    baselines: z
      .array(z.enum(["everywhere", "particles"]))
      .max(2)
      .default([]),
  }),
};
