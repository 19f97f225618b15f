import { createContext, use } from 'react';
import type { Population } from '../../../../experiment/setup/population';

/** Whose classes and clients a slide speaks of. It may be another scene's than the page's, or an older run's. */
export const PopulationShown = createContext<Population | undefined>(undefined);

export const usePopulationShown = () => use(PopulationShown) as Population;
