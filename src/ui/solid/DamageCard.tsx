import type { ReactElement } from "react";
import type { DamageValues } from "../../studies/solid/damage.ts";
import { seriesColour } from "../colours.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import type { LaneState } from "../state/run-store.ts";
import { runsOf } from "./shown.ts";

export function DamageCard({ lane }: { lane: LaneState }): ReactElement | null {
  const damage = (lane.shown?.result.values as { damage?: DamageValues[] } | undefined)?.damage;
  if (!damage) return null;
  const runs = runsOf(lane.shown!.result);
  const isCell = lane.shown!.document.study === "cell";
  const rows: [string, (own: DamageValues) => string][] = [
    [isCell ? "Peak stress" : "Peak load", ({ peak }) => figure(peak)],
    [isCell ? "Toughness" : "Work", ({ work }) => figure(work)],
    ["Of that, after the peak", ({ workAfterPeak }) => figure(workAfterPeak)],
    ["On damaged points", ({ workOnDamaged = NaN }) => figure(workOnDamaged)],
    [isCell ? "Failed" : "Deleted points", ({ failed }) => (isCell ? (failed ? "yes" : "no") : `${failed}`)],
  ];
  return (
    <Card title="Strength" lane={lane} wide={damage.length > 2}>
      <table className="run-costs">
        <thead>
          <tr>
            <td />
            {damage.map((_, k) => (
              <th key={k} scope="col" style={{ borderColor: seriesColour(k) }}>
                {runs[k]?.label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows
            .filter(([name]) => name !== "On damaged points" || damage[0].workOnDamaged !== undefined)
            .map(([name, text]) => (
              <tr key={name}>
                <th scope="row">{name}</th>
                {damage.map((own, k) => (
                  <td key={k}>{text(own)}</td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
    </Card>
  );
}
