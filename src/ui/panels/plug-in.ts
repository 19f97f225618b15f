import type { ComponentType } from 'react';

/** The places where a feature can add to the page. */
export type SlotName =
  /** Buttons at the end of the header. */
  | 'header'
  /** Items of the header's ⋯ menu, as plain text buttons. */
  | 'menu'
  /** Beside the title of the federation, and of the boundary panel. */
  | 'clients'
  | 'boundary'
  /** Over the 2-D picture. `usePlane()` gives its size and coordinates. */
  | 'plane'
  /** Under "Why this label?", for the selected sample. */
  | 'sample'
  /** At the end of every panel's title row. */
  | 'panel'
  /** Dialogs, and whatever else floats. */
  | 'overlay';

export interface Page {
  /** Its `view.page` in links. */
  name: string;
  title: string;
  /** Load it with `lazy`: the first result must not wait for it. */
  Content: ComponentType;
}

/** What one folder adds to the page. */
export interface Feature {
  page?: Page;
  slots?: Partial<Record<SlotName, ComponentType>>;
  /** Runs once, after the link is read and before training starts. */
  start?(): void;
}
