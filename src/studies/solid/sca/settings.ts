import { isInPart, type SolidSettings } from "../settings.ts";
import type { ScaKeys } from "./schema.ts";

export function scaOf(settings: SolidSettings): ScaKeys & Required<Omit<ScaKeys, "starts">> {
  const { sca = {} } = settings;
  const inPart = isInPart(settings);
  const { clusters = inPart ? 4 : 16, others = Math.ceil(clusters / 2), training = "hard", seed = 1 } = sca;
  const { medium = inPart ? "lagged" : "consistent", calibrate = false, directions = false, sizes = false } = sca;
  return {
    ...sca,
    clusters,
    others,
    medium,
    training,
    seed,
    calibrate,
    directions,
    sizes,
    random: sca.random ?? false,
  };
}
