import './open.css';
import { useLayoutEffect, useRef } from 'react';
import { IconButton } from '../../kit/IconButton';
import { ProgressBar } from '../../panels/ProgressBar';
import { DropZone } from './DropZone';
import { cancel, close } from './open-files';
import { useOpening } from './opening';
import { PlanView } from './PlanView';
import { RememberedFiles } from './RememberedFiles';

function WhatOpens() {
  const link = (href: string, text: string) => (
    <a href={href} target="_blank" rel="noreferrer">
      {text}
    </a>
  );
  return (
    <dl className="what-opens">
      <dt>Tables</dt>
      <dd>
        CSV, Excel, Parquet, ARFF, NumPy or LEAF, with a column or a file of labels. Give one file, or a
        folder with a file or folder for each site. You see the plan for them first, and can correct it.
      </dd>
      <dt>Images</dt>
      <dd>
        A folder of PNG or JPEG images for each class, pictures with a table of their labels, or an .npz such
        as MedMNIST's. Also MNIST, {link('https://github.com/zalandoresearch/fashion-mnist', 'Fashion-MNIST')}{' '}
        and the binary version of {link('https://www.cs.toronto.edu/~kriz/cifar.html', 'CIFAR')}. Zipped or
        not.
      </dd>
      <dt>Model outputs</dt>
      <dd>Your own model's probabilities and the labels, as a table or from NumPy. Nothing is trained.</dd>
      <dt>An experiment</dt>
      <dd>
        The .json file of settings that this page exports and <code>fedrela-lab run</code> repeats.
      </dd>
    </dl>
  );
}

export default function OpenDialog() {
  const { progress, problem, draft } = useOpening();
  const dialog = useRef<HTMLDialogElement>(null);
  // Closing it before it leaves the page is what returns the focus to where it was.
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      className={
        draft?.preview.plan.rows || draft?.preview.plan.files[1] ? 'open-dialog wide' : 'open-dialog'
      }
      aria-labelledby="open-title"
      aria-busy={progress !== undefined || draft?.pending !== undefined}
      // A file picker that is cancelled sends the same event.
      onCancel={({ target }) => target === dialog.current && close()}
    >
      <div className="open-head">
        <h2 id="open-title">{draft ? <bdi>{draft.file.name}</bdi> : 'Open your own files'}</h2>
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      {draft ? (
        <PlanView draft={draft} />
      ) : (
        <div className="open-body">
          {problem && (
            <p className="open-problem" role="alert">
              {problem}
            </p>
          )}
          <DropZone>{progress && <ProgressBar progress={progress} onStop={cancel} />}</DropZone>
          <RememberedFiles />
          <WhatOpens />
        </div>
      )}
    </dialog>
  );
}
