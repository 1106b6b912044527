import { type ReactElement, useEffect, useMemo, useRef } from "react";
import { partBounds } from "../../../geometry/drawing/figures.ts";
import { boundsOf, distance } from "../../../geometry/polygon.ts";
import { Segmented } from "../../controls/Segmented.tsx";
import { edgesOfStructure } from "../../edits/structure.ts";
import { useCaseStore } from "../../state/case-store.ts";
import { canDraw } from "../../state/embedding.ts";
import { DrawingBar } from "../../structure/DrawingBar.tsx";
import {
  chooseTool,
  focusPicture,
  isDrawing,
  PICTURE,
  setEditor,
  STAND_INS,
  useEditor,
} from "../../structure/editor-store.ts";
import { HELP } from "../../structure/FlatPart.tsx";
import { holdsAny } from "../../structure/holds-any.ts";
import { partsOf } from "../../structure/picking.ts";
import { SelectionCard } from "../../structure/SelectionCard.tsx";
import { describeAim, Graticule, SketchOverlay } from "../../structure/SketchOverlay.tsx";
import { snapped, targetsOf } from "../../structure/snapping.ts";
import { StructureOverlay } from "../../structure/StructureOverlay.tsx";
import { TOOLS } from "../../structure/StructurePane.tsx";
import { useStructureTool } from "../../structure/use-structure-tool.ts";
import type { Layer } from "../../viewport/layers.ts";
import type { Pointer, Tool } from "../../viewport/use-gestures.ts";
import { Viewport } from "../../viewport/Viewport.tsx";
import type { SpecimenPlace } from "../experiment-views.ts";
import { type ConcreteDocument, useConcrete } from "../state.ts";
import { editGrip } from "./edits.ts";
import { GripSymbols, HEADROOM } from "./GripSymbols.tsx";
import { SideGripFields } from "./GripFields.tsx";
import { asPart, fromPart, specimenOf, withSpecimen } from "./stand-in.ts";

const NO_LAYERS: Layer[] = [];
const OWN_TOOLS = TOOLS.filter(({ value }) => value === "select" || isDrawing(value)).map((tool) =>
  tool.value === "select" ? { ...tool, label: "Select: a side, a corner, a support or a load" } : tool,
);

export function SpecimenTools(): ReactElement {
  const tool = useEditor((editor) => editor.tool);
  return (
    <Segmented
      className="tools"
      label="Specimen tool"
      choices={OWN_TOOLS}
      value={tool}
      onChange={(next) => {
        chooseTool(next);
        focusPicture();
      }}
    />
  );
}

/** The structure editor's tools, on the outline of a specimen. */
export function SpecimenEditor({ place }: { place: SpecimenPlace }): ReactElement {
  const specimen = specimenOf(useConcrete(), place);
  const opening = useCaseStore((state) => state.opening);
  const { tool: name, role, sketch, snapToGrid, fits, selection } = useEditor();
  const input = useRef<HTMLInputElement>(null);
  const part = useMemo(() => asPart(specimen), [specimen]);
  // Grips have symbols of their own.
  const bare = useMemo(() => asPart({ ...specimen, grips: [] }), [specimen]);
  const parts = useMemo(() => partsOf(specimen.shapes, edgesOfStructure(part)), [specimen, part]);
  const bounds = useMemo(() => partBounds(specimen.shapes), [specimen]);

  useEffect(() => {
    const own = (document: object): ReturnType<typeof specimenOf> => specimenOf(document as ConcreteDocument, place);
    STAND_INS.concrete = {
      partOf: (document) => asPart(own(document)),
      withPart: (document, changed) =>
        withSpecimen(document as ConcreteDocument, place, fromPart(own(document), changed)),
    };
    // A selection is of this specimen's shapes.
    return () => chooseTool("select");
  }, [place]);

  const { tool: drawing, aim } = useStructureTool(part, {
    parts,
    bounds,
    allowed: OWN_TOOLS.map(({ value }) => value),
    openWindow: () => false,
    startTyping: () => input.current?.focus(),
  });
  const gripAt = ({ at, reach }: Pointer): number =>
    name === "select" ? specimen.grips.findIndex((grip) => grip.at && distance(grip.at, at) < reach) : -1;
  const tool: Tool = {
    ...drawing,
    cursor: (pointer) => (gripAt(pointer) >= 0 ? "move" : drawing.cursor?.(pointer)),
    press(start) {
      // A sketch that shows for want of a result must not give way to one in the middle of an edit.
      setEditor({ sketching: true });
      const index = gripAt(start);
      if (index < 0) return drawing.press?.(start);
      const [gesture, targets] = [{}, targetsOf(specimen.shapes)];
      return {
        move: (pointer) => editGrip(place, index, { at: [...snapped(pointer, targets, snapToGrid).point] }, gesture),
      };
    },
  };

  const afresh = isDrawing(name) && role === "new";
  const shown = boundsOf([bounds.min, bounds.max, ...sketch.points]);
  return (
    <Viewport
      label={PICTURE}
      pane="part"
      layers={NO_LAYERS}
      bounds={shown}
      headroom={HEADROOM}
      fitKey={`${opening} ${fits} ${place.section}`}
      tool={canDraw ? tool : undefined}
      readout={(pointer) => {
        const aimed = aim(pointer);
        return aimed && describeAim(aimed, name === "rectangle" ? undefined : sketch.points.at(-1));
      }}
      overlay={(camera, hover) => (
        <g className="specimen">
          {name !== "select" && snapToGrid && <Graticule camera={camera} />}
          {!afresh && (
            <>
              <StructureOverlay
                camera={camera}
                hover={name === "select" ? hover : undefined}
                document={bare}
                parts={parts}
                marker={undefined}
                worst={undefined}
                deformed={false}
              />
              <GripSymbols camera={camera} grips={specimen.grips} edges={parts.edges} />
            </>
          )}
          <SketchOverlay camera={camera} aim={aim(hover)} />
        </g>
      )}
    >
      {name !== "select" ? (
        <DrawingBar help={HELP[name]} onlyNew={false} bounds={shown} input={input} />
      ) : holdsAny(selection) ? (
        <SelectionCard
          document={part}
          parts={parts}
          conditionFields={<SideGripFields place={place} sides={selection.edges} />}
        />
      ) : (
        canDraw && (
          <p className="caption">In mm. Click a side to hold or move it; drag a corner, a support or a load.</p>
        )
      )}
    </Viewport>
  );
}
