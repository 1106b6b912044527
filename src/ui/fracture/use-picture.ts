import { useMemo } from "react";
import type { FractureFilm, FracturePictures, FractureValues } from "../../studies/hmm/fracture/values.ts";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";
import type { ColourScale } from "../viewport/layers.ts";
import { fractureValuesOf, type Moment, momentOf } from "./film.ts";
import { type MapName, type Picture, pictureOf, scaleFor, stressScale } from "./picture.ts";

export interface ShownRun extends FracturePictures {
  values: FractureValues;
}

/** The run that the panes show: the answer to the case, or the one before while the next is on its way. */
export function useShownRun(): ShownRun | undefined {
  const shown = useRuns(({ study }) => (study.fresh || study.status === "running" ? study.shown : undefined));
  return useMemo(() => {
    const [values, pictures] = [fractureValuesOf(shown?.result), shown?.result.fracture];
    if (!values || !pictures?.films[0]?.frames.length) return undefined;
    return { ...pictures, values };
  }, [shown]);
}

interface Wanted {
  run: ShownRun | undefined;
  film: FractureFilm | undefined;
  index: number;
  /** By grain, if they are not the part's. */
  orientations?: Float32Array;
  map: MapName;
  magnification: number;
  mesh: boolean;
}

export type Drawn = Picture & { moment: Moment; scale: ColourScale | undefined; grainSize: number };

export function usePicture({ run, film, index, orientations, map, magnification, mesh }: Wanted): Drawn | undefined {
  const theme = useView((view) => view.theme);
  const ofFilm = useMemo(() => run && film && scaleFor(map, film, run.values.settings.threshold), [run, film, map]);
  return useMemo(() => {
    const moment = momentOf(film, index);
    if (!run || !moment) return undefined;
    const scale = map === "stress" ? stressScale(moment.frame) : ofFilm;
    const look = { map, scale, magnification, mesh, theme, orientations: orientations ?? run.orientations };
    return { ...pictureOf(moment, look), moment, scale, grainSize: run.values.settings.grainSize };
  }, [run, film, index, orientations, map, ofFilm, magnification, mesh, theme]);
}
