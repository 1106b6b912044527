import { Blend, Grid3x3, Slice } from "lucide-react";
import { type ReactElement, type ReactNode, useMemo, useState } from "react";
import { InputError } from "../../base/errors.ts";
import { phaseFractions } from "../../geometry/raster.ts";
import { atMost, type Grid } from "../../geometry/voxel-skin.ts";
import { type MediumSpec, periodOf } from "../../micro/medium/build.ts";
import { phaseColour } from "../colours.ts";
import { IconButton } from "../controls/buttons.tsx";
import { setView } from "../state/view-store.ts";
import { type BodyHit, frameOf } from "./bodies.ts";
import { attempt, boundsOfGrid, DRAWN_VOXELS, hasPhases, homeGrid } from "./media.ts";
import { modulusOn, namedPhases, phasesOn, shapeAt } from "./media.ts";
import { phasePicture, tellingDisplay } from "./phase-bodies.ts";
import { type OrbitState, SpaceViewport } from "./SpaceViewport.tsx";
import { Thinning, VolumeView } from "./VolumeView.tsx";

const LABEL = "Microstructure in 3D";

interface Props {
  spec: MediumSpec;
  /** The slow position. */
  at: readonly number[] | undefined;
  /** A box to show, or so many periods each way. */
  within: Grid | number;
  orbit: OrbitState;
  children?: ReactNode;
}

/** Stands where a picture cannot. */
export function NoPicture({ reason, children }: { reason: string; children?: ReactNode }): ReactElement {
  return (
    <div className="viewport space">
      <p className="no-picture">{reason}</p>
      {children}
    </div>
  );
}

function ModulusView({ spec, at, within, orbit, children }: Props): ReactElement {
  const modulus = useMemo(
    () =>
      attempt(() => {
        const wanted = typeof within === "number" ? homeGrid(spec, within, true) : within;
        return { wanted, ...modulusOn(spec, wanted, at) };
      }),
    [spec, at, within],
  );
  if (modulus instanceof InputError) return <NoPicture reason={modulus.message}>{children}</NoPicture>;
  return (
    <VolumeView label={LABEL} grid={modulus.grid} field={modulus.field} orbit={orbit}>
      {spec.micro.kind === "random" && <Thinning drawn={modulus.grid.cells} whole={modulus.wanted.cells} />}
      {children}
    </VolumeView>
  );
}

/** The medium without its moduli, so that typing one does not build the surfaces again. */
function useLooks({ micro, phases, resolution }: MediumSpec): MediumSpec {
  const looks = JSON.stringify(phases.map((phase) => ({ name: phase.name, void: phase.void })));
  return useMemo(
    () => ({ micro, resolution, phases: JSON.parse(looks), dimension: 3, physics: "conduction", plane: "strain" }),
    [micro, resolution, looks],
  );
}

function PhasesView({ spec: whole, at, within, orbit, children }: Props): ReactElement {
  const spec = useLooks(whole);
  const [smooth, setSmooth] = useState(true);
  const [ghosts, setGhosts] = useState(true);
  const [cutAway, setCutAway] = useState<boolean>();
  const [chosen, setChosen] = useState<Record<number, boolean>>({});

  const medium = useMemo(
    () =>
      attempt(() => {
        const grid = typeof within === "number" ? homeGrid(spec, within, smooth) : within;
        const raster = phasesOn(spec, { ...grid, cells: atMost(grid.cells, DRAWN_VOXELS) }, at);
        const phases = namedPhases(spec);
        const fractions = phaseFractions(raster, phases.length);
        return { grid, raster, phases, fractions, bounds: boundsOfGrid(grid), usual: tellingDisplay(raster, phases) };
      }),
    [spec, at, within, smooth],
  );
  const drawing = useMemo(() => {
    if (medium instanceof InputError) return undefined;
    const { grid, raster, phases, usual, bounds } = medium;
    const shown = usual.shown.map((byDefault, phase) => chosen[phase] ?? byDefault);
    const display = { shown, ghosts, smooth, cutAway: cutAway ?? usual.cutAway };
    const picture = phasePicture(grid, raster, phases, display);
    return { ...picture, display, bodies: [frameOf(bounds), ...picture.bodies] };
  }, [medium, chosen, ghosts, smooth, cutAway]);
  if (medium instanceof InputError) return <NoPicture reason={medium.message}>{children}</NoPicture>;

  const { bodies, cells, display, pointAt } = drawing!;
  function select(hit: BodyHit): void {
    if (spec.micro.kind === "shapes") setView({ shape: shapeAt(spec.micro.shapes, periodOf(spec), pointAt(hit)) });
  }
  const tools = (
    <>
      <IconButton
        icon={Slice}
        label="Cut a corner away"
        pressed={display.cutAway}
        onClick={() => setCutAway(!display.cutAway)}
      />
      <IconButton icon={Blend} label="Hidden phases as glass" pressed={ghosts} onClick={() => setGhosts(!ghosts)} />
      <IconButton icon={Grid3x3} label="Voxels" pressed={!smooth} onClick={() => setSmooth(!smooth)} />
    </>
  );
  return (
    <>
      <SpaceViewport label={LABEL} bodies={bodies} bounds={medium.bounds} orbit={orbit} onPick={select}>
        {(!smooth || spec.micro.kind === "pixels") && <Thinning drawn={cells} whole={medium.grid.cells} />}
        {children}
      </SpaceViewport>
      <div className="space-bar phases">
        <div className="phase-chips" role="group" aria-label="Phases shown">
          {medium.phases.map(
            ({ name }, phase) =>
              medium.fractions[phase] > 0 && (
                <button
                  key={phase}
                  type="button"
                  aria-label={`Show ${name}`}
                  title={`${display.shown[phase] ? "Hide" : "Show"} ${name}`}
                  aria-pressed={display.shown[phase]}
                  data-legend={display.shown[phase] ? phaseColour(phase) : undefined}
                  onClick={() => setChosen({ ...chosen, [phase]: !display.shown[phase] })}
                >
                  <span style={{ color: phaseColour(phase) }} />
                  {name}
                </button>
              ),
          )}
        </div>
        <span className="view-options">{tools}</span>
      </div>
    </>
  );
}

/** A 3D medium as the case describes it now, whether or not it has been solved. */
export function MediumView(props: Props): ReactElement {
  return hasPhases(props.spec) ? <PhasesView {...props} /> : <ModulusView {...props} />;
}
