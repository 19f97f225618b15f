import { Suspense } from 'react';
import { lazy } from '../../kit/lazy';
import type { Feature } from '../../panels/plug-in';
import { showTalkPlan, useIsPlanning } from '../../state/story';

const TalkPlan = lazy(() => import('./TalkPlan'));

function PlanItem() {
  return (
    <button type="button" aria-haspopup="dialog" onClick={() => showTalkPlan(true)}>
      Plan a talk
    </button>
  );
}

function PlanDialog() {
  return <Suspense>{useIsPlanning() && <TalkPlan />}</Suspense>;
}

export const feature: Feature = {
  page: { name: 'story', title: 'Story', Content: lazy(() => import('./StoryPage')) },
  slots: { menu: PlanItem, overlay: PlanDialog },
};
