import type { ReactElement, ReactNode } from "react";
import { deferred } from "../shell/deferred.tsx";
import { useCaseStore } from "../state/case-store.ts";
import { useView } from "../state/view-store.ts";
import { Export } from "./Export.tsx";
import { Gallery } from "./Gallery.tsx";
import { GeometryImport } from "./GeometryImport.tsx";
import { ImageImport } from "./ImageImport.tsx";
import { closeDialog, Modal } from "./Modal.tsx";

const standIn = (message?: ReactNode): ReactNode => message && <Modal title="Not loaded">{message}</Modal>;
const Share = deferred(async () => (await import("./Share.tsx")).Share, { standIn, ahead: true });
const Report = deferred(async () => (await import("../sharing/Report.tsx")).Report, { standIn });

function Reading({ name, cancel }: { name: string; cancel(): void }): ReactElement {
  const stop = (): void => {
    cancel();
    closeDialog();
  };
  return (
    <Modal title={`Reading ${name}`} onClose={stop}>
      <progress aria-label="Reading" />
      <div className="button-row end">
        <button type="button" onClick={stop}>
          Cancel
        </button>
      </div>
    </Modal>
  );
}

export function Dialogs(): ReactElement | null {
  const dialog = useView((view) => view.dialog);
  const started = useCaseStore((state) => state.document !== undefined);
  if (!dialog) return null;
  if (dialog.kind === "gallery") return <Gallery />;
  if (dialog.kind === "share") return <Share first={dialog.tab} />;
  if (dialog.kind === "report") return <Report />;
  if (dialog.kind === "export") return <Export />;
  if (dialog.kind === "reading") return <Reading name={dialog.name} cancel={dialog.cancel} />;
  if (dialog.kind !== "problem") {
    const key = `${dialog.name} ${dialog.files[0].size} ${dialog.files[0].lastModified}`;
    return dialog.kind === "image" ? (
      <ImageImport key={key} source={dialog} />
    ) : (
      <GeometryImport key={key} source={dialog} />
    );
  }
  return (
    <Modal title={dialog.title}>
      <p role="alert">{dialog.message}</p>
      <p className="help">Your own work has not been touched.</p>
      <div className="button-row end">
        <button type="button" className="primary" onClick={closeDialog}>
          {started ? "Back to my work" : "Go to the lab"}
        </button>
      </div>
    </Modal>
  );
}
