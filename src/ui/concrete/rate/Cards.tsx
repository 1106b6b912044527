import type { ReactElement, ReactNode } from "react";
import { brief, grouped } from "../../../base/text.ts";
import type { DifValues, NotchedValues, PrismValues, RateValues } from "../../../studies/concrete/rate/values.ts";
import type { Result } from "../../../studies/result.ts";
import { figure } from "../../format.ts";
import { Card } from "../../results/Card.tsx";
import { Figures } from "../../results/StudyCards.tsx";
import { Table } from "../../results/Table.tsx";
import { useRuns } from "../../state/run-store.ts";

type Row = [string, string];

function Shown({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <Card title={title} lane={useRuns((runs) => runs.study)}>
      <div className="rate-card">{children}</div>
    </Card>
  );
}

const sizeRow = ({ nodes, struts }: { nodes: number; struts: number }): Row => [
  "Nodes and struts",
  `${grouped(nodes)} and ${grouped(struts)}`,
];
const megapascals = (name: string, stress: number): Row => [name, `${figure(stress)} MPa`];

function PrismCard({ values }: { values: PrismValues }): ReactElement {
  const { inertiaFree, dynamic } = values;
  const withPlaten = dynamic && dynamic.platen > 0;
  const rows: Row[] = [
    ...(dynamic
      ? [megapascals("Peak σA, moving end", dynamic.moving), megapascals("Peak σR, fixed end", dynamic.fixed)]
      : []),
    ...(withPlaten
      ? [megapascals("Platen's inertia", dynamic.platen), megapascals("Peak σA + platen", dynamic.measured)]
      : []),
    megapascals("Peak σ*, no inertia", inertiaFree.peak),
    ["Modulus", `${figure(values.modulus / 1000)} GPa`],
    ["Widest crack, from the moving end", values.crackDepth === null ? "None" : `${figure(values.crackDepth)} mm`],
    ["Gap in the energy balance", figure((dynamic ?? inertiaFree).energy.imbalance, 2)],
    sizeRow(values),
  ];
  return (
    <Shown title="The test">
      <Figures rows={rows} />
    </Shown>
  );
}

function DifCards({ values: { tension, compression } }: { values: DifValues }): ReactElement | null {
  const curves = Object.entries({ Tension: tension, Compression: compression }).flatMap(([name, curve]) =>
    curve ? [{ name, ...curve }] : [],
  );
  if (curves.length === 0) return null;
  const [pulled, pushed] = [tension, compression].map((curve) => curve?.points.find(({ rate }) => rate === 10));
  return (
    <>
      {curves.map(({ name, strength, points }) => (
        <Shown key={name} title={`${name}: ${figure(strength)} MPa when slow`}>
          <Table
            corner="Rate, 1/s"
            heads={["No inertia", "With inertia"]}
            rows={points.map(({ rate, intrinsic, dynamic }) => [brief(rate), intrinsic, dynamic])}
          />
        </Shown>
      ))}
      {(pulled ?? pushed) && (
        <Shown title="Beside the paper">
          <Table
            corner="Increase at 10 /s"
            heads={["Here", "Paper"]}
            rows={[
              ["Tension, no inertia", pulled?.intrinsic, "1.4"],
              ["Compression, no inertia", pushed?.intrinsic, "1.4"],
              ["Tension, with inertia", pulled?.dynamic, "5"],
              ["Compression, with inertia", pushed?.dynamic, "1.6"],
            ]}
          />
          <p className="help">
            Cusatis (2011) tested 60 × 60 × 240 mm. The 5 is not reproduced: no more can reach a grip than its first
            layer of struts carries. The inertia of a platen comes on top of that.
          </p>
        </Shown>
      )}
    </>
  );
}

function NotchedCards({ values }: { values: NotchedValues }): ReactElement {
  const { runs, ratios, withJumps, crack } = values;
  const rows: Row[] = [
    ["Widest crack at the peak", crack ? `${figure(1000 * crack.opening)} µm` : "None"],
    ["Its place x, y", crack ? `${crack.at.slice(0, 2).map(brief).join(", ")} mm` : "—"],
    ["Widest crack at the end", `${figure(1000 * values.opening)} µm`],
    ["Ligament", `${figure(values.ligament)} mm²`],
    sizeRow(values),
  ];
  return (
    <>
      <Shown title="Fracture">
        <Table
          corner="Speed, mm/s"
          heads={["Peak, N", "Work, N/m"]}
          rows={[
            ...runs.map(({ speed, peak, work }): [string, number, number] => [brief(speed), peak, work]),
            ...(withJumps ? [["With jumps", withJumps.peak, withJumps.work] as [string, number, number]] : []),
            ...(ratios ? [["Fast over slow", ratios.peak, ratios.work] as [string, number, number]] : []),
          ]}
        />
        <p className="help">
          From 1e-4 to 0.1 mm/s, Cusatis (2011) finds 1.126 times the peak and 1.097 times the work, on a specimen of
          unknown size.
        </p>
      </Shown>
      <Shown title="Cracks">
        <Figures rows={rows} />
      </Shown>
    </>
  );
}

export function RateCards({ result }: { result: Result<never> }): ReactElement {
  const { prism, dif, notched, strut, creep } = result.values as RateValues;
  return (
    <>
      {dif && <DifCards values={dif} />}
      {prism && <PrismCard values={prism} />}
      {notched && <NotchedCards values={notched} />}
      {strut && (
        <Shown title="The strut">
          <Figures
            rows={[
              megapascals("Static strength σ₀", strut.strength),
              ["Rate factor F", figure(strut.rateFactor)],
              megapascals("Greatest stress", strut.peak),
              ["Strain there", figure(strut.peakStrain)],
              ["Work so far, per area", `${figure(strut.work)} N/mm`],
              ["Modulus E₀", `${figure(strut.modulus / 1000)} GPa`],
            ]}
          />
        </Shown>
      )}
      {creep && (
        <Shown title="Creep">
          <Figures
            rows={[
              ["Strain just after loading", figure(creep.initial)],
              [`Strain on day ${brief(creep.days)}`, figure(creep.final)],
              ["Creep coefficient", figure(creep.coefficient)],
              ["Secant modulus", `${figure(creep.modulus / 1000)} GPa`],
              sizeRow(creep),
            ]}
          />
        </Shown>
      )}
    </>
  );
}
