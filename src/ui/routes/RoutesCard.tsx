import type { ReactElement } from "react";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import { type Route, ROUTES, type RouteSeconds, type RouteValues } from "../../studies/hmm/routes/values.ts";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { setValue, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import "../styles/routes.css";

const NAMES: Record<Route, [name: string, means: string]> = {
  bulk: ["Tensor", "the lab's own"],
  transfer: ["FE-HMM", "transfer matrix"],
  condensation: ["FE²", "condensation"],
};

interface TableProps {
  values: RouteValues;
  seconds: RouteSeconds | undefined;
  elastic: boolean;
}

function RouteTable({ values, seconds, elastic }: TableProps): ReactElement {
  const solved = values.transfer.energy !== undefined;
  const rows: [label: string, entry: (route: Route) => string][] = [
    [`${elastic ? "C₁₁₁₁" : "k₁₁"} of one window`, (route) => figure(values[route].tensor[0][0], 8)],
  ];
  if (solved) {
    rows.push(
      ["Energy norm", (route) => figure(values[route].energy!, 8)],
      [elastic ? "Greatest |u|" : "Greatest u", (route) => figure(values[route].max!, 8)],
    );
  }
  rows.push(["Matrices differ by", (route) => (route === "transfer" ? "reference" : figure(values[route].deviation))]);
  if (seconds) rows.push(["Time on one thread", (route) => duration(seconds[route])]);
  return (
    <table className="side-table">
      <thead>
        <tr>
          <td />
          {ROUTES.map((route) => (
            <th key={route} scope="col">
              {NAMES[route][0]}
              <small>{NAMES[route][1]}</small>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([label, entry], row) => (
          <tr key={label}>
            <th scope="row" title={row === 0 ? `The window at ${briefPoint(values.at)}` : undefined}>
              {label}
            </th>
            {ROUTES.map((route) => (
              <td key={route}>{entry(route)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Scope({
  values: { elements, bulk, transfer, windows, unknowns, constraints, columns },
}: {
  values: RouteValues;
}): ReactElement {
  const { compared, total } = elements;
  const work =
    `${counted(windows, "window")} of ${grouped(unknowns)} unknowns and ${counted(constraints, "multiplier")}; ` +
    `${counted(columns, "column")} of T.${bulk.deviation > 1e-9 ? " The tensor route stops at the case's tolerance." : ""}`;
  if (compared === total) {
    const scope =
      transfer.energy === undefined
        ? "Every element matrix was compared"
        : "The whole structure was solved by each route";
    return (
      <p className="help">
        {scope}: {work}
      </p>
    );
  }
  return (
    <div className="sampled">
      <p className="help">
        <strong>
          Only a sample: {grouped(compared)} of {counted(total, "element")}.
        </strong>{" "}
        The structure itself took the tensor route. {work}
      </p>
      <button type="button" onClick={() => setValue(["routes", "elements"], "all")}>
        Compare all
      </button>
    </div>
  );
}

/** The same element matrices by three routes. */
export function RoutesCard(): ReactElement {
  const { physics } = useCase();
  const lane = useRuns((runs) => runs.study);
  const result = lane.shown?.result;
  const values = (result?.values as { routes?: RouteValues } | undefined)?.routes;
  const refusal = result?.warnings.find((warning) => warning.startsWith("The routes were not compared"));
  const waiting = lane.status === "running" ? "Comparing the routes…" : "The routes have not been compared yet.";
  return (
    <Card title="Three routes to the element matrix" lane={lane} wide>
      {values ? (
        <>
          <RouteTable
            values={values}
            seconds={result!.measured?.routes as RouteSeconds}
            elastic={physics === "elasticity"}
          />
          <Scope values={values} />
        </>
      ) : (
        <p className="invitation">{refusal ?? waiting}</p>
      )}
    </Card>
  );
}
