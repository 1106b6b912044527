// The points that one thread owns for the length of a run. Only strains come in, and only responses go out.
import { Arena } from "../../kernels/heap.ts";
import { blankResponse, type NonlinearMicroModel } from "../../micro/solid/model.ts";
import type { Response, Trial, Variable } from "../../micro/solid/model.ts";
import { solidKit } from "./kits.ts";
import type { SolidModelName } from "./schema.ts";
import type { SolidSettings } from "./settings.ts";
import { atSite, type Group, kitOf, type SolidMaterials } from "./sites.ts";

export type Verdict = "commit" | "rollBack";

export interface Opening {
  settings: SolidSettings;
  groups: Group[];
}

export interface Trying {
  /** On the trials before, which travels with the next one. */
  verdict?: Verdict;
  /** One for each group. */
  trials: Trial[];
}

export type ShareJob = Opening | Trying | { model: SolidModelName; job: unknown };

/** What the model of a group says of itself. */
export interface Opened {
  variables: readonly Variable[];
  definite: boolean;
  bytesPerPoint: number;
  warnings: string[];
  notes: string[];
}

export class Share {
  models: NonlinearMicroModel[] = [];
  private readonly materials: SolidMaterials;
  private readonly arena = new Arena();

  /** Its memory goes with `owner`. */
  constructor(materials: SolidMaterials, owner: Arena) {
    this.materials = materials;
    owner.onRelease(() => this.close());
  }

  async perform(job: ShareJob): Promise<unknown> {
    if ("groups" in job) return this.open(job);
    if ("trials" in job) return this.try(job);
    return (await solidKit(job.model)).perform!(job.job as never, this.materials.document, this.arena);
  }

  private close(): void {
    this.models = [];
    this.arena.release();
  }

  private async open({ settings, groups }: Opening): Promise<Opened[]> {
    const { materials, arena } = this;
    this.close();
    const kits = await Promise.all(groups.map((group) => kitOf(materials, group, settings)));
    const built = groups.map((group, k) =>
      atSite(materials, group, settings, (site) => kits[k].build(arena, site, group.prepared)),
    );
    this.models = built.map(({ model }) => model);
    return built.map(({ model: { variables, definite, bytesPerPoint }, warnings = [], notes = [] }) => {
      return { variables, definite, bytesPerPoint, warnings, notes };
    });
  }

  private try({ verdict, trials }: Trying): Response[] {
    return this.models.map((model, k) => {
      if (verdict) model[verdict]();
      const response = blankResponse(model);
      model.trial(trials[k], response);
      return response;
    });
  }
}
