import type { ReactElement } from "react";
import { useCaseStore } from "../state/case-store.ts";
import { useView } from "../state/view-store.ts";
import { Gallery } from "./Gallery.tsx";
import { ImageImport } from "./ImageImport.tsx";
import { closeDialog, Modal } from "./Modal.tsx";
import { Share } from "./Share.tsx";

export function Dialogs(): ReactElement | null {
  const dialog = useView((view) => view.dialog);
  const started = useCaseStore((state) => state.document !== undefined);
  if (!dialog) return null;
  if (dialog.kind === "gallery") return <Gallery />;
  if (dialog.kind === "share") return <Share />;
  if (dialog.kind === "image") return <ImageImport name={dialog.name} image={dialog.image} />;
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
