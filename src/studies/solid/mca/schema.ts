// The settings of multiresolution clustering. They are in the first picture.
import * as z from "zod";
import { count, index, record } from "../../../case/schema-tools.ts";

const flag = z.boolean().optional();

export const mcaSchema = record({
  /** Clusters in each material of the part. With 0 the part keeps its finite elements. */
  part: index.max(256).optional(),
  /** For each level of cells, those of its matrix and of each other phase. The last entry holds for all finer levels. */
  clusters: z
    .array(z.tuple([count.max(128), count.max(128)]))
    .min(1)
    .max(32)
    .optional(),
  /** The part is the first scale. Below the last, a cell is replaced by its matrix. */
  scales: count.optional(),
  rescale: flag,
  selfConsistent: flag,
  smooth: flag,
  realSpace: flag,
  training: z.enum(["own", "hard"]).optional(),
  check: flag,
});

export type McaKeys = z.output<typeof mcaSchema>;
