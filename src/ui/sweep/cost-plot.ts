import { costLaw, type Costs } from "../../studies/resonance/advisor.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { Plot, Series } from "../../studies/result.ts";

export const COST_PLOT: Plot = {
  id: "cost",
  title: "Error against cost",
  xLabel: "Measured time for one box, s",
  yLabel: "Envelope of the error",
  logX: true,
  logY: true,
};

/** Each envelope against the time that its sizes took, and against the power law through those times. */
export function costSeries({ curves }: ResonanceValues, costs: Costs, dimension: number): Series[] {
  return curves.flatMap(({ name, envelope }, group): Series[] => {
    if (envelope.length === 0) return [];
    const law = costLaw(costs[group], dimension);
    const later = envelope.slice(envelope.length >> 2);
    const measured = envelope.map(({ R }) => costs[group].find((cost) => cost.R === R)!.seconds);
    return [
      { plot: "cost", name, group, role: "points", x: measured, y: envelope.map(({ error }) => error) },
      {
        plot: "cost",
        name,
        group,
        role: "envelope",
        x: later.map(({ R }) => law.at(R)),
        y: later.map(({ error }) => error),
      },
    ];
  });
}
