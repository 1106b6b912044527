// Sends a run in time to the page as it goes, each frame once.
import { clamp, range } from "../../base/arrays.ts";
import { subscript } from "../../base/text.ts";
import { type Mesh, nodeCountOf } from "../../geometry/mesh.ts";
import type { HexahedraPicture, ParticlePicture } from "../concrete/picture.ts";
import { throttled } from "../cost.ts";
import { magnitude, splitComponents } from "../fields.ts";
import type { Field, Result, Series } from "../result.ts";
import { type Audience, type Film, setAudience } from "./film.ts";
import type { FracturePictures } from "./fracture/values.ts";
import { concretePictures, framed, type Instalment, reels } from "./instalment.ts";
import type { HmmCase } from "./schema.ts";
import type { Companion } from "./structure-fields.ts";

/** A long wave run on a line gets up to so many times the usual frames: twelve to a lap, over fifty laps. */
const LONG_FILM = { frames: 120, times: 5, stepsPerFrame: 4 };
const INTERVAL_MS = 120;

function framesOfLongFilm(steps: number): number {
  const { frames, times, stepsPerFrame } = LONG_FILM;
  return frames * clamp(Math.floor(steps / (frames * stepsPerFrame)), 1, times);
}

function nameOf(own: Field | Series): string {
  return "id" in own ? `${own.id}: ${own.label}` : `${own.plot}: ${own.name}`;
}

function placesOf(names: readonly string[], name: string): number[] {
  return range(names.length).filter((place) => names[place] === name);
}

function sameFrame(a: Float32Array, b: Float32Array | undefined): boolean {
  return a === b || (a.length === b?.length && a.every((value, at) => Object.is(value, b[at])));
}

function copyOf({ field, fields, ...rest }: Companion, mesh: Mesh): Companion {
  return { ...rest, mesh, field: { ...field }, fields: fields?.map((own) => ({ ...own })) };
}

/** Remembers what has been sent, and leaves that out of the next result. */
export class Instalments {
  private sent: { name: string; count: number; last?: Float32Array }[] = [];
  private meshes: (Mesh | undefined)[] = [];
  private reels: (object | undefined)[][] = [];
  private geometries = new Map<string, object>();

  private copyOfPicture<Picture extends ParticlePicture | HexahedraPicture>(own: Picture): Picture {
    return {
      ...own,
      geometry: own.geometry === this.geometries.get(own.id) ? undefined : own.geometry,
      fields: own.fields.map((field) => ({ ...field })),
      displacement: own.displacement && { ...own.displacement },
    };
  }

  /** Leaves `whole` as it is, since its solver goes on using it. */
  next(whole: Result<object>): Instalment {
    const { structure, series, concrete } = whole;
    const meshes = [structure?.mesh, structure?.companion?.mesh];
    const [mesh, otherMesh] = meshes.map((own, which) => (own === this.meshes[which] ? undefined : own));
    const instalment: Instalment = {
      ...whole,
      series: series.map((own) => ({ ...own })),
      structure: structure && {
        ...structure,
        mesh: mesh!,
        fields: structure.fields.map((own) => ({ ...own })),
        companion: structure.companion && copyOf(structure.companion, otherMesh!),
      },
      concrete: concrete && {
        particles: concrete.particles.map((own) => this.copyOfPicture(own)),
        hexahedra: concrete.hexahedra?.map((own) => this.copyOfPicture(own)),
      },
    };
    this.geometries = new Map(concretePictures(whole).map(({ id, geometry }) => [id, geometry]));
    const earlier = this.sent;
    this.meshes = meshes;
    this.sent = framed(whole).map((own) => ({
      name: nameOf(own),
      count: own.frames?.length ?? 0,
      last: own.frames?.at(-1),
    }));
    const names = this.sent.map(({ name }) => name);
    instalment.carried = framed(instalment).map((own, index) => {
      // Namesakes, such as a field and its companion's, are paired in their order.
      const rank = placesOf(names, names[index]).indexOf(index);
      const place =
        placesOf(
          earlier.map(({ name }) => name),
          names[index],
        )[rank] ?? -1;
      const { count: had = 0, last } = earlier[place] ?? {};
      // A film that was begun anew no longer holds the frame that was sent last.
      const count = last && sameFrame(last, own.frames?.[had - 1]) ? had : 0;
      own.frames &&= own.frames.slice(count);
      return [place, count];
    });
    return whole.fracture ? this.withNewReels(instalment, whole.fracture) : instalment;
  }

