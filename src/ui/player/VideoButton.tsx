import { Square, Video } from "lucide-react";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { showProblem } from "../state/view-store.ts";
import type { Scene } from "./draw-curves.ts";

interface Props {
  /** The curves, if there are any. */
  scene: Scene | undefined;
  /** Whether the structure's picture is in sight. */
  field: boolean;
  disabled: boolean;
}

export function VideoButton({ scene, field, disabled }: Props): ReactElement {
  const holder = useRef<HTMLDivElement>(null);
  const recording = useRef<AbortController>(undefined);
  const [choosing, setChoosing] = useState(false);
  const [percent, setPercent] = useState<number>();
  useEffect(() => () => recording.current?.abort(), []);

  async function save(subject: Scene | undefined): Promise<void> {
    const { signal } = (recording.current = new AbortController());
    const surface = holder.current!.closest(".pane")!.querySelector<HTMLElement>(".surface");
    holder.current!.querySelector("button")!.focus();
    setChoosing(false);
    setPercent(0);
    try {
      const { record } = await import("./record.ts");
      await record(subject ?? surface!, signal, (share) => setPercent(Math.floor(100 * share)));
    } catch (error) {
      if (!signal.aborted) showProblem("The video could not be saved", error);
    }
    setPercent(undefined);
  }

  function press(): void {
    if (percent !== undefined) recording.current!.abort();
    else if (scene && field) setChoosing(!choosing);
    else void save(scene);
  }

  return (
    <div
      ref={holder}
      className="video-button"
      onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || setChoosing(false)}
      onKeyDown={(event) => event.key === "Escape" && setChoosing(false)}
    >
      <IconButton
        icon={percent === undefined ? Video : Square}
        label={percent === undefined ? "Save a video" : "Stop recording"}
        disabled={disabled && percent === undefined}
        onClick={press}
      />
      {percent !== undefined && (
        <div className="over">
          Recording <progress aria-label="Recording" max={100} value={percent} />
        </div>
      )}
      {choosing && (
        // Safari gives a pressed button no focus, which would close the choice before the click.
        <div className="over" onMouseDown={(event) => event.preventDefault()}>
          <button type="button" onClick={() => save(scene)}>
            Of the curves
          </button>
          <button type="button" onClick={() => save(undefined)}>
            Of the field
          </button>
        </div>
      )}
    </div>
  );
}
