import { type ReactElement, useState } from "react";
import { briefPoint, grouped } from "../../base/text.ts";
import type { Matrix } from "../../linalg/dense.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import type { FlowCellValues } from "../../studies/flow/cell.ts";
import type { FlowPartValues } from "../../studies/flow/part.ts";
import type { FlowTimings, LevelValues } from "../../studies/flow/report.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { TensorCard } from "../results/TensorCard.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { useCase } from "../state/case-store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import { setView } from "../state/view-store.ts";
import "../styles/flow.css";
import { PoreView } from "./PoreView.tsx";

type Row = [string, string];

const rounded = (point: readonly number[]): string => briefPoint(point.map((x) => Number(x.toPrecision(2))));
const diagonalOf = (tensor: Matrix): string => `${figure(tensor[0][0])}, ${figure(tensor[1][1])}`;

/** The cell at the picked point of the part, or else the unit cell, and the finer cell at a place of that. */
function ScalesCard({ levels }: { levels: LevelValues[] | undefined }): ReactElement | undefined {
  const lane = useRuns(({ probe, cell }) => (probe.shown ? probe : cell));
  const { study } = useCase();
  const [dotted, setDotted] = useState(false);
  const { micro, finer, values } = lane.shown?.result ?? {};
  if (!micro || !finer) return undefined;
  const { at, finer: opened } = values as FlowCellValues & { at?: number[] };
  const magic = levels?.[0].basis?.magicPoints ?? [];
  const whose = at ? `The cell at x = ${rounded(at)}` : study === "hmm" ? "The cell under a unit force" : "The cell";
  return (
    <Card title="From the cell to its pores" lane={lane} wide>
      <div className="pore-views">
        <PoreView
          label="Flow in the Stokes-Brinkman cell"
          caption={whose}
          pane="pores"
          fields={micro}
          stale={!lane.fresh}
          marker={opened!.at}
          dots={dotted ? magic : undefined}
          onPick={(within) => setView({ within: [...within] })}
        />
        <PoreView
          label="Flow in the Stokes cell"
          caption={`Its pores at y = ${rounded(opened!.at)}`}
          pane="finer"
          fields={finer}
          stale={!lane.fresh}
        />
      </div>
      <p className="help">
        {study === "hmm" && "Click the part to open its cell there. "}Click a porous place of the cell to open its
        pores. Their permeability along x and y is {diagonalOf(opened!.tensor)}.
      </p>
      {magic.length > 0 && (
        <label className="check" title="Where the drag is asked, as they lie in the mean cell">
          <input type="checkbox" checked={dotted} onChange={(event) => setDotted(event.target.checked)} />
          Show the magic points
        </label>
      )}
    </Card>
  );
}

function ResolvedCard({ lane }: { lane: LaneState }): ReactElement | undefined {
  const { resolved: fields, values } = lane.shown?.result ?? {};
  if (!fields) return undefined;
  const { tensor, resolved, levels } = values as FlowCellValues;
  return (
    <Card title="All pores resolved" lane={lane} wide>
      <div className="pore-views">
        <PoreView
          label="Flow through the resolved pores"
          caption="One Stokes problem"
          pane="resolved"
          fields={fields}
          stale={!lane.fresh}
        />
      </div>
      <Figures
        rows={[
          [`Resolved, ${grouped(resolved!.unknowns)} unknowns`, diagonalOf(resolved!.tensor)],
          [`Brinkman, ${grouped(levels[0].unknowns)} unknowns`, diagonalOf(tensor)],
        ]}
      />
      <p className="help">k₁₁ and k₂₂. Where a porous part is few pores thick, expect a likeness and no match.</p>
    </Card>
  );
}

