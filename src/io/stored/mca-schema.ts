import * as z from "zod";
import type { McaValues } from "../../studies/solid/mca/values.ts";
import { maybe, MISFIT, real, reals } from "./common-schema.ts";

const places = z.array(z.int().min(-1));

const pictureSchema = z
  .object({
    name: z.string().max(300),
    period: reals.length(2),
    shape: z.array(z.int().min(1)).length(2),
    labels: places,
  })
  .refine(({ shape, labels }) => shape[0] * shape[1] === labels.length, MISFIT);

const nodeSchema = z
  .object({ picture: z.int().min(-1), strain: reals, plastic: reals, beneath: places })
  .refine(({ strain, plastic, beneath }) => [plastic, beneath].every(({ length }) => length === strain.length), MISFIT);

/** `values.mca` */
export const mcaValuesSchema: z.ZodType<McaValues> = z
  .object({
    runs: z.array(
      z.object({
        run: z.int().min(0),
        scales: real,
        partClusters: real,
        unknowns: real,
        force: real,
        peakStrain: real,
        peakError: maybe,
        endError: maybe,
      }),
    ),
    resolved: maybe,
    stiffening: reals.optional(),
    interaction: z.array(reals).optional(),
    pictures: z.array(pictureSchema).optional(),
    nodes: z.array(nodeSchema).optional(),
  })
  .refine(
    ({ nodes = [], pictures = [] }) =>
      nodes.every(
        ({ picture, beneath }, own) =>
          picture < pictures.length &&
          picture < 0 === (own === 0) &&
          beneath.every((next) => next < 0 || (next > own && next < nodes.length)),
      ),
    MISFIT,
  );
