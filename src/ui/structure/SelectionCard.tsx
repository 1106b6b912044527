import { X } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import { cornersOfFigure, figureBounds } from "../../geometry/drawing/figures.ts";
import { between, type Bounds } from "../../geometry/polygon.ts";
import { IconButton } from "../controls/buttons.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { ConditionFields, spoken } from "./ConditionFields.tsx";
import { SnapButtons } from "./DrawingBar.tsx";
import { NOTHING, select, useEditor } from "./editor-store.ts";
import type { Parts } from "./picking.ts";
import { CornerFields, EdgeFields, RefinementFields, ShapeFields } from "./ShapeFields.tsx";

interface Props {
  document: HmmDocument;
  parts: Parts;
  /** Of the picture. In space there are none, and only conditions are offered. */
  bounds?: Bounds;
}

/** The form for whatever is selected. It takes the side of the viewport that the selection is not on. */
export function SelectionCard({ document, parts, bounds }: Props): ReactElement | null {
  const { selection } = useEditor();
  const { shape = -1, vertex, edge, refinement = -1 } = selection;
  const figure = parts.figures[shape];
  const chosen = parts.edges.filter(({ name }) => selection.edges.includes(name));

  function card(label: string, title: string, x: number | undefined, fields: ReactNode): ReactElement {
    const side = bounds && x !== undefined && x < between(bounds.min, bounds.max, 0.5)[0] ? "right" : "left";
    return (
      <Card
        key={JSON.stringify(selection)}
        label={label}
        title={title}
        side={side}
        snaps={bounds !== undefined && figure !== undefined}
      >
        {fields}
      </Card>
    );
  }

  if (chosen.length > 0 || (figure && edge !== undefined)) {
    const single = figure && figure.type !== "circle" && parts.runs[shape][edge!]?.length === 1;
    const segment = chosen.flatMap(({ segments }) => segments)[0];
    const title =
      chosen.length > 0 ? spoken(selection.edges, document.dimension) : `Edge ${edge! + 1} of “${figure.name}”`;
    const fields = (
      <>
        {chosen.length > 0 && <ConditionFields document={document} edges={parts.edges} chosen={chosen} />}
        {figure && bounds && <EdgeFields document={document} shape={shape} edge={edge!} single={single} />}
      </>
    );
    return card("Edge condition", title, segment && between(...segment, 0.5)[0], fields);
  }
  if (parts.refinements[refinement]) {
    const own = parts.refinements[refinement];
    return card("Refinement", "Finer mesh", own.at?.[0], <RefinementFields refinement={own} index={refinement} />);
  }
  if (!figure) return null;
  const corner = cornersOfFigure(figure)[vertex ?? -1];
  if (corner)
    return card(
      "Corner",
      `Corner ${vertex! + 1} of “${figure.name}”`,
      corner[0],
      <CornerFields document={document} shape={shape} vertex={vertex!} />,
    );
  const { min, max } = figureBounds([figure]);
  const title = { path: "Path", rectangle: "Rectangle", circle: "Circle" }[figure.type];
  return card("Shape", title, (min[0] + max[0]) / 2, <ShapeFields document={document} shape={shape} />);
}

/** It stays on the side that it opened on, so that it does not jump while a number is typed. */
function Card({
  label,
  title,
  side,
  snaps,
  children,
}: {
  label: string;
  title: string;
  side: string;
  snaps: boolean;
  children: ReactNode;
}): ReactElement {
  const [firstSide] = useState(side);
  return (
    <fieldset className={`edge-card part-card ${firstSide}`} aria-label={label}>
      <div className="field-row">
        <strong>{title}</strong>
        {snaps && <SnapButtons />}
        <IconButton
          icon={X}
          label={label === "Edge condition" ? "Close the edge card" : "Close the card"}
          onClick={() => select(NOTHING)}
        />
      </div>
      {children}
    </fieldset>
  );
}
