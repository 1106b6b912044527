import * as z from "zod";
import { record } from "../../../case/schema-tools.ts";

const flag = z.boolean().optional();

/** docs/methods/wave-fe-hmm.md explains each key, and settings.ts has what is taken where one is left out. */
export const waveSchema = record({
  method: z.enum(["plain", "long-time", "cubic"]).optional(),
  order: z.literal([2, 4]).optional(),
  mass: z.enum(["consistent", "lumped"]).optional(),
  rule: z.enum(["gauss", "lobatto"]).optional(),
  moment: z.enum(["corrector", "whole"]).optional(),
  beside: record({ plain: flag, boussinesq: flag, underResolved: flag }).optional(),
  studies: record({ sizes: flag, epsilon: flag }).optional(),
});
