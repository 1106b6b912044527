import * as z from "zod";
import { record } from "../../../case/schema-tools.ts";
import { solidKeys } from "../../solid/schema.ts";

const positive = z.number().positive().optional();
/** An element size, and Young's modulus of the phases that stay elastic. */
const alternativeSchema = record({ size: positive, inclusions: positive });

export type Alternative = z.output<typeof alternativeSchema>;

export const solidSchema = record({
  ...solidKeys,
  /** The load factors to visit, from 0. */
  path: z.array(z.number()).min(1).max(200).optional(),
  /** All runs are repeated with each of these changes. */
  alternatives: z.array(alternativeSchema).max(4).optional(),
  partBBar: z.boolean().optional(),
  serendipity: z.enum(["full", "reduced"]).optional(),
});
