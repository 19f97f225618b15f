import { placedAt, type Size } from '../../kit/canvas';
import { Term } from '../../kit/Term';
import { type FloorPlan, SERVER_NAME_HEIGHT, WIRE_LABEL_WIDTH } from './floor-plan';
import { NeverSent, Sent, useModelBytes } from './words';

/** The words round the server. */
export function ServerLabels({ plan: { shape, server }, size }: { plan: FloorPlan; size: Size }) {
  const { x, y, side } = server;
  const modelBytes = useModelBytes();
  const name = <Term of="server">Server</Term>;
  if (shape === 'strip')
    return (
      <>
        <b className="server-name" style={placedAt({ x, y: y + side, width: side, height: 16 })}>
          {name}
        </b>
        <span
          className="wire-label"
          style={placedAt({ x: x + side, y, width: WIRE_LABEL_WIDTH - 6, height: side })}
        >
          <span>weights</span>
          <span>⇄ {modelBytes}</span>
        </span>
      </>
    );
  const top = y - SERVER_NAME_HEIGHT;
  const flank = { y: top, width: x - 14, height: side + SERVER_NAME_HEIGHT };
  return (
    <>
      <b
        className="server-name bar"
        style={placedAt({ x: x - 0.75, y: top, width: side + 1.5, height: SERVER_NAME_HEIGHT })}
      >
        {name}
      </b>
      <p className="flank sent" style={placedAt({ ...flank, x: 0 })}>
        <Sent />
      </p>
      <p className="flank" style={placedAt({ ...flank, x: size.width - flank.width })}>
        <NeverSent />
      </p>
    </>
  );
}
