import type { CSSProperties, ReactElement } from "react";
import { brief, briefPoint, grouped, percent, signedPercent } from "../../../base/text.ts";
import { sectionOf } from "../../../studies/concrete/settings.ts";
import {
  MODEL_LABELS,
  type ModelName,
  type ModelValues,
  type StructureMeasured,
  type StructureValues,
} from "../../../studies/concrete/structure/values.ts";
import type { Result } from "../../../studies/result.ts";
import { seriesColour } from "../../colours.ts";
import { duration, figure } from "../../format.ts";
import { Card } from "../../results/Card.tsx";
import { Figures } from "../../results/StudyCards.tsx";
import { useRuns } from "../../state/run-store.ts";
import { setSetting, useConcrete } from "../state.ts";
import { Table } from "../../results/Table.tsx";

type Props = { result: Result<StructureValues> };

const modelsIn = (values: StructureValues): ModelName[] =>
  (Object.keys(MODEL_LABELS) as ModelName[]).filter((name) => values[name]);

function ModelsCard({ result: { values, notes } }: Props): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const models = modelsIn(values);
  const row = (name: string, of: (model: ModelValues) => string): string[] => [
    name,
    ...models.map((own) => of(values[own]!)),
  ];
  const against = (name: string, key: "slope" | "peak"): string[] => [
    name,
    ...models.map((own) => (own === "adaptive" ? "" : signedPercent(values.against[own]![key]))),
  ];
  const rows = [
    row("Slope, N/mm", ({ slope }) => figure(slope, 5)),
    row("Greatest load, N", ({ peak }) => figure(peak, 5)),
    ...(models.length > 1
      ? [against("Adaptive slope, off by", "slope"), against("Adaptive load, off by", "peak")]
      : []),
    row("Last load, N", ({ lastLoad }) => figure(lastLoad)),
    row("Widest crack, mm", ({ crack }) => (crack ? figure(crack.opening) : "—")),
    row("Its place", ({ crack }) => (crack ? briefPoint(crack.at.map(Math.round)) : "—")),
    row("Kinetic over internal energy", ({ kineticShare }) => percent(kineticShare)),
    row("Work unaccounted for", ({ energy }) => percent(energy.imbalance)),
  ];
  return (
    <Card title="Response of the specimen" lane={lane} wide>
      <Table heads={models.map((name) => MODEL_LABELS[name])} rows={rows} />
      <p className="help">{notes.join(" ")}</p>
    </Card>
  );
}

function CostCard({ result: { values, measured } }: Props): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { baselines } = sectionOf(useConcrete(), "structure");
  const { seconds } = measured!.structure as StructureMeasured;
  const models = modelsIn(values);
  const most = Math.max(1, ...models.map((name) => values[name]!.updates));
  const { E, nu, tension, compression } = values.cell;
  return (
    <Card title="Cost" lane={lane}>
      <ul className="costs">
        {models.map((name) => (
          <li key={name}>
            <span>{MODEL_LABELS[name]}</span>
            <span>
              {grouped(values[name]!.updates / 1e6)} million facet updates, {duration(seconds[name] ?? 0)}
            </span>
            <i
              style={
                {
                  "--share": `${(100 * values[name]!.updates) / most}%`,
                  "--bar": seriesColour(Object.keys(MODEL_LABELS).indexOf(name)),
                } as CSSProperties
              }
            />
          </li>
        ))}
      </ul>
      {baselines.length === 0 && (
        <button type="button" className="quiet" onClick={() => setSetting("structure", "baselines", ["everywhere"])}>
          Compare with RVEs everywhere
        </button>
      )}
      <Figures
        rows={[
          ["Hexahedra with an RVE", `${values.adaptive.enriched} of ${values.elements}`],
          ["Each measures", `${values.edges.map(brief).join(" × ")} mm`],
          ["E and ν", `${figure(E / 1000)} GPa, ${figure(nu)}`],
          ["Elastic limits", `${figure(tension)}, −${figure(compression)} MPa`],
        ]}
      />
    </Card>
  );
}

export function StructureCards({ result }: Props): ReactElement {
  return (
    <>
      <ModelsCard result={result} />
      <CostCard result={result} />
    </>
  );
}
