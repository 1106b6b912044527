import {
  Circle,
  Grid3x3,
  Grip,
  MousePointer2,
  PenLine,
  ScanSearch,
  Slice,
  Spline,
  Square,
  Target,
  Triangle,
  Waves,
  Zap,
} from "lucide-react";
import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { isFlow } from "../../micro/pores/kinds.ts";
import { IconButton, Menu } from "../controls/buttons.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { canBeDrawnOn } from "../edits/drawing.ts";
import { edgesOfStructure, figuresOf, type HmmDocument } from "../edits/structure.ts";
import { isFracture } from "../fracture/entries.tsx";
import { Player } from "../player/entries.tsx";
import { deferred } from "../shell/deferred.tsx";
import { SelectionCard } from "../shell/later.tsx";
import { useChoice } from "../state/choices.ts";
import { canDraw } from "../state/embedding.ts";
import "../styles/structure.css";
import { Pane } from "../viewport/Pane.tsx";
import { CutPlot } from "./CutPlot.tsx";
import { chooseTool, focusPicture, setEditor, type StructureTool, useEditor } from "./editor-store.ts";
import { FlatPart } from "./FlatPart.tsx";
import { holdsAny } from "./holds-any.ts";
import { partsOf } from "./picking.ts";
import { type Display, type StructurePicture, useStructurePicture } from "./use-structure-picture.ts";

const SolidPart = deferred(async () => (await import("./SolidPart.tsx")).SolidPart, {
  standIn: (message) => <div className="viewport">{message}</div>,
});

export const TOOLS: Choice<StructureTool>[] = [
  {
    value: "select",
    label: "Select: an edge, a corner, or a point to open its cell",
    icon: <MousePointer2 size={17} />,
  },
  { value: "lines", label: "Draw lines", help: "Draw lines (L)", icon: <PenLine size={17} /> },
  { value: "arc", label: "Draw arcs", help: "Draw arcs (A)", icon: <Spline size={17} /> },
  { value: "rectangle", label: "Draw a rectangle", help: "Draw a rectangle (R)", icon: <Square size={17} /> },
  { value: "circle", label: "Draw a circle", help: "Draw a circle (C)", icon: <Circle size={17} /> },
  { value: "notch", label: "Cut a notch", help: "Cut a notch (N)", icon: <Zap size={17} /> },
  { value: "refine", label: "Refine the mesh", help: "Refine the mesh (M)", icon: <ScanSearch size={17} /> },
  { value: "split", label: "Split elements", icon: <Triangle size={17} /> },
  { value: "cut", label: "Plot along a line", help: "Plot along a line (P)", icon: <Slice size={17} /> },
];

const VIEWS: Choice<"sketch" | "solid">[] = [
  { value: "sketch", label: "Sketch", help: "Draw the shapes that are extruded" },
  { value: "solid", label: "Solid" },
];

const PICKS: Choice<"face" | "point">[] = [
  { value: "face", label: "Faces", help: "A click picks a face, to hold or load it" },
  { value: "point", label: "Windows", help: "A click opens the window at that point" },
];

function useDisplay(): [Display, { [Key in keyof Display]: (value: Display[Key]) => void }] {
  const [field, setField] = useChoice<"field", string | undefined>("part", "field", undefined);
  const [mesh, setMesh] = useChoice("part", "mesh", true);
  const [contours, setContours] = useChoice("part", "contours", true);
  const [deformed, setDeformed] = useChoice("part", "deformed", true);
  const [windows, setWindows] = useChoice("part", "windows", false);
  return [
    useMemo(() => ({ field, mesh, contours, deformed, windows }), [field, mesh, contours, deformed, windows]),
    { field: setField, mesh: setMesh, contours: setContours, deformed: setDeformed, windows: setWindows },
  ];
}

/** Shapes are edited where they are, not where the load has moved them. */
export function useIsEditing({ dimension }: HmmDocument): boolean {
  const { tool, selection, showWorst } = useEditor();
  return (
    dimension < 3 && (tool !== "select" || showWorst || (selection.shape !== undefined && selection.edges.length === 0))
  );
}

interface EditorProps {
  document: HmmDocument;
  picture: StructurePicture;
  deformed?: boolean;
  onResize?(size: number[]): void;
  /** The choices of what is shown. */
  children: ReactNode;
}

