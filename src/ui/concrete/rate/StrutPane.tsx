import { type ReactElement, useCallback, useMemo, useRef, useState } from "react";
import { brief } from "../../../base/text.ts";
import { rateFactor } from "../../../materials/strut/law.ts";
import { strutIn } from "../../../studies/concrete/rate/material.ts";
import { speedAt, speedsOf } from "../../../studies/concrete/rate/speeds.ts";
import { sectionOf } from "../../../studies/concrete/settings.ts";
import type { Trace } from "../../../studies/concrete/picture.ts";
import { Segmented } from "../../controls/Segmented.tsx";
import { figure } from "../../format.ts";
import { type Pen, useCanvas } from "../../player/chart.ts";
import { useRuns } from "../../state/run-store.ts";
import { Pane } from "../../viewport/Pane.tsx";
import { NoPicture, Player } from "../ModelPane.tsx";
import { usePicture, useShownFrame } from "../shown.ts";
import { type ConcreteDocument, useConcrete } from "../state.ts";
import { drawStrut, type Moment } from "./draw-strut.ts";
import { JumpButtons } from "./JumpControls.tsx";
import { scheduleOf } from "./jumps.ts";

type Reach = "near" | "whole";

const REACHES: { value: Reach; label: string }[] = [
  { value: "near", label: "Tensile tip" },
  { value: "whole", label: "Whole domain" },
];

/** The view leaves room for the domain at this strain rate, so that the axes stand still while it swells. */
const ROOM_RATE = 100;

function StrutView({ solved, trace, near }: { solved: ConcreteDocument; trace: Trace; near: boolean }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const frame = useShownFrame();
  const fresh = useRuns((runs) => runs.study.fresh);
  const rate = speedAt(scheduleOf(solved), trace.x[frame]);
  const moment = useMemo((): Moment => {
    const material = sectionOf(solved, "lattice");
    const { length, mortar, omega } = sectionOf(solved, "strut");
    const end = trace.x[trace.x.length - 1];
    const fastest = Math.max(ROOM_RATE, ...speedsOf(scheduleOf(solved), end));
    return {
      material,
      strut: strutIn(solved),
      mortarShare: mortar,
      omega: (omega * Math.PI) / 180,
      factor: rateFactor(length * rate, material),
      room: rateFactor(length * fastest, material),
      strain: trace.x[frame],
      stress: trace.y[frame],
      end,
      peak: Math.max(...trace.y),
      near,
    };
  }, [solved, trace, frame, rate, near]);
  useCanvas(
    canvas,
    useCallback((pen: Pen, width: number, height: number) => drawStrut(pen, width, height, moment), [moment]),
  );
  const told = `At ${brief(rate)} /s the domain is ${figure(moment.factor)} times the static one`;
  return (
    <div className="viewport">
      <canvas ref={canvas} className={fresh ? "picture" : "picture stale"} role="img" aria-label={told} />
      <p className="caption">{told}</p>
    </div>
  );
}

/** The strut, and its strength domain, which swells with the rate and shrinks with damage. */
export function StrutPane(): ReactElement {
  const solved = useRuns((runs) => runs.study.shown?.document) as ConcreteDocument | undefined;
  const trace = usePicture().picture?.trace;
  const { omega } = sectionOf(useConcrete(), "strut");
  const [chosen, choose] = useState<Reach>();
  const reach = chosen ?? (omega >= 0 ? "near" : "whole");
  return (
    <Pane
      title="Strut"
      toolbar={<Segmented label="Part of the domain" choices={REACHES} value={reach} onChange={choose} />}
    >
      {solved?.experiment === "strut" && trace ? (
        <StrutView solved={solved} trace={trace} near={reach === "near"} />
      ) : (
        <NoPicture />
      )}
      <Player tools={<JumpButtons />} video={false} />
    </Pane>
  );
}
