import { ExternalLink, RotateCcw } from "lucide-react";
import { type ReactElement, useDeferredValue, useState } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { openCase, useCase, useCaseStore } from "../state/case-store.ts";
import { currentView, showView, viewOf } from "../state/choices.ts";
import { chosenControls } from "../state/embedding.ts";
import { fragmentOf } from "../state/persistence.ts";
import { useView } from "../state/view-store.ts";
import "../styles/embed.css";
import "../styles/read-only.css";
import { labAddress } from "./addresses.ts";
import { Knobs } from "./Knobs.tsx";

/** To the case as the visitor has left it. */
function OpenInLab(): ReactElement {
  const document = useDeferredValue(useCase());
  const view = useDeferredValue(useView());
  return (
    <a href={labAddress(location.href, fragmentOf(document, viewOf(document, view)))} target="_blank" rel="noopener">
      Open in the lab <ExternalLink size={14} />
    </a>
  );
}

/** What an embedded lab has above its panes. */
export function EmbedBar(): ReactElement {
  const { title, notes } = useCase();
  const [start] = useState(() => ({ document: useCaseStore.getState().document!, view: currentView() }));
  function startAgain(): void {
    openCase(start.document);
    showView(start.view);
  }
  const links = (
    <div className="embed-links">
      <IconButton icon={RotateCcw} label="Start again" onClick={startAgain} />
      <OpenInLab />
    </div>
  );
  if (!chosenControls) return links;
  return (
    <header className="embed-bar">
      <h1>{title || "Homogenization Lab"}</h1>
      {links}
      {notes && (
        <p className="notes" tabIndex={0}>
          {notes}
        </p>
      )}
      <Knobs paths={chosenControls} />
    </header>
  );
}
