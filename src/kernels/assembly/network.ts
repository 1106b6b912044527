// The layers of a perceptron that carries the derivatives of its values along, and Adam's update. This is a module of
// its own that shares the other kernels' memory, so that a page without a network does not load it.
//
// A layer's values have one row for each neuron. A row has `channels` blocks of `block` bytes: the values of a batch
// of samples, then their derivatives by each input.
import { add, mul, splat, sub } from "./lanes";
import { multiply, multiplyRows, sumOfLanes } from "./matrix";

const SWISH = 0;
const TANH = 1;
const SIGMOID = 2;
const LINEAR = 3;

// @inline
function horner<T>(total: v128, r: v128, coefficient: f64): v128 {
  return add<T>(mul<T>(total, r), splat<T>(coefficient));
}

/** 1 / (1 + e⁻ᶻ) to the last digits. With −z = k ln 2 + r, eʳ is a Taylor sum and 2ᵏ is written as an exponent. */
// @inline
function logistic<T>(z: v128): v128 {
  const single = sizeof<T>() == 4;
  // Beyond this nothing changes, and products would fall among the slow subnormal numbers.
  const reach: f64 = single ? 20 : 40;
  const x = v128.pmin<T>(v128.pmax<T>(v128.neg<T>(z), splat<T>(-reach)), splat<T>(reach));
  // Adding this rounds to a whole number, and leaves k with the exponent's bias in the lowest bits.
  const rounder = splat<T>(single ? 12582912 + 127 : 6755399441055744 + 1023);
  const biased = add<T>(mul<T>(x, splat<T>(Math.LOG2E)), rounder);
  const r = sub<T>(x, mul<T>(sub<T>(biased, rounder), splat<T>(Math.LN2)));
  let series = splat<T>(1.0 / 720);
  if (!single) {
    series = horner<T>(horner<T>(splat<T>(1.0 / 479001600), r, 1.0 / 39916800), r, 1.0 / 3628800);
    series = horner<T>(horner<T>(horner<T>(series, r, 1.0 / 362880), r, 1.0 / 40320), r, 1.0 / 5040);
    series = horner<T>(series, r, 1.0 / 720);
  }
  series = horner<T>(horner<T>(horner<T>(series, r, 1.0 / 120), r, 1.0 / 24), r, 1.0 / 6);
  series = horner<T>(horner<T>(horner<T>(series, r, 0.5), r, 1), r, 1);
  const power = single ? i32x4.shl(biased, 23) : i64x2.shl(biased, 52);
  return v128.div<T>(splat<T>(1), horner<T>(series, power, 1));
}

/** The entries of one layer's record. All but the first three are addresses. */
// @unmanaged
class Layer {
  activation: u32;
  inputs: u32;
  outputs: u32;
  /** W by rows, then b; and their gradient likewise. */
  weights: u32;
  gradient: u32;
  /** a and A_j of the layer before. */
  input: u32;
  /** W a and Z_j = W A_j. */
  sums: u32;
  output: u32;
  /** By neuron, a block of φ′ and one of φ″. */
  slopes: u32;
  /** The loss's derivatives by `output`, and by `input` unless that is 0. */
  outputBar: u32;
  inputBar: u32;
}

/** a⁺ = φ(W a + b) and A⁺_j = φ′ ∘ W A_j */
function forward<T>(layer: Layer, block: usize, channels: usize): void {
  const pitch = block * channels;
  const activation = layer.activation;
  const biases = layer.weights + sizeof<T>() * layer.inputs * layer.outputs;
  const one = splat<T>(1);
  multiply<T>(layer.sums, layer.weights, false, layer.input, layer.outputs, layer.inputs, pitch);
  for (let neuron: usize = 0; neuron < layer.outputs; neuron++) {
    const bias = v128.load_splat<T>(biases + sizeof<T>() * neuron);
    const sums = layer.sums + neuron * pitch;
    const output = layer.output + neuron * pitch;
    const slopes = layer.slopes + 2 * neuron * block;
    for (let at: usize = 0; at < block; at += 16) {
      const z = add<T>(v128.load(sums + at), bias);
      let value = z;
      let slope = one;
      let bend = splat<T>(0);
      if (activation != LINEAR) {
        const s = logistic<T>(activation == TANH ? add<T>(z, z) : z);
        const rest = sub<T>(one, s);
        const rise = mul<T>(s, rest);
        const turn = sub<T>(rest, s);
        if (activation == SWISH) {
          value = mul<T>(z, s);
          slope = add<T>(s, mul<T>(z, rise));
          bend = mul<T>(rise, horner<T>(z, turn, 2));
        } else if (activation == SIGMOID) {
          value = s;
          slope = rise;
          bend = mul<T>(rise, turn);
        } else {
          value = sub<T>(s, rest);
          slope = mul<T>(rise, splat<T>(4));
          bend = mul<T>(add<T>(slope, slope), turn);
        }
      }
      v128.store(output + at, value);
      v128.store(slopes + at, slope);
      v128.store(slopes + block + at, bend);
      for (let j = block + at; j < pitch; j += block) v128.store(output + j, mul<T>(slope, v128.load(sums + j)));
    }
  }
}

