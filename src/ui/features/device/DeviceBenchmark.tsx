import './device.css';
import { useEffect, useState } from 'react';
import { messageOf } from '../../../data/input-error';
import { useStore } from '../../state/store';
import { benchmarkDevice } from './benchmark';

export function DeviceBenchmark() {
  const [lines, setLines] = useState<string[]>([]);
  const [running, setRunning] = useState<AbortController>();
  const [copied, setCopied] = useState('');
  const isTraining = useStore(({ busy, progress, stopped }) => !stopped && (busy || progress !== undefined));
  useEffect(() => () => running?.abort(), [running]);

  const start = async () => {
    const controller = new AbortController();
    const report = (line: string) => setLines((before) => [...before, line]);
    setLines(isTraining ? ['The Lab was training meanwhile, which slows both engines.'] : []);
    setCopied('');
    setRunning(controller);
    await benchmarkDevice(report, controller.signal).catch((error: unknown) =>
      report(controller.signal.aborted ? 'Stopped.' : messageOf(error)),
    );
    setRunning(undefined);
  };
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(lines.join('\n'));
      setCopied('Copied.');
    } catch {
      setCopied('The browser refused; select the text instead.');
    }
  };
  return (
    <div className="device">
      <p>Times three networks on both engines.</p>
      <div>
        <button type="button" onClick={running ? () => running.abort() : start}>
          {running ? 'Stop the benchmark' : 'Benchmark this device'}
        </button>{' '}
        {lines.length > 0 && (
          <button type="button" onClick={copy}>
            Copy result
          </button>
        )}{' '}
        <span aria-live="polite">{copied}</span>
      </div>
      {lines.length > 0 && <output aria-label="Benchmark result">{lines.join('\n')}</output>}
    </div>
  );
}
