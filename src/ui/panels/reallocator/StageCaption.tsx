import { quota } from '../../../relabel/equations';
import { thresholdsAt } from '../../../relabel/reallocator';
import { formatCount, plural } from '../../../text/format';
import { Named } from '../../kit/Named';
import { Term } from '../../kit/Term';
import type { ColumnProps } from './ColumnView';
import { columnFacts } from './facts';

/** What to notice at a stage, in the numbers of the column on screen. */
export function StageCaption({ shown, target, stage }: ColumnProps) {
  const { scores, tau, rule, classNames, spriteOf } = shown;
  const { others, disbelieved, passed, open, taken, takenElsewhere } = columnFacts(
    shown,
    target,
    thresholdsAt(scores, tau)[target],
  );
  const named = <Named label={target} names={classNames} />;
  const rows = scores.labels.length;
  const each = `${spriteOf ? 'Pictures' : 'Dots'} are samples.`;
  const elsewhere = takenElsewhere > 0 ? `; other classes get ${formatCount(takenElsewhere)}.` : '.';
  const outcome =
    taken === 0
      ? 'none takes its label'
      : `${formatCount(taken)} ${taken === 1 ? 'takes' : 'take'} its label${stage === 'rings' ? ' (ringed)' : ''}`;

  if (stage === 'q')
    return (
      <>
        {each} Of the {formatCount(others)} with another label, the model gives {formatCount(disbelieved)}{' '}
        less than a 10% chance of being {named}.
      </>
    );
  if (rule === 'no-z')
    return (
      <>
        {each} With no z-scores, its chance to become {named} is just <Term of="Q" /> × <Term of="varpi" />:{' '}
        {outcome}
        {elsewhere}
      </>
    );
  if (stage === 'z')
    return (
      <>
        <Term of="z" /> sets each belief against the others in its lane. A tiny <Term of="Q" /> can still be
        unusually high: that sample leans toward {named}.
      </>
    );
  if (tau === 0)
    return (
      <>
        At <Term of="tau" /> = 0 no sample is past the threshold, so no label changes. Drag the threshold to
        the left.
      </>
    );
  if (quota(tau, rows) === 0)
    return (
      <>
        {tau}% of {plural(rows, 'sample')} is less than one, so none passes the threshold and none can change.
      </>
    );
  if (stage === 'threshold')
    return (
      <>
        Only the top <Term of="tau" /> = {tau}% may change: {formatCount(passed)} of {plural(rows, 'sample')}.
        Drag the threshold to let more or fewer through.
      </>
    );
  if (stage === 'tanh')
    return (
      <>
        Past the threshold, height is the chance to become {named}. It rises with <Term of="tanh" /> from 0
        toward 1, so the clearest cases go first.
      </>
    );
  if (stage === 'weight' && rule === 'no-weight')
    return (
      <>
        Here <Term of="varpi" /> is switched off, so any label may give way to {named}, even a rarer one.
      </>
    );
  if (stage === 'weight')
    return (
      <>
        <Term of="varpi" /> scales a lane by its count less that of {named} (
        {formatCount(scores.counts[target])}), over the gap between this client's largest and smallest class.
      </>
    );
  if (rule === 'random')
    return (
      <>
        {each} This control moves as many as FedReLa would to {named}, but picks them by chance: {outcome}.
      </>
    );
  if (passed > 0 && open === 0)
    return (
      <>
        {each} None past the threshold has a label more common here than {named}, so {outcome}
        {elsewhere}
      </>
    );
  return (
    <>
      {each} The {tau}% most unusually like {named} pass the threshold and enter a draw: {outcome}
      {elsewhere}
    </>
  );
}
