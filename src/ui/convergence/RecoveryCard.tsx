import type { ReactElement } from "react";
import { briefPoint, subscript } from "../../base/text.ts";
import type { RecoveryValues } from "../../studies/hmm/recovery/run.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { firstConvergence } from "./choices.ts";

export function RecoveryCard({ document }: { document: HmmDocument }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const solved = (lane.shown?.document ?? document) as HmmDocument;
  const { recovery } = (lane.shown?.result.values ?? {}) as { recovery?: RecoveryValues };
  const elastic = solved.physics === "elasticity";
  const rows = recovery?.probes.flatMap((entries, probe) =>
    entries.map((entry, row): [string, string] => [
      `${elastic ? "σ" : "q"}${subscript(recovery.order[row])} at ${briefPoint(solved.probes[probe])}`,
      figure(entry, 6),
    ]),
  );
  return (
    <Card title={elastic ? "Recovered stress" : "Recovered flux"} lane={lane}>
      {recovery && (
        <Figures rows={[[elastic ? "Greatest von Mises" : "Greatest |q|", figure(recovery.max, 6)], ...rows!]} />
      )}
      <p className="help">
        The smooth fields are at the end of the menu over the part.
        {solved.probes.length === 0 && " Add a probe to read them at a point."}
      </p>
      {!document.convergence && (
        <button type="button" className="quiet" onClick={() => setValue(["convergence"], firstConvergence(document))}>
          Map how fast it converges
        </button>
      )}
    </Card>
  );
}
