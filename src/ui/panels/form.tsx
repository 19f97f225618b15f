/** The three forms of a panel: in its page, filling the window, and bare in a story, slide or export. */
import { createContext, type ReactNode, use } from 'react';
import { Magnified } from '../kit/Magnified';
import { useStore } from '../state/store';

export type Form = 'small' | 'large' | 'figure';

export const FormContext = createContext<Form>('small');

/** What a page keeps within reach, under whichever of its panels fills the window. */
export const LargeControls = createContext<ReactNode>(null);

/** The form of the panel around the caller. The component that renders the `Panel` passes its name. */
export function useForm(name?: string): Form {
  const around = use(FormContext);
  const isOpened = useStore(
    ({ view, exportedPanel }) => name !== undefined && (exportedPanel ?? view.panel) === name,
  );
  return around === 'small' && isOpened ? 'large' : around;
}

/** Shows the panel inside with no title, note or buttons. It fills a parent that is a flex column or has a height. */
export function AsFigure({ magnify, children }: { magnify?: number; children: ReactNode }) {
  return (
    <FormContext value="figure">
      <Magnified by={magnify}>{children}</Magnified>
    </FormContext>
  );
}
