import { Boxes, Film, ImagePlus, X } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo } from "react";
import { briefPoint } from "../../base/text.ts";
import type { MediumSpec } from "../../micro/medium/build.ts";
import type { Case } from "../../studies/registry.ts";
import { microOfSweep } from "../../studies/resonance/extent.ts";
import type { BoxFields, Field } from "../../studies/result.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { LoadMenu } from "../micro/CellFieldPane.tsx";
import { chooseFile } from "../shell/file-drop.ts";
import { useCase } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { canDraw } from "../state/embedding.ts";
import { type Shown, useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";
import { Pane } from "../viewport/Pane.tsx";
import { TimeSlider, useFrame } from "../viewport/TimeSlider.tsx";
import { hasPhases, namedPhases } from "./media.ts";
import { MediumView, NoPicture } from "./MediumView.tsx";
import { HOME, type Orbit } from "./orbit.ts";
import { SolutionView } from "./SolutionView.tsx";
import type { OrbitState } from "./SpaceViewport.tsx";

const MEDIUM = "medium";
const EVERY_PHASE = -1;
/** Periods each way of the patch that stands for a random field, where no one cell is solved. */
const RANDOM_PATCH = 4;

/** A lane's result, unless it is left from before the case became 3D. */
function inSpace(shown: Shown | undefined): Shown | undefined {
  return shown?.result.micro?.box.cells.length === 3 ? shown : undefined;
}

/** The part of a case that its medium depends on, which stays the same object while other parts are edited. */
function useMediumSpec(document: Case): MediumSpec {
  const { micro, phases, dimension, physics, plane, resolution } = document;
  const sizes = document.study === "resonance" ? document.sizes : undefined;
  return useMemo(
    () => ({
      micro: sizes ? microOfSweep({ micro, sizes, dimension }) : micro,
      phases,
      dimension,
      physics,
      plane,
      resolution,
    }),
    [micro, phases, dimension, physics, plane, resolution, sizes],
  );
}

interface FieldChoice {
  /** None if the medium is chosen. */
  field: Field | undefined;
  phase: number | undefined;
  menus: ReactNode;
  choose(id: string): void;
}

function useFieldChoice(pane: "cell" | "window", local: BoxFields | undefined, spec: MediumSpec): FieldChoice {
  const [fieldId, choose] = useChoice<"field", string | undefined>(pane, "field", undefined);
  const [wanted, setPhase] = useChoice(pane, "phase", EVERY_PHASE);
  const withMedium = pane === "window";
  const field =
    withMedium && fieldId === MEDIUM ? undefined : (local?.fields.find(({ id }) => id === fieldId) ?? local?.fields[0]);
  const solids = (hasPhases(spec) ? namedPhases(spec) : []).flatMap((phase, value) =>
    phase.void ? [] : [{ value, label: `${phase.name} only` }],
  );
  const phase = solids.length > 1 && solids.some(({ value }) => value === wanted) ? wanted : undefined;
  const fields = [...(local?.fields ?? []), ...(withMedium ? [{ id: MEDIUM, label: "The medium" }] : [])];
  const menus = local && (
    <>
      <Menu
        label={`Field in the ${pane}`}
        choices={fields.map((own) => ({ value: own.id, label: own.label }))}
        value={field?.id ?? MEDIUM}
        onChange={choose}
      />
      {field && solids.length > 1 && (
        <Menu
          label="Phase to show the field in"
          choices={[{ value: EVERY_PHASE, label: "All phases" }, ...solids]}
          value={phase ?? EVERY_PHASE}
          onChange={setPhase}
        />
      )}
    </>
  );
  return { field, phase, menus, choose };
}

/** The fields in the box of the point that is picked in a structure or a sweep. */
function WindowPane({ shown, orbit }: { shown: Shown; orbit: OrbitState }): ReactElement {
  const { document, result } = shown;
  const local = result.micro!;
  const stale = useRuns((runs) => !runs.study.fresh || !runs.probe.fresh);
  const spec = useMediumSpec(document);
  const { field, phase, menus, choose } = useFieldChoice("window", local, spec);
  const times = field?.frames && result.times;
  const frame = useFrame("probe", times?.length ?? 1);
  const { at: place } = result.values as { at?: number[] };
  const at = document.study === "hmm" ? place : document.at;
  const title = place
    ? `Window at ${briefPoint(place.map((value) => Number(value.toPrecision(2))))}`
    : `Box of ${local.box.size.map((side) => Number(side.toPrecision(4))).join(" × ")}`;

  const toolbar = (
    <span className="view-options space-options">
      {document.study === "resonance" && <LoadMenu />}
      {menus}
      {result.times && !times && <IconButton icon={Film} label="Show it in time" onClick={() => choose("motion")} />}
      <IconButton
        icon={X}
        label="Close the window"
        onClick={() => setView({ picked: undefined, estimate: undefined })}
      />
    </span>
  );
  const caption = (
    <p className="caption" data-note>
      {title}
    </p>
  );
  return (
    <Pane title="Microstructure" toolbar={toolbar}>
      {field ? (
        <SolutionView
          label="Field in the window"
          window
          {...{ spec, at, field, frame, phase, orbit, stale }}
          fields={local}
        >
          {caption}
        </SolutionView>
      ) : (
        <MediumView spec={spec} at={at} within={local.box} orbit={orbit}>
          {caption}
        </MediumView>
      )}
      {times && <TimeSlider clock="probe" times={times} autoplay />}
    </Pane>
  );
}

function MediumPane({ orbit }: { orbit: OrbitState }): ReactElement {
  const document = useCase();
  const picked = useView((view) => view.picked);
  const spec = useMediumSpec(document);
  const [repeated, setRepeated] = useChoice("micro", "repeated", false);
  const patch = spec.micro.kind === "random" && document.study !== "cell";
  const toolbar = (
    <>
      {canDraw && <IconButton icon={ImagePlus} label="Use a volume or a mesh" onClick={chooseFile} />}
      {!patch && (
        <IconButton icon={Boxes} label="2 × 2 × 2 periods" pressed={repeated} onClick={() => setRepeated(!repeated)} />
      )}
    </>
  );
  return (
    <Pane title="Microstructure" toolbar={toolbar}>
      <MediumView
        spec={spec}
        at={document.study === "hmm" ? picked : document.at}
        within={patch ? RANDOM_PATCH : repeated ? 2 : 1}
        orbit={orbit}
      />
    </Pane>
  );
}

/** The solution of the cell problem under one unit load. */
function SolutionPane({ orbit }: { orbit: OrbitState }): ReactElement {
  const present = useCase();
  const lane = useRuns((runs) => runs.cell);
  const shown = inSpace(lane.shown);
  const document = shown?.document ?? present;
  const local = shown?.result.micro;
  const spec = useMediumSpec(document);
  const { field, phase, menus } = useFieldChoice("cell", local, spec);
  const toolbar = (
    <span className="view-options space-options">
      <LoadMenu />
      {menus}
    </span>
  );
  const at = document.study === "hmm" ? undefined : document.at;
  return (
    <Pane title="Cell solution" toolbar={toolbar}>
      {local && field ? (
        <SolutionView
          label="Field in the cell"
          {...{ spec, at, field, phase, orbit }}
          fields={local}
          stale={!lane.fresh}
        >
          {shown.quality === "preview" && (
            <p className="caption" data-note>
              Coarse preview
            </p>
          )}
        </SolutionView>
      ) : (
        <NoPicture
          reason={lane.status === "running" ? "Solving…" : "The fields appear here once the cell is solved."}
        />
      )}
    </Pane>
  );
}

/** The left pane of a 3D case, and in the cell study also the right one, both turned together. */
export function CellPanes(): ReactElement {
  const document = useCase();
  const { study } = document;
  const probe = useRuns((runs) => inSpace(runs.probe.shown));
  const orbit = useChoice<"orbit", Orbit>("micro", "orbit", HOME);
  return (
    <>
      {probe && study !== "cell" ? <WindowPane shown={probe} orbit={orbit} /> : <MediumPane orbit={orbit} />}
      {study === "cell" && !document.test && <SolutionPane orbit={orbit} />}
    </>
  );
}
