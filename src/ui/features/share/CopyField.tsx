import { useId, useRef, useState } from 'react';

export function CopyField({ label, text }: { label: string; text: string }) {
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState<{ text: string; message: string }>();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, message: 'Copied' });
    } catch {
      // Plain HTTP has no clipboard, and a frame may be refused it.
      field.current?.select();
      setOutcome({ text, message: 'Selected: copy it with Ctrl+C or ⌘C' });
    }
  };
  return (
    <div className="copy-field">
      <label htmlFor={id}>{label}</label>
      <span role="status">{outcome?.text === text && outcome.message}</span>
      <input
        ref={field}
        id={id}
        type="text"
        readOnly
        value={text}
        onFocus={({ target }) => target.select()}
      />
      <button type="button" aria-label={`Copy ${label.toLowerCase()}`} onClick={copy}>
        Copy
      </button>
    </div>
  );
}