/** The structure editor, over any picture of the part. */
export function StructureEditor({ document, picture, deformed = true, onResize, children }: EditorProps): ReactElement {
  const { tool, sketching, selection } = useEditor();
  const [picks, setPicks] = useState<"face" | "point">(canDraw ? "face" : "point");
  const { dimension, macro } = document;
  const { mesh } = picture;

  const spec = macro.mesh;
  const meshed = spec.kind === "drawing" ? undefined : mesh;
  const parts = useMemo(
    () =>
      partsOf(
        dimension > 1 ? figuresOf(spec) : [],
        edgesOfStructure({ macro: { mesh: spec }, dimension }, meshed),
        spec.kind === "drawing" ? spec.refine : [],
      ),
    [spec, dimension, meshed],
  );
  const solid = dimension === 3 && !sketching && mesh?.dimension === 3 ? mesh : undefined;
  const usable: Partial<Record<StructureTool, boolean>> = {
    select: true,
    cut: macro.solver !== "solid" && !isFracture(document) && !isFlow(document),
    refine: canBeDrawnOn(document),
    notch: isFracture(document) && canBeDrawnOn(document),
    split: dimension === 2 && macro.solver === "dg",
  };
  const tools = TOOLS.filter(({ value }) => usable[value] ?? dimension > 1);

  function takeUp(next: StructureTool): void {
    chooseTool(next);
    focusPicture();
  }

  function chooseView(view: "sketch" | "solid"): void {
    setEditor({ sketching: view === "sketch", tool: "select" });
    if (selection.edges.length > 0 || tool !== "select") chooseTool("select");
  }

  const editingTools = (
    <>
      {dimension === 3 && (
        <Segmented
          label="View of the part"
          choices={VIEWS}
          value={sketching ? "sketch" : "solid"}
          onChange={chooseView}
        />
      )}
      {solid ? (
        <Segmented label="What a click picks" choices={PICKS} value={picks} onChange={setPicks} />
      ) : (
        <Segmented className="tools" label="Structure tool" choices={tools} value={tool} onChange={takeUp} />
      )}
    </>
  );
  const toolbar = (
    <>
      {canDraw && editingTools}
      {(dimension < 3 || solid) && <span className="view-options">{children}</span>}
    </>
  );

  return (
    <Pane title="Structure" toolbar={toolbar}>
      {solid ? (
        <SolidPart
          document={document}
          parts={parts}
          picture={{ ...picture, mesh: solid }}
          deformed={deformed}
          picks={picks}
        >
          {holdsAny(selection) && <SelectionCard document={document} parts={parts} />}
        </SolidPart>
      ) : (
        <FlatPart
          document={document}
          parts={parts}
          picture={picture}
          allowed={tools.map(({ value }) => value)}
          onResize={onResize}
        />
      )}
      {dimension === 1 && <CutPlot />}
      <Player />
    </Pane>
  );
}

/** The editor over the two-scale solution. */
export function StructurePane({ document }: { document: HmmDocument }): ReactElement {
  const [display, show] = useDisplay();
  const [size, setSize] = useState([0, 0]);
  const editing = useIsEditing(document);
  const picture = useStructurePicture(
    useMemo(() => (editing ? { ...display, deformed: false } : display), [display, editing]),
    size,
  );
  const { solution, field } = picture;
  const flat = document.dimension < 3;
  const toggle = (key: Exclude<keyof Display, "field">): { pressed: boolean; onClick(): void } => ({
    pressed: display[key],
    onClick: () => show[key](!display[key]),
  });

  return (
    <StructureEditor document={document} picture={picture} deformed={display.deformed} onResize={setSize}>
      {solution && field && (
        <Menu
          label="Field on the structure"
          choices={solution.fields.map(({ id, label }) => ({ value: id, label }))}
          value={field.id}
          onChange={show.field}
        />
      )}
      {flat && <IconButton icon={Grid3x3} label="Mesh" {...toggle("mesh")} />}
      {flat && field?.on !== "cells" && <IconButton icon={Target} label="Contours" {...toggle("contours")} />}
      {flat && <IconButton icon={Grip} label="Sampling windows" {...toggle("windows")} />}
      {document.physics === "elasticity" && <IconButton icon={Waves} label="Deformed shape" {...toggle("deformed")} />}
    </StructureEditor>
  );
}
