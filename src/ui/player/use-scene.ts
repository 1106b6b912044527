import { useMemo } from "react";
import type { Case } from "../../studies/registry.ts";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";
import { penOf } from "./chart.ts";
import { hasMovingCurves } from "./clock.ts";
import { curvesOf, type Span } from "./curves.ts";
import { type Scene, sceneOf } from "./draw-curves.ts";
import { shadesAlong } from "./medium-shades.ts";
import { usePlayer } from "./player-store.ts";

/** Of 255. */
const DEEPEST_SHADE = 38;

/** The curves of the structure's film as the user has chosen to see them, if it has any. */
export function useScene(): Scene | undefined {
  const result = useRuns((runs) => runs.study.shown?.result);
  const hidden = usePlayer((player) => player.hidden);
  const zoom = usePlayer((player) => player.zoom);
  const dark = useView((view) => view.theme === "dark");
  const film = useMemo(() => (hasMovingCurves(result) ? curvesOf(result!) : undefined), [result]);
  return useMemo(() => film && sceneOf(film, hidden, zoom, dark), [film, hidden, zoom, dark]);
}

let latest: { document: Case; from: number; to: number; picture: HTMLCanvasElement | undefined } | undefined;

function backdropOf(document: Case, [from, to]: Span): HTMLCanvasElement | undefined {
  if (latest?.document === document && latest.from === from && latest.to === to) return latest.picture;
  const shades = shadesAlong(document, [from, to]);
  const picture = shades && Object.assign(window.document.createElement("canvas"), { width: shades.length, height: 1 });
  if (picture) {
    const pixels = Uint8ClampedArray.from([...shades].flatMap((shade) => [124, 135, 150, DEEPEST_SHADE * shade]));
    penOf(picture).putImageData(new ImageData(pixels, shades.length), 0, 0);
  }
  latest = { document, from, to, picture };
  return picture;
}

/** The same, in front of the medium that they cross. */
export function useSceneInMedium(): Scene | undefined {
  const scene = useScene();
  const document = useRuns((runs) => runs.study.shown?.document);
  return useMemo(() => scene && { ...scene, backdrop: backdropOf(document!, scene.span) }, [scene, document]);
}
