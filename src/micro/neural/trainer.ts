// Trains one network by Adam, one epoch at a time (Eivazi et al. 2023, section 3.3).
import { range } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { networkKernels } from "../../kernels/network.ts";
import { type Batch, type Examples, type Misfit, tryBatch } from "./loss.ts";
import { glorotWeights, Pass } from "./perceptron.ts";
import { shuffle } from "./samples.ts";
import type { Shape } from "./shape.ts";

/** The rate has so many stairs, each a tenth of the one before. */
const STAIRS = 4;
const VALIDATION_BATCH = 32;

export interface Schedule {
  /** The weight of the Jacobian's error. */
  beta: number;
  epochs: number;
  batch: number;
  rate: number;
  seed: number;
}

export interface Epoch {
  training: Misfit;
  validation: Misfit;
}

export class Trainer {
  readonly history: Epoch[] = [];
  /** The weights with the least validation loss so far, and the number of their epoch from 0. */
  readonly best: { weights: Float32Array; loss: number; epoch: number };
  private readonly schedule: Schedule;
  private readonly training: Examples;
  private readonly validation: Examples;
  private readonly learner: Pass;
  private readonly judge: Pass;
  private readonly means: Address;
  private readonly squares: Address;
  private readonly batch: Batch;
  private readonly inOrder: Int32Array;
  private readonly random: () => number;
  private steps = 0;

  constructor(arena: Arena, shape: Shape, training: Examples, validation: Examples, schedule: Schedule) {
    const count = Math.min(schedule.batch, training.count);
    const jacobian = training.jacobians !== undefined;
    const learner = new Pass(arena, shape, { batch: count, jacobian: jacobian && schedule.beta > 0, single: true });
    this.judge = new Pass(arena, shape, { batch: VALIDATION_BATCH, jacobian, single: true, weights: learner.weights });
    [this.means, this.squares] = [0, 1].map(() => arena.doubles(Math.ceil(learner.count / 2)));
    this.random = uniformNumbers(schedule.seed, 1);
    learner.view("weights").set(glorotWeights(shape, this.random));
    this.best = { weights: new Float32Array(learner.count), loss: Infinity, epoch: -1 };
    this.learner = learner;
    this.schedule = schedule;
    this.training = training;
    this.validation = validation;
    this.batch = { order: Int32Array.from(range(training.count)), first: 0, count };
    this.inOrder = Int32Array.from(range(validation.count));
  }

  /** Samples that fill no last batch wait for the next shuffle. */
  runEpoch(): void {
    const { learner, batch, training, history, best } = this;
    const { beta, epochs, rate } = this.schedule;
    const stair = rate / 10 ** Math.floor((STAIRS * history.length) / epochs);
    const misfit = { values: 0, jacobians: 0 };
    shuffle(batch.order, this.random);
    for (batch.first = 0; batch.first + batch.count <= training.count; batch.first += batch.count) {
      tryBatch(learner, training, batch, beta, misfit);
      learner.backward();
      this.steps++;
      const unbiased = (stair * Math.sqrt(1 - 0.999 ** this.steps)) / (1 - 0.9 ** this.steps);
      networkKernels.adam(learner.weights, learner.gradient, this.means, this.squares, 4 * learner.count, unbiased);
    }
    const validation = this.validate();
    const loss = validation.values + beta * validation.jacobians;
    if (loss < best.loss) {
      best.weights.set(learner.view("weights"));
      best.loss = loss;
      best.epoch = history.length;
    }
    history.push({ training: meanOf(misfit, batch.first), validation });
  }

  private validate(): Misfit {
    const { judge, validation } = this;
    const misfit = { values: 0, jacobians: 0 };
    const batch = { order: this.inOrder, first: 0, count: 0 };
    for (; batch.first < validation.count; batch.first += VALIDATION_BATCH) {
      batch.count = Math.min(VALIDATION_BATCH, validation.count - batch.first);
      tryBatch(judge, validation, batch, 0, misfit);
    }
    return meanOf(misfit, validation.count);
  }
}

function meanOf({ values, jacobians }: Misfit, count: number): Misfit {
  return { values: values / count, jacobians: jacobians / count };
}
