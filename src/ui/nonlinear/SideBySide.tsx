import { type ReactElement, useMemo, useState } from "react";
import { Sampler } from "../../fem/sampler.ts";
import { type Mesh, meshBounds } from "../../geometry/mesh.ts";
import type { Field, StructureFields } from "../../studies/result.ts";
import { figure } from "../format.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { drawnMesh } from "../viewport/fine-surface.ts";
import { type Layer, scaleOf } from "../viewport/layers.ts";
import { Viewport } from "../viewport/Viewport.tsx";

interface Props {
  structure: StructureFields;
  /** The relative L² distances of the two-scale and the unresolved solution from the resolved one. */
  errors: (number | undefined)[];
}

interface Shown {
  label: string;
  mesh: Mesh;
  field: Field;
}

function solutionsOf({ mesh, fields, companion }: StructureFields): Shown[] {
  const own = (id: string, label: string): Shown[] =>
    fields.filter((field) => field.id === id).map((field) => ({ label, mesh, field }));
  const other = companion ? [{ ...companion, label: companion.field.label }] : [];
  return [...own("solution", "FE-HMM"), ...own("unresolved", "Unresolved"), ...other];
}

/** The solutions on the part's own mesh, each less the one that they are compared with. */
function errorsOf(structure: StructureFields): Shown[] {
  const { mesh, field: truth } = structure.companion!;
  const sampler = new Sampler(mesh, Float64Array.from(truth.values), 1);
  const [value, gradient] = [new Float64Array(1), new Float64Array(2)];
  const errorAt = (own: number, node: number): number => {
    if (!sampler.find(structure.mesh.coordinates, 2 * node)) return 0;
    sampler.read(value, gradient, 0);
    return own - value[0];
  };
  const label = `u less the ${truth.label.toLowerCase()} one`;
  return solutionsOf({ ...structure, companion: undefined }).map((own) => ({
    ...own,
    field: { id: "gap", label, on: "nodes", signed: true, values: own.field.values.map(errorAt) },
  }));
}

/** The contours of each solution of a plane part, on one colour scale. */
export function SideBySide({ structure, errors }: Props): ReactElement {
  const [asErrors, setAsErrors] = useState(false);
  const { shown, layers, scale, bounds, pitch } = useMemo(() => {
    const solutions = asErrors && structure.companion ? errorsOf(structure) : solutionsOf(structure);
    const { min, max } = meshBounds(structure.mesh);
    const step = 1.08 * (max[0] - min[0]);
    const common = scaleOf({ ...solutions[0].field, frames: solutions.map(({ field }) => field.values) });
    const surfaces = solutions.map(({ mesh, field }, place): Layer => ({
      kind: "surface",
      surface: drawnMesh(mesh).surface(undefined, 0, [place * step, 0]),
      field: drawnMesh(mesh).sampled(field),
      scale: common,
      contours: true,
      mesh: 0,
    }));
    const all = { min, max: [max[0] + (solutions.length - 1) * step, max[1]] };
    return { shown: solutions, layers: surfaces, scale: common, bounds: all, pitch: step };
  }, [structure, asErrors]);
  return (
    <div className="side-by-side-solutions">
      <Viewport
        label="The solutions side by side"
        pane="compared"
        layers={layers}
        bounds={bounds}
        fitKey={String([bounds.min, bounds.max])}
        overlay={(camera) =>
          shown.map(({ label }, place) => {
            const [x, y] = camera.toScreen([bounds.min[0] + (place + 0.46) * pitch, bounds.max[1]]);
            return (
              <text key={label} className="solution-name" x={x} y={y - 6}>
                {label}
              </text>
            );
          })
        }
      >
        <ColourBar label={shown[0].field.label} scale={scale} />
      </Viewport>
      {structure.companion && (
        <label className="check">
          <input type="checkbox" checked={asErrors} onChange={() => setAsErrors(!asErrors)} />
          Show their errors
        </label>
      )}
      {errors.every((error) => error !== undefined) && (
        <p className="help">
          From the resolved solution, FE-HMM is {figure(100 * errors[0], 2)} % away in L², and ordinary elements on the
          same mesh {figure(100 * errors[1], 2)} %.
        </p>
      )}
    </div>
  );
}
