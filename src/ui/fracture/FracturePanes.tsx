import { Grid3x3, Waves } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { brief, counted } from "../../base/text.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { FractureRunValues } from "../../studies/hmm/fracture/values.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { useShownFrame } from "../player/clock.ts";
import { useCase } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, toast, useView } from "../state/view-store.ts";
import "../styles/fracture.css";
import { StructureEditor, useIsEditing } from "../structure/StructurePane.tsx";
import { type StructurePicture, useStructurePicture } from "../structure/use-structure-picture.ts";
import { Boundaries, Legend } from "./Boundaries.tsx";
import { magnificationOf } from "./film.ts";
import { CellPane, GrainPane } from "./GrainPanes.tsx";
import { type MapName, SHORT_NAMES } from "./picture.ts";
import { PinMarks } from "./Pins.tsx";
import { usePicture, useShownRun } from "./use-picture.ts";

const BARE = { field: undefined, mesh: true, contours: false, deformed: false, windows: false };
const NO_SIZE = [0, 0];

const NO_CELL = {
  grain: "These are the real grains, so there is no cell here.",
  linear: "This lies outside the zone of grains. It is linear, and has no cell.",
};

/** What the run did in a step, beyond loading. */
function newsOf({ adaptations, peak, outcome }: FractureRunValues, step: number): string[] {
  const own = adaptations.filter((adaptation) => adaptation.step === step);
  const marked = (kind: string): number =>
    own.reduce((total, adaptation) => total + (adaptation.kind === kind ? adaptation.triangles : 0), 0);
  return [
    ...(marked("refine") > 0 ? [`${counted(marked("refine"), "triangle")} refined`] : []),
    ...(marked("zoom") > 0 ? [`${counted(marked("zoom"), "triangle")} turned into grains`] : []),
    ...(step === peak.step && step > 0 && outcome === "failed" ? ["the peak load"] : []),
  ];
}

function PartPane({ document }: { document: HmmDocument }): ReactElement {
  const run = useShownRun();
  const index = useShownFrame();
  const stale = useRuns(({ study }) => !study.fresh);
  const picked = useView((view) => view.picked);
  const [field, setField] = useChoice<"field", string | undefined>("part", "field", undefined);
  const [mesh, setMesh] = useChoice("part", "mesh", true);
  const [deformed, setDeformed] = useChoice("part", "deformed", true);
  const isDirect = document.macro.fracture?.method === "direct";
  const maps: MapName[] = isDirect ? ["grains", "stress"] : ["indicator", "error", "damage", "stress"];
  const map = maps.find((name) => name === field) ?? maps[0];
  const magnified = useMemo(() => (run ? magnificationOf(run.films[0], run.values.runs[0].peak.step) : 0), [run]);
  const magnification = useIsEditing(document) || !deformed ? 0 : magnified;
  const drawn = usePicture({ run, film: run?.films[0], index, map, magnification, mesh });
  const bare = useStructurePicture(BARE, NO_SIZE);

  function open(at: Point): boolean {
    const found = drawn?.find(at);
    if (found?.kind === "celled") setView({ picked: found.point, hint: false });
    else if (found) toast(NO_CELL[found.kind]);
    return found !== undefined;
  }

  function pictureOfRun(): StructurePicture {
    const { layers, moment, scale, find, triangleAt } = drawn!;
    const { step } = moment.frame;
    const words = [
      [`Step ${step}`, ...newsOf(run!.values.runs[0], step)].join(", "),
      ...(magnification > 0 ? [`Displacement drawn × ${brief(magnification)}`] : []),
    ];
    const opened = picked && triangleAt(picked);
    const own: StructurePicture["own"] = {
      caption: words.join(". "),
      legend: <Legend map={map} scale={scale} />,
      overlay: (camera) => (
        <>
          <Boundaries camera={camera} drawn={drawn!} />
          <PinMarks camera={camera} document={document} />
          {opened && <path className="opened-triangle" d={camera.path(opened, true)} />}
        </>
      ),
      readout: (at) => find(at)?.text,
      open,
    };
    return { ...bare, layers, solution: undefined, field: undefined, magnification, stale, own };
  }

  return (
    <StructureEditor document={document} picture={drawn ? pictureOfRun() : bare}>
      <Menu
        label="Field on the structure"
        choices={maps.map((name) => ({ value: name, label: SHORT_NAMES[name] }))}
        value={map}
        onChange={setField}
      />
      <IconButton icon={Grid3x3} label="Mesh" pressed={mesh} onClick={() => setMesh(!mesh)} />
      <IconButton icon={Waves} label="Deformed shape" pressed={deformed} onClick={() => setDeformed(!deformed)} />
    </StructureEditor>
  );
}

/** The stage of a breaking part: its grains or one cell, and the whole part in its editor. */
export function FracturePanes(): ReactElement {
  const document = useCase() as HmmDocument;
  const picked = useView((view) => view.picked !== undefined);
  return (
    <>
      {picked ? <CellPane /> : <GrainPane />}
      <PartPane document={document} />
    </>
  );
}
