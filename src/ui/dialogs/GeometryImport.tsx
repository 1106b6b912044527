import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { Geometry } from "../../io/reading-of.ts";
import { type Part, startingConditions } from "../../io/starter-part.ts";
import { phaseColour } from "../colours.ts";
import type { ConcreteDocument } from "../concrete/state.ts";
import { Segmented } from "../controls/Segmented.tsx";
import { switchDimension } from "../edits/physics.ts";
import { withImportedPart } from "../edits/structure-switch.ts";
import { changeSettings } from "../edits/study.ts";
import { useCase } from "../state/case-store.ts";
import { showProblem, type Source } from "../state/view-store.ts";
import { setEditor } from "../structure/editor-store.ts";
import { drawPatches, type Patch, patchesOfCell, patchesOfPart } from "./geometry-sketch.ts";
import { adopt, adoptCell, ArrayMenu, Facts, ImportButtons, MaterialTable, useMaterials } from "./import-parts.tsx";
import { Modal } from "./Modal.tsx";

const USES = [
  { value: "cell", label: "As the cell", help: "One period of the microstructure" },
  { value: "part", label: "As the part", help: "A structure made of the present material" },
  { value: "specimen", label: "As the specimen", help: "The outline of a concrete specimen" },
] as const;
type Use = (typeof USES)[number]["value"];

const SPECIMEN_REMARKS = [
  "The largest outline is the specimen, and those directly within it are its holes.",
  "The file's units are taken as mm, and the thickness stays.",
  "It has no supports or loads yet. Click its sides to give it some.",
];

/** `voids` has a 1 for each phase that is void. */
function Sketch({ patches, voids }: { patches: Patch[]; voids: string }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(
    () =>
      drawPatches(canvas.current!, patches, (phase) => (voids[phase] === "1" ? undefined : phaseColour(phase)), 760),
    [patches, voids],
  );
  return <canvas ref={canvas} className="import-sketch" role="img" aria-label="Preview" />;
}

function adoptPart(name: string, part: Part): void {
  adopt(name, (document) => {
    const { boundary, source } = startingConditions(part, document.physics);
    const placed = withImportedPart(switchDimension(document, part.dimension as 2 | 3), part.mesh, boundary);
    return changeSettings(placed, "hmm", (settings) => ({
      ...settings,
      materials: undefined,
      macro: { ...settings.macro, source, ...(part.element && { element: part.element }) },
    }));
  });
}

async function adoptSpecimen(name: string, { mesh }: Part): Promise<void> {
  try {
    const { withImportedSpecimen } = await import("../concrete/specimen/imported.ts");
    adopt(name, (document) => withImportedSpecimen(document as ConcreteDocument, mesh));
    setEditor({ sketching: true });
  } catch (error) {
    showProblem(`${name} cannot be used`, error);
  }
}

/** Offers a mesh or a drawing as the cell or as the part, and to a case of concrete a drawing as the specimen. */
export function GeometryImport({ source }: { source: Source }): ReactElement {
  const { format, facts, remarks, arrays, cell, part, likely } = source.reading as Geometry;
  const fitsSpecimen = useCase().study === "concrete" && typeof part !== "string" && part.mesh.kind === "polygon";
  const [use, setUse] = useState<Use>(fitsSpecimen ? "specimen" : typeof part === "string" ? "cell" : likely);
  const [phases, changePhase] = useMaterials(
    cell.phases,
    cell.phases.map(({ name }) => name!),
  );
  const asPart = use !== "cell" && typeof part !== "string" ? part : undefined;
  const patches = useMemo(() => (asPart ? patchesOfPart(asPart) : patchesOfCell(cell.micro)), [asPart, cell]);
  return (
    <Modal title={`Open ${source.name}`} double>
      <div className="import">
        <div>
          <Sketch patches={patches} voids={asPart ? "" : phases.map((phase) => Number(phase.void ?? false)).join("")} />
          <Facts format={format} facts={facts} remarks={remarks} />
        </div>
        <div>
          <Segmented label="Use" choices={fitsSpecimen ? USES : USES.slice(0, 2)} value={use} onChange={setUse} />
          <ArrayMenu source={source} arrays={arrays} label="Regions from" />
          {use === "cell" && (
            <MaterialTable heading="Region" phases={phases} fractions={cell.fractions} onChange={changePhase} />
          )}
          <ul className="remarks">
            {(use === "cell"
              ? ["It is scaled so that its longest side is 1.", ...cell.remarks]
              : typeof part === "string"
                ? [part]
                : use === "specimen"
                  ? SPECIMEN_REMARKS
                  : ["It keeps the file's units, and is made of the present material.", ...part.remarks]
            ).map((remark) => (
              <li key={remark}>{remark}</li>
            ))}
          </ul>
        </div>
      </div>
      <ImportButtons
        source={source}
        action={`Use as the ${use}`}
        disabled={use === "part" && !asPart}
        onUse={() =>
          asPart
            ? (use === "part" ? adoptPart : adoptSpecimen)(source.name, asPart)
            : adoptCell(source, cell.micro, phases)
        }
      />
    </Modal>
  );
}
