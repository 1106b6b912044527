import { Maximize2, Minimize2 } from "lucide-react";
import type { ReactElement } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";
import { lastArrived } from "./clock.ts";
import { setPlayer, usePlayer } from "./player-store.ts";
import { Transport } from "./Transport.tsx";
import { useSceneInMedium } from "./use-scene.ts";
import { VideoButton } from "./VideoButton.tsx";

/** The controls under the structure, for any result with times and frames. */
export function PlayerBar(): ReactElement | null {
  const { shown, status, fresh } = useRuns((runs) => runs.study);
  const scene = useSceneInMedium();
  const wanted = usePlayer((player) => player.enlarged);
  // A report takes its pictures from the panes.
  const reporting = useView((view) => view.dialog?.kind === "report");
  if (!shown?.result.times) return null;

  const { times, timeAxis } = shown.result;
  const running = status === "running";
  const onStage = scene !== undefined && shown.document.dimension === 1;
  const enlarged = onStage && wanted && !reporting;
  return (
    <Transport
      clock="study"
      times={times}
      axis={timeAxis}
      arrived={lastArrived(shown.result)}
      growing={running && fresh && shown.quality === "partial"}
    >
      <VideoButton scene={scene} field={!enlarged} disabled={running || !fresh} />
      {onStage && (
        <div className={enlarged ? "enlarge on" : "enlarge"}>
          <IconButton
            icon={enlarged ? Minimize2 : Maximize2}
            label="Curves alone"
            pressed={enlarged}
            onClick={() => setPlayer({ enlarged: !enlarged })}
          />
        </div>
      )}
    </Transport>
  );
}
