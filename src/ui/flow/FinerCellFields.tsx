import type { ReactElement } from "react";
import { formatPath, type Path } from "../../base/errors.ts";
import { levelKeys } from "../../case/micro-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import type { MicroSpec } from "../../micro/medium/medium.ts";
import { DRAWN_RATIO, type FinerCell } from "../../micro/nested/spec.ts";
import { longestCountOf } from "../../micro/pores/kinds.ts";
import { FormulaInput } from "../controls/FormulaInput.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { setValue } from "../state/case-store.ts";
import { amplitudeOf, withAmplitude } from "./edits.ts";

const NAMES = ["x1", "x2", "y1", "y2"];
const MEASURES = { radius: "Radius", radii: "Half axis", size: "Side", angle: "Angle" };
/** The measures of more shapes than this are left to the case file. */
const LISTED_SHAPES = 4;
const AMPLITUDES = [0.01, 0.025, 0.05, 0.075, 0.1, 0.125, 0.15, 0.1667, 0.2];

const ratioSchema = positive.min(1).meta({
  title: "Ratio of the scales ε₁/ε₂",
  description: "How many finer cells fit along the cell. The drag grows with its square; the cost does not.",
});
const resolutionSchema = levelKeys.resolution.meta({ title: "Elements per finer cell" });

/** Shown where a drawing varies as mean ± amplitude * …. */
export function AmplitudeField({
  micro,
  path,
  title,
}: {
  micro: MicroSpec;
  path: Path;
  title: string;
}): ReactElement | undefined {
  const amplitude = amplitudeOf(micro);
  if (!amplitude) return undefined;
  return (
    <SchemaField
      schema={positive
        .min(1e-3)
        .meta({ title, description: "Scales the varying part of each formula in the drawing." })}
      path={[...path, "amplitude"]}
      value={Number(amplitude.toPrecision(4))}
      stops={AMPLITUDES}
      onChange={(next: number) => setValue(path, withAmplitude(micro, next), formatPath(path))}
    />
  );
}

function ShapeMeasures({ shape, path, suffix }: { shape: object; path: Path; suffix: string }): ReactElement[] {
  return Object.entries(MEASURES).flatMap(([key, name]) => {
    const given = (shape as Record<string, string | number | (string | number)[] | undefined>)[key];
    const listed = Array.isArray(given);
    return [given ?? []].flat().map((value, axis) => {
      const own = listed ? [...path, key, axis] : [...path, key];
      const label = `${name}${listed ? ` along ${"xy"[axis]}` : ""}${suffix}`;
      return (
        <FormulaInput
          key={label}
          label={label}
          names={NAMES}
          path={own}
          value={value}
          onChange={(text) => setValue(own, text, label)}
        />
      );
    });
  });
}

export function FinerCellFields({ cell, path }: { cell: FinerCell; path: Path }): ReactElement {
  const { micro, ratio = 1 / DRAWN_RATIO } = cell;
  const shapes = micro.kind === "shapes" && micro.shapes.length <= LISTED_SHAPES ? micro.shapes : [];
  return (
    <fieldset className="inset" aria-label="The finer cell">
      <SchemaField
        schema={ratioSchema}
        path={[...path, "ratio"]}
        value={Number((1 / ratio).toPrecision(6))}
        stops={[2, 4, 8, 12, 16, 32, 64]}
        onChange={(next: number) => setValue([...path, "ratio"], 1 / next, "ratio")}
      />
      <SchemaField
        schema={resolutionSchema}
        path={[...path, "resolution"]}
        value={longestCountOf(cell)}
        stops={[4, 8, 12, 16, 24, 32, 48]}
      />
      <AmplitudeField micro={micro} path={[...path, "micro"]} title="Amplitude of the finer cell" />
      {shapes.map((shape, index) => (
        <ShapeMeasures
          key={index}
          shape={shape}
          path={[...path, "micro", "shapes", index]}
          suffix={shapes.length > 1 ? ` of shape ${index + 1}` : ""}
        />
      ))}
      {shapes.length > 0 && <p className="help">They may vary with x in the part, and with y in the larger cell.</p>}
    </fieldset>
  );
}
