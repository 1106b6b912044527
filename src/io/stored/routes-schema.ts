import * as z from "zod";
import type { RouteSeconds, RouteValues } from "../../studies/hmm/routes/values.ts";
import { maybe, real, reals } from "./common-schema.ts";

/** `values.routes` of a case whose tensor has `size` rows. */
export function routeValuesSchema(size: number): z.ZodType<RouteValues> {
  const route = z.object({
    tensor: z.array(reals.length(size)).length(size),
    deviation: real,
    energy: maybe,
    max: maybe,
  });
  return z.object({
    elements: z.object({ compared: real, total: real }),
    windows: real,
    columns: real,
    at: reals,
    unknowns: real,
    constraints: real,
    residual: real,
    bulk: route,
    transfer: route,
    condensation: route,
  });
}

/** `measured.routes` */
export const routeSecondsSchema: z.ZodType<RouteSeconds> = z.object({ bulk: real, transfer: real, condensation: real });
