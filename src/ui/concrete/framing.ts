import type { PaneName } from "../../case/view-schema.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import { HOME, type Orbit } from "../space/orbit.ts";
import type { OrbitState } from "../space/SpaceViewport.tsx";
import { useChoice } from "../state/choices.ts";

const FROM_THE_FRONT: Orbit = { ...HOME, azimuth: 18, elevation: 14, zoom: 0.93 };

/** Until it is turned, a thin specimen is seen nearly face on, where its crack shows best. */
export function useOrbitOf(pane: PaneName, { min, max }: Bounds): OrbitState {
  const [chosen, choose] = useChoice<"orbit", Orbit | undefined>(pane, "orbit", undefined);
  const usual = max[2] - min[2] < 0.35 * (max[0] - min[0]) ? FROM_THE_FRONT : HOME;
  return [chosen ?? usual, (change) => choose((before) => change(before ?? usual))];
}
