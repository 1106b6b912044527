import type { ReactElement } from "react";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import { cellTypeOf, linearOf } from "../../geometry/cells.ts";
import { countOf, type Mesh, nodeCountOf, typeOfCell } from "../../geometry/mesh.ts";
import { BIN_DEGREES, PROMISED_ANGLE, type Quality, qualityOf } from "../../geometry/quality.ts";
import { useRuns } from "../state/run-store.ts";
import { setEditor, useEditor } from "./editor-store.ts";

const PLURALS: Record<string, string> = { tetrahedron: "tetrahedra", hexahedron: "hexahedra" };
const known = new WeakMap<Mesh, Quality>();

export function qualityOfShown(mesh: Mesh): Quality {
  if (!known.has(mesh)) known.set(mesh, qualityOf(mesh));
  return known.get(mesh)!;
}

function census({ cells, dimension, degree }: Mesh): string {
  const counts: number[] = [];
  for (let cell = 0; cell < countOf(cells); cell++) {
    const corners = cells.start[cell + 1] - cells.start[cell];
    counts[corners] = (counts[corners] ?? 0) + 1;
  }
  const kinds = counts.flatMap((count, corners) => {
    const { name } = linearOf(cellTypeOf(dimension, corners, degree)!);
    return counted(count, name, PLURALS[name]);
  });
  return kinds.join(", ") + (degree ? ` of degree ${degree}` : "");
}

/** The size of the mesh, and how well shaped its cells are. */
export function QualityReadout(): ReactElement | null {
  const { mesh: meshed, shown, fresh, failure } = useRuns((runs) => runs.study);
  // A solver may split the cells that it is given.
  const solved = fresh ? shown?.result.structure?.mesh : undefined;
  const mesh = solved && meshed && countOf(solved.cells) > countOf(meshed.cells) ? solved : meshed;
  const showWorst = useEditor((editor) => editor.showWorst);
  if (!mesh || mesh.dimension === 1 || failure?.place.path?.[1] === "mesh") return null;
  const { smallestAngle, largestAngle, histogram, worst } = qualityOfShown(mesh);
  const poor = histogram.slice(0, PROMISED_ANGLE / BIN_DEGREES).reduce((total, count) => total + count);
  const dihedral = mesh.dimension === 3 && typeOfCell(mesh, 0).simplex;
  return (
    <fieldset className="inset quality" aria-label="Mesh quality">
      <p>
        {census(mesh)}, {mesh === meshed ? counted(nodeCountOf(mesh), "node") : "after splitting"}
      </p>
      <p>
        {dihedral ? "Angles between faces" : "Angles"} from <strong>{smallestAngle.toFixed(1)}°</strong> to{" "}
        {largestAngle.toFixed(1)}°
      </p>
      <div
        className="histogram"
        role="img"
        aria-label={`Cells by least angle, in steps of ${BIN_DEGREES}°: ${histogram.join(", ")}`}
      >
        {histogram.map((count, bin) => (
          <span
            key={bin}
            title={`${grouped(count)} with a least angle from ${bin * BIN_DEGREES}° to ${(bin + 1) * BIN_DEGREES}°`}
          >
            <i
              className={bin * BIN_DEGREES < PROMISED_ANGLE ? "poor" : undefined}
              style={{ height: count && 2 + (28 * count) / Math.max(...histogram) }}
            />
            <small>{bin * BIN_DEGREES}°</small>
          </span>
        ))}
      </div>
      {poor > 0 && (
        <p className="help">
          {counted(poor, "cell has", "cells have")} an angle under {PROMISED_ANGLE}°, the least at{" "}
          {briefPoint(worst.point)}.
        </p>
      )}
      <label className="check">
        <input type="checkbox" checked={showWorst} onChange={() => setEditor({ showWorst: !showWorst })} />
        Show the worst cell
      </label>
    </fieldset>
  );
}
