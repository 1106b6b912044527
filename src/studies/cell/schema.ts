import * as z from "zod";
import { couplingSchema } from "../../case/method-schema.ts";
import { vector } from "../../case/schema-tools.ts";
import type { SharedCase } from "../../case/shared-schema.ts";
import { testSchema } from "../solid/schema.ts";

export const cellKeys = {
  coupling: couplingSchema.default("periodic"),
  /** The slow variable x of a formula; the origin if left out. */
  at: vector.optional(),
  /** "direct" solves a grid by sparse Cholesky instead of multigrid. */
  solver: z.enum(["auto", "direct"]).optional(),
  /** Asks for an estimate of the mesh error and, in 2D conduction, for guaranteed bounds. */
  accuracy: z.boolean().optional(),
  /** Takes an elastic cell along a load path, as a test machine would. */
  test: testSchema.optional(),
};

export type CellCase = SharedCase & z.output<z.ZodObject<typeof cellKeys>>;
