/** A variable of the theme, for a canvas. Layers redraw when the theme changes. */
export function themeColour(variable: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(variable);
}
