import * as z from "zod";
import { methodSchema } from "../../case/method-schema.ts";
import { positive, vector } from "../../case/schema-tools.ts";
import type { SharedCase } from "../../case/shared-schema.ts";

export const resonanceKeys = {
  sizes: z.array(positive).min(1).max(5000),
  methods: z.array(methodSchema).min(1).max(64),
  /** The box's centre in y; the origin if left out. */
  center: vector.optional(),
  /** The slow variable x of a formula; the origin if left out. */
  at: vector.optional(),
};

export type ResonanceCase = SharedCase & z.output<z.ZodObject<typeof resonanceKeys>>;
