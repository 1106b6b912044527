import { describe, expect, test } from "vitest";
import { uniformNumbers } from "../../../src/base/random.ts";
import { Arena } from "../../../src/kernels/heap.ts";
import { Evaluator } from "../../../src/micro/neural/evaluator.ts";
import { figuresOf, pointErrors } from "../../../src/micro/neural/error-measure.ts";
import { tryBatch } from "../../../src/micro/neural/loss.ts";
import { NetworkModel } from "../../../src/micro/neural/network-model.ts";
import { glorotWeights, Pass } from "../../../src/micro/neural/perceptron.ts";
import { Sampler } from "../../../src/micro/neural/sampler.ts";
import { augmented, latinHypercube, mirrorSigns, parted } from "../../../src/micro/neural/samples.ts";
import { strainsToSolve, symmetryOf } from "../../../src/micro/neural/samples.ts";
import { reflectVectors } from "../../../src/micro/neural/scaling.ts";
import { weightCount } from "../../../src/micro/neural/shape.ts";
import { Trainer } from "../../../src/micro/neural/trainer.ts";
import { Training } from "../../../src/micro/neural/training.ts";
import { recipeOf } from "../../../src/studies/solid/network/recipe.ts";
import { cellOf, PIXELS_8, PLAIN_MATRIX } from "../../reference/fe2-neural-cases.ts";
import { expectClose, image } from "../../support.ts";
import { fullCell } from "../solid/cells.ts";
import { conformsAsNonlinearModel } from "../solid/conformance.ts";

const FUNCTIONS = { swish: (z) => z / (1 + Math.exp(-z)), tanh: Math.tanh, sigmoid: (z) => 1 / (1 + Math.exp(-z)) };
const random = uniformNumbers(7);
const noise = (count, size = 1) => Float64Array.from({ length: count }, () => size * (2 * random() - 1));
const samplerOf = (cell) => new Sampler(fullCell(cell, 1, { scheme: "staggered" }));

/** The perceptron as a textbook has it. */
function plainly({ widths, activation }, weights, input) {
  const rest = [...weights];
  return widths.slice(1).reduce((a, outputs, layer) => {
    const [W, b] = [rest.splice(0, outputs * a.length), rest.splice(0, outputs)];
    const z = b.map((bias, i) => a.reduce((total, x, j) => total + W[i * a.length + j] * x, bias));
    return layer < widths.length - 2 ? z.map(FUNCTIONS[activation]) : z;
  }, input);
}

describe.each(Object.keys(FUNCTIONS))("%s", (activation) => {
  // No width and no batch fills the kernels' tiles.
  const shape = { widths: [3, 7, 5, 3], activation };
  const weights = noise(weightCount(shape.widths));
  const count = 11;
  const examples = { count, inputs: noise(3 * count, 2), values: noise(3 * count), jacobians: noise(9 * count) };
  const tried = (pass, own) => {
    const misfit = { values: 0, jacobians: 0 };
    pass.view("weights").set(own);
    tryBatch(pass, examples, { order: new Int32Array(count).map((_, k) => k), first: 0, count }, 100, misfit);
    return (misfit.values + 100 * misfit.jacobians) / count;
  };
  const passOf = (single) => new Pass(new Arena(), shape, { batch: count, jacobian: true, single });

  test.each([1, 30])(
    "the kernels give the plain values, and their central differences, for weights up to %d",
    (size) => {
      const pass = passOf(false);
      const own = weights.map((weight) => weight * size);
      tried(pass, own);
      const block = (channel) =>
        Array.from({ length: count }, (_, k) =>
          [0, 1, 2].map((i) => pass.numbers[pass.output + i * pass.pitch + channel * pass.lanes + k]),
        );
      const at = (j, by) =>
        Array.from({ length: count }, (_, k) =>
          plainly(
            shape,
            own,
            [0, 1, 2].map((i) => examples.inputs[3 * k + i] + (i === j ? by : 0)),
          ),
        ).flat();
      expectClose(block(0), at(0, 0), 1e-13);
      for (const j of [0, 1, 2]) {
        const behind = at(j, -1e-7);
        expectClose(
          block(1 + j),
          at(j, 1e-7).map((value, k) => (value - behind[k]) / 2e-7),
          1e-6,
        );
      }
    },
  );

  test("the gradient of the whole Sobolev loss matches central differences, in both precisions", () => {
    const [double, single] = [passOf(false), passOf(true)];
    const differences = Array.from(
      weights,
      (weight, k) =>
        (tried(double, weights.with(k, weight + 1e-5)) - tried(double, weights.with(k, weight - 1e-5))) / 2e-5,
    );
    for (const [pass, tolerance] of [
      [double, 1e-8],
      [single, 1e-5],
    ]) {
      tried(pass, weights);
      pass.backward();
      expectClose([...pass.view("gradient")], differences, tolerance);
    }
  });
});