function partRows(values: FlowPartValues, { macro, probes }: HmmDocument): Row[] {
  const { outflows, min, max, gradient, meanVelocity, mesh, errors, saturation } = values;
  const speed = Math.hypot(...meanVelocity);
  return [
    ...outflows.map((outflow, index): Row => {
      const { on, where } = macro.boundary[index];
      return [
        `Flow ${outflow < 0 ? "in" : "out"} through ${[on].flat().join(", ")}${where ? ` where ${where}` : ""}`,
        figure(Math.abs(outflow), 6),
      ];
    }),
    ["Mean velocity", meanVelocity.map((own) => figure(Math.abs(own) < 1e-9 * speed ? 0 : own)).join(", ")],
    ["Pressure", `${figure(min)} to ${figure(max)}`],
    ["|p| in H¹", figure(gradient, 6)],
    ...values.probes.map((pressure, index): Row => [`p at ${briefPoint(probes[index])}`, figure(pressure, 6)]),
    ...(errors?.H1 === undefined ? [] : [["Relative error in ∇p", figure(errors.H1)] as Row]),
    ...(saturation ? [["Slope of the last saturation curve", figure(saturation.slope)] as Row] : []),
    ["Mesh", `${grouped(mesh.cells)} cells, ${grouped(mesh.unknowns)} unknowns`],
  ];
}

function levelRows({ finer, unknowns, solved, basis }: LevelValues): Row[] {
  const name = finer ? "Finer cell" : "Cell";
  if (!basis) return [[name, `${grouped(solved)} solved, of ${grouped(unknowns)} unknowns`]];
  const [ofMap, ofDrag] = basis.terms;
  return [
    [name, `${grouped(unknowns)} unknowns → ${Math.max(...basis.sizes)}`],
    [`${name}, affine terms`, ofDrag > 0 ? `${ofMap} + ${ofDrag} of the drag` : String(ofMap)],
    [`${name}, error of k at spare sites`, figure(basis.error, 2)],
  ];
}

function timingRows({ nested, reduced }: FlowTimings): Row[] {
  const time = (seconds: number): string =>
    seconds < 0.01 ? `${figure(1000 * Math.max(seconds, 1e-4), 2)} ms` : duration(seconds);
  return [
    ["One point, each cell solved", `about ${time(nested)}`],
    ["One point, reduced", `${reduced < 1e-4 ? "under " : ""}${time(reduced)}`],
  ];
}

/** The cards of a flow, for a cell or a part. */
export function FlowCards(): ReactElement {
  const { study: kind } = useCase();
  const [cell, study] = [useRuns((runs) => runs.cell), useRuns((runs) => runs.study)];
  const main = kind === "hmm" ? study : cell;
  const { result, document } = main.shown && isFlow(main.shown.document) ? main.shown : {};
  const levels = (result?.values as FlowPartValues | undefined)?.levels;
  const timings = result?.measured?.flow as FlowTimings | undefined;
  const isRepeated = levels?.some(({ basis, solved }) => basis || solved > 1);
  return (
    <>
      <ScalesCard levels={levels} />
      <ResolvedCard lane={cell} />
      {kind === "hmm" && (
        <Card title="Darcy flow" lane={study}>
          {result && <Figures rows={partRows(result.values as FlowPartValues, document as HmmDocument)} />}
          <p className="help">{result?.notes.join(" ")}</p>
        </Card>
      )}
      <Card title={kind === "hmm" ? "Permeability of the cell" : "Permeability"} lane={cell}>
        {cell.shown && isFlow(cell.shown.document) && (
          <TensorCard
            values={cell.shown.result.values as CellValues}
            tolerance={1e-8}
            unit={undefined}
            notes={cell.shown.result.notes}
          />
        )}
      </Card>
      {isRepeated && (
        <Card title="Work on the cells" lane={main}>
          <Figures rows={[...levels!.flatMap(levelRows), ...(timings ? timingRows(timings) : [])]} />
        </Card>
      )}
      {result?.plots.map((plot) => (
        <Card
          key={plot.id}
          title={plot.title}
          lane={main}
          wide
          action={<ExportButtons plot={plot} series={result.series} />}
        >
          <div className={plot.id === "cylinders" ? "flow-plot low" : "flow-plot"}>
            <PlotView plot={plot} series={result.series} stale={!main.fresh} compact />
          </div>
        </Card>
      ))}
    </>
  );
}
