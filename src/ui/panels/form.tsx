/** The two forms of a panel: in its page, and filling the window. */
import { createContext, type ReactNode, use } from 'react';
import { useStore } from '../state/store';

export type Form = 'small' | 'large';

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
