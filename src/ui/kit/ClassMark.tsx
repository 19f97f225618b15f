import { classColour, markPoints } from './class-style';

export function ClassMark({ label }: { label: number }) {
  return (
    <svg className="class-mark" viewBox="-6 -6 12 12" aria-hidden="true">
      <polygon points={markPoints(label, 4.2)} fill={classColour(label)} />
    </svg>
  );
}

export function ClassName({ label, names }: { label: number; names: readonly string[] }) {
  return (
    <span className="class-name" title={names[label]}>
      <ClassMark label={label} />
      <bdi>{names[label]}</bdi>
    </span>
  );
}
