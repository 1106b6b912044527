import type { ReactElement } from "react";
import { brief, grouped, percent } from "../../../base/text.ts";
import type { ElasticValues, LoadName, PathsValues, SurfaceValues } from "../../../studies/concrete/cell/values.ts";
import type { Result } from "../../../studies/result.ts";
import { figure } from "../../format.ts";
import { Card } from "../../results/Card.tsx";
import { Figures } from "../../results/StudyCards.tsx";
import { useRuns } from "../../state/run-store.ts";
import { Table } from "../../results/Table.tsx";

export const LOAD_NAMES: Record<LoadName, string> = {
  tension: "Tension",
  compression: "Compression",
  confined: "Confined",
  hydrostatic: "Hydrostatic",
  bending: "Bending",
  custom: "Your own",
};

function withScatter(value: number, deviation: number | undefined): string {
  return deviation ? `${figure(value)} ± ${figure(deviation, 2)}` : figure(value);
}

export function ElasticCards({ result }: { result: Result<{ elastic: ElasticValues }> }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { sizes, frozen } = result.values.elastic;
  const rows = sizes.map(({ size, particles, E, EDeviation, nu, nuDeviation }) => [
    `${brief(size)} mm`,
    grouped(particles),
    withScatter(E / 1000, EDeviation / 1000),
    withScatter(nu, nuDeviation),
  ]);
  return (
    <Card title="Elastic constants" lane={lane} wide>
      <Table
        heads={["Particles", "E, GPa", "ν"]}
        rows={[...rows, ["No fluctuations", "", figure(frozen.E / 1000), figure(frozen.nu)]]}
      />
      <p className="help">{result.notes.join(" ")}</p>
    </Card>
  );
}

export function PathCards({ result }: { result: Result<PathsValues> }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { paths, facetUpdates, imbalance, damped } = result.values;
  const rows = paths.map(({ load, size, slope, peak, peakDeviation, last, opening }) => [
    `${LOAD_NAMES[load]}, ${brief(size)} mm`,
    figure(slope, 5),
    peak === undefined ? "—" : withScatter(peak, peakDeviation),
    figure(last),
    figure(opening),
  ]);
  return (
    <Card title="Along the load paths" lane={lane} wide>
      <Table heads={["Slope", "Peak", "At the end", "Widest crack, mm"]} rows={rows} />
      <Figures
        rows={[
          ["Facet updates", grouped(facetUpdates)],
          ["Work taken by damping", percent(damped)],
          ["Work unaccounted for", percent(imbalance)],
        ]}
      />
      <p className="help">Each row is in the units of its plot. {result.notes.join(" ")}</p>
    </Card>
  );
}

export function SurfaceCards({ result }: { result: Result<{ surface: SurfaceValues }> }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { tension, compression, biaxial, measuredBiaxial, scaled, paper, K, E, nu } = result.values.surface;
  const rows: [string, string][] = [
    ["Elastic limit in tension", `${figure(tension)} MPa`],
    ["In compression", `${figure(compression)} MPa`],
    ["In equal biaxial compression, assumed", `${figure(biaxial)} MPa`],
    ["The same, measured on the cell", measuredBiaxial === undefined ? "—" : `${figure(measuredBiaxial)} MPa`],
    ["E and ν", `${figure(E / 1000)} GPa, ${figure(nu)}`],
    ["Shape K", figure(K)],
  ];
  return (
    <Card title="Ottosen constants" lane={lane}>
      <Table
        heads={["c₁ fc", "c₂ fc", "c₃ fc²"]}
        rows={[
          ["This cell", ...scaled.map((value) => figure(value))],
          ["The paper", ...paper.map(String)],
        ]}
      />
      <Figures rows={rows} />
    </Card>
  );
}