test("Glorot's start fills its bounds, and has no biases", () => {
  const weights = glorotWeights({ widths: [20, 30], activation: "swish" }, random);
  expectClose(Math.max(...weights.map(Math.abs)), Math.sqrt(6 / 50), 0.01);
  expect(weights.slice(600)).toEqual(Array(30).fill(0));
});

test("Adam's first step moves every weight by the rate", () => {
  const shape = { widths: [3, 4, 3], activation: "swish" };
  const examples = { count: 8, inputs: noise(24), values: noise(24) };
  const trainer = new Trainer(new Arena(), shape, examples, examples, {
    beta: 0,
    epochs: 4,
    batch: 8,
    rate: 0.01,
    seed: 3,
  });
  trainer.runEpoch();
  const start = glorotWeights(shape, uniformNumbers(3, 1));
  expectClose(
    start.map((weight, k) => Math.abs(trainer.best.weights[k] - weight)),
    start.map(() => 0.01),
    1e-3,
  );
});

test("the weights that are kept are those of the least validation loss", () => {
  const shape = { widths: [3, 16, 3], activation: "tanh" };
  const [training, validation] = [0, 1].map(() => ({ count: 8, inputs: noise(24), values: noise(24) }));
  const trainer = new Trainer(new Arena(), shape, training, validation, {
    beta: 0,
    epochs: 400,
    batch: 8,
    rate: 0.02,
    seed: 1,
  });
  for (let epoch = 0; epoch < 400; epoch++) trainer.runEpoch();
  const losses = trainer.history.map((epoch) => epoch.validation.values);
  const gaps = Array.from(validation.values, (value, at) => {
    const first = at - (at % 3);
    return plainly(shape, trainer.best.weights, [...validation.inputs.subarray(first, first + 3)])[at % 3] - value;
  });
  expect(losses.at(-1)).toBeGreaterThan(1.2 * Math.min(...losses));
  expectClose(Math.hypot(...gaps) ** 2 / 24, Math.min(...losses), 1e-5);
});

test("each stratum of a Latin hypercube holds one point on each axis", () => {
  const points = latinHypercube(37, 6, random);
  for (let axis = 0; axis < 6; axis++)
    expect(new Set(points.filter((_, at) => at % 6 === axis).map((x) => Math.floor(37 * x))).size).toBe(37);
});

test.each([
  [3, []],
  [3, [0]],
  [6, [0]],
  [6, [1]],
  [6, [2]],
  [6, [0, 1, 2]],
])("with %d components and the mirrors %j, the images of the part that is solved tile the box", (size, axes) => {
  const { signs, halved } = symmetryOf(
    size,
    axes.map((axis) => mirrorSigns(size)[axis]),
  );
  expect(signs).toHaveLength(2 ** Math.min(3, 1 + axes.length));
  expect(2 ** halved.length).toBe(signs.length);
  for (let trial = 0; trial < 20; trial++) {
    const strain = noise(size);
    expect(signs.filter((D) => halved.every((row) => D[row] * strain[row] > 0))).toHaveLength(1);
  }
});

const RODS = { kind: "pixels", size: [3, 3, 2], data: Array.from("110100000110100000", Number) };

