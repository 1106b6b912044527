import { Undo2, X } from "lucide-react";
import { type ReactElement, useDeferredValue, useMemo, useState } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { PlotView } from "../shell/later.tsx";
import { openCase, useCase } from "../state/case-store.ts";
import { showView } from "../state/choices.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/pin.css";
import { type Answer, hasConverged, mainLane } from "./answer.ts";
import { changesBetween } from "./case-text.ts";
import { type ComparedRow, comparedPlot, comparedRows, numbersIn } from "./compared.ts";
import { usePin } from "./pin-store.ts";

const PLOTTED = ["study", "vary", "convergence"] as const;
const FIRST_ROWS = 6;
const LISTED_CHANGES = 5;

const written = (value = NaN, digits = 5): string =>
  Number.isInteger(value) && Math.abs(value) < 1e6 ? String(value) : figure(value, digits);

function Row({ name, pinned, now, change }: ComparedRow): ReactElement {
  const sign = change > 0 ? "+" : "";
  return (
    <tr>
      <th scope="row">{name}</th>
      <td>{written(pinned)}</td>
      <td>{written(now)}</td>
      <td>{sign + written(change, 3)}</td>
      <td>{change && pinned ? `${sign}${figure((100 * change) / Math.abs(pinned), 3)} %` : ""}</td>
    </tr>
  );
}

function Curves({ pinned, now }: { pinned: LaneState; now: LaneState }): ReactElement | null {
  const result = now.shown?.result;
  const drawing = useMemo(() => comparedPlot(pinned.shown?.result, result), [pinned, result]);
  if (!drawing) return null;
  return (
    <Card title={drawing.plot.title} lane={now} wide>
      <PlotView {...drawing} stale={false} />
    </Card>
  );
}

function goBackTo({ document, view }: Answer): void {
  openCase(document);
  showView(view);
}

/** The pinned result beside the present one. */
export function Comparison({ pinned }: { pinned: Answer }): ReactElement {
  const document = useCase();
  const runs = useRuns();
  const [whole, setWhole] = useState(false);
  const compared = useDeferredValue(document);
  const changes = useMemo(() => changesBetween(pinned.document, compared), [pinned, compared]);
  const rows = comparedRows(numbersIn(pinned.runs), numbersIn(runs));
  // The table draws on two lanes, and is only as good as the worse.
  const lanes = [mainLane(document, runs), runs.cell].filter(({ shown }) => shown);
  const lane = lanes.find(({ fresh, shown }) => !fresh || shown!.quality !== "final") ?? mainLane(document, runs);

  const actions = (
    <span className="pin-actions">
      {changes.length > 0 && (
        <button
          type="button"
          className="quiet"
          aria-label="Go back to the pinned case"
          onClick={() => goBackTo(pinned)}
        >
          <Undo2 size={14} /> Go back to it
        </button>
      )}
      <IconButton icon={X} label="Remove the pin" onClick={() => usePin.setState({ pinned: undefined })} />
    </span>
  );
  const changed = (
    <div className="pin-changes">
      {changes.length === 0 && <p className="help">This is the pinned case. Change something to see what it does.</p>}
      {pinned.document.title !== document.title && (
        <p className="help">Pinned: {pinned.document.title ?? "Untitled"}</p>
      )}
      <ul aria-label="Changes since the pin">
        {changes.slice(0, whole ? undefined : LISTED_CHANGES).map(({ name, text }, index) => (
          <li key={index}>
            {name}: <strong>{text}</strong>
          </li>
        ))}
        {!whole && changes.length > LISTED_CHANGES && <li>and {changes.length - LISTED_CHANGES} more</li>}
      </ul>
      {!hasConverged(pinned.runs) && <p className="help caution">The pinned run had not converged.</p>}
    </div>
  );
  return (
    <div className="pinned">
      <Card title="Pinned and now" lane={lane} wide controls={changed} action={actions}>
        <table className="checks compared">
          <thead>
            <tr>
              <td />
              <th scope="col">Pinned</th>
              <th scope="col">Now</th>
              <th scope="colgroup" colSpan={2}>
                Difference
              </th>
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, whole ? undefined : FIRST_ROWS).map((row) => (
              <Row key={row.name} {...row} />
            ))}
          </tbody>
        </table>
        {(rows.length > FIRST_ROWS || changes.length > LISTED_CHANGES) && (
          <button type="button" className="quiet" onClick={() => setWhole(!whole)}>
            {whole ? "Show less" : "Show all"}
          </button>
        )}
      </Card>
      {changes.length > 0 && PLOTTED.map((name) => <Curves key={name} pinned={pinned.runs[name]} now={runs[name]} />)}
    </div>
  );
}
