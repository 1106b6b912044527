// The left pane of a breaking part: a close-up of its grains, the direct run, or the cell of one triangle.
import { Waves, X } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { brief, briefPoint, counted } from "../../base/text.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import type { FractureFilm, OpenCellValues } from "../../studies/hmm/fracture/values.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { figure } from "../format.ts";
import { useShownFrame } from "../player/clock.ts";
import { useCaseStore } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { useRuns } from "../state/run-store.ts";
import { setView } from "../state/view-store.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { Pane } from "../viewport/Pane.tsx";
import { Viewport } from "../viewport/Viewport.tsx";
import { Boundaries, Legend } from "./Boundaries.tsx";
import { crackBounds, frameNearStep, grainBounds, magnificationOf, matchingFrame, momentOf } from "./film.ts";
import { MAPS } from "./picture.ts";
import { usePicture, useShownRun } from "./use-picture.ts";

const RUNS: Choice<number>[] = [
  { value: 0, label: "Close-up", help: "The grains that this run has resolved" },
  { value: 1, label: "Direct run", help: "All the grains, under the same load or with as long a crack" },
];
const FIELDS = (["grains", "stress"] as const).map((name) => ({ value: name, label: MAPS[name] }));

interface Props {
  title: string;
  pane: "resolved" | "window";
  usual: "grains" | "stress";
  film: FractureFilm | undefined;
  index: number;
  orientations?: Float32Array;
  magnification: number;
  bounds: Bounds | undefined;
  stale: boolean;
  caption: string;
  /** What stands in the place of a picture. */
  waiting: string;
  choice?: ReactNode;
  closing?: ReactNode;
}

function GrainView(props: Props): ReactElement {
  const { title, pane, usual, film, index, orientations, bounds, stale, caption } = props;
  const run = useShownRun();
  const opening = useCaseStore((state) => state.opening);
  const [field, setField] = useChoice<"field", string | undefined>(pane, "field", undefined);
  const [deformed, setDeformed] = useChoice(pane, "deformed", true);
  const map = FIELDS.find(({ value }) => value === field)?.value ?? usual;
  const magnification = deformed ? props.magnification : 0;
  const drawn = usePicture({ run, film, index, orientations, map, magnification, mesh: true });
  const toolbar = (
    <>
      {props.choice}
      <span className="view-options">
        <Menu label="Field in the grains" choices={FIELDS} value={map} onChange={setField} />
        <IconButton icon={Waves} label="Deformed grains" pressed={deformed} onClick={() => setDeformed(!deformed)} />
        {props.closing}
      </span>
    </>
  );
  return (
    <Pane title={title} toolbar={toolbar}>
      {drawn && bounds ? (
        <Viewport
          label={pane === "window" ? "The cell of the triangle" : "Grains"}
          pane={pane}
          layers={drawn.layers}
          bounds={bounds}
          fitKey={`${opening} ${bounds.min} ${bounds.max}`}
          stale={stale}
          readout={({ at }) => drawn.find(at)?.text}
          overlay={(camera) => <Boundaries camera={camera} drawn={drawn} />}
        >
          <p className="caption">{caption}</p>
          {drawn.scale ? <ColourBar label={MAPS[map]} scale={drawn.scale} /> : <Legend map={map} scale={undefined} />}
        </Viewport>
      ) : (
        <div className="viewport no-grains">{props.waiting}</div>
      )}
    </Pane>
  );
}

export function GrainPane(): ReactElement {
  const run = useShownRun();
  const ownIndex = useShownFrame();
  const { fresh, status } = useRuns((runs) => runs.study);
  const [chosen, choose] = useChoice("resolved", "method", 1);
  const isCompared = Boolean(run?.films[1]?.frames.length);
  const shown = isCompared && chosen > 0 ? 1 : 0;
  const film = run?.films[shown];
  const step = momentOf(run?.films[0], ownIndex)?.frame.step ?? 0;
  const index = shown ? matchingFrame(run!.values.runs, step, film!) : ownIndex;
  const stage = momentOf(film, index)?.stage;
  const bounds = useMemo(
    () => film && (shown ? grainBounds(film.stages[0]) : crackBounds(film, run!.values)),
    [run, film, shown],
  );
  const magnification = useMemo(() => (run ? magnificationOf(run.films[0], run.values.runs[0].peak.step) : 0), [run]);
  const resolved = useMemo(() => new Set(stage?.fine.grains).size, [stage]);

  const rising = run && step <= run.values.runs[0].peak.step;
  const caption = shown
    ? `All ${counted(resolved, "grain")}, ${rising ? "as near the peak load" : "with as long a crack"}`
    : resolved > 0
      ? `${counted(resolved, "grain")}, ${Math.round(100 * run!.values.runs[0].path.resolved[step])} % of the zone`
      : "No grain is resolved. Click a triangle to see its cell.";
  return (
    <GrainView
      title="Grains"
      pane="resolved"
      usual={shown ? "grains" : "stress"}
      {...{ film, index, bounds, magnification, caption }}
      stale={!fresh}
      waiting={status === "running" ? "Growing the grains…" : "The grains appear here."}
      choice={isCompared && <Segmented label="Run that is shown" choices={RUNS} value={shown} onChange={choose} />}
    />
  );
}

export function CellPane(): ReactElement {
  const probe = useRuns((runs) => runs.probe);
  const outdated = useRuns(({ study }) => !study.fresh);
  const step = momentOf(useShownRun()?.films[0], useShownFrame())?.frame.step ?? 0;
  const { fracture, values } = probe.shown?.result ?? {};
  const film = fracture?.films[0];
  const index = film ? frameNearStep(film, step) : 0;
  const bounds = useMemo(() => film && grainBounds(film.stages[0]), [film]);
  const magnification = useMemo(() => (film ? magnificationOf(film) : 0), [film]);

  function captionOf({ at, damage, stable }: OpenCellValues): string {
    const isLast = index === damage.length - 1;
    const words = [
      `At ${briefPoint(at.map((x) => Number(x.toPrecision(3))))}, damage up to ${figure(damage[index])}`,
      `Drawn × ${brief(magnification)}`,
      isLast && !stable && "It has lost its stability",
      film!.frames[index].step < step && `It was last seen at step ${film!.frames[index].step}`,
    ];
    return words.filter(Boolean).join(". ");
  }

  return (
    <GrainView
      title="Cell"
      pane="window"
      usual="grains"
      {...{ film, index, bounds, magnification }}
      orientations={fracture?.orientations}
      caption={film ? captionOf(values as OpenCellValues) : ""}
      stale={outdated || !probe.fresh}
      waiting={probe.status === "running" ? "Loading the cell…" : "There is no cell at this point."}
      closing={<IconButton icon={X} label="Close the window" onClick={() => setView({ picked: undefined })} />}
    />
  );
}
