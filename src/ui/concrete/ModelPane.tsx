import { type ReactElement, type ReactNode, useMemo } from "react";
import { Menu } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { Transport } from "../player/Transport.tsx";
import { VideoButton } from "../player/VideoButton.tsx";
import { canDraw } from "../state/embedding.ts";
import { isWaiting, useRuns } from "../state/run-store.ts";
import { toast } from "../state/view-store.ts";
import { chooseTool, setEditor, useEditor } from "../structure/editor-store.ts";
import { Pane } from "../viewport/Pane.tsx";
import type { SpecimenPlace } from "./experiment-views.ts";
import type { GripMark } from "./hexahedra-bodies.ts";
import { HexahedraView } from "./HexahedraView.tsx";
import { ParticleView } from "./ParticleView.tsx";
import { isHexahedra, type Picture, useOpenRve, usePicture, useShownFrame } from "./shown.ts";
import { gripMarks } from "./specimen/grips.ts";
import { SpecimenEditor, SpecimenTools } from "./specimen/SpecimenEditor.tsx";
import { specimenOf } from "./specimen/stand-in.ts";
import type { ConcreteDocument } from "./state.ts";

const VIEWS: Choice<"sketch" | "model">[] = [
  { value: "sketch", label: "Sketch", help: "Draw the specimen, and place its supports and loads" },
  { value: "model", label: "Model" },
];

/** Says why a pane is empty. */
export function NoPicture({ lane = "study" }: { lane?: "study" | "cell" }): ReactElement {
  const state = useRuns((runs) => runs[lane]);
  const text = state.failure
    ? "The line under the panes says why there is nothing to show."
    : isWaiting(state)
      ? "Press Run to start the experiment."
      : state.status === "running"
        ? "Working…"
        : "This experiment has nothing to show here.";
  return (
    <div className="viewport">
      <p className="no-picture">{text}</p>
    </div>
  );
}

function ModelView({ picture, place }: { picture: Picture; place: SpecimenPlace | undefined }): ReactElement {
  const frame = useShownFrame();
  const fresh = useRuns((runs) => runs.study.fresh);
  const solved = useRuns((runs) => runs.study.shown!.document) as ConcreteDocument;
  const { rves, rve, open } = useOpenRve();
  const grips = useMemo(
    (): GripMark[] => (place ? gripMarks(specimenOf(solved, place), place.reverses?.(solved)) : []),
    [solved, place],
  );
  if (!isHexahedra(picture))
    return <ParticleView picture={picture} frame={frame} pane="part" label="Particles" stale={!fresh} grips={grips} />;
  function pick(cell: number): void {
    if (rves.some(({ element }) => element === cell)) open(cell);
    else if (rves.length > 0) toast(`Element ${cell + 1} has stayed elastic, so it has no RVE. Click a red one.`);
    else toast("RVEs can be opened in the adaptive model, once an element has turned red.");
  }
  return (
    <HexahedraView picture={picture} frame={frame} grips={grips} picked={rve?.element} onPick={pick} stale={!fresh} />
  );
}

export function Player({ tools, video = true }: { tools?: ReactNode; video?: boolean }): ReactElement | null {
  const { shown, status, fresh } = useRuns((runs) => runs.study);
  const { arrived } = usePicture();
  if (arrived < 0) return null;
  const running = status === "running";
  return (
    <Transport
      clock="study"
      times={shown!.result.times!}
      axis={shown!.result.timeAxis}
      arrived={arrived}
      growing={running && fresh && arrived < shown!.result.times!.length - 1}
    >
      {tools}
      {video && <VideoButton scene={undefined} field disabled={running || !fresh} />}
    </Transport>
  );
}

/** The large pane: the particles or hexahedra with their player, or the sketch of the specimen. */
export function ModelPane({ place, tools }: { place: SpecimenPlace | undefined; tools?: ReactNode }): ReactElement {
  const { pictures, picture, choose } = usePicture();
  const wanted = useEditor((editor) => editor.sketching);
  const sketching = place !== undefined && (wanted || !picture);
  function chooseView(view: "sketch" | "model"): void {
    chooseTool("select");
    setEditor({ sketching: view === "sketch" });
  }
  const toolbar = (
    <>
      {place && canDraw && (
        <Segmented
          label="View of the specimen"
          choices={VIEWS}
          value={sketching ? "sketch" : "model"}
          onChange={chooseView}
        />
      )}
      {sketching && canDraw && <SpecimenTools />}
      {!sketching && picture && (
        <span className="view-options">
          {pictures.length > 1 ? (
            <Menu
              label="Model shown"
              choices={pictures.map(({ id, label }) => ({ value: id, label }))}
              value={picture.id}
              onChange={choose}
            />
          ) : (
            <span className="help">{picture.label}</span>
          )}
        </span>
      )}
    </>
  );
  return (
    <Pane title={place ? "Specimen" : "Particles"} toolbar={toolbar}>
      {sketching ? (
        <SpecimenEditor place={place} />
      ) : picture ? (
        <ModelView picture={picture} place={place} />
      ) : (
        <NoPicture />
      )}
      {!sketching && <Player tools={tools} />}
    </Pane>
  );
}
