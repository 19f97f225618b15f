import { placedAt, type Size } from '../../kit/canvas';
import { Term } from '../../kit/Term';
import { type FloorPlan, SERVER_NAME_HEIGHT } from './floor-plan';
import { NeverSent, Sent } from './words';

/** The words round the server. */
export function ServerLabels({ plan: { server }, size }: { plan: FloorPlan; size: Size }) {
  const { x, y, side } = server;
  const top = y - SERVER_NAME_HEIGHT;
  const flank = { y: top, width: x - 14, height: side + SERVER_NAME_HEIGHT };
  return (
    <>
      <b
        className="server-name"
        style={placedAt({ x: x - 0.75, y: top, width: side + 1.5, height: SERVER_NAME_HEIGHT })}
      >
        <Term of="server">Server</Term>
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
