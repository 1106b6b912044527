import { buildModel } from "../../../micro/build-model.ts";
import type { ModelKit } from "../choices/kits.ts";

export const kit: ModelKit = {
  build: (arena, medium, { sampling, epsilon, tolerance }) => buildModel(arena, medium, sampling, epsilon, tolerance),
};
