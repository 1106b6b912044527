import { type ReactElement, useMemo, useState } from "react";
import { grouped } from "../../base/text.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { typeOfCell } from "../../geometry/mesh.ts";
import { REDUCED_DEFAULTS } from "../../studies/hmm/reduced/defaults.ts";
import { materialName } from "../../studies/hmm/reduced/remarks.ts";
import type { BasisValues, OrderCurve, ReducedMeasured, SearchValues } from "../../studies/hmm/reduced/values.ts";
import { seriesColour } from "../colours.ts";
import { Menu } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { duration } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { setValue } from "../state/case-store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/reduced.css";
import { BasisGallery } from "./BasisGallery.tsx";
import { PickMap } from "./PickMap.tsx";
import { ordersDrawing, searchDrawing, timeDrawing, totalTimes } from "./plots.ts";
import { shownBasis } from "./shown.ts";
import { Summary } from "./Summary.tsx";

const NORMS = [
  { value: "L2", label: "L²" },
  { value: "H1", label: "H¹" },
] as const;

function SearchCard({ lane, search, used }: { lane: LaneState; search: SearchValues; used: number }): ReactElement {
  const { sampling, physics, dimension } = lane.shown!.document as HmmDocument;
  const { tolerance = REDUCED_DEFAULTS.tolerance, absolute } = sampling.reducedBasis ?? {};
  const drawing = useMemo(() => searchDrawing(search, used, tolerance, absolute), [search, used, tolerance, absolute]);
  const mesh = lane.shown!.result.structure?.mesh ?? lane.mesh;
  return (
    <Card title="Greedy search" lane={lane} wide action={<ExportButtons {...drawing} />}>
      <div className="greedy-search">
        <figure>
          {mesh?.dimension === dimension && <PickMap mesh={mesh} search={search} used={used} />}
          <figcaption>
            {physics === "conduction" ? "Direction" : "Strain"}
            {kinematicsOf(physics, dimension).labels.map((label, load) => (
              <span key={label} style={{ borderColor: seriesColour(load) }}>
                {label}
              </span>
            ))}
          </figcaption>
        </figure>
        <PlotView {...drawing} stale={false} />
      </div>
    </Card>
  );
}

function TimeCard({
  lane,
  bases,
  measured,
}: {
  lane: LaneState;
  bases: BasisValues[];
  measured: ReducedMeasured;
}): ReactElement {
  const times = useMemo(() => totalTimes(bases, measured.bases), [bases, measured]);
  const drawing = useMemo(() => timeDrawing(times), [times]);
  const { cells, offline, online, full } = times;
  const kept = measured.bases.every(({ reused }) => reused) ? " (kept from before)" : "";
  const plain =
    measured.comparison === undefined
      ? `would take about ${duration(cells * full)}`
      : `took ${duration(measured.comparison)}`;
  return (
    <Card title="Time against FE-HMM" lane={lane} wide action={<ExportButtons {...drawing} />}>
      <div className="reduced-plot">
        <PlotView {...drawing} stale={false} />
      </div>
      <p className="help">
        Offline {duration(offline)}
        {kept}, then {duration(cells * online)} for {grouped(cells)} windows. Solving each {plain}.
        {full > online &&
          ` The basis pays from about ${grouped(Number((offline / (full - online)).toPrecision(2)))} windows.`}
      </p>
    </Card>
  );
}

function OrdersCard({ lane, curves }: { lane: LaneState; curves: OrderCurve[] }): ReactElement {
  const [norm, setNorm] = useState<"L2" | "H1">("L2");
  const mesh = lane.shown!.result.structure?.mesh;
  const letter = mesh && !typeOfCell(mesh, 0).simplex ? "Q" : "P";
  const drawing = useMemo(() => ordersDrawing(curves, norm, letter), [curves, norm, letter]);
  const action = (
    <>
      <Segmented label="Norm of the error" choices={NORMS} value={norm} onChange={setNorm} />
      <ExportButtons {...drawing} />
    </>
  );
  return (
    <Card title="Error against H" lane={lane} wide action={action}>
      <div className="reduced-plot">
        <PlotView {...drawing} stale={false} />
      </div>
      <p className="help">Against a finer mesh and a full basis. Use fewer functions, and the curves meet a floor.</p>
    </Card>
  );
}

export function Cards({ document }: { document: HmmDocument }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const [chosen, choose] = useState(0);
  const { values, measured, growing } = shownBasis(lane);
  const bases = values?.bases ?? [];
  const index = Math.min(chosen, bases.length - 1);
  const basis = bases.at(index);
  const pictures = measured?.pictures?.[index];
  const search = growing ?? basis;
  const choices = bases.map(({ material }, value) => ({ value, label: `In ${materialName(document, material)}` }));
  const keep = (size: number): void => {
    const all = bases.every(({ picks }) => picks.length <= size);
    setValue(["sampling", "reducedBasis"], { ...document.sampling.reducedBasis, size: all ? undefined : size });
  };
  const menu = bases.length > 1 && <Menu label="Basis shown" choices={choices} value={index} onChange={choose} />;
  return (
    <>
      <Card title="Reduced basis" lane={lane}>
        {menu}
        {basis && <Summary basis={basis} values={values!} />}
        {growing && (
          <p className="invitation">Offline stage: each pick is one full solve, at the point with the worst bound.</p>
        )}
        {values && !basis && (
          <p className="invitation">
            The material does not vary with x, so one solve serves every window. Put x1 into a phase or a formula, such
            as 1 + 9*x1, to see a basis grow.
          </p>
        )}
      </Card>
      {search && <SearchCard lane={lane} search={search} used={basis?.size ?? Infinity} />}
      {basis && pictures && pictures.length > 0 && (
        <Card title="Basis functions" lane={lane}>
          <BasisGallery basis={basis} pictures={pictures} onChoose={keep} />
          <p className="help">
            Each is what its corrector adds to those before it, on a scale of its own. Click one to stop there.
          </p>
        </Card>
      )}
      {values?.orders && <OrdersCard lane={lane} curves={values.orders} />}
      {basis && measured?.bases.length === bases.length && <TimeCard lane={lane} bases={bases} measured={measured} />}
    </>
  );
}
