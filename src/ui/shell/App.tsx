import { type ReactElement, useEffect } from "react";
import { isNested } from "../../micro/nested/spec.ts";
import { ConcretePanel, ConcretePanes } from "../concrete/entries.tsx";
import { CourseDock } from "../course/CourseEntry.tsx";
import { FracturePanes, isFracture } from "../fracture/entries.tsx";
import { CellFieldPane } from "../micro/CellFieldPane.tsx";
import { MicroPane } from "../micro/MicroPane.tsx";
import { NestedCards } from "../nested/entries.tsx";
import { isPlastic } from "../solid/shape.ts";
import { Results } from "../results/Results.tsx";
import { PinButton } from "../sharing/entries.tsx";
import { SolidCellPane } from "../solid/entries.tsx";
import { useCase, useCaseStore } from "../state/case-store.ts";
import { chosenControls, embedded } from "../state/embedding.ts";
import { useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";
import { StructurePane } from "../structure/StructurePane.tsx";
import { deferred } from "./deferred.tsx";
import { useFileDrop } from "./file-drop.ts";
import { Guard } from "./Guard.tsx";
import { FileInput, Header } from "./Header.tsx";
import { CellPanes, SweepPane } from "./later.tsx";
import { SidePanel } from "./SidePanel.tsx";
import { StatusBar } from "./StatusBar.tsx";
import { useStarting } from "./use-starting.ts";

const TOAST_MS = 6000;

const Dialogs = deferred(async () => (await import("../dialogs/Dialogs.tsx")).Dialogs, {
  ahead: true,
  standIn: (message) =>
    message && (
      <div className="toast">
        {message}
        <button type="button" onClick={() => setView({ dialog: undefined })}>
          Close
        </button>
      </div>
    ),
});

function Toast(): ReactElement {
  const toast = useView((view) => view.toast);
  useEffect(() => {
    const timer = toast && setTimeout(() => setView({ toast: undefined }), toast.offer ? 2 * TOAST_MS : TOAST_MS);
    return () => clearTimeout(timer);
  }, [toast]);
  return (
    <div aria-live="polite">
      {toast && (
        <p className="toast">
          {toast.text}
          {toast.offer && (
            <button type="button" onClick={toast.offer.act}>
              {toast.offer.label}
            </button>
          )}
        </p>
      )}
    </div>
  );
}

function StudyPane(): ReactElement | null {
  const document = useCase();
  if (document.study === "hmm") return <StructurePane document={document} />;
  if (document.study !== "cell") return <SweepPane />;
  if (document.test) return <SolidCellPane />;
  return document.dimension === 3 ? null : <CellFieldPane />;
}

function Panes(): ReactElement {
  const inSpace = useCaseStore((state) => state.document!.dimension === 3);
  const loadedCell = useRuns((runs) => runs.probe.shown?.result.structure !== undefined);
  if (useCaseStore((state) => isFracture(state.document!))) return <FracturePanes />;
  return (
    <>
      {loadedCell ? <SolidCellPane picked /> : inSpace ? <CellPanes /> : <MicroPane />}
      <StudyPane />
    </>
  );
}

function Lab(): ReactElement {
  const dropping = useFileDrop();
  const opening = useCaseStore((state) => state.opening);
  const study = useCaseStore((state) => state.document!.study);
  const breaking = useCaseStore((state) => (isFracture(state.document!) ? " breaking" : ""));
  const nested = useCaseStore(
    (state) => isNested(state.document!) && !isPlastic(state.document!) && !isFracture(state.document!),
  );
  const starting = useStarting();
  const classes = ["lab", starting && "starting", embedded && "embedded", chosenControls && "bare read-only"];
  return (
    <div className={classes.filter(Boolean).join(" ")}>
      <Header />
      <FileInput />
      <Guard key={opening}>
        <main>
          <div className={`stage ${study}${breaking}`}>{study === "concrete" ? <ConcretePanes /> : <Panes />}</div>
          <div className="status-row">
            <StatusBar />
            {!chosenControls && <PinButton />}
          </div>
          {nested && <NestedCards />}
          <Results />
        </main>
        {!chosenControls && (study === "concrete" ? <ConcretePanel /> : <SidePanel />)}
      </Guard>
      <CourseDock />
      {dropping && <div className="drop">Drop an image, a volume, a mesh, an outline or a case</div>}
    </div>
  );
}

export function App(): ReactElement {
  const ready = useCaseStore((state) => state.document !== undefined);
  const asking = useView((view) => view.dialog !== undefined);
  return (
    <>
      {ready && <Lab />}
      {asking && <Dialogs />}
      <Toast />
    </>
  );
}