/** z̄ = φ′ ∘ ā⁺ + φ″ ∘ Σ Ā⁺_j ∘ Z_j and Z̄_j = φ′ ∘ Ā⁺_j overwrite `outputBar`; from them come W̄, b̄ and `inputBar`. */
function backward<T>(layer: Layer, block: usize, channels: usize): void {
  const pitch = block * channels;
  const biasBars = layer.gradient + sizeof<T>() * layer.inputs * layer.outputs;
  for (let neuron: usize = 0; neuron < layer.outputs; neuron++) {
    const sums = layer.sums + neuron * pitch;
    const bars = layer.outputBar + neuron * pitch;
    const slopes = layer.slopes + 2 * neuron * block;
    let total = splat<T>(0);
    for (let at: usize = 0; at < block; at += 16) {
      const slope = v128.load(slopes + at);
      let crossed = splat<T>(0);
      for (let j = block + at; j < pitch; j += block) {
        const bar = v128.load(bars + j);
        crossed = add<T>(crossed, mul<T>(bar, v128.load(sums + j)));
        v128.store(bars + j, mul<T>(slope, bar));
      }
      const zBar = add<T>(mul<T>(slope, v128.load(bars + at)), mul<T>(v128.load(slopes + block + at), crossed));
      v128.store(bars + at, zBar);
      total = add<T>(total, zBar);
    }
    store<T>(biasBars + sizeof<T>() * neuron, sumOfLanes<T>(total));
  }
  multiplyRows<T>(layer.gradient, layer.outputBar, layer.input, layer.outputs, layer.inputs, pitch);
  if (layer.inputBar)
    multiply<T>(layer.inputBar, layer.weights, true, layer.outputBar, layer.inputs, layer.outputs, pitch);
}

export function forwardLayer(single: bool, layer: usize, block: usize, channels: usize): void {
  if (single) forward<f32>(changetype<Layer>(layer), block, channels);
  else forward<f64>(changetype<Layer>(layer), block, channels);
}

export function backwardLayer(single: bool, layer: usize, block: usize, channels: usize): void {
  if (single) backward<f32>(changetype<Layer>(layer), block, channels);
  else backward<f64>(changetype<Layer>(layer), block, channels);
}

/** One step of Adam (Kingma and Ba 2015) in single precision. The rate holds the correction of the moments' bias. */
export function adam(weights: usize, gradient: usize, means: usize, squares: usize, bytes: usize, rate: f32): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    // The offset keeps the moments of an idle weight from becoming subnormal.
    const g = f32x4.add(v128.load(gradient + at), f32x4.splat(1e-17));
    const m = f32x4.add(f32x4.mul(v128.load(means + at), f32x4.splat(0.9)), f32x4.mul(g, f32x4.splat(0.1)));
    const square = f32x4.mul(f32x4.mul(g, g), f32x4.splat(0.001));
    const v = f32x4.add(f32x4.mul(v128.load(squares + at), f32x4.splat(0.999)), square);
    const move = f32x4.div(f32x4.mul(m, f32x4.splat(rate)), f32x4.add(f32x4.sqrt(v), f32x4.splat(1e-8)));
    v128.store(means + at, m);
    v128.store(squares + at, v);
    v128.store(weights + at, f32x4.sub(v128.load(weights + at), move));
  }
}
