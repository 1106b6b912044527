import { useMemo } from "react";
import { useRuns } from "../state/run-store.ts";
import { hasMovingCurves } from "./clock.ts";
import { curvesOf } from "./curves.ts";
import { type Scene, sceneOf } from "./draw-curves.ts";
import { usePlayer } from "./player-store.ts";

/** The curves of the structure's film as the user has chosen to see them, if it has any. */
export function useScene(): Scene | undefined {
  const result = useRuns((runs) => runs.study.shown?.result);
  const hidden = usePlayer((player) => player.hidden);
  const zoom = usePlayer((player) => player.zoom);
  const film = useMemo(() => (hasMovingCurves(result) ? curvesOf(result!) : undefined), [result]);
  return useMemo(() => film && sceneOf(film, hidden, zoom), [film, hidden, zoom]);
}
