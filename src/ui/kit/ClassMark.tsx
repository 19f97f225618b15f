import { classColour, markPoints } from './class-style';
import { distinctName } from './distinct-names';

export function ClassMark({ label }: { label: number }) {
  return (
    <svg className="class-mark" viewBox="-6 -6 12 12" aria-hidden="true">
      <polygon points={markPoints(label, 4.2)} fill={classColour(label)} />
    </svg>
  );
}

/** `most` is how many characters there is room for. */
export function ClassName({
  label,
  names,
  most = 20,
}: {
  label: number;
  names: readonly string[];
  most?: number;
}) {
  return (
    <span className="class-name" title={names[label]}>
      <ClassMark label={label} />
      <bdi>{distinctName(names, label, most)}</bdi>
    </span>
  );
}
