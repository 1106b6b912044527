import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";
import { shownScales } from "../state/part-scales.ts";
import { asWave } from "./edits.ts";

export const waveViews: Views = {
  Options: deferred(async () => (await import("./WaveOptions.tsx")).WaveOptions),
  Cards: deferred(async () => (await import("./WaveCards.tsx")).WaveCards),
  entering: (document) => asWave(document, ...shownScales(document.dimension)),
};
