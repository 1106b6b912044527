import { Printer } from "lucide-react";
import { type ReactElement, useEffect, useMemo, useRef, useState } from "react";
import { grouped } from "../../base/text.ts";
import { Equation } from "../controls/Equation.tsx";
import { closeDialog, Modal } from "../dialogs/Modal.tsx";
import { PlotView } from "../results/PlotView.tsx";
import { Results } from "../results/Results.tsx";
import { equationOf } from "../shell/equations.ts";
import { useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { showTheme, useView } from "../state/view-store.ts";
import "../styles/read-only.css";
import "../styles/report.css";
import { CutPlot } from "../structure/CutPlot.tsx";
import { hasConverged, isAnswered } from "./answer.ts";
import { setUpOf } from "./case-text.ts";
import { citationsOf } from "./citations.ts";
import { LONGEST_CODED_LINK } from "./qr-code.ts";
import { QrPicture } from "./QrPicture.tsx";
import { useFigures } from "./use-figures.ts";
import { useLink } from "./use-link.ts";

/** The plots that the stage holds. The others come with their cards. */
function StagePlots(): ReactElement | null {
  const { study, dimension } = useCase();
  const result = useRuns((runs) => runs.study.shown?.result);
  if (!result || study === "cell" || study === "concrete" || (study === "hmm" && dimension > 1)) return null;
  return (
    <>
      {result.plots
        .filter(({ id }) => study !== "hmm" || id === "cut")
        .map((plot) => (
          <figure key={plot.id} className="report-plot">
            {study === "hmm" ? <CutPlot still /> : <PlotView plot={plot} series={result.series} stale={false} />}
            <figcaption>{plot.title}</figcaption>
          </figure>
        ))}
    </>
  );
}

function Sheet(): ReactElement {
  const document = useCase();
  const { title, notes } = document;
  const runs = useRuns();
  const link = useLink();
  const figures = useFigures();
  const [date] = useState(() => new Date().toLocaleString(undefined, { dateStyle: "long", timeStyle: "short" }));
  const setUp = useMemo(() => setUpOf(document), [document]);
  const warnings = [...new Set(Object.values(runs).flatMap(({ shown }) => shown?.result.warnings ?? []))];
  const sheet = useRef<HTMLElement>(null);
  // Some cards scroll to themselves as they appear.
  useEffect(() => void sheet.current!.scrollTo(0, 0), []);
  const printed = link.length <= LONGEST_CODED_LINK;
  return (
    <>
      <div className="button-row report-actions">
        <p className="help">To keep it as a file, choose PDF as the printer.</p>
        <button type="button" className="primary" disabled={!figures} onClick={() => print()}>
          <Printer size={16} /> Print
        </button>
      </div>
      <article ref={sheet} className="sheet read-only" tabIndex={0} aria-label="The report">
        <h1>{title || "Untitled"}</h1>
        <p className="help">Homogenization Lab · {date}</p>
        {notes && <p className="report-notes">{notes}</p>}
        {!hasConverged(runs) && <p className="status-line error">Not converged: do not rely on these numbers.</p>}
        {warnings.length > 0 && <h2>Warnings</h2>}
        {warnings.map((warning) => (
          <p key={warning} className="status-line warning">
            {warning}
          </p>
        ))}

        <h2>Set-up</h2>
        <Equation tex={equationOf(document)} />
        <dl className="set-up">
          {setUp.map(({ name, lines }, row) => (
            <div key={row}>
              <dt>{name}</dt>
              <dd>{lines.join("\n")}</dd>
            </div>
          ))}
        </dl>

        <h2>Figures</h2>
        <div className="report-figures">
          {!figures && <p className="help">Drawing…</p>}
          {figures?.map(({ caption, address }) => (
            <figure key={caption}>
              {address ? (
                <img src={address} alt={caption} />
              ) : (
                <p className="help">This browser cannot draw the fields.</p>
              )}
              <figcaption>{caption}</figcaption>
            </figure>
          ))}
        </div>
        <StagePlots />

        <h2>Results</h2>
        <Results />

        <section>
          <h2>Papers to cite</h2>
          <ol className="citations">
            {citationsOf(document).map(({ reference, uses }) => (
              <li key={reference}>
                {reference} <span className="help">For {uses.join("; ")}.</span>
              </li>
            ))}
          </ol>
        </section>

        <section>
          <h2>Run it again</h2>
          <div className="report-link">
            {printed && <QrPicture link={link} />}
            {printed ? (
              <a href={link}>{link}</a>
            ) : (
              <p>
                <a href={link}>The link to this case</a> has {grouped(link.length)} characters, too many for paper or a
                QR code. Keep the case file with this report.
              </p>
            )}
          </div>
        </section>
      </article>
    </>
  );
}

/** A report is only ever of the final answer to the present case. */
export function Report(): ReactElement {
  const document = useCase();
  const answered = useRuns((runs) => isAnswered(document, runs));
  const running = useRuns((runs) => Object.values(runs).some(({ status }) => status === "running"));
  // Paper is white, and the figures are taken from the panes.
  useEffect(() => {
    const { theme } = useView.getState();
    showTheme("light");
    return () => showTheme(theme);
  }, []);
  return (
    <Modal title="Report">
      {answered ? (
        <Sheet />
      ) : (
        <>
          <p role="status">
            {running
              ? "The report will appear when the run has finished."
              : "A report needs a finished run of this case. Press Run, or mend what the line under the panes reports."}
          </p>
          <div className="button-row end">
            <button type="button" onClick={closeDialog}>
              Back to the lab
            </button>
          </div>
        </>
      )}
    </Modal>
  );
}
