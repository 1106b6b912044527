// Which of a result's pictures the stage shows, and at which frame.
import type { HexahedraPicture, ParticlePicture } from "../../studies/concrete/picture.ts";
import { concretePictures } from "../../studies/hmm/instalment.ts";
import type { Plot } from "../../studies/result.ts";
import { useChoice } from "../state/choices.ts";
import { useView } from "../state/view-store.ts";
import { extentOf } from "./particle-bodies.ts";
import { useResult } from "./state.ts";

export type Picture = ParticlePicture | HexahedraPicture;

export function isHexahedra(picture: Picture | undefined): picture is HexahedraPicture {
  return picture !== undefined && "attachedAt" in picture;
}

interface ShownPicture {
  /** Those that can take the main pane, which an RVE of a hexahedron cannot. */
  pictures: Picture[];
  picture: Picture | undefined;
  choose(id: string): void;
  /** The last frame that the picture has; −1 if it is a still. */
  arrived: number;
}

export function usePicture(): ShownPicture {
  const result = useResult();
  const [id, choose] = useChoice<"picture", string | undefined>("part", "picture", undefined);
  const pictures = (result ? concretePictures(result) : []).filter(
    (own) => !("element" in own) || own.element === undefined,
  );
  const picture = pictures.find((own) => own.id === id) ?? pictures.at(0);
  const counts = [...(picture?.fields ?? []), picture?.displacement].flatMap((field) => field?.frames?.length || []);
  const arrived = result?.times && counts.length > 0 ? Math.min(result.times.length, ...counts) - 1 : -1;
  return { pictures, picture, choose, arrived };
}

/** At the end of the clock, that is the newest frame. */
export function useShownFrame(): number {
  const last = (useResult()?.times?.length ?? 1) - 1;
  const { arrived } = usePicture();
  return useView(({ clocks }) => Math.max(0, Math.min(arrived, Math.round(clocks.study * last))));
}

/** The plot beside the picture: the one that the picture's frames lie in, unless the user has chosen another. */
export function useStagedPlot(): [Plot | undefined, (id: string) => void] {
  const plots = useResult()?.plots ?? [];
  const traced = usePicture().picture?.trace?.plot;
  const [chosen, choose] = useChoice<"plot", string | undefined>("part", "plot", undefined);
  const named = (wanted: string | undefined): Plot | undefined => plots.find(({ id }) => id === wanted);
  return [named(chosen) ?? named(traced) ?? plots.at(0), (id) => choose(id === traced ? undefined : id)];
}

function widestCrack({ fields }: ParticlePicture): number {
  const opening = fields.find(({ id }) => id === "opening");
  return opening ? extentOf(opening)[1] : 0;
}

/** The RVEs of the adaptive model, and the one that is open: until one is picked, that with the widest crack. */
export function useOpenRve(): { rves: ParticlePicture[]; rve?: ParticlePicture; open(element: number): void } {
  const concrete = useResult()?.concrete;
  const { picture } = usePicture();
  const [element, open] = useChoice<"element", number | undefined>("part", "element", undefined);
  const adaptive = picture !== undefined && picture === concrete?.hexahedra?.[0];
  const rves = adaptive ? concrete.particles.filter((own) => own.element !== undefined) : [];
  const picked = rves.find((own) => own.element === element);
  return { rves, rve: picked ?? rves.toSorted((a, b) => widestCrack(b) - widestCrack(a)).at(0), open };
}
