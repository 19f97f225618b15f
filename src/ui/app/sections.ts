/** The header's four tabs, and the pages under each by their `view.page`. */
export const SECTIONS = [
  { title: 'Story', pages: ['story'] },
  { title: 'Lab', pages: ['lab'] },
  { title: 'Inspect', pages: ['inspect', 'own-model'] },
  { title: 'Evidence', pages: ['compare', 'paper', 'theory'] },
];

/** The pages that follow the choice of data and algorithm. The others bring their own. */
export const PAGES_OF_THE_RUN = ['lab', 'inspect', 'compare'];
