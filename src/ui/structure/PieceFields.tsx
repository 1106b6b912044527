// The typed numbers of a selected corner, edge or refinement.
import { type ReactElement, useState } from "react";
import { brief } from "../../base/text.ts";
import { arcSchema } from "../../case/mesh-schema.ts";
import { cornersOfFigure, type Refinement, sideName, spansOf } from "../../geometry/drawing/figures.ts";
import { lengthOf, pointOn } from "../../geometry/drawing/spans.ts";
import { NumberInput } from "../controls/NumberInput.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { withVertexAdded, withVertexRounded } from "../edits/drawing.ts";
import { asPath, tidy, withArc, withCornerAt } from "../edits/figure.ts";
import { figuresOf } from "../edits/structure.ts";
import { roundStep } from "../format.ts";
import { editPart, select } from "./editor-store.ts";
import { deleteSelected } from "./select-tool.ts";
import { changer, LocalSize, notPositive, type Props } from "./ShapeFields.tsx";

export function CornerFields({ document, shape, vertex }: Props & { vertex: number }): ReactElement {
  const figure = figuresOf(document.macro.mesh)[shape];
  const room = Math.min(...[vertex - 1, vertex].map((edge) => lengthOf(spansOf(figure).at(edge)!)));
  const [radius, setRadius] = useState(roundStep(room / 4 || 1));
  const rounded = withVertexRounded(document, shape, vertex, radius);
  function round(): void {
    editPart(() => rounded!);
    select({});
  }
  return (
    <>
      <NumbersRow
        label="Place"
        path={[]}
        value={cornersOfFigure(figure)[vertex].map(tidy)}
        onChange={(point) => changer(shape)(`${vertex}`, (own) => withCornerAt(own, vertex, point))}
      />
      <div className="field-row">
        <span>Radius</span>
        <NumberInput
          label="Radius of the rounding"
          value={radius}
          refuse={notPositive}
          onChange={(next) => setRadius(next!)}
        />
        <button type="button" disabled={!rounded} onClick={round}>
          Round the corner
        </button>
      </div>
      {!rounded && <p className="help">No arc of radius {brief(radius)} fits between these edges.</p>}
      <div className="button-row">
        <button type="button" className="quiet" onClick={() => select({ shape })}>
          Select the shape
        </button>
        <button type="button" className="quiet" onClick={deleteSelected}>
          Delete the corner
        </button>
      </div>
    </>
  );
}

/** `single` is false for a circle, or a curve of short lines. */
export function EdgeFields({ document, shape, edge, single }: Props & { edge: number; single: boolean }): ReactElement {
  const figure = figuresOf(document.macro.mesh)[shape];
  function split(): void {
    editPart((now) => withVertexAdded(now, shape, edge, pointOn(spansOf(figure)[edge], 0.5)));
    select({ shape, vertex: edge + 1 });
  }
  return (
    <>
      {single && (
        <NumbersRow
          label="Bend, in degrees"
          path={[]}
          value={asPath(figure).arcs[edge]}
          refuse={objectionOf(arcSchema)}
          onChange={([degrees]) => changer(shape)(`arc ${edge}`, (own) => withArc(own, edge, degrees))}
        />
      )}
      <LocalSize
        document={document}
        label="Element size along it"
        kind="on"
        name={single ? sideName(figure, edge) : figure.name}
      />
      <div className="button-row">
        <button type="button" className="quiet" onClick={() => select({ shape })}>
          Select the shape
        </button>
        {single && (
          <button type="button" className="quiet" onClick={split}>
            Add a corner
          </button>
        )}
      </div>
    </>
  );
}

export function RefinementFields({ refinement, index }: { refinement: Refinement; index: number }): ReactElement {
  const path = ["macro", "mesh", "refine", index];
  return (
    <>
      {refinement.at && <NumbersRow label="Centre" path={[...path, "at"]} value={refinement.at} />}
      <NumbersRow
        label="Radius"
        path={[...path, "radius"]}
        value={refinement.radius ?? 0}
        refuse={(value) => (value < 0 ? "This must be at least 0." : undefined)}
      />
      <NumbersRow label="Element size there" path={[...path, "size"]} value={refinement.size} refuse={notPositive} />
      <button type="button" className="quiet" onClick={deleteSelected}>
        Delete the refinement
      </button>
    </>
  );
}
