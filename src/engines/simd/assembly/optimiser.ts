import { bytes, storeUpTo4 } from './memory';
import { addProduct } from './vectors';

/** An idle weight's velocity decays for ever. It is cut to zero long before it is denormal, and slow. */
const SMALLEST_VELOCITY: f32 = 1e-20;

/** SGD with momentum, weight decay and the proximal term. Each layer applies it as its gradient is ready. */
export class Optimiser {
  constructor(
    readonly weights: usize,
    readonly velocity: usize,
    readonly globalWeights: usize,
    readonly learningRate: f32,
    readonly momentum: f32,
    readonly weightDecay: f32,
    readonly proximalMu: f32,
  ) {}

  /** Updates `count` weights from index `first` on. */
  descend(first: i32, count: i32, gradient: usize): void {
    const weights = this.weights + bytes(first);
    const velocity = this.velocity + bytes(first);
    const globalWeights = this.globalWeights + bytes(first);
    const rate = f32x4.splat(-this.learningRate);
    const momentum = f32x4.splat(this.momentum);
    const decay = f32x4.splat(this.weightDecay);
    const mu = f32x4.splat(this.proximalMu);
    const isProximal = this.proximalMu !== 0;
    const smallest = f32x4.splat(SMALLEST_VELOCITY);
    const magnitude = i32x4.splat(i32.MAX_VALUE);
    for (let left = count, at: usize = 0; left > 0; left -= 4, at += 16) {
      const weight = v128.load(weights + at);
      let slope = addProduct(v128.load(gradient + at), decay, weight);
      if (isProximal) slope = addProduct(slope, mu, f32x4.sub(weight, v128.load(globalWeights + at)));
      let speed = addProduct(slope, momentum, v128.load(velocity + at));
      speed = v128.andnot(speed, f32x4.lt(v128.and(speed, magnitude), smallest));
      storeUpTo4(velocity + at, speed, left);
      storeUpTo4(weights + at, addProduct(weight, rate, speed), left);
    }
  }
}
