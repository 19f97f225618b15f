import '../../features/files/open.css';
import './own-model.css';
import { DropZone } from '../../features/files/DropZone';
import { RememberedFiles } from '../../features/files/RememberedFiles';
import { outputsIn } from '../../state/files/own-model-view';
import { useStore } from '../../state/store';
import { Relabelled } from './Relabelled';
import { useOutputs } from './use-outputs';

const EXAMPLE = `client,label,cat,dog,fox
north,cat,0.91,0.08,0.01
north,cat,0.55,0.05,0.40
south,2,0.10,0.15,0.75`;

function Introduction({ problem }: { problem?: string }) {
  return (
    <div className="own-introduction">
      <h2>Which of your labels would FedReLa change?</h2>
      <p>
        The re-allocator needs only what your model believes about its own training samples. Save that as a
        table or with NumPy, from any framework, and this page shows every step for every row. Nothing is
        trained.
      </p>
      {problem && (
        <p className="open-problem" role="alert">
          {problem}
        </p>
      )}
      <div className="own-format">
        <pre>{EXAMPLE}</pre>
        <ul>
          <li>
            <b>One row for each sample</b>, and one column of probabilities for each class.
          </li>
          <li>
            <code>label</code> is a class's name or its index. It may have another name, or a file of its own.
          </li>
          <li>
            <code>client</code> is optional. Each client is re-labelled by itself.
          </li>
          <li>Logits, one score for two classes, and other columns beside them are noticed.</li>
        </ul>
      </div>
      <DropZone />
      <RememberedFiles only="posteriors" />
      <p className="panel-note">
        The same in a terminal: <code>fedrela-lab relabel posteriors.csv --tau 5</code>
      </p>
    </div>
  );
}

function LinkedOutputs({ file, hash }: { file: string; hash: string }) {
  const { result, isCurrent, isPending, failure } = useOutputs({ file, hash });
  if (result && !failure) return <Relabelled outputs={result} isOutdated={!isCurrent} />;
  return isPending ? <p className="own-introduction">Reading {file}…</p> : <Introduction problem={failure} />;
}

export default function OwnModelPage() {
  const { file, hash } = outputsIn(useStore((state) => state.view));
  return file || hash ? <LinkedOutputs key={hash || file} file={file} hash={hash} /> : <Introduction />;
}
