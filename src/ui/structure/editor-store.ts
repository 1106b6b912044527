// The state of the structure editor, which its pane and its side panel share.
import { create } from "zustand";
import type { Role } from "../../geometry/drawing/figures.ts";
import type { Point } from "../../geometry/polygon.ts";
import type { Case } from "../../studies/registry.ts";
import { withRegionChosen } from "../edits/regions.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { currentCase, edit, useCaseStore } from "../state/case-store.ts";
import { toast } from "../state/view-store.ts";

export type StructureTool = "select" | "lines" | "arc" | "rectangle" | "circle" | "refine" | "split" | "cut" | "notch";

const SOLVER_OF_TOOL: Partial<Record<StructureTool, string>> = { split: "dg", notch: "fracture" };

export interface Selection {
  edges: string[];
  /** A whole shape, or one of its corners or edges. */
  shape?: number;
  vertex?: number;
  edge?: number;
  refinement?: number;
}

/** What has been placed of a shape. `arcs` has the angle of each edge so far, and `through` lies on the next. */
export interface Sketch {
  points: Point[];
  arcs: number[];
  through?: Point;
}

export const NOTHING: Selection = { edges: [] };
export const BLANK: Sketch = { points: [], arcs: [] };

interface Editor {
  tool: StructureTool;
  role: Role | "new";
  selection: Selection;
  sketch: Sketch;
  /** Where the arrow keys, or a drag, have put the next point. */
  cursor: Point | undefined;
  snapToGrid: boolean;
  snapToShapes: boolean;
  /** A 3D drawing is shown from above, for editing. */
  sketching: boolean;
  showWorst: boolean;
  /** Counts the times that the view is to be fitted. */
  fits: number;
}

export const useEditor = create<Editor>(() => ({
  tool: "select",
  role: "add",
  selection: NOTHING,
  sketch: BLANK,
  cursor: undefined,
  snapToGrid: true,
  snapToShapes: true,
  sketching: false,
  showWorst: false,
  fits: 0,
}));

export const setEditor = useEditor.setState;

export function select(selection: Partial<Selection>): void {
  setEditor({ selection: { ...NOTHING, ...selection } });
}

export function isDrawing(tool: StructureTool): boolean {
  return tool === "lines" || tool === "arc" || tool === "rectangle" || tool === "circle";
}

/** Lines and arcs continue the same path. */
export function chooseTool(tool: StructureTool): void {
  const { tool: former, sketch } = useEditor.getState();
  const continues = [tool, former].every((own) => own === "lines" || own === "arc");
  setEditor({ tool, selection: NOTHING, sketch: continues ? { ...sketch, through: undefined } : BLANK });
}

export const PICTURE = "Structure editor";

/** Lets the keys act on the picture. */
export function focusPicture({ preventScroll = true }: FocusOptions = {}): void {
  window.document.querySelector<HTMLElement>(`[role=application][aria-label="${PICTURE}"]`)?.focus({ preventScroll });
}

/** Shows the editor a drawing of another study as if it were a part, and takes its changes back. */
export interface StandIn {
  partOf(document: Case): HmmDocument;
  withPart(document: Case, part: HmmDocument): Case;
}

const ITSELF: StandIn = { partOf: (document) => document as HmmDocument, withPart: (_, part) => part };

export const STAND_INS: Partial<Record<Case["study"], StandIn>> = {};

export function currentPart(): HmmDocument {
  return (STAND_INS[currentCase().study] ?? ITSELF).partOf(currentCase());
}

export function editPart(change: (document: HmmDocument) => HmmDocument, gesture?: string | object): void {
  const { partOf, withPart } = STAND_INS[currentCase().study] ?? ITSELF;
  edit((document) => withPart(document, change(partOf(document))), gesture);
}

/** A specimen of concrete has no regions and no mesh to refine. */
export function useIsSpecimen(): boolean {
  return useCaseStore((state) => state.document!.study === "concrete");
}

/** The problem stays the same, so this is no step to undo, and a demo keeps its checks. */
export function chooseRegion(region: string): void {
  const document = withRegionChosen(currentCase() as HmmDocument, region);
  if (document === currentCase()) return;
  useCaseStore.setState({ document });
  toast(`The cell editor now shows the microstructure of “${region}”.`);
}

// A selection refers to shapes and corners by number, so it ends with undo, redo or another case.
useCaseStore.subscribe(({ document, opening, future }, before) => {
  const other =
    opening !== before.opening ||
    document?.dimension !== before.document?.dimension ||
    document?.study !== before.document?.study;
  const solver = SOLVER_OF_TOOL[useEditor.getState().tool];
  if (other)
    setEditor({ tool: "select", role: "add", sketch: BLANK, cursor: undefined, sketching: false, showWorst: false });
  else if (solver && (document as HmmDocument).macro.solver !== solver) chooseTool("select");
  if (other || future.length > before.future.length || document === before.future[0]) select(NOTHING);
});
