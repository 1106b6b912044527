import { type ReactElement, type ReactNode, useMemo } from "react";
import { type MediumSpec, variesWithPosition } from "../../micro/medium/build.ts";
import { useCase } from "../state/case-store.ts";
import { useChoice } from "../state/choices.ts";
import { useHeldU } from "../state/standpoint.ts";
import type { MediumOrder } from "./medium-worker.ts";
import type { PhaseWishes } from "./phase-bodies.ts";
import { PhasesView } from "./PhasesView.tsx";
import type { OrbitState } from "./SpaceViewport.tsx";
import { useMediumPicture } from "./use-medium-picture.ts";
import { Thinning, VolumeView } from "./VolumeView.tsx";

const LABEL = "Microstructure in 3D";

/** Stands where a picture cannot. */
export function NoPicture({ reason, children }: { reason: string; children?: ReactNode }): ReactElement {
  return (
    <div className="viewport space">
      <p className="no-picture">{reason}</p>
      {children}
    </div>
  );
}

/** The medium without the moduli of its phases, so that typing one does not build the surfaces again. */
function useLooks({ micro, phases, resolution, dimension, physics, plane }: MediumSpec): MediumSpec {
  const held = useHeldU(useCase());
  const u = micro.kind === "formula" ? held : undefined;
  const looks = JSON.stringify(phases.map((phase) => ({ name: phase.name, void: phase.void })));
  return useMemo(
    () => ({ micro, resolution, dimension, physics, plane, u, phases: JSON.parse(looks) }),
    [micro, resolution, dimension, physics, plane, u, looks],
  );
}

type Props = Omit<MediumOrder, "wishes"> & { orbit: OrbitState; children?: ReactNode };

/** A 3D medium as the case describes it now, whether or not it has been solved. */
export function MediumView({ spec: whole, at: place, within, orbit, children }: Props): ReactElement {
  const spec = useLooks(whole);
  const at = useMemo(() => (variesWithPosition(spec) ? place : undefined), [spec, place]);
  const [wishes, setWishes] = useChoice<"phases", PhaseWishes>("micro", "phases", {
    shown: {},
    ghosts: true,
    smooth: true,
  });
  const { picture, stale, fault } = useMediumPicture(
    useMemo(() => ({ spec, at, within, wishes }), [spec, at, within, wishes]),
  );
  if (!picture) return <NoPicture reason={fault ?? "Drawing…"}>{children}</NoPicture>;

  const notes = (
    <>
      {fault && <p className="caption">{fault}</p>}
      {!fault && picture.voxels && <Thinning drawn={picture.grid.cells} whole={picture.voxels} />}
      {children}
    </>
  );
  const common = { label: LABEL, orbit, stale };
  return picture.kind === "modulus" ? (
    <VolumeView {...common} grid={picture.grid} field={picture.field}>
      {notes}
    </VolumeView>
  ) : (
    <PhasesView {...common} {...{ spec, at, picture, wishes }} onWish={(more) => setWishes({ ...wishes, ...more })}>
      {notes}
    </PhasesView>
  );
}
