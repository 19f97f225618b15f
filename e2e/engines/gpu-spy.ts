/** Counts what reaches the browser's WebGPU API, whatever tfjs believes that it did. */

let counts = null;
export const devices = [];
export const shaderCode = [];

export function intercept(type, method, around) {
  const original = type.prototype[method];
  type.prototype[method] = function (...args) {
    return around(() => original.apply(this, args), ...args);
  };
  return () => {
    type.prototype[method] = original;
  };
}

function watch(type, method, note) {
  intercept(type, method, (proceed, ...args) => {
    if (counts) note(...args);
    return proceed();
  });
}

watch(GPUComputePassEncoder, 'dispatchWorkgroups', () => counts.dispatches++);
watch(GPUBuffer, 'mapAsync', () => counts.readBacks++);
watch(GPUDevice, 'createShaderModule', () => counts.shaders++);
intercept(GPUDevice, 'createShaderModule', (proceed, { code }) => {
  shaderCode.push(code);
  return proceed();
});

/** The bytes of all buffers that were made and not destroyed, now and at most. */
export const memory = { bytes: 0, peak: 0 };
const alive = new WeakSet();
intercept(GPUDevice, 'createBuffer', (proceed, { size }) => {
  const buffer = proceed();
  alive.add(buffer);
  memory.bytes += size;
  memory.peak = Math.max(memory.peak, memory.bytes);
  return buffer;
});
const { destroy } = GPUBuffer.prototype;
GPUBuffer.prototype.destroy = function () {
  if (alive.delete(this)) memory.bytes -= this.size;
  destroy.call(this);
};
watch(
  GPUDevice,
  'createBuffer',
  ({ size, mappedAtCreation }) => mappedAtCreation && counts.uploads.push(size),
);
// tfjs reads synchronously by drawing on a canvas.
watch(OffscreenCanvas, 'getContext', () => counts.blockingReadBacks++);
intercept(GPUAdapter, 'requestDevice', async (proceed) => {
  devices.push(await proceed());
  return devices.at(-1);
});

export async function count(work) {
  counts = { dispatches: 0, readBacks: 0, blockingReadBacks: 0, shaders: 0, uploads: [] };
  await work();
  const seen = counts;
  counts = null;
  return seen;
}
