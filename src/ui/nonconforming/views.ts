import type { Views } from "../choices/views.ts";

export const nonconformingSolverViews: Views = {};
export const nonconformingModelViews: Views = {};
