/** The way in for a user's files: list what was given, propose a plan, and apply it. */
import { unpackAll } from '../archives/unpack';
import type { Dataset } from '../dataset';
import { type InputFile, isNpy, isParquet, isPicture, type OnProgress } from '../files';
import { findArraySets } from '../formats/array-sets';
import { holdsImages } from '../formats/arrays';
import { parquetHoldsImages } from '../formats/parquet';
import { isOfKnownSet, readKnownSet } from '../images/known-sets';
import { isInputError } from '../input-error';
import type { PlanSettings } from '../plan-settings';
import type { Table } from '../tables/table';
import { tableDataset } from './apply';
import { imageDataset, SPLIT_SEED } from './apply-images';
import { planFiles } from './file-roles';
import { takeInventory } from './inventory';
import { planKnownSet } from './known-set';
import { standAlone } from './pictures';
import { type Proposal, propose } from './propose';

/** Remembers one result, and makes it again only when what it depends on has changed. */
function latest<Result>() {
  let kept: { key: string; result: Result } | undefined;
  return (parts: unknown[], make: () => Result): Result => {
    const key = JSON.stringify(parts);
    if (kept?.key !== key) {
      // Or both would be in memory at once.
      kept = undefined;
      kept = { key, result: make() };
    }
    return kept.result;
  };
}

/** One selection of files. They are parsed once: not again for another role, label, seed or fold. */
export class OpenedFiles {
  readonly isKnownSet: boolean;
  private readonly inventories = latest<ReturnType<typeof takeInventory>>();
  private readonly tables = latest<Promise<Table>>();

  /** @param files Unpacked. */
  constructor(readonly files: InputFile[]) {
    this.isKnownSet = files.some((file) => !file.isExtra && isOfKnownSet(file));
  }

  /** All samples, with the files' roles decided. */
  table(settings: PlanSettings = {}, onProgress?: OnProgress): Promise<Table> {
    const { reading, header, decimal, encoding, sheet, train, test, labels, skip } = settings;
    const cells = [reading, header, decimal, encoding, sheet];
    // The label column picks among the columns of a file of labels.
    const label = this.files.length > 1 ? settings.label : undefined;
    return this.tables([cells, train, test, labels, skip, label], async () =>
      planFiles(
        await this.inventories(cells, () => takeInventory(this.files, settings, onProgress)),
        settings,
      ),
    );
  }

  /** Goes by names and headers where it can. Pictures beside a table are the data if the table names them. */
  async kind(settings: PlanSettings = {}, onProgress?: OnProgress): Promise<'images' | 'table'> {
    if (this.isKnownSet) return 'images';
    if (this.files.some(isPicture)) {
      try {
        return (await this.table(settings, onProgress)).pictures ? 'images' : 'table';
      } catch (error) {
        if (!isInputError(error)) throw error;
        return standAlone(this.files) ? 'images' : 'table';
      }
    }
    const nearest = this.files.filter(({ isExtra }) => !isExtra);
    if (findArraySets(nearest.filter(({ bytes }) => isNpy(bytes))).some(holdsImages)) return 'images';
    const parquet = nearest.find(({ bytes }) => isParquet(bytes));
    return parquet && (await parquetHoldsImages(parquet)) ? 'images' : 'table';
  }

  async propose(
    settings: PlanSettings,
    kind: string,
    seed: number,
    onProgress?: OnProgress,
  ): Promise<Proposal> {
    const table = await this.table(settings, onProgress);
    return kind === 'images' || table.pictures
      ? propose(table, settings, SPLIT_SEED, true)
      : propose(table, settings, seed);
  }

  /** Throws the plan's first problem. */
  async dataset(
    settings: PlanSettings,
    kind: string,
    seed: number,
    onProgress?: OnProgress,
  ): Promise<Dataset> {
    if (this.isKnownSet && kind === 'images') return planKnownSet(readKnownSet(this.files), settings);
    if (kind !== 'images') return tableDataset(await this.propose(settings, kind, seed, onProgress));
    const proposal = await this.propose(settings, kind, seed, (share) => onProgress?.(share / 2));
    return imageDataset(proposal, settings, (share) => onProgress?.((1 + share) / 2));
  }
}

/** For files that are read once, and not trained on. */
export async function readTable(
  files: InputFile | InputFile[],
  settings?: PlanSettings,
  onProgress?: OnProgress,
): Promise<Table> {
  return new OpenedFiles(await unpackAll([files].flat())).table(settings, onProgress);
}
