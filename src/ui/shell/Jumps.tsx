import type { ReactElement } from "react";
import { useCaseStore } from "../state/case-store.ts";

const PLACES = { Pictures: ".stage", Results: ".results", Settings: ".side", Lesson: ".course > article" };

function jumpTo(selector: string): void {
  const place = document.querySelector<HTMLElement>(selector);
  if (!place) return;
  if (!place.hasAttribute("tabindex")) {
    // Only for this once, or a click on its background would take the focus from the editor.
    place.tabIndex = -1;
    place.addEventListener("blur", () => place.removeAttribute("tabindex"), { once: true });
  }
  place.focus({ preventScroll: true });
  place.scrollIntoView();
}

/** Skip links for the keyboard. On a narrow screen, where the lab is one long column, they stay in sight. */
export function Jumps(): ReactElement {
  const title = useCaseStore((state) => state.document?.title);
  return (
    <nav className="jumps" aria-label="Go to">
      <span className="case-name" data-title={title} />
      {Object.entries(PLACES).map(([name, selector]) => (
        <button key={name} type="button" className={`quiet to-${name.toLowerCase()}`} onClick={() => jumpTo(selector)}>
          {name}
        </button>
      ))}
    </nav>
  );
}
