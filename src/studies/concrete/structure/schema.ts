import * as z from "zod";
import { positive, record } from "../../../case/schema-tools.ts";
import { specimenSchema } from "../shared-schema.ts";

export const structureSections = {
  structure: record({
    /** The small beam if left out. Its hexahedra have the edge `rve.size`. */
    specimen: specimenSchema.optional(),
    /** Multiplies the elastic limits at which a hexahedron gets its RVE. */
    threshold: positive.default(1),
    baselines: z
      .array(z.enum(["everywhere", "particles"]))
      .max(2)
      .default([]),
  }),
};
