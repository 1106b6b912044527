import type { ReactElement } from "react";
import { brief, grouped } from "../../base/text.ts";
import type { Fit } from "../../studies/converge/fit.ts";
import { CELL_COUNTS } from "../../studies/converge/nested-levels.ts";
import { ENTRIES, groupOf, leadingCurve, measureName } from "../../studies/converge/plots.ts";
import type { ConvergenceResult } from "../../studies/converge/report.ts";
import { type ConvergenceValues, type Curve, isEntry, type Measure } from "../../studies/converge/table.ts";
import { seriesColour } from "../colours.ts";
import { duration, figure } from "../format.ts";

/** A curve under one measure. */
interface Block {
  name: string;
  colour: string;
  curve: Curve;
  measure: Measure;
}

function blocksOf({ curves, measures }: ConvergenceValues, shown: Measure): Block[] {
  if (shown !== ENTRIES)
    return curves.map((curve, k) => ({
      name: curve.name,
      colour: seriesColour(groupOf(curve, k)),
      curve,
      measure: shown,
    }));
  const curve = leadingCurve(curves);
  return measures
    .filter(isEntry)
    .map((measure, k) => ({ name: measureName(measure), colour: seriesColour(k), curve, measure }));
}

function summaryOf({ slope, expected, plateau }: Fit): string {
  const levelling = plateau === undefined ? "" : `, levels off at ${figure(plateau, 2)}`;
  return `${slope === undefined ? "no slope" : `slope ${slope.toFixed(2)}`} (expected ${expected})${levelling}`;
}

function entryOf(tensor: number[][] | undefined, measure: Measure): number | undefined {
  return tensor?.[Number(measure[1]) - 1]?.[Number(measure[2]) - 1];
}

function readingOf(readings: Record<string, number> | undefined, name: string): string {
  const value = readings?.[name] ?? NaN;
  return name in CELL_COUNTS && value < 1e15 ? grouped(value) : figure(value, 6);
}

export function LevelTable({ result, shown }: { result: ConvergenceResult; shown: Measure }): ReactElement {
  const table = result.values.convergence;
  const { against, reference, curves } = table;
  const timings = result.measured.convergence;
  const readings = shown === ENTRIES ? [] : Object.entries(table.readings);
  const heads = [
    against,
    "Unknowns",
    "Error",
    "Order",
    "Time",
    ...(shown === ENTRIES ? ["Value"] : readings.map(([, label]) => label)),
  ];
  return (
    <div className="convergence-table" role="region" aria-label="Errors and orders" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {heads.map((head, column) => (
              <th key={column} scope="col">
                {head}
              </th>
            ))}
          </tr>
        </thead>
        {blocksOf(table, shown).map(({ name, colour, curve, measure }) => {
          const fit = curve.fits[measure] as Fit | undefined;
          const [first, last] = fit?.fitted ?? [0, -1];
          return (
            <tbody key={name}>
              <tr>
                <th scope="rowgroup" colSpan={heads.length}>
                  <span>
                    <i style={{ background: colour }} /> {name}
                    {fit && <b>: {summaryOf(fit)}</b>}
                  </span>
                </th>
              </tr>
              {curve.levels.map((row, k) => (
                <tr key={k} {...((k < first || k > last) && { className: "unfitted", title: "Left out of the fit" })}>
                  <td>{brief(row[against] ?? NaN)}</td>
                  <td>{grouped(row.unknowns)}</td>
                  <td>{row.errors[measure]?.toExponential(3) ?? "—"}</td>
                  <td>{row.orders[measure]?.toFixed(2)}</td>
                  <td>{duration(timings.seconds[curves.indexOf(curve)][k])}</td>
                  {shown === ENTRIES && <td>{figure(entryOf(row.tensor, measure) ?? NaN, 7)}</td>}
                  {readings.map(([reading]) => (
                    <td key={reading}>{readingOf(row.readings, reading)}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          );
        })}
        {reference.unknowns !== undefined && shown !== ENTRIES && (
          <tfoot>
            <tr>
              <td>{brief(reference[against] ?? NaN)}</td>
              <td>{grouped(reference.unknowns)}</td>
              <td colSpan={2}>Reference</td>
              <td>{duration(timings.reference ?? 0)}</td>
              {readings.map(([reading]) => (
                <td key={reading}>{readingOf(reference.readings, reading)}</td>
              ))}
            </tr>
          </tfoot>
        )}
      </table>
    </div>
  );
}
