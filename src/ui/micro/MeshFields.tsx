import type { ReactElement } from "react";
import { filled, range } from "../../base/arrays.ts";
import { cellElementSchema } from "../../case/micro-schema.ts";
import { positive } from "../../case/schema-tools.ts";
import { elementsPerPeriodSchema } from "../../case/shared-schema.ts";
import { naturalPeriod } from "../../geometry/generators/generate.ts";
import { resolutionOf } from "../../micro/medium/build.ts";
import type { Case } from "../../studies/registry.ts";
import { NumbersRow } from "../controls/NumbersRow.tsx";
import { objectionOf, SchemaField } from "../controls/SchemaField.tsx";
import { shownResolution, squareResolution, withElement, withPeriod } from "../edits/cell-size.ts";
import { isMadeOfShapes } from "../edits/patterns.ts";
import { edit, setValue, useCase } from "../state/case-store.ts";

const RESOLUTIONS = [4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

function resolutionStops({ micro, dimension }: Case): number[] {
  if (micro.kind !== "pixels") return RESOLUTIONS.filter((count) => dimension < 3 || count <= 128);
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
  const element = "element" in micro ? (micro.element ?? "pixels") : "pixels";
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
      {element === "pixels" && counts.some((count) => count !== longest) && (
        <p className="help">{counts.join(" × ")} elements</p>
      )}
      {((dimension === 2 && drawn) || element !== "pixels") && (
        <SchemaField
          schema={cellElementSchema}
          path={["micro", "element"]}
          value={element}
          onChange={(next) => edit((now) => withElement(now, next))}
        />
      )}
    </>
  );
}
