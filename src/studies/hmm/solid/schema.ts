import * as z from "zod";
import { record } from "../../../case/schema-tools.ts";
import { solidKeys } from "../../solid/schema.ts";

export const solidSchema = record({
  ...solidKeys,
  /** The load factors to visit, from 0. */
  path: z.array(z.number()).min(1).max(200).optional(),
  partBBar: z.boolean().optional(),
  serendipity: z.enum(["full", "reduced"]).optional(),
});
