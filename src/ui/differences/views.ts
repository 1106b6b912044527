import type { Views } from "../choices/views.ts";

export const differencesViews: Views = {};
