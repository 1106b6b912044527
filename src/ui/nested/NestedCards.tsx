import type { CSSProperties, ReactElement } from "react";
import { sum } from "../../base/arrays.ts";
import { briefPoint } from "../../base/text.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import type { Cost } from "../../studies/hmm/nested/cost.ts";
import { MAX_SECONDS, roughCount } from "../../studies/hmm/nested/wording.ts";
import type { Case } from "../../studies/registry.ts";
import { duration } from "../format.ts";
import { LoadMenu } from "../micro/CellFieldPane.tsx";
import { Card } from "../results/Card.tsx";
import { useCase } from "../state/case-store.ts";
import { IDLE } from "../state/run-store.ts";
import "../styles/nested.css";
import { LevelColumn } from "./LevelColumn.tsx";
import { useZoom, useZoomRequests } from "./zoom-store.ts";

const timeOf = (seconds: number): string => (seconds > 3e8 ? "years" : duration(seconds));

/** On a logarithmic axis, so that each level is seen to add a like length. */
function CostBars({ tiers }: Pick<Cost, "tiers">): ReactElement {
  const decades = Math.log10(10 * Math.max(1, ...tiers.map(({ cells }) => cells)));
  const bar = (count: number): CSSProperties => ({
    width: `${(100 * Math.log10(Math.max(1, 10 * count))) / decades}%`,
  });
  return (
    <figure className="nested-bars">
      {tiers.map(({ depth, cells, solved }, row) => (
        <div key={row} aria-hidden>
          {depth}
          <span>
            <i style={bar(cells)} />
            <i className="solved" style={bar(solved)} />
          </span>
        </div>
      ))}
      <figcaption className="help">All cells, and in blue those to solve, on a log scale.</figcaption>
    </figure>
  );
}

function CostTable({ cost: { tiers, seconds } }: { cost: Cost }): ReactElement {
  return (
    <>
      <table className="nested-cost">
        <thead>
          <tr>
            <th scope="col">Level</th>
            <th scope="col" title="One for each quadrature point of the level above">
              Cells
            </th>
            <th scope="col" title="What is left when equal cells are solved once">
              To solve
            </th>
            <th scope="col">Time</th>
          </tr>
        </thead>
        <tbody>
          {tiers.map((tier, row) => (
            <tr key={row}>
              <th scope="row" title={tier.name}>
                {tier.depth} <small>{`${tier.elements.join(" × ")}, ${tier.element}`}</small>
              </th>
              <td>{roughCount(tier.cells)}</td>
              <td>{roughCount(tier.solved)}</td>
              <td>{timeOf(tier.seconds)}</td>
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">In all</th>
            <td>{roughCount(sum(tiers.map(({ cells }) => cells)))}</td>
            <td>{roughCount(sum(tiers.map(({ solved }) => solved)))}</td>
            <td>{timeOf(seconds)}</td>
          </tr>
        </tfoot>
      </table>
      <CostBars tiers={tiers} />
      <p className={seconds > MAX_SECONDS ? "help caution" : "help"}>
        {seconds > MAX_SECONDS
          ? "That is past the limit of an hour, so it is not run."
          : "Counted before the run, with rough times for one processor."}{" "}
        Each level multiplies the cells by its number of quadrature points.
      </p>
    </>
  );
}

function ZoomCard({ document }: { document: Case }): ReactElement {
  const { views, at, fresh, failure } = useZoom();
  const kinematics = kinematicsOf(document.physics, document.dimension);
  const fitting = views?.every(({ tensor }) => tensor.length === kinematics.size) ? views : undefined;
  const where = at ? `Under ${briefPoint(at.map((x) => Number(x.toPrecision(3))))}; click the part to move. ` : "";
  const last = fitting?.at(-1);
  return (
    <div className="nested-zoom" aria-busy={!fresh && !failure}>
      <Card title="Zoom through the levels" lane={IDLE} action={document.dimension > 1 && <LoadMenu />}>
        {!fitting && <p className="invitation">The cells will open here.</p>}
        {fitting?.length === 0 && <p className="invitation">This point has no finer cells. Click a nested region.</p>}
        {fitting && last && (
          <>
            <ol className={fresh ? "nested-chain" : "nested-chain stale"}>
              {fitting.map((view, level) => (
                <LevelColumn key={level} view={view} level={level} kinematics={kinematics} />
              ))}
              {last.picked && (
                <li className="invitation">This element is of a plain phase. Click one that has a finer cell.</li>
              )}
            </ol>
            <p className="help">
              {!fresh && "These are not the cells of the case as it is now. "}
              {where}Click an element to open the cell at its quadrature point, whose tensor is the coefficient there.
              {document.dimension === 3 && " Each picture is a section."}
            </p>
          </>
        )}
        {failure && <p className="help caution">{failure.reason}</p>}
      </Card>
    </div>
  );
}

export function NestedCards(): ReactElement {
  const document = useCase();
  const { cost, costFresh } = useZoom();
  useZoomRequests(document);
  return (
    <div className="results nested-cards">
      <ZoomCard document={document} />
      <Card title="Cost of the levels" lane={IDLE}>
        {cost && (
          <div className={costFresh ? "nested-forecast" : "nested-forecast stale"}>
            <CostTable cost={cost} />
          </div>
        )}
      </Card>
    </div>
  );
}
