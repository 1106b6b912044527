import { Check as Tick, X } from "lucide-react";
import type { ReactElement } from "react";
import { briefPoint, grouped } from "../../base/text.ts";
import type { Matrix } from "../../linalg/dense.ts";
import type { ComparisonValues } from "../../studies/hmm/comparisons.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import type { CaseOf } from "../../studies/registry.ts";
import type { Check } from "../../studies/result.ts";
import { figure } from "../format.ts";
import { deferred } from "../shell/deferred.tsx";

const ComparisonTable = deferred(async () => (await import("./ComparisonTable.tsx")).ComparisonTable);

export function Figures({ rows }: { rows: readonly (readonly [string, string])[] }): ReactElement {
  return (
    <dl className="figures">
      {rows.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function optional(name: string, value: number | undefined, digits?: number): [string, string][] {
  return value === undefined ? [] : [[name, figure(value, digits)]];
}

export function ComparisonFigures({ values }: { values: ComparisonValues }): ReactElement {
  const { resolved, split } = values;
  const rows = [
    ...optional("Macro mesh", split?.macro),
    ...optional("Micro mesh", split?.micro),
    ...optional(split?.micro === undefined ? "Modelling and micro mesh" : "Modelling", split?.modelling),
    ...optional("Time step", split?.time),
  ];
  return (
    <>
      <ComparisonTable values={values} />
      {rows.length > 0 && <Figures rows={rows} />}
      {split && <p className="help">Relative errors in L². {split.advice}</p>}
      {resolved && (
        <p className="help">
          The resolved solution has {grouped(resolved.unknowns)} unknowns, and a mesh error of its own.
        </p>
      )}
    </>
  );
}

/** Where the heat comes from and goes; in time, over the whole run. */
function balanceRows({ balance, min, max }: HmmValues): [string, string][] {
  if (!balance) return [];
  const { source, flux, held, lost, stored, ambient } = balance;
  const noun = stored === undefined ? "Power" : "Heat";
  const scale = Math.max(...[source, flux, held, lost, stored ?? 0].map(Math.abs)) || 1;
  const rise: [string, string] = [
    `Rise above ${Number(ambient.toPrecision(6))}`,
    `${figure(min - ambient)} to ${figure(max - ambient)}`,
  ];
  return [
    ...(ambient === 0 ? [] : [rise]),
    [`${noun} put in`, figure(source + flux, 6)],
    ...optional(`${noun} from fixed values`, held || undefined, 6),
    [`${noun} lost to the ambient`, figure(lost, 6)],
    ...optional("Heat stored", stored, 6),
    ["Relative imbalance", figure(Math.abs(source + flux + held - lost - (stored ?? 0)) / scale, 1)],
  ];
}

/** Says at a glance whether windows were shared or interpolated; the notes say how. */
function windowRows({
  total,
  solved,
  times = 1,
  interpolated,
  interpolationError,
}: HmmValues["windows"]): [string, string][] {
  if (total === 0) return [];
  const others = interpolated ? ", the rest interpolated" : solved < total * times ? ", the rest reused" : "";
  if (solved > total * times) return [["Windows solved", `${grouped(solved)}, for ${grouped(total)} points`]];
  return [
    ["Windows solved", `${grouped(solved)} of ${grouped(total * times)}${others}`],
    ...optional("Interpolation error, measured", interpolationError, 2),
  ];
}

interface StructureProps {
  values: HmmValues;
  document: CaseOf<"hmm">;
  /** Of the window that is open. */
  windowTensor: Matrix | undefined;
}

export function StructureFigures({ values, document, windowTensor }: StructureProps): ReactElement {
  const { energy, min, max, probes, mesh, errors, time } = values;
  const angle = mesh.smallestAngle === undefined ? "" : `, angles ≥ ${Math.floor(mesh.smallestAngle + 1e-6)}°`;
  const rows: [string, string][] = [
    ["Energy norm", figure(energy, 6)],
    document.physics === "elasticity"
      ? ["Greatest |u|", figure(Math.max(-min, max), 6)]
      : ["u at the nodes", `${figure(min, 6)} to ${figure(max, 6)}`],
    ...probes.map((value, index): [string, string] => [
      `u at ${briefPoint(document.probes[index])}`,
      [value]
        .flat()
        .map((part) => figure(part, 6))
        .join(", "),
    ]),
    ...balanceRows(values),
    ...optional("Relative error in u", errors?.L2),
    ...optional("Relative error in ∇u", errors?.H1),
    ...optional("The same, reconstructed", errors?.reconstructed?.H1),
    ["Mesh", `${grouped(mesh.cells)} cells${angle}`],
  ];
  rows.splice(values.windows.interpolated ? 1 : rows.length, 0, ...windowRows(values.windows));
  if (time) rows.unshift(["At the end of", `${grouped(time.steps)} steps of ${figure(time.step)}`]);
  if (windowTensor) rows.push(["Open window, diagonal", windowTensor.map((row, i) => figure(row[i])).join(", ")]);
  return <Figures rows={rows} />;
}

/** With the digits of its source, and an exponent wherever the computed value beside it has one. */
function asGiven(value: number): string {
  return figure(value, 6).includes("e") ? value.toExponential().replace("e+", "e") : String(value);
}

export function Checks({ checks }: { checks: readonly Check[] }): ReactElement {
  return (
    <table className="checks">
      <thead>
        <tr>
          <td />
          <th>Computed</th>
          <th colSpan={2}>Expected</th>
        </tr>
      </thead>
      <tbody>
        {checks.map(({ label, computed, expected, tolerance, origin, pass }, index) => (
          <tr key={index} title={`Within ${tolerance}`}>
            <th>
              {label}
              <small>{origin}</small>
            </th>
            <td>{figure(computed ?? NaN, 6)}</td>
            <td>{asGiven(expected)}</td>
            <td className={pass ? "pass" : "fail"}>
              {pass ? <Tick size={16} aria-label="passed" /> : <X size={16} aria-label="failed" />}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
