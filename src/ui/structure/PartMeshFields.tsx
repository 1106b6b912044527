import type { ReactElement } from "react";
import { range } from "../../base/arrays.ts";
import { heightSchema, layersSchema, meshSizeSchema, tombstoneCellsSchema } from "../../case/mesh-schema.ts";
import { count, positive } from "../../case/schema-tools.ts";
import { MOST_DEGREE } from "../../geometry/cells.ts";
import { type Drawing, obstacleToMapping, partBounds, spansOf } from "../../geometry/drawing/figures.ts";
import { lengthOf } from "../../geometry/drawing/spans.ts";
import { distance } from "../../geometry/polygon.ts";
import { elementOfDegree, macroDegree, type MacroElement } from "../../macro/elements.ts";
import { SuitedElementFields } from "../choices/entries.ts";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { asDrawing } from "../edits/drawing.ts";
import { figuresOf, type HmmDocument } from "../edits/structure.ts";
import { useRuns } from "../state/run-store.ts";
import { editPart } from "./editor-store.ts";

const MESH = ["macro", "mesh"];
const ELEMENTS_ACROSS = [5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160];

const DEGREES = range(MOST_DEGREE).map((index): Choice<number> => ({
  value: index + 1,
  label: String(index + 1),
  help: ["Linear", "Quadratic", "Cubic", "Quartic"][index],
}));

const SHAPES: Choice<MacroElement>[][] = [
  [
    { value: "Q1", label: "Quads" },
    { value: "P1", label: "Triangles" },
  ],
  [
    { value: "Q1", label: "Hexahedra" },
    {
      value: "P1",
      label: "Tetrahedra",
      help: "Those of degree 1 are much too stiff in bending unless they are small.",
    },
  ],
];

interface ElementProps {
  document: HmmDocument;
  offered?(element: MacroElement): boolean;
}

export function ElementFields({ document, offered = () => true }: ElementProps): ReactElement {
  const { macro, dimension } = document;
  const { kind } = macro.mesh;
  const shape = elementOfDegree(macro.element ?? (kind === "box" ? "Q1" : "P1"), 1);
  const degree = macroDegree(macro);
  const choose = (element: MacroElement): void => editPart((now) => ({ ...now, macro: { ...now.macro, element } }));
  const shapes = SHAPES[dimension - 2]?.filter(
    ({ value }) => value === shape || offered(elementOfDegree(value, degree)),
  );
  return (
    <>
      {shapes?.length > 1 && kind !== "explicit" && kind !== "tombstone" && (
        <div className="field">
          <Segmented
            label="Macro element"
            choices={shapes}
            value={shape}
            onChange={(next) => choose(elementOfDegree(next, degree))}
          />
        </div>
      )}
      <div
        className="field-row"
        title="From degree 2 the elements follow arcs. Each quadrature point has a window, and a higher degree has more."
      >
        <span>Macro degree p</span>
        <Segmented
          label="Macro degree p"
          choices={DEGREES.filter(({ value }) => value === degree || offered(elementOfDegree(shape, value)))}
          value={degree}
          onChange={(next) => choose(elementOfDegree(shape, next))}
        />
      </div>
    </>
  );
}

/** The size goes with the counts, so that the part keeps its fineness when it is meshed freely again. */
function setMapped(mapped: number[] | undefined): void {
  editPart((now) => {
    const { macro } = asDrawing(now);
    const perimeter = spansOf(macro.mesh.shapes[0]).reduce((total, span) => total + lengthOf(span), 0);
    const size = mapped ? Number((perimeter / (2 * (mapped[0] + mapped[1]))).toPrecision(2)) : macro.mesh.size;
    return { ...now, macro: { ...macro, mesh: { ...macro.mesh, size, mapped } } };
  });
}

function SizeFields({ drawing }: { drawing: Drawing }): ReactElement {
  const { min, max } = partBounds(drawing.shapes);
  const stops = ELEMENTS_ACROSS.map((across) => Number((distance(min, max) / across || 1).toPrecision(2))).toReversed();
  const { mapped } = drawing;
  const able = !obstacleToMapping(drawing);
  return (
    <>
      {(able || mapped) && (
        <label className="check" title="Rows and columns of cells between four sides of the outline.">
          <input type="checkbox" checked={Boolean(mapped)} onChange={() => setMapped(mapped ? undefined : [8, 8])} />
          Mapped grid
        </label>
      )}
      {mapped && able ? (
        <NumbersRow
          label="Elements"
          path={[...MESH, "mapped"]}
          value={mapped}
          refuse={objectionOf(count)}
          onChange={setMapped}
        />
      ) : (
        <SchemaField schema={meshSizeSchema} path={[...MESH, "size"]} stops={stops} />
      )}
    </>
  );
}

function MeshFields({ document }: { document: HmmDocument }): ReactElement | null {
  const { mesh } = document.macro;
  const { dimension } = document;
  if (mesh.kind === "explicit") return null;
  if (mesh.kind === "tombstone")
    return <SchemaField schema={tombstoneCellsSchema} path={[...MESH, "cells"]} stops={[4, 8, 14, 20, 28, 40, 56]} />;
  if (mesh.kind === "box") {
    return (
      <>
        <NumbersRow label="Sides" path={[...MESH, "size"]} value={mesh.size} refuse={objectionOf(positive)} />
        <NumbersRow label="Elements" path={[...MESH, "cells"]} value={mesh.cells} refuse={objectionOf(count)} />
        {dimension > 1 && (
          <button type="button" className="quiet" onClick={() => editPart(asDrawing)}>
            Edit the box as a drawing
          </button>
        )}
      </>
    );
  }
  return (
    <>
      <SizeFields drawing={{ ...mesh, shapes: figuresOf(mesh) }} />
      {dimension === 3 && mesh.kind === "drawing" && (
        <>
          <SchemaField schema={heightSchema} path={[...MESH, "height"]} />
          <SchemaField schema={layersSchema} path={[...MESH, "layers"]} />
        </>
      )}
    </>
  );
}

export function PartMeshFields({ document }: { document: HmmDocument }): ReactElement {
  const notes = useRuns((runs) => runs.study.mesh?.notes);
  return (
    <>
      {(document.macro.solver ?? "continuous") === "continuous" ? (
        <ElementFields document={document} />
      ) : (
        <SuitedElementFields document={document} />
      )}
      <MeshFields document={document} />
      {notes?.map((note) => (
        <p key={note} className="help">
          {note}
        </p>
      ))}
    </>
  );
}
