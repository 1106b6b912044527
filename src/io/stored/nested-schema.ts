import * as z from "zod";
import type { NestedValues } from "../../studies/hmm/nested/run.ts";
import { real, reals } from "./common-schema.ts";

const counts = { cells: real, solved: real };

export const nestedValuesSchema: z.ZodType<NestedValues> = z.object({
  scales: real,
  ...counts,
  levels: z.array(z.object({ name: z.string(), depth: real, elements: reals, element: z.string(), ...counts })),
});
