/** Functions that run inside the browser. Each is sent there as text, so it can use nothing from outside itself. */

/** Milliseconds from a new τ, set by the slider or in the address, to the end of the frame that shows its final result. */
export async function changeTauOnce({ tau, by }: { tau: number; by: 'slider' | 'link' }): Promise<number> {
  const slider = document.querySelector('input[type="range"][aria-label*="τ"]') as HTMLInputElement;
  const main = document.querySelector('main') as HTMLElement;
  const start = performance.now();
  if (by === 'link') location.hash = `version=2&relabel.tau=${tau}`;
  else {
    // React watches the element's own `value`, so the prototype's is set.
    Reflect.set(HTMLInputElement.prototype, 'value', tau, slider);
    slider.dispatchEvent(new Event('input', { bubbles: true }));
  }
  await new Promise<void>((settled) => {
    const observer = new MutationObserver(() => {
      if (main.ariaBusy === 'true') return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(settled));
    });
    observer.observe(main, { attributeFilter: ['aria-busy'] });
  });
  return performance.now() - start;
}

/** Moves the slider from end to end, in every frame. A frame counts if it is painted with the final result of its τ. */
export async function dragSlider(forMs: number) {
  const slider = document.querySelector('input[type="range"][aria-label*="τ"]') as HTMLInputElement;
  const main = document.querySelector('main') as HTMLElement;
  const drag = { longestTaskMs: 0, frames: 0, framesRetrained: 0 };
  const tasks = new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) drag.longestTaskMs = Math.max(drag.longestTaskMs, duration);
  });
  tasks.observe({ type: 'longtask' });

  const start = performance.now();
  while (performance.now() - start < forMs) {
    await new Promise<void>((looked) => {
      // A browser hands over a pointer's move just before a frame. The second callback is the last thing before its paint.
      requestAnimationFrame(() => {
        const tau = Math.round(1 + (498 * (performance.now() - start)) / forMs) / 10;
        Reflect.set(HTMLInputElement.prototype, 'value', Math.min(tau, 50), slider);
        slider.dispatchEvent(new Event('input', { bubbles: true }));
      });
      requestAnimationFrame(() => {
        drag.frames++;
        if (main.ariaBusy === 'false') drag.framesRetrained++;
        looked();
      });
    });
  }
  await new Promise((done) => setTimeout(done, 100));
  tasks.disconnect();
  return drag;
}

/** The page then prepares no values of τ, as in a hidden tab, though it is still painted. */
export function seemHidden(): void {
  Object.defineProperty(document, 'hidden', { value: true });
}

/** The default scene's network under tfjs's `fit` in a worker. The result times so many steps. */
export function startFitPeer(steps: number): () => Promise<number> {
  const folder = `${location.origin}/peer`;
  const source = `
    importScripts('${folder}/tfjs/dist/tf.es2017.min.js', '${folder}/tfjs-backend-wasm/dist/tf-backend-wasm.es2017.min.js');
    tf.enableProdMode();
    tf.wasm.setWasmPaths('${folder}/tfjs-backend-wasm/dist/');
    const ready = tf.setBackend('wasm').then(() => {
      const dense = (units, activation, inputShape) => tf.layers.dense({ units, activation, inputShape });
      const model = tf.sequential({ layers: [dense(16, 'relu', [2]), dense(16, 'relu'), dense(4)] });
      model.compile({ optimizer: tf.train.momentum(0.05, 0.5), loss: (y, logits) => tf.losses.softmaxCrossEntropy(y, logits) });
      const x = tf.randomNormal([${32 * steps}, 2]);
      const y = tf.oneHot(tf.randomUniform([${32 * steps}], 0, 4, 'int32'), 4).toFloat();
      return () => model.fit(x, y, { batchSize: 32, verbose: 0, yieldEvery: 'never' });
    });
    onmessage = async () => {
      const fit = await ready;
      const start = performance.now();
      await fit();
      postMessage(performance.now() - start);
    };`;
  const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  return () =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.postMessage(null);
    });
}