test.each([
  ["a mirror-symmetric cell", PIXELS_8, 4],
  ["a skew cell", cellOf(image("1100", "0110", "0010", "0000")), 2],
  ["the same in plane stress", cellOf(image("1100", "0110", "0010", "0000"), { plane: "stress" }), 2],
  ["rods in 3D", cellOf(RODS, { dimension: 3 }), 4],
])("the images of %s equal direct solves at their strains", (_name, cell, images) => {
  const sampler = samplerOf(cell);
  const symmetry = sampler.symmetry(sampler.probe(0.04));
  expect(symmetry.signs).toHaveLength(images);
  const all = augmented(sampler.solve(strainsToSolve(3, 0.04, symmetry, random)), symmetry.signs);
  const direct = sampler.solve(all.strain);
  expectClose([...all.stress], [...direct.stress], 1e-9);
  expectClose([...all.tangent], [...direct.tangent], 1e-7);
});

function dataOf(cell, count) {
  const sampler = samplerOf(cell);
  const symmetry = sampler.symmetry(sampler.probe(0.04));
  return parted(sampler.solve(strainsToSolve(count, 0.04, symmetry, uniformNumbers(1))), symmetry.signs);
}

function trained(data, keys) {
  const training = new Training(new Arena(), data, recipeOf({ epochs: 60, depth: 2, width: 12, ...keys }));
  while (!training.isDone) training.runEpoch();
  return training.surrogate();
}

const DATA = dataOf(PLAIN_MATRIX, 40);

test("four fifths of the samples train, and no image of them validates", () => {
  const [training, validation] = [DATA.training, DATA.validation].map(({ strain }) => Array.from(strain, Math.abs));
  expect([training.length, validation.length]).toEqual([3 * 128, 3 * 32]);
  expect(validation.filter((value) => training.includes(value))).toEqual([]);
});

test("the same seed gives the same weights, and another gives others", () => {
  expect(trained(DATA, {})).toEqual(trained(DATA, {}));
  expect(trained(DATA, { seed: 2 }).stress.weights).not.toEqual(trained(DATA, {}).stress.weights);
});

test.each([
  ["NN-AD", {}, PLAIN_MATRIX],
  ["NN-2", { architecture: "pair" }, PLAIN_MATRIX],
  ["NN-AD on mean and deviator", { split: true }, PLAIN_MATRIX],
  ["NN-AD on mean and deviator in 3D", { split: true }, cellOf(RODS, { dimension: 3 })],
])("%s gives back stresses and tangents in the cell's own units", (_name, keys, cell) => {
  const data = dataOf(cell, 60);
  const { size, strain, stress, tangent } = data.validation;
  const found = [stress, tangent].map(({ length }) => new Float64Array(length));
  const surrogate = trained(data, { ...keys, epochs: 150, width: 24 });
  new Evaluator(new Arena(), surrogate, strain.length / size, true).evaluate(strain, ...found);
  expectClose([...found[0]], [...stress], 0.02);
  expectClose([...found[1]], [...tangent], 0.05);
});

test("the first reflected component is the mean, and a pressure has no others", () => {
  const pressure = Float64Array.of(2, 2, 2, 0, 0, 5);
  reflectVectors(pressure, 6);
  expectClose([...pressure], [2 * Math.sqrt(3), 0, 0, 0, 0, 5], 1e-15);
});

for (const [name, keys, odd] of [
  ["a network", {}, false],
  ["an odd network on mean and deviator", { split: true }, true],
]) {
  const surrogate = trained(DATA, keys);
  const make = (count) => new NetworkModel(new Arena(), surrogate, count, { odd });
  conformsAsNonlinearModel(name, { make, strain: [0.02, -0.01, 0.025], remembers: false, tangentWithin: 1e-6 });
}

test("ε measures each component against its own mean magnitude", () => {
  const reference = { strain: Float64Array.of(1, 4, -3, 4), stress: Float64Array.of(10, 20, 10, 20) };
  const own = { strain: Float64Array.of(1.5, 4, -3, 5), stress: Float64Array.of(10, 20, 11, 20) };
  const errors = pointErrors(own, reference, 2);
  expect(errors).toEqual([
    [25, 0, 0, 0],
    [0, 25, 10, 0],
  ]);
  expect(figuresOf(errors.flat())).toEqual({ mean: 7.5, deviation: Math.sqrt(1350 / 8 - 7.5 ** 2), greatest: 25 });
});
