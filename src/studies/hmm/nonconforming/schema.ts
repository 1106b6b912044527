import * as z from "zod";
import { count, positive, record } from "../../../case/schema-tools.ts";

export const nonconformingSchema = record({
  /** Of the windows; "cg" if left out. */
  solver: z.enum(["cg", "multipliers", "q1-multipliers"]).optional(),
  studies: record({
    /** One periodic window by all three solvers. */
    timings: z.boolean().optional(),
    /** The error of one window's tensor against its size. */
    sizes: z.boolean().optional(),
    /** The errors of the solution against the macro mesh, for each of these windows. */
    meshes: z
      .array(record({ size: positive, elements: count.optional() }))
      .max(6)
      .optional(),
  }).optional(),
});
