import { CloudCheck, RefreshCw, X } from "lucide-react";
import type { ReactElement } from "react";
import { createRoot } from "react-dom/client";
import { create } from "zustand";
import { IconButton } from "../controls/buttons.tsx";
import { reloadPage } from "../state/persistence.ts";
import "../styles/offline.css";
import { watchForUpdates } from "./updates.ts";

const STORED_MS = 4000;

const useNotices = create<{ stored?: boolean; update?: string; declined?: string }>(() => ({}));

function Notices(): ReactElement {
  const { stored, update, declined } = useNotices();
  const offered = update !== undefined && update !== declined;
  return (
    <div aria-live="polite">
      {offered && (
        <section className="offline-notice" aria-label="Update">
          <RefreshCw size={16} />
          <p>A new version is ready. Your work is kept.</p>
          <button type="button" className="primary" onClick={reloadPage}>
            Reload
          </button>
          <IconButton icon={X} label="Not now" onClick={() => useNotices.setState({ declined: update })} />
        </section>
      )}
      {stored && !offered && (
        <p className="offline-notice">
          <CloudCheck size={16} /> The lab now works offline.
        </p>
      )}
    </div>
  );
}

/** Has the lab stored for use offline, and tells the user of that and of updates. */
export function startOffline(): Promise<void> {
  createRoot(document.body.appendChild(document.createElement("div"))).render(<Notices />);
  return watchForUpdates({
    onStored() {
      useNotices.setState({ stored: true });
      setTimeout(() => useNotices.setState({ stored: false }), STORED_MS);
    },
    onUpdate: (update) => useNotices.setState({ update }),
  });
}
