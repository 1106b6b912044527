import * as z from "zod";

export type Label = [title: string, description?: string, labels?: Record<string, string>];

/** Gives the keys of a schema their titles and help, which the first picture does without. */
export function describe<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  entries: Partial<Record<keyof Shape, Label>>,
): void {
  for (const [key, [title, description, labels]] of Object.entries(entries) as [string, Label][])
    z.globalRegistry.add(shape[key], { title, description, labels });
}
