// The typed numbers of a selected shape.
import { ArrowDownToLine, ArrowUpToLine, Copy, Trash2 } from "lucide-react";
import { type ReactElement, useState } from "react";
import { arcSchema, shapeNameSchema } from "../../case/mesh-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import { type Figure } from "../../geometry/drawing/figures.ts";
import { IconButton } from "../controls/buttons.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf } from "../controls/SchemaField.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { asDrawing, withFigure, withFigureNamed, withFigureRaised, withLocalSize, withRole } from "../edits/drawing.ts";
import { asPath, withArc, withCornerAt } from "../edits/figure.ts";
import { regionNamesOf } from "../edits/regions.ts";
import { figuresOf, type HmmDocument } from "../edits/structure.ts";
import { useRoles } from "./DrawingBar.tsx";
import { editPart, select, useIsSpecimen } from "./editor-store.ts";
import { RegionMaterial } from "./RegionMaterial.tsx";
import { deleteSelected, duplicateSelected } from "./select-tool.ts";

/** A longer table would be slow, and of no use. */
const TABULATED_CORNERS = 60;
export const notPositive = objectionOf(positive);

export interface Props {
  document: HmmDocument;
  shape: number;
}

export function changer(shape: number): (what: string, change: (figure: Figure) => Figure) => void {
  return (what, change) => editPart((now) => withFigure(now, shape, change), `shape ${shape} ${what}`);
}

export function LocalSize({
  document,
  label,
  kind,
  name,
}: {
  document: HmmDocument;
  label: string;
  kind: "on" | "in";
  name: string;
}): ReactElement | null {
  if (useIsSpecimen()) return null;
  const size = asDrawing(document).macro.mesh.refine?.findLast((own) => own[kind] === name)?.size;
  return (
    <div className="field-row">
      <span>{label}</span>
      <NumberInput
        label={label}
        value={size}
        placeholder="auto"
        refuse={notPositive}
        onChange={(next) => editPart((now) => withLocalSize(now, kind, [name], next), `size ${name}`)}
      />
    </div>
  );
}

/** It takes effect on Enter or on leaving the box, since each letter would rename the conditions too. */
function NameInput({ document, shape }: Props): ReactElement {
  const figures = figuresOf(document.macro.mesh);
  const { name } = figures[shape];
  const [typed, setTyped] = useState(name);
  const taken = typed !== name && [...figures.map((figure) => figure.name), ...regionNamesOf(document)].includes(typed);
  const problem = taken ? "Another shape has that name." : shapeNameSchema.safeParse(typed).error?.issues[0].message;
  const commit = (): void =>
    problem || typed === name ? setTyped(name) : editPart((now) => withFigureNamed(now, shape, typed));
  return (
    <input
      aria-label="Name of the shape"
      aria-invalid={problem !== undefined}
      title={problem}
      value={typed}
      onChange={(event) => setTyped(event.target.value)}
      onBlur={commit}
      onKeyDown={({ key }) => key === "Enter" && commit()}
    />
  );
}

function CornerTable({ figure, shape }: { figure: Figure; shape: number }): ReactElement {
  const { points, arcs } = asPath(figure);
  const change = changer(shape);
  if (points.length > TABULATED_CORNERS)
    return <p className="help">Click one of its {points.length} corners to edit it.</p>;
  return (
    <table className="corners">
      <thead>
        <tr>
          <td />
          <th>x</th>
          <th>y</th>
          <th title="The angle through which the edge to the next corner turns">Arc °</th>
        </tr>
      </thead>
      <tbody>
        {points.map((point, vertex) => (
          <tr key={vertex}>
            <th>
              <button
                type="button"
                className="quiet"
                aria-label={`Select corner ${vertex + 1}`}
                onClick={() => select({ shape, vertex })}
              >
                {vertex + 1}
              </button>
            </th>
            {point.map((value, axis) => (
              <td key={axis}>
                <NumberInput
                  label={`Corner ${vertex + 1}, ${"xy"[axis]}`}
                  value={value}
                  onChange={(next) => change(`${vertex}`, (own) => withCornerAt(own, vertex, point.with(axis, next!)))}
                />
              </td>
            ))}
            <td>
              <NumberInput
                label={`Arc after corner ${vertex + 1}`}
                value={arcs[vertex]}
                refuse={objectionOf(arcSchema)}
                onChange={(next) => change(`arc ${vertex}`, (own) => withArc(own, vertex, next!))}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Levels({ document, shape }: Props): ReactElement {
  const { shapes, height = 1 } = asDrawing(document).macro.mesh;
  const { z, role } = shapes[shape];
  const set = (end: number, level: number | undefined): void =>
    changer(shape)("z", (own) => ({
      ...own,
      z: level === undefined ? undefined : (z ?? [0, height]).with(end, level),
    }));
  return (
    <div
      className="field-row"
      title="Left empty, a shape that adds has the drawing's height, and any other goes right through."
    >
      <span>From z, to z</span>
      {["From z", "To z"].map((label, end) => (
        <NumberInput
          key={label}
          label={label}
          value={z?.[end]}
          placeholder={role === "add" ? String(end * height) : "through"}
          onChange={(level) => set(end, level)}
        />
      ))}
    </div>
  );
}

export function ShapeFields({ document, shape }: Props): ReactElement {
  const figures = figuresOf(document.macro.mesh);
  const figure = figures[shape];
  const roles = useRoles();
  const row = (label: string, key: string, value: number | number[], refuse?: typeof notPositive): ReactElement => (
    <NumbersRow
      label={label}
      path={[]}
      value={value}
      refuse={refuse}
      onChange={(next) => changer(shape)(key, (own) => ({ ...own, [key]: Array.isArray(value) ? next : next[0] }))}
    />
  );
  const raise = (step: number) => (): void => {
    editPart((now) => withFigureRaised(now, shape, step));
    select({ shape: shape + step });
  };
  return (
    <>
      <div className="field-row">
        <NameInput key={figure.name} document={document} shape={shape} />
        <IconButton
          icon={ArrowDownToLine}
          label="Put it under the shape before"
          disabled={shape === 0}
          onClick={raise(-1)}
        />
        <IconButton
          icon={ArrowUpToLine}
          label="Put it over the next shape"
          disabled={shape === figures.length - 1}
          onClick={raise(1)}
        />
        <IconButton icon={Copy} label="Duplicate the shape" onClick={duplicateSelected} />
        <IconButton icon={Trash2} label="Delete the shape" onClick={deleteSelected} />
      </div>
      <Segmented
        label="What the shape does"
        choices={roles}
        value={figure.role}
        onChange={(role) => editPart((now) => withRole(now, shape, role))}
      />
      {figure.role === "region" && <RegionMaterial document={document} region={figure.name} />}
      {figure.type === "circle" && row("Centre", "center", figure.center)}
      {figure.type === "circle" && row("Radius", "radius", figure.radius, notPositive)}
      {figure.type === "rectangle" && row("Lower left", "corner", figure.corner)}
      {figure.type === "rectangle" && row("Sides", "size", figure.size, notPositive)}
      {document.dimension === 3 && <Levels document={document} shape={shape} />}
      {figure.role === "cut" ? (
        <LocalSize document={document} label="Element size along it" kind="on" name={figure.name} />
      ) : (
        <LocalSize document={document} label="Element size within" kind="in" name={figure.name} />
      )}
      {figure.type === "path" && <CornerTable figure={figure} shape={shape} />}
    </>
  );
}
