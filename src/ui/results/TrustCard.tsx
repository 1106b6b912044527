import { X } from "lucide-react";
import type { ReactElement } from "react";
import { grouped, percent } from "../../base/text.ts";
import type { Matrix } from "../../linalg/dense.ts";
import type { Guarantee } from "../../studies/cell/guarantee.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { IconButton } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { useTrust } from "../state/trust-store.ts";
import "../styles/trust.css";
import { Card } from "./Card.tsx";

const SUBJECTS: Record<Guarantee["of"], string> = {
  drawing: "the drawing, with its true curves,",
  mesh: "the geometry of this mesh",
  pixels: "these pixels, each taken as a square of one material,",
  formula: "the formula, integrated with 25 points per element,",
};

/** Outwards in the last digit shown, so that a bound stays one. */
function rounded(value: number, direction: (value: number) => number): number {
  const step = 10 ** (Math.floor(Math.log10(value)) - 6);
  return value > 0 ? step * direction(value / step) : 0;
}

function Trust({ values: { accuracy, order } }: { values: CellValues }): ReactElement {
  const { error, levels = [], extrapolated, guaranteed, remarks, order: rate } = accuracy!;
  const rows = order.length > 3 ? [0, 1, 5] : order.map((_, row) => row);
  const line = (
    label: string,
    tensor: Matrix,
    className?: string,
    direction?: (value: number) => number,
  ): ReactElement => (
    <tr key={label} className={className}>
      <th>{label}</th>
      {rows.map((row) => (
        <td key={row}>{figure(direction ? rounded(tensor[row][row], direction) : tensor[row][row], 7)}</td>
      ))}
    </tr>
  );
  return (
    <div className="trust">
      {error !== undefined && (
        <p className="verdict">
          Mesh error: <strong>{error < 1e-7 ? "none found" : `about ${percent(error)}`}</strong>
          {rate !== undefined && `, falling at order ${rate.toFixed(1)}`}
        </p>
      )}
      <table>
        <thead>
          <tr>
            <th>Elements</th>
            {rows.map((row) => (
              <th key={row}>
                <i>{order[0].length === 1 ? "k" : "C"}</i>
                <sub>{order[row] + order[row]}</sub>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {levels.map(({ refinement, elements, tensor }) =>
            line(grouped(elements), tensor, refinement === 1 ? "own" : undefined),
          )}
          {extrapolated && rate !== undefined && line("Extrapolated", extrapolated)}
          {guaranteed && line("At most", guaranteed.upper, "guaranteed", Math.ceil)}
          {guaranteed && line("At least", guaranteed.lower, "guaranteed", Math.floor)}
        </tbody>
      </table>
      <p className="help">
        {guaranteed &&
          `The primal and dual problems guarantee that the true tensor of ${SUBJECTS[guaranteed.of]} lies between the bounds. `}
        {remarks.join(" ")}
      </p>
    </div>
  );
}

export function TrustCard({ name }: { name: "cell" | "trust" }): ReactElement {
  const lane = useRuns((runs) => runs[name]);
  const values = lane.shown?.result.values as CellValues | undefined;

  function close(): void {
    if (name === "cell") setValue(["accuracy"], undefined);
    useTrust.setState({ asked: false });
  }

  const waiting =
    lane.status === "running"
      ? "Solving the cell on other meshes…"
      : lane.status === "done"
        ? "The cell did not converge, so there is nothing to estimate."
        : "This waits for Run.";
  return (
    <Card
      title="How far to trust it"
      lane={lane}
      action={<IconButton icon={X} label="Stop estimating the error" onClick={close} />}
    >
      {lane.failure ? (
        <p className="help">{lane.failure.reason}</p>
      ) : values?.accuracy ? (
        <Trust values={values} />
      ) : (
        <p className="help">{waiting}</p>
      )}
    </Card>
  );
}
