import type { ReactElement } from "react";
import type { AlternativeValues } from "../../studies/hmm/solid/values.ts";
import { seriesColour, VIRIDIS } from "../colours.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { CLEAR, colourIn, Picture } from "../sca/Picture.tsx";
import type { LaneState } from "../state/run-store.ts";
import "../styles/sca.css";
import { runsOf } from "./shown.ts";

/** The crack of each run in each alternative, with its strength. */
export function CracksCard({ lane }: { lane: LaneState }): ReactElement | null {
  const result = lane.shown?.result;
  const all = (result?.values as { alternatives?: AlternativeValues[] } | undefined)?.alternatives;
  if (!all?.[0].runs[0].crack) return null;
  return (
    <Card title="Cracks" lane={lane} wide>
      {runsOf(result).map(({ label: run }, k) => (
        <div key={k} className="cracks">
          <b>{run}</b>
          <div className="cluster-pictures">
            {all.map(({ label, size, runs }, group) => {
              const { crack, peak, work, workOnDamaged = 0 } = runs[k] ?? {};
              return (
                crack && (
                  <Picture
                    key={group}
                    caption={label}
                    size={size}
                    colourOf={(pixel) => (crack[pixel] < 0 ? CLEAR : colourIn(VIRIDIS, crack[pixel] / 100))}
                  >
                    <span style={{ borderColor: seriesColour(group) }}>
                      Peak {figure(peak, 3)}, work {figure(work, 3)}, on damaged points {figure(workOnDamaged, 2)}
                    </span>
                  </Picture>
                )
              );
            })}
          </div>
        </div>
      ))}
      <p className="help">Effective damage at the end, from 0 (dark) to 1 (yellow).</p>
    </Card>
  );
}
