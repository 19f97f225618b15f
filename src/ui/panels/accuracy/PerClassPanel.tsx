import { useMemo } from 'react';
import { byCommonness } from '../../../experiment/client-summary';
import { argmax, indices } from '../../../math/arrays';
import { gainOf, points, shortened } from '../../../text/format';
import { BlockKey, Legend } from '../../kit/Legend';
import { useArmName } from '../../state/arm';
import type { Frame } from '../../state/frame';
import { useFrame, usePopulation } from '../../state/selectors';
import { Panel } from '../Panel';
import { AccuracyTable } from './AccuracyTable';
import { BASELINE_OPACITY, ChangeBar, classAxis, PairedBars } from './class-bars';
import { PercentChart } from './PercentChart';

/** With more classes than this, there is no room for names, gains or bars side by side. */
const MOST_PAIRED = 14;
const MARGIN = { top: 15, right: 2, bottom: 0, left: 0 };

function describe({ population: { dataset }, baseline, fedrela }: Frame): string {
  if (!fedrela) return 'Test accuracy so far, before any label has changed.';
  const gains = baseline.perClass.map((before, label) => gainOf(before, fedrela.perClass[label]) ?? 0);
  const [most, least] = [argmax(gains), argmax(gains.map((gain) => -gain))];
  const named = (label: number) => `${shortened(dataset.classes[label], 12)} (${points(gains[label])})`;
  const parts = [
    gains[most] > 0 && `${named(most)} gains most`,
    gains[least] < 0 && `${named(least)} pays most`,
  ].filter(Boolean);
  return parts.length > 0 ? `${parts.join('; ')}.` : 'No class gains or loses a point.';
}

export function PerClassPanel() {
  const population = usePopulation();
  const arm = useArmName();
  const baseline = useFrame((frame) => frame.baseline);
  const fedrela = useFrame((frame) => frame.fedrela);
  const { dataset, trainCounts } = population;
  const isPaired = dataset.classes.length <= MOST_PAIRED;
  const rows = dataset.classes.map((name, label) => ({
    label,
    name,
    before: baseline.perClass[label],
    after: fedrela?.perClass[label] ?? null,
  }));
  const order = isPaired ? indices(rows.length) : byCommonness(trainCounts);
  const xAxis = useMemo(() => classAxis(population, isPaired), [population, isPaired]);
  const Bars = isPaired ? PairedBars : ChangeBar;

  const legend = isPaired ? (
    <Legend>
      <BlockKey opacity={BASELINE_OPACITY}>baseline</BlockKey>
      <BlockKey>{arm}</BlockKey>
    </Legend>
  ) : (
    <Legend>
      <BlockKey colour="var(--gain)">gained</BlockKey>
      <BlockKey colour="var(--loss)" opacity={0.55}>
        lost
      </BlockKey>
    </Legend>
  );
  return (
    <Panel name="per-class" title="Per-class accuracy" aside={legend} note={useFrame(describe)}>
      <PercentChart
        label="Bars of each class's accuracy; the table that follows has the numbers"
        xAxis={xAxis}
        margin={MARGIN}
      >
        {({ x, y }) =>
          order.map((label, at) => (
            <Bars
              key={label}
              {...rows[label]}
              x={x(at)}
              y={y(100)}
              width={x(1) - x(0)}
              height={y(0) - y(100)}
            />
          ))
        }
      </PercentChart>
      <AccuracyTable />
    </Panel>
  );
}
