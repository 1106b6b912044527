import { type ReactElement, useMemo } from "react";
import type { HmmDocument } from "../edits/structure.ts";
import { FacetView } from "../facets/FacetView.tsx";
import { Card } from "../results/Card.tsx";
import { useRuns } from "../state/run-store.ts";
import { midpointsOf } from "./facets.ts";
import { FiguresCard } from "./FiguresCard.tsx";

export function PartCards(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { result, document } = lane.shown ?? {};
  const own = (document as HmmDocument | undefined)?.macro?.solver === "nonconforming";
  const field = own ? result?.structure?.fields.find(({ id }) => id === "solution") : undefined;
  const mesh = field && result!.structure!.mesh;
  const markers = useMemo(() => mesh && midpointsOf(mesh), [mesh]);
  return (
    <>
      <Card title="Facets that meet at midpoints" lane={lane} wide>
        {mesh && <FacetView mesh={mesh} values={field.values} markers={markers} />}
      </Card>
      <FiguresCard />
    </>
  );
}
