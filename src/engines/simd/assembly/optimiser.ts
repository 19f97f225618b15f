import { bytes } from './memory';
import { addProduct, addScaled } from './vectors';

/** An idle weight's velocity decays for ever. It is cut to zero long before it is denormal, and slow. */
const SMALLEST_VELOCITY: f32 = 1e-20;

/** SGD with momentum, weight decay and the proximal term. Each layer applies it as its gradient is ready. */
export class Optimiser {
  // Held as vectors because V8 would build a local constant again in every pass of a loop.
  private readonly smallest: v128 = f32x4.splat(SMALLEST_VELOCITY);
  private readonly allButSign: v128 = i32x4.splat(i32.MAX_VALUE);
  private readonly learningRate: v128;
  private readonly momentum: v128;
  private readonly weightDecay: v128;

  constructor(
    readonly weights: usize,
    readonly velocity: usize,
    readonly globalWeights: usize,
    readonly gradientShift: usize,
    learningRate: f32,
    momentum: f32,
    weightDecay: f32,
    readonly proximalMu: f32,
  ) {
    this.learningRate = f32x4.splat(learningRate);
    this.momentum = f32x4.splat(momentum);
    this.weightDecay = f32x4.splat(weightDecay);
  }

  /** Updates `count` weights from index `first` on. It may overwrite the gradient. */
  descend(first: i32, count: i32, gradient: usize): void {
    const weights = this.weights + bytes(first);
    const velocity = this.velocity + bytes(first);
    const end = bytes(count);
    if (this.proximalMu !== 0) this.addProximalTerm(bytes(first), end, gradient);
    if (this.gradientShift) addScaled(gradient, this.gradientShift + bytes(first), 1, count);
    const learningRate = this.learningRate;
    const momentum = this.momentum;
    const weightDecay = this.weightDecay;
    const smallest = this.smallest;
    const allButSign = this.allButSign;
    // The last vector may reach into the next layer, whose numbers are put back.
    const nextWeights = v128.load(weights + end);
    const nextVelocity = v128.load(velocity + end);
    for (let at: usize = 0; at < end; at += 16) {
      const weight = v128.load(weights + at);
      const slope = addProduct(v128.load(gradient + at), weightDecay, weight);
      let speed = addProduct(slope, momentum, v128.load(velocity + at));
      speed = v128.andnot(speed, i32x4.lt_s(v128.and(speed, allButSign), smallest));
      v128.store(velocity + at, speed);
      v128.store(weights + at, f32x4.sub(weight, f32x4.mul(learningRate, speed)));
    }
    v128.store(weights + end, nextWeights);
    v128.store(velocity + end, nextVelocity);
  }

  private addProximalTerm(offset: usize, end: usize, gradient: usize): void {
    const weights = this.weights + offset;
    const globalWeights = this.globalWeights + offset;
    const mu = f32x4.splat(this.proximalMu);
    for (let at: usize = 0; at < end; at += 16) {
      const drift = f32x4.sub(v128.load(weights + at), v128.load(globalWeights + at));
      v128.store(gradient + at, addProduct(v128.load(gradient + at), mu, drift));
    }
  }
}
