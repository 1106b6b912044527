// All that the first picture needs of flow.
import type { ReactElement } from "react";
import { deferred } from "../shell/deferred.tsx";
import type { Camera } from "../viewport/camera.ts";

export const FlowPanel = deferred(async () => (await import("./FlowPanel.tsx")).FlowPanel);
export const FlowPhases = deferred(async () => (await import("./FlowPhases.tsx")).FlowPhases);
export const FlowCards = deferred(async () => (await import("./FlowCards.tsx")).FlowCards);

const Lines = deferred(async () => (await import("./Streamlines.tsx")).Streamlines, { standIn: () => null });

export function StreamlinesOf({ camera, lines }: { camera: Camera; lines?: Float32Array[] }): ReactElement | undefined {
  return lines && <Lines camera={camera} lines={lines} />;
}
