import { X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { cornersOfFigure } from "../../geometry/drawing/figures.ts";
import { IconButton } from "../controls/buttons.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { ConditionFields, spoken } from "./ConditionFields.tsx";
import { SnapButtons } from "./DrawingBar.tsx";
import { focusPicture, NOTHING, select, useEditor } from "./editor-store.ts";
import type { Parts } from "./picking.ts";
import { CornerFields, EdgeFields, RefinementFields } from "./PieceFields.tsx";
import { ShapeFields } from "./ShapeFields.tsx";

const TYPE_NAMES = { path: "Path", rectangle: "Rectangle", circle: "Circle" };

/** Longer than a double tap, which must find the picture where it was. */
const REVEAL_MS = 400;

/** On a phone the card hangs under the picture, which may be below the screen. */
function reveal(card: HTMLFieldSetElement): () => void {
  const timer = setTimeout(
    () => matchMedia("(width < 720px)").matches && card.scrollIntoView({ block: "nearest" }),
    REVEAL_MS,
  );
  return () => clearTimeout(timer);
}

interface Props {
  document: HmmDocument;
  parts: Parts;
  /** Takes the place of the form for the chosen edges' condition. */
  conditionFields?: ReactNode;
}

/** The form for whatever is selected. Closing it hands the focus back to the picture. */
export function SelectionCard({ document, parts, conditionFields }: Props): ReactElement | null {
  const { selection } = useEditor();
  const { shape = -1, vertex = -1, edge, refinement = -1 } = selection;
  const figure = parts.figures[shape];
  const chosen = parts.edges.filter(({ name }) => selection.edges.includes(name));

  const card = (label: string, title: string, fields: ReactNode): ReactElement => (
    <fieldset
      key={JSON.stringify(selection)}
      ref={chosen.length > 0 ? reveal : undefined}
      className="edge-card part-card"
      aria-label={label}
    >
      <div className="field-row">
        <strong>{title}</strong>
        {figure && <SnapButtons />}
        <IconButton
          icon={X}
          label={chosen.length > 0 ? "Close the edge card" : "Close the card"}
          onClick={() => {
            select(NOTHING);
            focusPicture();
          }}
        />
      </div>
      {fields}
    </fieldset>
  );

  if (chosen.length > 0 || (figure && edge !== undefined)) {
    const single = figure && figure.type !== "circle" && parts.runs[shape][edge!]?.length === 1;
    const title =
      chosen.length > 0 ? spoken(selection.edges, document.dimension) : `Edge ${edge! + 1} of “${figure.name}”`;
    const fields = (
      <>
        {chosen.length > 0 &&
          (conditionFields ?? <ConditionFields document={document} edges={parts.edges} chosen={chosen} />)}
        {figure && <EdgeFields document={document} shape={shape} edge={edge!} single={single} />}
      </>
    );
    return card("Edge condition", title, fields);
  }
  if (parts.refinements[refinement])
    return card(
      "Refinement",
      "Finer mesh",
      <RefinementFields refinement={parts.refinements[refinement]} index={refinement} />,
    );
  if (!figure) return null;
  if (cornersOfFigure(figure)[vertex])
    return card(
      "Corner",
      `Corner ${vertex + 1} of “${figure.name}”`,
      <CornerFields document={document} shape={shape} vertex={vertex} />,
    );
  return card("Shape", TYPE_NAMES[figure.type], <ShapeFields document={document} shape={shape} />);
}
