import type { ReactElement } from "react";
import type { ComparisonValues } from "../../studies/hmm/comparisons.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import { figure } from "../format.ts";
import { useRuns } from "../state/run-store.ts";
import "../styles/comparison.css";

const NAMES = {
  homogenized: "Homogenized",
  resolved: "Resolved",
  arithmetic: "Arithmetic mean",
  harmonic: "Harmonic mean",
} as const;

/** Each solution that the two-scale one is compared with, under that one. With an ambient, u is given above it. */
export function ComparisonTable({ values }: { values: ComparisonValues }): ReactElement | null {
  const shown = useRuns((runs) => runs.study.shown);
  const own = shown?.result.values as HmmValues | undefined;
  const others = (Object.keys(NAMES) as (keyof typeof NAMES)[]).flatMap((key) =>
    values[key] ? [{ name: NAMES[key] as string, ...values[key] }] : [],
  );
  if (!own || others.length === 0) return null;
  const elastic = shown!.document.physics === "elasticity";
  const level = own.balance?.ambient ?? 0;
  const quantity = elastic ? "|u|" : level === 0 ? "u" : "rise";
  return (
    <table className="comparison">
      <thead>
        <tr>
          <td />
          <th scope="col">Energy</th>
          {!elastic && <th scope="col">Min {quantity}</th>}
          <th scope="col">Max {quantity}</th>
          <th scope="col" title="The two-scale solution's relative distance in L² from this one">
            Distance
          </th>
        </tr>
      </thead>
      <tbody>
        {[{ ...own, name: "Two-scale", L2: undefined }, ...others].map(({ name, energy, min, max, L2 }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td>{figure(energy)}</td>
            {!elastic && <td>{figure(min - level)}</td>}
            <td>{figure(max - level)}</td>
            <td>{L2 === undefined ? "" : figure(L2, 2)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
