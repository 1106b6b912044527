// A multilayer perceptron on the SIMD kernels. With its values it carries their derivatives by the inputs, so that one
// pass gives the Jacobian, and one pass back the gradient of a loss on both.
import { range } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { networkKernels } from "../../kernels/network.ts";
import { ACTIVATIONS, type Shape, weightCount } from "./shape.ts";

const LINEAR = ACTIVATIONS.length;
/** The kernels take samples in groups of so many. */
const GROUP = 8;

export interface PassOptions {
  batch: number;
  jacobian: boolean;
  /** Enough for training, and twice as fast. Newton's method needs doubles. */
  single?: boolean;
  /** The weights of another pass in the same precision, to be shared. */
  weights?: Address;
}

/** Glorot's uniform weights, and biases of zero. */
export function glorotWeights({ widths }: Shape, random: () => number): number[] {
  return widths.slice(1).flatMap((outputs, layer) => {
    const bound = Math.sqrt(6 / (widths[layer] + outputs));
    return [...range(outputs * widths[layer]).map(() => bound * (2 * random() - 1)), ...range(outputs).fill(0)];
  });
}

let singles: Float32Array = new Float32Array(0);

/** A network with room for one batch. Entry `input + i * pitch + sample` of `numbers` is input i of a sample. */
export class Pass {
  readonly count: number;
  readonly weights: Address;
  readonly gradient: Address;
  /** The batch, rounded up. The derivative by input j lies `(1 + j) * lanes` entries after its value. */
  readonly lanes: number;
  readonly pitch: number;
  readonly channels: number;
  /** Places in `numbers`: of the inputs, the outputs, and the loss's derivatives by those. */
  readonly input: number;
  readonly output: number;
  readonly seeds: number;
  private readonly single: boolean;
  private readonly bytes: number;
  private readonly layers: Address[] = [];

  constructor(arena: Arena, shape: Shape, { batch, jacobian, single = false, weights }: PassOptions) {
    const { widths, activation } = shape;
    const bytes = (this.bytes = single ? 4 : 8);
    const take = (count: number): Address => arena.doubles(Math.ceil((count * bytes) / 8));
    this.single = single;
    this.count = weightCount(widths);
    this.weights = weights ?? take(this.count);
    this.gradient = take(this.count);
    this.lanes = GROUP * Math.ceil(batch / GROUP);
    this.channels = jacobian ? 1 + widths[0] : 1;
    this.pitch = this.lanes * this.channels;

    const values = widths.map((width) => take(width * this.pitch));
    const bars = widths.map((width, layer) => (layer > 0 ? take(width * this.pitch) : 0));
    for (let layer = 1; layer < widths.length; layer++) {
      const [inputs, outputs] = widths.slice(layer - 1);
      const offset = bytes * weightCount(widths.slice(0, layer));
      const kind = layer < widths.length - 1 ? ACTIVATIONS.indexOf(activation) : LINEAR;
      const [sums, slopes] = [take(outputs * this.pitch), take(2 * outputs * this.lanes)];
      const places = [this.weights + offset, this.gradient + offset, values[layer - 1], sums, values[layer], slopes];
      this.layers.push(arena.integers([kind, inputs, outputs, ...places, bars[layer], bars[layer - 1]]));
    }
    [this.input, this.output, this.seeds] = [values[0], values.at(-1)!, bars.at(-1)!].map((at) => at / bytes);
    for (let j = 0; j < this.channels - 1; j++) {
      const start = this.input + j * this.pitch + (1 + j) * this.lanes;
      this.numbers.fill(1, start, start + this.lanes);
    }
  }

  /** The kernels' memory in this pass's precision, until the next allocation. */
  get numbers(): Float32Array | Float64Array {
    const doubles = heapDoubles();
    if (!this.single) return doubles;
    if (singles.length !== 2 * doubles.length) singles = new Float32Array(doubles.buffer);
    return singles;
  }

  /** A view of the weights or of their gradient: layer by layer, W by rows and then b. */
  view(of: "weights" | "gradient"): Float32Array | Float64Array {
    const start = this[of] / this.bytes;
    return this.numbers.subarray(start, start + this.count);
  }

  forward(): void {
    const { layers, single, channels } = this;
    for (let k = 0; k < layers.length; k++)
      networkKernels.forwardLayer(single, layers[k], this.lanes * this.bytes, channels);
  }

  /** From the seeds, which it leaves as they are, to the gradient. */
  backward(): void {
    const { layers, single, channels } = this;
    for (let k = layers.length - 1; k >= 0; k--)
      networkKernels.backwardLayer(single, layers[k], this.lanes * this.bytes, channels);
  }
}
