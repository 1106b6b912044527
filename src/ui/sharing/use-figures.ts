import { useEffect, useState } from "react";
import { pictureOf } from "../viewport/save-picture.ts";
import { stageOn } from "../viewport/use-stage.ts";

const POLL_MS = 150;
/** A pane that is still being drawn after so many looks is taken as it is. */
const MOST_POLLS = 60;

export interface Figure {
  caption: string;
  /** Absent if the pane cannot be drawn. */
  address?: string;
}

function isDrawing(): boolean {
  const panes = [...document.querySelectorAll(".stage .pane")];
  return panes.some((pane) => pane.querySelector(".stale, .no-picture") || !pane.querySelector(".surface, .plot"));
}

async function figureOf(surface: HTMLElement): Promise<Figure> {
  const pane = surface.closest(".pane")!;
  const details = [
    ...pane.querySelectorAll("select[aria-label^=Load] option:checked, .caption:not([data-note]), .time-slider > span"),
  ];
  const caption = [pane.getAttribute("aria-label"), ...details.map(({ textContent }) => textContent)].join(" · ");
  const stage = stageOn(surface);
  const picture = stage && (await pictureOf(surface, stage, "png", true).catch(() => undefined));
  return { caption, address: picture && URL.createObjectURL(picture) };
}

/** Pictures of the panes as they are now; undefined until they are taken. */
export function useFigures(): Figure[] | undefined {
  const [figures, setFigures] = useState<Figure[]>();
  useEffect(() => {
    let polls = 0;
    let taken: Promise<Figure[]> | undefined;
    const timer = setInterval(() => {
      if (isDrawing() && ++polls < MOST_POLLS) return;
      clearInterval(timer);
      taken = Promise.all([...document.querySelectorAll<HTMLElement>(".stage .surface")].map(figureOf));
      void taken.then(setFigures);
    }, POLL_MS);
    return () => {
      clearInterval(timer);
      void taken?.then((all) => all.forEach(({ address }) => address && URL.revokeObjectURL(address)));
    };
  }, []);
  return figures;
}
