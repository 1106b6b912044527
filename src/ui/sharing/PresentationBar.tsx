import { Moon, QrCode, SlidersHorizontal, Sun, Undo2, X } from "lucide-react";
import { type ReactElement, useEffect, useRef, useState } from "react";
import { IconButton } from "../controls/buttons.tsx";
import { undo, useCase, useCaseStore } from "../state/case-store.ts";
import { setView, toggleTheme, useView } from "../state/view-store.ts";
import "../styles/presentation.css";

function leave(): void {
  setView({ presenting: false });
  requestAnimationFrame(() => document.querySelector<HTMLElement>(".top [aria-label=Present]")?.focus());
}

/** An Escape that closes a dialog or drops a tool is spent on that. */
function onKeyDown(event: KeyboardEvent): void {
  if (event.key === "Escape" && !event.defaultPrevented && !useView.getState().dialog) leave();
}

/** Takes the header's place in presentation mode. */
export function PresentationBar({ studies }: { studies: ReactElement }): ReactElement {
  const { title, notes } = useCase();
  const canUndo = useCaseStore((state) => state.past.length > 0);
  const dark = useView((view) => view.theme === "dark");
  const [settings, setSettings] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    heading.current!.focus();
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  return (
    <header className={settings ? "presentation with-settings" : "presentation"}>
      <h1 ref={heading} tabIndex={-1}>
        {title || "Homogenization Lab"}
      </h1>
      {studies}
      <nav aria-label="Presentation">
        <IconButton
          icon={SlidersHorizontal}
          label="Settings"
          pressed={settings}
          onClick={() => setSettings(!settings)}
        />
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon={dark ? Sun : Moon} label={dark ? "Light theme" : "Dark theme"} onClick={toggleTheme} />
        <IconButton icon={QrCode} label="QR code" onClick={() => setView({ dialog: { kind: "share", tab: "code" } })} />
        <IconButton icon={X} label="End the presentation" keys="Esc" onClick={leave} />
      </nav>
      {notes && !settings && (
        <p className="notes" tabIndex={0}>
          {notes}
        </p>
      )}
    </header>
  );
}
