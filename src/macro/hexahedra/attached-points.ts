// The points of those hexahedra that have left Hooke's law. Of their material it knows only `SolidPoints`.
import { blankResponse, type Response, type SolidPoints, type Trial, worstImbalance } from "../../micro/solid/model.ts";

const TOLERANCE = 1e-6;
const MAX_TRIALS = 20;

export class AttachedPoints<Model extends SolidPoints<void>> {
  readonly models: Model[] = [];
  private readonly exchanges: { trial: Trial; response: Response }[] = [];

  /** Its points follow those that are there already. */
  attach(model: Model): void {
    const strain = new Float64Array(model.count * model.size);
    this.models.push(model);
    this.exchanges.push({
      trial: { strain, tolerance: TOLERANCE, explicit: true, extrapolation: 0, time: 0, step: 0 },
      response: blankResponse(model),
    });
  }

  /** Takes every point to its strain for good, in a step of the load that ends at `time`. */
  advance(strains: Float64Array, stresses: Float64Array, time: number): void {
    for (let own = 0, at = 0; own < this.models.length; own++) {
      const model = this.models[own];
      const { trial, response } = this.exchanges[own];
      for (let entry = 0; entry < trial.strain.length; entry++) trial.strain[entry] = strains[at + entry];
      trial.step = time - trial.time;
      trial.time = time;
      for (let trials = 0; trials === 0 || !(worstImbalance(response) <= TOLERANCE); trials++) {
        if (trials === MAX_TRIALS) throw new Error("The material of a hexahedron found no equilibrium.");
        trial.extrapolation = trials === 0 ? 0 : undefined;
        model.trial(trial, response);
      }
      model.commit();
      stresses.set(response.stress, at);
      at += trial.strain.length;
    }
  }
}
