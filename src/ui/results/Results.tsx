import { X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { kinematicsOf } from "../../fem/kinematics.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import { IconButton } from "../controls/buttons.tsx";
import { setValue, useCase } from "../state/case-store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import { DirectionalPlot } from "./DirectionalPlot.tsx";
import { PlotView } from "./PlotView.tsx";
import { Checks, StructureFigures } from "./StudyCards.tsx";
import { TensorCard } from "./TensorCard.tsx";

interface CardProps {
  title: string;
  lane: LaneState;
  wide?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

function tagOf({ shown, fresh, status }: LaneState): string | undefined {
  if (!shown) return undefined;
  if (!fresh) return status === "running" ? "updating" : "out of date";
  if (shown.quality !== "final") return shown.quality === "preview" ? "coarse preview" : "incomplete";
  return shown.result.converged ? undefined : "not converged";
}

/** A result that is not the final answer to the present case is dimmed and tagged. */
export function Card({ title, lane, wide, action, children }: CardProps): ReactElement {
  const tag = tagOf(lane);
  return (
    <section className={wide ? "card wide" : "card"} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tag && <span className={tag === "not converged" ? "tag bad" : "tag"}>{tag}</span>}
        {action}
      </header>
      <div className={lane.fresh ? "card-body" : "card-body stale"}>{children}</div>
    </section>
  );
}

function CellCards(): ReactElement {
  const lane = useRuns((runs) => runs.cell);
  const { study, physics, micro } = useCase();
  const { shown } = lane;
  const values = shown?.result.values as CellValues | undefined;
  return (
    <>
      <Card
        title={
          study === "cell"
            ? "Effective tensor"
            : micro.aperiodic
              ? "Tensor of one cell"
              : "Effective tensor of the periodic cell"
        }
        lane={lane}
      >
        {shown && <TensorCard values={values!} tolerance={shown.document.tolerance} notes={shown.result.notes} />}
      </Card>
      <Card title={physics === "conduction" ? "Conductivity by direction" : "Young's modulus by direction"} lane={lane}>
        {shown && (
          <DirectionalPlot
            values={values!}
            kinematics={kinematicsOf(shown.document.physics, shown.document.dimension)}
          />
        )}
      </Card>
    </>
  );
}

/** The row of cards under the stage. */
export function Results(): ReactElement {
  const current = useCase();
  const { cell, study, probe } = useRuns();
  const main = current.study === "cell" ? cell : study;
  const { result, document } = study.shown ?? {};
  const plots = result?.plots.slice(current.study === "resonance" ? 1 : 0) ?? [];
  const checks = main.fresh && main.shown?.quality === "final" ? main.shown.result.checks : [];
  const local = probe.fresh ? (probe.shown?.result.values as Pick<CellValues, "tensor"> | undefined) : undefined;
  const plotCards = plots.map((plot) => (
    <Card
      key={plot.id}
      title={plot.title}
      lane={study}
      wide
      action={
        plot.id === "cut" && (
          <IconButton icon={X} label="Remove the line" onClick={() => setValue(["cut"], undefined)} />
        )
      }
    >
      <PlotView plot={plot} series={result!.series} stale={false} />
    </Card>
  ));
  return (
    <div className="results">
      {current.study === "hmm" && plotCards}
      <CellCards />
      {current.study === "hmm" && (
        <Card title="Two-scale solution" lane={study}>
          {document?.study === "hmm" && "energy" in result!.values && (
            <StructureFigures values={result!.values as HmmValues} document={document} windowTensor={local?.tensor} />
          )}
          <p className="help">{result?.notes.join(" ")}</p>
        </Card>
      )}
      {checks.length > 0 && (
        <Card title="Checks" lane={main}>
          <Checks checks={checks} />
        </Card>
      )}
      {current.study !== "hmm" && plotCards}
    </div>
  );
}
