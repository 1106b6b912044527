import * as z from "zod";
import { methodSchema } from "../../case/method-schema.ts";
import { count, index, positive, record, vector } from "../../case/schema-tools.ts";
import type { SharedCase } from "../../case/shared-schema.ts";

export const resonanceKeys = {
  sizes: z.array(positive).min(1).max(5000),
  methods: z.array(methodSchema).min(1).max(64),
  /** The box's centre in y; the origin if left out. */
  center: vector.optional(),
  /** The slow variable x of a formula; the origin if left out. */
  at: vector.optional(),
  /** The true tensor, or a multiple of the identity, if it is known. */
  reference: z.union([z.number(), z.array(z.array(z.number()))]).optional(),
  samples: count.max(100_000).default(1).meta({
    title: "Monte Carlo samples",
    description:
      "Independent realisations of the random medium. With several, the plots show statistics with error bars.",
  }),
  split: z.boolean().default(false).meta({
    title: "Split the error",
    description:
      "Into truncation, averaging and boundary parts; for a random medium, systematic, statistical and boundary.",
  }),
  /** The method and size at which the error is also found against T. */
  timeSweep: record({ method: index, R: positive }).optional(),
  target: positive
    .optional()
    .meta({ title: "Target error", description: "The Frobenius error that you can accept in the tensor." }),
};

export type ResonanceCase = SharedCase & z.output<z.ZodObject<typeof resonanceKeys>>;
