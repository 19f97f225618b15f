/** What WebGPU has to offer here, found without loading tfjs. */

export interface Adapter {
  kind: 'no-webgpu' | 'no-adapter' | 'software' | 'hardware';
  /** For an adapter, its name. Otherwise, why there is none. */
  description: string;
}

/** Older browsers do not flag their software renderers. */
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render/i;

export async function probeAdapter(): Promise<Adapter> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) return { kind: 'no-webgpu', description: 'WebGPU is not available here' };
  // tfjs asks with the same preference, and so gets the same adapter.
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' }).catch(() => null);
  if (!adapter) return { kind: 'no-adapter', description: 'WebGPU found no graphics adapter' };
  const { description, vendor, architecture, isFallbackAdapter }: Partial<GPUAdapterInfo> =
    adapter.info ?? {};
  const name = description || [vendor, architecture].filter(Boolean).join(' ') || 'an unnamed adapter';
  return {
    kind: isFallbackAdapter || SOFTWARE_NAMES.test(name) ? 'software' : 'hardware',
    description: name,
  };
}
