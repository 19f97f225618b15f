import { CartesianGrid, Line, LineChart, ReferenceDot, ReferenceLine, XAxis, YAxis } from 'recharts';
import type { Decision } from '../../../experiment/report/decision';
import { scoreAxis } from '../../../experiment/report/figures';
import { GOALS } from '../../../federation/goal';
import { sentences } from '../../../text/claim';
import { percent } from '../../../text/format';
import { useBox } from '../../kit/canvas';
import { Key, Legend } from '../../kit/Legend';
import { usePalette } from '../../kit/palette';
import { Panel } from '../../panels/Panel';

const TYPE = { fill: 'var(--muted)', fontSize: '0.8125rem' };
const AXIS = { stroke: 'var(--muted)', tick: TYPE, tickLine: false };
const STROKES = {
  estimate: { stroke: 'var(--text)', strokeWidth: '0.15em' },
  test: { stroke: 'var(--baseline)', strokeWidth: '0.11em', strokeDasharray: '6 4' },
  rival: { stroke: 'var(--middle)', strokeWidth: '0.11em', strokeDasharray: '2 3' },
};

function Chart({ decision }: { decision: Decision }) {
  const { candidates, chosen, isTrusted, topRival, goal } = decision;
  const [box, { width, height }] = useBox();
  const unit = usePalette((palette) => palette.unit);
  const { from, to, ticks } = scoreAxis(decision);
  return (
    <div
      ref={box}
      className="picture"
      role="img"
      aria-label="The estimate and the test result for each τ, as in the table that follows"
    >
      <LineChart
        data={candidates}
        width={width * unit}
        height={height * unit}
        margin={{ top: 26 * unit, right: 8 * unit }}
        style={{ position: 'absolute' }}
        accessibilityLayer={false}
      >
        <CartesianGrid stroke="var(--line)" vertical={false} />
        <XAxis
          {...AXIS}
          dataKey="tau"
          interval={0}
          padding={{ left: 20 * unit, right: 28 * unit }}
          height={44 * unit}
          label={{ ...TYPE, value: 'Re-labelling strength τ, %', position: 'insideBottom' }}
        />
        <YAxis
          {...AXIS}
          domain={[from, to]}
          ticks={ticks}
          axisLine={false}
          width={52 * unit}
          label={{ ...TYPE, value: `${GOALS[goal].score}, %`, angle: -90, dx: -16 * unit }}
        />
        {topRival && <ReferenceLine y={topRival.test} {...STROKES.rival} />}
        <Line
          dataKey="test"
          {...STROKES.test}
          dot={{ r: 3.5 * unit, fill: 'var(--paper)', strokeDasharray: 'none' }}
          activeDot={false}
          isAnimationActive={false}
        />
        <Line
          dataKey="estimate"
          {...STROKES.estimate}
          dot={{ r: 3 * unit, fill: 'var(--text)' }}
          activeDot={false}
          isAnimationActive={false}
        />
        {isTrusted && (
          <ReferenceDot
            x={chosen}
            y={candidates.find(({ tau }) => tau === chosen)?.estimate}
            r={9 * unit}
            fill="none"
            stroke="var(--accent)"
            strokeWidth="0.18em"
            label={{
              ...TYPE,
              value: 'chosen',
              position: 'top',
              fill: 'var(--accent)',
              fontWeight: 650,
              stroke: 'var(--paper)',
              strokeWidth: '0.3em',
              paintOrder: 'stroke',
            }}
          />
        )}
      </LineChart>
    </div>
  );
}

function Numbers({ candidates }: Decision) {
  return (
    <div className="visually-hidden">
      <table aria-label="Each τ's estimate and test result">
        <thead>
          <tr>
            <th scope="col">τ</th>
            <th scope="col">Estimate</th>
            <th scope="col">Test set</th>
          </tr>
        </thead>
        <tbody>
          {candidates.map(({ tau, estimate, test }) => (
            <tr key={tau}>
              <th scope="row">{tau}%</th>
              <td>{percent(estimate)}</td>
              <td>{percent(test)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The estimate that chooses τ and, apart from it, what the test set then says. It fills a flex column. */
export function ChoiceFigure({ decision }: { decision: Decision }) {
  const key = (kind: keyof typeof STROKES, words: string) => (
    <Key swatch={<path d="M0 6H20" {...STROKES[kind]} />}>{words}</Key>
  );
  return (
    <>
      <Chart decision={decision} />
      <Legend>
        {key('estimate', "The clients' estimate")}
        {key('test', 'Test set, afterwards')}
        {decision.topRival && key('rival', `${decision.topRival.name}, on the test set`)}
      </Legend>
      <Numbers {...decision} />
    </>
  );
}

export function ChoiceChart({ decision, isOld }: { decision?: Decision; isOld: boolean }) {
  const note = decision
    ? sentences(decision.onTau, 'Choosing tells the server how large each class is.', decision.onTest)
    : "Each client scores every τ's model on its own training samples, and the server adds up the counts.";
  return (
    <Panel name="choice" title="Choosing τ without the test set" {...{ note, isOld }}>
      {decision ? <ChoiceFigure decision={decision} /> : <div className="picture decision-empty" />}
    </Panel>
  );
}
