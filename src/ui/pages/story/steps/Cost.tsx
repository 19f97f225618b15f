/** Too much τ, on a scene of its own, and then how τ is chosen there. The reader's settings are left alone. */
import { trainerOf } from '../../../../experiment/lessons/lesson';
import { HARM_SCENE } from '../../../../experiment/lessons/scenes';
import { TauControl } from '../../../panels/tau/TauSlider';
import { FIRST_PUSHED_TAU, markAs, remember, useDoings, useIs } from '../../../state/story';
import { useJob } from '../../../state/use-job';
import { pageLab } from '../../../state/workers/page-lab';
import { ChoiceFigure } from '../../compare/ChoiceChart';
import { decisionJob } from '../../compare/decision-job';
import { type Ground, planeGround } from '../facts/ground';
import { Scores } from '../figures/Bars';
import { RetrainedLegend } from '../figures/legends';
import { Scatter } from '../figures/Scatter';
import { PopulationShown } from '../parts/population';
import { Slide } from '../parts/Slide';
import { type ShownContender, withPicture } from '../parts/use-contender';
import { noticeHarm, tellChoice, tellHarm } from '../words/decision';

function Push({ contender }: { contender: ShownContender }) {
  const { population, picture, moves } = contender;
  const ground = (picture && planeGround({ population, picture })) as Ground;
  return (
    <div className="story-card">
      <Scatter label="The new labels, and the boundary before and after" {...{ ground, picture, moves }} />
      <Scores pairing={contender} measures={['minority', 'majority', 'overall']} showsBefore />
      <RetrainedLegend />
    </div>
  );
}

export function Cost() {
  const { pushedTau: tau = FIRST_PUSHED_TAU } = useDoings();
  const showsChoice = useIs('revealed');
  const pushed = useJob<ShownContender>({
    key: `harm ${tau}`,
    series: 'harm',
    async run({ signal }) {
      const train = trainerOf(pageLab(), HARM_SCENE, 'simd', signal);
      return withPicture(await train({ changes: { 'relabel.tau': tau } }), signal);
    },
  });
  const contender = pushed.result;
  const choosing = useJob(showsChoice && contender ? decisionJob(contender) : undefined);
  const decision = choosing.result?.byGoal.balanced;
  const harm = contender && noticeHarm(contender);
  const turn = (
    <button key="turn" type="button" onClick={() => markAs('revealed', !showsChoice)}>
      {showsChoice ? 'Back to the slider' : 'How is τ chosen?'}
    </button>
  );
  const task = showsChoice
    ? { ask: 'Compare the two lines.', noticed: decision?.onTest, controls: [turn] }
    : {
        ask: 'Drag τ up until overall accuracy falls.',
        noticed: harm,
        controls: [<TauControl key="tau" tau={tau} onChange={(to) => remember({ pushedTau: to })} />, turn],
      };
  return (
    <PopulationShown value={contender?.population}>
      <Slide
        told={showsChoice ? tellChoice(decision) : tellHarm(contender)}
        task={task}
        isOld={!showsChoice && !pushed.isCurrent}
        failure={pushed.failure ?? choosing.failure}
      >
        {showsChoice
          ? decision && <ChoiceFigure decision={{ ...decision, topRival: undefined }} />
          : contender && <Push contender={contender} />}
      </Slide>
    </PopulationShown>
  );
}
