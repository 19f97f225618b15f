import { percent } from '../../../text/format';
import { useArmName } from '../../state/arm';
import { useFrame, usePopulation } from '../../state/selectors';

const cell = (accuracy: number | null) => (accuracy === null ? 'no test samples' : percent(accuracy));

/** The plainest form of the result, for screen readers and scripts. */
export function AccuracyTable() {
  const { classes } = usePopulation().dataset;
  const before = useFrame(({ baseline }) => baseline.perClass);
  const after = useFrame(({ baseline, fedrela = baseline }) => fedrela.perClass);
  return (
    <div className="visually-hidden">
      <table aria-label="Per-class accuracy">
        <thead>
          <tr>
            <th scope="col">Class</th>
            <th scope="col">Baseline</th>
            <th scope="col">{useArmName()}</th>
          </tr>
        </thead>
        <tbody>
          {[...classes.entries()].map(([label, name]) => (
            <tr key={label}>
              <th scope="row">{name}</th>
              <td>{cell(before[label])}</td>
              <td>{cell(after[label])}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
