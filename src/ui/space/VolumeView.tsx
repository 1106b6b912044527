import { type ReactElement, type ReactNode, useDeferredValue, useMemo } from "react";
import { extent, product } from "../../base/arrays.ts";
import type { Chosen, PaneName } from "../../case/view-schema.ts";
import { type Grid, VOXEL } from "../../geometry/voxel-skin.ts";
import type { Field } from "../../studies/result.ts";
import { VIRIDIS } from "../colours.ts";
import { type Choice, Segmented } from "../controls/Segmented.tsx";
import { figure } from "../format.ts";
import { useChoice } from "../state/choices.ts";
import { ColourBar } from "../viewport/ColourBar.tsx";
import { type ColourScale, scaleOf } from "../viewport/layers.ts";
import { type Body, frameOf } from "./bodies.ts";
import { boundsOfGrid, innerBounds } from "./media.ts";
import { Slider } from "./Slider.tsx";
import { type OrbitState, SpaceViewport } from "./SpaceViewport.tsx";
import { facesOf, forFaces, forLevels, levelOf, type Palette, planesAt, slicesOf } from "./volume-bodies.ts";
import { solidValues, tellingShare, type Volume } from "./volume-bodies.ts";

const MODES: Choice<Chosen<"mode">>[] = [
  { value: "faces", label: "Faces", help: "The outside, with a corner cut away up to the sliders" },
  { value: "slices", label: "Slices", help: "Three planes, moved by the sliders" },
  { value: "level", label: "Isosurface", help: "The region where the field is above a level" },
];
const LEVEL_STEPS = 200;

interface Props {
  label: string;
  /** Under which a link carries how the box is opened. */
  pane?: PaneName;
  grid: Grid;
  field: Field;
  /** Which of the field's frames is shown. */
  frame?: number;
  /** Per voxel, solid or empty; all solid if left out. */
  states?: Uint8Array;
  shifts?: Float32Array;
  /** The share of the box that a method averages over. */
  averaged?: number;
  frameInk?: string;
  orbit: OrbitState;
  stale?: boolean;
  tools?: ReactNode;
  children?: ReactNode;
}

/** Says that a picture has fewer voxels than what it shows. */
export function Thinning({
  drawn,
  whole,
}: {
  drawn: readonly number[];
  whole: readonly number[];
}): ReactElement | null {
  if (product(drawn) >= product(whole)) return null;
  return (
    <p className="caption thinning" data-note>
      Drawn on {drawn.join(" × ")} of {whole.join(" × ")} voxels
    </p>
  );
}

function scaleIn(volume: Volume, field: Field): ColourScale {
  const values = solidValues(volume);
  if (field.id !== "medium") return scaleOf({ ...field, values });
  return { ...scaleOf({ ...field, logarithmic: false }), map: VIRIDIS, logarithmic: field.logarithmic };
}

/** A field in a box, with the controls that open the box. */
export function VolumeView(props: Props): ReactElement {
  const { label, grid, field, frame = 0, states, shifts, averaged, frameInk, orbit, stale, tools, children } = props;
  const { pane = "micro" } = props;
  const [mode, setMode] = useChoice(pane, "mode", "faces");
  const [shares, setShares] = useChoice(pane, "slices", [0.5, 0.5, 0.5]);
  const [chosen, setChosen] = useChoice<"level", Chosen<"level"> | undefined>(pane, "level", undefined);

  const still = useMemo(
    (): Volume => ({
      grid,
      on: field.on,
      values: field.values,
      states: states ?? new Uint8Array(product(grid.cells)).fill(VOXEL.solid),
    }),
    [grid, field, states],
  );
  const palette = useMemo(
    (): Palette => ({
      scale: scaleIn(still, field),
      describe: (value) => `${field.label} = ${figure(field.logarithmic ? 10 ** value : value)}`,
    }),
    [still, field],
  );
  const volume = useMemo(() => {
    const whole = { ...still, shifts, values: field.frames?.[frame] ?? field.values };
    return mode === "slices" ? whole : mode === "faces" ? forFaces(whole) : forLevels(whole);
  }, [still, field, frame, shifts, mode]);
  const levels = useMemo(() => {
    if (mode !== "level") return undefined;
    // A film keeps one level throughout.
    const { values } = forLevels(still);
    const [least, greatest] = field.frames ? palette.scale.range : extent(values);
    const varies = greatest - least > 1e-5 * Math.max(-least, greatest);
    return { least, greatest, varies, usual: field.frames ? 0.6 : tellingShare(values) };
  }, [mode, still, field, palette]);
  const share = chosen?.id === field.id ? chosen.share : (levels?.usual ?? 0);
  const level = levels ? levels.least + share * (levels.greatest - levels.least) : NaN;

  const [drawnShares, drawnShare] = [useDeferredValue(shares), useDeferredValue(chosen)];
  const solids = useMemo((): Body[] => {
    if (!levels) return [(mode === "faces" ? facesOf : slicesOf)(volume, drawnShares, palette)];
    const along = drawnShare?.id === field.id ? drawnShare.share : levels.usual;
    return levels.varies ? levelOf(volume, levels.least + along * (levels.greatest - levels.least), palette) : [];
  }, [mode, volume, drawnShares, drawnShare, levels, field, palette]);
  const bounds = useMemo(() => boundsOfGrid(grid), [grid]);
  const bodies = useMemo(
    () => [
      ...solids,
      frameOf(bounds, frameInk),
      ...(averaged ? [frameOf(innerBounds(grid, averaged), "#ffffff")] : []),
    ],
    [solids, bounds, grid, averaged, frameInk],
  );

  const drawn = volume.grid;
  const planes = planesAt(drawn, shares);
  return (
    <>
      <SpaceViewport label={label} bodies={bodies} bounds={bounds} orbit={orbit} stale={stale} tools={tools}>
        <ColourBar label={field.label} scale={palette.scale} />
        <Thinning drawn={drawn.cells} whole={grid.cells} />
        {levels && !levels.varies && <p className="caption thinning">The field is uniform, so it has no isosurface.</p>}
        {levels?.varies && (
          <p hidden data-note>
            Isosurface at {palette.describe(level)}
          </p>
        )}
        {children}
      </SpaceViewport>
      <div className="space-bar">
        <Segmented label="How the field is shown" choices={MODES} value={mode} onChange={setMode} />
        <div className="space-sliders">
          {levels ? (
            <Slider
              label="Level of the isosurface"
              text={figure(field.logarithmic ? 10 ** level : level)}
              share={share}
              steps={LEVEL_STEPS}
              onChange={(next) => setChosen({ id: field.id, share: next })}
            />
          ) : (
            ["x", "y", "z"].map((name, axis) => (
              <Slider
                key={name}
                label={`Cut along ${name}`}
                symbol={name}
                text={((planes[axis] * drawn.size[axis]) / drawn.cells[axis]).toPrecision(2)}
                share={shares[axis]}
                steps={drawn.cells[axis]}
                onChange={(next) => setShares(shares.with(axis, next))}
              />
            ))
          )}
        </div>
      </div>
    </>
  );
}
