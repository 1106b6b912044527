import type { Views } from "../choices/views.ts";

export const waveViews: Views = {};
