import { accuracies, accuraciesInNode, engineStatus, expect, open, settled, tauSlider, test } from './app';

/** Runs a function at the top of the first `count` workers of a kind, before their own code. */
async function inWorkers(page, kind, sabotage, count = Infinity) {
  let left = count;
  await page.context().route(`**/${kind}.worker-*.js`, async (route) => {
    const prefix = left-- > 0 ? `(${sabotage})();\n` : '';
    const response = await route.fetch();
    // The entry only imports its code, and imports run first, so the prefix is made one too.
    const first = `import 'data:text/javascript,${encodeURIComponent(prefix).replaceAll("'", '%27')}';`;
    await route.fulfill({ response, body: first + (await response.text()) });
  });
}

/** Acts in the middle of a worker's 35th message of training, which is after the fork. */
const midRound = (act) => `() => {
  let turns = 0;
  addEventListener('message', (event) => {
    if (event.data.path?.[0] === 'train' && ++turns === 35) { event.stopImmediatePropagation(); ${act} }
  });
}`;

for (const [fault, act, name] of [
  ['crashes', "throw new Error('out of memory');", 'moon'],
  ['vanishes', 'close();', 'fedetf'],
  ['hangs', 'for (;;);', 'climb'],
]) {
  test(`a worker that ${fault} in mid-round is replaced, and ${name} ends with the same numbers`, async ({
    page,
    errors,
  }) => {
    await inWorkers(page, 'clients', midRound(act), 1);
    await open(page, `algorithm.name=${name}`);
    await expect(page.getByRole('alert')).toContainText(
      /A worker failed \(.*(out of memory|stopped answering)\) and was replaced/,
    );
    expect(await accuracies(page)).toEqual(accuraciesInNode({ algorithm: { name } }));
    errors.splice(0, errors.length, ...errors.filter((text) => !text.includes('out of memory')));
  });
}

/** Few steps: the test machine's GPU may be emulated. */
const TINY =
  'data.size=32&imbalance.ratio=4&clients.count=2&clients.alpha=100&training.rounds=4&training.batchSize=64&relabel.tau=20&model.hidden=8';
const tinyInNode = () =>
  accuraciesInNode({
    data: { size: 32 },
    imbalance: { ratio: 4 },
    clients: { count: 2, alpha: 100 },
    training: { rounds: 4, batchSize: 64 },
    relabel: { tau: 20 },
    model: { hidden: [8] },
  });

async function expectNearSimd(page) {
  const [shown, expected] = [await accuracies(page), tinyInNode()];
  for (const arm of ['baseline', 'fedrela'])
    expect(shown[arm]).toEqual(expected[arm].map((value) => expect.closeTo(value, 0)));
}

test('the page trains on WebGPU when told to, and cancelled work leaves no tensor behind', async ({
  page,
}) => {
  await page.goto(`./#${TINY}&engine=webgpu`);
  await expect(engineStatus(page)).toContainText(/WebGPU · \d workers? your choice/);
  for (const [at, name] of ['moon', 'fedetf', 'fedavg'].entries()) {
    await page.getByLabel('Algorithm', { exact: true }).selectOption(name);
    await page.waitForTimeout(300);
    for (const tau of [10 + at, 30, 20]) await tauSlider(page).fill(String(tau));
  }
  await settled(page);
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expectNearSimd(page);
  const tensors = () =>
    Promise.all(
      page.workers().map((worker) => worker.evaluate(() => globalThis._tfengine.memory().numTensors)),
    );
  await expect.poll(async () => new Set(await tensors())).toEqual(new Set([0]));
});

const GPU_FAULTS = {
  'is lost in mid-run': () => {
    let [device, turns] = [undefined, 0];
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (...args) {
      device = await requestDevice.apply(this, args);
      return device;
    };
    addEventListener(
      'message',
      ({ data }) => data.path?.[0] === 'train' && ++turns === 3 && device.destroy(),
    );
  },
  'gives no adapter': () => {
    navigator.gpu.requestAdapter = async () => null;
  },
  'fails the gradient check': () => {
    const { getMappedRange } = GPUBuffer.prototype;
    GPUBuffer.prototype.getMappedRange = function (...args) {
      const range = getMappedRange.apply(this, args);
      return this.usage & GPUBufferUsage.MAP_READ ? new ArrayBuffer(range.byteLength) : range;
    };
  },
};

for (const [fault, sabotage] of Object.entries(GPU_FAULTS)) {
  test(`when the GPU ${fault}, work goes on with SIMD`, async ({ page }) => {
    await inWorkers(page, 'clients', sabotage);
    await open(page, `${TINY}&engine=webgpu`);
    await expect(page.getByRole('alert')).toContainText(
      /WebGPU failed: .*(lost|adapter|wrong answer).* goes on with the SIMD engine/,
    );
    await expect(engineStatus(page)).toContainText(/SIMD · .*WebGPU failed/);
    await expectNearSimd(page);
  });
}

test('a panel that throws says so, and the others go on', async ({ page, errors }) => {
  await open(page);
  await page.evaluate(() => {
    const { fillRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillRect = function (...box) {
      if (!window.isMended && this.canvas.closest?.('.ranked')) throw new Error('no canvas memory');
      fillRect.apply(this, box);
    };
  });
  await tauSlider(page).press('ArrowRight');
  await settled(page);
  await expect(page.locator('[data-panel="reallocator"]').getByRole('alert')).toContainText(
    'could not be drawn: no canvas memory',
  );
  expect(await accuracies(page)).toEqual(accuraciesInNode({ version: 2, relabel: { tau: 6 } }));

  await page.evaluate(() => void Object.assign(window, { isMended: true }));
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(page.locator('.ranked')).toBeVisible();
  errors.splice(0, errors.length, ...errors.filter((text) => !text.includes('no canvas memory')));
});
