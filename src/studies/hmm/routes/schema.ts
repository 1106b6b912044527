import * as z from "zod";
import { count, record } from "../../../case/schema-tools.ts";

export const routesSchema = record({
  elements: z
    .union([count, z.literal("all")], { error: 'Expected a number of elements, or "all".' })
    .optional()
    .meta({
      title: "Elements to compare",
      description: "All of them, or a sample of so many. If left out, all where that takes a few seconds.",
    }),
  linearisation: z
    .enum(["gradient", "strain"])
    .optional()
    .meta({
      title: "Linearisation",
      description: "What drives a window: the whole macro gradient, or the strain without the rotation.",
      labels: { gradient: "Whole gradient", strain: "Strain only" },
    }),
});

export const routeKeys = {
  /** Also finds the element matrices by the transfer matrix and by static condensation. */
  routes: routesSchema.optional(),
};
