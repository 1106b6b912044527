import { ShieldCheck, X } from "lucide-react";
import type { ReactElement } from "react";
import { moduliUnit } from "../../materials/units.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import type { CellValues } from "../../studies/cell/run.ts";
import { hasUnsymmetricCell } from "../../studies/hmm/nonlinear/dependence.ts";
import type { HmmValues } from "../../studies/hmm/run.ts";
import { checksOf } from "../../studies/checks.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import { isSwept } from "../../studies/vary/swept-case.ts";
import { ChoiceCards } from "../choices/entries.ts";
import { ConcreteCards } from "../concrete/entries.tsx";
import { IconButton } from "../controls/buttons.tsx";
import { ConvergenceCard, ConvergenceInvitation, RecoveryCard } from "../convergence/entries.tsx";
import type { HmmDocument } from "../edits/structure.ts";
import { FlowCards } from "../flow/entries.tsx";
import { isFracture } from "../fracture/entries.tsx";
import { SpaceTimeCard } from "../player/entries.tsx";
import { RouteCards } from "../routes/entries.tsx";
import { PinCard } from "../sharing/entries.tsx";
import { SweepCards, TrustCard, VaryCard } from "../shell/later.tsx";
import { SolidCards, SolidInvitation } from "../solid/entries.tsx";
import { isTested } from "../solid/shape.ts";
import { setValue, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { useTrust, useTrustLane } from "../state/trust-store.ts";
import { CutExports, CutPlot } from "../structure/CutPlot.tsx";
import "../styles/invitations.css";
import { VaryInvitation } from "../vary/VaryInvitation.tsx";
import { Card } from "./Card.tsx";
import { DirectionalPlot } from "./DirectionalPlot.tsx";
import { Checks, ComparisonFigures, StructureFigures } from "./StudyCards.tsx";
import { TensorCard } from "./TensorCard.tsx";

function CellCards(): ReactElement {
  const lane = useRuns((runs) => runs.cell);
  const { study, physics } = useCase();
  const trust = useTrustLane();
  // Just after a switch of physics, the lane still holds a permeability.
  const shown = lane.shown && isFlow(lane.shown.document) ? undefined : lane.shown;
  const u = shown?.document.u;
  const values = shown?.result.values as CellValues | undefined;
  return (
    <>
      <Card
        title={
          study === "cell"
            ? "Effective tensor"
            : study === "resonance"
              ? "The periodic cell on the sweep's mesh"
              : `Effective tensor of the ${u === undefined ? "periodic cell" : `cell at u = ${u}`}`
        }
        lane={lane}
      >
        {shown && (
          <TensorCard
            values={values!}
            tolerance={shown.document.tolerance}
            unit={moduliUnit(shown.document)}
            notes={shown.result.notes}
          />
        )}
        {shown && !trust && (
          <button type="button" className="quiet" onClick={() => useTrust.setState({ asked: true })}>
            <ShieldCheck size={14} /> How far can I trust it?
          </button>
        )}
      </Card>
      {trust && <TrustCard name={trust} />}
      <Card title={physics === "conduction" ? "Conductivity by direction" : "Young's modulus by direction"} lane={lane}>
        {shown && (
          <DirectionalPlot values={values!} kind={shown.document.physics} dimension={shown.document.dimension} />
        )}
      </Card>
    </>
  );
}

function StructureCards({ document }: { document: HmmDocument }): ReactElement {
  const { study, probe } = useRuns();
  const { result, document: solved } = study.shown ?? {};
  const values = result && "energy" in result.values ? (result.values as HmmValues) : undefined;
  const local = probe.fresh ? (probe.shown?.result.values as Pick<CellValues, "tensor"> | undefined) : undefined;
  const plot = result?.plots.find(({ id }) => id === "cut");
  const actions = plot && (
    <>
      <CutExports plot={plot} result={result!} />
      {document.cut && <IconButton icon={X} label="Remove the line" onClick={() => setValue(["cut"], undefined)} />}
    </>
  );
  return (
    <>
      {plot && document.dimension > 1 && (
        <Card title={plot.title} lane={study} wide action={actions}>
          <CutPlot />
        </Card>
      )}
      {values?.comparison && Object.keys(values.comparison).length > 0 && (
        <Card title="Comparisons and errors" lane={study}>
          <ComparisonFigures values={values.comparison} />
        </Card>
      )}
      {!isAperiodic(document.micro) && !hasUnsymmetricCell(document) && <CellCards />}
      <Card
        title="Two-scale solution"
        lane={study}
        action={document.dimension === 1 && plot && <CutExports plot={plot} result={result!} />}
      >
        {values && <StructureFigures values={values} document={solved as HmmDocument} windowTensor={local?.tensor} />}
        <p className="help">{result?.notes.join(" ")}</p>
      </Card>
    </>
  );
}

/** The row of cards under the stage. */
export function Results(): ReactElement {
  const document = useCase();
  const flows = isFlow(document);
  const main = useRuns((runs) => (document.study === "cell" ? runs.cell : runs.study));
  const vary = useRuns((runs) => runs.vary);
  const convergence = useRuns((runs) => runs.convergence);
  const tested = useRuns((runs) => isTested(document) && runs.study);
  const lanes = [
    main,
    ...(tested ? [tested] : []),
    ...(isSwept(document) ? [vary] : []),
    ...(isRefined(document) ? [convergence] : []),
  ];
  const answered = lanes.map(({ fresh, shown }) =>
    fresh && shown?.quality === "final" ? shown.result.values : undefined,
  );
  const checks = answered.includes(undefined) ? [] : checksOf(document, Object.assign({}, ...answered));
  return (
    <div className="results">
      {isSwept(document) && <VaryCard document={document} />}
      {isRefined(document) && <ConvergenceCard document={document} />}
      {document.study === "resonance" && <SweepCards document={document} />}
      {document.study === "hmm" && <SpaceTimeCard />}
      {document.study === "hmm" && (document.macro.solver ?? document.sampling.model) && (
        <ChoiceCards document={document} />
      )}
      {document.study === "concrete" && <ConcreteCards />}
      {flows && <FlowCards />}
      {document.study === "hmm" && !flows && !isFracture(document) && <StructureCards document={document} />}
      {tested && <SolidCards />}
      {document.study === "cell" && !flows && <CellCards />}
      {document.study === "hmm" && document.recovery && <RecoveryCard document={document} />}
      {document.study === "hmm" && !flows && <RouteCards />}
      <PinCard />
      {checks.length > 0 && (
        <Card title="Checks" lane={main}>
          <Checks checks={checks} />
        </Card>
      )}
      {(document.study === "cell" || document.study === "hmm") && !isFracture(document) && (
        <div className="invitations">
          {!isSwept(document) && <VaryInvitation />}
          {!isRefined(document) && !flows && <ConvergenceInvitation />}
          {!flows && <SolidInvitation />}
        </div>
      )}
      {document.study === "resonance" && <SweepCards document={document} rest />}
      {document.study === "resonance" && !isAperiodic(document.micro) && <CellCards />}
    </div>
  );
}
