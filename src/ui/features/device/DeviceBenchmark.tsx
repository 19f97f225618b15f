import './device.css';
import { useState } from 'react';
import type { Job } from '../../state/jobs/runner';
import { getState } from '../../state/store';
import { useJob } from '../../state/use-job';
import { asMarkdown, benchmarkJob, type DeviceReport } from './benchmark';

function ReportTable({ rows: [head, ...rows], notes }: DeviceReport) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: on a phone it scrolls, and the keys must reach it
    <section aria-label="Benchmark result" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {head.map((title) => (
              <th key={title}>{title}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([network, ...cells]) => (
            <tr key={network}>
              <th scope="row">{network}</th>
              {cells.map((cell, column) => (
                <td key={head[column + 1]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </section>
  );
}

export function DeviceBenchmark() {
  const [asked, ask] = useState<{ job?: Job<DeviceReport>; whenStopped?: DeviceReport; times: number }>({
    times: 0,
  });
  const [message, say] = useState('');
  const { result, isCurrent, isPending, failure } = useJob(asked.job);
  const report = isCurrent ? result : asked.whenStopped;

  const start = () => {
    say('');
    ask({ job: benchmarkJob(asked.times, getState().busy), times: asked.times + 1 });
  };
  const stop = () => {
    say('Stopped.');
    ask({ whenStopped: report, times: asked.times });
  };
  const copy = async (shown: DeviceReport) => {
    try {
      await navigator.clipboard.writeText(asMarkdown(shown));
      say('Copied, as a Markdown table.');
    } catch {
      say('The browser refused; select the table instead.');
    }
  };
  return (
    <div className="device">
      <div>
        <button type="button" onClick={isPending ? stop : start}>
          {isPending ? 'Stop the benchmark' : 'Benchmark this device'}
        </button>{' '}
        {report && (
          <button type="button" onClick={() => copy(report)}>
            Copy result
          </button>
        )}{' '}
        <span aria-live="polite">{failure ?? message}</span>
      </div>
      {report ? (
        <ReportTable {...report} />
      ) : (
        <p>
          This times four networks on your CPU and GPU, and gives a table that you can paste into a bug
          report.
        </p>
      )}
    </div>
  );
}
