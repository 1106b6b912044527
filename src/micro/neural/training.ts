// The two surrogates of Eivazi et al. (2023): one network whose Jacobian is the tangent (NN-AD), or one each for the
// stress and the tangent (NN-2).
import { filled } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Examples } from "./loss.ts";
import { sampleCount, type Samples } from "./samples.ts";
import { reflected, scaled, scaledJacobians, scaleOf } from "./scaling.ts";
import type { Losses, Network, Scale, Shape, Surrogate } from "./shape.ts";
import { type Epoch, type Schedule, Trainer } from "./trainer.ts";

export interface Recipe extends Schedule {
  architecture: "sobolev" | "pair";
  depth: number;
  width: number;
  activation: Shape["activation"];
  range: number;
  split: boolean;
}

export interface DataSet {
  training: Samples;
  validation: Samples;
}

interface Pupil {
  shape: Shape;
  output: Scale;
  trainer: Trainer;
}

export function shapeOf({ depth, width, activation }: Recipe, inputs: number, outputs: number): Shape {
  return { widths: [inputs, ...filled(depth, width), outputs], activation };
}

/** Nine digits tell all single numbers apart, and keep a file short. */
function networkOf({ shape, output, trainer }: Pupil): Network {
  return { ...shape, output, weights: Array.from(trainer.best.weights, (weight) => Number(weight.toPrecision(9))) };
}

export class Training {
  private readonly recipe: Recipe;
  private readonly input: Scale;
  private readonly stress: Pupil;
  private readonly tangent: Pupil | undefined;

  constructor(arena: Arena, data: DataSet, recipe: Recipe) {
    const sets = [data.training, data.validation].map((own) => (recipe.split ? reflected(own) : own));
    const [{ size }] = sets;
    const isPair = recipe.architecture === "pair";
    const input = scaleOf(sets[0].strain, size);
    const pupilOf = (key: "stress" | "tangent", outputs: number): Pupil => {
      const output = scaleOf(sets[0][key], outputs);
      const shape = shapeOf(recipe, size, outputs);
      // In single precision, the last digits of the cell's solver do not send the training another way.
      const [training, validation] = sets.map((own): Examples => ({
        count: sampleCount(own),
        inputs: scaled(own.strain, input),
        values: scaled(own[key], output).map(Math.fround),
        jacobians: isPair ? undefined : scaledJacobians(own.tangent, input, output).map(Math.fround),
      }));
      return { shape, output, trainer: new Trainer(arena, shape, training, validation, recipe) };
    };
    this.recipe = recipe;
    this.input = input;
    this.stress = pupilOf("stress", size);
    this.tangent = isPair ? pupilOf("tangent", size * size) : undefined;
  }

  get epochsDone(): number {
    return this.stress.trainer.history.length;
  }

  get isDone(): boolean {
    return this.epochsDone >= this.recipe.epochs;
  }

  runEpoch(): void {
    this.stress.trainer.runEpoch();
    this.tangent?.trainer.runEpoch();
  }

  /** Of one epoch, counted from 0. NN-2 may take its tangent from another. */
  lossesAt(set: keyof Epoch, epoch: number, tangentEpoch = epoch): Losses {
    const { values, jacobians } = this.stress.trainer.history[epoch][set];
    return { stress: values, tangent: this.tangent?.trainer.history[tangentEpoch][set].values ?? jacobians };
  }

  /** The best so far; nothing if no epoch has had a finite loss. */
  surrogate(): Surrogate | undefined {
    const { recipe, input, stress, tangent } = this;
    const [epoch, tangentEpoch] = [stress, tangent ?? stress].map(({ trainer }) => trainer.best.epoch);
    if (Math.min(epoch, tangentEpoch) < 0) return undefined;
    return {
      range: recipe.range,
      split: recipe.split,
      losses: this.lossesAt("validation", epoch, tangentEpoch),
      input,
      stress: networkOf(stress),
      ...(tangent && { tangent: networkOf(tangent) }),
    };
  }
}
