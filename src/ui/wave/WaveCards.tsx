import type { ReactElement } from "react";
import { settingsOf } from "../../studies/hmm/wave/settings.ts";
import { WAVE_PLOTS } from "../../studies/hmm/wave/values.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { deferred } from "../shell/deferred.tsx";
import "../styles/wave.css";
import { EllipseCard } from "./EllipseCard.tsx";
import { AsymmetryCard, CostTable, WavesCard } from "./FigureCards.tsx";
import { HistoryCard, StudyCard } from "./PlotCards.tsx";

const HeightCard = deferred(async () => (await import("./HeightCard.tsx")).HeightCard);

export function WaveCards({ document }: { document: HmmDocument }): ReactElement {
  const { method, studies = {} } = settingsOf(document);
  return (
    <>
      {studies.sizes && <StudyCard id={WAVE_PLOTS.tensorError} title="Error of a window's tensor" />}
      {studies.sizes && <StudyCard id={WAVE_PLOTS.momentError} title="Error of its mass correction" />}
      {studies.epsilon && (
        <StudyCard id={WAVE_PLOTS.cost} title="Cost against ε">
          <CostTable />
        </StudyCard>
      )}
      {studies.epsilon && <StudyCard id={WAVE_PLOTS.correction} title="The mass correction against ε" />}
      {document.dimension === 2 && <HeightCard />}
      {method === "cubic" && <AsymmetryCard />}
      <WavesCard />
      <HistoryCard />
      {document.dimension === 2 && <EllipseCard />}
    </>
  );
}
