/** The parts of tfjs that the engine uses, and no others. An operation that is new to it needs a line here. */
import '@tensorflow/tfjs-backend-webgpu/dist/base';
import { addConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Add';
import { batchMatMulConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/BatchMatMul';
import { castConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Cast';
import { concatConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Concat';
import { conv2DConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Conv2D';
import { conv2DBackpropFilterConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Conv2DBackpropFilter';
import { conv2DBackpropInputConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Conv2DBackpropInput';
import { greaterEqualConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/GreaterEqual';
import { identityConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Identity';
import { lessConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Less';
import { maximumConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Maximum';
import { maxPoolConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/MaxPool';
import { maxPoolGradConfig as maxPoolBackConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/MaxPoolGrad';
import { multiplyConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Multiply';
import { negConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Neg';
import { realDivConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/RealDiv';
import { reshapeConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Reshape';
import { sigmoidConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Sigmoid';
import { softplusConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Softplus';
import { sqrtConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Sqrt';
import { squareConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Square';
import { subConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Sub';
import { sumConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/Sum';
import { zerosLikeConfig } from '@tensorflow/tfjs-backend-webgpu/dist/kernels/ZerosLike';
import { MatMulProgramType } from '@tensorflow/tfjs-backend-webgpu/dist/webgpu_util';
import {
  enableProdMode,
  env,
  type KernelConfig,
  type KernelFunc,
  registerGradient,
  registerKernel,
  util,
} from '@tensorflow/tfjs-core';
import { addGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Add_grad';
import { batchMatMulGradConfig } from '@tensorflow/tfjs-core/dist/gradients/BatchMatMul_grad';
import { conv2DGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Conv2D_grad';
import { identityGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Identity_grad';
import { maximumGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Maximum_grad';
import { maxPoolGradConfig } from '@tensorflow/tfjs-core/dist/gradients/MaxPool_grad';
import { multiplyGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Multiply_grad';
import { divGradConfig } from '@tensorflow/tfjs-core/dist/gradients/RealDiv_grad';
import { reshapeGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Reshape_grad';
import { softplusGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Softplus_grad';
import { sqrtGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Sqrt_grad';
import { squareGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Square_grad';
import { subGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Sub_grad';
import { sumGradConfig } from '@tensorflow/tfjs-core/dist/gradients/Sum_grad';

/** From this inner size on, tfjs may split a product among threads that add up their parts in any order. */
const SPLIT_FROM = 2000;
const ANY_PROGRAM = -1;

/** The kernel with another of tfjs's programs for long products, so that a run repeats bit for bit. */
function unsplit(config: KernelConfig, innerSize: (call: Parameters<KernelFunc>[0]) => number): KernelConfig {
  const kernelFunc: KernelFunc = (call) => {
    const isLong = innerSize(call) >= SPLIT_FROM;
    env().set(
      'WEBGPU_MATMUL_PROGRAM_TYPE',
      isLong ? MatMulProgramType.MatMulSmallOutputSizeProgram : ANY_PROGRAM,
    );
    return config.kernelFunc(call);
  };
  return { ...config, kernelFunc };
}

const KERNELS = [
  addConfig,
  unsplit(batchMatMulConfig, ({ inputs, attrs }) => inputs.a?.shape.at(attrs?.transposeA ? -2 : -1) ?? 0),
  castConfig,
  concatConfig,
  unsplit(conv2DConfig, ({ inputs }) => util.sizeFromShape(inputs.filter?.shape.slice(0, 3) ?? [])),
  conv2DBackpropFilterConfig,
  conv2DBackpropInputConfig,
  greaterEqualConfig,
  identityConfig,
  lessConfig,
  maxPoolConfig,
  maxPoolBackConfig,
  maximumConfig,
  multiplyConfig,
  negConfig,
  realDivConfig,
  reshapeConfig,
  sigmoidConfig,
  softplusConfig,
  sqrtConfig,
  squareConfig,
  subConfig,
  sumConfig,
  zerosLikeConfig,
];

const GRADIENTS = [
  addGradConfig,
  batchMatMulGradConfig,
  conv2DGradConfig,
  identityGradConfig,
  maxPoolGradConfig,
  maximumGradConfig,
  multiplyGradConfig,
  divGradConfig,
  reshapeGradConfig,
  softplusGradConfig,
  sqrtGradConfig,
  squareGradConfig,
  subGradConfig,
  sumGradConfig,
];

enableProdMode();
KERNELS.forEach(registerKernel);
GRADIENTS.forEach(registerGradient);
// The CPU rounds differently, and would be chosen by where a tensor happens to lie.
env().set('WEBGPU_CPU_FORWARD', false);
