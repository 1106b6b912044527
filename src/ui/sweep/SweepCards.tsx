import type { ReactElement } from "react";
import { clamp } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import { frobenius } from "../../linalg/dense.ts";
import { isClassical, methodName } from "../../micro/methods.ts";
import type { CaseOf } from "../../studies/registry.ts";
import { type Advice, advise, costLaw, type Costs, theoreticalExponent } from "../../studies/resonance/advisor.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { InspectedValues } from "../../studies/resonance/run.ts";
import { resonanceKeys } from "../../studies/resonance/schema.ts";
import { seriesColour } from "../colours.ts";
import { Menu } from "../controls/buttons.tsx";
import { SchemaField } from "../controls/SchemaField.tsx";
import { offCentre, withAdvice } from "../edits/methods.ts";
import { duration, figure, roundStep } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { edit, setValue } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, toast, useView } from "../state/view-store.ts";

interface SweepProps {
  document: CaseOf<"resonance">;
  /** The case that the values answer. */
  solved: CaseOf<"resonance">;
  values: ResonanceValues;
  costs: Costs;
}

function Advisor({ document, solved, values, costs }: SweepProps): ReactElement {
  const size = frobenius(values.reference) || 1;
  const reached = Math.min(...values.curves.map(({ envelope }) => envelope.at(-1)?.error ?? Infinity));
  const target = document.target ?? roundStep(clamp(3 * reached, 1e-8 * size, 0.1 * size));
  const choices = advise(values, costs, solved.dimension, target);
  const best = choices[0]?.fits ? choices[0] : undefined;
  const others = choices.filter((choice) => choice !== best);
  const shifted = offCentre(document);
  const nameOf = (method: number): string => methodName(solved.methods[method]);

  function apply({ method, R }: Advice): void {
    edit(() => withAdvice(document, solved.methods[method], R));
    toast(`The structure's windows now use ${nameOf(method)} at δ/ε = ${brief(R)}.`);
  }

  return (
    <div className="advisor">
      <SchemaField schema={resonanceKeys.target} path={["target"]} value={target} />
      {best ? (
        <div className="advice">
          <p>
            <strong>
              {nameOf(best.method)}, <span className="unbroken">R = {brief(best.R)}</span>
            </strong>
            <br />
            {duration(best.seconds)} a box, {best.extrapolated ? <em>extrapolated beyond the sweep</em> : "as measured"}
          </p>
          <button
            type="button"
            className="primary"
            title="Use this method and size for the windows of the structure"
            onClick={() => apply(best)}
          >
            Apply
          </button>
        </div>
      ) : (
        <p>
          {others.length > 0
            ? "No box that fits in memory would reach this error."
            : "No curve reaches this error or falls towards it. Sweep further, in steps of a quarter."}
        </p>
      )}
      <ul className="help">
        {others.slice(0, 2).map(({ method, R, seconds, extrapolated, fits }) => (
          <li key={method}>
            {nameOf(method)}:{" "}
            {fits ? `R = ${brief(R)}, ${duration(seconds)}${extrapolated ? ", extrap." : ""}` : "too large a box"}
          </li>
        ))}
      </ul>
      {best && shifted && (
        <p className="help caution">
          Symmetry can hide error.{" "}
          <button
            type="button"
            className="quiet"
            title="A structure's windows sit at any centre, so check the advice at another"
            onClick={() => setValue(["center"], shifted)}
          >
            Try off centre
          </button>
        </p>
      )}
      {values.meshError !== undefined && values.meshError > target && (
        <p className="help caution">The mesh adds an error of {brief(values.meshError)}.</p>
      )}
    </div>
  );
}

