/** The models and losses in plain double-precision loops, sharing no code with either engine. */

function affine(x, matrix, at, outputs, bias) {
  return Array.from({ length: outputs }, (_, o) =>
    x.reduce((total, value, i) => total + value * matrix[at + i * outputs + o], bias(o)),
  );
}

const dense = (x, w, layer) => affine(x, w, layer.weightsAt, layer.outputs, (o) => w[layer.biasAt + o]);

function convBlock(image, w, { input, output, weightsAt, biasAt }, activate) {
  const convolve = (top, left, filter) => {
    let total = w[biasAt + filter];
    for (let y = 0; y < 5; y++)
      for (let x = 0; x < 5; x++)
        for (let c = 0; c < input.channels; c++)
          total +=
            image[((top + y) * input.width + left + x) * input.channels + c] *
            w[weightsAt + ((y * 5 + x) * input.channels + c) * output.channels + filter];
    return activate(total);
  };
  const pooled = [];
  for (let y = 0; y < 2 * output.height; y += 2)
    for (let x = 0; x < 2 * output.width; x += 2)
      for (let f = 0; f < output.channels; f++)
        pooled.push(
          Math.max(
            convolve(y, x, f),
            convolve(y, x + 1, f),
            convolve(y + 1, x, f),
            convolve(y + 1, x + 1, f),
          ),
        );
  return pooled;
}

export function referenceFeatures(model, w, { values, width }, row) {
  const activate = (x) => (x > 0 ? x : model.leak * x);
  let x = Array.from(values.subarray(row * width, (row + 1) * width));
  if (values instanceof Uint8Array) x = x.map((level) => level / 255 - model.pixelShift);
  for (const layer of model.body) {
    if (layer.kind === 'conv') x = convBlock(x, w, layer, activate);
    else x = layer.activated ? dense(x, w, layer).map(activate) : dense(x, w, layer);
  }
  return x;
}

function unit(x, floor) {
  const length = Math.max(Math.hypot(...x), floor);
  return x.map((value) => value / length);
}

export function referenceLogits({ head, classes }, w, features) {
  if (head.kind === 'dense') return dense(features, w, head.classifier);
  if (head.kind === 'frozen') return affine(features, head.prototypes, 0, classes, (c) => head.bias[c]);
  return affine(unit(features, 1e-12), head.prototypes, 0, classes, () => 0).map(
    (cosine) => w[head.scaleAt] * cosine,
  );
}

const crossEntropy = (logits, label) =>
  Math.log(logits.reduce((total, z) => total + Math.exp(z), 0)) - logits[label];

function cosine(a, b) {
  const other = unit(b, 1e-8);
  return unit(a, 1e-8).reduce((total, value, i) => total + value * other[i], 0);
}

/** The loss at `w`. What counts as constant is computed from `current`, the weights before the step. */
function lossAround(current, model, samples, { weights, labels, objective }, rows) {
  const { proximalMu = 0, contrastive, logitOffsets } = objective;
  const under = (w) => rows.map((row) => referenceFeatures(model, w, samples, row));
  const [constant, global, previous] = [current, weights, contrastive?.previous ?? weights].map(under);
  return (w) => {
    let total = 0;
    under(w).forEach((features, i) => {
      const label = labels[rows[i]];
      total += crossEntropy(
        referenceLogits(model, w, features).map((z, c) => z + (logitOffsets?.[c] ?? 0)),
        label,
      );
      if (model.head.kind === 'frozen')
        total += crossEntropy(dense(constant[i], w, model.head.auxiliary), label);
      if (!contrastive) return;
      const gap = cosine(features, previous[i]) - cosine(features, global[i]);
      total += contrastive.mu * Math.log1p(Math.exp(gap / contrastive.temperature));
    });
    return (
      total / rows.length + (proximalMu / 2) * w.reduce((sum, value, i) => sum + (value - weights[i]) ** 2, 0)
    );
  };
}

/** A whole turn, with every gradient taken by central finite differences. */
export function referenceTurn(model, samples, turn) {
  const { batchSize, learningRate, momentum, weightDecay } = turn.sgd;
  const nudge = 1e-7;
  let weights = Float64Array.from(turn.weights);
  let velocity = Float64Array.from(turn.velocity ?? weights.map(() => 0));
  for (const order of turn.epochs) {
    for (let done = 0; done < order.length; done += batchSize) {
      const loss = lossAround(weights, model, samples, turn, [...order.subarray(done, done + batchSize)]);
      velocity = weights.map((weight, i) => {
        const slope =
          (loss(weights.with(i, weight + nudge)) - loss(weights.with(i, weight - nudge))) / (2 * nudge);
        return (
          momentum * velocity[i] + slope + (turn.objective.gradientShift?.[i] ?? 0) + weightDecay * weight
        );
      });
      weights = weights.map((weight, i) => weight - learningRate * velocity[i]);
    }
  }
  return { weights, velocity };
}
