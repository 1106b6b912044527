import type { Views } from "../choices/views.ts";

export const reducedBasisViews: Views = {};
