import type { ReactElement } from "react";
import { type Figure, partBounds, spansOf } from "../../geometry/drawing/figures.ts";
import { polylineOf } from "../../geometry/drawing/spans.ts";

const MARGIN = 0.08;

/** A drawing seen from above, in the upper left of a square. */
export function PartThumbnail({ figures }: { figures: readonly Figure[] }): ReactElement {
  const { min, max } = partBounds(figures);
  const side = Math.max(max[0] - min[0], max[1] - min[1]);
  const view = [min[0] - MARGIN * side, -max[1] - MARGIN * side, (1 + 2 * MARGIN) * side, (1 + 2 * MARGIN) * side];
  const cutsLast = figures.toSorted((a, b) => Number(a.role === "cut") - Number(b.role === "cut"));
  return (
    <svg className="part-thumbnail" viewBox={view.join(" ")} aria-hidden>
      {cutsLast.map((figure) => (
        <polygon
          key={figure.name}
          className={figure.role}
          points={spansOf(figure)
            .flatMap(polylineOf)
            .map(([x, y]) => `${x},${-y}`)
            .join(" ")}
        />
      ))}
    </svg>
  );
}
