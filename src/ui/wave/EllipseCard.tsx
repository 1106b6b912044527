import type { ReactElement } from "react";
import { briefPoint } from "../../base/text.ts";
import { symmetricSpectrum } from "../../linalg/dense.ts";
import type { WindowValues } from "../../studies/hmm/inspect.ts";
import { figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { Figures } from "../results/StudyCards.tsx";
import { useRuns } from "../state/run-store.ts";
import { waveValuesOf } from "./results.ts";

const RADIUS = 60;

/** The front of a pulse in the open window's material: the ellipse whose half-axes are the roots of a_K's eigenvalues. */
export function EllipseCard(): ReactElement | null {
  const { study, probe } = useRuns();
  const open = probe.fresh ? (probe.shown?.result.values as WindowValues | undefined) : undefined;
  const { tensor, at } = open ?? waveValuesOf(study)?.window ?? {};
  if (tensor?.length !== 2) return null;
  const { values, vectors } = symmetricSpectrum(tensor);
  const [slow, fast] = values.map((value) => Math.sqrt(Math.max(0, value)));
  const turned = (Math.atan2(vectors[1][1], vectors[1][0]) * 180) / Math.PI;
  const angle = fast - slow > 1e-4 * fast ? (Math.round(turned) + 360) % 180 : undefined;
  const rows: [string, string][] = [
    ["Fastest", `${figure(fast)}${angle === undefined ? "" : ` at ${angle}°`}`],
    ["Slowest", figure(slow)],
  ];
  return (
    <Card title="Wave speed by direction" lane={open ? probe : study}>
      <svg className="wave-ellipse" viewBox="-70 -70 140 140" role="img" aria-label="The front of a pulse">
        <circle r={RADIUS} />
        <path d="M-68,0H68M0,-68V68" />
        {[1, 2 / 3, 1 / 3].map((share) => (
          <ellipse
            key={share}
            rx={RADIUS * share}
            ry={(RADIUS * share * slow) / (fast || 1)}
            transform={`rotate(${-turned})`}
          />
        ))}
      </svg>
      <Figures rows={rows} />
      <p className="help">
        A pulse spreads like this in {at ? `the window at ${briefPoint(at)}` : "this plain material"}. Click an element
        to open its own.
      </p>
    </Card>
  );
}