  private withNewReels(instalment: Instalment, pictures: FracturePictures): Instalment {
    const films = pictures.films.map(({ stages, frames }) => ({ stages: [...stages], frames: [...frames] }));
    const lean = { ...instalment, fracture: { ...pictures, films } };
    const earlier = this.reels;
    this.reels = reels(lean).map((reel) => [...reel]);
    const reused = this.reels.map((reel, index) => reel.map((entry) => earlier[index]?.indexOf(entry) ?? -1));
    reels(lean).forEach((reel, index) => reused[index].forEach((place, at) => place >= 0 && (reel[at] = undefined)));
    return { ...lean, reused };
  }
}

/** From its making until `close`, it is the audience of this thread's films. */
export class FilmStream {
  /** Sends the frames that the plain solvers have shot since their last partial result, now and then. */
  readonly catchUp = throttled(INTERVAL_MS, () => {
    if (this.latest && this.plainFilm()) this.send(this.latest);
  });
  private readonly document: HmmCase;
  private readonly post: (partial: Instalment) => void;
  private readonly audience: Audience;
  private readonly instalments = new Instalments();
  private latest: Result<object> | undefined;
  private fields: Field[] | undefined;
  private taken = 0;

  constructor(document: HmmCase, post: FilmStream["post"]) {
    const long = document.dimension === 1 && document.macro.time?.scheme === "leapfrog";
    this.document = document;
    this.post = post;
    this.audience = { framesFor: long ? framesOfLongFilm : () => 0 };
    setAudience(this.audience);
  }

  close(): void {
    setAudience();
  }

  send(partial: Result<object>): void {
    this.latest = partial;
    const film = this.plainFilm();
    if (film?.frames.length === this.taken) return;
    const whole = film ? this.withFilm(partial, film) : partial;
    // The page keeps a bare mesh apart from its results, so nothing can be carried over from one.
    this.post(whole.structure?.fields.length === 0 ? whole : this.instalments.next(whole));
  }

  private get components(): number {
    return this.document.physics === "elasticity" ? this.document.dimension : 1;
  }

  /** The film of the structure, if its solver does not put that into its partial results itself. */
  private plainFilm(): Film | undefined {
    const { film } = this.audience;
    const { structure, times } = this.latest!;
    if (times || !structure || this.document.macro.solver) return undefined;
    return film?.frames[0]?.length === nodeCountOf(structure.mesh) * this.components ? film : undefined;
  }

  private blankFields(): Field[] {
    const { physics, macro } = this.document;
    const wave = macro.time!.scheme === "leapfrog";
    const field = (id: string, label: string, signed: boolean): Field => {
      return { id, label, signed, on: "nodes", values: new Float32Array(), frames: [] };
    };
    if (physics === "conduction") return [field("solution", wave ? "Wave u" : "Temperature u", wave)];
    return [
      field("solution", "Displacement |u|", false),
      ...range(this.components).map((c) => field(`u${c + 1}`, `Displacement u${subscript(`${c + 1}`)}`, true)),
    ];
  }

  private withFilm(partial: Result<object>, { frames, times }: Film): Result<object> {
    const filmed = (this.fields ??= this.blankFields());
    for (; this.taken < frames.length; this.taken++) {
      const frame = frames[this.taken];
      const parts = filmed.length > 1 ? splitComponents(frame, this.components) : undefined;
      const pictures = parts ? [magnitude(parts), ...parts] : [frame];
      filmed.forEach((field, index) => field.frames!.push((field.values = pictures[index])));
    }
    const structure = partial.structure!;
    const others = structure.fields.filter(({ id }) => !filmed.some((own) => own.id === id));
    return { ...partial, times, structure: { ...structure, displacement: undefined, fields: [...filmed, ...others] } };
  }
}
