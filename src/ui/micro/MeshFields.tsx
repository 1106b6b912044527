import type { ReactElement } from "react";
import * as z from "zod";
import { filled, range } from "../../base/arrays.ts";
import { positive } from "../../case/schema-tools.ts";
import { elementsPerPeriodSchema } from "../../case/shared-schema.ts";
import { naturalPeriod } from "../../geometry/generators/generate.ts";
import { resolutionOf } from "../../micro/medium/build.ts";
import { type CellElement, degreeOf, isFitted } from "../../micro/medium/medium.ts";
import type { Case } from "../../studies/registry.ts";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { shownResolution, squareResolution, withElement, withPeriod } from "../edits/cell-size.ts";
import { isMadeOfShapes } from "../edits/patterns.ts";
import { edit, setValue, useCase } from "../state/case-store.ts";

const shapeSchema = z.enum(["Q", "P"]).meta({
  title: "Micro elements",
  description:
    "Pixels are fastest, but turn curves into stairs. Triangles follow the interfaces, and curve from degree 2 on.",
  labels: { Q: "Pixel grid", P: "Fitted triangles" },
});

const cutSchema = z.enum(["Q", "P"]).meta({ title: "Micro elements", labels: { Q: "Squares", P: "Triangles" } });

const degreeSchema = z.literal([1, 2, 3, 4]).meta({
  title: "Micro degree q",
  description: "For a smooth medium, or on fitted triangles, the tensor's error falls like h to the power 2q.",
  labels: { 1: "1", 2: "2", 3: "3", 4: "4" },
});

const RESOLUTIONS = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

function resolutionStops({ micro, dimension }: Case): number[] {
  const most = dimension < 3 ? Infinity : 128 / degreeOf(micro) ** 2;
  if (micro.kind !== "pixels") return RESOLUTIONS.filter((count) => count <= most);
  const pixels = Math.max(...micro.size);
  return [...RESOLUTIONS.filter((count) => count < pixels), pixels];
}

/** The sides of the cell, and how it is meshed. */
export function MeshFields(): ReactElement {
  const document = useCase();
  const { micro, dimension, study } = document;
  const usual = micro.kind === "generated" ? naturalPeriod(micro.pattern, dimension) : filled(dimension, 1);
  const sides = range(dimension).map((axis) => micro.period?.[axis] ?? Number((usual[axis] ?? 1).toPrecision(5)));
  const longest = shownResolution(document);
  const counts = longest === undefined ? [] : resolutionOf(document);
  const fitted = isFitted(micro);
  const degree = degreeOf(micro);
  const choose = (shape: string, own: number): void =>
    edit((now) => {
      const next = withElement(now, `${shape}${own}` as CellElement);
      // Each further point of a nested formula is a further cell.
      return "nested" in micro ? { ...next, resolution: now.resolution } : next;
    });
  const drawn = micro.kind === "shapes" || (micro.kind === "generated" && isMadeOfShapes(micro, dimension));
  return (
    <>
      <div className="graded-row">
        <NumbersRow
          label="Cell sides"
          path={["micro", "period"]}
          value={sides}
          refuse={objectionOf(positive)}
          onChange={(period) => edit((now) => withPeriod(now, period), "period")}
        />
      </div>
      {!(micro.kind === "mesh" && study === "cell") && (
        <SchemaField
          schema={elementsPerPeriodSchema}
          path={["resolution"]}
          value={longest}
          stops={resolutionStops(document)}
          onChange={(count: number) => setValue(["resolution"], squareResolution(document, count), "resolution")}
        />
      )}
      {!fitted && counts.some((count) => count !== longest) && <p className="help">{counts.join(" × ")} elements</p>}
      {((dimension === 2 && drawn) || fitted || (dimension > 1 && "nested" in micro)) && (
        <SchemaField
          schema={micro.kind === "formula" ? cutSchema : shapeSchema}
          path={["micro", "element"]}
          value={fitted ? "P" : "Q"}
          onChange={(shape: string) => choose(shape, degree)}
        />
      )}
      {micro.kind !== "random" && micro.kind !== "mesh" && (study !== "resonance" || degree > 1) && (
        <div className="field-row">
          <span>Micro degree q</span>
          <SchemaField
            schema={degreeSchema}
            path={["micro", "degree"]}
            value={degree}
            onChange={(next: number) => choose(fitted ? "P" : "Q", next)}
          />
        </div>
      )}
    </>
  );
}
