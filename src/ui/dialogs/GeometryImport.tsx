import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import type { Geometry } from "../../io/reading-of.ts";
import { type Part, startingConditions } from "../../io/starter-part.ts";
import { phaseColour } from "../colours.ts";
import { Segmented } from "../controls/Segmented.tsx";
import { switchDimension } from "../edits/physics.ts";
import { withImportedPart } from "../edits/structure-switch.ts";
import { changeSettings } from "../edits/study.ts";

import type { Source } from "../state/view-store.ts";
import { drawPatches, type Patch, patchesOfCell, patchesOfPart } from "./geometry-sketch.ts";
import { adopt, adoptCell, ArrayMenu, Facts, ImportButtons, MaterialTable, useMaterials } from "./import-parts.tsx";
import { Modal } from "./Modal.tsx";

const USES = [
  { value: "cell", label: "As the cell", help: "One period of the microstructure" },
  { value: "part", label: "As the part", help: "A structure made of the present material" },
] as const;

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

/** Offers a mesh or a drawing as the cell or as the part. */
export function GeometryImport({ source }: { source: Source }): ReactElement {
  const { format, facts, remarks, arrays, cell, part, likely } = source.reading as Geometry;
  const [use, setUse] = useState(typeof part === "string" ? "cell" : likely);
  const [phases, changePhase] = useMaterials(
    cell.phases,
    cell.phases.map(({ name }) => name!),
  );
  const asPart = use === "part" && typeof part !== "string" ? part : undefined;
  const patches = useMemo(() => (asPart ? patchesOfPart(asPart) : patchesOfCell(cell.micro)), [asPart, cell]);
  return (
    <Modal title={`Open ${source.name}`} double>
      <div className="import">
        <div>
          <Sketch patches={patches} voids={asPart ? "" : phases.map((phase) => Number(phase.void ?? false)).join("")} />
          <Facts format={format} facts={facts} remarks={remarks} />
        </div>
        <div>
          <Segmented label="Use" choices={USES} value={use} onChange={setUse} />
          <ArrayMenu source={source} arrays={arrays} label="Regions from" />
          {use === "cell" && (
            <MaterialTable heading="Region" phases={phases} fractions={cell.fractions} onChange={changePhase} />
          )}
          <ul className="remarks">
            {(use === "cell"
              ? ["It is scaled so that its longest side is 1.", ...cell.remarks]
              : typeof part === "string"
                ? [part]
                : ["It keeps the file's units, and is made of the present material.", ...part.remarks]
            ).map((remark) => (
              <li key={remark}>{remark}</li>
            ))}
          </ul>
        </div>
      </div>
      <ImportButtons
        source={source}
        action={use === "cell" ? "Use as the cell" : "Use as the part"}
        disabled={use === "part" && !asPart}
        onUse={() => (asPart ? adoptPart(source.name, asPart) : adoptCell(source, cell.micro, phases))}
      />
    </Modal>
  );
}
