import type { ReactElement } from "react";
import { extent } from "../../base/arrays.ts";
import { brief, grouped, percent } from "../../base/text.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import { methodNameOf } from "../../studies/hmm/wave/settings.ts";
import { COMPANIONS, type CompanionName, type WaveValues } from "../../studies/hmm/wave/values.ts";
import { seriesColour } from "../colours.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { useRuns } from "../state/run-store.ts";
import { waveSecondsOf, waveValuesOf } from "./results.ts";

type Row = [string, string];

function diagonalOf(tensor: number[][]): string {
  const noise = 1e-12 * Math.max(...tensor.flat());
  return tensor.map((row, axis) => figure(row[axis] > noise ? row[axis] : 0, 7 - tensor.length)).join(", ");
}

function rowsOf({ window, dispersion, stepLimit, energy }: WaveValues, { time }: HmmValues): Row[] {
  const share = dispersion ? Math.abs(dispersion.mesh + dispersion.step) : 0;
  const rows: (Row | undefined)[] = [
    window && ["First window's tensor", diagonalOf(window.tensor)],
    window?.m && ["Its mass correction m", diagonalOf(window.m)],
    dispersion && ["Scheme's dispersion over the medium's", share < 1e-4 ? "under 0.01 %" : percent(share, 3)],
    ["Step over its stability limit", figure(time!.step / stepLimit)],
    ["Discrete energy", figure(energy, 6)],
    ["It varied by", figure(time!.energyDrift ?? 0, 2)],
  ];
  return rows.filter((row) => row !== undefined);
}

/** The cost of each wave, how far it ends from the resolved one, and the figures of the case's own. */
export function WavesCard(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const values = waveValuesOf(lane);
  const seconds = waveSecondsOf(lane);
  if (!values) {
    return (
      <Card title="The waves at the end" lane={lane}>
        <p className="help">Their cost and errors are given when the run ends.</p>
      </Card>
    );
  }
  const { result, document } = lane.shown!;
  const waves = [
    { ...values, name: methodNameOf(document as HmmDocument), group: 0, key: "own" as const },
    ...(Object.keys(values.beside) as CompanionName[])
      .toReversed()
      .map((key) => ({ ...values.beside[key]!, ...COMPANIONS[key], key })),
  ];
  const compared = values.fromResolved !== undefined;
  return (
    <Card title="The waves at the end" lane={lane}>
      <table className="wave-table">
        <thead>
          <tr>
            <td />
            {compared && (
              <th scope="col" title="The relative distance in L² from the resolved wave">
                Error
              </th>
            )}
            <th scope="col">Unknowns</th>
            <th scope="col">Steps</th>
            {seconds && <th scope="col">Time</th>}
          </tr>
        </thead>
        <tbody>
          {waves.map(({ key, name, group, fromResolved, unknowns, steps }) => (
            <tr key={key}>
              <th scope="row">
                <i style={{ background: seriesColour(group) }} />
                {name}
              </th>
              {compared && <td>{fromResolved === undefined ? "" : figure(fromResolved)}</td>}
              <td>{grouped(unknowns)}</td>
              <td>{grouped(steps)}</td>
              {seconds && <td>{duration((seconds.steps[key] ?? 0) + (key === "own" ? seconds.windows : 0))}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      <Figures rows={rowsOf(values, result.values as HmmValues)} />
    </Card>
  );
}

export function CostTable(): ReactElement | null {
  const rows = useRuns((runs) => waveValuesOf(runs.study)?.againstEpsilon);
  if (!rows) return null;
  return (
    <>
      <table className="wave-table">
        <thead>
          <tr>
            <th scope="col">ε</th>
            <th scope="col">Windows</th>
            <th scope="col">FE-HMM-L</th>
            <th scope="col">Resolved</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ epsilon, windows, multiscale, resolved }) => (
            <tr key={epsilon}>
              <th scope="row">{brief(epsilon)}</th>
              <td>{grouped(windows)}</td>
              {[multiscale, resolved].map(({ unknowns, steps }, column) => (
                <td key={column}>
                  {grouped(unknowns)} × {grouped(steps)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="help">Unknowns × stable steps. These are counted; the runs themselves are not made.</p>
    </>
  );
}

/** An element's matrix, shaded where it differs from its transpose. */
export function AsymmetryCard(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { share = 0, element = [] } = waveValuesOf(lane)?.asymmetry ?? {};
  const gaps = element.map((row, a) => row.map((entry, b) => Math.abs(entry - element[b][a])));
  const greatest = Math.max(extent(gaps.flat())[1], 1e-9 * extent(element.flat())[1]);
  return (
    <Card title="An element's stiffness matrix" lane={lane}>
      <table className="wave-table wave-matrix">
        <tbody>
          {element.map((row, a) => (
            <tr key={a}>
              {row.map((entry, b) => (
                <td key={b} style={{ background: `rgb(232 115 12 / ${(0.4 * gaps[a][b]) / greatest})` }}>
                  {figure(entry)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {element.length > 0 && <Figures rows={[["‖A − Aᵀ‖ / ‖A‖", figure(share)]]} />}
      <p className="help">
        The flux has a term in u‴, which is tested with φ′, so the shaded entries differ from their mirror images. No
        energy is kept, and nothing proves the run stable. The asymmetry grows as (ε/H)².
      </p>
    </Card>
  );
}
