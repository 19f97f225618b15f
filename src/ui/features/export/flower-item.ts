import { zipSync } from 'fflate';
import { REALLOCATOR } from '../../../flower/reallocator-file';
import { refusalOf } from '../../../flower/support';
import type { State } from '../../state/store';
import type { Item } from './Menu';
import { fileName, outdated } from './provenance';

const name = 'Flower app';

export const reallocatorItem: Item = {
  name: 'Re-allocator (fedrela.py)',
  hint: 'FedReLa alone, as one Python file for your own clients. It needs only NumPy.',
  make: () => new File([REALLOCATOR.text], REALLOCATOR.name),
};

export function flowerItem({ frame, experiment }: State): Item {
  const refusal = refusalOf(frame?.experiment ?? experiment);
  if (refusal || !frame) return { name, hint: refusal ?? 'The clients have no data yet.' };
  return {
    name,
    hint: 'This experiment and its data as a PyTorch project, for GPUs and several machines.',
    async make() {
      const { flowerApp } = await import('../../../flower/files');
      // Nearly all of it is .npz, and so compressed already.
      const zip = zipSync(await flowerApp(frame.federation, frame.experiment), { level: 0 });
      const saveAs = fileName(frame.experiment, 'flower.zip', [outdated(frame, experiment)]);
      return new File([zip as Uint8Array<ArrayBuffer>], saveAs);
    },
  };
}
