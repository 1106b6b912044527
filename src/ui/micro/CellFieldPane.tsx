import { Waves } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { subscript } from "../../base/text.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { StreamlinesOf } from "../flow/entries.tsx";
import { figure } from "../format.ts";
import { useCase, useCaseStore } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { gridValueAt, rectangleOf } from "../viewport/layers.ts";
import { Pane } from "../viewport/Pane.tsx";
import type { Pointer } from "../viewport/use-gestures.ts";
import { Viewport } from "../viewport/Viewport.tsx";
import { StripCurve } from "./BoxOverlay.tsx";
import { meshFieldPicture, meshValueAt, planeMeshOf } from "./mesh-picture.ts";
import { fieldPicture, planePeriod } from "./pictures.ts";
import { UnpairedNodes, WaysOn } from "./UnpairedNodes.tsx";

export function LoadMenu(): ReactElement {
  const document = useCase();
  const load = useView((view) => view.load);
  const { kind, labels, dimension } = kinematicsOf(document.physics, document.dimension);
  const loads = labels.map((label, row) => {
    const strain = `${row < dimension ? "Stretch ε" : "Shear γ"}${subscript(label)} = 1`;
    const drive = isFlow(document) ? "force" : "gradient";
    return { value: row, label: kind === "conduction" ? `Unit ${drive} along ${"xyz"[row]}` : strain };
  });

  return (
    <Menu
      label="Load on the cell"
      choices={loads}
      value={Math.min(load, loads.length - 1)}
      onChange={(row) => setView({ load: row })}
    />
  );
}

/** The solution of the cell problem under one unit load. */
export function CellFieldPane(): ReactElement {
  const document = useCase();
  const opening = useCaseStore((state) => state.opening);
  const { shown, fresh, failure } = useRuns((runs) => runs.cell);
  const [fieldId, setFieldId] = useChoice("cell", "field", "intensity");
  const [deformed, setDeformed] = useChoice("cell", "deformed", true);

  const local = shown?.result.micro;
  const field = local && (local.fields.find(({ id }) => id === fieldId) ?? local.fields[0]);
  const picture = useMemo(
    () =>
      local &&
      (planeMeshOf(local)
        ? meshFieldPicture(local, field!.id, deformed)
        : fieldPicture(local, field!, [0, 0, 0], deformed)),
    [local, field, deformed],
  );
  const unpaired = failure?.place.unpaired;
  const layers = useMemo(() => (picture && !unpaired ? [picture] : []), [picture, unpaired]);
  const period = planePeriod(document);
  const { dimension } = document;

  function readout({ at }: Pointer): string | undefined {
    if (!picture || (picture.kind === "grid" && picture.displacement)) return undefined;
    const value = picture.kind === "grid" ? gridValueAt(picture, at) : meshValueAt(picture, at);
    return value === undefined ? undefined : Number.isNaN(value) ? "void" : `${field!.label} = ${figure(value)}`;
  }

  const toolbar = (
    <span className="view-options">
      <LoadMenu />
      {local && (
        <Menu
          label="Field in the cell"
          choices={local.fields.map(({ id, label }) => ({ value: id, label }))}
          value={field!.id}
          onChange={setFieldId}
        />
      )}
      {local?.displacement && dimension === 2 && (
        <IconButton icon={Waves} label="Deformed cell" pressed={deformed} onClick={() => setDeformed(!deformed)} />
      )}
    </span>
  );
  return (
    <Pane title="Cell solution" toolbar={toolbar}>
      <Viewport
        label="Field in the cell"
        pane="cell"
        layers={layers}
        bounds={rectangleOf([0, 0], period)}
        fitKey={`${opening} ${period}`}
        readout={readout}
        stale={!fresh}
        overlay={(camera) =>
          unpaired ? (
            <UnpairedNodes camera={camera} nodes={unpaired} period={period} />
          ) : dimension === 1 && picture?.kind === "grid" ? (
            <StripCurve camera={camera} picture={picture} />
          ) : (
            <StreamlinesOf camera={camera} lines={fresh || !failure ? local?.streamlines : undefined} />
          )
        }
      >
        {unpaired && <WaysOn />}
        {layers[0] && <ColourBar label={field!.label} scale={layers[0].scale} />}
      </Viewport>
    </Pane>
  );
}
