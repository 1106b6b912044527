import * as z from "zod";
import { index } from "../../case/schema-tools.ts";
import { networkFileSchema } from "../../studies/solid/network/saved.ts";
import type { NetworkMeasured, NetworkValues } from "../../studies/solid/network/values.ts";
import { maybe, real, reals } from "./common-schema.ts";

const losses = z.object({ stress: real, tangent: real });

const runSchema = z.object({
  run: index,
  weights: real,
  samples: real,
  solves: real,
  losses,
  reach: real,
  outside: real,
  spotError: maybe,
  error: z.object({ mean: real, deviation: real, greatest: real }).optional(),
});

/** `values.network` */
export const networkValuesSchema: z.ZodType<NetworkValues> = z.object({
  runs: z.array(runSchema).min(1),
  study: z
    .array(z.object({ curve: z.string().max(100), value: real, losses, iterations: real, error: maybe }))
    .optional(),
});

/** `measured.network` */
export const networkMeasuredSchema: z.ZodType<NetworkMeasured> = z.object({
  cloud: z.object({ solved: reals.max(10_000), images: reals.max(10_000) }).optional(),
  seconds: z.object({ sampling: real, training: real, kept: z.boolean() }).optional(),
  file: networkFileSchema.optional(),
  maps: z.object({ own: reals, cell: reals.optional(), error: reals.optional(), reach: reals }).optional(),
});
