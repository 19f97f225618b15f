import { shownClient, useFrame } from '../../state/selectors';
import { useStore } from '../../state/store';
import { ColumnView } from './ColumnView';
import { Idle } from './Idle';
import { PlaneOfScores } from './PlaneOfScores';
import { useTarget } from './Reallocator';
import { StageCaption } from './StageCaption';
import type { ShownClient } from './shown-client';
import type { Stage } from './stages';
import { useShownClient } from './use-shown-client';

interface IdeaFigureProps {
  stage: Stage;
  /** Both follow the Lab's choice if left out. */
  client?: number;
  target?: number;
  /** A row of the training set, to mark and name. */
  sample?: number;
  /** Adds the same scores on the plane, for data that lies on one. */
  plane?: boolean;
  caption?: boolean;
}

type Context = { client: number; shown: ShownClient; preferred: number[][]; selectedRow?: number };

function Pictures({
  shown,
  preferred,
  selectedRow,
  client,
  stage,
  plane,
  caption = true,
  ...props
}: IdeaFigureProps & Context) {
  const usual = useTarget(shown, preferred, selectedRow);
  const isPlane = useFrame(({ picture }) => picture.kind === 'plane');
  const column = { shown, stage, target: props.target ?? usual };
  return (
    <div className="idea">
      {caption && (
        <p className="panel-note">
          <StageCaption {...column} />
        </p>
      )}
      <div className="idea-pictures">
        <ColumnView {...column} />
        {plane && isPlane && <PlaneOfScores {...column} client={client} />}
      </div>
    </div>
  );
}

/** The re-allocator's idea at one stage, with no controls but the threshold. It fills a flex column. */
export function IdeaFigure(props: IdeaFigureProps) {
  const client = useStore((state) => props.client ?? shownClient(state));
  const { shown, ...context } = useShownClient(client, props.sample);
  return shown ? <Pictures {...{ ...props, ...context, client, shown }} /> : <Idle client={client} />;
}