function Rates({ solved, values, costs }: SweepProps): ReactElement {
  return (
    <>
      <table className="checks">
        <thead>
          <tr>
            <td />
            <th>Slope</th>
            <th>Cost power, this mesh</th>
            <th>Cost power, refined mesh</th>
          </tr>
        </thead>
        <tbody>
          {values.curves.map(({ name, slope }, method) => (
            <tr key={method}>
              <th>
                <span className="dash" style={{ background: seriesColour(method) }} /> {name}
              </th>
              <td>{figure(slope ?? NaN)}</td>
              <td>
                {figure(
                  slope !== undefined && slope < 0 ? costLaw(costs[method], solved.dimension).power / -slope : NaN,
                )}
              </td>
              <td>{figure(theoreticalExponent(solved.methods[method], solved.dimension) ?? NaN)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="help">
        With a power of 2, a tenth of the error costs 100 times more. The first is measured; the second is the theory of
        Paganoni (2020), where the mesh is refined in step.
      </p>
    </>
  );
}

function PickedPoint({ values, sampled }: { values: InspectedValues; sampled: boolean }): ReactElement {
  const { plan, error, partErrors = {} } = values;
  const box = [
    `R = ${brief(plan.R)}`,
    !isClassical(plan.kind) && `L = ${brief(plan.L)}`,
    plan.T > 0 && `T = ${brief(plan.T)}`,
  ];
  const parts = Object.entries(partErrors).map(
    ([name, size]) => [`${name[0].toUpperCase()}${name.slice(1)} part`, figure(size)] as const,
  );
  return (
    <Figures
      rows={[
        ["Box", box.filter(Boolean).join(", ")],
        [sampled ? "Error of the first sample" : "Error", figure(error)],
        ...parts,
      ]}
    />
  );
}

/** The points of the plot as two menus, for the keyboard and for a finger. */
function PointMenus({ values: { curves, estimates } }: Pick<SweepProps, "values">): ReactElement {
  const picked = useView((view) => view.estimate);
  const sizesOf = (method: number): number[] => estimates.filter((own) => own.method === method).map(({ R }) => R);
  function open(method: number, R = picked?.R ?? 0): void {
    const [nearest] = sizesOf(method).toSorted((a, b) => Math.abs(a - R) - Math.abs(b - R));
    if (nearest !== undefined) setView({ estimate: { method, R: nearest }, hint: false });
  }
  return (
    <div className="side-by-side">
      <Menu
        label="Method of the open box"
        prompt={picked ? undefined : "Or choose a method…"}
        choices={curves.map(({ name }, value) => ({ value, label: name }))}
        value={picked?.method}
        onChange={(method) => open(method)}
      />
      {picked && (
        <Menu
          label="Size of the open box"
          choices={sizesOf(picked.method).map((value) => ({ value, label: `R = ${brief(value)}` }))}
          value={picked.R}
          onChange={(R) => open(picked.method, R)}
        />
      )}
    </div>
  );
}

/** The cards of a sweep that come before the others, or with `rest`, after them. */
export function SweepCards({ document, rest }: { document: CaseOf<"resonance">; rest?: boolean }): ReactElement {
  const { study, probe } = useRuns();
  const picked = useView((view) => view.estimate);
  const { shown } = study;
  const props = shown && {
    document,
    solved: shown.document as CaseOf<"resonance">,
    values: shown.result.values as ResonanceValues,
    costs: shown.result.measured!.costs as Costs,
  };
  if (rest)
    return (
      <Card title="Rates and cost" lane={study} wide>
        {props && <Rates {...props} />}
        <p className="help">{shown?.result.notes.slice(1).join(" ")}</p>
      </Card>
    );
  const inspected = probe.shown?.result;
  const [plot] = inspected?.plots ?? [];
  const method = picked && document.methods[picked.method];
  return (
    <>
      {plot && (
        <Card title={plot.title} lane={probe} wide action={<ExportButtons plot={plot} series={inspected!.series} />}>
          <PlotView plot={plot} series={inspected!.series} stale={false} compact />
        </Card>
      )}
      <Card title={method ? methodName(method) : "Inside a box"} lane={probe}>
        {inspected ? (
          <PickedPoint values={inspected.values as InspectedValues} sampled={document.samples > 1} />
        ) : (
          <p className="invitation">
            Click a point of the plot to see its box, its filter and its boundary layer, and how its error depends on T.
          </p>
        )}
        {props && <PointMenus values={props.values} />}
      </Card>
      <Card title="Advisor" lane={study}>
        {props && <Advisor {...props} />}
      </Card>
    </>
  );
}
